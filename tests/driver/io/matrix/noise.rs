//! One chip on a bus whose errors go on.

use is31fl::{
    Transport, address::Address, is31fl3731, is31fl3733, is31fl3737, matrix::*, sim::Habit,
};
use proptest::prelude::*;

use super::{mode::*, showing};
use crate::support::{
    Cut, Rig, busy_frame, configuration, dice, millis,
    noise::{Cable, Change, Noise, Noisy, Pace, assert_nearly_always_lit, periods},
    picture_of, rows, seeded, sweep,
};

on_every_locked_matrix!(changes_do_not_wait_for_a_repair);
on_every_matrix!(a_chip_that_lost_power_is_lit_again_in_spite_of_errors);
on_every_auto_breath_chip!(
    nor_do_those_of_a_breathing_chip,
    no_garbage_shows_however_often_the_power_fails,
    a_refresh_gives_a_lost_breath_its_patterns,
);

type Leds<C> = Driver<C, Noisy, Mode, <C as Pinout>::Kind>;

/// A chip that shows `busy_frame(0)`, on a cable that is healthy so far.
fn cabled<C: AnyMatrix>(seed: u64) -> (Rig, Cable, Leds<C>) {
    let (rig, address) = (Rig::new::<C>(), Address::<C::Addresses>::default());
    let (cable, fails) = Cable::new(&rig.bus, vec![(address.into(), rig.chip.clone())], seed);
    let mut leds = new!(Leds<C>, Noisy::new(&rig.bus, fails), address);
    run(leds.init(Default::default(), &mut rig.bus.clock())).unwrap();
    leds.set_frame(&busy_frame(0));
    run(leds.flush()).unwrap();
    (rig, cable, leds)
}

/// Returns whether the call says that the chip is right.
fn send<C: AnyMatrix>(leds: &mut Leds<C>, pace: Pace) -> bool {
    match pace {
        Pace::Flushes => run(leds.flush()).is_ok(),
        Pace::Slices(budget) => run(leds.flush_slice(budget)) == Ok(Progress::Done),
    }
}

/// What only some chips can do.
struct Abilities<C: AnyMatrix> {
    set_current: Option<fn(&mut Leds<C>, u8)>,
    start_breath: Option<fn(&mut Leds<C>)>,
    /// It is called before every flush or slice of a program that never rests.
    fidget: fn(&mut Leds<C>, usize),
}

fn repaint<C: AnyMatrix>(leds: &mut Leds<C>, call: usize) {
    leds.set(Led::at::<1, 2>(), call as u8);
}

fn assert_changes_arrive<C: AnyMatrix>(can: Abilities<C>) {
    let program = (Change::any(), Pace::any(), 0..40usize, any::<[bool; 2]>());
    proptest!(seeded(60), |(period in periods(), seed: u64, (change, pace, before, [never_rests, checks_power]) in program)| {
        let (rig, cable, mut leds) = cabled::<C>(seed);
        if checks_power {
            run(leds.check_power()).unwrap();
        }
        can.start_breath.inspect(|start| start(&mut leds));
        if change == Change::Wake {
            run(leds.shutdown()).unwrap();
        }
        cable.set(Noise::Every(period));
        leds.refresh();
        (0..before).for_each(|_| _ = send(&mut leds, pace));

        let mut below = dice(seed);
        match change {
            Change::Picture(odds) => {
                Led::all().filter(|_| below(odds) == 0).for_each(|led| leds.set(led, 200));
            }
            Change::Current => _ = can.set_current.inspect(|set| set(&mut leds, 9)),
            Change::Shutdown => _ = run(leds.shutdown()),
            Change::Wake => _ = run(leds.wake()),
        }
        let (wanted, (page, register)) = (picture_of(&leds.frame()), configuration::<C>());
        let has_arrived = || match change {
            // The first row has the LEDs that breathe or never rest.
            Change::Picture(_) => rig.chip.picture()[1..] == wanted[1..],
            Change::Current => {
                can.set_current.is_none() || rig.chip.register(page, register + 1) == Some(9)
            }
            Change::Shutdown => !rig.chip.is_running(),
            Change::Wake => {
                rig.chip.picture()[1..] == wanted[1..]
                    && rig.chip.loops_done().is_some() == can.start_breath.is_some()
            }
        };
        let arrives = (0..pace.patience()).any(|call| {
            if never_rests {
                (can.fidget)(&mut leds, call);
            }
            send(&mut leds, pace);
            has_arrived()
        });
        prop_assert!(arrives);
    });
}

