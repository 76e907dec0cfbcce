//! From a program's colours to the values on a panel's canvas. None of it does I/O.

use core::iter;

use super::{
    canvas::Canvas,
    layout::{ChannelValues, LedKind, Place},
    panel::{Flags, Panel},
};
use crate::{
    drivers::paged::{AnyMatrix, kind::Kind},
    error::ValueError,
    values::{
        chip::{MatrixChip, Shape},
        level::HasFineLevels,
    },
};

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
        self.note_drawn(led);
        self.painter.paint::<AnyChip>(&mut self.chips.canvas, iter::once((led, color.into())));
        Ok(())
    }

    /// The colour that one LED was set to, after gamma, and after white balance unless the chips
    /// apply that. A single-colour LED among RGB ones gives a grey, and a gap black. To put it back
    /// later, use [`set_pwm`](Self::set_pwm).
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn get(&self, index: usize) -> Result<K::Color, ValueError> {
        let led = self.layout.led(index)?;
        let mut color = K::Color::default();
        let places = led.places().iter().take(if led.is_single() { 1 } else { 3 }).cycle();
        for (value, place) in color.values().iter_mut().zip(places) {
            *value = self.chips.canvas.get(place.offset::<AnyChip, CHIPS>());
        }
        Ok(color)
    }

    /// Sets the PWM values of one LED, past gamma and white balance. It is the inverse of
    /// [`get`](Self::get), so an indicator can borrow a key and give it back as it was:
    ///
    /// ```
    /// # fn run<I>(mut keys: is31fl::is31fl3737::Panel<I, is31fl::board::Rgb, 1>) -> Result<(), is31fl::ValueError> {
    /// let borrowed = keys.get(7)?;
    /// keys.set(7, [255, 0, 0])?;
    /// // Later:
    /// keys.set_pwm(7, borrowed)?;
    /// # Ok(()) }
    /// ```
    ///
    /// The global current, a power limit and the chips' own scalings still apply. Single-colour LEDs
    /// and gaps act as in [`set`](Self::set). It has 256 steps, so it cannot put back what
    /// [`set_level`](Self::set_level) set.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set_pwm(&mut self, index: usize, pwm: impl Into<K::Color>) -> Result<(), ValueError> {
        let led = self.layout.led(index)?;
        self.note_drawn(led);
        for (place, value) in led.places().iter().zip(led.values_of(pwm.into())) {
            self.chips.canvas.store::<AnyChip>(place.offset::<AnyChip, CHIPS>(), value);
        }
        Ok(())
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

    fn note_drawn(&mut self, led: &K) {
        for place in led.places() {
            if let Some(record) = self.chips.records.get_mut(place.chip::<AnyChip>()) {
                record.is_drawn = true;
            }
        }
        self.flags.insert(Flags::BUSY);
    }
}

/// # Fine brightness
impl<C: MatrixChip, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M> {
    /// Sets each channel of one LED to one of the IS31FL3740's 1024 levels. An [`Rgb`](super::Rgb)
    /// panel takes `[red, green, blue]`, and a [`Mono`](super::Mono) one a single
    /// [`Level`](crate::matrix::Level). The manual has
    /// [a night light](crate::manual::recipes#a-night-light).
    ///
    /// The white balance applies, in steps of half a level, so the tint fades in the last few levels.
    /// Gamma does not apply, since a level is an amount of light: for an even fade, use
    /// [`Level::from_perceived_u16`](crate::matrix::Level::from_perceived_u16). Single-colour LEDs
    /// and gaps act as in [`set`](Self::set).
    ///
    /// [`get`](Self::get) rounds a level up to one of its 256 steps, so to give back a borrowed LED,
    /// set its levels again.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn set_level(&mut self, index: usize, levels: K::Levels) -> Result<(), ValueError>
    where
        C: HasFineLevels,
    {
        let led = self.layout.led(index)?;
        self.note_drawn(led);
        let scales = if led.is_single() { [u8::MAX; 3] } else { self.painter.white_balance };
        for ((place, level), scale) in led.places().iter().zip(led.values_of(levels)).zip(scales) {
            self.chips
                .canvas
                .store_each::<C>(place.offset::<C, CHIPS>(), level.to_scaled_bytes(scale));
        }
        Ok(())
    }
}

/// What is done to colours on their way to the canvas.
pub(super) struct Painter<S: Shape, K, const CHIPS: usize> {
    gamma: Option<fn(u8) -> u8>,
    /// It is `paint_in_full`, once a white balance or single-colour LEDs among RGB ones need that.
    /// So other programs do not link it.
    in_full: Option<PaintFn<S, K, CHIPS>>,
    white_balance: [u8; 3],
}

