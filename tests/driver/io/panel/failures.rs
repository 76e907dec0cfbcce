//! A panel with a dead chip, or with a call that is cut short.

use is31fl::{
    Error,
    board::{Grid, Layout, Mono},
    is31fl3740::{self, ExternalResistor},
    layout,
    matrix::*,
    sim::{BusError, Defect},
};

use super::{KEYS, SMALL, mode::*, started, unstarted};
use crate::support::{Cut, sweep};

const RESISTOR: ExternalResistor = ExternalResistor::ohms::<20_000>();

fn silent(chip: u8) -> Error<BusError> {
    Error::Chip { chip, error: BusError::NoAcknowledge }
}

fn thirds(values: [u8; 3]) -> Vec<u8> {
    values.map(|value| [value; 12]).concat()
}

#[test]
fn an_unplugged_chip_is_named_while_the_rest_update_and_is_right_after_restore() {
    for limited in [false, true] {
        let (rig, mut panel) = started(SMALL);
        if limited {
            panel.set_power_limit(RESISTOR, 300);
        }
        rig.chip[1].set_connected(false);
        for value in [200, 0, 50] {
            panel.fill(value);
            assert_eq!(run(panel.flush()), Err(silent(1)));
            assert_eq!(rig.shown(), thirds([value, 0, value]));
        }
        // The dead chip takes no more than a share of the limit from the others.
        assert_eq!([rig.function(0x01)[0], rig.function(0x01)[2]], [255; 2]);
        assert_eq!(panel.failed_chips().collect::<Vec<_>>(), [1]);
        assert!(silent(1).to_string().contains("chip 1"));

        rig.chip[1].set_connected(true);
        run(panel.restore()).unwrap();
        assert_eq!((rig.shown(), rig.function(0x01)), (thirds([50; 3]), vec![255; 3]));
        assert_eq!(panel.failed_chips().count(), 0);
    }
}

#[test]
fn chips_that_miss_init_are_started_by_a_later_flush() {
    let (rig, mut panel) = unstarted(SMALL);
    [0, 2].into_iter().for_each(|chip| rig.chip[chip].set_connected(false));
    assert_eq!(run(panel.init(Config::default(), &mut rig.bus.clock())), Err(silent(0)));
    assert_eq!(panel.failed_chips().collect::<Vec<_>>(), [0, 2]);
    panel.set_power_limit(RESISTOR, 200);
    panel.fill(30);
    assert_eq!(run(panel.flush()), Err(silent(0)));
    assert_eq!((rig.shown(), rig.function(0x01)[1]), (thirds([0, 30, 0]), 128));

    [0, 2].into_iter().for_each(|chip| rig.chip[chip].set_connected(true));
    run(panel.flush()).unwrap();
    assert_eq!((rig.shown(), rig.function(0x01)), (thirds([30; 3]), vec![128; 3]));
}

#[test]
fn the_smallest_slices_get_past_a_dead_chip() {
    for limited in [false, true] {
        let (rig, mut panel) = started(SMALL);
        if limited {
            panel.set_power_limit(RESISTOR, 100);
        }
        rig.chip[0].set_connected(false);
        for value in [200, 100] {
            panel.fill(value);
            let outcomes: Vec<_> = (0..200).map(|_| run(panel.flush_slice(9))).collect();
            assert!(outcomes.contains(&Err(silent(0))) && !outcomes.contains(&Ok(Progress::Done)));
            assert_eq!(rig.shown(), thirds([0, value, value]));
        }
    }
}

#[test]
fn dead_chips_keep_neither_a_healthy_one_waiting_nor_one_that_is_back() {
    const FOUR: Layout<is31fl3740::Chip, Mono, 4> =
        layout!(grid: Grid::mono::<is31fl3740::Chip>().tiled(1, 4));
    for (budget, healthy) in (9..20).flat_map(|budget| (0..4).map(move |chip| (budget, chip))) {
        let (rig, mut panel) = started(FOUR);
        let back = (healthy + 2) % 4;
        (0..4).for_each(|chip| rig.chip[chip].set_connected(chip == healthy));
        for (value, chip) in [(200, healthy), (100, healthy), (50, back)] {
            rig.chip[chip].set_connected(true);
            panel.fill(value);
            (0..200).for_each(|_| _ = run(panel.flush_slice(budget)));
            assert_eq!(rig.chip[chip].picture().concat(), [value; 12], "{budget} {healthy}");
        }
    }
}

