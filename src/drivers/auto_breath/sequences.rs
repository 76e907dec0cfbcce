//! The sequences that start, restore and test a chip, and which marked slots go out of turn.
//!
//! Where these take `columns`, that has a bit for each column of the grid that has LEDs.

use core::ops::Range;

use super::{
    breath::Event,
    config::PwmFrequency,
    map::{COLUMNS, ROWS, State, config, mark, page, register, slot},
};
use crate::{
    drivers::paged::{
        Caveats, ClockRole, RUN,
        kind::{Due, Extent, FaultTest, SendOrder, Sequences, TestPlan},
    },
    registers::{Marks, lowest_bit},
    values::chip::{AutoBreath, Pinout},
};

impl Sequences for AutoBreath {
    /// Each row of the PWM page and of the mode page is one. The on/off bits and the settings follow.
    const RESEND_PARTS: u8 = 2 * ROWS + 2;

    fn mark_all<C: Pinout>(state: &mut State, extent: Extent) {
        state.mark_grids(slot::MODES.end, C::COLUMN_BITS);
        state.mark_on_off(C::COLUMN_BITS);
        state.mark_settings(extent);
        state.trust_pwm_page();
    }

    fn mark_part<C: Pinout>(state: &mut State, part: u8, extent: Extent) {
        // Such a repair sends the PWM page just before the gates that it opens.
        let opens_gates = extent == Extent::Repair && !C::POWERS_UP_DARK;
        match part {
            0 => state.mark_settings(extent),
            1 => {
                state.mark_on_off(C::COLUMN_BITS);
                if opens_gates {
                    state.require_pwm_page();
                }
            }
            _ if opens_gates && part >= Self::RESEND_PARTS - ROWS => {}
            _ => state.mark_row(Self::RESEND_PARTS.wrapping_sub(1 + part), C::COLUMN_BITS),
        }
    }

    fn note_error<C: Pinout>(state: &mut State) {
        state.tell_breath(Event::Doubt);
        if !C::POWERS_UP_DARK {
            state.doubt_pwm_page();
        }
    }

    fn settings_before_sdb() -> Marks<Self::Words> {
        let mut slots = Marks::NONE;
        let breath = mark::PATTERNS | mark::PATTERN_LATCH;
        slots.insert_in_word(mark::WORD, mark::RESISTORS | mark::GLOBAL_CURRENT | breath);
        slots
    }

    fn set_running(state: &mut State, is_running: bool) {
        state.set_config(RUN, RUN * u8::from(is_running));
        state.let_on_off_bits_go_first();
    }

    fn restart(state: &mut State) {
        state.tell_breath(Event::Restart);
    }

    /// A start of breathing will clear B_EN, and must then set it again.
    fn is_restarting(state: &State) -> bool {
        state.is_marked(slot::CONFIG_NOT_BREATHING)
    }

    fn is_clock_master(state: &State) -> bool {
        state.config() >> config::SYNC_SHIFT == ClockRole::Master as u8
    }

    /// The resistors are marked in a start or a restore, and go just before the clock role.
    fn awaits_clock_role(state: &State) -> bool {
        const { assert!(slot::CS_PULL_DOWN < slot::CONFIG_NOT_BREATHING) };
        state.is_marked(slot::CS_PULL_DOWN)
    }
}

impl State {
    /// Marks what a chip lacks after its reset.
    pub(super) fn mark_start(&mut self, columns: u16) {
        // The reset clears the modes and the interrupt mask, but not the IS31FL3737's PWM page.
        self.mark_grids(slot::PWM.end, columns);
        self.mark_on_off(columns);
        self.mark(mark::RESISTORS | mark::CONFIG | mark::GLOBAL_CURRENT);
        self.send_picture_first();
    }

    /// Marks the cells that have an LED, from the PWM page up to the slot `end`.
    fn mark_grids(&mut self, end: usize, columns: u16) {
        // The mode page follows the PWM page, and each word of their marks holds two rows.
        const { assert!(slot::PWM.end == slot::MODES.start) };
        const { assert!(slot::PWM.start.is_multiple_of(32) && 2 * COLUMNS == 32) };
        for word in slot::PWM.start / 32..end / 32 {
            self.image.marks.insert_in_word(word, u32::from(columns) << 16 | u32::from(columns));
        }
    }

    /// Marks a row of the PWM page, or from 12 on of the mode page.
    pub(super) fn mark_row(&mut self, row: u8, columns: u16) {
        // The rows of both pages are in a row, and none lies across two words of marks.
        const { assert!(slot::PWM.end == slot::MODES.start && slot::PWM.start.is_multiple_of(COLUMNS)) };
        let first = slot::PWM.start + COLUMNS * usize::from(row);
        self.image.marks.insert_in_word(first / 32, u32::from(columns) << (first % 32));
    }

