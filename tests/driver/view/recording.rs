//! Films, read back as a browser would play them.

use std::time::Duration;

use is31fl::sim::Recording;

use super::{KEYS_96, PAD, attribute, board, circles};
use crate::support::{dice, millis};

fn seconds(circle: &str) -> Option<f64> {
    Some(attribute(circle, "dur")?.strip_suffix('s').unwrap().parse().unwrap())
}

/// The colour of each LED at `time`, by SMIL's rules for a discrete animation that repeats.
fn played(svg: &str, time: Duration) -> Vec<&str> {
    let color = |circle| {
        let Some(length) = seconds(circle) else { return attribute(circle, "fill").unwrap() };
        let list = |name| attribute(circle, name).unwrap().split(';');
        let times = Vec::from_iter(list("keyTimes").map(|time| time.parse::<f64>().unwrap()));
        assert!(times[0] == 0.0 && times.is_sorted() && times.last() < Some(&1.0), "{times:?}");
        assert_eq!(times.len(), list("values").count());
        assert_eq!(attribute(circle, "calcMode"), Some("discrete"));
        assert_eq!(attribute(circle, "repeatCount"), Some("indefinite"));
        let begun = times.partition_point(|&from| from <= (time.as_secs_f64() / length).fract());
        list("values").nth(begun - 1).unwrap()
    };
    circles(svg).into_iter().map(color).collect()
}

#[test]
fn a_film_shows_each_capture_from_its_time_until_the_next() {
    let (mut pad, mut roll) = (board(PAD), dice(7));
    let (mut film, clock) = (Recording::new(pad.view.clone()), pad.bus.clock());
    let mut stills = Vec::new();
    for _ in 0..60 {
        clock.advance(millis([3, 40, 9_000][roll(3)]));
        pad.keys.set(roll(6), [0; 3].map(|_| 255 * roll(2) as u8)).unwrap();
        pad.keys.flush().unwrap();
        film.capture();
        stills.push((clock.now(), pad.view.to_svg()));
    }

    let (svg, start) = (film.to_svg(), stills[0].0);
    let end = stills[59].0 + (stills[59].0 - stills[58].0);
    let ends = stills.iter().skip(1).map(|(time, _)| *time).chain([end]);
    for ((from, still), until) in stills.iter().zip(ends) {
        for time in [*from + Duration::from_micros(1), until - millis(1)] {
            for loops in 0..2 {
                let time = time - start + loops * (end - start);
                assert_eq!(played(&svg, time), played(still, Duration::ZERO), "{time:?}");
            }
        }
    }
}

#[test]
fn a_film_in_which_nothing_changes_is_the_still_picture() {
    let mut pad = board(PAD);
    pad.show(&[[1, 2, 3]]);
    let (mut film, still) = (Recording::new(pad.view.clone()), pad.view.to_svg());
    for _ in 0..100 {
        assert_eq!(film.to_svg(), still);
        film.capture();
        pad.bus.clock().advance(millis(10));
    }
    pad.show(&[[9; 3]]);
    assert_eq!(film.to_svg(), still);
}

#[test]
fn the_later_of_two_captures_at_one_time_counts() {
    let mut pad = board(PAD);
    pad.show(&[[255; 3]; 6]);
    let mut film = Recording::new(pad.view.clone());
    film.capture();
    pad.chips[1].power_cycle();
    film.capture();
    assert_eq!(film.to_svg(), pad.view.to_svg());

    pad.bus.clock().advance(millis(500));
    film.capture();
    pad.chips[0].power_cycle();
    film.capture();
    let svg = film.to_svg();
    assert_eq!(played(&svg, millis(499)), ["#ffffff", "#000000", "#000000", "#ff00ff"]);
    assert_eq!(played(&svg, millis(500)), ["#000000"; 4]);
    assert_eq!(seconds(circles(&svg)[0]), Some(1.0));
}

#[test]
fn a_minute_of_96_keys_with_one_lit_at_a_time_is_under_200_kilobytes() {
    let mut board = board(KEYS_96);
    let (mut film, clock) = (Recording::new(board.view.clone()), board.bus.clock());
    let start = clock.now();
    for frame in 0..1800 {
        board.keys.fill([0; 3]);
        board.keys.set(frame as usize % 96, [255, 0, 0]).unwrap();
        board.keys.flush().unwrap();
        clock.advance_to(start + Duration::from_secs(1 + frame) / 30);
        film.capture();
    }
    let svg = film.to_svg();
    assert!(svg.len() < 200_000 && !svg.contains("script"), "{}", svg.len());
    let last = played(&svg, millis(59_990));
    assert_eq!(Vec::from_iter((0..96).filter(|&key| last[key] != "#000000")), [1799 % 96]);
}
