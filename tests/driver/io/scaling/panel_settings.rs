//! The scalings and the PWM frequency of a panel.

use is31fl::{
    board::{Cs, Layout, Mono, Rgb, Sw, products::FRAMEWORK_9X34},
    is31fl3741::{Chip, Config, ExternalResistor, Is31fl3741, Panel, PwmFrequency},
    layout,
    sim::Bus,
};

use super::super::mode::{Mode, new, run};
use crate::support::{Rig, dice};

fn driver(rig: &Rig) -> [Is31fl3741<Bus, Mode>; 1] {
    [new!(Is31fl3741<Bus, Mode>, rig.bus.clone(), Default::default())]
}

#[test]
fn scalings_reach_their_registers_and_outlast_a_switch() {
    const KEYS: Layout<Chip, Rgb, 1> =
        layout![Rgb::on_cs(0, Sw(1), Cs([3, 2, 1])), Mono::at(0, Sw(1), Cs(4))];
    let rig = Rig::new::<Chip>();
    let mut keys = Panel::new(driver(&rig), KEYS);
    run(keys.init(Config::new(), &mut rig.bus.clock())).unwrap();
    let scalings = || [0, 1, 2, 3, 4].map(|register| rig.chip.register(2, register).unwrap());

    keys.fill_scaling([10, 30, 20]);
    keys.set_pwm_frequency(PwmFrequency::Hz1800);
    run(keys.flush()).unwrap();
    assert_eq!((scalings(), rig.chip.register(4, 0x36).unwrap()), ([20, 30, 10, 30, 0], 0b0111));

    keys.set_enabled(0, false).unwrap();
    keys.set_scaling(0, [1, 2, 3]).unwrap();
    run(keys.flush()).unwrap();
    assert_eq!(scalings(), [0, 0, 0, 30, 0]);
    keys.set_enabled(0, true).unwrap();
    run(keys.flush()).unwrap();
    assert_eq!(scalings(), [3, 2, 1, 30, 0]);
    assert_eq!(keys.set_scaling(2, [0; 3]), Err(is31fl::ValueError::LedIndex(2)));
}

#[test]
fn scalings_stay_within_the_limit_after_every_byte() {
    let (rig, mut roll) = (Rig::new::<Chip>(), dice(7));
    let mut module = Panel::new(driver(&rig), FRAMEWORK_9X34);
    module.set_power_limit(ExternalResistor::ohms::<10_000>(), 400);
    run(module.init(Config::new().with_scanned_rows(8).unwrap(), &mut rig.bus.clock())).unwrap();
    module.fill(255);
    rig.bus.watch_peaks();
    for _ in 0..150 {
        match roll(5) {
            0 => module.fill_scaling([8, 94, 255][roll(3)]),
            1 => module.set_scaling(roll(306), roll(256) as u8).unwrap(),
            2 => module.fill([20, 255][roll(2)]),
            3 => module.set_pwm_frequency([PwmFrequency::Hz900, PwmFrequency::Hz29000][roll(2)]),
            _ => rig.bus.fail_at(roll(300)),
        }
        let _ = run(module.flush_slice(20 + roll(500)));
    }
    let peak = rig.bus.peak_milliamps().unwrap();
    assert!((380.0..=400.0).contains(&peak), "{peak}");
}
