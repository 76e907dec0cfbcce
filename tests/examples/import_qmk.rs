//! The importer, on tables written for these tests. What it prints for two of them is compiled here.

#[path = "qmk/pad.rs"]
mod pad;
#[path = "qmk/split.rs"]
mod split;

use is31fl::{
    board::{Layout, LedKind},
    matrix::Pinout,
};

use crate::{CHIPS, Run, assert_has, assert_refused, run, run_with_input, words};

const PAD: &str = include_str!("qmk/pad.c");
const SPLIT: &str = include_str!("qmk/split.c");

fn import(options: &str, source: impl AsRef<[u8]>) -> Run {
    run_with_input("import_qmk", &options.split_whitespace().collect::<Vec<_>>(), source.as_ref())
}

fn table(chip: &str, entries: &str) -> String {
    format!("const is31fl{chip}_led_t g_is31fl{chip}_leds[] = {{\n{entries}\n}};\n")
}

/// The chip, SW and CS of every channel of every LED.
fn wiring<C: Pinout, K: LedKind, const N: usize>(layout: Layout<C, K, N>) -> Vec<Vec<[u8; 3]>> {
    let channels =
        |index| layout.channels(index).unwrap().map(|(chip, led)| [chip, led.sw(), led.cs()]);
    (0..layout.led_count()).map(|index| channels(index).collect()).collect()
}

#[track_caller]
fn assert_fails(options: &str, source: impl AsRef<[u8]>, causes: &[&str]) {
    let run = import(options, source);
    assert_eq!((run.code, run.out.as_str()), (Some(1), ""), "{}", run.err);
    assert_has(&run.err, causes);
}

#[test]
fn a_file_becomes_a_module_with_its_wiring_comments_and_positions() {
    let run = run("import_qmk", &["tests/examples/qmk/pad.c"]);
    assert_eq!((run.code, run.out.as_str()), (Some(0), include_str!("qmk/pad.rs")));
    assert_eq!(run.err, "warning: line 16: this LED is on line 12 too, so here it becomes a gap\n");
    let expected: [&[_]; 6] = [
        &[[0, 1, 7], [0, 2, 7], [0, 3, 7]],
        &[[0, 4, 1], [0, 4, 3], [0, 4, 2]],
        &[[1, 1, 1], [1, 12, 12], [1, 3, 7]],
        &[[1, 4, 2], [1, 5, 2], [1, 6, 2]],
        &[],
        &[[1, 7, 3], [1, 8, 3], [1, 9, 3]],
    ];
    assert_eq!(wiring(pad::LAYOUT), expected);
    assert_eq!(pad::POSITIONS, [(0, 0), (112, 0), (224, 0), (0, 64), (0, 0), (224, 64)]);
    assert_eq!(pad::KEY_LEDS, [[Some(0), Some(1), Some(2)], [Some(3), None, Some(5)]]);
    assert_eq!(pad::FLAGS, [4; 6]);
}

#[test]
fn a_split_keyboard_gives_two_layouts() {
    let run = import("--chip 3731 --split 3 -", SPLIT);
    assert_eq!((run.out.as_str(), run.err.as_str()), (include_str!("qmk/split.rs"), ""));
    assert_eq!(wiring(split::LEFT_LAYOUT), [[[0, 1, 1]], [[0, 9, 16]], [[1, 3, 7]]]);
    assert_eq!(wiring(split::RIGHT_LAYOUT), [[[0, 1, 1]], [[0, 9, 16]]]);
    assert_eq!(split::LEFT_POSITIONS, [(1, 2), (3, 4), (5, 6)]);
    assert_eq!(split::RIGHT_POSITIONS, [(7, 8), (9, 10)]);
    assert_eq!(split::LEFT_KEY_LEDS, [[Some(1), Some(0)], [None, None]]);
    assert_eq!(split::RIGHT_KEY_LEDS, [[None, None], [Some(1), None]]);
    assert_eq!((split::LEFT_FLAGS, split::RIGHT_FLAGS), ([4, 1, 2], [2, 8]));
}

