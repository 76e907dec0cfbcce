//! The power limit.
//!
//! A chip's LED current is proportional to its *load*, the sum of the PWM values that it drives,
//! times its global current. The panel keeps a ceiling for both, for each chip, and raises a ceiling
//! before any write that could pass it. The sum of the products never exceeds the *capacity*, so
//! the limit holds wherever a flush is cut.

use super::{LedKind, Panel};
use crate::matrix::{Driver, ExternalResistor, Frame, MatrixChip};

pub(super) struct Limit<P> {
    capacity: u32,
    // Called through pointers, so that a program that sets no limit does not link them.
    share: fn(&P, u32, bool) -> u8,
    count_frames: fn(&mut P),
    count_current: fn(&mut P, u8),
    start_counting: fn(&mut P),
}

/// The most that one chip can be drawing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Draw {
    load: u16,
    pub(super) global_current: u8,
    /// How far the PWM values that the chip may still hold can exceed its driver's, in all.
    leftover: u16,
    may_breathe: bool,
}

impl Draw {
    pub(super) const NONE: Self =
        Self { load: 0, global_current: 0, leftover: 0, may_breathe: false };

    fn product(self) -> u32 {
        u32::from(self.load) * u32::from(self.global_current)
    }

    /// The highest load on the way to what `driver` holds.
    fn coming_load<C: MatrixChip, I2C, M>(self, driver: &Driver<C, I2C, M>) -> u16 {
        let load = driver.load(self.may_breathe || driver.is_breathing());
        load.saturating_add(self.leftover).min(Frame::<C>::FULL_LOAD)
    }
}

impl<C: MatrixChip, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M> {
    /// Holds the LED current of the whole panel at or under `milliamps`, by lowering the global
    /// current as far as the picture needs. The setting outlasts `init`.
    ///
    /// From the next flush on, the limit holds after every write, also after an error or
    /// cancellation. So while a picture is on its way, each channel counts at the higher of its old
    /// and new values. Breathing LEDs count at their peak. A chip that stops answering keeps its
    /// share, since it may still be lit; one that is silent now or at `init` counts as dark.
    ///
    /// The current is the estimate of [`ExternalResistor`], and leaves out the chips' own supply.
    pub fn set_power_limit(&mut self, resistor: ExternalResistor<C>, milliamps: u32) {
        if self.limit.is_none() {
            self.start_counting();
        }
        self.limit = Some(Limit {
            capacity: resistor.capacity(milliamps),
            share: Self::share,
            count_frames: Self::count_frames,
            count_current: Self::count_current,
            start_counting: Self::start_counting,
        });
    }

    /// Ends the power limit.
    pub fn clear_power_limit(&mut self) {
        self.limit = None;
    }

    /// Whether a chip must take a write of its global current before anything else: under a limit,
    /// one that has failed is given no more current until it is known to answer.
    pub(super) fn is_held_back(&self, chip: usize) -> bool {
        self.limit.is_some() && self.failed.contains(chip)
    }

    /// The most global current that the limit allows the chips which answer: `in_transit` while the
    /// drivers' pictures are sent, or else once they have been.
    pub(super) fn allowed_current(&self, in_transit: bool) -> u8 {
        let share = |limit: &Limit<Self>| (limit.share)(self, limit.capacity, in_transit);
        self.limit.as_ref().map_or(u8::MAX, share)
    }

    /// The first chip that answers and may have a global current above `allowed`.
    pub(super) fn first_above(&self, allowed: u8) -> Option<usize> {
        let mut draws = self.draws.iter().enumerate();
        draws.position(|(chip, draw)| draw.global_current > allowed && !self.failed.contains(chip))
    }

    /// Takes what the chips hold now as the starting point.
    pub(super) fn restart_counting(&mut self) {
        if let Some(limit) = &self.limit {
            (limit.start_counting)(self);
        }
    }

