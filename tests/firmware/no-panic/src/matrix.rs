//! The matrix chips.

use embedded_graphics_core::prelude::*;
use is31fl::{Transport, address::Address, gamma, matrix::*};

use crate::{any, keep, opaque::Opaque};

pub fn common<C: AnyMatrix>() {
    let mut leds = Driver::<C, _, _, _>::new(Opaque, any());
    call!(leds:
        set_transport(any()), is_initialized(), needs_flush(), is_shut_down(),
        set(any(), any()), get(any()), fill(any()), set_frame(any()), frame(),
        init(any(), &mut Opaque), reset(&mut Opaque), probe(), flush(), flush_slice(any()), restore(),
        shutdown(), wake(), hardware_shutdown(&mut Opaque), hardware_wake(&mut Opaque, &mut Opaque),
        write_register(any(), any(), any()), read_register(any(), any()),
        refresh(), check_power(), assume_initialized(any()), draw_iter([any()]),
    );
    call!(leds: fill_solid(any(), any()), fill_contiguous(any(), any::<&[_]>().iter().copied()));
    keep(leds.release());

    let mut frame = Frame::<C, _>::from_fn(|_| any());
    call!(frame: set(any(), any()), get(any()), fill(any()), draw_iter([any()]), clear(any()));
    call!(frame: fill_solid(any(), any()), fill_contiguous(any(), any::<&[_]>().iter().copied()));
    let mut led = any::<Led<C>>();
    call!(led: x(), y(), sw(), cs());
    keep((Led::<C>::from_pins(any(), any()), Led::<C>::from_xy(any(), any())));
    keep((Address::<C::Addresses>::from_7bit(any()), ExternalResistor::<C>::new(any())));
    let mut resistor = any::<ExternalResistor<C>>();
    call!(resistor:
        peak_microamps(any()), led_microamps(any(), any()), frame_microamps(any(), any()),
        global_current_for_peak(any()), global_current_for_frame(any(), any()),
    );
}

pub fn with_current_and_test<C: HasGlobalCurrent + HasFaultTest>() {
    let mut leds = any::<Driver<C, Opaque, is31fl::Blocking, C::Kind>>();
    call!(leds: set_global_current(any()), global_current(), detect_faults(&mut Opaque));
    let mut faults = any::<Faults<C, C::Kind>>();
    call!(faults: health(any()), is_open(any()), is_short(any()), is_empty(), is_complete());
    faults.iter().for_each(keep);
}

pub fn with_auto_breath<C: MatrixChip>() {
    let mut leds = any::<Driver<C, Opaque>>();
    call!(leds:
        set_enabled(any(), any()), is_enabled(any()),
        set_clock_role(any()), set_sw_pull_up(any()), set_cs_pull_down(any()),
        set_pattern(any(), any()), set_mode(any(), any()), set_modes(Led::all(), any()), mode(any()),
        is_breathing(), timebase(), set_interrupt_mask(any()),
        start_breathing(), stop_breathing(), take_interrupts(),
    );
}

pub fn with_iicrst<C: HasI2cReset>() {
    keep(any::<Driver<C, Opaque>>().reset_i2c(&mut Opaque, &mut Opaque));
}

pub fn with_pwm_frequency<C: HasPwmFrequency>() {
    keep(any::<&mut Driver<C, Opaque>>().set_pwm_frequency(any()));
}

pub fn with_fine_levels<C: HasFineLevels>() {
    let (mut leds, mut frame) = any::<(Driver<C, Opaque>, Frame<C>)>();
    call!(leds: set_level(any(), any()), level(any()), set_pwm_bytes(any(), any()), pwm_bytes(any()));
    call!(frame: set_level(any(), any()), level(any()), set_pwm_bytes(any(), any()), pwm_bytes(any()));
}

pub fn values() {
    let mut pattern = any::<Pattern>();
    call!(pattern: loop_duration(any()), total_duration(any()));
    keep((
        RampTime::nearest(any(), any()),
        HoldTime::nearest(any(), any()),
        OffTime::nearest(any(), any()),
    ));
    keep((
        Loops::new(any()),
        Level::new(any()),
        Level::from_perceived(any()),
        Level::from_perceived_u16(any()),
        gamma::correct(any()),
    ));
    keep((any::<Transport>().with_max_write(any()), any::<InterruptStatus>().has_finished(any())));
}

pub fn constant_frames() {
    keep(is31fl::is31fl3731::Frame::from_rows(any()));
    keep(is31fl::is31fl3740::Frame::from_rows(any()));
    keep(is31fl::is31fl3741::Frame::from_rows(any()));
}
