//! Which key each LED is under, where it is, and what it is for. QMK has that in the three parts of
//! `g_led_config`, or makes those from the JSON.

use std::ops::Range;

use crate::{
    c::error_at,
    initializer::{self, Reader},
    json::Json,
    source::Source,
    support::Outcome,
};

pub type Position = (u8, u8);
/// The rows and the columns of the key matrix.
pub type MatrixSize = (usize, usize);

/// It is QMK's number for a key without an LED.
pub const NO_LED: u8 = 255;
/// QMK keeps a key's row and its column in a byte each.
pub const MOST_ROWS_OR_COLUMNS: usize = 256;

/// A part is `None` if the keyboard does not give it.
#[derive(Default)]
pub struct LedConfig {
    /// The index of each key's LED, by row and column.
    pub keys: Option<Vec<Vec<Option<u8>>>>,
    pub positions: Option<Vec<Position>>,
    pub flags: Option<Vec<u8>>,
}

/// What the parts must fit.
#[derive(Clone, Copy)]
pub struct Shape {
    pub leds: usize,
    /// It is `(0, 0)` if the keyboard does not say. The keys that are listed may enlarge it.
    pub matrix: MatrixSize,
}

impl LedConfig {
    /// The same for the `leds` alone, which are then counted from 0.
    pub fn of(&self, leds: Range<usize>) -> Self {
        let own = |led: &Option<u8>| {
            led.filter(|&led| leds.contains(&led.into())).map(|led| led - leds.start as u8)
        };
        let keys = self.keys.as_ref();
        Self {
            keys: keys.map(|rows| rows.iter().map(|row| row.iter().map(own).collect()).collect()),
            positions: self.positions.as_ref().map(|all| all[leds.clone()].to_vec()),
            flags: self.flags.as_ref().map(|all| all[leds.clone()].to_vec()),
        }
    }
}

pub const NAME: &str = "g_led_config";

pub fn is_config(name: &str) -> bool {
    name == NAME
}

/// A part that cannot be worked out is left out, with a warning.
pub fn from_source(
    source: &Source,
    shape: Shape,
    warnings: &mut Vec<String>,
) -> Outcome<LedConfig> {
    let Some(definition) = initializer::take_only(&mut source.find(is_config), NAME)? else {
        if let Some(hidden) = initializer::find(&source.written, is_config).first() {
            source.report(hidden.name.line..=hidden.name.line, warnings)?;
        }
        return Ok(LedConfig::default());
    };
    source.report(definition.lines(), warnings)?;
    let (mut body, mut found) = (definition.body, LedConfig::default());
    found.keys = part(&mut body, "keys", warnings, |body, warnings| {
        key_matrix(&body.braced(numbers)?, shape.matrix, warnings)
    })
    .flatten();
    if let Some((line, listed)) =
        part(&mut body, "positions", warnings, |body, _| body.braced(numbers))
    {
        let positions = listed.iter().map(position).collect::<Outcome<_>>()?;
        found.positions =
            Some(fit_positions(positions, shape.leds, &format!("line {line}"), warnings));
    }
    found.flags = part(&mut body, "flags", warnings, |body, warnings| {
        fit_flags(&numbers(body)?, shape.leds, warnings)
    });
    Ok(found)
}

/// The line of a list, and its items.
type Listed<T = i64> = (usize, Vec<T>);

fn numbers(body: &mut Reader) -> Outcome<Listed> {
    body.braced(Reader::number)
}

/// Reads the next part of `g_led_config`, if there is one, and the comma after it.
fn part<T>(
    body: &mut Reader,
    name: &str,
    warnings: &mut Vec<String>,
    read: impl Fn(&mut Reader, &mut Vec<String>) -> Outcome<T>,
) -> Option<T> {
    let mut own = body.split_off_item()?;
    let read = read(&mut own, warnings).and_then(|part| own.expect_end().map(|()| part));
    read.map_err(|cause| warnings.push(format!("{cause}, so the {name} in `{NAME}` were left out")))
        .ok()
}

fn bytes((line, numbers): &Listed, noun: &str) -> Outcome<Vec<u8>> {
    let byte = |&number: &i64| {
        u8::try_from(number)
            .or_else(|_| error_at(*line, format!("`{number}` is not {noun} from 0 to 255")))
    };
    numbers.iter().map(byte).collect()
}

/// QMK would not build a wrong one either.
fn position(listed: &Listed) -> Outcome<Position> {
    match bytes(listed, "a coordinate")?[..] {
        [x, y] => Ok((x, y)),
        _ => error_at(listed.0, "a position is {x, y}"),
    }
}

