//! Starting a chip and its breath, and sending everything again.
//!
//! Where these take `columns`, that has a bit for each column of the grid that has LEDs.

use super::{
    map::{config, page, slot},
    pattern::Pattern,
    repair::{BreathStart, Gates},
    state::State,
};
use crate::{
    drivers::paged::{
        Caveats, ClockRole, RUN,
        kind::{Extent, Sequences},
    },
    registers::Marks,
    values::chip::{AutoBreath, GRID_CELLS, Pinout},
};

const COLUMNS: usize = 16;
pub(super) const ROWS: u8 = (GRID_CELLS / COLUMNS) as u8;

impl Sequences for AutoBreath {
    /// Each row of the PWM page and of the mode page is one. The on/off bits and the settings follow.
    const RESEND_PARTS: u8 = 2 * ROWS + 2;

    fn mark_all<C: Pinout>(state: &mut State, extent: Extent) {
        state.mark_grids(slot::MODES.end, C::COLUMN_BITS);
        state.mark_on_off(C::COLUMN_BITS);
        state.mark_settings(extent);
        (state.extra.gates, state.extra.rows_before_gate) = (Gates::Both, 0);
    }

    fn mark_part<C: Pinout>(state: &mut State, part: u8, extent: Extent) {
        // Such a repair sends the PWM page just before the gates that it opens.
        let opens_gates = extent == Extent::Repair && !C::POWERS_UP_DARK;
        match part {
            0 => state.mark_settings(extent),
            1 => {
                state.mark_on_off(C::COLUMN_BITS);
                if opens_gates {
                    state.require_pwm_page(Gates::Both);
                }
            }
            _ if opens_gates && part >= Self::RESEND_PARTS - ROWS => {}
            _ => state.mark_row(Self::RESEND_PARTS.wrapping_sub(1 + part), C::COLUMN_BITS),
        }
    }

    fn note_error<C: Pinout>(state: &mut State) {
        state.doubt_breath();
        if !C::POWERS_UP_DARK {
            state.doubt_pwm_page();
        }
    }

    fn settings_before_sdb() -> Marks<Self::Words> {
        let mut slots = Marks::NONE;
        slots.insert_all(slot::PATTERNS.start..slot::INTERRUPT_MASK);
        slots.insert_all(slot::GLOBAL_CURRENT..slot::FUNCTION.end);
        slots
    }

    fn set_running(state: &mut State, is_running: bool) {
        state.set_config(RUN, RUN * u8::from(is_running));
    }

    fn restart(state: &mut State) {
        state.restart_breathing();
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
        state.is_marked(slot::CS_PULL_DOWN)
    }
}

impl State {
    /// Fills and marks a new state, with the default patterns and the LEDs of `enabled_columns` on.
    pub(super) fn start(&mut self, columns: u16, enabled_columns: u16) {
        self.image.repeat(slot::ON_OFF, two_rows(enabled_columns).to_le_bytes());
        self.image.repeat(slot::PATTERNS, Pattern::DEFAULT_BYTES);
        // The reset clears the modes and the interrupt mask, but not the IS31FL3737's PWM page.
        self.mark_grids(slot::PWM.end, columns);
        self.mark_on_off(columns);
        self.image.marks.insert_all(slot::SW_PULL_UP..slot::INTERRUPT_MASK);
        self.image.marks.insert_all(slot::CONFIG..slot::PATTERN_LATCH);
        self.send_picture_first();
    }

    /// Marks the cells that have an LED, from the PWM page up to the slot `end`.
    fn mark_grids(&mut self, end: usize, columns: u16) {
        for word in slot::PWM.start / 32..end / 32 {
            self.image.marks.insert_in_word(word, two_rows(columns));
        }
    }

    /// Marks a row of the PWM page, or from 12 on of the mode page.
    pub(super) fn mark_row(&mut self, row: u8, columns: u16) {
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
        self.image.marks.insert_all(slot::SW_PULL_UP..slot::CONFIG_NOT_BREATHING);
        self.image.marks.insert_all(slot::CONFIG..slot::PATTERN_LATCH);
        self.send_picture_first();
        if extent == Extent::Restore {
            self.restart_breathing();
        } else if self.is_breathing() {
            self.mark_breath();
        }
    }

    /// Has the next flush start the patterns afresh, if the chip should be breathing.
    pub(super) fn restart_breathing(&mut self) {
        if !self.is_breathing() {
            return;
        }
        // A slice must not enter the sequence in the middle.
        if self.image.cursor.page == page::FUNCTION {
            // The settings lie beyond the patterns, and restarts could cut each other short for ever.
            if self.is_marked(slot::PATTERN_LATCH) {
                self.caveats.insert(Caveats::SETTINGS_FIRST);
            }
            self.send_picture_first();
        }
        self.mark_breath();
        self.image.marks.insert(slot::CONFIG_NOT_BREATHING);
        self.extra.start = BreathStart::UnderWay;
    }

    /// Marks the patterns, B_EN and the latch. We assume that only an edge of B_EN starts the
    /// patterns, so this leaves a chip alone that is breathing already.
    fn mark_breath(&mut self) {
        self.image.marks.insert_all(slot::PATTERNS);
        self.image.marks.insert_all(slot::CONFIG..slot::GLOBAL_CURRENT);
        self.image.marks.insert_all(slot::PATTERN_LATCH..slot::FUNCTION.end);
    }
}

/// The bits of `columns` for the two rows that fill a word.
fn two_rows(columns: u16) -> u32 {
    u32::from(columns) << 16 | u32::from(columns)
}
