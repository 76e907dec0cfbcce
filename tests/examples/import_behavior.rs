//! An imported keyboard is as bright as under QMK, and has the same keys, flags and settings.

#[allow(dead_code, reason = "only what starts the panel is needed")]
#[path = "qmk/wren.rs"]
mod wren;

use is31fl::{
    board::Panel,
    is31fl3731::Is31fl3731,
    sim::{Bus, Matrix, Model},
};

use crate::{
    import_folder::{assert_fails, assert_imports, import},
    run,
};

fn led_matrix(members: &str) -> String {
    format!(r#"{{"led_matrix": {{{members}}}}}"#)
}

#[test]
fn the_manuals_start_up_lines_keep_an_is31fl3731_at_qmks_brightness() {
    let run = run("import_qmk", &["tests/examples/qmk/keyboards/wren"]);
    assert_eq!((run.out.as_str(), run.err.as_str()), (include_str!("qmk/wren.rs"), ""));

    let bus = Bus::new();
    let chip = Matrix::attach(&bus, Model::Is31fl3731, 0x77).unwrap();
    let drivers = wren::ADDRESSES.map(|address| Is31fl3731::new(bus.clone(), address));
    let mut keys = Panel::new(drivers, wren::LAYOUT);
    keys.init(wren::CONFIG, &mut bus.clock()).unwrap();
    keys.set_global_current(wren::MAX_GLOBAL_CURRENT);
    keys.fill([255; 3]);
    keys.flush().unwrap();
    // A brightness of 150 is a lightness of 58.8, and 255 (74.8 / 116)³ is 68.4.
    let lit = chip.picture().concat().into_iter().filter(|&pwm| pwm != 0);
    assert_eq!(lit.collect::<Vec<_>>(), [69; 6]);
    assert_eq!(chip.register(0x0B, 0xC2).unwrap(), 0x10);
    assert_eq!(bus.violations(), []);
}

#[test]
fn the_global_current_gives_qmks_brightest_white() {
    // The maximum brightness, QMK's PWM for it, QMK's global current, and ours.
    for (maximum, pwm, theirs, ours) in [
        (128, 48, 255, 48),
        (200, 138, 100, 54),
        (128, 48, 120, 23),
        (10, 2, 20, 1),
        (255, 255, 9, 9),
    ] {
        let current = format!("#define ISSI_GLOBALCURRENT {theirs}\n");
        let in_header = format!("{current}#define LED_MATRIX_MAXIMUM_BRIGHTNESS {maximum}");
        let in_json = led_matrix(&format!(r#""max_brightness": {maximum}"#));
        let parts = [
            &*format!("MAX_GLOBAL_CURRENT: u8 = {ours};"),
            &format!("with_global_current({ours})"),
            &format!("of {maximum}, which is a PWM of {pwm}, at a global current of {theirs}."),
        ];
        let files = [("config.h", &*current), ("keyboard.json", &in_json)];
        assert_imports(import("white", "3741", &files, ""), &parts, &[]);
        assert_imports(import("white", "3737", &[("config.h", &in_header)], ""), &parts, &[]);
    }
}

#[test]
fn a_maximum_brightness_is_never_dropped() {
    let import = |files: &[_], options| import("maximum", "3737", files, options);
    let json = ("keyboard.json", r#"{"led_matrix": {"max_brightness": 128}}"#);
    let header = ("config.h", "#define LED_MATRIX_MAXIMUM_BRIGHTNESS 200");
    assert_imports(import(&[json, header], ""), &["u8 = 48;"], &["is 128, and was taken, but"]);
    assert_imports(import(&[json], "-D LED_MATRIX_MAXIMUM_BRIGHTNESS=200"), &["u8 = 138;"], &[]);

    let header = ("config.h", "#ifdef USB\n#define RGB_MATRIX_MAXIMUM_BRIGHTNESS 128\n#endif");
    assert_imports(import(&[header], ""), &["u8 = 255;"], &["line 1: nothing defines USB"]);
    assert_imports(import(&[header], "-D USB"), &["u8 = 48;"], &[]);

    let header = ("config.h", "#define LED_MATRIX_MAXIMUM_BRIGHTNESS LIMIT");
    assert_fails(import(&[header], ""), &["config.h: line 1: ", "`LIMIT` has no known value"]);
    let json = ("keyboard.json", r#"{"led_matrix": {"max_brightness": "half"}}"#);
    assert_fails(import(&[json], ""), &["keyboard.json: `max_brightness` is not from 0 to 255"]);
}

#[test]
fn each_half_counts_its_own_leds_from_c_as_from_json() {
    // The fourth LED is not in the table.
    let source = "#define __ NO_LED\n#define KEYS(a, b, c, d) {{b, a, __}, {d, __, c}}\n\
                  led_config_t g_led_config = { KEYS(0, 1, 2, 3), {{0, 0}, {0, 0}, {0, 0}, {0, 0}},\n\
                  {LED_FLAG_KEYLIGHT, LED_FLAG_MODIFIER | LED_FLAG_INDICATOR, 2, 4} };";
    let json = led_matrix(
        r#""layout": [{"matrix": [0, 1], "flags": 4}, {"matrix": [0, 0], "flags": 9},
                      {"matrix": [1, 2], "flags": 2}, {"matrix": [1, 0], "flags": 4}]"#,
    );
    let parts = [
        "LEFT_KEY_LEDS: [[Option<u8>; 3]; 2] = [\n    [Some(1), Some(0), None],\n    [None, None, None],\n",
        "RIGHT_KEY_LEDS: [[Option<u8>; 3]; 2] = [\n    [None, None, None],\n    [None, None, Some(0)],\n",
        "LEFT_FLAGS: [u8; 2] = [\n    4, 9,\n",
        "RIGHT_FLAGS: [u8; 1] = [\n    2,\n",
    ];
    for file in [("keys.c", source), ("keyboard.json", &json)] {
        assert_imports(import("halves", "3737", &[file], "--split 2"), &parts, &[]);
    }
}

#[test]
fn the_keys_have_the_size_of_the_key_matrix() {
    let pins = r#""matrix_pins": {"rows": ["A0", "A1"], "cols": ["B0", null, "B2"]}"#;
    for (members, header, size) in [
        (pins, "", "3]; 2]"),
        (&format!(r#"{pins}, "split": {{"enabled": true}}"#), "", "3]; 4]"),
        (r#""matrix_pins": {"direct": [["A0", "A1"]]}"#, "", "2]; 1]"),
        (r#""matrix_size": {"rows": 5, "cols": 6}"#, "", "6]; 5]"),
        (pins, "#define MATRIX_ROWS (3 + 4)\n#define MATRIX_COLS 8", "8]; 7]"),
    ] {
        let json = format!(r#"{{{members}, "led_matrix": {{"layout": [{{"matrix": [0, 0]}}]}}}}"#);
        let run = import("size", "3737", &[("keyboard.json", &json), ("config.h", header)], "");
        assert_imports(run, &[&format!("KEY_LEDS: [[Option<u8>; {size}")], &[]);
    }
}

#[test]
fn keys_or_flags_that_fall_short_give_a_warning_and_spare_the_rest() {
    let with = |keys: &str, flags: &str| {
        let text = format!("g_led_config = {{{keys}, {{{{1, 2}}, {{3, 4}}, {{5, 6}}}}, {flags}}};");
        import("short", "3737", &[("keys.c", &text)], "")
    };
    let parts = ["[Some(2), Some(0)],", "4, 0, 0,"];
    let warnings = ["omits 1 of the 2 by 2 keys; those have LED 0", "flags for 1 of 3 LEDs"];
    assert_imports(with("{{0, 1}, {2}}", "{4}"), &parts, &warnings);
    let warnings =
        ["found `LAYOUT`, so the keys in", "`MINE` has no known value), so the flags in"];
    assert_imports(with("LAYOUT(0, 1, 2)", "{4, MINE, 4}"), &["(1, 2), (3, 4)"], &warnings);
    assert_imports(with("{{2, -1}}", "{0}"), &["[Some(2), None],", "0, 0, 0,"], &[]);
    let warning = "keys.c: line 1: `256` is not an LED's index from 0 to 255, so the keys in";
    assert_imports(with("{{256}}", "{0}"), &["(1, 2), (3, 4)"], &[warning]);

    let json = led_matrix(r#""layout": [{"x": 7}, {"matrix": [1]}, {"flags": 8}]"#);
    let run = import("short", "3737", &[("keyboard.json", &json)], "");
    assert_imports(run, &["(7, 0),", "0, 0, 8,"], &["LED 1 of `layout` has no `matrix` of a row"]);
}

#[test]
fn old_names_and_numbers_are_carried_over() {
    let with = |chip, header| import("old", chip, &[("config.h", header)], "");
    let by_name =
        "#define DRIVER_SYNC_1 IS31FL3733_SYNC_MASTER\n#define DRIVER_SYNC_2 IS31FL3733_SYNC_SLAVE";
    assert_imports(with("3733", by_name), &["ClockRole::Master"], &[]);
    let by_number = "#define DRIVER_SYNC_1 0b01\n#define DRIVER_SYNC_2 0b10";
    assert_imports(with("3733", by_number), &["ClockRole::Master"], &[]);
    assert_imports(with("3733", "#define DRIVER_SYNC_2 1"), &[], &["SYNC settings were left out"]);
    assert_imports(with("3737", by_number), &[], &["`DRIVER_SYNC_1` was left out"]);
    assert_fails(with("3733", "#define DRIVER_SYNC_1 3"), &["line 1: `DRIVER_SYNC_1` is not"]);

    let table = ("leds.c", "is31_led g_is31_leds[] = { {0, C1_1} };");
    let run = import("old", "3731", &[table, ("config.h", "#define ISSI_3731_DEGHOST")], "");
    assert_imports(run, &[".with_deghosting()"], &[]);
}
