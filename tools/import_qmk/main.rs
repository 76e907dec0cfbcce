//! Turns the LEDs of a QMK keyboard into a Rust module.
//!
//! `cargo run --example import_qmk -- path/to/keyboard > src/leds.rs`

#[macro_use]
#[path = "../../examples/support/mod.rs"]
mod support;

mod arguments;
mod brightness;
mod c;
mod chips;
mod config;
mod folder;
mod halves;
mod import;
mod initializer;
mod input;
mod json;
mod led_config;
mod module;
mod settings;
mod source;
mod table;

use std::{
    collections::HashSet,
    io::{Write, stdout},
    process::ExitCode,
};

use crate::{arguments::Arguments, support::Outcome};

fn main() -> ExitCode {
    match arguments::parse() {
        Ok(arguments) => support::finish(run(&arguments)),
        Err(error) => support::refuse_arguments(&error, arguments::USAGE),
    }
}

fn run(arguments: &Arguments) -> Outcome {
    let mut warnings = Vec::new();
    let module = match &arguments.path {
        Some(path) if path.is_dir() => import::folder(path, arguments, &mut warnings),
        _ => import::file(arguments, &mut warnings),
    };
    // They may explain an error. One can come twice, as when two parts are under the same `#if`.
    let mut printed = HashSet::new();
    for warning in warnings.iter().filter(|&warning| printed.insert(warning)) {
        eprintln!("warning: {warning}");
    }
    Ok(stdout().write_all(module?.as_bytes())?)
}
