//! What the LEDs show after every byte of any calls, whatever goes wrong.

use std::ops::{Range, RangeInclusive};

use is31fl::{gamma, is31fl3731, is31fl3740, is31fl3741, is31fl3746a, sim::Matrix};
use proptest::prelude::*;

use super::{
    SharedSdb,
    mode::*,
    started,
    subjects::{Board, Subject},
};
use crate::support::{AtCurrent, Cut, NEVER, Rig, configuration, glow, is_ignored_address, seeded};

const LEDS: usize = 12;
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Debug)]
enum Step {
    Set(usize, [u8; 3]),
    Colors(Vec<[u8; 3]>),
    Fill([u8; 3]),
    Gamma(bool),
    Balance([u8; 3]),
    Switch(usize, bool),
    Current(u8),
    Limit(Option<u32>),
    Mode(usize, bool),
    Pattern(usize),
    Refresh,
    HideFrames,
    /// Through `drivers_mut`: a chip, its brightness, its current, and whether it flushes.
    Meddle(usize, u8, u8, bool),
    Slice(usize),
    Flush,
    Breathe(bool),
    Shutdown,
    Wake,
    Restore,
    Test,
    Init,
    CheckPower,
    Sdb(bool),
    Unplug(usize),
    Absent(usize),
    /// Every chip comes back, and the panel learns of it in one of three ways.
    Plug(u8),
    BrownOut(usize),
    /// The chips that have just failed did so because they lost their power.
    Outage,
}

fn step() -> impl Strategy<Value = Step> {
    use Step::*;
    let value = || prop_oneof![Just(0), Just(255), any::<u8>()];
    let color = || [value(), value(), value()];
    let verbs = vec![Shutdown, Wake, Wake, Restore, Test, Test, Init, CheckPower, Refresh];
    prop_oneof![
        8 => (0..LEDS, color()).prop_map(|(index, color)| Set(index, color)),
        8 => prop::collection::vec(color(), 0..=LEDS).prop_map(Colors),
        2 => color().prop_map(Fill),
        1 => prop_oneof![any::<bool>().prop_map(Gamma), color().prop_map(Balance)],
        3 => (0..LEDS, any::<bool>()).prop_map(|(index, on)| Switch(index, on)),
        2 => (1..=255u8).prop_map(Current),
        2 => prop::option::weighted(0.9, 3..700u32).prop_map(Limit),
        3 => (0..LEDS, any::<bool>()).prop_map(|(index, breathes)| Mode(index, breathes)),
        1 => (0..4usize).prop_map(Pattern),
        1 => (0..3usize, value(), value(), any::<bool>()).prop_map(|(a, b, c, d)| Meddle(a, b, c, d)),
        14 => (13..150usize).prop_map(Slice),
        12 => Just(Flush),
        2 => any::<bool>().prop_map(Breathe),
        5 => prop::sample::select(verbs),
        1 => prop::bool::weighted(0.7).prop_map(Sdb),
        1 => (0..3usize).prop_flat_map(|chip| prop_oneof![Just(Unplug(chip)), Just(Absent(chip)), Just(BrownOut(chip))]),
        2 => (0..3u8).prop_map(Plug),
        2 => Just(Outage),
    ]
}

/// The least and the most of something that the program has asked for.
#[derive(Clone, Copy)]
struct Span(u8, u8);

impl Span {
    fn widen(&mut self, value: u8) {
        *self = Self(self.0.min(value), self.1.max(value));
    }
}

#[derive(Clone, Copy)]
struct Channel {
    index: usize,
    primary: usize,
    chip: usize,
    pins: (u8, u8),
    /// Each of these is since the chips were last up to date.
    value: Span,
    scaling: Span,
    is_on: Span,
    has_breath: Span,
}

/// A panel, and what the program has asked of it.
struct Program<C: Subject> {
    rig: Rig<Vec<Matrix>>,
    panel: Board<C>,
    channels: Vec<Channel>,
    current: Span,
    breathes: Span,
    /// Nothing has happened, since the chips were up to date, that may change a steady LED.
    is_calm: bool,
    limit: Option<u32>,
    has_new_limit: bool,
    balance: [u8; 3],
    is_on: [bool; LEDS],
    has_breath: [bool; LEDS],
    is_breathing: bool,
    is_asleep: bool,
    is_sdb_low: bool,
    is_unplugged: [bool; 3],
}

