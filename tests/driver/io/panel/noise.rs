//! Panels on a bus whose errors go on.

use is31fl::{
    board::{ColorOrder, Grid, Layout, Panel, Rgb},
    is31fl3731, is31fl3733, is31fl3737, is31fl3741, layout,
    matrix::*,
    sim::Matrix,
};
use proptest::prelude::*;

use super::{address, attach, errors::on_noisy_bus, mode::*};
use crate::support::{
    AtCurrent, Rig, dice,
    noise::{Cable, Change, Noise, Noisy, Pace, assert_nearly_always_lit, periods},
    seeded,
};

/// Turns each `fn name(layout)` into a test for a panel of each kind, and of a chip with a clock.
macro_rules! on_panels {
    ($($test:ident),+ $(,)?) => {$(
        mod $test {
            use super::*;
            on_panels!(@ $test: is31fl3731 is31fl3733 is31fl3737 is31fl3741);
        }
    )+};
    (@ $test:ident: $($chip:ident)+) => {$(
        #[test]
        fn $chip() {
            super::$test::<$chip::Chip>(
                layout!(grid: Grid::rgb_on_sw::<$chip::Chip>(ColorOrder::Rgb).tiled(1, 2)),
            );
        }
    )+};
}

on_panels!(
    changes_do_not_wait_for_a_repair,
    a_chip_that_lost_power_is_lit_again_in_spite_of_errors,
    no_chip_waits_for_the_repair_of_another,
    the_limit_holds_however_often_the_power_fails,
);

const LIMIT: u32 = 150;

/// Two chips that show a dim picture, on a cable that is healthy so far.
struct Bench<C: AnyMatrix> {
    rig: Rig<Vec<Matrix>>,
    cable: Cable,
    /// How many channels of the first LED change, in a program that never rests.
    restless: usize,
    panel: Panel<C, Noisy, Rgb, 2, Mode, C::Kind>,
}

impl<C: AnyMatrix> Bench<C> {
    fn new(layout: Layout<C, Rgb, 2>, config: C::Config, is_limited: bool, seed: u64) -> Self {
        let rig = attach::<C>(2);
        let chips = (0..2).map(|chip| (address::<C>(chip).into(), rig.chip[chip].clone()));
        let (cable, fails) = Cable::new(&rig.bus, chips.collect(), seed);
        let mut panel = on_noisy_bus(layout, &rig.bus, fails);
        run(panel.init(config, &mut rig.bus.clock())).unwrap();
        if is_limited {
            let ohms = if C::PART == "IS31FL3741" { 10_000 } else { 20_000 };
            panel.set_power_limit(ExternalResistor::new(ohms).unwrap(), LIMIT);
        }
        panel.fill([10; 3]);
        run(panel.flush()).unwrap();
        Self { rig, cable, restless: 1 + seed as usize % 3, panel }
    }

    fn send(&mut self, pace: Pace) {
        match pace {
            Pace::Flushes => _ = run(self.panel.flush()),
            Pace::Slices(budget) => _ = run(self.panel.flush_slice(budget)),
        }
    }

    /// Lets the noise go on for some `calls`, so that repairs are under way.
    fn suffer(&mut self, noise: Noise, pace: Pace, calls: usize) {
        self.cable.set(noise);
        self.panel.refresh();
        (0..calls).for_each(|_| self.send(pace));
    }

    /// The chips are away for one call, which notices.
    fn unplug_and_plug(&mut self, chips: &[usize]) {
        for &chip in chips {
            self.rig.chip[chip].set_connected(false);
            run(self.panel.drivers_mut()[chip].probe()).unwrap_err();
            self.rig.bus.disarm();
        }
        chips.iter().for_each(|&chip| self.rig.chip[chip].set_connected(true));
    }

