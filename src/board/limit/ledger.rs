//! The ledger: the most that each chip may be drawing.
//!
//! Each chip has a [`Share`], and the ledger keeps two rules.
//!
//! 1. Whichever of the bytes that its driver was allowed to send have arrived, a chip draws no more
//!    than its share: its load and its excess together, times its current.
//! 2. While the limit is *in force*, no event raises the sum of the shares above the capacity. Only
//!    chips that were lit before it came into force can leave the sum higher, until they are dimmed.
//!
//! So the limit holds after every byte, and it does not matter where a transfer is cut. A share
//! changes only through the events of this file, and each says why the rules still hold. A failure is
//! no event. Only a chip that is *ready*, which is one that is present and whose last transfer
//! succeeded, is given anything, so the share of any other stays true. After two failures in a row a
//! chip is *unreachable*.
//!
//! The first rule has two exceptions. An open/short test is in no share, and its draw is reserved in
//! each survey. And a chip that was given up for missing is taken to be dark.

use core::marker::PhantomData;

use super::ChipsOf;
use crate::{
    board::chips::{DriverOf, Presence, RecordOf},
    drivers::paged::{AnyMatrix, Headroom, kind::Load},
    registers::Contact,
    storage::Number,
    values::chip::Shape,
};

/// The most that one chip may be drawing. `Sum` is a number that can hold its load.
///
/// It lies in the chip's record, since a limit that is set later needs to know what came before.
#[derive(Clone, Copy, Debug)]
pub(in crate::board) struct Share<Sum> {
    basis: Basis,
    /// The highest global current that the chip may hold.
    current: u8,
    /// The load of what its driver was last allowed to send.
    load: Sum,
    /// How much higher its load may be, until it has been sent what got darker.
    excess: Sum,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Basis {
    /// The driver's load must be summed again for the next survey.
    Outdated,
    /// The share's load is that of the driver, which saves summing it.
    Summed,
    /// The chip counts as dark, so it has no share until it is back.
    Dark,
}

// What happens to one chip.
impl<Sum: Number> Share<Sum> {
    pub(in crate::board) const NEW: Self =
        Self { basis: Basis::Outdated, current: 0, load: Sum::ZERO, excess: Sum::ZERO };

    /// The chip has been reset, so it shows nothing. This and `note_forgotten` are part of `init`,
    /// which counts as new settings, so the driver is summed again.
    pub(in crate::board) fn note_reset(&mut self) {
        (self.load, self.excess) = (Sum::ZERO, Sum::ZERO);
    }

    /// The chip has been sent its driver's picture, so nothing is left of a brighter one. That is
    /// noted only after a step that sends everything, and never after darkening.
    pub(in crate::board) fn note_sent(&mut self) {
        self.excess = Sum::ZERO;
    }

    /// There is firm evidence that the chip is dark: it was shut down, declared absent, or given up
    /// for missing. It lights again only by a restore, which waits for `note_back`.
    pub(in crate::board) fn note_dark(&mut self) {
        self.basis = Basis::Dark;
    }

    /// Its driver forgets a picture that no limit has counted. Unless that `is_black`, the chip may
    /// draw all that it can until it is reset.
    pub(in crate::board) fn note_forgotten<C: AnyMatrix>(&mut self, is_black: bool) {
        self.load = Sum::new(if is_black { 0 } else { C::Kind::full_load::<C>() });
        self.current = u8::MAX;
    }

    /// A dark chip is ready again. It has no load until its driver is allowed one, and nobody knows
    /// its global current.
    fn note_back(&mut self) {
        *self = Self { current: u8::MAX, ..Self::NEW };
    }

    /// Its driver was changed behind the limit's back. Wherever that has marks the chip may hold
    /// anything, so each `unsent` PWM value and the current count at their highest. Its load is
    /// summed again too, since `drivers_mut` counts as new settings.
    fn note_uncounted<C: AnyMatrix>(&mut self, unsent: u32) {
        self.add_excess::<C>(unsent);
        self.current = u8::MAX;
    }

    /// Its driver holds `current`. Until that is sent, the chip may still have the old one.
    fn note_current(&mut self, current: u8, is_sent: bool) {
        self.current = if is_sent { current } else { self.current.max(current) };
    }

    /// Its driver may send what has this `load`. The chip still has the values that have fallen, so
    /// their `fall` moves to the excess.
    fn note_load<C: AnyMatrix>(&mut self, load: u32, fall: u32) {
        self.add_excess::<C>(fall);
        self.load = Sum::new(load);
    }