impl<C: Subject> Program<C> {
    fn new() -> Self {
        let (rig, panel) = started(C::BOARD);
        let channels = (0..LEDS).flat_map(|index| {
            C::BOARD.channels(index).unwrap().enumerate().map(move |(primary, (chip, led))| {
                Channel {
                    index,
                    primary,
                    chip: chip.into(),
                    pins: (led.sw(), led.cs()),
                    value: Span(0, 0),
                    scaling: Span(255, 255),
                    is_on: Span(1, 1),
                    has_breath: Span(0, 0),
                }
            })
        });
        Self {
            rig,
            panel,
            channels: channels.collect(),
            current: Span(255, 255),
            breathes: Span(0, 0),
            is_calm: true,
            limit: None,
            has_new_limit: false,
            balance: [255; 3],
            is_on: [true; LEDS],
            has_breath: [false; LEDS],
            is_breathing: false,
            is_asleep: false,
            is_sdb_low: false,
            is_unplugged: [false; 3],
        }
    }

    /// The PWM value that is asked of a channel just now, with a breath at its peak.
    fn asked(&self, channel: &Channel) -> u8 {
        match (self.is_on[channel.index], self.has_breath[channel.index] && self.is_breathing) {
            (false, _) => 0,
            (true, true) => 255,
            (true, false) => self.panel.get(channel.index).unwrap()[channel.primary],
        }
    }

    /// The white balance that the chip applies to a channel.
    fn scaling(&self, channel: &Channel) -> u8 {
        let is_single = C::BOARD.channels(channel.index).unwrap().count() == 1;
        match self.balance {
            _ if !C::HAS_SCALING || is_single => 255,
            [0, 0, 0] => 1,
            balance => balance[channel.primary],
        }
    }

    /// The highest global current at which the picture fits. Scalings are rounded, upwards.
    fn due_current(&self) -> RangeInclusive<u8> {
        let loads = self.channels.iter().map(|channel| {
            f64::from(self.asked(channel)) * f64::from(self.scaling(channel)) / 255.0
        });
        let fitting = |load: f64| {
            let most = self.limit.map_or(f64::MAX, f64::from) / (load * C::MILLIAMPS_PER_STEP);
            (most as u8).min(self.panel.global_current())
        };
        if !C::HAS_GLOBAL_CURRENT {
            let load: f64 = loads.sum();
            // Every channel may be rounded up by a step.
            let rounded =
                fitting(load * 256.0 / 255.0).saturating_sub((36.0 * 256.0 / load + 1.0) as u8);
            let is_whole =
                self.limit.is_none_or(|limit| 256.0 * load * C::MILLIAMPS_PER_STEP <= limit.into());
            return if is_whole { fitting(0.0) } else { rounded }..=fitting(load);
        }
        let margin = if C::BREATHES { 1.0 } else { 1.001 };
        fitting(loads.clone().map(f64::ceil).sum::<f64>() * margin)..=fitting(loads.sum())
    }

    fn currents(&self) -> Vec<u8> {
        if !C::HAS_GLOBAL_CURRENT {
            return vec![self.panel.effective_global_current(); 3];
        }
        let (page, register) = configuration::<C>();
        self.rig.chip.iter().map(|chip| chip.register(page, register + 1).unwrap()).collect()
    }

    /// Takes in what the program asks for now, or with `afresh` forgets all that it asked before.
    fn note_wishes(&mut self, afresh: bool) {
        let note = |span: &mut Span, value: u8| match afresh {
            true => *span = Span(value, value),
            false => span.widen(value),
        };
        let scalings: Vec<_> = self.channels.iter().map(|channel| self.scaling(channel)).collect();
        for (channel, scaling) in self.channels.iter_mut().zip(scalings) {
            note(&mut channel.scaling, scaling);
            note(&mut channel.value, self.panel.get(channel.index).unwrap()[channel.primary]);
            note(&mut channel.is_on, self.is_on[channel.index].into());
            note(&mut channel.has_breath, self.has_breath[channel.index].into());
        }
        note(&mut self.current, self.panel.global_current());
        note(&mut self.breathes, self.is_breathing.into());
        self.is_calm = (self.is_calm || afresh)
            && *self.due_current().start() == self.panel.global_current()
            // Until its first flush, a limit takes any LED whose mode is in doubt to breathe.
            && !(self.has_new_limit && self.breathes.1 == 1)
            && !(self.is_asleep || self.is_sdb_low || self.is_unplugged.contains(&true));
    }

