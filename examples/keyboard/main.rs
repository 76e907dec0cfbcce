//! A rainbow on 87 RGB keys and two simulated IS31FL3737s, beside a key scan and on USB power.
//!
//! `cargo run --example keyboard --all-features`

mod keys;
#[path = "../support/mod.rs"]
mod support;

use std::{cell::RefCell, process::ExitCode, time::Duration};

use embedded_hal_bus::i2c::RefCellDevice;
use is31fl::{
    Strap,
    board::Panel,
    is31fl3737::{Address, Config, ExternalResistor, Is31fl3737},
    sim::{Bus, Matrix, Model},
};
use keys::{LAYOUT, SHAPE};
use smart_leds::hsv::{Hsv, hsv2rgb};
use support::{
    Outcome,
    screen::{Light, Screen, light_of},
};

const ADDRESSES: [Address; 2] = [Address::new(Strap::Gnd), Address::new(Strap::Vcc)];
const BYTES_PER_TICK: usize = 40;
const LIMIT_MILLIAMPS: u32 = 400;
const TICK: Duration = Duration::from_millis(1);
const TICKS: u32 = 2048;
const TICKS_PER_REDRAW: u32 = 16;

fn main() -> ExitCode {
    support::finish(keyboard())
}

fn keyboard() -> Outcome {
    let bus = Bus::new();
    let [left, right] = ADDRESSES.map(|address| Matrix::attach(&bus, Model::Is31fl3737, address));
    let chips = [left?, right?];

    let shared = RefCell::new(bus.clone());
    let drivers = ADDRESSES.map(|address| Is31fl3737::new(RefCellDevice::new(&shared), address));
    let mut keys = Panel::new(drivers, LAYOUT);
    keys.set_power_limit(ExternalResistor::ohms::<20_000>(), LIMIT_MILLIAMPS);
    keys.init(Config::new().with_global_current(255), &mut bus.clock())?;
    bus.take_traffic();
    bus.watch_peaks();

    let (clock, mut screen, mut worst_bytes) = (bus.clock(), Screen::default(), 0);
    for tick in 0..TICKS {
        let next_tick = clock.now() + TICK;
        // The rainbow pales to white, which would draw more than twice the limit, and comes back.
        let sat = (tick.abs_diff(TICKS / 2) / 2).min(255) as u8;
        let columns = SHAPE.iter().flat_map(|row| row.match_indices('#').map(|(x, _)| x as u32));
        keys.set_colors(
            columns.map(|x| hsv2rgb(Hsv { hue: (14 * x + tick / 4) as u8, sat, val: 255 })),
        );
        keys.flush_slice(BYTES_PER_TICK)?;

        worst_bytes = worst_bytes.max(bus.take_traffic().bytes);
        clock.advance_to(next_tick);
        if tick % TICKS_PER_REDRAW == 0 && Screen::is_live() {
            screen.show(&lights(&chips)?, TICK * TICKS_PER_REDRAW)?;
        }
    }

    let milliamps = bus.peak_milliamps().ok_or("the current was not measured")?;
    println!("{} keys for {TICKS} ticks of {TICK:?}", LAYOUT.led_count());
    println!("Worst tick: {worst_bytes} bytes (budget {BYTES_PER_TICK})");
    println!("Highest current: {milliamps:.2} mA (limit {LIMIT_MILLIAMPS})");
    if worst_bytes > BYTES_PER_TICK || milliamps > LIMIT_MILLIAMPS.into() {
        return Err("a budget was exceeded".into());
    }
    support::check_protocol(&bus)
}

/// What the simulated keys show, in the keyboard's shape.
fn lights(chips: &[Matrix]) -> Outcome<Vec<Vec<Option<Light>>>> {
    let mut keys = Vec::new();
    for index in 0..LAYOUT.led_count() {
        keys.push(light_of(chips, LAYOUT.channels(index)?)?);
    }
    let mut keys = keys.into_iter();
    let mut row =
        |row: &str| row.chars().map(|place| (place == '#').then(|| keys.next())?).collect();
    Ok(SHAPE.map(&mut row).into())
}
