//! Switching LEDs off and on, and the scalings that do that on a scaling chip.

use super::{LedKind, Panel, Rgb, layout::Place, panel::Flags};
use crate::{
    ValueError,
    drivers::paged::Kind,
    matrix::{
        AnyMatrix, Driver,
        seam::{Change, PanelDriver},
    },
    scaling::ScalingChip,
    storage::Array,
};

/// What a panel remembers of one chip's channels that it has switched off. A scaling chip does that
/// with a scaling of 0, so the one to come back to is kept here. On other chips this has no size.
pub(super) struct SwitchedOff<S: Kind> {
    /// A bit for each cell.
    cells: S::SavedBits,
    scalings: S::SavedScalings,
}

impl<S: Kind> SwitchedOff<S> {
    pub(super) const NONE: Self = Self { cells: Array::ZEROS, scalings: Array::ZEROS };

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

impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// Switches one LED on or off, and keeps its colour and its scaling. `init` switches all of
    /// them on.
    ///
    /// One that is off takes no share of the power limit, and is not tested.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set_enabled(&mut self, index: usize, enabled: bool) -> Result<(), ValueError> {
        let led = self.table.get(index).ok_or(ValueError::led_index(index))?;
        if !Driver::<C, I2C, M, C::Kind>::HAS_SCALING {
            self.switch(led, |_| enabled.then_some(u8::MAX));
        } else if enabled && self.is_scaled_to_nothing(led) {
            self.switch_on_afresh(led);
        } else {
            let state = if enabled { Scaling::On } else { Scaling::Off };
            self.change_scalings(led, |_, scaling| state(scaling.value()));
        }
        self.flags.insert(Flags::CHANGED);
        Ok(())
    }

    /// Switches on an LED whose scalings are all 0, with those of the white balance.
    pub(super) fn switch_on_afresh(&mut self, led: &K) {
        let balance = if led.is_single() { [u8::MAX; 3] } else { self.white_balance };
        self.switch(led, |channel| balance.get(channel).copied());
    }

    fn switch(&mut self, led: &K, scaling_of_channel: impl Fn(usize) -> Option<u8>) {
        for (channel, place) in led.places().iter().enumerate() {
            if let Some(driver) = self.drivers.get_mut(place.chip::<C>()) {
                driver.stage(Change::Switch(place.led(), scaling_of_channel(channel)));
            }
        }
    }

    fn scaling_at(&self, place: Place) -> Option<Scaling> {
        let (chip, led) = (place.chip::<C>(), place.led::<C>());
        Some(
            match (
                self.drivers.get(chip)?.scale_of(led),
                self.switched_off.get(chip)?.get(led.cell()),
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
            if let Some((driver, off)) =
                self.drivers.get_mut(chip).zip(self.switched_off.get_mut(chip))
            {
                driver.stage(Change::Switch(led, Some(on_chip)));
                off.set(led.cell(), saved);
            }
        }
    }

    /// Changes the scalings of `led`, and leaves it switched on or off.
    fn scale(&mut self, led: &K, scalings: [u8; 3]) {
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
        use super::layout::Channels;
        self.white_balance = scales;
        if !Driver::<C, I2C, M, C::Kind>::HAS_SCALING {
            self.shade = Some(Self::shade);
            return;
        }
        // With no scaling left, every LED would count as switched off for good.
        if scales == [0; 3] {
            self.white_balance = [1; 3];
        }
        for led in self.table {
            if !led.is_single() && !self.is_scaled_to_nothing(led) {
                self.scale(led, self.white_balance);
            }
        }
        self.flags.insert(Flags::CHANGED);
    }
}

impl<C: ScalingChip, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// The indices of the LEDs that have a channel beyond the
    /// [scanned rows](crate::scaling::Config::with_scanned_rows). It stays dark, and cannot be tested.
    pub fn unscanned_leds(&self) -> impl Iterator<Item = usize> {
        let is_unscanned = |place: &Place| {
            let driver = self.drivers.get(place.chip::<C>());
            driver.is_some_and(|driver| !driver.is_scanned(place.led()))
        };
        let leds = self.table.iter().enumerate();
        leds.filter_map(move |(index, led)| led.places().iter().any(is_unscanned).then_some(index))
    }
}
