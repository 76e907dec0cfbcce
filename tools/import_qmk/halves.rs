//! Makes one layout of a table, or two, and checks that no channel is used twice.

use std::collections::HashMap;

use crate::{c::error_at, led_config::LedConfig, support::Outcome, table::Entry};

/// What becomes one layout.
pub struct Half<'a> {
    /// `None` for a whole keyboard.
    pub side: Option<&'static str>,
    pub leds: Vec<Led<'a>>,
    pub config: LedConfig,
}

pub struct Led<'a> {
    pub entry: &'a Entry,
    /// Why it becomes a gap, if it does.
    pub clash: Option<Clash>,
}

#[derive(Clone, Copy)]
pub enum Clash {
    /// The LED at this index is the same.
    Repeats(usize),
    /// The LED at this index has one of its channels.
    SharesChannel(usize),
    /// It has one channel for two of its colours.
    WithItself,
}

pub fn divide<'a>(
    entries: &'a [Entry],
    config: &LedConfig,
    split: Option<usize>,
    warnings: &mut Vec<String>,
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
        let leds = check(&entries[range.clone()], split.is_some(), warnings)?;
        Ok(Half { side, leds, config: config.of(range) })
    };
    parts.into_iter().map(half).collect()
}

fn check<'a>(
    entries: &'a [Entry],
    is_split: bool,
    warnings: &mut Vec<String>,
) -> Outcome<Vec<Led<'a>>> {
    let (mut users, mut leds) = (HashMap::new(), Vec::new());
    for (index, entry) in entries.iter().enumerate() {
        let clash = find_clash(entry, entries, &users);
        match &clash {
            Some((_, cause)) => {
                warnings.push(format!("line {}: {cause}, so here it becomes a gap", entry.line))
            }
            None => users.extend(entry.pins.iter().map(|&pins| ((entry.chip, pins), index))),
        }
        leds.push(Led { entry, clash: clash.map(|(clash, _)| clash) });
    }
    // Halves that are wired alike repeat each other, and must not become one half and a row of gaps.
    let clashing: Vec<&Led> = leds
        .iter()
        .filter(|led| matches!(led.clash, Some(Clash::Repeats(_) | Clash::SharesChannel(_))))
        .collect();
    if clashing.len() > 1.max(entries.len() * 2 / 5).min(MOST_REPEATS) {
        let advice = if is_split {
            "Check that --split has the number of LEDs in the left half."
        } else {
            "If this is a split keyboard, give the number of LEDs in its left half with --split N."
        };
        return error_at(
            clashing[0].entry.line,
            format!("from here on, {} LEDs are used twice\n{advice}", clashing.len()),
        );
    }
    Ok(leds)
}

/// `users` has the index of the LED that has each chip's SW and CS pins so far.
fn find_clash(
    entry: &Entry,
    entries: &[Entry],
    users: &HashMap<(u8, (u8, u8)), usize>,
) -> Option<(Clash, String)> {
    let name = |(sw, cs): (u8, u8)| format!("SW{sw}/CS{cs} of chip {}", entry.chip);
    if let Some((pins, first)) =
        entry.pins.iter().find_map(|&pins| Some((pins, *users.get(&(entry.chip, pins))?)))
    {
        let line = entries[first].line;
        return Some(match entries[first].pins == entry.pins {
            true => (Clash::Repeats(first), format!("this LED is on line {line} too")),
            false => (
                Clash::SharesChannel(first),
                format!("this LED has {}, as does the one on line {line}", name(pins)),
            ),
        });
    }
    // One channel for all three colours is a single-colour LED.
    let twice = entry
        .pins
        .iter()
        .find(|&pins| entry.pins.iter().filter(|&other| other == pins).count() == 2)?;
    Some((Clash::WithItself, format!("this LED has {} for two colours", name(*twice))))
}

/// More are taken for a second half, however long the table is.
const MOST_REPEATS: usize = 12;
