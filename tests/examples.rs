//! Runs the examples as a user would, with their output piped.

use std::process::Command;

struct Run {
    code: Option<i32>,
    out: String,
    err: String,
}

fn run(example: &str, arguments: &[&str]) -> Run {
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--profile=test", "--all-features", "--example", example, "--"])
        .args(arguments)
        .output()
        .unwrap();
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

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn bringup_walks_every_led_of_every_chip_and_touches_no_other() {
    for (chip, rows, columns, _) in CHIPS {
        let (lowest, highest) = match chip {
            "3731" => (0x74, 0x77),
            "3741" => (0x30, 0x33),
            "3743a" => (0x20, 0x2F),
            "3746a" => (0x60, 0x6F),
            _ => (0x50, 0x5F),
        };
        let output = output_of(
            "bringup",
            &words(&format!("--sim --chip {chip} --address {highest:X}h walk")),
        );
        let pins = (1..=rows).flat_map(|sw| (1..=columns).map(move |cs| format!("SW{sw}/CS{cs}")));
        let expected: String = pins.map(|pins| format!("{pins} (simulator: {pins})\n")).collect();
        assert_has(&output, &[&expected, &format!("{lowest:#x} shut down; {highest:#x} dark")]);
    }
    let output = output_of("bringup", &words("--sim --chip IS31FL3196A walk"));
    assert_has(&output, &["OUT4 (simulator: [0, 0, 0, 255, 0, 0])", "0x67 shut down"]);
}

#[test]
fn bringup_fills_and_breathes() {
    for (command, states) in [
        ("3737 --max-write 32 fill 40", ["142 LEDs at 40;"; 2]),
        // 100 and 200 ms into a square-law rise of 840 ms.
        ("3740 breathe", ["10 LEDs at 4;", "10 LEDs at 14;"]),
        ("3731 --current 51 fill 200", ["142 LEDs at 40;"; 2]),
        // About 100 and 200 ms into a square-law rise of 832 ms.
        ("3731 --current 255 breathe", ["142 LEDs at 3;", "142 LEDs at 15;"]),
        ("3196a fill", ["[255, 255, 255, 255, 255, 255];"; 2]),
        ("3196a breathe", ["[98, 98, 98, 98, 98, 98];", "[196, 196, 196, 196, 196, 196];"]),
    ] {
        assert_has(&output_of("bringup", &words(&format!("--sim --chip {command}"))), &states);
    }
}

#[test]
fn bringup_tests_a_scaling_chip_and_knows_that_it_cannot_breathe() {
    let broken = run("bringup", &words("--sim --chip 3741 faults"));
    assert_eq!(
        (broken.code, broken.err.as_str()),
        (Some(1), "error: SW2/CS3 open, SW3/CS1 short\n")
    );
    assert_refused("bringup", &words("--sim --chip 3746a breathe"), "has no auto-breath");
}

#[test]
fn bringup_maps_the_faults() {
    let broken = run("bringup", &words("--sim --chip 3740 faults"));
    assert_eq!(broken.code, Some(1));
    assert_has(
        &broken.out,
        &["  CS  1  2  3  4\nSW1   .  .  .  .\nSW2   .  .  O  .\nSW3   S  .  .  .\n"],
    );
    assert_has(&broken.err, &["SW2/CS3 open, SW3/CS1 short"]);
    assert_has(
        &output_of("bringup", &words("--sim --chip 3740 --address 0x5f faults")),
        &["SW2   .  .  .  ."],
    );
}

#[test]
fn bringup_says_what_to_check() {
    let mut cases = vec![
        ("--sim --chip 3737 --address 55 fill", "nothing answers at 0x55"),
        ("--sim --chip 3196a --address 65 fill", "pull-ups"),
        ("--sim --chip 3737 --address 0xA0 fill", "its 7-bit form is 0x50"),
        ("--sim --chip 3737 --address 0x51 fill", "it can be at [0x50, 0x55, 0x5a, 0x5f]"),
    ];
    if cfg!(target_os = "linux") {
        cases.push(("--bus target/no-such-bus --chip 3737 --address 50 fill", "modprobe i2c-dev"));
        cases
            .push(("--bus /dev/null --chip 3737 --address 50 fill", "Check that it is an I2C bus"));
    }
    for (arguments, advice) in cases {
        let run = run("bringup", &words(arguments));
        assert_eq!(run.code, Some(1), "{arguments}");
        assert_has(&run.err, &[advice]);
    }
}

#[test]
fn bringup_refuses_wrong_arguments() {
    for (arguments, reason) in [
        ("--bus target/no-such-bus --chip 3737 walk", "never scans"),
        ("--chip 3737 walk", "either --bus or --sim"),
        ("--sim walk", "--chip is missing"),
        ("--sim --chip 3737", "command is missing"),
        ("--sim --chip 3737 fill 256", "256"),
        ("--sim --chip 3737 fill 255 7", "unexpected argument"),
        ("--sim --chip 3737 --max-write 1 fill", "too short"),
        ("--sim --chip 3196a faults", "no open/short detection"),
        ("--sim --chip 3731 faults", "no open/short detection"),
    ] {
        assert_refused("bringup", &words(arguments), reason);
    }
}

#[test]
fn the_readmes_picture_is_what_the_simulator_shows() {
    let committed = include_str!("../docs/picture.svg");
    assert!(output_of("picture", &[]).lines().eq(committed.lines()), "docs/picture.svg is stale");
}
