//! A rainbow on 87 RGB keys and two simulated IS31FL3737s, beside a key scan and on USB power. The
//! board has a Caps Lock light, and its right half is unplugged for a while.
//!
//! `cargo run --example keyboard --all-features`

mod keys;
#[path = "../support/mod.rs"]
mod support;

use std::{cell::RefCell, ops::Range, process::ExitCode, time::Duration};

use embedded_hal_bus::i2c::RefCellDevice;
use is31fl::{
    Error, Strap,
    board::{Panel, Rgb},
    is31fl3737::{Address, Chip, Config, ExternalResistor, Is31fl3737},
    sim::{Bus, Matrix, Model},
};
use keys::{CAPS_LOCK_LIGHT, LAYOUT};
use smart_leds::hsv::{Hsv, hsv2rgb};
use support::{
    Outcome,
    screen::{Light, Screen, light_of},
};

type Keys<'a> = Panel<Chip, RefCellDevice<'a, Bus>, Rgb, 2>;

const ADDRESSES: [Address; 2] = [Address::new(Strap::Gnd), Address::new(Strap::Vcc)];
/// This board's white is too blue.
const WHITE_BALANCE: [u8; 3] = [255, 235, 200];
const BYTES_PER_TICK: usize = 40;
const LIMIT_MILLIAMPS: u32 = 400;
const TICK: Duration = Duration::from_millis(1);
const TICKS: u32 = 2048;
const TICKS_PER_REDRAW: u32 = 16;
const TICKS_PER_SEARCH: u32 = 100;
const UNPLUGGED: Range<u32> = 1250..1650;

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
    keys.set_white_balance(WHITE_BALANCE);
    keys.set_power_limit(ExternalResistor::ohms::<20_000>(), LIMIT_MILLIAMPS);
    keys.init(Config::new().with_global_current(255), &mut bus.clock())?;
    bus.take_traffic();
    bus.watch_peaks();

    let (clock, mut screen, mut worst_bytes) = (bus.clock(), Screen::default(), 0);
    let mut events = Vec::new();
    for tick in 0..TICKS {
        let next_tick = clock.now() + TICK;
        chips[1].set_connected(!UNPLUGGED.contains(&tick));

        draw(&mut keys, tick)?;
        events.extend(send(&mut keys, tick)?.map(|event| format!("Tick {tick}: {event}")));

        worst_bytes = worst_bytes.max(bus.take_traffic().bytes);
        clock.advance_to(next_tick);
        if tick % TICKS_PER_REDRAW == 0 && Screen::is_live() {
            screen.show(&lights(&chips)?, TICK * TICKS_PER_REDRAW)?;
        }
    }

    let milliamps = bus.peak_milliamps().ok_or("the current was not measured")?;
    let channels = (0..LAYOUT.led_count()).flat_map(|index| LAYOUT.channels(index));
    let key_count = channels.map(Iterator::count).filter(|&count| count == 3).count();
    let lit = lights(&chips)?.into_iter().flatten().flatten().filter(|&light| light != [0; 3]);
    println!("{key_count} keys for {TICKS} ticks of {TICK:?}");
    events.iter().for_each(|event| println!("{event}"));
    println!("Lit at the end: {} LEDs", lit.count());
    println!("Worst tick: {worst_bytes} bytes (budget {BYTES_PER_TICK})");
    println!("Highest current: {milliamps:.2} mA (limit {LIMIT_MILLIAMPS})");
    if worst_bytes > BYTES_PER_TICK || milliamps > LIMIT_MILLIAMPS.into() {
        return Err("a budget was exceeded".into());
    }
    support::check_protocol(&bus)
}

fn draw(keys: &mut Keys, tick: u32) -> Outcome {
    // The rainbow pales to white, which would draw twice the limit, and comes back.
    let sat = (tick.abs_diff(TICKS / 2) / 2).min(255) as u8;
    keys.set_colors((0..LAYOUT.led_count()).map(|index| {
        let (x, _) = LAYOUT.position(index).unwrap_or_default();
        hsv2rgb(Hsv { hue: (14 * x as u32 + tick / 4) as u8, sat, val: 255 })
    }));

    let (x, y) = CAPS_LOCK_LIGHT;
    let index = LAYOUT.index_at(x, y).ok_or("the layout has no Caps Lock light")?;
    let is_locked = tick / 512 % 2 == 1;
    Ok(keys.set(index, if is_locked { [255; 3] } else { [0; 3] })?)
}

/// Uses the bus for one tick, and says if a half has come or gone.
fn send(keys: &mut Keys, tick: u32) -> Outcome<Option<String>> {
    if tick.is_multiple_of(TICKS_PER_SEARCH) && keys.absent_chips().next().is_some() {
        return Ok(keys.find_absent_chips().then(|| "the half is back".into()));
    }
    match keys.flush_slice(BYTES_PER_TICK) {
        Ok(_) => Ok(None),
        Err(Error::Chip { chip, .. }) => {
            keys.set_present(chip, false)?;
            Ok(Some(format!("chip {chip} is gone")))
        }
        Err(error) => Err(error.into()),
    }
}

/// What the simulated LEDs show, in the keyboard's shape.
fn lights(chips: &[Matrix]) -> Outcome<Vec<Vec<Option<Light>>>> {
    let (width, height) = LAYOUT.size();
    let light = |index| Ok(light_of(chips, LAYOUT.channels(index)?)?);
    let row = |y| (0..width).map(|x| LAYOUT.index_at(x, y).map(light).transpose()).collect();
    (0..height).map(row).collect()
}
