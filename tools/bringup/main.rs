//! First light on a new board, from a Raspberry Pi or any Linux machine with an I2C bus.
//!
//! `cargo run --example bringup --features sim -- --chip 3737 --bus 1 --address 0x50 walk`

#[macro_use]
#[path = "../../examples/support/mod.rs"]
mod support;

mod arguments;
mod chips;
mod commands;
#[cfg(target_os = "linux")]
mod linux;
mod report;
mod simulated;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments = match arguments::parse() {
        Ok(arguments) => arguments,
        Err(error) => return support::refuse_arguments(&error, arguments::USAGE),
    };
    support::finish(match &arguments.bus {
        None => simulated::run(&arguments),
        #[cfg(target_os = "linux")]
        Some(device) => linux::run(device, &arguments),
        #[cfg(not(target_os = "linux"))]
        Some(_) => Err("--bus needs Linux; here only --sim works".into()),
    })
}
