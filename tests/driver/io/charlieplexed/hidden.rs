//! A picture that never tears.

use is31fl::is31fl3731::*;
use proptest::prelude::*;

use super::{Leds, even, memory, mode::*, unstarted};
use crate::support::{Rig, least_cost, picture_of, seeded, sweep};

fn hiding() -> (Rig, Leds) {
    let (rig, mut leds) = unstarted::<Chip>();
    leds.set_hidden_frame(memory());
    run(leds.init(Config::new(), &mut rig.bus.clock())).unwrap();
    rig.bytes();
    (rig, leds)
}

#[test]
fn no_cut_shows_half_a_picture() {
    for pictures_before in 1..=2 {
        sweep(CUTS, |cut| {
            let (rig, mut leds) = hiding();
            for brightness in 1..=pictures_before {
                leds.fill(brightness);
                run(leds.flush()).unwrap();
            }
            leds.fill(50);
            let was_cut = interrupted!(rig.bus, cut, leds.flush());
            leds.fill(60);
            while leds.needs_flush() {
                assert!(even(&rig).is_some_and(|shown| shown != 0), "{cut:?}");
                let _ = run(leds.flush_slice(40)).unwrap();
            }
            assert_eq!(even(&rig), Some(60), "{cut:?}");
            was_cut
        });
    }
}

#[test]
fn slices_show_whole_pictures_and_wake_the_chip_even_if_the_picture_never_rests() {
    let (rig, mut leds) = hiding();
    run(leds.shutdown()).unwrap();
    assert!(interrupted!(rig.bus, crate::support::Cut::error(0), leds.wake()));
    let mut shown = Vec::new();
    for brightness in 1..=30 {
        leds.fill(brightness);
        let _ = run(leds.flush_slice(40)).unwrap();
        shown.push(even(&rig).unwrap());
    }
    shown.dedup();
    assert!(shown.len() > 6 && shown.is_sorted(), "{shown:?}");
}

#[test]
fn each_picture_costs_the_least_that_the_hidden_frame_lacks() {
    let picture = prop::collection::vec(prop_oneof![6 => Just(0), 1 => 0..3u8], 144);
    proptest!(seeded(20), |(pictures in prop::collection::vec(picture, 1..6))| {
        let (rig, mut leds) = hiding();
        // With the function page selected.
        let (mut shown, mut hidden) = (vec![0; 144], vec![0; 144]);
        for picture in pictures {
            leds.set_frame(&Frame::from_fn(|led| picture[usize::from(16 * led.y() + led.x())]));
            run(leds.flush()).unwrap();
            let lacks: Vec<_> = hidden.iter().zip(&picture).map(|(old, new)| old != new).collect();
            prop_assert_eq!(rig.bytes(), 3 + least_cost(&lacks, 144, 2) + 3 + 3);
            prop_assert_eq!(rig.chip.picture(), picture_of(&leds.frame()));
            (hidden, shown) = (shown, picture);
        }
    });
}

#[test]
fn the_memory_comes_back_and_the_picture_stays() {
    for pictures in 1..=2 {
        let (rig, mut leds) = hiding();
        for brightness in 1..=pictures {
            leds.fill(brightness);
            run(leds.flush()).unwrap();
        }
        rig.bus.watch_peaks();
        assert!(leds.set_hidden_frame(None).is_some());
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.lowest_light(9, 16), rig.chip.peak_light(9, 16));
        leds.set(Led::at::<2, 2>(), 77);
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.picture(), picture_of(&leds.frame()));
    }
}
