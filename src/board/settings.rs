//! The panel's settings: its rotation, scalings, brightness and power limit.

use super::{
    chips::is_recovering,
    layout::{LedKind, Place, Rotation},
    limit::{Limit, TestHeadroom},
    panel::{Flags, Panel},
};
use crate::{
    drivers::{
        paged::{AnyMatrix, Driver},
        scaling::{chip::ScalingChip, map::Scaling},
    },
    error::ValueError,
    values::current::ExternalResistor,
};

/// # Drawing by column and row
impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// Says how far the board is now turned, so that what is drawn from now on is upright.
    ///
    /// It acts on [`index_at`](Self::index_at) and on embedded-graphics. The LEDs keep their indices
    /// and their colours, so draw the picture again. The setting outlasts `init`. For a board that
    /// is always turned, use [`Grid::from_layout`](super::Grid::from_layout).
    pub const fn set_rotation(&mut self, rotation: Rotation) {
        self.rotation = rotation;
    }

    /// The number of columns and of rows that the viewer sees.
    #[cfg(feature = "embedded-graphics")]
    pub(crate) fn size_as_seen(&self) -> (usize, usize) {
        let (width, height) = self.layout.size();
        match self.rotation {
            Rotation::Deg0 | Rotation::Deg180 => (width, height),
            Rotation::Deg90 | Rotation::Deg270 => (height, width),
        }
    }

    /// The index of the LED that the viewer sees in column `x` and row `y`, if there is one.
    pub fn index_at(&self, x: usize, y: usize) -> Option<usize> {
        let (x, y) = match self.rotation {
            // This spares an upright board the division in `size`.
            Rotation::Deg0 => (x, y),
            rotation => rotation.undo((x, y), self.layout.size())?,
        };
        self.layout.index_at(x, y)
    }
}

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

/// # Brightness and power
impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// Sets the brightness of the whole panel: every LED's current is scaled by
    /// `global_current / 256`. A power limit may lower it.
    ///
    /// The IS31FL3731 has no global current, so there the PWM values are scaled, and rounded up.
    /// After `init` it is 255, which changes none.
    #[doc(alias = "set_brightness")]
    pub fn set_global_current(&mut self, global_current: u8) {
        if global_current != self.global_current {
            self.global_current = global_current;
            self.note_new_settings();
        }
    }

    /// The global current that was set.
    pub fn global_current(&self) -> u8 {
        self.global_current
    }

    /// The global current that the last flush or slice chose: what was set, or less under a power
    /// limit. Every setting from here up looks the same, so start a fade here.
    pub fn effective_global_current(&self) -> u8 {
        self.chips.ready_drivers().next().map_or(self.global_current, Driver::held_current)
    }

    /// Holds the LED current of the whole panel at or under `milliamps`, by lowering the global
    /// current as far as the picture needs. The setting outlasts `init`.
    ///
    /// From the next flush on, the limit holds after every byte, also after an error or
    /// cancellation. The current goes straight from one picture's value to the next one's, so
    /// between two pictures that fit, an LED that does not change stays as it is. Breathing LEDs
    /// count at their peak, and those that are switched off not at all.
    ///
    /// The current is the estimate of [`ExternalResistor`], and leaves out the chips' own supply.
    ///
    /// # Chips that do not answer
    /// A chip that stops answering keeps the share that it had, since it may still be lit. It
    /// counts as dark only on firm evidence:
    ///
    /// - You have declared it [absent](Self::set_present).
    /// - When you call this or `init`, it has failed twice in a row, and the HAL says that it did not
    ///   acknowledge its address. Some HALs never say that.
    ///
    /// A chip that cannot be reached cannot be dimmed. If it still has power, it goes on drawing what
    /// it last did, whatever the limit is by now. If it missed `init` or counted as dark, it is shut
    /// down as soon as it answers, and then restored within the limit.
    ///
    /// # Changing the limit
    /// If you lower the limit while some chips have a new global current and others do not, the old
    /// limit holds until they agree. On the IS31FL3731, it holds until every chip has been dimmed.
    ///
    /// # On the IS31FL3731
    /// The limit scales the PWM values instead, and does not cover movies. If you set or lower it
    /// while a brighter picture is only partly sent, the unsent LEDs are dark until the next pass.
    /// The same goes for a chip that you have drawn on through `drivers_mut`. See also
    /// [`hardware_wake`](Self::hardware_wake).
    #[inline(always)] // With constant arguments, this spares a 64-bit division of 1,300 bytes.
    pub fn set_power_limit(&mut self, resistor: ExternalResistor<C>, milliamps: u32) {
        self.set_capacity(resistor.capacity(milliamps));
    }

    fn set_capacity(&mut self, capacity: u32) {
        match &mut self.limit {
            Some(limit) => limit.state.set_capacity(capacity),
            None => self.limit = Some(Limit::new(&mut self.chips, capacity)),
        }
        self.note_new_settings();
    }

    /// Ends the power limit.
    pub fn clear_power_limit(&mut self) {
        self.limit = None;
        self.note_new_settings();
    }

    /// Has any power limit keep headroom for an open/short test, or with `false` give it up.
    pub(super) fn keep_test_headroom(&mut self, is_wanted: bool) {
        if let Some(limit) = &mut self.limit {
            limit.state.test_headroom =
                if is_wanted { TestHeadroom::Wanted } else { TestHeadroom::NotWanted };
        }
        self.note_new_settings();
        self.flags.insert(Flags::MAY_BE_RECOVERING);
    }

    /// Has the next flush, or run of slices, send every chip its picture and settings again, as
    /// [`Driver::refresh`] does. Slices take one row of one chip with each picture.
    pub fn refresh(&mut self) {
        self.chips.drivers.iter_mut().for_each(Driver::refresh);
        self.note_new_settings();
    }

    /// Whether the panel holds changes that a chip may not have yet.
    pub fn needs_flush(&self) -> bool {
        self.flags.contains(Flags::BUSY)
            && (self.has_work(|_, driver| is_recovering(driver) || driver.has_marks())
                || self.flags.contains(Flags::SETTINGS_CHANGED) && self.needs_another_current())
    }
}
