//! Shutdown, the pins, and coming back from a loss of power.

use embedded_hal::digital::OutputPin;
use embedded_hal_mock::eh1::{
    MockError,
    digital::{Mock as Pin, State, Transaction as Level},
};
use is31fl::{Error, is31fl3737, matrix::*, sim::BusError};

use super::{mode::*, started, unstarted};
use crate::support::{busy_frame, picture_of, sweep};

on_every_matrix!(shutdown_hides_the_picture_and_wake_shows_the_latest);
on_every_locked_matrix!(sdb_never_rises_on_garbage);
on_every_auto_breath_chip!(restore_brings_everything_back,);

fn shutdown_hides_the_picture_and_wake_shows_the_latest<C: AnyMatrix>() {
    let (rig, mut leds) = started::<C>();
    leds.fill(255);
    run(leds.flush()).unwrap();
    run(leds.shutdown()).unwrap();
    assert!(leds.is_shut_down() && rig.chip.lit().is_empty() && !leds.needs_flush());

    leds.set_frame(&busy_frame(0));
    rig.bus.watch_peaks();
    run(leds.wake()).unwrap();
    assert_eq!(rig.chip.picture(), picture_of(&busy_frame::<C>(0)));
    assert_eq!(rig.bus.peak_milliamps(), Some(rig.chip.milliamps()));
}

fn restore_brings_everything_back<C: MatrixChip>() {
    let (rig, mut leds) = started::<C>();
    leds.set_frame(&busy_frame(0));
    leds.set_enabled(Led::at::<1, 3>(), false);
    leds.set_pattern(
        PatternSlot::Abm2,
        Pattern { start: Phase::Hold, hold: HoldTime::X8, ..Pattern::DEFAULT },
    )
    .unwrap();
    leds.set_mode(Led::at::<3, 1>(), LedMode::Breath(PatternSlot::Abm2));
    leds.set_interrupt_mask(InterruptMask::OPEN);
    leds.set_clock_role(ClockRole::Master);
    run(leds.start_breathing()).unwrap();
    let state = || {
        let function: Vec<_> =
            (0..=0x10).chain([0xF0]).map(|at| rig.chip.register(3, at)).collect();
        (rig.chip.picture(), function, rig.chip.loops_done())
    };
    let before = state();
    assert_eq!(rig.chip.brightness(3, 1), Ok(255));

    rig.chip.power_cycle();
    run(leds.restore()).unwrap();
    assert_eq!(state(), before);

    rig.chip.scramble(3);
    run(leds.restore()).unwrap();
    assert_eq!(state(), before);

    rig.chip.set_connected(false);
    assert_eq!(run(leds.probe()), Err(Error::Bus(BusError::NoAcknowledge)));
    assert_eq!(run(leds.restore()), Err(Error::Bus(BusError::NoAcknowledge)));
    rig.chip.set_connected(true);
    run(leds.flush()).unwrap();
    assert_eq!(state(), before);
}

fn sdb_never_rises_on_garbage<C: AnyMatrix>() {
    let (rig, mut leds) = unstarted::<C>();
    let (mut sdb, mut delay) = (rig.chip.sdb(), rig.bus.clock());
    sdb.set_low().unwrap();
    rig.chip.scramble(5);
    rig.bus.watch_peaks();
    run(leds.hardware_wake(&mut sdb, &mut delay)).unwrap();
    run(leds.init(Default::default(), &mut delay)).unwrap();
    assert_eq!(rig.bus.peak_milliamps(), Some(0.0));

    leds.set(Led::at::<2, 2>(), 10);
    run(leds.flush()).unwrap();
    leds.hardware_shutdown(&mut sdb).unwrap();
    assert_eq!(rig.chip.lit(), []);
    rig.chip.scramble(6);
    rig.bus.watch_peaks();
    run(leds.hardware_wake(&mut sdb, &mut delay)).unwrap();
    assert_eq!(rig.chip.lit(), [(2, 2)]);
    assert!(rig.bus.peak_milliamps() < Some(rig.chip.milliamps() * 2.0));
}

#[test]
fn iicrst_is_pulsed_and_left_low_even_if_cancelled() {
    let (rig, mut leds) = started::<is31fl3737::Chip>();
    let mut pin = Pin::new(&[Level::set(State::High), Level::set(State::Low)]);
    run(leds.reset_i2c(&mut pin, &mut rig.bus.clock())).unwrap();
    pin.done();

    let mut iicrst = rig.chip.iicrst().unwrap();
    iicrst.set_high().unwrap();
    assert_eq!(run(leds.probe()), Err(Error::Bus(BusError::NoAcknowledge)));
    sweep(CUTS, |cut| {
        let pulse_was_cut =
            interrupted!(rig.bus, cut, leds.reset_i2c(&mut iicrst, &mut rig.bus.clock()));
        pulse_was_cut | interrupted!(rig.bus, cut, leds.probe())
    });
}

#[test]
fn a_pin_error_reaches_the_caller() {
    let (rig, mut leds) = started::<is31fl3737::Chip>();
    let broken = MockError::Io(std::io::ErrorKind::BrokenPipe);
    let mut pin = Pin::new(&[Level::set(State::High).with_error(broken.clone())]);
    assert_eq!(run(leds.hardware_wake(&mut pin, &mut rig.bus.clock())), Err(Error::Pin(broken)));
    pin.done();
}
