//! What only the scaling chips have.

use is31fl::{
    Blocking,
    board::{Panel, Rgb},
    is31fl3741, is31fl3743a,
    matrix::{Driver, ExternalResistor},
    scaling::*,
};

use crate::{any, keep, opaque::Opaque};

pub fn common<C: ScalingChip>() {
    let mut leds = any::<Driver<C, Opaque, Blocking, C::Kind>>();
    call!(leds:
        set_scaling(any(), any()), scaling(any()), set_sw_pull_down(any()), set_cs_pull_up(any()),
    );
    let mut panel = any::<Panel<C, Opaque, Rgb, 3, Blocking, C::Kind>>();
    call!(panel: set_scaling(any(), any::<[u8; 3]>()), fill_scaling(any::<[u8; 3]>()));
    panel.unscanned_leds().for_each(keep);
    let mut resistor = any::<ExternalResistor<C>>();
    call!(resistor: scaled_peak_microamps(any(), any()), scaled_led_microamps(any(), any(), any()));
    keep(any::<Config<C>>().with_scanned_rows(any()));
}

pub fn with_pwm_frequency<C: ScalingChip>() {
    any::<&mut Driver<C, Opaque, Blocking, C::Kind>>().set_pwm_frequency(any());
    any::<&mut Panel<C, Opaque, Rgb, 3, Blocking, C::Kind>>().set_pwm_frequency(any());
}

pub fn settings() {
    let mut leds = any::<is31fl3741::Is31fl3741<Opaque>>();
    call!(leds: set_logic_levels(any()), set_interrupt_mask(any()), take_interrupts());
    let mut panel = any::<is31fl3741::Panel<Opaque, Rgb, 3>>();
    call!(panel: take_interrupts());
    let mut leds = any::<is31fl3743a::Is31fl3743a<Opaque>>();
    call!(leds:
        set_spread_spectrum(any()), set_phase_delay(any()), set_thermal_roll_off(any()),
        set_clock_role(any()),
    );
}
