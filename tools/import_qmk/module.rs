//! Writes the Rust module.

use std::fmt::Debug;

use crate::{
    brightness::Brightness,
    chips::Chip,
    config::Config,
    halves::{Clash, Half, Led},
    settings::STRAPS,
    table::{Entry, Table},
};

pub fn print(table: &Table, halves: &[Half]) -> String {
    let kind = if table.is_rgb() { "Rgb" } else { "Mono" };
    let mut types = vec!["Cs", "Layout", kind, "Sw"];
    // `Rgb::new` is made of them, and so is a single-colour LED.
    if kind == "Rgb"
        && halves
            .iter()
            .flat_map(|half| &half.leds)
            .filter(|led| led.clash.is_none())
            .any(|Led { entry, .. }| wiring(entry).contains("Mono::"))
    {
        types.insert(2, "Mono");
    }
    let mut lines = vec![
        format!("use is31fl::board::{{{}}};", types.join(", ")),
        format!("use is31fl::{{{}::Chip, layout}};", table.chip.module),
    ];
    for (number, half) in halves.iter().enumerate() {
        let footer = if number + 1 == halves.len() { &table.footer[..] } else { &[] };
        lines.extend(layout(half, kind, footer));
        lines
            .extend([positions(half), key_leds(half), flags(half)].into_iter().flatten().flatten());
    }
    lines.join("\n") + "\n"
}

/// The rest of the module, for a whole keyboard. An address is its place among the chip's.
pub fn print_settings(chip: Chip, addresses: &[usize], config: &Config) -> String {
    let (all, count) = ((chip.addresses)(), addresses.len());
    let resistor = if chip.kind == "charlieplexed" { "" } else { ", Resistor" };
    let mut lines = vec![
        String::new(),
        "use is31fl::Strap;".into(),
        format!("use is31fl::{}::{{Address, Config{resistor}}};", chip.module),
        String::new(),
        "/// The address of each chip, in the order in which a panel takes their drivers.".into(),
        format!("pub const ADDRESSES: [Address; {count}] = ["),
    ];
    for &index in addresses {
        let straps = if all.len() == 4 { vec![index] } else { vec![index % 4, index / 4] };
        let straps: Vec<String> =
            straps.iter().map(|&strap| format!("Strap::{}", STRAPS[strap])).collect();
        lines.push(format!("    Address::new({}), // {:#04x}", straps.join(", "), all[index]));
    }
    let mut value: String = config.calls.iter().map(|call| format!("\n    .{call}")).collect();
    value = format!("Config::new(){value}");
    if let Some(rows) = config.scanned_rows {
        value = format!(
            "match {value}\n    .with_scanned_rows({rows})\n{{\n    Ok(config) => config,\n    Err(_) => panic!(\"the chip has fewer rows\"),\n}}"
        );
    }
    lines.push("];".into());
    lines.extend(max_global_current(config.brightness));
    lines.extend([
        String::new(),
        match config.brightness.global_current {
            Some(_) => "/// The settings that QMK gives the chips, but with [`MAX_GLOBAL_CURRENT`].",
            None => "/// The settings that QMK gives the chips. They cannot hold [`MAX_GLOBAL_CURRENT`].",
        }
        .into(),
        "#[rustfmt::skip]".into(),
        format!("pub const CONFIG: Config = {value};"),
    ]);
    lines.join("\n") + "\n"
}

fn max_global_current(brightness: Brightness) -> Vec<String> {
    let (maximum, pwm) = (brightness.maximum, brightness.highest_pwm());
    let (current, advice) = match brightness.global_current {
        Some(current) => (format!(", at a global current of {current}"), "Never set a higher one"),
        None => (String::new(), "Give it to the panel's `set_global_current` after every `init`"),
    };
    vec![
        String::new(),
        "/// The global current at which full white is as bright as QMK's brightest white.".into(),
        format!("/// {advice}."),
        "///".into(),
        format!("/// QMK has a maximum brightness of {maximum}, which is a PWM of {pwm}{current}."),
        format!("pub const MAX_GLOBAL_CURRENT: u8 = {};", brightness.max_global_current()),
    ]
}

