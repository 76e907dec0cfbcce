//! The keyboard on simulated chips, and a few seconds of its life.

use std::{ops::Range, time::Duration};

use is31fl::{
    Error,
    board::{Panel, Rgb},
    is31fl3737::{Chip, ExternalResistor, Is31fl3737},
    sim::{Bus, Matrix, Model, View},
};

use super::{
    leds::{ADDRESSES, CONFIG, FLAGS, LAYOUT, MAX_GLOBAL_CURRENT, POSITIONS},
    ripple::{INDICATOR, Ripples, UNDERGLOW},
    support::Outcome,
};

pub const BYTES_PER_TICK: usize = 40;
pub const LIMIT_MILLIAMPS: u32 = 400;
pub const TICK: Duration = Duration::from_millis(1);
pub const TICKS_PER_REDRAW: u32 = 20;
/// The typing repeats after so many.
pub const TICKS_PER_ROUND: u32 = 2400;

/// This board's white is too blue.
const WHITE_BALANCE: [u8; 3] = [255, 235, 200];
const TICKS_PER_SEARCH: u32 = 100;
/// All keys start white, which would draw far more than the limit.
const LAMP_TEST: Range<u32> = 0..300;
const UNPLUGGED: Range<u32> = 1250..1650;

/// The row and the column of some keys.
const CAPS_LOCK: (usize, usize) = (3, 0);
const ENTER: (usize, usize) = (3, 13);
const H: (usize, usize) = (3, 6);
/// When in a round each key is struck.
const TYPING: [(u32, (usize, usize)); 4] =
    [(500, CAPS_LOCK), (1000, ENTER), (1550, CAPS_LOCK), (2100, H)];

pub struct Simulation {
    pub bus: Bus,
    pub view: View,
    /// When the right half went and came.
    pub events: Vec<String>,
    right_half: Matrix,
    keys: Panel<Chip, Bus, Rgb, 2>,
    ripples: Ripples,
    is_locked: bool,
}

impl Simulation {
    pub fn start() -> Outcome<Self> {
        let bus = Bus::new();
        let [left, right] =
            ADDRESSES.map(|address| Matrix::attach(&bus, Model::Is31fl3737, address));
        let chips = [left?, right?];
        let view = View::new(LAYOUT, &chips)?.with_positions(&POSITIONS)?;

        let drivers = ADDRESSES.map(|address| Is31fl3737::new(bus.clone(), address));
        let mut keys = Panel::new(drivers, LAYOUT);
        keys.set_white_balance(WHITE_BALANCE);
        keys.set_power_limit(ExternalResistor::ohms::<20_000>(), LIMIT_MILLIAMPS);
        keys.init(CONFIG, &mut bus.clock())?;
        keys.set_global_current(MAX_GLOBAL_CURRENT);

        let ([_, right_half], events, ripples) = (chips, Vec::new(), Ripples::default());
        Ok(Self { bus, view, events, right_half, keys, ripples, is_locked: true })
    }

    /// Does what the firmware would do in one tick, and moves the clock on to the next.
    pub fn run_tick(&mut self, tick: u32) -> Outcome {
        let next_tick = self.bus.clock().now() + TICK;
        self.right_half.set_connected(!UNPLUGGED.contains(&tick));
        self.scan(tick);
        if tick.is_multiple_of(TICKS_PER_REDRAW) {
            self.draw(tick);
        }
        self.send(tick)?;
        self.bus.clock().advance_to(next_tick);
        Ok(())
    }

    fn scan(&mut self, tick: u32) {
        for (_, key) in TYPING.into_iter().filter(|&(due, _)| due == tick % TICKS_PER_ROUND) {
            self.ripples.strike(key, tick);
            self.is_locked ^= key == CAPS_LOCK;
        }
    }

    fn draw(&mut self, tick: u32) {
        let white_if = |is_on| [if is_on { 255 } else { 0 }; 3].into();
        self.keys.set_colors(FLAGS.iter().enumerate().map(|(led, flags)| {
            if flags & INDICATOR != 0 {
                white_if(self.is_locked)
            } else if flags & UNDERGLOW == 0 && LAMP_TEST.contains(&tick) {
                white_if(true)
            } else {
                self.ripples.color(led, tick)
            }
        }));
    }

    fn send(&mut self, tick: u32) -> Outcome {
        if tick.is_multiple_of(TICKS_PER_SEARCH) && self.keys.absent_chips().next().is_some() {
            if self.keys.find_absent_chips() {
                self.events.push(format!("Tick {tick}: the half is back"));
            }
            return Ok(());
        }
        match self.keys.flush_slice(BYTES_PER_TICK) {
            Ok(_) => Ok(()),
            Err(Error::Chip { chip, .. }) => {
                self.events.push(format!("Tick {tick}: chip {chip} is gone"));
                Ok(self.keys.set_present(chip, false)?)
            }
            Err(error) => Err(error.into()),
        }
    }
}
