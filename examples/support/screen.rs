//! Draws simulated LEDs in a terminal.

use std::{
    io::{self, IsTerminal, Write},
    thread,
    time::Duration,
};

use is31fl::{
    matrix::{Led, MatrixChip},
    sim::{Matrix, NoSuchLed, View},
};

/// Red, green and blue light, each from 0 to 255.
pub type Light = [u8; 3];

/// An animation that redraws itself in place. It does nothing unless output is a terminal.
#[derive(Default)]
pub struct Screen {
    rows_drawn: usize,
}

impl Screen {
    pub fn is_live() -> bool {
        io::stdout().is_terminal()
    }

    /// Shows `rows` for `time`. `None` is a place without an LED.
    pub fn show(&mut self, rows: &[Vec<Option<Light>>], time: Duration) -> io::Result<()> {
        if !Self::is_live() {
            return Ok(());
        }
        let mut text = "\x1b[A".repeat(self.rows_drawn);
        for row in rows {
            text.extend(row.iter().map(|light| light.map_or("  ".into(), dot)));
            text.push_str("\x1b[0m\n");
        }
        io::stdout().write_all(text.as_bytes())?;
        self.rows_drawn = rows.len();
        thread::sleep(time);
        Ok(())
    }

    /// Shows `view` for `time`.
    pub fn play(&mut self, view: &View, time: Duration) -> io::Result<()> {
        if !Self::is_live() {
            return Ok(());
        }
        let (back_to_the_top, picture) = ("\x1b[A".repeat(self.rows_drawn), view.to_ansi());
        io::stdout().write_all((back_to_the_top + &picture).as_bytes())?;
        self.rows_drawn = picture.lines().count();
        thread::sleep(time);
        Ok(())
    }
}

/// The light of the simulated RGB LED that is on these `channels` of a layout.
pub fn light_of<C: MatrixChip>(
    chips: &[Matrix],
    channels: impl Iterator<Item = (u8, Led<C>)>,
) -> Result<Light, NoSuchLed> {
    let mut light = [0; 3];
    for (value, (chip, led)) in light.iter_mut().zip(channels) {
        *value = (255.0 * chips[usize::from(chip)].light(led.sw(), led.cs())?).round() as u8;
    }
    Ok(light)
}

/// The screen colour that gives as much light. A dark LED stays faintly visible.
pub fn to_srgb(light: Light) -> [u8; 3] {
    light.map(|linear| (40.0 + 215.0 * (f64::from(linear) / 255.0).powf(1.0 / 2.2)) as u8)
}

fn dot(light: Light) -> String {
    let [red, green, blue] = to_srgb(light);
    format!("\x1b[38;2;{red};{green};{blue}m● ")
}