    /// Gives the drivers what was drawn.
    pub(super) fn hand_over_frames(&mut self) {
        if let Some(limit) = &self.limit {
            (limit.count_frames)(self);
        }
        for chip in 0..CHIPS {
            if !self.is_held_back(chip)
                && let (Some(driver), Some(frame)) =
                    (self.drivers.get_mut(chip), self.frames.get(chip))
            {
                driver.set_frame(frame);
            }
        }
    }

    /// Gives the drivers their global current, once no chip that answers is above `allowed`.
    pub(super) fn hand_over_current(&mut self, allowed: u8) {
        let global_current = self.global_current.min(allowed);
        if let Some(limit) = &self.limit {
            (limit.count_current)(self, global_current);
        }
        for chip in 0..CHIPS {
            if !self.is_held_back(chip)
                && let Some(driver) = self.drivers.get_mut(chip)
            {
                driver.set_global_current(global_current);
            }
        }
    }

    /// Counts every chip as fully lit, which it is during the open/short test.
    pub(super) fn expect_test_picture(&mut self) {
        self.draws.iter_mut().for_each(|draw| draw.leftover = u16::MAX);
    }

    /// Raises the ceilings of `chip` for its test, unless that would pass the limit.
    pub(super) fn make_room_for_test(&mut self, chip: usize) -> bool {
        let total: u32 = self.draws.iter().map(|draw| draw.product()).sum();
        let (Some(limit), Some(draw)) = (&self.limit, self.draws.get_mut(chip)) else {
            return true;
        };
        let testing = Draw {
            load: Frame::<C>::FULL_LOAD,
            global_current: draw.global_current.max(1),
            ..*draw
        };
        let fits = total - draw.product() + testing.product() <= limit.capacity;
        if fits {
            *draw = testing;
        }
        fits
    }

    fn start_counting(&mut self) {
        for (chip, (draw, driver)) in self.draws.iter_mut().zip(&mut self.drivers).enumerate() {
            draw.leftover = if driver.has_sent_picture() { 0 } else { u16::MAX };
            draw.may_breathe = driver.is_breathing() || !driver.has_sent_settings();
            draw.load = draw.coming_load(driver);
            draw.global_current =
                if driver.has_sent_settings() { driver.global_current() } else { u8::MAX };
            if self.failed.contains(chip) {
                draw.global_current = 0;
                driver.set_global_current(0);
            }
        }
    }

    fn share(&self, mut capacity: u32, in_transit: bool) -> u8 {
        let mut load = 0;
        for (chip, (&draw, driver)) in self.draws.iter().zip(&self.drivers).enumerate() {
            if self.failed.contains(chip) {
                capacity = capacity.saturating_sub(draw.product());
            } else {
                load += u32::from(if in_transit { draw } else { Draw::NONE }.coming_load(driver));
            }
        }
        capacity.checked_div(load).and_then(|share| share.try_into().ok()).unwrap_or(u8::MAX)
    }

    fn count_frames(&mut self) {
        let chips = self.draws.iter_mut().zip(&self.drivers).zip(&self.frames);
        for (chip, ((draw, driver), frame)) in chips.enumerate() {
            if driver.has_sent_picture() {
                draw.leftover = 0;
            }
            if driver.has_sent_settings() {
                draw.may_breathe = driver.is_breathing();
                draw.global_current = driver.global_current();
            }
            if !self.failed.contains(chip) {
                let drops =
                    driver.pwm().iter().zip(&frame.grid).map(|(old, &new)| old.saturating_sub(new));
                draw.leftover = draw.leftover.saturating_add(drops.map(u16::from).sum());
            }
        }
    }

    fn count_current(&mut self, global_current: u8) {
        for (chip, (draw, driver)) in self.draws.iter_mut().zip(&self.drivers).enumerate() {
            if !self.failed.contains(chip) {
                draw.may_breathe |= driver.is_breathing();
                draw.load = draw.coming_load(driver);
                draw.global_current = draw.global_current.max(global_current);
            }
        }
    }
}
