//! What a driver's open/short test says about rows that are not scanned.

use is31fl::{
    matrix::Led,
    scaling::{Config, ScalingChip},
    sim::Defect,
};

use super::{mode::*, unstarted};

on_every_scaling_chip!(rows_that_are_not_scanned_are_not_reported_as_sound);

fn rows_that_are_not_scanned_are_not_reported_as_sound<C: ScalingChip>() {
    let (rig, mut leds) = unstarted::<C>();
    let (mut delay, last_row) = (rig.bus.clock(), C::SW_COUNT);
    run(leds.init(Config::new().with_scanned_rows(last_row - 1).unwrap(), &mut delay)).unwrap();
    let untested = format!("{} of the LEDs untested", C::CS_COUNT);

    let faults = run(leds.detect_faults(&mut delay)).unwrap();
    assert_eq!((faults.is_empty(), faults.is_complete()), (true, false));
    assert_eq!(faults.to_string(), untested);

    rig.chip.set_defect(1, 2, Some(Defect::Open)).unwrap();
    let faults = run(leds.detect_faults(&mut delay)).unwrap();
    assert_eq!(faults.to_string(), format!("SW1/CS2 open, {untested}"));

    // Nothing is missed where the program has said that there is no LED.
    rig.chip.set_defect(1, 2, None).unwrap();
    Led::all().filter(|led| led.sw() == last_row).for_each(|led| leds.set_scaling(led, 0));
    let faults = run(leds.detect_faults(&mut delay)).unwrap();
    assert_eq!((faults.to_string().as_str(), faults.is_complete()), ("no faults", true));
}
