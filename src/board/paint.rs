//! The panel's methods that change its picture. None does I/O.

use core::iter;

use super::{
    layout::{ChannelValues, LedKind},
    panel::{Flags, Panel},
};
use crate::{drivers::paged::AnyMatrix, error::ValueError};

/// # Drawing
impl<AnyChip: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M>
    Panel<AnyChip, I2C, K, CHIPS, M, AnyChip::Kind>
{
    /// Sets the colour of the LED at `index` in the layout.
    ///
    /// A single-colour LED among RGB ones is as bright as the highest of the three values. A gap
    /// takes any colour, and shows none.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set(&mut self, index: usize, color: impl Into<K::Color>) -> Result<(), ValueError> {
        let led = self.layout.led(index)?;
        for place in led.places() {
            if let Some(record) = self.chips.records.get_mut(place.chip::<AnyChip>()) {
                record.is_drawn = true;
            }
        }
        self.flags.insert(Flags::BUSY);
        self.painter.paint::<AnyChip>(&mut self.chips.canvas, iter::once((led, color.into())));
        Ok(())
    }

    /// The colour that one LED was set to, after gamma, and after white balance unless the chips
    /// apply that. A single-colour LED among RGB ones gives a grey, and a gap black.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn get(&self, index: usize) -> Result<K::Color, ValueError> {
        let led = self.layout.led(index)?;
        let mut color = K::Color::default();
        let places = led.places().iter().take(if led.is_single() { 1 } else { 3 }).cycle();
        for (value, place) in color.values().iter_mut().zip(places) {
            *value = self.chips.canvas.get(place.offset::<AnyChip>());
        }
        Ok(color)
    }

    /// Sets the LEDs in the layout's order, until they or the `colors` run out. A gap takes a
    /// colour too.
    pub fn set_colors(&mut self, colors: impl IntoIterator<Item: Into<K::Color>>) {
        self.chips.note_all_drawn();
        self.flags.insert(Flags::BUSY);
        // `zip` would link a division of 400 bytes, to count the LEDs.
        let mut colors = colors.into_iter();
        let leds = self.layout.table().iter().map_while(|led| Some((led, colors.next()?.into())));
        self.painter.paint::<AnyChip>(&mut self.chips.canvas, leds);
    }

    /// Sets the colour of every LED.
    pub fn fill(&mut self, color: impl Into<K::Color>) {
        self.set_colors(iter::repeat(color.into()));
    }

    /// Passes every value that is set from now on through `curve`, such as
    /// [`gamma::correct`](crate::gamma::correct). The setting outlasts `init`.
    pub const fn set_gamma(&mut self, curve: Option<fn(u8) -> u8>) {
        self.painter.gamma = curve;
    }
}
