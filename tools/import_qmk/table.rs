//! The table of LEDs, such as `g_is31fl3733_leds`.

use crate::{
    c::{
        error_at, expression,
        tokens::{self, Token},
    },
    chips::Chip,
    initializer::{self, Definition, Reader},
    source::Source,
    support::Outcome,
};

pub struct Table {
    pub chip: Chip,
    pub entries: Vec<Entry>,
    /// The comments below the last entry.
    pub footer: Vec<String>,
}

impl Table {
    pub fn is_rgb(&self) -> bool {
        self.entries[0].pins.len() == 3
    }
}

pub struct Entry {
    pub line: usize,
    pub chip: u8,
    /// The SW and CS pins of one channel, or of red, green and blue.
    pub pins: Vec<(u8, u8)>,
    pub comments_above: Vec<String>,
    pub comments_beside: Vec<String>,
}

pub const NAME_PREFIX: &str = "g_is31";

pub fn is_table(name: &str) -> bool {
    name.starts_with(NAME_PREFIX) && name.ends_with("_leds")
}

/// Whether QMK's driver reads a table of this name. Others are a keyboard's own.
pub fn is_main_table(name: &str) -> bool {
    is_table(name) && name.matches('_').count() == 2
}

/// The chip that the table is for, if it does not say so itself.
#[derive(Clone, Copy)]
pub struct ChipHints<'a> {
    /// It comes from the command line, and overrides the table.
    pub given: Option<Chip>,
    /// It is the name of the keyboard's LED driver.
    pub driver: Option<&'a str>,
}

pub fn read(source: &Source, hints: ChipHints, warnings: &mut Vec<String>) -> Outcome<Table> {
    let mut tables = source.find(is_table);
    let names = || tables.iter().map(|table| table.name.text);
    let name = names().find(|name| is_main_table(name)).or(names().next()).unwrap_or_default();
    let definition = initializer::take_only(&mut tables, name)?.ok_or(
        "found no table named like `g_is31fl3733_leds` or `g_is31_leds`; is it in another file?",
    )?;
    source.report(definition.lines(), warnings)?;
    for Token { text, line, .. } in tables.iter().map(|table| table.name) {
        warnings.push(format!(
            "line {line}: the table `{text}` was left out, and `{name}` was imported"
        ));
    }
    let chip = choose_chip(&definition, hints)?;
    let mut body = definition.body;

    let mut entries: Vec<Entry> = Vec::new();
    let mut last_line = 0;
    body.list(|body| {
        let line = body.expect("{", "an LED in braces")?.line;
        let comments_above = share_comments(body, entries.last_mut(), last_line);
        let (number, pins) = read_fields(body, chip, &source.file.name)?;
        last_line = body.expect("}", "`,` or `}`")?.line;
        let wanted = entries.first().map_or([1, 3], |first| [first.pins.len(); 2]);
        if !wanted.contains(&pins.len()) {
            let shapes = "every LED is {chip, red, green, blue}, or every LED is {chip, value}";
            return error_at(line, format!("this LED has {} fields, but {shapes}", pins.len() + 1));
        }
        let comments_beside = body.comments.drain(..).flat_map(lines_of).collect();
        entries.push(Entry { line, chip: number, pins, comments_above, comments_beside });
        Ok(())
    })?;
    if entries.is_empty() {
        return error_at(definition.name.line, "the table has no LEDs");
    }
    let footer = share_comments(&mut body, entries.last_mut(), last_line);
    Ok(Table { chip, entries, footer })
}

