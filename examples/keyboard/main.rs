//! Ripples on 87 RGB keys and two simulated IS31FL3737s, beside a key scan and on USB power. The
//! board has a Caps Lock light and an underglow, and its right half is unplugged for a while.
//!
//! `cargo run --example keyboard --all-features`
//!
//! The importer printed `leds.rs` from `heron`, the QMK folder of a made-up keyboard:
//!
//! `cargo run --example import_qmk -- examples/keyboard/heron > examples/keyboard/leds.rs`

mod leds;
mod ripple;
mod simulation;
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;

use leds::{FLAGS, KEY_LEDS};
use ripple::UNDERGLOW;
use simulation::{
    BYTES_PER_TICK, LIMIT_MILLIAMPS, Simulation, TICK, TICKS_PER_REDRAW, TICKS_PER_ROUND,
};
use support::{Outcome, screen::Screen};

const TICKS: u32 = 2 * TICKS_PER_ROUND;

fn main() -> ExitCode {
    support::finish(keyboard())
}

fn keyboard() -> Outcome {
    let (mut simulation, mut screen, mut worst_bytes) =
        (Simulation::start()?, Screen::default(), 0);
    simulation.bus.take_traffic();
    simulation.bus.watch_peaks();
    for tick in 0..TICKS {
        if tick.is_multiple_of(TICKS_PER_REDRAW) {
            screen.play(&simulation.view, TICK * TICKS_PER_REDRAW)?;
        }
        simulation.run_tick(tick)?;
        worst_bytes = worst_bytes.max(simulation.bus.take_traffic().bytes);
    }

    let Simulation { bus, view, events, .. } = simulation;
    let milliamps = bus.peak_milliamps().ok_or("the current was not measured")?;
    let key_count = KEY_LEDS.as_flattened().iter().flatten().count();
    let lit =
        (0..FLAGS.len()).filter(|&led| view.light(led).is_some_and(|light| light != [0.0; 3]));
    let (below, on_top): (Vec<_>, Vec<_>) = lit.partition(|&led| FLAGS[led] & UNDERGLOW != 0);
    println!("{key_count} keys for {TICKS} ticks of {TICK:?}");
    events.iter().for_each(|event| println!("{event}"));
    println!("Lit at the end: {} LEDs on top, and {} below", on_top.len(), below.len());
    println!("Worst tick: {worst_bytes} bytes (budget {BYTES_PER_TICK})");
    println!("Highest current: {milliamps:.2} mA (limit {LIMIT_MILLIAMPS})");
    if worst_bytes > BYTES_PER_TICK || milliamps > LIMIT_MILLIAMPS.into() {
        return Err("a budget was exceeded".into());
    }
    support::check_protocol(&bus)
}