fn changes_do_not_wait_for_a_repair<C: HasGlobalCurrent>() {
    let set_current = Some(Leds::<C>::set_global_current as _);
    assert_changes_arrive(Abilities { set_current, start_breath: None, fidget: repaint });
}

#[test]
fn nor_do_those_of_an_is31fl3731() {
    let fidget = repaint::<is31fl3731::Chip>;
    assert_changes_arrive(Abilities { set_current: None, start_breath: None, fidget });
}

fn nor_do_those_of_a_breathing_chip<C: MatrixChip>() {
    assert_changes_arrive::<C>(Abilities {
        set_current: Some(Leds::<C>::set_global_current),
        start_breath: Some(|leds| {
            leds.set_mode(Led::at::<1, 1>(), LedMode::Breath(PatternSlot::Abm1));
            run(leds.start_breathing()).unwrap();
        }),
        fidget: |leds, call| {
            repaint(leds, call);
            leds.set_enabled(Led::at::<1, 3>(), call % 2 == 0);
        },
    });
}

#[test]
fn single_registers_get_through_too_but_slowly() {
    for before in (0..400).step_by(23) {
        let (rig, cable, mut leds) = cabled::<is31fl3733::Chip>(before);
        leds.set_transport(Transport::SINGLE_REGISTER);
        run(leds.shutdown()).unwrap();
        cable.set(Noise::Every(5));
        leds.refresh();
        (0..before).for_each(|_| _ = send(&mut leds, Pace::Flushes));
        leds.set(Led::at::<6, 6>(), 200);
        let _ = run(leds.wake());
        let flushes = (1..=400).find(|_| {
            send(&mut leds, Pace::Flushes);
            rig.chip.picture() == picture_of(&leds.frame())
        });
        assert!(flushes.is_some(), "{before}");
    }
}

fn a_chip_that_lost_power_is_lit_again_in_spite_of_errors<C: AnyMatrix>() {
    assert_nearly_always_lit(|seed, pace| {
        let (rig, cable, mut leds) = cabled::<C>(seed);
        cable.set(Noise::OneIn(10));
        leds.refresh();
        (0..seed % 100).for_each(|_| _ = send(&mut leds, pace));
        rig.chip.set_connected(false);
        run(leds.probe()).unwrap_err();
        rig.bus.disarm();
        rig.chip.set_connected(true);
        let wanted = picture_of(&busy_frame::<C>(0));
        (1..=pace.patience()).find(|_| {
            send(&mut leds, pace);
            rig.chip.picture() == wanted
        })
    });
}

const SLOW: Pattern = Pattern { rise: RampTime::X128, ..Pattern::DEFAULT };