#[test]
fn halves_that_share_channels_suggest_the_split() {
    let mirrored = table("3733", "{0, A_1}, {0, A_2},\n{0, A_1}, {0, A_2}");
    assert_fails("", &mirrored, &["line 3: from here on, 2 LEDs are used twice", "--split N"]);
    assert_fails("--split 4", &mirrored, &["leaves a half of the 4 LEDs empty"]);
    assert_fails("--split 0", &mirrored, &["leaves a half"]);
}

#[test]
fn every_chip_takes_its_last_pins_and_no_more() {
    for (chip, rows, columns, _) in CHIPS {
        let entry = |sw: usize, cs: usize| match chip {
            "3731" => table(chip, &format!("{{0, C{sw}_{cs}}}")),
            _ => table(chip, &format!("{{0, SW{sw}_CS{cs}}}")),
        };
        let led = format!("Mono::at(0, Sw({rows}), Cs({columns}))");
        assert_has(&import("", entry(rows, columns)).out, &[&format!("is31fl{chip}::Chip"), &led]);
        assert_fails("", entry(rows + 1, 1), &["line 2: ", "has no `"]);
        assert_fails("", entry(1, columns + 1), &["line 2: ", "has no `"]);
    }
}

#[test]
fn the_chip_comes_from_the_name_the_type_or_the_option() {
    for (options, declaration, module) in [
        ("", "const is31fl3736_led_t PROGMEM g_is31_leds[1]", "3736"),
        ("", "const is31_led g_is31fl3743_leds[1] PROGMEM", "3743a"),
        ("--chip IS31FL3741A", "const is31_led g_is31_leds[N + 1]", "3741"),
        ("--chip 3733b", "const is31_led g_is31fl3733_leds[]", "3733b"),
    ] {
        let run = import(options, format!("{declaration} = {{ {{0, CS1_SW2}} }};"));
        assert_has(&run.out, &[&format!("is31fl{module}::Chip"), "Sw(2), Cs(1)"]);
    }
    assert_fails("", SPLIT, &["line 1: ", "--chip"]);
    assert_fails("--chip 3733", PAD, &["line 9: this table is for the IS31FL3737"]);
    assert_fails("", table("3729", "{0, A_1}"), &["no layouts for an IS31FL3729"]);
    assert_fails(
        "",
        "is31fl3733_led_t g_is31fl3737_leds[] = {};",
        &["says 3733, and its name 3737"],
    );
    assert_refused("import_qmk", &words("--chip 3196a"), "no layouts for an IS31FL3196A");
    assert_refused("import_qmk", &words("a.c b.c"), "b.c");
}

#[test]
fn the_way_that_a_file_was_saved_changes_nothing() {
    let utf_16 = format!("\u{FEFF}{PAD}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin_1 = PAD.chars().map(|character| character as u8).collect();
    let texts = [
        PAD.replace('\n', "\r\n"),
        PAD.replace('\n', "\r"),
        PAD.replace(' ', "\t"),
        format!("\u{FEFF}{PAD}"),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf_16, latin_1]) {
        assert_eq!(import("", bytes).out, include_str!("qmk/pad.rs"));
    }
}

#[test]
fn comments_lose_what_rustc_would_refuse() {
    let run = import("", table("3733", "//! a\u{202E}b\0c\n{0, A_1} /** d */"));
    assert_has(&run.out, &["    // ! a b c\n", "Cs(1)), // d\n"]);
}

