//! Auto-breath on a panel.

use super::{
    layout::{LedKind, Rgb},
    panel::Panel,
};
use crate::{
    drivers::{
        auto_breath::{LedMode, Pattern, PatternSlot, Timebase},
        paged::Driver,
    },
    error::ValueError,
    values::chip::MatrixChip,
};

/// # Breathing
impl<C: MatrixChip, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M> {
    /// Gives every chip a pattern, as [`Driver::set_pattern`] does.
    ///
    /// # Errors
    /// [`ValueError::ZeroOffTimeAt26kHz`].
    pub fn set_pattern(&mut self, slot: PatternSlot, pattern: Pattern) -> Result<(), ValueError> {
        self.note_new_settings();
        self.chips.drivers.iter_mut().try_for_each(|driver| driver.set_pattern(slot, pattern))
    }

    /// The step of the chips' breath times.
    pub fn timebase(&self) -> Timebase {
        self.chips.drivers.first().map_or(Timebase::DEFAULT, Driver::timebase)
    }

    /// Chooses what decides the brightness of all channels of one LED.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set_mode(&mut self, index: usize, mode: LedMode) -> Result<(), ValueError> {
        self.set_channel_modes(index, [mode; 3])
    }

    fn set_channel_modes(
        &mut self,
        index: usize,
        mut modes: [LedMode; 3],
    ) -> Result<(), ValueError> {
        let led = self.layout.led(index)?;
        if led.is_single() {
            modes = [modes.into_iter().find(|&mode| mode != LedMode::Pwm).unwrap_or_default(); 3];
        }
        for (place, mode) in led.places().iter().zip(modes) {
            if let Some(driver) = self.chips.drivers.get_mut(place.chip::<C>()) {
                driver.set_mode(place.led(), mode);
            }
        }
        self.note_new_settings();
        Ok(())
    }
}

impl<C: MatrixChip, I2C, const CHIPS: usize, M> Panel<C, I2C, Rgb, CHIPS, M> {
    /// Chooses a mode for each of one LED's red, green and blue, so that it can breathe in colour.
    /// A single-colour LED takes the first that breathes.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set_rgb_modes(&mut self, index: usize, modes: [LedMode; 3]) -> Result<(), ValueError> {
        self.set_channel_modes(index, modes)
    }
}
