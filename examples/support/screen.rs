//! Plays a view in a terminal, in real time.

use std::{
    io::{self, IsTerminal, Write},
    thread,
    time::Duration,
};

use is31fl::sim::View;

/// An animation that redraws itself in place. It does nothing unless output is a terminal.
#[derive(Default)]
pub struct Screen {
    rows_drawn: usize,
}

impl Screen {
    pub fn is_live() -> bool {
        io::stdout().is_terminal()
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
