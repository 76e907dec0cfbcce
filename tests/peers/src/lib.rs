//! Drivers that run on real boards, on our simulator. Where they light the same LEDs as ours, the
//! driver, the layouts and the simulator are not all wrong in the same way.

#![cfg(test)]

mod is31fl3731;
mod is31fl3741;
mod is31fl3743a;
#[path = "../../../benches/programs/src/cases/old_hal.rs"]
mod old_hal;

use is31fl::sim::{Bus, Matrix, Model, Rule};

fn board(model: Model, address: u8) -> (Bus, Matrix) {
    let bus = Bus::new();
    let chip = Matrix::attach(&bus, model, address).unwrap();
    (bus, chip)
}

fn broken_rules(bus: &Bus) -> Vec<Rule> {
    let mut rules: Vec<_> = bus.violations().iter().map(|violation| violation.rule).collect();
    rules.dedup();
    rules
}
