//! Frames that the chip plays by itself.

use std::time::Duration;

use is31fl::{ValueError, is31fl3731::*};

use super::{FRAMES, Leds, even, function, mode::*, started, timed};
use crate::support::{Cut, ERROR_KINDS, Rig, millis, sweep};

/// A chip whose picture is 7, and which has just started `movie`.
fn playing(movie: Option<Movie>) -> (Rig, Leds) {
    let (rig, mut leds) = started::<Chip>();
    leds.fill(7);
    leds.set_movie(movie);
    run(leds.flush()).unwrap();
    rig.bytes();
    (rig, leds)
}

/// What shows now and every 110 ms from now.
fn watch(rig: &Rig, frames: usize) -> Vec<u8> {
    let look = |_| {
        let shown = even(rig).unwrap();
        rig.bus.clock().advance(millis(110));
        shown
    };
    (0..frames).map(look).collect()
}

#[test]
fn a_movie_runs_its_loops_and_gives_way_to_the_picture() {
    let (rig, mut leds) = playing(timed(3, Some(2)));
    assert_eq!(watch(&rig, 4), [101, 102, 103, 101]);
    leds.fill(8);
    run(leds.flush()).unwrap();
    let state = run(leds.take_frame_state()).unwrap();
    assert_eq!((state.frame, state.has_finished), (Some(1), false));
    assert_eq!(watch(&rig, 4), [102, 103, 8, 8]);
    let states = [0; 2].map(|_| run(leds.take_frame_state()).unwrap());
    assert_eq!(
        states.map(|state| (state.frame, state.has_finished)),
        [(None, true), (None, false)]
    );

    leds.set_movie(timed(3, Some(1)));
    run(leds.flush()).unwrap();
    assert_eq!(watch(&rig, 4), [101, 102, 103, 8]);
}

#[test]
fn eight_frames_hold_the_picture_back_until_they_are_gone() {
    let (rig, mut leds) = playing(timed(8, Some(1)));
    leds.fill(9);
    run(leds.flush()).unwrap();
    assert_eq!((rig.bytes(), leds.needs_flush()), (0, false));
    assert_eq!(watch(&rig, 10), [101, 102, 103, 104, 105, 106, 107, 108, 101, 101]);
    leds.set_movie(None);
    run(leds.flush()).unwrap();
    assert_eq!(watch(&rig, 2), [9, 9]);
}

#[test]
fn a_breath_fades_between_frames() {
    let (rig, mut leds) = started::<Chip>();
    let ramp = millis(208);
    leds.set_breath(Some(Breath { rise: ramp, fall: ramp, off: millis(112) })).unwrap();
    leds.set_movie(timed(2, None));
    run(leds.flush()).unwrap();
    // Each frame takes 638 ms, and the simulator's ramps follow a square law.
    assert_eq!(watch(&rig, 9), [0, 28, 101, 89, 17, 0, 1, 41, 102]);
}

#[test]
fn the_loudness_chooses_the_frame() {
    let (rig, _leds) = playing(Some(Movie::audio(&FRAMES, millis(1)).unwrap()));
    for (level, shown) in [(0, 101), (100, 104), (255, 108)] {
        rig.chip.set_audio_level(level);
        assert_eq!(even(&rig), Some(shown));
    }
}

#[test]
fn every_frame_follows_the_on_off_bits_and_can_follow_the_pictures_intensity() {
    let (rig, mut leds) = playing(Some(Movie::still(&FRAMES[..2], 1).unwrap()));
    leds.set_enabled(Led::at::<5, 9>(), false);
    run(leds.flush()).unwrap();
    assert_eq!([8, 9].map(|x| rig.chip.brightness(5, x).unwrap()), [102, 0]);

    leds.set_movie(Some(Movie::still(&FRAMES, 4).unwrap().with_picture_intensity()));
    run(leds.flush()).unwrap();
    leds.fill(33);
    run(leds.flush()).unwrap();
    assert_eq!([8, 9].map(|x| rig.chip.brightness(5, x).unwrap()), [33, 0]);
}

