//! Finds the broken LEDs of a simulated IS31FL3723, and leaves its picture as it was.
//!
//! `cargo run --example self_test --all-features`

mod support;

use std::process::ExitCode;

use is31fl::{
    Strap,
    is31fl3723::{Address, Config, Frame, Is31fl3723, Led},
    matrix::{FaultKind, Health},
    sim::{Bus, Defect, Matrix, Model},
};
use support::Outcome;

const NOT_FITTED: Led = Led::at::<12, 16>();

fn main() -> ExitCode {
    support::finish(self_test())
}

fn self_test() -> Outcome {
    let (bus, address) = (Bus::new(), Address::new(Strap::Gnd, Strap::Gnd));
    let chip = Matrix::attach(&bus, Model::Is31fl3723, address)?;
    chip.set_defect(3, 7, Some(Defect::Open))?;
    chip.set_defect(9, 1, Some(Defect::Short))?;
    chip.set_defect(NOT_FITTED.sw(), NOT_FITTED.cs(), Some(Defect::Open))?;

    let mut leds = Is31fl3723::new(bus.clone(), address);
    leds.init(Config::default(), &mut bus.clock())?;
    // A chip that does not scan finds no fault at all, so an empty place must first be found open.
    if leds.detect_faults(&mut bus.clock())?.health(NOT_FITTED) != Health::Faulty(FaultKind::Open) {
        return Err("the test did not run: is SDB high?".into());
    }
    leds.set_enabled(NOT_FITTED, false);
    leds.set_frame(&Frame::from_fn(|led| 16 * led.x() + 15));
    leds.flush()?;
    let (picture, start) = (chip.picture(), bus.clock().now());

    let faults = leds.detect_faults(&mut bus.clock())?;

    println!("{chip}");
    println!("Found in {:.1?}: {faults}", bus.clock().now() - start);
    println!("{NOT_FITTED} is {:?}", faults.health(NOT_FITTED));
    if chip.picture() != picture {
        return Err("the test changed the picture".into());
    }
    support::check_protocol(&bus)
}