    fn take(&mut self, step: &Step, cut: Cut) {
        let Self { rig, panel, .. } = self;
        let (mut sdb, mut clock) = (SharedSdb::of(rig), rig.bus.clock());
        macro_rules! attempt {
            ($call:expr) => {
                attempted!(rig.bus, cut, $call)
            };
        }
        match *step {
            Step::Set(index, color) => panel.set(index, color).unwrap(),
            Step::Colors(ref colors) => panel.set_colors(colors.iter().copied()),
            Step::Fill(color) => panel.fill(color),
            Step::Gamma(is_on) => panel.set_gamma(is_on.then_some(gamma::correct)),
            Step::Balance(scales) => {
                self.balance = scales;
                panel.set_white_balance(scales);
            }
            Step::Switch(index, is_on) => {
                self.is_on[index] = is_on;
                panel.set_enabled(index, is_on).unwrap();
            }
            Step::Current(current) => panel.set_global_current(current),
            Step::Limit(limit) => {
                self.limit = limit;
                // The picture that is still there may not fit it.
                self.is_calm &= !panel.needs_flush();
                self.has_new_limit = true;
                match limit {
                    Some(limit) => panel.set_power_limit(C::RESISTOR, limit),
                    None => panel.clear_power_limit(),
                }
            }
            Step::Mode(index, has_breath) => {
                self.has_breath[index] = has_breath && C::BREATHES;
                C::set_mode(panel, index, has_breath);
            }
            Step::Pattern(rise) => C::set_pattern(panel, rise),
            Step::Refresh => panel.refresh(),
            Step::HideFrames => C::hide_frames(panel),
            Step::Meddle(chip, value, current, flushes) => {
                if flushes {
                    // The driver cannot know of a transfer to another chip that was dropped.
                    let _ = run(panel.flush());
                }
                C::set_current_of_chip(panel, chip, current);
                let current = if C::HAS_GLOBAL_CURRENT { current } else { 255 };
                let driver = &mut panel.drivers_mut()[chip];
                driver.fill(value);
                if flushes {
                    let _ = run(driver.flush());
                    rig.bus.watch_peaks();
                }
                self.current.widen(current);
                let channels = self.channels.iter_mut().filter(|channel| channel.chip == chip);
                channels.for_each(|channel| channel.value.widen(value));
                self.is_calm = false;
            }
            Step::Slice(budget) => {
                rig.bytes();
                attempt!(panel.flush_slice(budget));
                assert!(rig.bytes() <= budget);
            }
            Step::Flush => self.has_new_limit &= !attempt!(panel.flush()),
            Step::Breathe(is_on) => {
                self.is_breathing = is_on && C::BREATHES;
                C::breathe(rig, panel, is_on, cut);
            }
            Step::Shutdown => {
                self.is_asleep = true;
                attempt!(panel.shutdown());
            }
            Step::Wake => {
                self.is_asleep &= self.is_sdb_low && !C::HAS_GLOBAL_CURRENT;
                attempt!(panel.wake());
            }
            Step::Restore => _ = attempt!(panel.restore()),
            Step::Test => {
                self.is_calm = false;
                C::detect_faults(rig, panel, cut);
            }
            Step::Init => {
                let config = AtCurrent::at(200);
                if std::mem::take(&mut self.is_sdb_low) {
                    let _ = run(panel.hardware_wake(&mut sdb, &mut clock));
                }
                attempt!(panel.init(config, &mut clock));
                if !panel.is_initialized() {
                    let _ = run(panel.init(config, &mut clock));
                }
                (self.is_on, self.has_breath) = ([true; LEDS], [false; LEDS]);
                (self.is_breathing, self.is_asleep, self.is_calm) = (false, false, false);
            }
            Step::CheckPower => _ = attempt!(panel.check_power()),
            Step::Sdb(false) => {
                self.is_sdb_low = true;
                if !C::HAS_GLOBAL_CURRENT {
                    // Nothing else keeps its old picture from showing when the pin rises.
                    self.is_asleep = true;
                    let _ = run(panel.shutdown());
                }
                panel.hardware_shutdown(&mut sdb).unwrap();
            }
            Step::Sdb(true) => {
                self.is_calm = false;
                if !attempt!(panel.hardware_wake(&mut sdb, &mut clock)) {
                    let _ = run(panel.hardware_wake(&mut sdb, &mut clock));
                }
                self.is_sdb_low = false;
            }
            Step::Unplug(chip) | Step::Absent(chip) => {
                self.is_unplugged[chip] = true;
                rig.chip[chip].set_connected(false);
                panel.set_present(chip as u8, matches!(step, Step::Unplug(_))).unwrap();
            }
            Step::Plug(way) => {
                let unplugged = (0..3).filter(|&chip| self.is_unplugged[chip]);
                match way {
                    0 => unplugged.for_each(|chip| panel.set_present(chip as u8, false).unwrap()),
                    1 => _ = run(panel.restore()),
                    _ => {}
                }
                rig.chip.iter().for_each(|chip| chip.set_connected(true));
                self.is_unplugged = [false; 3];
                run(panel.find_absent_chips());
                if way == 2 && (C::HAS_GLOBAL_CURRENT || !self.is_sdb_low) {
                    run(panel.check_power()).unwrap();
                }
            }
            Step::Outage => {
                for chip in panel.failed_chips() {
                    self.is_calm = false;
                    rig.chip[usize::from(chip)].power_cycle();
                }
            }
            Step::BrownOut(chip) => {
                self.is_calm = false;
                rig.chip[chip].power_cycle();
                let _ = run(panel.check_power());
            }
        }
    }

