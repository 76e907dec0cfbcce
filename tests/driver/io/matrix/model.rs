//! Random calls, cuts and power losses, against a reference model.

use std::collections::BTreeMap;

use is31fl::matrix::*;
use proptest::prelude::*;

use super::{Leds, mode::*, started};
use crate::support::{Cut, Rig, rows, seeded};

#[derive(Clone, Copy, Debug)]
enum Verb {
    Flush,
    Slice(usize),
    Breathe(bool),
    Run(bool),
    Detect,
    Restore,
    Init,
}

#[derive(Clone, Debug)]
enum Step {
    Set(usize, u8),
    Fill(u8),
    Enable(usize, bool),
    Follow(usize, bool),
    Current(u8),
    /// Whether the pattern stays at its peak, or in the dark, for the whole test.
    Pattern(bool),
    Call(Verb, Cut),
    /// The same, and if the call fails with an error, the chip has lost its power.
    Outage(Verb, Cut),
    /// Garbage in the registers or a power cycle, and then a `restore`.
    Upset(bool, Cut),
    Check,
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let byte = prop_oneof![0..30usize, 0..700usize, Just(usize::MAX - 1)];
    let cut = (prop::sample::select(CUTS), byte).prop_map(|(kind, byte)| match kind(byte) {
        Cut::DropInDelay(_) => Cut::DropInDelay(0),
        cut => cut,
    });
    let verb = prop_oneof![
        2 => Just(Verb::Flush),
        3 => (9..60usize).prop_map(Verb::Slice),
        3 => prop::bool::weighted(0.7).prop_map(Verb::Breathe),
        3 => prop::bool::weighted(0.7).prop_map(Verb::Run),
        2 => Just(Verb::Detect),
        1 => Just(Verb::Restore),
        1 => Just(Verb::Init),
    ];
    let step = prop_oneof![
        2 => (0..192usize, any::<u8>()).prop_map(|(led, value)| Step::Set(led, value)),
        1 => any::<u8>().prop_map(Step::Fill),
        1 => (0..24usize, any::<bool>()).prop_map(|(led, on)| Step::Enable(led, on)),
        2 => (0..24usize, any::<bool>()).prop_map(|(led, on)| Step::Follow(led, on)),
        1 => (1..=255u8).prop_map(Step::Current),
        1 => any::<bool>().prop_map(Step::Pattern),
        2 => (verb.clone(), cut.clone()).prop_map(|(verb, cut)| Step::Outage(verb, cut)),
        6 => (verb, cut.clone()).prop_map(|(verb, cut)| Step::Call(verb, cut)),
        1 => (any::<bool>(), cut).prop_map(|(garbage, cut)| Step::Upset(garbage, cut)),
        2 => Just(Step::Check),
    ];
    prop::collection::vec(step, 1..50)
}

/// What the chip should show after a flush. The maps hold what differs from `init`.
struct Reference<C> {
    brightness: BTreeMap<Led<C>, u8>,
    enabled: BTreeMap<Led<C>, bool>,
    follows: BTreeMap<Led<C>, bool>,
    current: u8,
    pattern_is_lit: bool,
    breathing: bool,
    running: bool,
    was_dropped: bool,
    /// The chip has been shut down, and the program has not woken it.
    is_known_dark: bool,
}

fn steady(lit: bool) -> Pattern {
    let start = if lit { Phase::Hold } else { Phase::Off };
    Pattern { start, hold: HoldTime::X128, off: OffTime::X512, ..Pattern::DEFAULT }
}

impl<C: MatrixChip> Reference<C> {
    fn after_init(leds: &mut Leds<C>) -> Self {
        leds.set_pattern(PatternSlot::Abm1, steady(true)).unwrap();
        Self {
            brightness: BTreeMap::new(),
            enabled: BTreeMap::new(),
            follows: BTreeMap::new(),
            current: 128,
            pattern_is_lit: true,
            breathing: false,
            running: true,
            was_dropped: false,
            is_known_dark: false,
        }
    }

    fn shown(&self, led: Led<C>) -> u8 {
        if !self.running || self.enabled.get(&led) == Some(&false) {
            0
        } else if self.breathing && self.follows.get(&led) == Some(&true) {
            255 * u8::from(self.pattern_is_lit)
        } else {
            self.brightness.get(&led).copied().unwrap_or(0)
        }
    }

