//! The power limit. It does no I/O.
//!
//! A chip draws its *load*, the sum of the PWM values that it drives, times its global current. The
//! sum of those products must stay within the *capacity*. A picture is sent in passes, and each is
//! planned so that its bytes are safe in any order and wherever they are cut:
//!
//! 1. The current is chosen: that of the new picture, unless the old one does not fit there.
//! 2. If that is lower than a chip holds, and it matters, it is sent first.
//! 3. The drivers take every channel that gets darker, and as many that get brighter as fit.
//!
//! What is left fits in the next pass, which also raises the current. So that moves one way only.
//! A breath or a switch cannot be taken in part. If it does not fit yet, a pass that only dims
//! makes room for it.
//!
//! On chips with no global current, `scaled` takes the place of `plan` and `step`.

mod plan;
mod scaled;
mod step;

use super::{LedKind, Panel, panel::Flags};
use crate::matrix::{
    AnyMatrix, Driver, ExternalResistor,
    seam::{Change, Condition, PanelDriver, Part},
};
use crate::storage::Number;

/// What to send next.
pub(super) struct Step<D> {
    pub(super) part: Part<D>,
    /// Whether that leaves nothing pending.
    pub(super) is_everything: bool,
    /// Whether the pass ends with it.
    pub(super) is_last: bool,
}

impl<D: PanelDriver> Step<D> {
    pub(super) const EVERYTHING: Self =
        Self { part: D::EVERYTHING, is_everything: true, is_last: true };
    const CURRENT: Self = Self { part: D::CURRENT, is_everything: false, is_last: false };
    const DIMMING: Self = Self { part: D::DIMMING, ..Self::CURRENT };
}

/// What a limit is told before each step.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    /// Whether the drivers may be given a new picture.
    pub(super) may_take: bool,
    /// Whether the step before, in this same call, was sent in full.
    pub(super) follows_on: bool,
}

pub(super) struct Limit<P, D> {
    /// A pointer, so that a program that sets no limit does not link it.
    pub(super) step: fn(&mut P, Moment) -> Step<D>,
    pub(super) state: LimitState,
}

#[derive(Clone, Copy)]
pub(super) struct LimitState {
    capacity: u32,
    /// The first group of channels that may get brighter in the next pass.
    first_served: u16,
    /// The global current of the last plan.
    level: u8,
    pub(super) flags: LimitFlags,
}

bitflags::bitflags! {
    #[derive(Clone, Copy)]
    pub(super) struct LimitFlags: u8 {
        /// What the chips hold, and the pictures on their way, were planned to fit.
        const APPROVED = 1 << 0;
        const LOWERING = 1 << 1;
        const DIMMING = 1 << 2;
        /// The dimming has taken in all that the program has set.
        const DIMMED = 1 << 3;
        /// Chips that are silent at the next plan are to count as dark.
        const WRITE_OFF = 1 << 4;
        /// Room is to be kept for an open/short test.
        const TESTING = 1 << 5;
        /// The last plan could not keep that room.
        const NO_ROOM = 1 << 6;
    }
}

impl LimitState {
    /// Forgets all but the capacity.
    pub(super) fn start_over(&mut self) {
        (self.first_served, self.level, self.flags) = (0, u8::MAX, LimitFlags::WRITE_OFF);
    }
}

impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// Holds the LED current of the whole panel at or under `milliamps`, by lowering the global
    /// current as far as the picture needs. The setting outlasts `init`.
    ///
    /// From the next flush on, the limit holds after every byte, also after an error or
    /// cancellation. The current goes straight from one picture's value to the next one's, so
    /// between two pictures that fit, an LED that does not change stays as it is.
    ///
    /// If you lower the limit while some chips have a new current and others not, the old limit
    /// holds until they agree.
    ///
    /// On the IS31FL3731 it scales the PWM values instead, and does not cover movies. A picture
    /// that is on its way when the limit is set or lowered may be dark for a moment.
    ///
    /// Breathing LEDs count at their peak, and those that are switched off not at all. A chip that
    /// stops answering keeps its share, since it may still be lit. One that ignores its address
    /// now, failed in `init`, or is [absent](Self::set_present) counts as dark.
    ///
    /// The current is the estimate of [`ExternalResistor`], and leaves out the chips' own supply.
    pub fn set_power_limit(&mut self, resistor: ExternalResistor<C>, milliamps: u32) {
        for (seat, driver) in self.seats.iter_mut().zip(&mut self.drivers) {
            if self.limit.is_none() {
                // It may have been lit since.
                seat.flags.remove(super::seats::SeatFlags::WRITTEN_OFF);
            }
            // What a chip that is up to date draws is known, however it got there.
            if self.limit.is_none() && !driver.is(Condition::Pending) {
                (seat.current, seat.excess) = (driver.current(), Number::ZERO);
                seat.load = Number::new(driver.load(None));
                driver.stage(Change::Counted);
            }
        }
        let capacity = resistor.capacity(milliamps);
        let state =
            LimitState { capacity, first_served: 0, level: u8::MAX, flags: LimitFlags::empty() };
        let Limit { state, .. } = self.limit.get_or_insert(Limit { step: Self::step, state });
        if state.capacity != capacity {
            state.capacity = capacity;
            state.flags.remove(LimitFlags::APPROVED);
        }
        state.flags.insert(LimitFlags::WRITE_OFF);
        self.flags.insert(Flags::CHANGED);
    }

    /// Ends the power limit.
    pub fn clear_power_limit(&mut self) {
        self.limit = None;
        self.flags.remove(Flags::UNFINISHED);
        self.flags.insert(Flags::CHANGED);
    }

    /// The global current once everything is sent, if no chip has failed.
    pub(super) fn settled_current(&self) -> u8 {
        let Some(limit) = &self.limit else {
            return self.global_current;
        };
        let chips = self.chips().zip(&self.canvas.0);
        let live = chips.filter(|((seat, driver), _)| seat.is_live(*driver));
        if !Driver::<C, I2C, M, C::Kind>::HAS_GLOBAL_CURRENT {
            let mut wanted = scaled::Wanted::default();
            live.for_each(|((_, driver), picture)| wanted.add(driver, picture));
            return wanted.highest_scale(limit.state.capacity).min(self.global_current);
        }
        let load = live.map(|((_, driver), picture)| driver.load(Some(picture))).sum();
        plan::highest_current(limit.state.capacity, load).min(self.global_current)
    }

    fn step(&mut self, moment: Moment) -> Step<Driver<C, I2C, M, C::Kind>> {
        let Some(limit) = &mut self.limit else {
            return Step::EVERYTHING;
        };
        let (seats, drivers, pictures) = (&mut self.seats, &mut self.drivers, &self.canvas);
        let mut chips = step::Chips { seats, drivers, pictures };
        if Driver::<C, I2C, M, C::Kind>::HAS_GLOBAL_CURRENT {
            chips.step(&mut limit.state, &mut self.flags, self.global_current, moment)
        } else {
            chips.take_scaled(&mut limit.state, &mut self.flags, self.global_current, moment);
            Step::EVERYTHING
        }
    }
}
