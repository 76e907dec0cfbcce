//! Where the LEDs are: the second of the three lists of `g_led_config`.

use crate::{
    support::Outcome,
    tokens::{self, Definition, Reader, Token, error_at},
};

pub type Position = (u8, u8);

pub fn read(tokens: &[Token], leds: usize) -> Outcome<Option<Vec<Position>>> {
    let read = || {
        let definition = tokens::find_definition(tokens, |name| name == "g_led_config")?;
        definition.map(|definition| read_config(definition, leds)).transpose()
    };
    read().map_err(|error| {
        format!("{error}\nWithout `g_led_config`, the table is imported alone.").into()
    })
}

fn read_config(Definition { mut body, .. }: Definition, leds: usize) -> Outcome<Vec<Position>> {
    body.expect("{", "the key matrix in braces")?;
    let mut depth = 1;
    while depth > 0 {
        match body.take()?.text {
            "{" => depth += 1,
            "}" => depth -= 1,
            _ => {}
        }
    }
    body.expect(",", "`,` and the positions")?;
    let line = body.expect("{", "the positions in braces")?.line;
    let positions = body.list(read_position)?;
    if positions.len() != leds {
        return error_at(line, format!("there are {} positions for {leds} LEDs", positions.len()));
    }
    Ok(positions)
}

fn read_position(body: &mut Reader) -> Outcome<Position> {
    let line = body.expect("{", "a position in braces")?.line;
    match body.list(|body| body.number("a coordinate", 255))?[..] {
        [x, y] => Ok((x, y)),
        _ => error_at(line, "a position is {x, y}"),
    }
}