    /// Returns whether the call was left broken.
    fn call(&mut self, rig: &Rig, leds: &mut Leds<C>, verb: Verb, cut: Cut) -> bool {
        let was_dark = !self.running && !rig.chip.is_running();
        rig.bus.watch_peaks();
        let mut delay = rig.bus.clock();
        let cut = match cut {
            // An error of the dummy write after a dropped future is not reported.
            Cut::Error(kind, byte) if self.was_dropped => Cut::Error(kind, byte.saturating_add(2)),
            _ => cut,
        };
        let was_cut = match verb {
            Verb::Flush => interrupted!(rig.bus, cut, leds.flush()),
            Verb::Slice(budget) => interrupted!(rig.bus, cut, leds.flush_slice(budget)),
            Verb::Breathe(true) => interrupted!(rig.bus, cut, leds.start_breathing()),
            Verb::Breathe(false) => interrupted!(rig.bus, cut, leds.stop_breathing()),
            Verb::Run(true) => interrupted!(rig.bus, cut, leds.wake()),
            Verb::Run(false) => interrupted!(rig.bus, cut, leds.shutdown()),
            Verb::Detect => interrupted!(rig.bus, cut, leds.detect_faults(&mut delay)),
            Verb::Restore => interrupted!(rig.bus, cut, leds.restore()),
            Verb::Init => interrupted!(rig.bus, cut, leds.init(Config::default(), &mut delay)),
        };
        self.was_dropped = was_cut && !matches!(cut, Cut::Error(..));
        match verb {
            Verb::Breathe(breathing) => self.breathing = breathing,
            Verb::Run(running) => self.running = running,
            Verb::Init => {
                if was_cut {
                    run(leds.init(Config::default(), &mut delay)).unwrap();
                }
                *self = Self::after_init(leds);
                return false;
            }
            _ => {}
        }
        self.is_known_dark = !self.running && (self.is_known_dark || was_dark);
        for led in Led::<C>::all().filter(|_| self.is_known_dark) {
            // Only the open/short test may light it.
            assert!(rig.chip.peak_light(led.sw(), led.cs()).unwrap() <= 1.0 / 255.0);
        }
        was_cut
    }

    fn take(&mut self, rig: &Rig, leds: &mut Leds<C>, step: Step) {
        let nth = |index: usize| Led::all().nth(index % Led::<C>::COUNT).unwrap();
        match step {
            Step::Set(led, value) => {
                leds.set(nth(led), value);
                self.brightness.insert(nth(led), value);
            }
            Step::Fill(value) => {
                leds.fill(value);
                self.brightness = Led::all().map(|led| (led, value)).collect();
            }
            Step::Enable(led, enabled) => {
                leds.set_enabled(nth(led), enabled);
                self.enabled.insert(nth(led), enabled);
            }
            Step::Follow(led, follows) => {
                leds.set_mode(
                    nth(led),
                    if follows { LedMode::Breath(PatternSlot::Abm1) } else { LedMode::Pwm },
                );
                self.follows.insert(nth(led), follows);
            }
            Step::Current(current) => {
                leds.set_global_current(current);
                self.current = current;
            }
            Step::Pattern(lit) => {
                leds.set_pattern(PatternSlot::Abm1, steady(lit)).unwrap();
                self.pattern_is_lit = lit;
            }
            Step::Call(verb, cut) => _ = self.call(rig, leds, verb, cut),
            Step::Outage(verb, cut) => {
                if self.call(rig, leds, verb, cut) && !self.was_dropped {
                    rig.chip.power_cycle();
                }
            }
            Step::Upset(garbage, cut) => {
                if garbage {
                    // Garbage changes the page, which would misplace the end of an open write.
                    run(leds.probe()).unwrap();
                    rig.chip.scramble(u64::from(self.current));
                    self.is_known_dark = false;
                } else {
                    rig.chip.power_cycle();
                }
                self.call(rig, leds, Verb::Restore, cut);
            }
            Step::Check => {
                run(leds.flush()).unwrap();
                assert_eq!(rig.chip.picture(), rows(|led| self.shown(led)));
                let config = u8::from(self.breathing) << 1 | u8::from(self.running);
                assert_eq!(
                    [0, 1].map(|at| rig.chip.register(3, at).unwrap()),
                    [config, self.current]
                );
            }
        }
    }
}

on_every_auto_breath_chip!(a_flush_always_leaves_what_the_model_says);

fn a_flush_always_leaves_what_the_model_says<C: MatrixChip>() {
    proptest!(seeded(150), |(steps in steps())| {
        let (rig, mut leds) = started::<C>();
        let mut reference = Reference::after_init(&mut leds);
        for step in steps.into_iter().chain([Step::Check]) {
            reference.take(&rig, &mut leds, step);
        }
    });
}