    fn add_excess<C: AnyMatrix>(&mut self, load: u32) {
        self.excess = Sum::new(at_most_full::<C>(self.excess.get() + load));
    }

    fn highest_load<C: AnyMatrix>(&self) -> u32 {
        at_most_full::<C>(self.load.get() + self.excess.get())
    }

    pub(super) fn is_dark(&self) -> bool {
        self.basis == Basis::Dark
    }
}

/// No chip can have more load than with every LED at full brightness.
fn at_most_full<C: AnyMatrix>(load: u32) -> u32 {
    load.min(C::Kind::full_load::<C>())
}

/// What the shares add up to, and what the canvas asks for.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Survey {
    /// The highest load of the chips that are ready, if their drivers send all that they hold.
    pub(super) held: u32,
    /// The highest global current that a chip which is ready may hold.
    pub(super) highest_current: u8,
    /// The load of the canvas, on all chips but those that are dark or unreachable.
    pub(super) wanted: u32,
    /// The draw of unreachable chips and of open/short tests. The picture must do without it.
    pub(super) reserved: u32,
    /// The draw of the other chips that are not ready. The rest wait for them, and do not dim.
    pub(super) expected_back: u32,
    /// Whether some of `reserved` is for a test, and so will soon be free again.
    pub(super) is_testing: bool,
}

impl Survey {
    /// Sets aside what one chip draws during an open/short test, which lights all its LEDs.
    pub(super) fn reserve_for_test<C: AnyMatrix>(&mut self, ends_soon: bool) {
        self.reserved += C::Kind::full_load::<C>() * u32::from(C::Kind::TEST_CURRENT);
        self.is_testing |= ends_soon;
    }
}

/// What the ledger knows of the panel as a whole.
pub(super) struct Ledger<Chips> {
    capacity: u32,
    /// The first group of channels that is offered headroom next time.
    first_served: u16,
    /// Whether the second rule holds. The first always does.
    is_in_force: bool,
    /// Whether a chip that ignores its address is to count as dark. The program asks for that by
    /// setting the limit or by `init`.
    gives_up_on_missing_chips: bool,
    chips: PhantomData<fn(&mut Chips)>,
}

// What happens to the limit. None of it was planned for, so it leaves the limit out of force.
impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Ledger<ChipsOf<C, I2C, CHIPS, M>> {
    /// A first limit. What a chip that is up to date draws is known, however it got there. The other
    /// drivers note for themselves that they are uncounted.
    pub(super) fn open(chips: &mut ChipsOf<C, I2C, CHIPS, M>, capacity: u32) -> Self {
        for (record, driver) in chips.iter_mut() {
            record.share.basis = Basis::Outdated;
            if !driver.has_marks() {
                let (current, load) = (driver.held_current(), Number::new(driver.highest_load()));
                record.share = Share { current, load, ..Share::NEW };
                driver.note_counted();
            }
        }
        Self::new(capacity)
    }

    pub(super) const fn new(capacity: u32) -> Self {
        Self {
            capacity,
            first_served: 0,
            is_in_force: false,
            gives_up_on_missing_chips: true,
            chips: PhantomData,
        }
    }

    pub(super) fn set_capacity(&mut self, capacity: u32) {
        self.is_in_force &= capacity == self.capacity;
        (self.capacity, self.gives_up_on_missing_chips) = (capacity, true);
    }

    pub(super) fn capacity(&self) -> u32 {
        self.capacity
    }

    pub(super) fn is_in_force(&self) -> bool {
        self.is_in_force
    }
}