    fn mark_on_off(&mut self, columns: u16) {
        // Each row has two on/off bytes, of which a narrow matrix uses only the first.
        let bytes = if columns > 0xFF { 0xFF_FFFF } else { 0x55_5555 };
        self.image.marks.insert_bits(slot::ON_OFF.start, bytes);
    }

    /// Marks the function registers, to be sent after all the rest.
    fn mark_settings(&mut self, extent: Extent) {
        self.mark(mark::RESISTORS | mark::INTERRUPT_MASK | mark::CONFIG | mark::GLOBAL_CURRENT);
        self.send_picture_first();
        self.tell_breath(if extent == Extent::Restore { Event::Restart } else { Event::Resend });
    }
}

impl SendOrder for AutoBreath {
    fn due(state: &State, first: usize) -> Due {
        state.settings_ahead_of(first).map_or(Due::in_turn(first), Due::out_of_turn)
    }

    fn next(state: &mut State) -> Option<Due> {
        let first = state.next_in_turn().or_else(|| state.ask_breath_for_more())?;
        Some(Self::due(state, first))
    }

    fn admits<C: Pinout>(state: &mut State, due: &Due) -> bool {
        state.ask_breath_to_admit(due.slots.start)
            && (C::POWERS_UP_DARK || state.admits_gate::<C>(due))
    }

    fn note_sent(state: &mut State, end: usize) {
        // The latch is a segment of its own, so only its burst ends there.
        if end == slot::PATTERN_LATCH + 1 {
            state.tell_breath(Event::Latched);
        }
    }

    fn note_dropped(state: &mut State) {
        state.tell_breath(Event::Dropped);
    }

    fn outside_value(state: &State, slot: usize) -> u8 {
        state.mode_to_send(slot - slot::MODES.start)
    }
}

impl State {
    /// The resistors, the interrupt mask or the global current, if they must go ahead of `first`.
    /// They neither start the chip nor belong to a breath.
    fn settings_ahead_of(&self, first: usize) -> Option<Range<usize>> {
        if !self.caveats.contains(Caveats::SETTINGS_FIRST) || !slot::FUNCTION.contains(&first) {
            return None;
        }
        // The open/short test leaves the chip running, so its shutdown must come before the current.
        if self.caveats.contains(Caveats::TEST_PATTERN_LIT) && !self.is_running() {
            return None;
        }
        let marks = self.marked(mark::RESISTORS | mark::INTERRUPT_MASK | mark::GLOBAL_CURRENT);
        // Each of the three ends a segment, so its burst cannot run on into another register.
        const { assert!(slot::CS_PULL_DOWN > slot::SW_PULL_UP && slot::GLOBAL_CURRENT > slot::CONFIG) };
        (marks != 0).then(|| 32 * mark::WORD + lowest_bit(marks)..slot::FUNCTION.end)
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
        // No other slot lies between the two of the configuration.
        const { assert!(slot::CONFIG_NOT_BREATHING + 1 == slot::CONFIG) };
        let config = self.image.marks.rest_of(slot::CONFIG_NOT_BREATHING..slot::CONFIG + 1);
        config.filter(|_| stops && !may_start)
    }
}

impl FaultTest for AutoBreath {
    fn plan_test(state: &mut State, has_master: bool) -> TestPlan {
        state.mark(mark::CONFIG | mark::GLOBAL_CURRENT);
        state.tell_breath(Event::Restart);
        // A breathing LED could be dark just then.
        let mut idle = state.config() & !config::BREATHE | RUN;
        if !has_master {
            // A slave would not scan, so it runs on its own clock.
            idle &= !((ClockRole::Slave as u8) << config::SYNC_SHIFT);
        }
        TestPlan {
            preparations: [None; 2],
            idle,
            triggers: [Some(idle | config::DETECT), None],
            micros: test_micros(PwmFrequency::in_config(state.config())),
            flag_page: page::CONTROL,
            first_flags: [register::OPEN, register::SHORT],
        }
    }
}

/// Two scans of the matrix, at the slow end of the clock's tolerance.
const fn test_micros(frequency: PwmFrequency) -> u32 {
    3_600
        * match frequency {
            PwmFrequency::Hz26700 | PwmFrequency::Hz8400 => 1,
            PwmFrequency::Hz4200 => 2,
            PwmFrequency::Hz2100 => 4,
            PwmFrequency::Hz1050 => 8,
        }
}