fn choose_chip(definition: &Definition, ChipHints { given, driver }: ChipHints) -> Outcome<Chip> {
    let Token { text: table, line, .. } = definition.name;
    let words = definition.before.iter().filter(|token| token.is_code());
    let names = words.map(|token| token.text).chain(table.strip_prefix("g_"));
    let mut parts = names.filter_map(|name| name.strip_prefix("is31fl")?.split('_').next());
    let first = parts.next();
    if let Some((first, other)) = first.zip(parts.find(|&other| Some(other) != first)) {
        return error_at(line, format!("the table's type says {first}, and its name {other}"));
    }
    let named = first
        .map(str::parse::<Chip>)
        .transpose()
        .or_else(|cause| error_at::<_, String>(line, cause))?;
    match (named, given) {
        (Some(named), Some(given)) if !named.is_wired_like(given) => error_at(
            line,
            format!(
                "this table is for the {}, whose pins are not the {}'s",
                named.part, given.part
            ),
        ),
        (_, Some(chip)) | (Some(chip), None) => Ok(chip),
        (None, None) => match driver.filter(|driver| driver.to_lowercase().starts_with("is31")) {
            Some(driver) => driver.parse().or_else(|cause| error_at(line, cause)),
            None => error_at(line, "the table does not name its chip; give it with --chip"),
        },
    }
}

fn read_fields(body: &mut Reader, chip: Chip, file: &str) -> Outcome<(u8, Vec<(u8, u8)>)> {
    let (words, line) = body.field()?;
    let number = match expression::evaluate(&words) {
        Ok(number @ 0..32) => number as u8,
        other => {
            let cause = other.err().map(|cause| format!(" ({cause})")).unwrap_or_default();
            let words = tokens::spell(&words);
            return error_at(line, format!("`{words}` is not a chip's number from 0 to 31{cause}"));
        }
    };
    let mut pins = Vec::new();
    while body.peek()?.text == "," {
        body.take()?;
        if body.peek()?.text == "}" {
            break;
        }
        pins.push(read_pins(body, chip, file)?);
    }
    Ok((number, pins))
}

/// Reads one of QMK's names for a pair of pins, in any number of parentheses.
fn read_pins(body: &mut Reader, chip: Chip, file: &str) -> Outcome<(u8, u8)> {
    let mut depth = 0;
    while body.peek()?.text == "(" {
        body.take()?;
        depth += 1;
    }
    let Token { text, line, origin, .. } = body.take()?;
    let pins = match (chip.pins(text), origin) {
        (Ok(pins), _) => pins,
        (Err(_), Some(found)) if !tokens::is_name(text) => {
            let name = found.name;
            let place = match found.line {
                Some(line) if found.file == file => format!("this file (line {line})"),
                _ => found.place(),
            };
            let advice = format!("give QMK's name for its pins with --define {name}=PINS");
            return error_at(line, format!("`{name}` is a macro of {place}; {advice}"));
        }
        (Err(cause), _) => return error_at(line, cause),
    };
    for _ in 0..depth {
        body.expect(")", "`)`")?;
    }
    Ok(pins)
}

/// Gives `previous` the comments that begin on its `last_line`, and returns the rest.
fn share_comments(
    body: &mut Reader,
    previous: Option<&mut Entry>,
    last_line: usize,
) -> Vec<String> {
    if let Some(previous) = previous {
        let beside = body.comments.extract_if(.., |comment| comment.line == last_line);
        previous.comments_beside.extend(beside.flat_map(lines_of));
    }
    body.comments.drain(..).flat_map(lines_of).collect()
}

/// The words of a comment, line by line, without the characters that rustc refuses in one.
fn lines_of(comment: Token) -> Vec<String> {
    let (inside, frame) = match comment.text.strip_prefix("/*") {
        Some(inside) => (inside.strip_suffix("*/").unwrap_or(inside), '*'),
        None => (comment.text, '/'),
    };
    let is_blank = |character: char| {
        let turns_text = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        character.is_whitespace() || character.is_control() || turns_text
    };
    let tidy = |line: &str| {
        let words = line.trim_start().trim_start_matches(frame).split(is_blank);
        words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    };
    inside.lines().map(tidy).filter(|line| !line.is_empty()).collect()
}