#[test]
fn a_movie_comes_back_after_a_loss_of_power_and_a_sleep_but_a_refresh_leaves_it_running() {
    let (rig, mut leds) = playing(timed(3, None));
    assert_eq!(watch(&rig, 1), [101]);
    leds.refresh();
    run(leds.flush()).unwrap();
    assert_eq!(watch(&rig, 1), [102]);

    run(leds.shutdown()).unwrap();
    run(leds.wake()).unwrap();
    assert_eq!(watch(&rig, 2), [101, 102]);

    rig.chip.power_cycle();
    assert_eq!(run(leds.check_power()), Ok(false));
    run(leds.flush()).unwrap();
    assert_eq!(watch(&rig, 4), [101, 102, 103, 101]);
}

#[test]
fn a_refresh_mends_the_settings_of_a_movie() {
    let audio = Some(Movie::audio(&FRAMES, Duration::from_micros(644)).unwrap());
    for (movie, register, value) in [
        (timed(3, Some(5)), 0x02, 0x53),
        (timed(3, None), 0x03, 10),
        (audio, 0x0C, 14),
        (audio, 0x00, 0x10),
    ] {
        let (rig, mut leds) = playing(movie);
        rig.chip.scramble(1);
        leds.refresh();
        run(leds.flush()).unwrap();
        assert_eq!(function(&rig, register), value);
    }
}

#[test]
fn slices_store_a_movie_even_if_the_picture_never_rests() {
    let (rig, mut leds) = started::<Chip>();
    leds.set_movie(timed(2, None));
    for call in 0..20 {
        leds.fill(1 + call);
        let _ = run(leds.flush_slice(40)).unwrap();
        assert!(rig.bytes() <= 40);
    }
    assert_eq!(watch(&rig, 2), [101, 102]);
}

#[test]
fn init_ends_a_movie() {
    let (rig, mut leds) = playing(timed(8, None));
    run(leds.init(Config::new(), &mut rig.bus.clock())).unwrap();
    leds.fill(3);
    run(leds.flush()).unwrap();
    assert_eq!(watch(&rig, 2), [3, 3]);
}

#[test]
fn a_movie_that_the_chip_cannot_play_is_refused() {
    let (delay, many) = (millis(100), &*vec![Frame::new(); 300].leak());
    for (movie, error) in [
        (Movie::timed(&[], delay, None), ValueError::MovieLength(0)),
        (Movie::timed(&many[..9], delay, None), ValueError::MovieLength(9)),
        (Movie::still(many, 0), ValueError::MovieLength(255)),
        (Movie::still(&FRAMES[..3], 3), ValueError::FrameIndex(3)),
        (Movie::timed(&FRAMES, delay, Some(0)), ValueError::MovieLoops(0)),
        (Movie::timed(&FRAMES, delay, Some(8)), ValueError::MovieLoops(8)),
        (Movie::timed(&FRAMES, millis(10), None), ValueError::FrameDelay),
        (Movie::timed(&FRAMES, millis(705), None), ValueError::FrameDelay),
        (Movie::audio(&FRAMES, Duration::from_micros(45)), ValueError::SampleInterval),
        (Movie::audio(&FRAMES, millis(12)), ValueError::SampleInterval),
    ] {
        assert_eq!(movie, Err(error));
    }
}

#[test]
fn a_movie_comes_back_after_an_outage_and_plays_on_after_a_glitch() {
    for (kind, loses_power) in
        ERROR_KINDS.into_iter().flat_map(|kind| [(kind, false), (kind, true)])
    {
        let (rig, mut leds) = playing(timed(3, None));
        assert_eq!(watch(&rig, 1), [101]);
        assert!(interrupted!(rig.bus, Cut::Error(kind, 0), leds.probe()));
        if loses_power {
            rig.chip.power_cycle();
        }
        while !run(leds.flush_slice(9)).unwrap().is_done() {}
        assert_eq!(watch(&rig, 2), if loses_power { [101, 102] } else { [102, 103] }, "{kind:?}");
    }
}

#[test]
fn a_movie_never_runs_on_into_the_frames_of_a_longer_one() {
    for first in [timed(7, None), None] {
        sweep(&[Cut::error], |cut| {
            let (rig, mut leds) = playing(timed(2, None));
            leds.set_movie(first);
            leds.set_movie(timed(7, None));
            let was_cut = interrupted!(rig.bus, cut, leds.flush());
            assert!(
                watch(&rig, 8)
                    .iter()
                    .all(|shown| [7, 101, 102].contains(shown) || function(&rig, 0x00) == 0x09),
                "{cut:?}"
            );
            was_cut
        });
    }
}
