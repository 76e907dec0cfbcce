//! The command line.

use std::{
    io::{IsTerminal, stdin},
    path::PathBuf,
};

use lexopt::prelude::*;

use crate::{c::macros::Macros, chips::Chip};

pub const USAGE: &str = "\
Usage: import_qmk [OPTIONS] [FOLDER | FILE]

Prints a Rust module for the LEDs of a QMK keyboard. From the keyboard's FOLDER, the module has
its layouts, positions, keys, flags, addresses, settings and highest brightness. From the C FILE
with its LED table, it has only what is in that file. Without either, or with -, standard input
is read.

Options, each of which overrides what is found:
  --chip CHIP            {chips}
  --split N              make a layout for each half; the first N LEDs are the left
  --define NAME[=VALUE]  take a C macro as defined, to choose an #if or to give a setting
  --undefine NAME        take a C macro as not defined
  --table FILE           with a FOLDER, the C file that has the table

As for a C compiler, -D is short for --define, and -U for --undefine.";

pub struct Arguments {
    /// It is a folder or a file, or `None` for standard input.
    pub path: Option<PathBuf>,
    pub chip: Option<Chip>,
    pub split: Option<usize>,
    pub macros: Macros,
    pub table: Option<PathBuf>,
}

pub fn parse() -> Result<Arguments, lexopt::Error> {
    let (mut file, mut chip, mut split, mut table) = (None, None, None, None);
    let mut macros = Macros::default();
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("chip") => chip = Some(parser.value()?.parse()?),
            Long("split") => split = Some(parser.value()?.parse()?),
            Long("define") | Short('D') => {
                let definition = parser.value()?.string()?;
                let (name, value) = definition.split_once('=').unwrap_or((&definition, "1"));
                macros.fix(name, Some(value))?;
            }
            Long("undefine") | Short('U') => macros.fix(&parser.value()?.string()?, None)?,
            Long("table") => table = Some(parser.value()?.into()),
            Long("help") | Short('h') => crate::support::show_help(USAGE),
            Value(name) if file.is_none() => file = Some(name),
            _ => return Err(argument.unexpected()),
        }
    }
    if file.is_none() && stdin().is_terminal() {
        return Err("the folder or the file is missing".into());
    }
    let path = file.filter(|name| name != "-").map(PathBuf::from);
    if table.is_some() && !path.as_ref().is_some_and(|path| path.is_dir()) {
        return Err("--table needs a keyboard's folder".into());
    }
    Ok(Arguments { path, chip, split, macros, table })
}
