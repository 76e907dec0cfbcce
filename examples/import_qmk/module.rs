//! Writes the Rust module.

use crate::{
    halves::{Half, Led},
    table::{Entry, Table},
};

pub fn print(table: &Table, halves: &[Half]) -> String {
    let kind = if table.entries[0].pins.len() == 3 { "Rgb" } else { "Mono" };
    let mut types = vec!["Cs", "Layout", kind, "Sw"];
    // `Rgb::new` is made of them.
    if table.entries.iter().any(|entry| wiring(entry).starts_with("Rgb::new")) {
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
    for &Led { entry, repeats } in &half.leds {
        lines.extend(entry.comments_above.iter().map(comment));
        let mut beside = entry.comments_beside.clone();
        beside.extend(repeats.map(|index| format!("(the same as LED {index})")));
        let led = if repeats.is_some() { format!("{kind}::GAP") } else { wiring(entry) };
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
