//! The tool for first light.

use crate::{CHIPS, assert_has, assert_refused, output_of, run, words};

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
        ("--sim --chip 3196a report", "cannot be read"),
    ] {
        assert_refused("bringup", &words(arguments), reason);
    }
}

#[test]
fn bringup_prints_a_report_on_every_matrix_chip() {
    for (chip, ..) in CHIPS {
        let output = output_of("bringup", &words(&format!("--sim --chip {chip} report")));
        let title = format!("report on the IS31FL{} at", chip.to_uppercase());
        assert_has(&output, &[&title, "  assumed: yes", "differ: 0.", "This was the simulator"]);
    }
    let silent = run("bringup", &words("--sim --chip 3737 --address 55 report"));
    assert_eq!((silent.code, silent.out.as_str()), (Some(1), ""));
}
