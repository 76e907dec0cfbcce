//! A simulated IS31FL3196A, as tests see it.

mod breath;
mod chip;

use core::fmt;
use std::sync::MutexGuard;

use self::chip::Chip;
use super::{
    AttachError, Bus, Clock, ControlPin, SignalPin,
    bus::ClockLine,
    device::{Input, Shared, present, write_row},
};

/// A simulated IS31FL3196A with its LEDs. Clones are the same chip.
///
/// It prints OUT1 to OUT6 as a row of characters, denser where the LEDs are brighter.
///
/// It has no audio input: the audio settings are checked and kept, and change no output.
///
/// Needs the feature `sim`.
#[derive(Clone, Debug)]
pub struct SixChannel {
    bus: Bus,
    chip: Shared<Chip>,
}

impl SixChannel {
    /// Puts a chip on `bus`, just powered up, with SDB high.
    ///
    /// # Errors
    /// If the chip cannot have this 7-bit `address`, or another one has it.
    pub fn attach(bus: &Bus, address: impl Into<u8>) -> Result<Self, AttachError> {
        let addresses = [0b110_0100, 0b110_0101, 0b110_0110, 0b110_0111];
        let chip = bus.attach(address.into(), &addresses, ClockLine::Cascade, Chip::new)?;
        Ok(Self { bus: bus.clone(), chip })
    }

    /// What OUT1 to OUT6 visibly show, from 0 to 255.
    pub fn outputs(&self) -> [u8; 6] {
        self.chip().outputs()
    }

    /// The highest of the [`outputs`](Self::outputs) since [`Bus::watch_peaks`]. Before that call,
    /// it is the outputs just now.
    pub fn peak_outputs(&self) -> [u8; 6] {
        let chip = self.chip();
        chip.peaks.unwrap_or_else(|| chip.outputs())
    }

    /// The average current of all its LEDs just now.
    pub fn milliamps(&self) -> f64 {
        let chip = self.chip();
        chip.milliamps(chip.outputs())
    }

    /// Whether it is out of both software and hardware shutdown.
    pub fn is_running(&self) -> bool {
        self.chip().is_running()
    }

    /// What was last written to a register, latched or not.
    pub fn register(&self, register: u8) -> u8 {
        self.chip().written[usize::from(register)]
    }

    /// Gives it auto-increment. Without, a burst is a violation and only its first byte lands.
    pub fn allow_bursts(&self) {
        self.chip().auto_increments = true;
    }

    /// Takes its power away for a moment, so that it forgets everything.
    pub fn power_cycle(&self) {
        self.change(Chip::reset);
    }

    /// Unplugs it, or plugs it in. An unplugged chip is dark, silent, and forgets everything.
    pub fn set_connected(&self, connected: bool) {
        self.change(|chip| chip.socket.connected = connected);
        if !connected {
            self.power_cycle();
        }
    }

    /// Fills its registers with garbage and leaves it running, as noise or earlier firmware might.
    pub fn scramble(&self, seed: u64) {
        self.change(|chip| chip.scramble(seed));
    }

    /// Its SDB pin, which starts high.
    pub fn sdb(&self) -> ControlPin {
        ControlPin { bus: self.bus.clone(), device: self.chip.clone(), input: Input::Sdb }
    }

    /// Its CLK/V_BM pin as the breathing mark. It reads high while the mark is not enabled.
    pub fn mark(&self) -> SignalPin {
        SignalPin { device: self.chip.clone() }
    }

    /// The light of each output, where 1 is full PWM at the highest current.
    pub(super) fn lights(&self) -> [f64; 6] {
        self.chip().lights()
    }

    pub(super) fn clock(&self) -> Clock {
        self.bus.clock()
    }

    fn change(&self, change: impl FnOnce(&mut Chip)) {
        self.bus.change(&self.chip, change);
    }

    fn chip(&self) -> MutexGuard<'_, Chip> {
        present(&self.chip)
    }
}

impl fmt::Display for SixChannel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_row(f, &self.outputs())
    }
}
