//! From a program's colours to the values on a panel's canvas.

use super::{
    canvas::Canvas,
    layout::{ChannelValues, LedKind},
};
use crate::{
    drivers::paged::{AnyMatrix, kind::Kind},
    values::pinout::Shape,
};

/// What is done to colours on their way to the canvas.
pub(super) struct Painter<S: Shape, K, const CHIPS: usize> {
    pub(super) gamma: Option<fn(u8) -> u8>,
    /// It is `paint_in_full`, once a white balance or single-colour LEDs among RGB ones need that.
    /// So other programs do not link it.
    in_full: Option<PaintFn<S, K, CHIPS>>,
    pub(super) white_balance: [u8; 3],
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

    pub(super) fn set_white_balance<C: AnyMatrix>(&mut self, scales: [u8; 3]) {
        self.white_balance = scales;
        if !S::HAS_SCALING {
            self.in_full = Some(Self::paint_in_full::<C>);
        }
    }

    /// Each case has a loop of its own, so that the common ones stay in registers.
    pub(super) fn paint<C: AnyMatrix>(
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
            canvas.store::<C>(second.offset::<C>(), value);
            let value = curve(blue);
            canvas.store::<C>(third.offset::<C>(), value);
        }
        if let [first, ..] = led.places() {
            let value = curve(red);
            canvas.store::<C>(first.offset::<C>(), value);
        }
    }

    /// It is quicker than `store`, for an LED that has all its channels or none.
    #[inline(always)] // It saves a sixth of the time of a frame.
    fn store_whole<C: AnyMatrix>(
        canvas: &mut Canvas<S, CHIPS>,
        led: &K,
        [red, green, blue]: [u8; 3],
    ) {
        let [first, second, third] = led.places() else {
            return Self::store::<C>(canvas, led, [red, green, blue], |value| value);
        };
        let (first, second, third) =
            (first.offset::<C>(), second.offset::<C>(), third.offset::<C>());
        let end = Canvas::<S, CHIPS>::LEN;
        if first < end && second < end && third < end {
            canvas.store::<C>(third, blue);
            canvas.store::<C>(second, green);
            canvas.store::<C>(first, red);
        }
    }
}