fn key_matrix(
    (line, listed): &Listed<Listed>,
    (rows, columns): MatrixSize,
    warnings: &mut Vec<String>,
) -> Outcome<Option<Vec<Vec<Option<u8>>>>> {
    let Some(longest) = listed.iter().map(|(_, row)| row.len()).max() else { return Ok(None) };
    let (rows, columns) = (rows.max(listed.len()), columns.max(longest));
    if rows.max(columns) > MOST_ROWS_OR_COLUMNS {
        return error_at(*line, format!("QMK has no key matrix of {rows} by {columns}"));
    }
    let missing = rows * columns - listed.iter().map(|(_, row)| row.len()).sum::<usize>();
    if missing > 0 {
        warnings.push(format!(
            "line {line}: `{NAME}` omits {missing} of the {rows} by {columns} keys; those have LED 0, as in QMK"
        ));
    }
    let mut matrix = vec![vec![Some(0); columns]; rows];
    for (row, (line, leds)) in matrix.iter_mut().zip(listed) {
        // In a byte, -1 is `NO_LED` too.
        let leds = leds.iter().map(|&led| if led == -1 { NO_LED.into() } else { led }).collect();
        for (key, led) in row.iter_mut().zip(bytes(&(*line, leds), "an LED's index")?) {
            *key = (led != NO_LED).then_some(led);
        }
    }
    Ok(Some(matrix))
}

fn fit_flags(listed: &Listed, leds: usize, warnings: &mut Vec<String>) -> Outcome<Vec<u8>> {
    let mut flags = bytes(listed, "a set of flags")?;
    // `{0}` is the usual way to write that all are 0.
    if flags.len() < leds && flags.iter().any(|&flags| flags != 0) {
        let (line, count) = (listed.0, flags.len());
        warnings.push(format!(
            "line {line}: there are flags for {count} of {leds} LEDs; the others have none, as in QMK"
        ));
    }
    flags.resize(leds, 0);
    Ok(flags)
}

/// Like [`from_source`], for the `layout` in the JSON `file`.
pub fn from_json(file: &str, layout: &Json, shape: Shape, warnings: &mut Vec<String>) -> LedConfig {
    let leds = match layout {
        Json::List(leds) if leds.iter().all(|led| matches!(led, Json::Object(_))) => leds,
        _ => {
            warnings.push(format!("{file}: `layout` is not a list of LEDs, so it was left out"));
            return LedConfig::default();
        }
    };
    // QMK takes a number that is absent as 0.
    let byte = |led: &Json, key| led.get(key).map_or(Some(0), Json::byte);
    let key = |led: &Json| match led.get("matrix").map(Json::items) {
        None => Some(None),
        Some([row, column]) => row.byte().zip(column.byte()).map(Some),
        Some(_) => None,
    };
    let keys = each(leds, key, "`matrix` of a row and a column", "keys", file, warnings);
    let position = |led: &Json| byte(led, "x").zip(byte(led, "y"));
    let positions = each(leds, position, "`x` and `y`", "positions", file, warnings);
    let flags = each(leds, |led| byte(led, "flags"), "`flags`", "flags", file, warnings);
    LedConfig {
        keys: keys.and_then(|keys| keys_of_leds(&keys, shape.matrix)),
        positions: positions.map(|positions| fit_positions(positions, shape.leds, file, warnings)),
        flags: flags.map(|mut flags| {
            flags.resize(shape.leds, 0);
            flags
        }),
    }
}

/// Reads one `part` from all `leds`, or warns of the first that lacks what is `wanted`.
fn each<T>(
    leds: &[Json],
    read: impl Fn(&Json) -> Option<T>,
    wanted: &str,
    part: &str,
    file: &str,
    warnings: &mut Vec<String>,
) -> Option<Vec<T>> {
    let all: Result<_, _> = leds.iter().enumerate().map(|(at, led)| read(led).ok_or(at)).collect();
    all.map_err(|index| {
        warnings.push(format!(
            "{file}: LED {index} of `layout` has no {wanted} from 0 to 255, so the {part} were left out"
        ))
    })
    .ok()
}

/// Turns each LED's key into each key's LED. Of two LEDs under one key, QMK takes the later.
fn keys_of_leds(keys: &[Option<(u8, u8)>], size: MatrixSize) -> Option<Vec<Vec<Option<u8>>>> {
    let (rows, columns) = keys.iter().flatten().fold(size, |(rows, columns), &(row, column)| {
        (rows.max(usize::from(row) + 1), columns.max(usize::from(column) + 1))
    });
    let mut matrix = vec![vec![None; columns]; rows];
    for (led, key) in (0..NO_LED).zip(keys) {
        if let Some((row, column)) = *key {
            matrix[usize::from(row)][usize::from(column)] = Some(led);
        }
    }
    (rows * columns > 0).then_some(matrix)
}

fn fit_positions(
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
