//! What only a panel of scaling chips can do.

use super::{
    layout::{ChannelValues, LedKind, Place},
    panel::Panel,
};
use crate::{
    drivers::scaling::{chip::ScalingChip, map::Scaling},
    error::ValueError,
};

/// # On scaling chips
///
/// A power limit counts the scalings, and holds while they change.
impl<C: ScalingChip, I2C, K: LedKind, const CHIPS: usize, M>
    Panel<C, I2C, K, CHIPS, M, Scaling<C>>
{
    /// Scales the current of each channel of one LED by its `scaling / 256`, which leaves it all its
    /// PWM steps. A single-colour LED among RGB ones takes the highest of the three.
    ///
    /// This replaces the white balance of that LED, until the next `init`. An LED that is
    /// [switched off](Self::set_enabled) stays off, and comes back with this scaling.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set_scaling(
        &mut self,
        index: usize,
        scaling: impl Into<K::Color>,
    ) -> Result<(), ValueError> {
        let led = self.layout.led(index)?;
        self.scale_as_color(led, scaling.into());
        Ok(())
    }

    /// Gives every LED the same [scaling](Self::set_scaling).
    pub fn fill_scaling(&mut self, scaling: impl Into<K::Color>) {
        let scaling = scaling.into();
        self.layout.table().iter().for_each(|led| self.scale_as_color(led, scaling));
    }

    fn scale_as_color(&mut self, led: &K, scaling: K::Color) {
        let [red, green, blue] = scaling.to_rgb();
        let first = if led.is_single() { red.max(green).max(blue) } else { red };
        self.scale(led, [first, green, blue]);
        self.note_new_settings();
    }

    /// Chooses the PWM frequency of every chip. That of the IS31FL3743A is fixed.
    pub fn set_pwm_frequency(&mut self, frequency: C::PwmFrequency) {
        self.chips.drivers.iter_mut().for_each(|driver| driver.set_pwm_frequency(frequency));
        self.note_new_settings();
    }

    /// The indices of the LEDs that have a channel beyond the
    /// [scanned rows](crate::scaling::Config::with_scanned_rows). It stays dark, and cannot be tested.
    pub fn unscanned_leds(&self) -> impl Iterator<Item = usize> {
        let is_unscanned = |place: &Place| {
            let driver = self.chips.drivers.get(place.chip::<C>());
            driver.is_some_and(|driver| !driver.is_scanned(place.led()))
        };
        let leds = self.layout.table().iter().enumerate();
        leds.filter_map(move |(index, led)| led.places().iter().any(is_unscanned).then_some(index))
    }
}