#[test]
fn what_cannot_be_read_gives_the_line_and_the_cause() {
    for (entries, cause) in [
        ("{0, A_1},\n#include \"more.inc\"", "line 3: cannot follow `#include"),
        ("{0, A_1},\n{0, CAPS_LED}", "line 3: `CAPS_LED` is unknown"),
        ("{0, C3_7}", "line 2: `C3_7` is unknown"),
        ("{0, SW0_CS1}", "line 2: the IS31FL3733 has no `SW0_CS1`"),
        ("{0, A_1 + 1}", "line 2: expected `,` or `}`, found `+`"),
        ("{0, A_1}\n{0, A_2}", "line 3: expected `,` or `}`, found `{`"),
        ("KEY(0, 1)", "line 2: expected an LED in braces, found `KEY`"),
        ("{LEFT, A_1}", "line 2: `LEFT` is not a chip's number"),
        ("{32, A_1}", "line 2: `32` is not a chip's number from 0 to 31"),
        ("{0, A_1, A_2}", "line 2: this LED has 3 fields"),
        ("{0, A_1, A_2, A_3},\n{0, A_4}", "line 3: this LED has 2 fields"),
        ("{0, A_1}, // \\\n{0, A_2},", "line 2: a backslash ends this comment"),
        ("{0, A_1}, /* open", "line 2: this comment never ends"),
        ("", "line 1: the table has no LEDs"),
    ] {
        assert_fails("", table("3733", entries), &[cause]);
    }
    let one = table("3733", "{0, A_1}");
    let with_positions =
        |positions: &str| format!("{one}led_config_t g_led_config = {{ {{}}, {positions} }};");
    for (source, cause) in [
        (String::new(), "found no table"),
        (one.replace("\n};", ","), "line 1: the file ends before `g_is31fl3733_leds` does"),
        (one.repeat(2), "line 4: `g_is31fl3733_leds` is a second definition, after line 1"),
        (format!("#  define A_1 0x10\n{one}"), "line 3: `A_1` is a macro of this file (line 1)"),
        (with_positions("{{256, 2}}"), "line 4: `256` is not a coordinate"),
        (with_positions("{{1}}"), "line 4: a position is {x, y}"),
    ] {
        assert_fails("", source, &[cause]);
    }
    assert_fails("target/no-such-file.c", "", &["cannot read target/no-such-file.c"]);
}

#[test]
fn a_file_above_4_mb_is_refused() {
    let mut source = table("3733", "{0, A_1}").into_bytes();
    source.resize(4 << 20, b' ');
    assert_eq!(import("", &source).code, Some(0));
    source.push(b' ');
    assert_fails("", &source, &["larger than 4 MB"]);
}

#[track_caller]
fn assert_warns(options: &str, source: &str, leds: usize, warning: &str) -> String {
    let run = import(options, source);
    assert_eq!(
        (
            run.code,
            run.out.matches("\n    Mono::").count() + run.out.matches("\n    Rgb::").count()
        ),
        (Some(0), leds),
        "{}",
        run.err
    );
    assert!(run.err.contains(warning) && run.err.is_empty() == warning.is_empty(), "{}", run.err);
    run.out
}

#[test]
fn a_slip_in_the_table_becomes_a_gap() {
    let overlap = table("3733", "{0, A_1, B_1, C_1},\n{0, C_1, D_1, E_1},\n{0, D_1, E_1, F_1}");
    let module = assert_warns(
        "",
        &overlap,
        3,
        "line 3: this LED has SW3/CS1 of chip 0, as does the one on line 2",
    );
    assert_eq!(module.matches("Rgb::GAP").count(), 1);
    assert_warns(
        "",
        &table("3733", "{0, A_1, A_2, A_1}"),
        1,
        "line 2: this LED has SW1/CS1 of chip 0 for two colours",
    );
}

#[test]
fn a_second_table_is_left_out_wherever_it_stands() {
    let (main, other) =
        (table("3733", "{0, A_1}, {0, A_2}"), "is31_led g_is31_side_leds[] = { {0, B_1} };\n");
    for source in [format!("{main}{other}"), format!("{other}{main}")] {
        assert_warns("", &source, 2, "`g_is31_side_leds` was left out");
    }
}

#[test]
fn a_flag_chooses_between_variants() {
    let (one, two) = (table("3733", "{0, A_1}"), table("3733", "{0, A_1}, {0, A_2}"));
    let inside = table(
        "3733",
        "{0, A_1},\n#if defined(ISO) && !defined(RGB_MATRIX_ENABLE) || ISO\n{0, A_2},\n#endif",
    );
    for source in [format!("#ifdef ISO\n{two}#else\n{one}#endif"), inside] {
        assert_warns(
            "",
            &source,
            1,
            "nothing defines ISO, which counts as not defined; choose with --define ISO",
        );
        assert_warns("--define ISO", &source, 2, "");
        assert_warns("--undefine ISO", &source, 1, "");
    }
    assert_warns(
        "",
        &format!("#if 0\n{one}#endif"),
        1,
        "line 1: this condition hides the only definition",
    );
    assert_warns("", &format!("{one}#endif"), 1, "");
    assert_warns("", &format!("#if 0\n{one}#elif 1\n{two}#endif"), 2, "");
    assert_warns(
        "",
        &format!("#ifdef LIGHTS\n{two}#endif"),
        2,
        "so the lines with the LEDs were taken",
    );
    assert_warns(
        "",
        &format!("#define KEY (A_2)\n#define RIGHT 1\n{}", table("3733", "{RIGHT, KEY}")),
        1,
        "",
    );
}