// Finding out what has happened to the chips, and adding up their shares.
impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Ledger<ChipsOf<C, I2C, CHIPS, M>> {
    /// A breath, a switch or a scaling may have changed, so the drivers' loads are summed again. The
    /// shares stay true, since nothing that may brighten is sent before `allow`.
    pub(super) fn note_new_settings(chips: &mut ChipsOf<C, I2C, CHIPS, M>) {
        for record in chips.records.iter_mut().filter(|record| !record.share.is_dark()) {
            record.share.basis = Basis::Outdated;
        }
    }

    /// Enters what has happened to a chip since the last survey.
    fn review(&mut self, record: &mut RecordOf<C>, driver: &mut DriverOf<C, I2C, M>) {
        if record.is_absent() {
            record.share.note_dark();
        } else if driver.contact() == Contact::IgnoresAddress && self.gives_up_on_missing_chips {
            // In case it is lit after all, it is shut down as soon as it answers.
            record.presence = Presence::MustShutDown;
            record.share.note_dark();
        }
        // Such a chip's driver no longer says what it shows, so the share stays as it was.
        if record.presence == Presence::MustShutDown {
            return;
        }
        let is_uncounted = driver.is_uncounted();
        driver.note_counted();
        if record.share.is_dark() {
            if !record.is_ready(driver) {
                return;
            }
            record.share.note_back();
            // Without a global current, only this keeps its old picture from being restored.
            driver.darken_unsent();
        } else if is_uncounted {
            record.share.note_uncounted::<C>(driver.unsent_load());
            self.is_in_force = false;
        }
        record.share.note_current(driver.held_current(), !driver.is_current_pending());
    }

    /// Chips are given up only in the first survey, or while one is about to get its second try.
    fn end_review(&mut self, chips: &ChipsOf<C, I2C, CHIPS, M>) {
        self.gives_up_on_missing_chips =
            self.gives_up_on_missing_chips && chips.is_any_expected_back();
    }

    /// Reviews the chips and adds them up, and the canvas too if it is `with_picture`. It fills in
    /// the `loads` of their drivers, for `allow`.
    pub(super) fn survey(
        &mut self,
        chips: &mut ChipsOf<C, I2C, CHIPS, M>,
        with_picture: bool,
        loads: &mut [u32; CHIPS],
    ) -> Survey {
        let mut survey = Survey::default();
        for (chip, load) in loads.iter_mut().enumerate() {
            *load = self.survey_chip(chips, chip, with_picture, &mut survey).unwrap_or(0);
        }
        self.end_review(chips);
        survey
    }

    /// Returns the load of the chip's driver, unless the chip counts as dark.
    #[inline(never)] // It saves a panel 450 bytes at `opt-level = 3`.
    fn survey_chip(
        &mut self,
        chips: &mut ChipsOf<C, I2C, CHIPS, M>,
        chip: usize,
        with_picture: bool,
        survey: &mut Survey,
    ) -> Option<u32> {
        let (record, driver) = (chips.records.get_mut(chip)?, chips.drivers.get_mut(chip)?);
        self.review(record, driver);
        if record.share.is_dark() {
            return None;
        }
        let (is_ready, is_summed) = (record.is_ready(driver), record.share.basis == Basis::Summed);
        let is_unreachable = driver.contact() >= Contact::Unreachable;
        // An unsent breath, switch or scaling counts with the worse of its two values.
        let load = if is_summed { record.share.load.get() } else { driver.highest_load() };

        if driver.is_test_pattern_lit() {
            survey.reserve_for_test::<C>(is_ready);
        }
        if with_picture && !is_unreachable {
            record.is_drawn = record.is_drawn && !chips.canvas.is_on(chip, driver);
            let is_same = is_summed && !record.is_drawn;
            survey.wanted += if is_same { load } else { chips.canvas.load_on(chip, driver) };
        }
        if is_ready {
            let is_sending = record.is_sending_picture(driver);
            let excess = if is_sending { record.share.excess.get() } else { 0 };
            survey.held += at_most_full::<C>(load + excess);
            survey.highest_current = survey.highest_current.max(record.share.current);
            return Some(load);
        }
        // Unless the limit was in force, a chip that has failed may show anything in its driver.
        let share = &mut record.share;
        if !self.is_in_force && record.presence != Presence::MustShutDown {
            share.note_load::<C>(share.load.get().max(load), 0);
        }
        let draw = share.highest_load::<C>() * u32::from(share.current);
        *(if is_unreachable { &mut survey.reserved } else { &mut survey.expected_back }) += draw;
        Some(load)
    }
}

