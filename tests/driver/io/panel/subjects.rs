//! The panels of the property test in `light`, and what differs between their kinds of chip.

use is31fl::{
    board::{Cs, Layout, Mono, Rgb, Sw},
    is31fl3731, is31fl3740, is31fl3741, is31fl3746a, layout,
    matrix::{AnyMatrix, ExternalResistor, LedMode, Pattern, PatternSlot, RampTime},
};

use super::{Leds, mode::*};
use crate::support::{AtCurrent, Cut, Rig};

pub type Board<C> = Leds<C, Rgb, 3>;

/// The defaults are for a chip that cannot breathe.
pub trait Subject: AnyMatrix<Config: AtCurrent> {
    const BREATHES: bool = false;
    const HAS_SCALING: bool = false;
    /// Without a global current, PWM values are scaled and rounded.
    const HAS_GLOBAL_CURRENT: bool = true;
    const RESISTOR: ExternalResistor<Self> = ExternalResistor::ohms::<10_000>();
    /// The datasheet's current for one step of the PWM value and one of the global current.
    const MILLIAMPS_PER_STEP: f64;

    /// Its first and last CS pins, which on the IS31FL3741 are on different pages.
    const CS: [u8; 5] = [0, 1, 2, Self::CS_COUNT - 1, Self::CS_COUNT];
    const BOARD: Layout<Self, Rgb, 3> = layout![
        Rgb::on_sw(0, Sw([1, 2, 3]), Cs(Self::CS[1])),
        Rgb::on_sw(1, Sw([3, 2, 1]), Cs(Self::CS[4])),
        Mono::at(0, Sw(1), Cs(Self::CS[4])),
        Rgb::on_cs(2, Sw(2), Cs([Self::CS[1], Self::CS[2], Self::CS[3]])),
        Rgb::GAP,
        Rgb::on_sw(0, Sw([1, 2, 3]), Cs(Self::CS[2])),
        Rgb::new(
            Mono::at(2, Sw(3), Cs(Self::CS[4])),
            Mono::at(0, Sw(2), Cs(Self::CS[4])),
            Mono::at(1, Sw(1), Cs(Self::CS[1]))
        ),
        Rgb::on_sw(1, Sw([1, 2, 3]), Cs(Self::CS[2])),
        Rgb::on_cs(2, Sw(1), Cs([Self::CS[4], Self::CS[2], Self::CS[3]])),
        Mono::at(2, Sw(3), Cs(Self::CS[1])),
        Rgb::on_sw(0, Sw([1, 2, 3]), Cs(Self::CS[3])),
        Rgb::on_sw(1, Sw([1, 2, 3]), Cs(Self::CS[3])),
    ];

    fn hide_frames(_: &mut Board<Self>) {}
    fn set_current_of_chip(_: &mut Board<Self>, _chip: usize, _current: u8) {}
    fn detect_faults<D>(_: &Rig<D>, _: &mut Board<Self>, _: Cut) {}
    fn set_mode(_: &mut Board<Self>, _index: usize, _has_breath: bool) {}
    fn set_pattern(_: &mut Board<Self>, _rise: usize) {}
    fn breathe<D>(_: &Rig<D>, _: &mut Board<Self>, _is_on: bool, _: Cut) {}
}

macro_rules! with_current_and_test {
    () => {
        fn set_current_of_chip(panel: &mut Board<Self>, chip: usize, current: u8) {
            panel.drivers_mut()[chip].set_global_current(current);
        }

        fn detect_faults<D>(rig: &Rig<D>, panel: &mut Board<Self>, cut: Cut) {
            attempted!(rig.bus, cut, panel.detect_faults(&mut rig.bus.clock()));
        }
    };
}

impl Subject for is31fl3740::Chip {
    with_current_and_test!();
    const BREATHES: bool = true;
    const RESISTOR: ExternalResistor<Self> = ExternalResistor::ohms::<20_000>();
    const MILLIAMPS_PER_STEP: f64 = 8.0 * 42.0 / 65536.0 / 12.75;

    fn set_mode(panel: &mut Board<Self>, index: usize, has_breath: bool) {
        let mode = if has_breath { LedMode::Breath(PatternSlot::Abm1) } else { LedMode::Pwm };
        panel.set_mode(index, mode).unwrap();
    }

    fn set_pattern(panel: &mut Board<Self>, rise: usize) {
        let pattern = Pattern { rise: RampTime::ALL[rise], ..Pattern::DEFAULT };
        panel.set_pattern(PatternSlot::Abm1, pattern).unwrap();
    }

    fn breathe<D>(rig: &Rig<D>, panel: &mut Board<Self>, is_on: bool, cut: Cut) {
        match is_on {
            true => attempted!(rig.bus, cut, panel.start_breathing()),
            false => attempted!(rig.bus, cut, panel.stop_breathing()),
        };
    }
}

impl Subject for is31fl3741::Chip {
    with_current_and_test!();
    const HAS_SCALING: bool = true;
    const MILLIAMPS_PER_STEP: f64 = 38.3 * 255.0 / 256.0 / 65536.0 / 10.125;
}

impl Subject for is31fl3746a::Chip {
    with_current_and_test!();
    const HAS_SCALING: bool = true;
    const MILLIAMPS_PER_STEP: f64 = 34.3 * 255.0 / 256.0 / 65536.0 / (4.0 * 34.13 / 33.0);
}

impl Subject for is31fl3731::Chip {
    const HAS_GLOBAL_CURRENT: bool = false;
    const RESISTOR: ExternalResistor<Self> = ExternalResistor::ohms::<20_000>();
    const MILLIAMPS_PER_STEP: f64 = 64.7 / 20.0 / 65536.0;

    fn hide_frames(panel: &mut Board<Self>) {
        for driver in panel.drivers_mut() {
            driver.set_hidden_frame(Some(Box::leak(Box::default())));
        }
    }
}
