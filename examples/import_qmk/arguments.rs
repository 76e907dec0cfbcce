//! The command line.

use std::{
    io::{IsTerminal, stdin},
    path::PathBuf,
};

use lexopt::prelude::*;

use crate::chips::Chip;

pub const USAGE: &str = "\
Usage: import_qmk [--chip CHIP] [--split N] [FILE]

Prints a Rust module with the LED table of a QMK keyboard. FILE is the C file that has the
table; without it, or with -, standard input is read.

Options:
  --chip CHIP  {chips}, if the
               file does not name the chip, or if the board has the B part
  --split N    make a layout for each half of a split keyboard; the first N LEDs are the left";

pub struct Arguments {
    /// `None` is standard input.
    pub file: Option<PathBuf>,
    pub chip: Option<Chip>,
    pub split: Option<usize>,
}

pub fn parse() -> Result<Arguments, lexopt::Error> {
    let (mut file, mut chip, mut split) = (None, None, None);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("chip") => chip = Some(parser.value()?.parse()?),
            Long("split") => split = Some(parser.value()?.parse()?),
            Long("help") | Short('h') => crate::support::show_help(USAGE),
            Value(name) if file.is_none() => file = Some(name),
            _ => return Err(argument.unexpected()),
        }
    }
    if file.is_none() && stdin().is_terminal() {
        return Err("the file is missing".into());
    }
    Ok(Arguments { file: file.filter(|name| name != "-").map(PathBuf::from), chip, split })
}