// Giving the drivers what a survey has shown to fit.
impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Ledger<ChipsOf<C, I2C, CHIPS, M>> {
    /// Gives the drivers no higher a global current than `level`. The shares keep the old one, until
    /// a review finds that the new one was sent.
    pub(super) fn lower_current(chips: &mut ChipsOf<C, I2C, CHIPS, M>, level: u8) {
        for (record, driver) in chips.iter_mut() {
            // A test pattern fits only at the test's own current.
            let ceiling =
                if driver.is_test_pattern_lit() { C::Kind::TEST_CURRENT } else { u8::MAX };
            let level = level.min(ceiling);
            if record.is_ready(driver) && driver.held_current() > level {
                driver.take_current(level);
                record.is_pending = true;
            }
        }
    }

    /// Allows the drivers to send all that they hold, at `level`. The shares take their `loads` and
    /// the higher of the two currents before any of it is sent. The caller has seen that
    /// [`Survey::held`] fits at that current, so this puts the limit in force.
    ///
    /// A load is lower than before only if the setting that lowers it has been sent. A driver whose
    /// test pattern is still lit sends its picture before the current.
    pub(super) fn allow(
        &mut self,
        chips: &mut ChipsOf<C, I2C, CHIPS, M>,
        level: u8,
        loads: &[u32; CHIPS],
    ) {
        self.is_in_force = true;
        for ((record, driver), &load) in chips.iter_mut().zip(loads) {
            if !record.is_ready(driver) {
                continue;
            }
            if !record.is_sending_picture(driver) {
                record.share.note_sent();
            }
            let share = &mut record.share;
            share.note_load::<C>(load, 0);
            share.note_current(level, false);
            share.basis = if driver.is_load_steady() { Basis::Summed } else { Basis::Outdated };
            record.is_pending |= driver.take_current(level);
        }
    }

    /// Gives the drivers what is darker on the canvas, which raises no share, and as much of what is
    /// brighter as adds no more than `headroom` at `current`. With `None` it only darkens.
    ///
    /// Chips that have no global current take the canvas scaled by `current`, and draw at full scale.
    pub(super) fn give_pictures(
        &mut self,
        chips: &mut ChipsOf<C, I2C, CHIPS, M>,
        headroom: Option<u32>,
        current: u8,
    ) {
        let draw_per_load = if C::Kind::HAS_GLOBAL_CURRENT { current.into() } else { FULL_SCALE };
        let mut headroom = Headroom::new(headroom, draw_per_load, self.first_served);
        (0..CHIPS).for_each(|chip| Self::give_picture(chips, chip, current, &mut headroom));
        if !headroom.only_darkens {
            self.first_served = headroom.refused;
        }
    }

    #[inline(never)] // It saves a panel 200 bytes at `opt-level = 3`.
    fn give_picture(
        chips: &mut ChipsOf<C, I2C, CHIPS, M>,
        chip: usize,
        scale: u8,
        headroom: &mut Headroom,
    ) {
        let Some((record, driver)) = chips.records.get_mut(chip).zip(chips.drivers.get_mut(chip))
        else {
            return;
        };
        if !record.is_ready(driver) {
            return;
        } else if !C::Kind::HAS_GLOBAL_CURRENT {
            driver.take_current(scale);
        } else if !record.is_drawn && !headroom.only_darkens {
            // Only darkening, which also takes the LEDs that were switched off, needs no drawing.
            return;
        }
        headroom.begin_chip(chip);
        let fall = chips.canvas.give_within(chip, driver, headroom);
        (record.is_drawn, record.is_pending) = (headroom.has_withheld, true);

        let share = &mut record.share;
        // The fall is exact unless it includes LEDs that had no load, and then the driver is summed.
        // While darkening, the driver also holds what was not allowed yet, so it cannot be summed.
        let load = match fall.is_exact || headroom.only_darkens {
            true => (share.load.get() + headroom.granted).saturating_sub(fall.load),
            false => driver.highest_load(),
        };
        share.note_load::<C>(load, fall.load);
        if headroom.only_darkens {
            share.basis = Basis::Outdated;
        }
    }
}

/// The draw of a load of 1, on chips that have no global current.
pub(super) const FULL_SCALE: u32 = 256;

// Chips that have no global current. Only PWM values bear on their draw.
impl<C: AnyMatrix, I2C, const CHIPS: usize, M> Ledger<ChipsOf<C, I2C, CHIPS, M>> {
    /// Reviews the chips, and allows their drivers to send all that they hold. Returns the draw of
    /// all the shares, and that of the unreachable chips among them.
    ///
    /// If the limit was out of force and the shares do not fit, there is no current to lower. What
    /// was on its way unplanned is then set to 0, the one value that is sure not to brighten a chip.
    pub(super) fn allow_scaled(&mut self, chips: &mut ChipsOf<C, I2C, CHIPS, M>) -> (u32, u32) {
        let (mut total, mut reserved, mut is_unplanned) = (0, 0, [!self.is_in_force; CHIPS]);
        for ((record, driver), is_unplanned) in chips.iter_mut().zip(&mut is_unplanned) {
            *is_unplanned |= driver.is_uncounted();
            self.review(record, driver);
            if record.share.is_dark() {
                continue;
            }
            if record.presence != Presence::MustShutDown {
                if !driver.is_picture_pending() {
                    record.share.note_sent();
                }
                record.share.note_load::<C>(driver.highest_load(), 0);
            }
            let draw = record.share.highest_load::<C>() * FULL_SCALE;
            total += draw;
            reserved += if driver.contact() >= Contact::Unreachable { draw } else { 0 };
        }
        self.end_review(chips);

        if !self.is_in_force && total > self.capacity {
            for ((record, driver), is_unplanned) in chips.iter_mut().zip(is_unplanned) {
                let share = &mut record.share;
                if is_unplanned && !share.is_dark() && record.presence == Presence::Present {
                    driver.darken_unsent();
                    let load = driver.highest_load();
                    share.note_load::<C>(load, share.load.get().saturating_sub(load));
                }
            }
        }
        self.is_in_force = true;
        (total, reserved)
    }
}

