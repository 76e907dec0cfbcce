//! The `Config` that gives a chip the registers which QMK gives it.

use crate::{
    brightness::Brightness,
    settings::{Setting, Settings},
    support::Outcome,
};

/// The register's code, the end of QMK's name, and ours.
type Names = [(u8, &'static str, &'static str)];

#[rustfmt::skip]
const PLAIN_RESISTORS: &Names = &[
    (0, "0_OHM", "None"), (1, "0K5_OHM", "Ohm500"), (2, "1K_OHM", "K1"), (3, "2K_OHM", "K2"),
    (4, "4K_OHM", "K4"), (5, "8K_OHM", "K8"), (6, "16K_OHM", "K16"), (7, "32K_OHM", "K32"),
    // Older trees have these.
    (0, "0R", "None"), (1, "05KR", "Ohm500"), (2, "1KR", "K1"), (3, "2KR", "K2"),
    (4, "4KR", "K4"), (5, "8KR", "K8"), (6, "16KR", "K16"), (7, "32KR", "K32"),
];
/// QMK has only the plain names, whose codes mean these on a B part.
#[rustfmt::skip]
const TIMED_RESISTORS: [&str; 8] = [
    "None", "Ohm500Blanking", "Ohm500BlankingAlternative", "K3Always",
    "K4UpK68DownAlways", "K8Always", "K16Always", "K32Blanking",
];
#[rustfmt::skip]
const SWITCHED_RESISTORS: &Names = &[
    (0, "0_OHM", "None"), (1, "0K5_OHM_OFF", "Ohm500WhileOff"), (2, "1K_OHM_OFF", "K1WhileOff"),
    (3, "2K_OHM_OFF", "K2WhileOff"), (4, "1K_OHM", "K1Always"), (5, "2K_OHM", "K2Always"),
    (6, "4K_OHM", "K4Always"), (7, "8K_OHM", "K8Always"),
];
#[rustfmt::skip]
const AUTO_BREATH_FREQUENCIES: &Names = &[
    (0, "8K4_HZ", "Hz8400"), (1, "4K2_HZ", "Hz4200"), (2, "26K7_HZ", "Hz26700"),
    (3, "2K1_HZ", "Hz2100"), (4, "1K05_HZ", "Hz1050"),
];
#[rustfmt::skip]
const IS31FL3741_FREQUENCIES: &Names = &[
    (0, "29K_HZ", "Hz29000"), (3, "3K6_HZ", "Hz3600"), (7, "1K8_HZ", "Hz1800"), (11, "900_HZ", "Hz900"),
];
#[rustfmt::skip]
const IS31FL3746A_FREQUENCIES: &Names = &[
    (0, "29K_HZ", "Hz29000"), (1, "14K5_HZ", "Hz14500"), (2, "7K25_HZ", "Hz7250"), (3, "3K63_HZ", "Hz3630"),
    (4, "1K81_HZ", "Hz1810"), (5, "906_HZ", "Hz906"), (6, "453_HZ", "Hz453"),
];
const AUTO_BREATH_SYNC: &Names =
    &[(0, "NONE", "Standalone"), (1, "MASTER", "Master"), (2, "SLAVE", "Slave")];
const SCALING_SYNC: &Names =
    &[(0, "NONE", "Standalone"), (3, "MASTER", "Master"), (2, "SLAVE", "Slave")];

pub struct Config {
    pub brightness: Brightness,
    /// The calls that follow `Config::new()`.
    pub calls: Vec<String>,
    /// The call that sets them can fail, so it is printed in another way.
    pub scanned_rows: Option<u8>,
}

pub fn read(settings: &mut Settings, chips: usize, maximum_brightness: u8) -> Outcome<Config> {
    let brightness = Brightness { maximum: maximum_brightness, global_current: None };
    let mut config = Config { brightness, calls: Vec::new(), scanned_rows: None };
    if settings.chip.kind == "charlieplexed" {
        // QMK asks only whether it is defined.
        let deghost = settings.take("DEGHOST", "ISSI_3731_DEGHOST");
        config.calls.extend(deghost.map(|_| "with_deghosting()".into()));
        return Ok(config);
    }
    config.brightness.global_current = match settings.take("GLOBAL_CURRENT", "ISSI_GLOBALCURRENT") {
        Some(setting) => Some(setting.number.map_or_else(|| setting.error("from 0 to 255"), Ok)?),
        None => Some(u8::MAX),
    };
    config.calls.push(format!("with_global_current({})", config.brightness.max_global_current()));
    config.calls.extend(resistors(settings)?);
    config.calls.extend(frequency(settings)?);
    config.calls.extend(clock_role(settings, chips)?);
    if settings.chip.kind == "scaling" {
        read_configuration_register(settings, &mut config)?;
    }
    Ok(config)
}