/// The colour is packed as by `u32::from_le_bytes`, so that it is passed in a register.
type PaintFn<S, K, const CHIPS: usize> = fn(&Painter<S, K, CHIPS>, &mut Canvas<S, CHIPS>, &K, u32);

impl<S: Kind, K: LedKind, const CHIPS: usize> Painter<S, K, CHIPS> {
    /// A layout `is_mixed` if it has single-colour LEDs among RGB ones.
    pub(super) const fn new<C: AnyMatrix>(is_mixed: bool) -> Self {
        Self {
            gamma: None,
            in_full: if is_mixed { Some(Self::paint_in_full::<C>) } else { None },
            white_balance: [u8::MAX; 3],
        }
    }

    pub(super) fn white_balance(&self) -> [u8; 3] {
        self.white_balance
    }

    pub(super) fn set_white_balance<C: AnyMatrix>(&mut self, scales: [u8; 3]) {
        self.white_balance = scales;
        if !S::HAS_SCALING {
            self.in_full = Some(Self::paint_in_full::<C>);
        }
    }

    /// Each case has a loop of its own, so that the common ones stay in registers.
    fn paint<C: AnyMatrix>(
        &self,
        canvas: &mut Canvas<S, CHIPS>,
        leds: impl Iterator<Item = (&'static K, K::Color)>,
    ) {
        let leds = leds.map(|(led, color)| (led, color.to_rgb()));
        match (self.in_full, self.gamma) {
            (None, None) => leds.for_each(|(led, rgb)| Self::store_whole::<C>(canvas, led, rgb)),
            (None, Some(curve)) => {
                leds.for_each(|(led, rgb)| Self::store::<C>(canvas, led, rgb, curve))
            }
            (Some(paint), _) => leds.for_each(|(led, [red, green, blue])| {
                paint(self, canvas, led, u32::from_le_bytes([red, green, blue, 0]));
            }),
        }
    }

    /// Paints any LED, with gamma and white balance.
    fn paint_in_full<C: AnyMatrix>(&self, canvas: &mut Canvas<S, CHIPS>, led: &K, color: u32) {
        let [red, green, blue, _] = color.to_le_bytes();
        let gamma = |value| self.gamma.map_or(value, |curve| curve(value));
        // It rounds up, so that 255 changes nothing, and nothing that should be lit goes dark.
        let scaled =
            |value, scale: u8| ((u32::from(gamma(value)) * u32::from(scale) + 255) >> 8) as u8;
        // Scaling chips apply the white balance themselves.
        let [red_scale, green_scale, blue_scale] =
            if S::HAS_SCALING { [u8::MAX; 3] } else { self.white_balance };
        let values = match led.is_single() {
            true => [gamma(red.max(green).max(blue)), 0, 0],
            false => [scaled(red, red_scale), scaled(green, green_scale), scaled(blue, blue_scale)],
        };
        Self::store::<C>(canvas, led, values, |value| value);
    }

    /// Stores each value through `curve`. It is written out, since `opt-level = "s"` unrolls no loop.
    #[inline(always)] // It saves a sixth of the time of a frame.
    fn store<C: AnyMatrix>(
        canvas: &mut Canvas<S, CHIPS>,
        led: &K,
        [red, green, blue]: [u8; 3],
        curve: impl Fn(u8) -> u8,
    ) {
        if let [_, second, third] = led.places() {
            let value = curve(green);
            canvas.store::<C>(second.offset::<C, CHIPS>(), value);
            let value = curve(blue);
            canvas.store::<C>(third.offset::<C, CHIPS>(), value);
        }
        if let [first, ..] = led.places() {
            let value = curve(red);
            canvas.store::<C>(first.offset::<C, CHIPS>(), value);
        }
    }

    /// It is quicker than `store`, for an LED that has all its channels or none.
    #[inline(always)] // It saves a sixth of the time of a frame.
    fn store_whole<C: AnyMatrix>(
        canvas: &mut Canvas<S, CHIPS>,
        led: &K,
        [red, green, blue]: [u8; 3],
    ) {
        // On wide chips, three lookups at once run out of registers, which costs 7% of a frame.
        let ([first, second, third], false) = (led.places(), Place::is_wide::<C>()) else {
            return Self::store::<C>(canvas, led, [red, green, blue], |value| value);
        };
        let (first, second, third) =
            (first.offset::<C, CHIPS>(), second.offset::<C, CHIPS>(), third.offset::<C, CHIPS>());
        let end = Canvas::<S, CHIPS>::LEN;
        if first < end && second < end && third < end {
            canvas.store::<C>(third, blue);
            canvas.store::<C>(second, green);
            canvas.store::<C>(first, red);
        }
    }
}
