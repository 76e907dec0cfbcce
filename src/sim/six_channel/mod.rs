//! A simulated IS31FL3196A, as tests see it.

mod breath;
mod chip;

use core::fmt;
use std::sync::MutexGuard;

use self::chip::Chip;
use super::{
    AttachError, Bus, Clock, ControlPin, SignalPin,
    bus::ClockLine,
    device::{Input, Shared, noise, present, write_row},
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
    chip: Shared<Chip>,
}

impl SixChannel {
    /// Puts a chip on `bus`, just powered up, with SDB high.
    ///
    /// # Errors
    /// If the chip cannot have this 7-bit `address`, or another one has it.
    pub fn attach(bus: &Bus, address: impl Into<u8>) -> Result<Self, AttachError> {
        let addresses = [0b110_0100, 0b110_0101, 0b110_0110, 0b110_0111];
        Ok(Self { chip: bus.attach(address.into(), &addresses, ClockLine::Cascade, Chip::new)? })
    }

    /// What OUT1 to OUT6 visibly show, from 0 to 255.
    pub fn outputs(&self) -> [u8; 6] {
        self.chip().outputs()
    }

    /// The highest of the [`outputs`](Self::outputs) since [`Bus::watch_peaks`].
    pub fn peak_outputs(&self) -> [u8; 6] {
        self.chip().peaks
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
        self.chip().reset();
    }

    /// Unplugs it, or plugs it in. An unplugged chip is dark, silent, and forgets everything.
    pub fn set_connected(&self, connected: bool) {
        self.chip().socket.connected = connected;
        if !connected {
            self.power_cycle();
        }
    }

    /// Fills its registers with garbage and leaves it running, as noise or earlier firmware might.
    pub fn scramble(&self, seed: u64) {
        let mut chip = self.chip();
        chip.written.fill_with(noise(seed));
        // Switched on and in PWM mode, so that the garbage is seen, and on its own clock.
        (chip.written[0x00], chip.written[0x01]) = (1, 0x77);
        chip.written[0x03] &= 0b111;
        chip.written[0x04] &= 0x77;
        chip.latched = chip.written;
        chip.settle();
    }

    /// Its SDB pin, which starts high.
    pub fn sdb(&self) -> ControlPin {
        ControlPin { device: self.chip.clone(), input: Input::Sdb }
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
        self.chip().socket.clock.clone()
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