fn layout(half: &Half, kind: &str, footer: &[String]) -> Vec<String> {
    let chips = half.leds.iter().map(|led| led.entry.chip + 1).max().unwrap_or(1);
    let whose = half.side.map_or("keyboard".into(), |side| format!("{side} half"));
    let mut lines = vec![
        String::new(),
        format!("/// The LEDs of the {whose}, in QMK's order."),
        "#[rustfmt::skip]".into(),
        format!("pub const {}: Layout<Chip, {kind}, {chips}> = layout![", name(half, "LAYOUT")),
    ];
    let comment = |text: &String| format!("    // {text}");
    for &Led { entry, clash } in &half.leds {
        lines.extend(entry.comments_above.iter().map(comment));
        let mut beside = entry.comments_beside.clone();
        beside.extend(clash.map(|clash| match clash {
            Clash::Repeats(index) => format!("(the same as LED {index})"),
            Clash::SharesChannel(index) => format!("(it shares a channel with LED {index})"),
            Clash::WithItself => "(it has one channel for two colours)".into(),
        }));
        let led = match clash {
            Some(_) => format!("{kind}::GAP"),
            None if kind == "Rgb" && wiring(entry).starts_with("Mono") => {
                format!("Rgb::single({})", wiring(entry))
            }
            None => wiring(entry),
        };
        lines.push(match beside.join(" ") {
            beside if beside.is_empty() => format!("    {led},"),
            beside => format!("    {led}, // {beside}"),
        });
    }
    lines.extend(footer.iter().map(comment));
    lines.push("];".into());
    lines
}

fn wiring(&Entry { chip, ref pins, .. }: &Entry) -> String {
    let (sw, cs): (Vec<u8>, Vec<u8>) = pins.iter().copied().unzip();
    let is_shared = |pins: &[u8]| pins.iter().all(|&pin| pin == pins[0]);
    let mono =
        |channel: usize| format!("Mono::at({chip}, Sw({}), Cs({}))", sw[channel], cs[channel]);
    match (is_shared(&sw), is_shared(&cs)) {
        (true, true) => mono(0),
        (true, false) => format!("Rgb::on_cs({chip}, Sw({}), Cs({cs:?}))", sw[0]),
        (false, true) => format!("Rgb::on_sw({chip}, Sw({sw:?}), Cs({}))", cs[0]),
        (false, false) => format!("Rgb::new({}, {}, {})", mono(0), mono(1), mono(2)),
    }
}

fn positions(half: &Half) -> Option<Vec<String>> {
    let positions = half.config.positions.as_ref()?;
    Some(array(
        "The `(x, y)` of each of those. QMK's scale runs to 224 across and 64 down.",
        format!("{}: [(u8, u8); {}]", name(half, "POSITIONS"), positions.len()),
        positions.chunks(8).map(list),
    ))
}

fn key_leds(half: &Half) -> Option<Vec<String>> {
    let rows = half.config.keys.as_ref()?;
    Some(array(
        "The index among those of each key's LED, by its row and column in the key matrix.",
        format!("{}: [[Option<u8>; {}]; {}]", name(half, "KEY_LEDS"), rows[0].len(), rows.len()),
        rows.iter().map(|row| format!("{row:?}")),
    ))
}

fn flags(half: &Half) -> Option<Vec<String>> {
    let flags = half.config.flags.as_ref()?;
    Some(array(
        "What each LED is for, as a sum: modifier 1, underglow 2, key light 4 and indicator 8.",
        format!("{}: [u8; {}]", name(half, "FLAGS"), flags.len()),
        flags.chunks(16).map(list),
    ))
}

fn array(about: &str, head: String, rows: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines = vec![
        String::new(),
        format!("/// {about}"),
        "#[rustfmt::skip]".into(),
        format!("pub const {head} = ["),
    ];
    lines.extend(rows.map(|row| format!("    {row},")));
    lines.push("];".into());
    lines
}

fn list(items: &[impl Debug]) -> String {
    items.iter().map(|item| format!("{item:?}")).collect::<Vec<_>>().join(", ")
}

fn name(half: &Half, noun: &str) -> String {
    half.side.map_or(noun.into(), |side| format!("{}_{noun}", side.to_uppercase()))
}
