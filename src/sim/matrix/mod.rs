//! A simulated matrix chip, as tests see it.

mod breath;
mod chip;
mod description;
mod device;
mod dot;
mod frames;
mod memory;
mod meter;
mod model;
mod port;
mod protocol;
mod scaling;

use core::{fmt, num::NonZeroU32};
use std::{sync::MutexGuard, vec::Vec};

pub use dot::Defect;
pub use model::{Model, UnknownModel};

use self::{chip::Chip, dot::Dot};
use super::{
    AttachError, Bus, Clock, ControlPin, SignalPin,
    bus::ClockLine,
    device::{Input, Shared, present, write_row},
};

/// The error of naming an LED that a simulated chip does not have.
///
/// Needs the feature `sim`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoSuchLed(u8, u8);

impl fmt::Display for NoSuchLed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "this chip has no LED at SW{}/CS{}", self.0, self.1)
    }
}

impl core::error::Error for NoSuchLed {}

/// A simulated matrix chip with its LEDs. Clones are the same chip.
///
/// LEDs are named by their pins, `sw` and `cs`, counted from 1. It prints as rows of characters,
/// denser where the LEDs are brighter.
///
/// Needs the feature `sim`.
#[derive(Clone, Debug)]
pub struct Matrix {
    bus: Bus,
    model: Model,
    chip: Shared<Chip>,
}

impl Matrix {
    /// Puts a chip on `bus`, just powered up, with SDB high and an external resistor of
    /// 20 kΩ, or 10 kΩ on a scaling chip.
    ///
    /// # Errors
    /// If the chip cannot have this 7-bit `address`, or another one has it.
    pub fn attach(bus: &Bus, model: Model, address: impl Into<u8>) -> Result<Self, AttachError> {
        let description = model.description();
        let build = |socket| Chip::new(description, socket);
        let chip = bus.attach(address.into(), description.addresses, ClockLine::Sync, build)?;
        Ok(Self { bus: bus.clone(), model, chip })
    }

    /// What each LED visibly shows, from 0 to 255, with its own scaling but before the global
    /// current: one row for each SW pin.
    pub fn picture(&self) -> Vec<Vec<u8>> {
        let chip = self.chip();
        let rows = chip.dots.chunks(chip.description.cs_pins.into());
        rows.map(|row| row.iter().map(|dot| brightness(&chip, dot)).collect()).collect()
    }

    /// The `(sw, cs)` of every LED that gives light, row by row.
    pub fn lit(&self) -> Vec<(u8, u8)> {
        let chip = self.chip();
        let dots = chip.description.pins().zip(&chip.dots);
        dots.filter(|(_, dot)| chip.shown(dot) > 0).map(|(pins, _)| pins).collect()
    }

    /// One LED of the [`picture`](Self::picture).
    ///
    /// # Errors
    /// If there is no such LED.
    pub fn brightness(&self, sw: u8, cs: u8) -> Result<u8, NoSuchLed> {
        self.inspect(sw, cs, brightness)
    }

    /// The light of one LED, global current included, where 1 is the most that it can give.
    ///
    /// # Errors
    /// If there is no such LED.
    pub fn light(&self, sw: u8, cs: u8) -> Result<f64, NoSuchLed> {
        self.inspect(sw, cs, |chip, dot| chip.light(dot, chip.shown(dot)))
    }

    /// The highest [`light`](Self::light) of one LED since [`Bus::watch_peaks`]. Before that call,
    /// it is the light just now.
    ///
    /// # Errors
    /// If there is no such LED.
    pub fn peak_light(&self, sw: u8, cs: u8) -> Result<f64, NoSuchLed> {
        Ok(self.light(sw, cs)?.max(self.inspect(sw, cs, |_, dot| dot.reading.peak_light)?))
    }

    /// The lowest [`light`](Self::light) of one LED since [`Bus::watch_peaks`]. An LED has not
    /// flickered if this is also its highest.
    ///
    /// # Errors
    /// If there is no such LED.
    pub fn lowest_light(&self, sw: u8, cs: u8) -> Result<f64, NoSuchLed> {
        Ok(self.light(sw, cs)?.min(self.inspect(sw, cs, |_, dot| dot.reading.lowest_light)?))
    }

    /// The average current of all its LEDs just now.
    pub fn milliamps(&self) -> f64 {
        let chip = self.chip();
        chip.dots.iter().map(|dot| chip.milliamps(dot, chip.shown(dot))).sum()
    }

