//! Turns the LED table of a QMK keyboard into a Rust module.
//!
//! `cargo run --example import_qmk -- my_board.c > src/leds.rs`

#[macro_use]
#[path = "../support/mod.rs"]
mod support;

mod arguments;
mod chips;
mod halves;
mod input;
mod module;
mod positions;
mod table;
mod tokens;

use std::{
    io::{Write, stdout},
    process::ExitCode,
};

use crate::{arguments::Arguments, support::Outcome};

fn main() -> ExitCode {
    match arguments::parse() {
        Ok(arguments) => support::finish(import(&arguments)),
        Err(error) => support::refuse_arguments(&error, arguments::USAGE),
    }
}

fn import(arguments: &Arguments) -> Outcome {
    let text = input::read(arguments.file.as_deref())?;
    let tokens = tokens::split(&text)?;
    let table = table::read(&tokens, arguments.chip)?;
    let positions = positions::read(&tokens, table.entries.len())?;
    let halves = halves::divide(&table.entries, positions.as_deref(), arguments.split)?;
    for warning in halves.iter().flat_map(|half| &half.warnings) {
        eprintln!("warning: {warning}");
    }
    Ok(stdout().write_all(module::print(&table, &halves).as_bytes())?)
}
