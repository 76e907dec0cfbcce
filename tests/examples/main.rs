//! Runs the examples as a user would, with their output piped.

mod bringup;
mod import_behavior;
mod import_folder;
mod import_qmk;
mod preprocessor;
mod report;

use std::{
    io::Write,
    process::{Command, Stdio},
};

struct Run {
    code: Option<i32>,
    out: String,
    err: String,
}

fn run(example: &str, arguments: &[&str]) -> Run {
    run_with_input(example, arguments, b"")
}

fn run_with_input(example: &str, arguments: &[&str], input: &[u8]) -> Run {
    let run = ["run", "--quiet", "--profile=test", "--all-features", "--example", example, "--"];
    pipe_through(Command::new(env!("CARGO")).args(run).args(arguments), input)
}

fn pipe_through(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A program that refuses its input may not read all of it.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

#[track_caller]
fn output_of(example: &str, arguments: &[&str]) -> String {
    let run = run(example, arguments);
    assert_eq!(run.code, Some(0), "{}", run.err);
    assert!(!run.out.contains('\x1b'), "terminal codes in piped output");
    run.out
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

#[track_caller]
fn assert_refused(example: &str, arguments: &[&str], reason: &str) {
    let run = run(example, arguments);
    assert_eq!((run.code, run.out.as_str()), (Some(2), ""));
    assert_has(&run.err, &[reason, "Usage:"]);
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

fn numbers(text: &str) -> Vec<usize> {
    text.split([' ', '\n', ';', ',']).filter_map(|word| word.parse().ok()).collect()
}

/// Name, rows, columns, and the wire bytes of a whole frame.
const CHIPS: [(&str, usize, usize, usize); 11] = [
    ("3723", 12, 16, 194),
    ("3731", 9, 16, 146),
    ("3733", 12, 16, 194),
    ("3733b", 12, 16, 194),
    ("3736", 12, 8, 193),
    ("3737", 12, 12, 192),
    ("3737b", 12, 12, 192),
    ("3740", 3, 4, 120),
    ("3741", 9, 39, 361),
    ("3743a", 11, 18, 200),
    ("3746a", 4, 18, 74),
];

#[test]
fn demo_prints_one_frame_and_the_totals_for_every_chip() {
    for (chip, rows, columns, whole_frame) in CHIPS {
        let output = output_of("demo", &["--chip", chip, "--text", "Hi"]);
        let (picture, totals) = output.trim_end().rsplit_once('\n').unwrap();
        let widths: Vec<_> = picture.lines().map(|row| row.split(' ').count()).collect();
        assert_eq!(widths, vec![columns; rows]);
        assert!(picture.contains('#'));
        let [frames, sent, whole] = numbers(totals)[..] else { panic!("{totals}") };
        assert_eq!(whole, frames * whole_frame);
        assert!(0 < sent && sent < whole);
    }
}

#[test]
fn demo_refuses_wrong_arguments() {
    assert_refused("demo", &["--chip", "9999"], "9999");
    assert_refused("demo", &["--text"], "--text");
    assert_refused("demo", &["--text", ""], "visible");
    assert_refused("demo", &["--colour"], "--colour");
}

#[test]
fn breathe_hears_every_pattern_finish() {
    // 4 x 0.84 + 3 x 0.21 s, 3 x 1.68 + 2 x 0.21 s, and 2 x 3.36 s.
    let ends = ["Abm1 raised INTB by 4.0s", "Abm2 raised INTB by 5.5s", "Abm3 raised INTB by 6.7s"];
    assert_has(&output_of("breathe", &[]), &ends);
}

#[test]
fn self_test_finds_the_faults() {
    let findings = [": SW3/CS7 open, SW9/CS1 short\n", "SW12/CS16 is Untested"];
    assert_has(&output_of("self_test", &[]), &findings);
}

#[test]
fn status_light_shows_each_colour_whole() {
    let peaks = [
        "charging: peaks at [255, 80, 0]",
        "full: peaks at [0, 255, 0]",
        "pairing: peaks at [0, 0, 255]",
    ];
    assert_has(&output_of("status_light", &[]), &peaks);
}

#[test]
fn keyboard_uses_both_budgets_to_the_full() {
    let figures = ["87 keys", "Worst tick: 40 bytes", "Highest current: 39"];
    assert_has(&output_of("keyboard", &[]), &figures);
}

#[test]
fn keyboard_gets_its_unplugged_half_back() {
    let events = ["chip 1 is gone", "Tick 1700: the half is back", "Lit at the end: 88 LEDs"];
    assert_has(&output_of("keyboard", &[]), &events);
}

#[test]
fn keyboards_module_is_what_the_importer_prints() {
    let run = run("import_qmk", &["examples/keyboard/heron"]);
    assert_eq!((run.code, run.err.as_str()), (Some(0), ""));
    let committed = include_str!("../../examples/keyboard/leds.rs");
    assert!(run.out.lines().eq(committed.lines()), "examples/keyboard/leds.rs is stale");
}

#[test]
fn in_the_film_a_ripple_spreads_from_its_key_and_the_underglow_is_steady() {
    let film = output_of("picture", &[]);
    let leds: Vec<&str> = film.lines().filter(|line| line.starts_with("<circle")).collect();
    let (on_top, underglow) = leds.split_at(88);
    assert!(on_top.iter().all(|led| led.contains("<animate ")));
    assert_eq!(underglow.len(), 6);
    assert!(underglow.iter().all(|led| !led.contains("<animate ") && !led.contains("#000000")));

    // Enter is LED 62, and is struck 1 s into the 2.4 s. The keys before it lie ever further left.
    let first_change = |led: usize| {
        let times = leds[led].split('"').skip_while(|part| !part.ends_with("keyTimes=")).nth(1);
        let mut seconds = times.unwrap().split(';').map(|time| 2.4 * time.parse::<f64>().unwrap());
        seconds.find(|&time| time > 1.0).unwrap()
    };
    let times = [62, 61, 60, 59].map(first_change);
    assert!(times[0] < 1.1 && times.is_sorted_by(|near, far| near < far), "{times:?}");
    assert!(film.len() < 40_000, "{} bytes are too many for a README", film.len());
}

#[test]
fn the_readmes_picture_is_what_the_simulator_shows() {
    let committed = include_str!("../../docs/picture.svg");
    assert!(output_of("picture", &[]).lines().eq(committed.lines()), "docs/picture.svg is stale");
}