    fn check_every_led(&self) -> Result<(), TestCaseError> {
        let rounding = if C::HAS_GLOBAL_CURRENT { ROUNDING } else { 1.0 / 255.0 };
        for channel in &self.channels {
            let (chip, (sw, cs)) = (&self.rig.chip[channel.chip], channel.pins);
            let (lowest, peak) = (chip.lowest_light(sw, cs)?, chip.peak_light(sw, cs)?);
            let may_breathe = channel.has_breath.1 * self.breathes.1 == 1;
            let value = channel.is_on.1 * if may_breathe { 255 } else { channel.value.1 };
            let most =
                [value, channel.scaling.1, self.current.1].map(|step| f64::from(step) / 255.0);
            let most: f64 = most.iter().product();
            prop_assert!(peak <= most.max(glow::<C>()) + rounding, "LED {} flashed", channel.index);

            let spans = [channel.value, channel.scaling, channel.is_on, self.current];
            if self.is_calm && !may_breathe && spans.iter().all(|span| span.0 == span.1) {
                prop_assert!(lowest + rounding >= most, "LED {} dipped", channel.index);
            }
        }
        Ok(())
    }
}

#[test]
fn no_led_passes_the_limit_flashes_or_dips() {
    watch::<is31fl3740::Chip>(300, 3..700, &[]);
}

#[test]
fn nor_on_a_scaling_chip() {
    watch::<is31fl3746a::Chip>(150, 40..300, &[]);
}

#[test]
fn nor_on_one_with_two_pages() {
    watch::<is31fl3741::Chip>(30, 6..120, &[]);
}

#[test]
fn nor_on_one_with_no_global_current() {
    watch::<is31fl3731::Chip>(40, 3..100, &[]);
}

#[test]
fn nor_with_hidden_frames() {
    watch::<is31fl3731::Chip>(30, 3..100, &[Step::HideFrames, Step::Flush]);
}

#[test]
fn a_test_that_was_cut_lets_no_uncounted_picture_through() {
    for byte in 0..400 {
        let steps = [
            (Step::Set(6, [255; 3]), (0, 0)),
            (Step::Test, (0, byte)),
            (Step::Meddle(0, 255, 0, false), (0, 0)),
            (Step::Meddle(1, 255, 0, false), (0, 0)),
            (Step::Flush, (0, NEVER)),
        ];
        let outcomes =
            [check::<is31fl3740::Chip>(60, &steps), check::<is31fl3746a::Chip>(53, &steps)];
        assert!(outcomes.iter().all(Result::is_ok), "byte {byte}: {outcomes:?}");
    }
}