#[test]
fn a_test_with_a_dead_chip_still_reports_on_the_others() {
    let (rig, mut panel) = started(KEYS);
    rig.chip[0].set_connected(false);
    rig.chip[2].set_defect(10, 1, Some(Defect::Open)).unwrap();
    let test = run(panel.detect_faults(&mut rig.bus.clock())).unwrap_err();
    assert_eq!(test.error, silent(0));
    let health =
        [Health::Good, Health::Untested, Health::Untested, Health::Faulty(FaultKind::Open)];
    assert_eq!([0, 1, 2, 3].map(|index| test.faults.health(index).unwrap()), health);
}

#[test]
fn a_broken_verb_is_finished_by_a_flush_within_the_limit() {
    break_every_verb(true);
}

#[test]
fn a_broken_verb_is_finished_by_a_flush_without_a_limit() {
    break_every_verb(false);
}

fn break_every_verb(limited: bool) {
    for verb in ["flush", "slice", "shutdown", "wake", "start", "stop", "restore", "test"] {
        sweep(CUTS, |cut| {
            let (rig, mut panel) = started(SMALL);
            if limited {
                panel.set_power_limit(RESISTOR, 30);
            }
            panel.set_colors([255, 255]);
            panel.set_mode(35, LedMode::Breath(PatternSlot::Abm1)).unwrap();
            panel
                .set_pattern(
                    PatternSlot::Abm1,
                    Pattern { start: Phase::Hold, hold: HoldTime::X8, ..Pattern::DEFAULT },
                )
                .unwrap();
            match verb {
                "wake" => run(panel.shutdown()).unwrap(),
                "stop" => run(panel.start_breathing()).unwrap(),
                _ => run(panel.flush()).unwrap(),
            }
            if verb == "restore" {
                rig.chip[1].power_cycle();
            }
            let mut expected = [0; 36];
            expected[12..16].fill(255);
            panel.set_colors(expected);
            rig.bus.watch_peaks();

            let was_cut = match verb {
                "flush" => interrupted!(rig.bus, cut, panel.flush()),
                "slice" => interrupted!(rig.bus, cut, panel.flush_slice(70)),
                "shutdown" => interrupted!(rig.bus, cut, panel.shutdown()),
                "wake" => interrupted!(rig.bus, cut, panel.wake()),
                "start" => interrupted!(rig.bus, cut, panel.start_breathing()),
                "stop" => interrupted!(rig.bus, cut, panel.stop_breathing()),
                "restore" => interrupted!(rig.bus, cut, panel.restore()),
                _ => interrupted!(rig.bus, cut, panel.detect_faults(&mut rig.bus.clock())),
            };
            run(panel.flush()).unwrap();
            match verb {
                "shutdown" => expected.fill(0),
                "start" => expected[35] = 255,
                _ => {}
            }
            assert_eq!(rig.shown(), expected, "{verb} {cut:?}");
            if limited {
                assert!(rig.bus.peak_milliamps().unwrap() <= 30.0, "{verb} {cut:?}");
            } else {
                assert_eq!(rig.function(0x01), [255; 3], "{verb} {cut:?}");
            }
            assert!(verb == "shutdown" || rig.milliamps() > 29.0, "{verb} {cut:?}");
            was_cut
        });
    }
}

#[test]
fn a_broken_init_is_mended_by_a_flush_or_if_cancelled_by_init() {
    sweep(CUTS, |cut| {
        let (rig, mut panel) = unstarted(SMALL);
        rig.chip.iter().for_each(|chip| chip.scramble(4));
        let was_cut =
            interrupted!(rig.bus, cut, panel.init(Config::default(), &mut rig.bus.clock()));
        if was_cut && !matches!(cut, Cut::Error(..)) {
            assert_eq!(run(panel.flush()), Err(Error::NotInitialized));
            run(panel.init(Config::default(), &mut rig.bus.clock())).unwrap();
        }
        panel.set_colors((0..36).map(|index| index % 2));
        run(panel.flush()).unwrap();
        assert_eq!(rig.shown(), [0, 1].repeat(18), "{cut:?}");
        was_cut
    });
}