    /// Whether it is out of both software and hardware shutdown.
    pub fn is_running(&self) -> bool {
        self.chip().is_running()
    }

    /// The loops that ABM-1, ABM-2 and ABM-3 have completed, or `None` if it is not breathing.
    pub fn loops_done(&self) -> Option<[u32; 3]> {
        let chip = self.chip();
        let elapsed = chip.elapsed_steps()?;
        Some(chip.memory.patterns.map(|pattern| pattern.loops_done(elapsed)))
    }

    /// What a register holds, or `None` for a page that the chip lacks. F0h is on every page.
    pub fn register(&self, page: u8, register: u8) -> Option<u8> {
        let chip = self.chip();
        let page =
            chip.memory.pages.get(usize::from(page)).filter(|_| chip.description.has_page(page))?;
        Some(match register {
            0xF0 => chip.memory.interrupt_mask,
            _ => page[usize::from(register)],
        })
    }

    /// Breaks one LED, or with `None` mends it.
    ///
    /// # Errors
    /// If there is no such LED.
    pub fn set_defect(&self, sw: u8, cs: u8, defect: Option<Defect>) -> Result<(), NoSuchLed> {
        let index = index_of(&self.chip(), sw, cs)?;
        self.change(|chip| {
            chip.dots[index].defect = defect;
            chip.meter.invalidate();
        });
        Ok(())
    }

    /// Changes the resistor that sets the LED current.
    pub fn set_external_resistor(&self, ohms: NonZeroU32) {
        self.change(|chip| chip.resistor_ohms = ohms.get().into());
    }

    /// Sets how loud the audio input of an IS31FL3731 is, after its gain. At first it is silent.
    pub fn set_audio_level(&self, level: u8) {
        self.change(|chip| chip.audio_level = level);
    }

    /// Takes its power away for a moment, so that it forgets everything.
    pub fn power_cycle(&self) {
        self.change(Chip::power_cycle);
    }

    /// Unplugs it, or plugs it in. An unplugged chip is dark, silent, and forgets everything.
    pub fn set_connected(&self, connected: bool) {
        self.change(|chip| {
            chip.socket.connected = connected;
            if !connected {
                chip.power_cycle();
                chip.came_late = true;
            }
        });
    }

    /// Fills its registers with garbage and leaves it running, as noise or earlier firmware might.
    pub fn scramble(&self, seed: u64) {
        self.change(|chip| chip.scramble(seed));
    }

    /// Its SDB pin, which starts high.
    pub fn sdb(&self) -> ControlPin {
        self.control_pin(Input::Sdb)
    }

    /// Its IICRST pin, which starts low, or `None` if it has none.
    pub fn iicrst(&self) -> Option<ControlPin> {
        let has_iicrst = self.chip().description.has_iicrst;
        has_iicrst.then(|| self.control_pin(Input::Iicrst))
    }

    /// Its INTB pin, which stays high if it has none.
    pub fn intb(&self) -> SignalPin {
        SignalPin { device: self.chip.clone() }
    }

    pub(super) fn model(&self) -> Model {
        self.model
    }

    pub(super) fn clock(&self) -> Clock {
        self.bus.clock()
    }

    fn control_pin(&self, input: Input) -> ControlPin {
        ControlPin { bus: self.bus.clone(), device: self.chip.clone(), input }
    }

    fn chip(&self) -> MutexGuard<'_, Chip> {
        present(&self.chip)
    }

    fn change(&self, change: impl FnOnce(&mut Chip)) {
        self.bus.change(&self.chip, change);
    }

    fn inspect<T>(&self, sw: u8, cs: u8, look: impl Fn(&Chip, &Dot) -> T) -> Result<T, NoSuchLed> {
        let chip = self.chip();
        Ok(look(&chip, &chip.dots[index_of(&chip, sw, cs)?]))
    }
}

fn index_of(chip: &Chip, sw: u8, cs: u8) -> Result<usize, NoSuchLed> {
    chip.description.index_of(sw, cs).ok_or(NoSuchLed(sw, cs))
}

fn brightness(chip: &Chip, dot: &Dot) -> u8 {
    (usize::from(chip.shown(dot)) * usize::from(chip.scale(dot)) / 255 / dot.registers.len()) as u8
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in self.picture() {
            write_row(f, &row)?;
        }
        Ok(())
    }
}
