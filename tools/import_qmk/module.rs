//! Writes the Rust module.

use crate::{
    chips::Chip,
    config::Config,
    halves::{Clash, Half, Led},
    settings::STRAPS,
    table::{Entry, Table},
};

pub fn print(table: &Table, halves: &[Half]) -> String {
    let kind = if table.entries[0].pins.len() == 3 { "Rgb" } else { "Mono" };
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
        lines.extend(positions(half));
    }
    lines.join("\n") + "\n"
}

/// The rest of the module, for a whole keyboard. An address is its place among the chip's.
pub fn print_settings(chip: Chip, addresses: &[usize], config: &Config) -> String {
    let (all, count) = ((chip.addresses)(), addresses.len());
    let resistor = if config.calls.is_empty() { "" } else { ", Resistor" };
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
    lines.extend([
        "];".into(),
        String::new(),
        "/// The settings that QMK gives the chips. QMK has no power limit, so consider setting one.".into(),
        "#[rustfmt::skip]".into(),
        format!("pub const CONFIG: Config = {value};"),
    ]);
    lines.join("\n") + "\n"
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

fn positions(half: &Half) -> Vec<String> {
    let Some(positions) = half.positions else { return Vec::new() };
    let mut lines = vec![
        String::new(),
        "/// The `(x, y)` of each of those. QMK's scale runs to 224 across and 64 down.".into(),
        "#[rustfmt::skip]".into(),
        format!("pub const {}: [(u8, u8); {}] = [", name(half, "POSITIONS"), positions.len()),
    ];
    for row in positions.chunks(8) {
        let cells: String = row.iter().map(|position| format!(" {position:?},")).collect();
        lines.push(format!("   {cells}"));
    }
    lines.push("];".into());
    lines
}

fn name(half: &Half, noun: &str) -> String {
    half.side.map_or(noun.into(), |side| format!("{}_{noun}", side.to_uppercase()))
}
