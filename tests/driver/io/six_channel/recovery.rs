//! Every operation, broken at every byte.

use is31fl::{Error, Transport, ValueError, is31fl3196a::*, sim::SixChannel};

use super::{Leds, mode::*, started};
use crate::support::{Cut, ERROR_KINDS, Rig, millis, sweep};

const OLD: [u8; 6] = [10, 20, 30, 40, 50, 60];
const NEW: [u8; 6] = [11, 21, 31, 41, 51, 61];
/// At its peak from 0.26 s to 2.34 s, where the default pattern is all but dark at 0.52 s.
const LONG_HOLD: Pattern = Pattern { hold: HoldTime::X8, ..Pattern::DEFAULT };

fn set_all(leds: &mut Leds, values: [u8; 6]) {
    Channel::ALL.iter().zip(values).for_each(|(&channel, value)| leds.set(channel, value));
}

fn showing_old() -> (Rig<SixChannel>, Leds) {
    let (rig, mut leds) = started();
    set_all(&mut leds, OLD);
    run(leds.flush()).unwrap();
    (rig, leds)
}

#[test]
fn a_broken_flush_never_shows_a_part_and_can_go_on_or_back() {
    for (bursts, wanted) in [(false, NEW), (false, OLD), (true, NEW), (true, OLD)] {
        sweep(CUTS, |cut| {
            let (rig, mut leds) = showing_old();
            if bursts {
                rig.chip.allow_bursts();
                leds.set_transport(Transport::new());
            }
            set_all(&mut leds, NEW);
            let was_cut = interrupted!(rig.bus, cut, leds.flush());
            assert!([OLD, NEW].contains(&rig.chip.outputs()), "{cut:?}");
            set_all(&mut leds, wanted);
            run(leds.flush()).unwrap();
            assert_eq!(rig.chip.outputs(), wanted, "{cut:?}");
            was_cut
        });
    }
}

#[test]
fn a_drop_between_the_data_and_its_latch_costs_only_the_latch() {
    // Byte 3 is the bus address of the write to 10h.
    for cut in CUTS.iter().map(|kind| kind(3)) {
        let Cut::Drop(_) = cut else { continue };
        let (rig, mut leds) = started();
        leds.set(Channel::Out3, 9);
        assert!(interrupted!(rig.bus, cut, leds.flush()));
        assert_eq!((rig.chip.register(0x09), rig.chip.outputs()[2]), (9, 0));
        rig.bytes();
        run(leds.flush()).unwrap();
        // A dropped transfer is first ended by a write of one byte.
        assert_eq!((rig.chip.outputs()[2], rig.bytes()), (9, 2 + 3));
    }
}

#[test]
fn a_broken_verb_is_finished_by_a_flush() {
    for verb in ["stage", "start", "stop", "shutdown", "wake", "restore", "hardware_wake"] {
        sweep(CUTS, |cut| {
            let (rig, mut leds) = showing_old();
            let (mut sdb, mut clock) = (rig.chip.sdb(), rig.bus.clock());
            run(leds.start_breathing(Group::Rgb1)).unwrap();
            match verb {
                "wake" => run(leds.shutdown()).unwrap(),
                "restore" => rig.chip.scramble(5),
                "hardware_wake" => leds.hardware_shutdown(&mut sdb).unwrap(),
                _ => {}
            }
            set_all(&mut leds, NEW);
            leds.set_enabled(Channel::Out6, false);
            leds.set_current(Current::Ma40);
            leds.set_pattern(Group::Rgb1, LONG_HOLD);

            let was_cut = match verb {
                "stage" => interrupted!(rig.bus, cut, leds.stage()),
                "start" => interrupted!(rig.bus, cut, leds.start_breathing(Group::Rgb2)),
                "stop" => interrupted!(rig.bus, cut, leds.stop_breathing(Group::Rgb1)),
                "shutdown" => interrupted!(rig.bus, cut, leds.shutdown()),
                "wake" => interrupted!(rig.bus, cut, leds.wake()),
                "restore" => interrupted!(rig.bus, cut, leds.restore()),
                _ => interrupted!(rig.bus, cut, leds.hardware_wake(&mut sdb, &mut clock)),
            };
            if verb == "hardware_wake" && was_cut {
                run(leds.hardware_wake(&mut sdb, &mut clock)).unwrap();
            }
            run(leds.flush()).unwrap();

            let at_once = rig.chip.outputs();
            clock.advance(millis(520));
            let expected = match verb {
                "shutdown" => [[0; 6]; 2],
                "stop" => [[11, 21, 31, 41, 51, 0]; 2],
                "start" => [[0; 6], [11, 21, 31, 0, 0, 0]],
                _ => [[0, 0, 0, 41, 51, 0], [11, 21, 31, 41, 51, 0]],
            };
            assert_eq!([at_once, rig.chip.outputs()], expected, "{verb} {cut:?}");
            assert_eq!(rig.chip.register(0x04), 0x40, "{verb} {cut:?}");
            was_cut
        });
    }
}