fn no_garbage_shows_however_often_the_power_fails<C: MatrixChip>() {
    proptest!(seeded(60), |(seed: u64, odds in 3..12usize, outages in 1..12usize)| {
        let (rig, cable, mut leds) = cabled::<C>(seed);
        let (mut below, breather, switched) = (dice(seed), Led::at::<1, 1>(), Led::at::<2, 2>());
        // Blank patterns would rise in 0.21 s, and this one stays dark for as long as the test lasts.
        leds.set_pattern(PatternSlot::Abm1, Pattern { start: Phase::Off, off: OffTime::X512, ..SLOW })
            .unwrap();
        leds.set_mode(breather, LedMode::Breath(PatternSlot::Abm1));
        cable.set(Noise::Outages(odds, outages));
        let (mut is_known_off, mut is_right) = (false, false);
        for step in 0..200 {
            rig.bus.watch_peaks();
            if step == 199 {
                cable.set(Noise::None);
            }
            match below(40) {
                _ if step == 199 => run(leds.flush()).unwrap(),
                0 => _ = run(leds.shutdown()),
                1 | 2 => _ = run(leds.wake()),
                3 => _ = run(leds.start_breathing()),
                4 => _ = run(leds.stop_breathing()),
                5 => _ = run(leds.restore()),
                6 => leds.refresh(),
                7 | 8 => leds.set_clock_role([ClockRole::Master, ClockRole::Standalone][below(2)]),
                9..12 => {
                    let is_on = below(2) == 0;
                    leds.set_enabled(switched, is_on);
                    // An LED that is switched off in shutdown does not light in a wake.
                    is_known_off = !is_on
                        && (is_known_off || leds.is_shut_down() && !rig.chip.is_running());
                    continue;
                }
                12..20 => is_right = send(&mut leds, Pace::Flushes),
                _ => is_right = send(&mut leds, Pace::Slices(9 + below(60))),
            }
            rig.bus.clock().advance(millis(100));
            for led in Led::<C>::all() {
                let most = if led == switched && is_known_off { 0 } else { leds.get(led) };
                let most = f64::from(most) / 255.0 * 128.0 / 255.0 + 1e-9;
                let peak = rig.chip.peak_light(led.sw(), led.cs()).unwrap();
                prop_assert!(peak <= most, "step {step}: {led:?} shows {peak}");
            }
            if std::mem::take(&mut is_right) || step == 199 {
                let (is_running, breathes) = (!leds.is_shut_down(), leds.is_breathing());
                let is_dark = |led| !is_running || !leds.is_enabled(led) || breathes && led == breather;
                prop_assert_eq!(rig.chip.picture(), rows(|led| if is_dark(led) { 0 } else { leds.get(led) }));
                prop_assert_eq!(rig.chip.loops_done().is_some(), is_running && breathes);
            }
        }
    });
}

/// SW1/CS1 is to breathe once, slowly.
fn ready_to_breathe<C: MatrixChip>() -> (Rig, super::Leds<C>) {
    let (rig, mut leds) = showing::<C>();
    leds.set_pattern(PatternSlot::Abm1, Pattern { loops: Loops::ONCE, ..SLOW }).unwrap();
    leds.set_mode(Led::at::<1, 1>(), LedMode::Breath(PatternSlot::Abm1));
    (rig, leds)
}

fn a_refresh_gives_a_lost_breath_its_patterns<C: MatrixChip>() {
    for in_slices in [false, true] {
        let (rig, mut leds) = ready_to_breathe::<C>();
        run(leds.start_breathing()).unwrap();
        let before = rig.registers();
        rig.chip.power_cycle();
        leds.refresh();
        while in_slices && !run(leds.flush_slice(20)).unwrap().is_done() {}
        run(leds.flush()).unwrap();
        // All but the PWM page, whose cells without an LED are undefined.
        assert_eq!(rig.registers().0[0xD8..], before.0[0xD8..]);
        rig.bus.clock().advance(millis(20_000));
        assert!(rig.chip.brightness(1, 1).unwrap() > 100);
    }
}

#[test]
fn a_refresh_late_in_a_repair_still_sends_everything() {
    for slices in 0..20 {
        let (rig, mut leds) = showing::<is31fl::is31fl3723::Chip>();
        assert!(interrupted!(rig.bus, Cut::error(0), leds.probe()));
        (0..slices).for_each(|_| _ = run(leds.flush_slice(40)).unwrap());
        rig.chip.power_cycle();
        leds.refresh();
        while !run(leds.flush_slice(40)).unwrap().is_done() {}
        assert_eq!(rig.chip.picture(), picture_of(&leds.frame()), "{slices}");
    }
}

/// The writes of the patterns, the configuration and the latch, since the last look.
fn breath_writes(rig: &Rig) -> Vec<&'static str> {
    let (mut page, mut writes) = (None, Vec::new());
    for transfer in rig.bus.take_transcript().transfers() {
        match (page, transfer.written.as_slice()) {
            (_, [0xFD, selected]) => page = Some(*selected),
            (Some(3), [0x02, patterns @ ..]) if patterns.len() == 12 => writes.push("patterns"),
            (Some(3), [0x00, 0x01, ..]) => writes.push("B_EN clear"),
            (Some(3), [0x00, 0x03, ..]) => writes.push("B_EN set"),
            (Some(3), [0x0E, 0x00]) => writes.push("latch"),
            _ => {}
        }
    }
    writes
}

