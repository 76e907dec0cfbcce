//! Where the LEDs are: in the second of the three lists of `g_led_config`, or in the JSON.

use crate::{
    initializer::{self, Reader},
    json::Json,
    macros::Macros,
    source::Source,
    support::Outcome,
    tokens::error_at,
};

pub type Position = (u8, u8);

pub fn is_config(name: &str) -> bool {
    name == "g_led_config"
}

/// The positions of so many `leds`. If they cannot be worked out, it warns and gives none.
pub fn from_source(
    source: &Source,
    leds: usize,
    warnings: &mut Vec<String>,
) -> Outcome<Option<Vec<Position>>> {
    let Some(mut definition) = initializer::take_only(&mut source.find(is_config), "g_led_config")?
    else {
        return Ok(None);
    };
    warnings.extend(source.guesses_at(definition.name.line..=definition.last_line()));
    let (line, listed) = match read_config(&mut definition.body, &source.macros) {
        Ok(found) => found,
        Err(cause) => {
            warnings.push(format!("{cause}, so the positions in `g_led_config` were left out"));
            return Ok(None);
        }
    };
    // QMK would not build these either.
    let checked = listed.into_iter().map(|(line, numbers)| match numbers[..] {
        [x @ 0..256, y @ 0..256] => Ok((x as u8, y as u8)),
        [0..256, wrong] | [wrong, _] => {
            error_at(line, format!("`{wrong}` is not a coordinate from 0 to 255"))
        }
        _ => error_at(line, "a position is {x, y}"),
    });
    Ok(Some(fit(checked.collect::<Outcome<_>>()?, leds, &format!("line {line}"), warnings)))
}

/// The numbers of one position, and their line.
type Listed = (usize, Vec<i64>);

/// Gives the line of the list too.
fn read_config(body: &mut Reader, macros: &Macros) -> Outcome<(usize, Vec<Listed>)> {
    // The key matrix is in braces, or is a macro with arguments.
    let mut depth = 0;
    loop {
        match body.take()?.text {
            "{" | "(" => depth += 1,
            "}" | ")" => depth -= 1,
            "," | ";" if depth <= 0 => break,
            _ => {}
        }
    }
    let line = body.expect("{", "the positions in braces")?.line;
    let coordinate = |body: &mut Reader| {
        let (words, line) = body.field()?;
        macros
            .evaluate(&words)
            .map_or_else(|| error_at(line, format!("`{}` is not a number", words.join(" "))), Ok)
    };
    let listed = body.list(|body| {
        Ok((body.expect("{", "a position in braces")?.line, body.list(coordinate)?))
    })?;
    Ok((line, listed))
}

/// Like [`from_source`], for the `layout` in the JSON `file`.
pub fn from_json(
    file: &str,
    layout: &Json,
    leds: usize,
    warnings: &mut Vec<String>,
) -> Option<Vec<Position>> {
    // QMK takes a coordinate that is absent as 0.
    let coordinate = |led: &Json, axis| match led {
        Json::Object(_) => led.get(axis).map_or(Some(0), Json::byte),
        _ => None,
    };
    let positions = match layout {
        Json::List(leds) => {
            leds.iter().map(|led| coordinate(led, "x").zip(coordinate(led, "y"))).collect()
        }
        _ => None,
    };
    if positions.is_none() {
        warnings.push(format!("{file}: `layout` is not a list of x and y from 0 to 255, so its positions were left out"));
    }
    Some(fit(positions?, leds, file, warnings))
}

fn fit(
    mut positions: Vec<Position>,
    leds: usize,
    place: &str,
    warnings: &mut Vec<String>,
) -> Vec<Position> {
    let count = positions.len();
    if count != leds {
        let outcome = if count > leds {
            "the later ones belong to other LEDs, such as an underglow, and were left out"
        } else {
            "the other LEDs are put at (0, 0), as in QMK"
        };
        warnings.push(format!("{place}: there are {count} positions for {leds} LEDs; {outcome}"));
    }
    positions.resize(leds, (0, 0));
    positions
}