#[test]
fn a_breath_outlasts_a_broken_setting_and_restarts_only_if_that_may_have_ended_it() {
    for is_in_mode_register in [false, true] {
        sweep(CUTS, |cut| {
            let (rig, mut leds) = showing_old();
            leds.set_pattern(Group::Rgb1, LONG_HOLD);
            run(leds.start_breathing(Group::Rgb1)).unwrap();
            run(leds.start_breathing(Group::Rgb2)).unwrap();
            rig.bus.clock().advance(millis(520));
            leds.set_current(Current::Ma40);
            let was_cut = match is_in_mode_register {
                true => interrupted!(rig.bus, cut, leds.stop_breathing(Group::Rgb2)),
                false => interrupted!(rig.bus, cut, leds.flush()),
            };
            run(leds.flush()).unwrap();
            // After an error the chip may have lost its power, and it cannot be asked.
            if is_in_mode_register || matches!(cut, Cut::Error(..)) {
                rig.bus.clock().advance(millis(520));
            }
            assert_eq!(rig.chip.outputs()[..3], OLD[..3], "{cut:?}");
            was_cut
        });
    }
}

#[test]
fn a_broken_init_or_reset_is_mended_by_init() {
    for reset in [false, true] {
        sweep(CUTS, |cut| {
            let (rig, mut leds) = showing_old();
            let (config, mut clock) = (Config::new().with_current(Current::Ma5), rig.bus.clock());
            rig.chip.scramble(9);
            let was_cut = match reset {
                true => interrupted!(rig.bus, cut, leds.reset(&mut clock)),
                false => interrupted!(rig.bus, cut, leds.init(config, &mut clock)),
            };
            if was_cut {
                assert_eq!(run(leds.flush()), Err(Error::NotInitialized));
            }
            run(leds.init(config, &mut clock)).unwrap();
            assert_eq!((rig.chip.outputs(), rig.chip.is_running()), ([0; 6], true));
            leds.set(Channel::Out5, 128);
            run(leds.flush()).unwrap();
            assert_eq!((rig.chip.outputs(), rig.chip.milliamps()), ([0, 0, 0, 0, 128, 0], 2.5));
            was_cut
        });
    }
}

#[test]
fn a_broken_change_between_mark_and_slave_can_go_on_or_back() {
    fn become_slave(leds: &mut Leds, slave: bool) {
        leds.set_mark(None).unwrap();
        leds.set_clock_role(if slave { ClockRole::Slave } else { ClockRole::Master }).unwrap();
        leds.set_mark((!slave).then_some(Channel::Out2)).unwrap();
    }
    // The rig fails if the chip is ever a slave with a mark.
    for (starts_as_slave, ends_as_slave) in
        [(false, true), (false, false), (true, false), (true, true)]
    {
        sweep(CUTS, |cut| {
            let (rig, mut leds) = started();
            become_slave(&mut leds, starts_as_slave);
            run(leds.flush()).unwrap();
            become_slave(&mut leds, !starts_as_slave);
            let was_cut = interrupted!(rig.bus, cut, leds.flush());
            become_slave(&mut leds, ends_as_slave);
            run(leds.flush()).unwrap();
            let expected = if ends_as_slave { [0x80, 0x00] } else { [0x00, 0x11] };
            assert_eq!([0x04, 0x06].map(|at| rig.chip.register(at)), expected, "{cut:?}");
            was_cut
        });
    }
}

#[test]
fn a_chip_comes_back_whole_and_breathing_after_an_error_of_any_kind() {
    for kind in ERROR_KINDS {
        let (rig, mut leds) = showing_old();
        leds.set_pattern(Group::Rgb1, LONG_HOLD);
        run(leds.start_breathing(Group::Rgb1)).unwrap();
        rig.bus.set_error_kind(kind);
        rig.chip.set_connected(false);
        leds.set(Channel::Out1, 9);
        run(leds.flush()).unwrap_err();
        rig.chip.set_connected(true);
        run(leds.flush()).unwrap();
        rig.bus.clock().advance(millis(520));
        assert_eq!(rig.chip.outputs(), [9, 20, 30, 40, 50, 60], "{kind:?}");
    }
}