#[test]
fn a_start_that_was_cut_ends_with_the_whole_flow() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = ready_to_breathe::<is31fl3737::Chip>();
        rig.bus.take_transcript();
        let was_cut = interrupted!(rig.bus, cut, leds.start_breathing());
        if was_cut {
            rig.bus.take_transcript();
        }
        run(leds.flush()).unwrap();
        let writes = breath_writes(&rig);
        let last_start = writes.iter().rposition(|&write| write == "B_EN clear").unwrap();
        let flow = ["patterns", "B_EN clear", "B_EN set", "latch"];
        assert!(writes[last_start - 1..].starts_with(&flow), "{cut:?}: {writes:?}");
        was_cut
    });
}

#[test]
fn no_steady_rate_of_errors_starts_a_breath_over_and_over() {
    for period in 5..45 {
        let (rig, cable, mut leds) = cabled::<is31fl3737::Chip>(period as u64);
        leds.set_mode(Led::at::<1, 1>(), LedMode::Breath(PatternSlot::Abm1));
        cable.set(Noise::Every(period));
        for _ in 0..period {
            let _ = run(leds.start_breathing());
            (0..30).for_each(|_| _ = run(leds.flush()));
            rig.bus.clock().advance(millis(10_000));
            (0..3).for_each(|_| _ = run(leds.flush()));
            assert!(rig.chip.loops_done().is_some_and(|loops| loops[0] > 0), "{period}");
        }
    }
}

#[test]
fn a_repair_that_is_cut_restarts_a_breath_only_by_a_write_dropped_in_the_function_page() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = ready_to_breathe::<is31fl3737::Chip>();
        run(leds.start_breathing()).unwrap();
        rig.bus.clock().advance(millis(60_000));
        leds.set(Led::at::<2, 2>(), 0);
        assert!(interrupted!(rig.bus, Cut::error(0), leds.flush()));
        rig.bus.take_transcript();
        let was_cut = interrupted!(rig.bus, cut, leds.flush());
        let transcript = rig.bus.take_transcript();
        let written: Vec<_> =
            transcript.transfers().map(|transfer| &transfer.written[..]).collect();
        let last_select = written.iter().rposition(|bytes| matches!(bytes, [0xFD | 0xFE, _]));
        let is_in_function_page =
            last_select.is_some_and(|at| written[at] == [0xFD, 3] && at + 1 < written.len());
        // A second timeout cuts the write that ends the first.
        if was_cut && matches!(cut, Cut::DropOn(Habit::LeavesOpen, 30..200 | 250..400)) {
            interrupted!(rig.bus, Cut::DropOn(Habit::LeavesOpen, 1), leds.flush());
        }
        run(leds.flush()).unwrap();
        let may_restart = is_in_function_page && !matches!(cut, Cut::Error(..));
        assert!(may_restart || rig.chip.loops_done().unwrap()[0] == 1, "{cut:?}");
        was_cut
    });
}

#[test]
fn b_en_is_never_set_with_blank_patterns_in_a_repair() {
    sweep(&[Cut::error], |cut| {
        let (rig, mut leds) = ready_to_breathe::<is31fl3737::Chip>();
        run(leds.start_breathing()).unwrap();
        assert!(interrupted!(rig.bus, Cut::error(0), leds.probe()));
        let was_cut = interrupted!(rig.bus, cut, leds.flush());
        rig.chip.power_cycle();
        while was_cut && !run(leds.flush_slice(9)).unwrap().is_done() {
            let [config, rise] = [0x00, 0x02].map(|at| rig.chip.register(3, at).unwrap());
            assert!(config & 0b10 == 0 || rise != 0, "{cut:?}");
        }
        was_cut
    });
}
