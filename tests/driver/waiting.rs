//! Waiting on a pin, which only async drivers can do.

use is31fl::{
    ValueError,
    is31fl3196a::{self, Channel, Group, Is31fl3196a},
    is31fl3737::Is31fl3737,
    matrix::*,
};

use crate::support::{Cut, Rig, asynch::*, millis, sweep};

#[test]
fn waiting_for_an_interrupt_ends_with_the_pattern() {
    let rig = Rig::new::<is31fl::is31fl3737::Chip>();
    let (mut clock, mut intb) = (rig.bus.clock(), rig.chip.intb());
    let mut leds = Is31fl3737::new_async(rig.bus.clone(), Default::default());
    run(leds.init(Config::default(), &mut clock)).unwrap();
    leds.set_pattern(PatternSlot::Abm2, Pattern { loops: Loops::ONCE, ..Pattern::DEFAULT })
        .unwrap();
    run(leds.start_breathing()).unwrap();
    let start = clock.now();

    // The wait sends the mask, and cancelling it loses nothing.
    leds.set_interrupt_mask(InterruptMask::BREATH);
    assert_eq!(poll_times(leds.wait_for_interrupt(&mut intb), 1), None);
    assert_eq!(run(leds.wait_for_interrupt(&mut intb)), Ok(InterruptStatus::ABM2_FINISHED));
    assert!((clock.now() - start).abs_diff(millis(2 * 840)) < millis(1));

    assert_eq!(poll_times(leds.wait_for_interrupt(&mut intb), 100), None);
}

#[test]
fn a_colour_changes_between_two_breaths_also_after_a_cut() {
    sweep(CUTS, |cut| {
        let rig = Rig::six_channel();
        let (mut clock, mut mark) = (rig.bus.clock(), rig.chip.mark());
        let mut leds = Is31fl3196a::new_async(rig.bus.clone(), Default::default());
        run(leds.init(is31fl3196a::Config::default(), &mut clock)).unwrap();
        assert_eq!(run(leds.flush_at_mark(&mut mark)), Err(ValueError::NoMark.into()));
        leds.set_color(Group::Rgb1, [200, 0, 0]);
        run(leds.start_breathing(Group::Rgb1)).unwrap();
        let start = clock.now();

        leds.set_mark(Some(Channel::Out1)).unwrap();
        leds.set_color(Group::Rgb1, [0, 200, 0]);
        let was_cut = interrupted!(rig.bus, cut, leds.flush_at_mark(&mut mark));
        if was_cut {
            run(leds.flush_at_mark(&mut mark)).unwrap();
        }
        // The default pattern is dark every 520 ms.
        let elapsed = (clock.now() - start).as_millis();
        // An error starts the breath again, a moment later.
        let slack = if matches!(cut, Cut::Error(..)) { 2 } else { 0 };
        assert!(elapsed >= 520 && elapsed % 520 <= slack, "{cut:?} {elapsed}");
        clock.advance(millis(260));
        assert_eq!(rig.chip.outputs()[..3], [0, 200, 0]);
        was_cut
    });
}

#[test]
fn a_3741_waits_for_the_result_of_its_test() {
    use is31fl::{is31fl3741, scaling, sim::Defect};
    let rig = Rig::new::<is31fl3741::Chip>();
    let mut leds = is31fl3741::Is31fl3741::new_async(rig.bus.clone(), Default::default());
    run(leds.init(Default::default(), &mut rig.bus.clock())).unwrap();
    leds.set_interrupt_mask(scaling::InterruptMask::OPEN);
    assert!(poll_times(leds.wait_for_interrupt(&mut rig.chip.intb()), 50).is_none());

    rig.chip.set_defect(9, 39, Some(Defect::Open)).unwrap();
    run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
    let status = run(leds.wait_for_interrupt(&mut rig.chip.intb()));
    assert_eq!(status, Ok(scaling::InterruptStatus::OPEN));
}

#[test]
fn waiting_for_a_movie_ends_with_it_even_if_intb_is_high_again() {
    use is31fl::is31fl3731::{Chip, Frame, Is31fl3731, Movie};
    static FRAMES: [Frame; 2] = [Frame::new(); 2];
    let rig = Rig::new::<Chip>();
    let (mut clock, mut intb) = (rig.bus.clock(), rig.chip.intb());
    let mut leds = Is31fl3731::new_async(rig.bus.clone(), Default::default());
    run(leds.init(Default::default(), &mut clock)).unwrap();
    for (pause, taken) in [(0, 660), (900, 900)] {
        leds.set_movie(Some(Movie::timed(&FRAMES, millis(110), Some(3)).unwrap()));
        run(leds.flush()).unwrap();
        let start = clock.now();
        clock.advance(millis(pause));
        assert!(run(leds.wait_for_interrupt(&mut intb)).unwrap().has_finished);
        assert!((clock.now() - start).abs_diff(millis(taken)) < millis(1));
    }
}