#[test]
fn a_refresh_mends_noise_and_leaves_a_breath_alone() {
    let (rig, mut leds) = showing_old();
    rig.chip.scramble(3);
    leds.refresh();
    run(leds.flush()).unwrap();
    assert_eq!(rig.chip.outputs(), OLD);

    leds.set_pattern(Group::Rgb1, LONG_HOLD);
    run(leds.start_breathing(Group::Rgb1)).unwrap();
    rig.bus.clock().advance(millis(520));
    leds.refresh();
    run(leds.flush()).unwrap();
    assert_eq!(rig.chip.outputs(), OLD);
}

#[test]
fn a_refresh_after_an_unseen_loss_of_power_starts_no_blank_pattern() {
    let (rig, mut leds) = showing_old();
    leds.set_pattern(Group::Rgb1, LONG_HOLD);
    run(leds.start_breathing(Group::Rgb1)).unwrap();
    rig.chip.power_cycle();
    rig.bus.watch_peaks();
    leds.refresh();
    run(leds.flush()).unwrap();
    assert_eq!(rig.chip.peak_outputs(), [0, 0, 0, 40, 50, 60]);
    for _ in 0..20 {
        rig.bus.clock().advance(millis(130));
        assert_eq!(rig.chip.outputs(), [0, 0, 0, 40, 50, 60]);
    }
    run(leds.restore()).unwrap();
    rig.bus.clock().advance(millis(520));
    assert_eq!(rig.chip.outputs(), OLD);
}

#[test]
fn a_new_current_with_a_new_colour_never_flashes() {
    // Each draws just under 5 mA, or just that.
    let [low, middle, high] = [(Current::Ma5, 255), (Current::Ma10, 128), (Current::Ma40, 32)];
    let choose = |leds: &mut Leds, (current, value)| {
        leds.set_current(current);
        leds.set(Channel::Out1, value);
    };
    let courses =
        [[low, high, high], [low, high, middle], [high, low, middle], [middle, high, low]];
    for [first, second, third] in courses {
        for verb in ["flush", "stage", "restore", "shutdown"] {
            // The zero that ends a write which a HAL has left open may land in 04h, as 20 mA.
            sweep(&CUTS[..CUTS.len().min(2)], |cut| {
                let (rig, mut leds) = started();
                choose(&mut leds, first);
                run(leds.flush()).unwrap();
                rig.bus.watch_peaks();
                choose(&mut leds, second);
                let was_cut = match verb {
                    "flush" => interrupted!(rig.bus, cut, leds.flush()),
                    "stage" => interrupted!(rig.bus, cut, leds.stage()),
                    "restore" => interrupted!(rig.bus, cut, leds.restore()),
                    _ => interrupted!(rig.bus, cut, leds.shutdown()),
                };
                choose(&mut leds, third);
                run(leds.wake()).unwrap();
                assert!(rig.chip.milliamps() > 4.9, "{verb} {cut:?}");
                assert!(rig.bus.peak_milliamps().unwrap() <= 5.0, "{verb} {cut:?}");
                was_cut
            });
        }
    }
}

#[test]
fn a_raw_write_after_a_broken_flush_lands_and_loses_nothing() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = showing_old();
        rig.chip.allow_bursts();
        set_all(&mut leds, NEW);
        let was_cut = interrupted!(rig.bus, cut, leds.flush());
        run(leds.write_register(0x22, 0x05)).unwrap();
        assert_eq!(rig.chip.register(0x22), 0x05, "{cut:?}");
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.outputs(), NEW, "{cut:?}");
        was_cut
    });
}

#[test]
fn a_raw_reset_is_refused_and_a_failed_raw_write_starts_a_repair() {
    let (rig, mut leds) = showing_old();
    assert_eq!(run(leds.write_register(0xFF, 0)), Err(Error::Value(ValueError::Register(0xFF))));
    assert_eq!((rig.chip.outputs(), leds.needs_flush()), (OLD, false));

    rig.chip.set_connected(false);
    run(leds.write_register(0x22, 0x05)).unwrap_err();
    rig.chip.set_connected(true);
    run(leds.flush()).unwrap();
    assert_eq!(rig.chip.outputs(), OLD);
}