#[test]
fn what_a_driver_sent_by_itself_neither_dips_a_restore_nor_makes_headroom() {
    use Step::*;
    let check = |steps: Vec<Step>| {
        check::<is31fl3731::Chip>(
            4,
            &steps.into_iter().map(|step| (step, (0, NEVER))).collect::<Vec<_>>(),
        )
    };
    check(vec![Set(0, [0, 255, 0]), Meddle(1, 0, 0, true), Restore]).unwrap();
    check(vec![
        HideFrames,
        Set(1, [0, 255, 0]),
        Meddle(0, 2, 0, true),
        Set(0, [0, 0, 255]),
        Set(1, [0; 3]),
        Flush,
    ])
    .unwrap();
}

#[test]
fn slices_after_a_broken_start_of_breathing_dip_no_led() {
    use Step::*;
    let steps = [
        (Limit(Some(119)), 0),
        (Flush, 0),
        (Set(5, [0, 255, 0]), 0),
        (Breathe(true), 97),
        (CheckPower, 3),
        (Slice(13), 13),
        (Slice(13), 0),
        (Slice(13), 12),
    ];
    check::<is31fl3740::Chip>(3, &steps.map(|(step, byte)| (step, (0, byte)))).unwrap();
}

fn watch<C: Subject>(cases: u32, first_limits: Range<u32>, first_steps: &[Step]) {
    let cut = (0..CUTS.len(), prop_oneof![0..20usize, 0..400usize, Just(NEVER), Just(NEVER)]);
    let steps = prop::collection::vec((step(), cut), 1..60);
    proptest!(seeded(cases), |(limit in first_limits, steps in steps)| {
        let first = first_steps.iter().map(|step| (step.clone(), (0, NEVER)));
        check::<C>(limit, &first.chain(steps).collect::<Vec<_>>())?;
    });
}

/// Each step comes with the number of a kind of cut, and its byte.
fn check<C: Subject>(limit: u32, steps: &[(Step, (usize, usize))]) -> Result<(), TestCaseError> {
    let mut program = Program::<C>::new();
    program.take(&Step::Limit(Some(limit)), Cut::error(0));
    let mut most = f64::from(limit);
    for (step, (kind, byte)) in steps {
        let cut = CUTS[*kind](*byte);
        // The dummy write, or a late read, can put a zero into any register of the dropped write.
        program.is_calm &= *byte == NEVER || !matches!(cut, Cut::DropOn(..));
        // The limit believes a chip that ignores its address again and again.
        if matches!(cut, Cut::Error(kind, _) if is_ignored_address(kind)) {
            program.take(&Step::Outage, cut);
        }
        program.rig.bus.watch_peaks();
        let before = program.rig.bus.peak_milliamps().unwrap();
        let currents = program.currents();
        program.take(step, cut);
        program.note_wishes(false);

        // An old limit holds until the new one is met, and the chips agree on a current.
        // Neither covers a driver's own flush.
        let limit = program.limit.map_or(f64::MAX, f64::from);
        let has_settled = before <= limit && currents.iter().all(|&one| one == currents[0]);
        most = if has_settled { limit } else { most.max(limit).max(before) };
        let peak = program.rig.bus.peak_milliamps().unwrap();
        prop_assert!(
            peak <= most || matches!(step, Step::Meddle(.., true)),
            "{peak} mA in {step:?}"
        );
        program.check_every_led()?;
        if !program.panel.needs_flush() && program.panel.absent_chips().count() == 0 {
            program.note_wishes(true);
        }
    }

    // Once all is sent, the picture is as bright as was asked for or as the limit allows.
    if program.is_sdb_low && !C::HAS_GLOBAL_CURRENT {
        program.take(&Step::Sdb(true), Cut::error(NEVER));
    }
    for step in [Step::Plug(2), Step::Breathe(false), Step::Wake] {
        program.take(&step, Cut::error(NEVER));
    }
    if program.is_sdb_low {
        program.take(&Step::Sdb(true), Cut::error(NEVER));
    }
    prop_assert!(!program.panel.needs_flush());
    let current = program.panel.effective_global_current();
    prop_assert!(program.due_current().contains(&current));
    prop_assert_eq!(program.currents(), [current; 3]);
    for channel in program.channels.iter().filter(|_| current > 0) {
        let shown = program.rig.chip[channel.chip].brightness(channel.pins.0, channel.pins.1)?;
        let asked = u16::from(program.asked(channel)) * u16::from(program.scaling(channel)) / 255;
        let asked =
            if C::HAS_GLOBAL_CURRENT { asked } else { (asked * u16::from(current)).div_ceil(256) };
        prop_assert_eq!(u16::from(shown), asked);
    }
    Ok(())
}