/// The code and our name of a setting that is one of `names`, or one of their codes.
fn look_up(setting: &Setting, names: &Names) -> Outcome<(u8, &'static str)> {
    let word = setting.word.replace("_SW_OFF", "_OFF").replace("_CS_OFF", "_OFF");
    let found = names.iter().find(|(code, theirs, _)| {
        setting.number == Some(*code) || word.ends_with(&format!("_{theirs}"))
    });
    found.map_or_else(
        || setting.error("a value that this chip has"),
        |&(code, _, ours)| Ok((code, ours)),
    )
}

fn resistors(settings: &mut Settings) -> Outcome<Vec<String>> {
    let chip = settings.chip;
    const SW_PULL_UP: (&str, &str) = ("SW_PULLUP", "ISSI_SWPULLUP");
    const CS_PULL_DOWN: (&str, &str) = ("CS_PULLDOWN", "ISSI_CSPULLUP");
    let (names, default, macros) = match chip.module {
        // On this chip QMK writes its `CS_PULLDOWN` to the field of the SW pins, and the other way round.
        "is31fl3741" => (PLAIN_RESISTORS, 7, [CS_PULL_DOWN, SW_PULL_UP]),
        _ if chip.kind == "scaling" => {
            (SWITCHED_RESISTORS, 3, [("SW_PULLDOWN", ""), ("CS_PULLUP", "")])
        }
        _ => (PLAIN_RESISTORS, 0, [SW_PULL_UP, CS_PULL_DOWN]),
    };
    let methods = if chip.kind == "scaling" {
        ["sw_pull_down", "cs_pull_up"]
    } else {
        ["sw_pull_up", "cs_pull_down"]
    };
    let mut calls = Vec::new();
    for ((suffix, old_name), method) in macros.into_iter().zip(methods) {
        let code = match settings.take(suffix, old_name) {
            Some(setting) => usize::from(look_up(&setting, names)?.0),
            None => default,
        };
        let name = if chip.has("HasPwmFrequency") { TIMED_RESISTORS[code] } else { names[code].2 };
        calls.push(format!("with_{method}(Resistor::{name})"));
    }
    Ok(calls)
}

fn frequency(settings: &mut Settings) -> Outcome<Option<String>> {
    let (names, module) = match settings.chip.module {
        module @ "is31fl3741" => (IS31FL3741_FREQUENCIES, module),
        module @ "is31fl3746a" => (IS31FL3746A_FREQUENCIES, module),
        _ if settings.chip.has("HasPwmFrequency") => (AUTO_BREATH_FREQUENCIES, "matrix"),
        _ => return Ok(None),
    };
    let Some(setting) = settings.take("PWM_FREQUENCY", "ISSI_PWM_FREQUENCY") else {
        return Ok(None);
    };
    Ok(Some(format!(
        "with_pwm_frequency(is31fl::{module}::PwmFrequency::{})",
        look_up(&setting, names)?.1
    )))
}

/// A panel has either no master, or its first chip as the master of all the others.
fn clock_role(settings: &mut Settings, chips: usize) -> Outcome<Option<String>> {
    let names = match settings.chip.kind {
        "scaling" if !settings.chip.has("HasSync") => return Ok(None),
        "scaling" => SCALING_SYNC,
        _ => AUTO_BREATH_SYNC,
    };
    let mut roles = Vec::new();
    for number in 1..=chips {
        let has_old_name = settings.chip.qmk_name() == "IS31FL3733";
        let old_name = if has_old_name { format!("DRIVER_SYNC_{number}") } else { String::new() };
        let setting = settings.take(&format!("SYNC_{number}"), &old_name);
        roles.push(setting.map_or(Ok((0, "Standalone")), |setting| look_up(&setting, names))?.1);
    }
    if let ["Master", others @ ..] = &roles[..]
        && others.iter().all(|&role| role == "Slave")
    {
        return Ok(Some("with_clock_role(is31fl::matrix::ClockRole::Master)".into()));
    }
    if roles.iter().any(|&role| role != "Standalone") {
        settings.warnings.push(
            "the SYNC settings were left out, since a panel can only have chip 0 as the master of all its others"
                .into(),
        );
    }
    Ok(None)
}

/// QMK lets a keyboard give this register of a scaling chip as a number.
fn read_configuration_register(settings: &mut Settings, config: &mut Config) -> Outcome {
    const HIGH_LOGIC_LEVELS: u8 = 1 << 3;
    let Some(setting) = settings.take("CONFIGURATION", "ISSI_CONFIGURATION") else { return Ok(()) };
    let Some(bits) = setting.number.filter(|bits| bits >> 4 < settings.chip.sw_count) else {
        return setting.error("a configuration that this chip has");
    };
    config.scanned_rows = (bits >> 4 > 0).then(|| settings.chip.sw_count - (bits >> 4));
    if bits & HIGH_LOGIC_LEVELS != 0 && settings.chip.has("HasLogicLevels") {
        config.calls.push("with_logic_levels(is31fl::scaling::LogicLevels::High)".into());
    }
    Ok(())
}
