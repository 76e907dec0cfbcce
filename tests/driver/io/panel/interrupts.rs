//! Chips that share an INTB line.

use embedded_hal::digital::InputPin;
use is31fl::{
    Error,
    board::Mono,
    is31fl3740, is31fl3741,
    matrix::*,
    scaling,
    sim::{Defect, Matrix},
};

use super::{Leds, SMALL, mode::*, started, subjects::Subject};
use crate::support::{Cut, Rig, millis, sweep};

const BOTH: InterruptStatus = InterruptStatus::ABM1_FINISHED.union(InterruptStatus::OPEN);

/// A breath has ended on the first chip, and the last has found an open LED.
fn with_events() -> (Rig<Vec<Matrix>>, Leds<is31fl3740::Chip, Mono, 3>) {
    let (rig, mut panel) = started(SMALL);
    panel.drivers_mut()[0].set_interrupt_mask(InterruptMask::BREATH);
    panel.drivers_mut()[2].set_interrupt_mask(InterruptMask::OPEN);
    rig.chip[2].set_defect(1, 1, Some(Defect::Open)).unwrap();
    run(panel.detect_faults(&mut rig.bus.clock())).unwrap();
    let once = Pattern { loops: Loops::ONCE, ..Pattern::DEFAULT };
    panel.set_pattern(PatternSlot::Abm1, once).unwrap();
    run(panel.start_breathing()).unwrap();
    rig.bus.clock().advance(millis(5_000));
    rig.bytes();
    (rig, panel)
}

fn is_line_low(rig: &Rig<Vec<Matrix>>) -> bool {
    rig.chip.iter().any(|chip| chip.intb().is_low().unwrap())
}

#[test]
fn the_events_of_all_chips_are_taken_once() {
    let (rig, mut panel) = with_events();
    assert!(is_line_low(&rig));
    assert_eq!((run(panel.take_interrupts()), rig.bytes()), (Ok(BOTH), 3 * 4));
    assert!(!is_line_low(&rig) && !panel.needs_flush());
    assert_eq!(run(panel.take_interrupts()), Ok(InterruptStatus::empty()));
}

#[test]
fn a_dead_chip_loses_no_event_of_the_others_and_is_repaired_when_it_is_back() {
    let (rig, mut panel) = with_events();
    rig.chip[1].set_connected(false);
    assert!(matches!(run(panel.take_interrupts()), Err(Error::Chip { chip: 1, .. })));
    assert_eq!(run(panel.take_interrupts()), Ok(BOTH));
    run(panel.take_interrupts()).unwrap_err();
    run(panel.flush()).unwrap_err();

    rig.chip[1].set_connected(true);
    assert_eq!(run(panel.take_interrupts()), Ok(InterruptStatus::empty()));
    run(panel.flush()).unwrap();
    assert!(rig.chip[1].is_running());
}

#[test]
fn a_cut_loses_at_most_the_events_of_the_chip_that_was_being_read() {
    sweep(CUTS, |cut| {
        let (rig, mut panel) = with_events();
        let was_cut = interrupted!(rig.bus, cut, panel.take_interrupts());
        if let Cut::Error(_, byte) | Cut::Drop(byte) | Cut::DropOn(_, byte) = cut
            && was_cut
        {
            // Each read takes four bytes.
            let safe = [InterruptStatus::OPEN, BOTH, InterruptStatus::ABM1_FINISHED][byte / 4];
            assert!(run(panel.take_interrupts()).unwrap().contains(safe), "{cut:?}");
        }
        panel.fill(7);
        run(panel.flush()).unwrap();
        let mut all_but_the_open_led = [7; 36];
        all_but_the_open_led[24] = 0;
        assert_eq!(rig.shown(), all_but_the_open_led, "{cut:?}");
        was_cut
    });
}

#[test]
fn a_panel_of_is31fl3741s_has_their_events() {
    let (rig, mut panel) = started(is31fl3741::Chip::BOARD);
    panel.drivers_mut()[1].set_interrupt_mask(scaling::InterruptMask::SHORT);
    rig.chip[1].set_defect(1, 2, Some(Defect::Short)).unwrap();
    run(panel.detect_faults(&mut rig.bus.clock())).unwrap();
    assert_eq!(run(panel.take_interrupts()), Ok(scaling::InterruptStatus::SHORT));
}
