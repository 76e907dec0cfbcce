//! Makes one layout of a table, or two, and checks that no channel is used twice.

use std::collections::HashMap;

use crate::{positions::Position, support::Outcome, table::Entry, tokens::error_at};

/// What becomes one layout.
pub struct Half<'a> {
    /// `None` for a whole keyboard.
    pub side: Option<&'static str>,
    pub leds: Vec<Led<'a>>,
    pub positions: Option<&'a [Position]>,
    pub warnings: Vec<String>,
}

pub struct Led<'a> {
    pub entry: &'a Entry,
    /// The index of an earlier LED that is the same.
    pub repeats: Option<usize>,
}

pub fn divide<'a>(
    entries: &'a [Entry],
    positions: Option<&'a [Position]>,
    split: Option<usize>,
) -> Outcome<Vec<Half<'a>>> {
    let count = entries.len();
    let parts = match split {
        None => vec![(None, 0..count)],
        Some(left) if (1..count).contains(&left) => {
            vec![(Some("left"), 0..left), (Some("right"), left..count)]
        }
        Some(left) => {
            return Err(format!("--split {left} leaves a half of the {count} LEDs empty").into());
        }
    };
    let half = |(side, range): (_, std::ops::Range<usize>)| {
        let (leds, warnings) = check(&entries[range.clone()], split.is_some())?;
        Ok(Half { side, leds, positions: positions.map(|all| &all[range]), warnings })
    };
    parts.into_iter().map(half).collect()
}

fn check(entries: &[Entry], is_split: bool) -> Outcome<(Vec<Led<'_>>, Vec<String>)> {
    let advice = if is_split {
        "Check that --split has the number of LEDs in the left half."
    } else {
        "If this is a split keyboard, give the number of LEDs in its left half with --split N."
    };
    let (mut users, mut leds, mut warnings) = (HashMap::new(), Vec::new(), Vec::new());
    for (index, entry) in entries.iter().enumerate() {
        let mut repeats = None;
        for (channel, &(sw, cs)) in entry.pins.iter().enumerate() {
            let name = || format!("SW{sw}/CS{cs} of chip {}", entry.chip);
            let first = *users.entry((entry.chip, sw, cs)).or_insert(index);
            if entry.pins[..channel].contains(&(sw, cs)) {
                return error_at(entry.line, format!("this LED has {} for two colours", name()));
            } else if entries[first].pins != entry.pins {
                let cause =
                    format!("{} is used twice, first on line {}", name(), entries[first].line);
                return error_at(entry.line, format!("{cause}\n{advice}"));
            }
            repeats = Some(first).filter(|&first| first != index);
        }
        if let Some(first) = repeats {
            let (line, first) = (entry.line, entries[first].line);
            warnings.push(format!(
                "line {line}: this LED is on line {first} too, so here it becomes a gap"
            ));
        }
        leds.push(Led { entry, repeats });
    }
    // Halves that are wired alike repeat each other, and must not become one half and a row of gaps.
    if let Some(first) = leds.iter().find(|led| led.repeats.is_some())
        && warnings.len() > 1.max(entries.len() * 2 / 5).min(MOST_REPEATS)
    {
        let cause = format!("from here on, {} LEDs are used twice", warnings.len());
        return error_at(first.entry.line, format!("{cause}\n{advice}"));
    }
    Ok((leds, warnings))
}

/// More are taken for a second half, however long the table is.
const MOST_REPEATS: usize = 12;
