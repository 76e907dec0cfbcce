//! From a program's colours to the PWM values of each chip.

use super::{LedKind, Panel, layout::ChannelValues, panel::Flags, seats::SeatFlags};
use crate::{
    ValueError,
    matrix::{AnyMatrix, Driver, seam::PanelDriver},
    storage::Array,
};

/// The picture that is being drawn, chip by chip. A flush hands it to the drivers.
#[repr(align(4))] // To be compared with their images a word at a time.
pub(super) struct Canvas<P, const CHIPS: usize>(pub(super) [P; CHIPS]);

impl<P: Array<u8>, const CHIPS: usize> Canvas<P, CHIPS> {
    pub(super) const DARK: Self = Self([P::ZEROS; CHIPS]);

    /// Whether `driver` has the picture of `chip`.
    #[inline(never)]
    pub(super) fn is_on(&self, chip: usize, driver: &impl PanelDriver<Picture = P>) -> bool {
        self.0.get(chip).is_some_and(|picture| driver.has_picture(picture))
    }

    /// Returns whether that was a change.
    #[inline(never)] // On its own, it keeps everything in registers.
    pub(super) fn give_to(&self, chip: usize, driver: &mut impl PanelDriver<Picture = P>) -> bool {
        self.0.get(chip).is_some_and(|picture| driver.take_picture(picture))
    }

    /// Stores `values`, each through `curve`.
    #[inline(always)] // This is the loop in which a keyboard spends its time.
    fn paint<C: AnyMatrix>(
        &mut self,
        led: &impl LedKind,
        [red, green, blue]: [u8; 3],
        curve: impl Fn(u8) -> u8,
    ) {
        // Written out, since `opt-level = "s"` unrolls no loop. This order measured quickest.
        if let [_, second, third] = led.places() {
            let value = curve(green);
            self.store::<C>(second.offset::<C>(), value);
            let value = curve(blue);
            self.store::<C>(third.offset::<C>(), value);
        }
        if let [first, ..] = led.places() {
            let value = curve(red);
            self.store::<C>(first.offset::<C>(), value);
        }
    }

    /// Quicker than `paint`, for an LED that has all its channels or none.
    #[inline(always)]
    fn paint_whole<C: AnyMatrix>(&mut self, led: &impl LedKind, [red, green, blue]: [u8; 3]) {
        let [first, second, third] = led.places() else {
            return self.paint::<C>(led, [red, green, blue], |value| value);
        };
        let (first, second, third) =
            (first.offset::<C>(), second.offset::<C>(), third.offset::<C>());
        let end = CHIPS * P::LEN;
        if first < end && second < end && third < end {
            self.store::<C>(third, blue);
            self.store::<C>(second, green);
            self.store::<C>(first, red);
        }
    }

    #[inline(always)]
    fn store<C: AnyMatrix>(&mut self, offset: usize, value: u8) {
        for &cell in C::CELLS {
            // A channel that is not there lies beyond the canvas.
            if let Some(byte) = P::flatten_mut(&mut self.0).get_mut(offset + usize::from(cell)) {
                *byte = value;
            }
        }
    }
}

/// Paints an LED with white balance, or among single-colour ones. Its colour is packed as in
/// `u32::from_le_bytes`. It is a pointer so that a program that needs neither does not link it.
pub(super) type Shade<P, K> = fn(&mut P, &K, u32);

impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// Sets the colour of the LED at `index` in the layout.
    ///
    /// A single-colour LED among RGB ones is as bright as the highest of the three values. A gap
    /// takes any colour, and shows none.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set(&mut self, index: usize, color: impl Into<K::Color>) -> Result<(), ValueError> {
        let led = self.table.get(index).ok_or(ValueError::led_index(index))?;
        for place in led.places() {
            if let Some(seat) = self.seats.get_mut(place.chip::<C>()) {
                seat.flags.insert(SeatFlags::DRAWN);
            }
        }
        self.flags.insert(Flags::BUSY);
        self.paint(core::iter::once((led, color.into())));
        Ok(())
    }

    /// The colour that one LED was set to, after gamma, and after white balance unless the chips
    /// apply that. A single-colour LED among RGB ones gives a grey, and a gap black.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn get(&self, index: usize) -> Result<K::Color, ValueError> {
        let led = self.table.get(index).ok_or(ValueError::led_index(index))?;
        let (cells, mut color) = (Array::flatten(&self.canvas.0), K::Color::default());
        let places = led.places().iter().take(if led.is_single() { 1 } else { 3 }).cycle();
        for (value, place) in color.values().iter_mut().zip(places) {
            *value = cells.get(place.offset::<C>()).copied().unwrap_or(0);
        }
        Ok(color)
    }

    /// Sets the LEDs in the layout's order, until they or the `colors` run out. A gap takes a
    /// colour too.
    pub fn set_colors(&mut self, colors: impl IntoIterator<Item: Into<K::Color>>) {
        self.touch_every_chip();
        self.paint(self.table.iter().zip(colors.into_iter().map(Into::into)));
    }

    /// Sets the colour of every LED.
    pub fn fill(&mut self, color: impl Into<K::Color>) {
        self.set_colors(core::iter::repeat(color.into()));
    }

    /// Passes every value that is set from now on through `curve`, such as
    /// [`gamma::correct`](crate::gamma::correct). The setting outlasts `init`.
    pub const fn set_gamma(&mut self, curve: Option<fn(u8) -> u8>) {
        self.gamma = curve;
    }

    pub(super) fn touch_every_chip(&mut self) {
        self.seats.iter_mut().for_each(|seat| seat.flags.insert(SeatFlags::DRAWN));
        self.flags.insert(Flags::BUSY);
    }

    /// Each case has a loop of its own, so that the common ones stay in registers.
    #[inline(always)]
    fn paint(&mut self, leds: impl Iterator<Item = (&'static K, K::Color)>) {
        let leds = leds.map(|(led, color)| (led, color.to_rgb()));
        match (self.shade, self.gamma) {
            (None, None) => leds.for_each(|(led, rgb)| self.canvas.paint_whole::<C>(led, rgb)),
            (None, Some(curve)) => {
                leds.for_each(|(led, rgb)| self.canvas.paint::<C>(led, rgb, curve))
            }
            (Some(shade), _) => leds.for_each(|(led, [red, green, blue])| {
                shade(self, led, u32::from_le_bytes([red, green, blue, 0]));
            }),
        }
    }

    /// A [`Shade`].
    pub(super) fn shade(&mut self, led: &K, color: u32) {
        let [red, green, blue, _] = color.to_le_bytes();
        let gamma = |value| self.gamma.map_or(value, |curve| curve(value));
        // Rounded so that 255 changes nothing, and nothing that should be lit goes dark.
        let scaled =
            |value, scale: u8| ((u32::from(gamma(value)) * u32::from(scale) + 255) >> 8) as u8;
        let is_left_to_chips = Driver::<C, I2C, M, C::Kind>::HAS_SCALING;
        let [red_scale, green_scale, blue_scale] =
            if is_left_to_chips { [u8::MAX; 3] } else { self.white_balance };
        let values = match led.is_single() {
            true => [gamma(red.max(green).max(blue)), 0, 0],
            false => [scaled(red, red_scale), scaled(green, green_scale), scaled(blue, blue_scale)],
        };
        self.canvas.paint::<C>(led, values, |value| value);
    }
}