    /// Whether every LED of these chips is as `is_right` wants it, given its PWM value and its
    /// light. The first LED is left out, for programs that never rest.
    fn shows(&self, chips: &[usize], is_right: impl Fn(u8, u8, f64) -> bool) -> bool {
        (1..self.panel.layout().led_count()).all(|index| {
            let channels = self.panel.layout().channels(index).unwrap();
            channels.zip(self.panel.get(index).unwrap()).all(|((chip, led), wanted)| {
                let (shown, (sw, cs)) = (&self.rig.chip[usize::from(chip)], (led.sw(), led.cs()));
                !chips.contains(&chip.into())
                    || is_right(
                        wanted,
                        shown.brightness(sw, cs).unwrap(),
                        shown.light(sw, cs).unwrap(),
                    )
            })
        })
    }

    fn calls_until(
        &mut self,
        pace: Pace,
        never_rests: bool,
        goal: impl Fn(&Self) -> bool,
    ) -> Option<usize> {
        (1..=pace.patience()).find(|&call| {
            if never_rests {
                let value = call as u8 % 8;
                let color =
                    std::array::from_fn(|channel| if channel < self.restless { value } else { 0 });
                self.panel.set(0, color).unwrap();
            }
            self.send(pace);
            goal(self)
        })
    }

    /// Makes the `change`, and gives whether it reaches the `chips` in time.
    fn arrives(&mut self, change: Change, chips: &[usize], pace: Pace, never_rests: bool) -> bool {
        match change {
            Change::Picture(odds) => (0..self.panel.layout().led_count()).for_each(|index| {
                self.panel.set(index, [if index % odds == 0 { 0 } else { 16 }, 10, 10]).unwrap()
            }),
            Change::Current => self.panel.set_global_current(100),
            Change::Shutdown => _ = run(self.panel.shutdown()),
            Change::Wake => _ = run(self.panel.wake()),
        }
        let calls = self.calls_until(pace, never_rests, |bench| {
            bench.shows(chips, |wanted, shown, light| match change {
                Change::Picture(_) | Change::Wake => shown == wanted,
                Change::Current => (3.9..4.01).contains(&(255.0 * light)),
                Change::Shutdown => shown == 0,
            })
        });
        calls.is_some()
    }
}

fn changes_do_not_wait_for_a_repair<C: AnyMatrix<Config: AtCurrent>>(layout: Layout<C, Rgb, 2>) {
    let program = (Change::any(), Pace::any(), 0..40usize, any::<[bool; 2]>());
    let noise = (periods(), 0..3usize).prop_map(|(period, chip)| match chip {
        2 => Noise::Every(period),
        _ => Noise::EveryTo(address::<C>(chip).into(), period),
    });
    proptest!(seeded(100), |(noise in noise, seed: u64, (change, pace, before, [is_limited, never_rests]) in program)| {
        let mut bench = Bench::new(layout, AtCurrent::at(255), is_limited, seed);
        if change == Change::Wake {
            run(bench.panel.shutdown()).unwrap();
        }
        bench.suffer(noise, pace, before);
        prop_assert!(bench.arrives(change, &[0, 1], pace, never_rests));
    });
}

#[test]
fn nor_do_those_of_a_breathing_panel() {
    let layout = layout!(grid: Grid::rgb_on_sw::<is31fl3737::Chip>(ColorOrder::Rgb).tiled(1, 2));
    let program = (Change::any(), Pace::any(), 0..40usize, any::<[bool; 3]>());
    proptest!(seeded(100), |(period in periods(), seed: u64, (change, pace, before, [is_limited, never_rests, is_one_chip]) in program)| {
        let mut bench = Bench::<is31fl3737::Chip>::new(layout, AtCurrent::at(255), is_limited, seed);
        bench.panel.set_mode(0, LedMode::Breath(PatternSlot::Abm1)).unwrap();
        run(bench.panel.start_breathing()).unwrap();
        if change == Change::Wake {
            run(bench.panel.shutdown()).unwrap();
        }
        let noise = if is_one_chip { Noise::EveryTo(0x50, period) } else { Noise::Every(period) };
        bench.suffer(noise, pace, before);
        prop_assert!(bench.arrives(change, &[0, 1], pace, never_rests));
        let breathes = |bench: &Bench<_>| bench.rig.chip[0].loops_done().is_some();
        prop_assert!(change == Change::Shutdown || bench.calls_until(pace, never_rests, breathes).is_some());
    });
}