#[cfg(all(test, feature = "sim"))]
#[allow(clippy::unwrap_used, reason = "a test may panic")]
mod tests {
    use super::{super::fixture::*, *};
    use crate::{board::Grid, is31fl3731, layout, matrix::Led};

    /// The load of one LED of an IS31FL3740 at full brightness.
    const ONE_LED: u32 = 8 * 255;

    #[test]
    fn a_chip_that_has_failed_is_given_no_current() {
        let (bus, mut panel, _) = small();
        panel.set(1, 9).unwrap();
        bus.fail_at(0);
        panel.flush().unwrap_err();
        Ledger::lower_current(&mut panel.chips, 10);
        assert_eq!(panel.chips.drivers[0].global_current(), 200);
    }

    #[test]
    fn a_share_has_a_higher_current_at_once_and_no_excess_once_the_picture_is_sent() {
        let (_, mut panel, mut ledger) = small();
        panel.chips.records[0].share.excess = 7;
        ledger.allow(&mut panel.chips, 250, &[ONE_LED]);
        let share = panel.chips.records[0].share;
        assert_eq!((share.current, share.excess), (250, 0));
    }

    #[test]
    fn darkening_gives_no_share_to_an_led_that_waits_to_be_switched_on() {
        let (_, mut panel, mut ledger) = small();
        for led in [4, 8] {
            panel.set_enabled(led, false).unwrap();
            panel.set(led, 255).unwrap();
        }
        panel.flush().unwrap();
        // The shares count an unsent switch as on, until the next plan.
        panel.set_global_current(199);
        panel.flush().unwrap();
        panel.set_enabled(4, true).unwrap();
        panel.set(8, 0).unwrap();
        ledger.give_pictures(&mut panel.chips, None, 199);
        let share = panel.chips.records[0].share;
        assert!(share.load.get() <= ONE_LED && share.basis == Basis::Outdated, "{share:?}");
    }

    #[test]
    fn a_chip_that_was_dark_comes_back_with_no_load() {
        let (_, mut panel, mut ledger) = small();
        let (record, driver) = panel.chips.get_mut(0).unwrap();
        record.share.note_dark();
        ledger.review(record, driver);
        assert_eq!((record.share.is_dark(), record.share.load), (false, 0));
    }

    #[test]
    fn drawing_on_a_driver_takes_the_limit_out_of_force() {
        let (_, mut panel, mut ledger) = small();
        panel.drivers_mut()[0].fill(255);
        ledger.survey(&mut panel.chips, false, &mut [0]);
        assert!(!ledger.is_in_force);
    }

    #[test]
    fn a_test_pattern_that_was_left_lit_keeps_its_draw() {
        let (bus, mut panel, mut ledger) = small();
        let driver = &mut panel.chips.drivers[0];
        bus.fail_at(60);
        driver.detect_faults(&mut bus.clock()).unwrap_err();
        driver.probe().unwrap();
        let survey = ledger.survey(&mut panel.chips, false, &mut [0]);
        assert_eq!((survey.reserved, survey.is_testing), (12 * ONE_LED, true));
    }

    #[test]
    fn an_is31fl3731_loses_its_excess_once_it_is_sent_and_comes_back_dark() {
        let (_, mut panel, mut ledger) =
            at_rest::<is31fl3731::Chip>(layout!(grid: Grid::mono::<is31fl3731::Chip>()));
        panel.chips.records[0].share.excess = 7;
        ledger.allow_scaled(&mut panel.chips);
        assert_eq!(panel.chips.records[0].share.excess, 0);

        panel.chips.records[0].share.note_dark();
        panel.chips.drivers[0].stage_restore();
        ledger.allow_scaled(&mut panel.chips);
        assert_eq!(panel.chips.drivers[0].get(Led::at::<1, 1>()), 0);
    }
}