#[test]
fn a_macro_has_the_value_of_the_line_that_uses_it() {
    let entries = "#define N 1\n{N, A_1},\n#undef N\n#define N 0\n{N, A_2},\n#undef N\n\
                   #define LED(sw, cs) {2, SW ## sw ## _CS ## cs}\nLED(3, 4)";
    let module = assert_warns("", &table("3733", entries), 3, "");
    assert_has(&module, &["(1, Sw(1), Cs(1))", "(0, Sw(1), Cs(2))", "(2, Sw(3), Cs(4))"]);
}

#[test]
fn a_condition_matters_only_if_the_leds_rest_on_it() {
    let choose = |condition| format!("#if {condition}\n#define N 1\n#else\n#define N 0\n#endif\n");
    let (uses, ignores) = (table("3733", "{N, A_1}"), table("3733", "{0, A_1}"));
    let sure = format!("#define KIND 'w'\n{}{uses}", choose("(KIND == 'w' ? 2 : 0) > 1"));
    assert_has(&assert_warns("", &sure, 1, ""), &["at(1, "]);
    assert_warns("", &(choose("WIDE") + &uses), 1, "line 1: nothing defines WIDE");
    assert_warns("", &format!("{}{uses}#define WIDE 1", choose("WIDE")), 1, "");
    assert_warns("-D HAS(...)=1", &(choose("HAS(KNOB)") + &uses), 1, "");
    for (condition, cause) in [
        ("HAS(KNOB)", "`HAS` is no known macro with arguments"),
        ("1 / 0", "it divides by zero"),
        ("1.5", "cannot take `1.5` as a number"),
        ("(1", "a `)` is missing"),
    ] {
        let cause = format!("line 1: cannot work out this `#if`: {cause}");
        assert_fails("", choose(condition) + &uses, &[&cause]);
        assert_fails("", format!("#if {condition}\n{ignores}#endif"), &[&cause]);
        assert_warns("", &(choose(condition) + &ignores), 1, "");
    }
    assert_warns("", &format!("#error old\n{ignores}"), 1, "line 1: a compiler would stop at");
    let popped = format!("#define N 0\n#pragma pop_macro(\"N\")\n{uses}");
    assert_fails("", popped, &["line 2: `pop_macro` is not supported"]);
}

#[test]
fn long_chains_are_followed_and_macros_that_run_away_are_refused() {
    let chain = |length, body: fn(usize) -> String| {
        let links = (0..length).map(|link| format!("#define M{} {}\n", link + 1, body(link)));
        format!("#define M0 1\n{}", links.collect::<String>())
    };
    let long = chain(50_000, |link| format!("M{link}")) + &table("3733", "{M50000, A_1}");
    assert_has(&assert_warns("", &long, 1, ""), &["at(1, "]);
    let doubling = chain(60, |link| format!("M{link} * M{link}"));
    let causes = ["line 63: cannot follow `M", "expand to many times the size of their files"];
    assert_fails("", doubling.clone() + &table("3733", "{M60, A_1}"), &causes);
    let elsewhere = doubling + &"int n = M60;\n".repeat(100);
    assert_warns("", &(elsewhere + &table("3733", "{M2, A_1}")), 1, "");
}

#[test]
fn positions_that_do_not_fit_give_a_warning() {
    let source = |positions| {
        format!("{}led_config_t g_led_config = {{ {{}}, {positions} }};", table("3733", "{0, A_1}"))
    };
    let module = assert_warns(
        "",
        &source("{{26.9, 2}, {3, 4}}"),
        1,
        "line 4: there are 2 positions for 1 LEDs; the later",
    );
    assert_has(&module, &["; 1] = [\n    (26, 2),\n"]);
    let module = assert_warns(
        "",
        &source("{{COLUMN(1, 2), 2}}"),
        1,
        "so the positions in `g_led_config` were left out",
    );
    assert!(!module.contains("POSITIONS"));
}
