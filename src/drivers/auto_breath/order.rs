//! Which marked slots must go out of turn, and which must wait.

use core::ops::Range;

use super::{map::slot, state::State};
use crate::{
    drivers::paged::{
        Caveats,
        kind::{Due, SendOrder},
    },
    registers::lowest_bit,
    values::chip::{AutoBreath, Pinout},
};

impl SendOrder for AutoBreath {
    fn due(state: &State, first: usize) -> Due {
        state.settings_ahead_of(first).map_or(Due::in_turn(first), Due::out_of_turn)
    }

    fn next(state: &mut State) -> Option<Due> {
        let first = state.next_in_turn().or_else(|| state.start_broken_breath_again())?;
        Some(Self::due(state, first))
    }

    fn admits<C: Pinout>(state: &mut State, due: &Due) -> bool {
        state.admits_breath(due.slots.start) && (C::POWERS_UP_DARK || state.admits_gate::<C>(due))
    }

    fn note_sent(state: &mut State, end: usize) {
        if end == slot::PATTERN_LATCH + 1 {
            state.note_latched();
        }
    }

    fn note_dropped(state: &mut State) {
        state.break_start();
    }

    fn outside_value(state: &State, slot: usize) -> u8 {
        state.mode(slot - slot::MODES.start)
    }
}

impl State {
    /// The resistors, the interrupt mask or the global current, if they must go ahead of `first`.
    /// They neither start the chip nor belong to a breath.
    fn settings_ahead_of(&self, first: usize) -> Option<Range<usize>> {
        const WORD: usize = slot::SW_PULL_UP / 32;
        const SETTINGS: u32 = 0b111 << (slot::SW_PULL_UP % 32) | 1 << (slot::GLOBAL_CURRENT % 32);
        if !self.caveats.contains(Caveats::SETTINGS_FIRST) || !slot::FUNCTION.contains(&first) {
            return None;
        }
        // The open/short test leaves the chip running, so its shutdown must come before the current.
        if self.caveats.contains(Caveats::TEST_PATTERN_LIT) && !self.is_running() {
            return None;
        }
        let marks = self.image.marks.word(WORD) & SETTINGS;
        // A burst cannot run on from these into another register, since each ends its segment.
        (marks != 0).then(|| 32 * WORD + lowest_bit(marks)..slot::PATTERN_LATCH)
    }

    /// The next of the picture, and then of whatever ends a breath or switches LEDs off.
    pub(super) fn next_darkening(&self) -> Option<Range<usize>> {
        let marks = &self.image.marks;
        let only_switches_off = !self.caveats.contains(Caveats::RAISED);
        marks
            .rest_of(slot::PWM)
            .or_else(|| self.modes_going_still())
            .or_else(|| marks.rest_of(slot::ON_OFF).filter(|_| only_switches_off))
            .or_else(|| self.config_stopping_breath())
    }

    /// The first run of marked modes that all become PWM mode.
    fn modes_going_still(&self) -> Option<Range<usize>> {
        let mut unsent =
            self.image.marks.rest_of(slot::MODES)?.filter(|&slot| self.is_marked(slot));
        let breathes = |slot: &usize| self.mode(slot - slot::MODES.start) != 0;
        let start = unsent.find(|slot| !breathes(slot))?;
        Some(start..unsent.find(breathes).unwrap_or(slot::MODES.end))
    }

    fn config_stopping_breath(&self) -> Option<Range<usize>> {
        let stops = self.caveats.contains(Caveats::LOWERED) && !self.is_breathing();
        // The configuration also starts a chip, which must wait until that has all the rest.
        let may_start = self.caveats.intersects(Caveats::SETTINGS_FIRST | Caveats::RECOVERING)
            || self.is_marked(slot::SW_PULL_UP);
        let config = self.image.marks.rest_of(slot::CONFIG_NOT_BREATHING..slot::GLOBAL_CURRENT);
        config.filter(|_| stops && !may_start)
    }
}
