//! Switching LEDs off and on, and the scalings that do that on a scaling chip.

use super::{
    layout::{Channels, LedKind, Place, Rgb},
    panel::Panel,
};
use crate::{
    drivers::paged::{AnyMatrix, kind::Painting},
    error::ValueError,
    storage::Array,
};

/// What a panel remembers of one chip's channels that it has switched off. A scaling chip does that
/// with a scaling of 0, so the one to come back to is kept here. On other chips this has no size.
pub(super) struct SavedScalings<S: Painting> {
    /// It has a bit for each cell, which is set if that is switched off.
    cells: S::SavedBits,
    scalings: S::SavedScalings,
}

impl<S: Painting> SavedScalings<S> {
    pub(super) const NONE: Self = Self { cells: Array::ZEROS, scalings: Array::ZEROS };

    /// It is `None` unless the panel has switched `cell` off.
    fn get(&self, cell: usize) -> Option<u8> {
        let is_off = self.cells.items().get(cell / 8)? >> (cell % 8) & 1 != 0;
        self.scalings.items().get(cell).copied().filter(|_| is_off)
    }

    fn set(&mut self, cell: usize, scaling: Option<u8>) {
        let bits = self.cells.items_mut().get_mut(cell / 8);
        if let Some((bits, saved)) = bits.zip(self.scalings.items_mut().get_mut(cell)) {
            *bits = *bits & !(1 << (cell % 8)) | u8::from(scaling.is_some()) << (cell % 8);
            *saved = scaling.unwrap_or(0);
        }
    }
}

/// One channel's scaling.
#[derive(Clone, Copy, PartialEq)]
enum Scaling {
    On(u8),
    /// It is switched off, and will come back with this.
    Off(u8),
}

impl Scaling {
    fn value(self) -> u8 {
        let (Self::On(value) | Self::Off(value)) = self;
        value
    }
}

/// # Switching LEDs off
impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// Switches one LED on or off, and keeps its colour and its scaling. `init` switches all of
    /// them on.
    ///
    /// One that is off takes no share of the power limit, and is not tested.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set_enabled(&mut self, index: usize, enabled: bool) -> Result<(), ValueError> {
        let led = self.layout.led(index)?;
        if !C::Kind::HAS_SCALING {
            self.set_channels(led, [u8::MAX * u8::from(enabled); 3]);
        } else if enabled && self.is_scaled_to_nothing(led) {
            self.switch_on_afresh(led);
        } else {
            let state = if enabled { Scaling::On } else { Scaling::Off };
            self.change_scalings(led, |_, scaling| state(scaling.value()));
        }
        self.note_new_settings();
        Ok(())
    }

    /// Switches on an LED that has no scalings to come back to. It gets those of the white balance.
    pub(super) fn switch_on_afresh(&mut self, led: &K) {
        let is_balanced = C::Kind::HAS_SCALING && !led.is_single();
        self.set_channels(
            led,
            if is_balanced { self.painter.white_balance() } else { [u8::MAX; 3] },
        );
    }

    /// Gives the drivers the `scalings` of `led`. On other kinds of chip, any but 0 means on.
    fn set_channels(&mut self, led: &K, scalings: [u8; 3]) {
        for (place, scaling) in led.places().iter().zip(scalings) {
            if let Some(driver) = self.chips.drivers.get_mut(place.chip::<C>()) {
                driver.set_led_scaling(place.led(), scaling);
            }
        }
    }

    fn scaling_at(&self, place: Place) -> Option<Scaling> {
        let (chip, led) = (place.chip::<C>(), place.led::<C>());
        Some(
            match (
                self.chips.drivers.get(chip)?.led_scaling(led),
                self.saved_scalings.get(chip)?.get(led.cell()),
            ) {
                (0, Some(saved)) => Scaling::Off(saved),
                (scaling, _) => Scaling::On(scaling),
            },
        )
    }

    /// Whether it was switched off through its driver, which remembers no scaling.
    fn is_scaled_to_nothing(&self, led: &K) -> bool {
        let mut scalings = led.places().iter().filter_map(|&place| self.scaling_at(place));
        scalings.all(|scaling| scaling == Scaling::On(0))
    }

    /// Gives each channel of `led` what `change` makes of its number and its scaling.
    fn change_scalings(&mut self, led: &K, change: impl Fn(usize, Scaling) -> Scaling) {
        for (channel, &place) in led.places().iter().enumerate() {
            let (on_chip, saved) = match self.scaling_at(place).map(|old| change(channel, old)) {
                Some(Scaling::On(scaling)) => (scaling, None),
                Some(Scaling::Off(scaling)) => (0, Some(scaling)),
                None => continue,
            };
            let (chip, led) = (place.chip::<C>(), place.led::<C>());
            if let Some((driver, saved_scalings)) =
                self.chips.drivers.get_mut(chip).zip(self.saved_scalings.get_mut(chip))
            {
                driver.set_led_scaling(led, on_chip);
                saved_scalings.set(led.cell(), saved);
            }
        }
    }

    pub(super) fn scale_as_color(&mut self, led: &K, scaling: K::Color) {
        self.scale(led, led.values_of(scaling));
        self.note_new_settings();
    }

    /// Changes the scalings of `led`, and leaves it switched on or off.
    pub(super) fn scale(&mut self, led: &K, scalings: [u8; 3]) {
        self.change_scalings(led, |channel, old| {
            let new = scalings.get(channel).copied().unwrap_or(0);
            match old {
                Scaling::On(_) => Scaling::On(new),
                Scaling::Off(_) => Scaling::Off(new),
            }
        });
    }

    /// Whether a channel is switched on, even if its row is not scanned.
    pub(super) fn is_switched_on(&self, place: Place) -> bool {
        matches!(self.scaling_at(place), Some(Scaling::On(1..)))
    }
}

impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Panel<C, I2C, Rgb, CHIPS, M, C::Kind> {
    /// Scales red, green and blue, after gamma, each by its `scale / 255`. Lower the primaries that
    /// tint your board's white.
    ///
    /// It acts on the colours that are set from now on. On [scaling chips](crate::scaling) it
    /// replaces the scalings instead, so it costs no PWM depth, and acts on the whole picture at
    /// the next flush. Single-colour LEDs are left as they are. The setting outlasts `init`.
    pub fn set_white_balance(&mut self, scales: [u8; 3]) {
        if !C::Kind::HAS_SCALING {
            return self.painter.set_white_balance::<C>(scales);
        }
        // With no scaling left, every LED would count as switched off for good.
        let scales = if scales == [0; 3] { [1; 3] } else { scales };
        self.painter.set_white_balance::<C>(scales);
        for led in self.layout.table() {
            if !led.is_single() && !self.is_scaled_to_nothing(led) {
                self.scale(led, scales);
            }
        }
        self.note_new_settings();
    }
}
