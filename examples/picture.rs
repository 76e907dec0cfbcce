//! Films one round of the example `keyboard`, and prints it as an SVG that loops.
//!
//! `cargo run --example picture --all-features > docs/picture.svg`

#[path = "keyboard/leds.rs"]
mod leds;
#[path = "keyboard/ripple.rs"]
mod ripple;
#[path = "keyboard/simulation.rs"]
mod simulation;
mod support;

use std::{
    io::{Write, stdout},
    process::ExitCode,
};

use is31fl::sim::Recording;
use simulation::{Simulation, TICKS_PER_REDRAW, TICKS_PER_ROUND};
use support::Outcome;

/// This gives 25 frames a second, which keeps the file small.
const TICKS_PER_FRAME: u32 = 2 * TICKS_PER_REDRAW;

fn main() -> ExitCode {
    support::finish(picture())
}

fn picture() -> Outcome {
    let mut simulation = Simulation::start()?;
    let mut film = Recording::new(simulation.view.clone());
    // The first round has the lamp test and the unplugging. The second ends as it begins.
    for tick in 0..2 * TICKS_PER_ROUND {
        if tick >= TICKS_PER_ROUND && tick.is_multiple_of(TICKS_PER_FRAME) {
            film.capture();
        }
        simulation.run_tick(tick)?;
    }
    stdout().write_all(film.to_svg().as_bytes())?;
    support::check_protocol(&simulation.bus)
}