fn assert_lit_again<C: AnyMatrix>(layout: Layout<C, Rgb, 2>, config: C::Config) {
    assert_nearly_always_lit(|seed, pace| {
        let mut bench = Bench::new(layout, config, seed % 2 == 1, seed);
        bench.suffer(Noise::OneIn(10), pace, seed as usize % 100);
        bench.unplug_and_plug([&[0][..], &[1], &[0, 1]][seed as usize % 3]);
        bench.calls_until(pace, false, |bench| {
            bench.shows(&[0, 1], |wanted, shown, _| shown == wanted)
        })
    });
}

fn a_chip_that_lost_power_is_lit_again_in_spite_of_errors<C: AnyMatrix<Config: AtCurrent>>(
    layout: Layout<C, Rgb, 2>,
) {
    assert_lit_again(layout, AtCurrent::at(255));
}

#[test]
fn so_are_a_clock_master_and_its_slave() {
    assert_lit_again::<is31fl3733::Chip>(
        layout!(grid: Grid::rgb_on_sw::<is31fl3733::Chip>(ColorOrder::Rgb).tiled(1, 2)),
        Config::new().with_global_current(255).with_clock_role(ClockRole::Master),
    );
}

fn no_chip_waits_for_the_repair_of_another<C: AnyMatrix<Config: AtCurrent>>(
    layout: Layout<C, Rgb, 2>,
) {
    let program = (Pace::any(), 0..40usize, any::<[bool; 2]>());
    proptest!(seeded(60), |(period in 1..30usize, flaky in 0..2usize, seed: u64, (pace, before, [is_limited, never_rests]) in program)| {
        let (mut bench, healthy) = (Bench::new(layout, AtCurrent::at(255), is_limited, seed), [1 - flaky]);
        bench.suffer(Noise::EveryTo(address::<C>(flaky).into(), period), pace, before);
        bench.unplug_and_plug(&healthy);
        prop_assert!(bench.arrives(Change::Picture(3), &healthy, pace, never_rests));
    });
}

fn the_limit_holds_however_often_the_power_fails<C: AnyMatrix<Config: AtCurrent>>(
    layout: Layout<C, Rgb, 2>,
) {
    proptest!(seeded(16), |(seed: u64, odds in 4..20usize, outages in 1..8usize)| {
        let (mut bench, mut below) = (Bench::new(layout, AtCurrent::at(255), true, seed), dice(seed));
        bench.cable.set(Noise::Outages(odds, outages));
        bench.rig.bus.watch_peaks();
        let count = layout.led_count();
        for _ in 0..150 {
            match below(20) {
                0 => _ = run(bench.panel.shutdown()),
                1 | 2 => _ = run(bench.panel.wake()),
                3 | 4 => bench.panel.set_enabled(below(count), below(2) == 0).unwrap(),
                5 | 6 => bench.panel.set_colors((0..count).map(|_| [below(120) as u8; 3])),
                7..10 => bench.send(Pace::Flushes),
                _ => bench.send(Pace::Slices(9 + below(100))),
            }
        }
        prop_assert!(bench.rig.peak_milliamps() <= LIMIT.into());
        for (chip, led) in (0..count).flat_map(|index| layout.channels(index).unwrap()) {
            let peak = bench.rig.chip[usize::from(chip)].peak_light(led.sw(), led.cs()).unwrap();
            prop_assert!(255.0 * peak <= 120.0, "garbage shows on {led:?}");
        }
    });
}
