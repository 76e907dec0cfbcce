//! The importer, on the folders of made-up keyboards.

#[path = "qmk/tern.rs"]
mod tern;

use std::{fs, path::Path};

use is31fl::{
    is31fl3741::{Is31fl3741, Panel},
    sim::{Bus, Matrix, Model},
};

use crate::{Run, assert_has, run};

const TABLE: &str = "const is31_led g_is31_leds[] = { {0, A_1}, {0, A_2}, {1, A_1} };\n";

/// Imports the folder `name`, with `files`, a table, and JSON that names the `chip`.
pub fn import(name: &str, chip: &str, files: &[(&str, &str)], options: &str) -> Run {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("keyboards").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    let json = format!(r#"{{"led_matrix": {{"driver": "is31fl{chip}"}}}}"#);
    for (file, text) in [("leds.c", TABLE), ("info.json", &json)].iter().chain(files) {
        fs::write(folder.join(file), text).unwrap();
    }
    run("import_qmk", &options.split_whitespace().chain(folder.to_str()).collect::<Vec<_>>())
}

#[track_caller]
pub fn assert_imports(run: Run, parts: &[&str], warnings: &[&str]) {
    assert_eq!(run.code, Some(0), "{}", run.err);
    assert_has(&run.out, parts);
    assert_has(&run.err, warnings);
}

#[track_caller]
pub fn assert_fails(run: Run, causes: &[&str]) {
    assert_eq!((run.code, run.out.as_str()), (Some(1), ""), "{}", run.err);
    assert_has(&run.err, causes);
}

#[test]
fn the_printed_module_starts_a_panel_and_lights_a_key() {
    let run = run("import_qmk", &["tests/examples/qmk/keyboards/tern/wide"]);
    assert_eq!((run.out.as_str(), run.err.as_str()), (include_str!("qmk/tern.rs"), ""));
    assert_eq!(tern::POSITIONS, [(0, 0), (224, 10), (12, 32)]);
    assert_eq!((tern::KEY_LEDS, tern::FLAGS), ([[Some(0)]], [4, 4, 8]));
    assert_eq!(tern::MAX_GLOBAL_CURRENT, 70);

    let bus = Bus::new();
    let chips =
        [0x33, 0x31].map(|address| Matrix::attach(&bus, Model::Is31fl3741, address).unwrap());
    let mut keys = Panel::new(
        tern::ADDRESSES.map(|address| Is31fl3741::new(bus.clone(), address)),
        tern::LAYOUT,
    );
    keys.init(tern::CONFIG, &mut bus.clock()).unwrap();
    keys.set(1, [255, 0, 0]).unwrap();
    keys.set(2, [0, 0, 9]).unwrap();
    keys.flush().unwrap();
    assert_eq!([chips[0].lit(), chips[1].lit()], [vec![], vec![(2, 7), (9, 39)]]);
    // The configuration, the global current, the resistors and the frequency, as QMK writes them.
    assert_eq!(
        [0x00, 0x01, 0x02, 0x36].map(|at| chips[0].register(4, at).unwrap()),
        [0x09, 70, 0x47, 0b0111]
    );
    assert_eq!(bus.violations(), []);
}

#[test]
fn a_frequency_means_the_b_part_unless_a_flag_says_otherwise() {
    let config = "#define IS31FL3733_I2C_ADDRESS_1 IS31FL3733_I2C_ADDRESS_GND_VCC\n\
                  #define IS31FL3733_PWM_FREQUENCY 2\n#define ISSI_SWPULLUP PUR_32KR\n";
    let parts = [
        "is31fl3733b::Chip",
        "(Strap::Vcc, Strap::Gnd), // 0x53",
        "Hz26700",
        "sw_pull_up(Resistor::K32Blanking)",
        "current(255)",
    ];
    let guess = "nothing defines IS31FL3733_I2C_ADDRESS_2, so 0x50 is a guess";
    assert_imports(
        import("b", "3733", &[("config.h", config)], ""),
        &parts,
        &[guess, "no positions"],
    );
    let run = import(
        "b",
        "3733",
        &[("config.h", config)],
        "--chip 3733 --define IS31FL3733_I2C_ADDRESS_1=0x5F",
    );
    let left_out = "config.h: line 2: `IS31FL3733_PWM_FREQUENCY` was left out";
    assert_imports(run, &["is31fl3733::Chip", "// 0x5f", "(Resistor::K32)"], &[left_out]);
}

#[test]
fn each_chip_has_the_defaults_that_qmk_gives_it() {
    for (chip, parts) in [
        ("3736", ["sw_pull_up(Resistor::None)", "cs_pull_down(Resistor::None)"]),
        ("3741", ["sw_pull_down(Resistor::K32)", "cs_pull_up(Resistor::K32)"]),
        ("3743a", ["sw_pull_down(Resistor::K2WhileOff)", "cs_pull_up(Resistor::K2WhileOff)"]),
        ("3746a", ["sw_pull_down(Resistor::K2WhileOff)", "cs_pull_up(Resistor::K2WhileOff)"]),
    ] {
        assert_imports(import("defaults", chip, &[], ""), &parts, &[]);
    }
    let config = "#define IS31FL3743A_CS_PULLUP IS31FL3743A_PUR_1K_OHM_CS_OFF\n#define IS31FL3743A_CONFIGURATION 0x21\n\
                  #define IS31FL3743A_SYNC_1 IS31FL3743A_SYNC_MASTER\n#define IS31FL3743A_SYNC_2 IS31FL3743A_SYNC_SLAVE\n\
                  #define IS31FL3743A_SDB_PIN B7\n";
    let parts = ["cs_pull_up(Resistor::K1WhileOff)", "with_scanned_rows(9)", "ClockRole::Master"];
    assert_imports(
        import("defaults", "3743a", &[("config.h", config)], ""),
        &parts,
        &["`hardware_wake`"],
    );
}

#[test]
fn a_split_comes_from_the_json_the_header_or_the_flag() {
    let json = ("keyboard.json", r#"{"led_matrix": {"split_count": [2, 1]}}"#);
    let header = ("config.h", "#define LED_MATRIX_SPLIT { 1, 2 }");
    let left = |files: &[_], options| {
        let run = import("split", "3737", files, options);
        run.out.split("RIGHT_LAYOUT").next().unwrap().matches("Mono::at").count()
    };
    assert_eq!(
        [left(&[header], ""), left(&[header, json], ""), left(&[json], "--split 1")],
        [1, 2, 1]
    );
    let run = import("split", "3737", &[("config.h", "#define LED_MATRIX_SPLIT { 3, 3 }")], "");
    assert_imports(run, &[" LAYOUT"], &["the split does not fit the 3 LEDs"]);
}

#[test]
fn positions_in_c_win_over_those_in_the_json() {
    let json = (
        "keyboard.json",
        r#"{"name": "\ud83d\ude00", "led_matrix": {"layout": [{"x": 9, "y": 9}]}}"#,
    );
    let source = (
        "more.c",
        "led_config_t g_led_config = { KEYS(0, 1), {{224/15*2, 64*0.5}, {1, 2}, {3, 4}} };",
    );
    assert_imports(
        import("positions", "3737", &[json, source], ""),
        &["(28, 32), (1, 2), (3, 4),"],
        &[],
    );
    let hidden = ("more.c", &*format!("#ifdef KEYBOARD_other\n{}\n#endif", source.1));
    assert_imports(import("positions", "3737", &[json, hidden], ""), &["(9, 9),"], &[]);
    let warning = "keyboard.json: there are 1 positions for 3 LEDs";
    assert_imports(
        import("positions", "3737", &[json], ""),
        &["(9, 9), (0, 0), (0, 0),"],
        &[warning],
    );
}

#[test]
fn a_setting_under_an_unknown_condition_gives_a_warning() {
    let files = [(
        "config.h",
        "#if REVISION > 1\n#define ISSI_GLOBALCURRENT 9\n#endif\n#include \"leds.h\"",
    )];
    let warnings =
        ["config.h: line 1: nothing defines REVISION", "line 4: this `#include` was not read"];
    assert_imports(import("condition", "3737", &files, ""), &["current(255)"], &warnings);
    assert_imports(
        import("condition", "3737", &files, "--define REVISION=2"),
        &["current(9)"],
        &[],
    );
}

#[test]
fn a_setting_in_a_comment_does_not_count() {
    let config = "#define ISSI_GLOBALCURRENT 30\n#define TAP 9 /* For the \"demo\" unit:\n\
                  #define ISSI_GLOBALCURRENT 250\n*/";
    assert_imports(import("comment", "3737", &[("config.h", config)], ""), &["current(30)"], &[]);
}

#[test]
fn a_guess_in_one_file_is_reported_where_another_rests_on_it() {
    let table = ("leds.c", "#include \"pins.h\"\nis31_led g_is31_leds[] = { {CHIP, A_1} };");
    let config = ("config.h", "#ifdef V2\n#define CHIP 1\n#else\n#define CHIP 0\n#endif");
    let header = ("pins.h", "#undef CHIP\n#define CHIP 2");
    let warnings =
        ["config.h: line 1: nothing defines V2", "what pins.h says of `CHIP` was left out"];
    assert_imports(import("rests", "3737", &[table, config, header], ""), &["at(0, "], &warnings);
}

#[test]
fn megabytes_of_images_beside_the_table_change_nothing() {
    let images = format!("const char logo[] = {{\n{}}};\n", "0x00, 0xFF, 0x7E,\n".repeat(300_000));
    let drawing = format!("{images}int x(int led) {{ return g_led_config.point[led].x; }}");
    let alone = import("images", "3737", &[], "");
    let run = import("images", "3737", &[("images.c", &images), ("oled.c", &drawing)], "");
    assert_eq!((run.code, run.out, run.err), (Some(0), alone.out, alone.err));
}

#[test]
fn an_error_names_its_file_and_what_settles_it() {
    let fails = |file, text: &str, causes: &[&str]| {
        assert_fails(import("errors", "3737", &[(file, text)], ""), causes)
    };
    fails(
        "config.h",
        "\n#define DRIVER_ADDR_1 0x51",
        &["config.h: line 2: ", "--define DRIVER_ADDR_1=N"],
    );
    fails("other.c", TABLE, &["leds.c and ", "other.c have a table", "--table FILE"]);
    fails("leds.c", "", &["found no table", "--table FILE"]);
    fails("keyboard.json", "{\n\"a\": [1, }", &["keyboard.json: line 2: "]);
    fails("keyboard.json", &"[\"]\",".repeat(500_000), &["keyboard.json: more than 32"]);
    fails("config.h", &"#if 1\n".repeat(100_000), &["config.h: line 65: more than 64"]);
    fails(
        "config.h",
        &format!("#define ISSI_GLOBALCURRENT {}", "(".repeat(1_000)),
        &["config.h: line 1: "],
    );
    fails("config.h", "#define A A A\n#define ISSI_GLOBALCURRENT A", &["config.h: line 2: "]);
    for file in ["config.h", "keyboard.json"] {
        fails(file, &" ".repeat((4 << 20) + 1), &[file, "larger than 4 MB"]);
    }
}
