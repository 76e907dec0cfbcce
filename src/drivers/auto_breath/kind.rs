//! The auto-breath chips, as the driver sees them.

use core::ops::Range;

use super::{
    Config, PwmFrequency, State,
    map::{self, config, page, register, slot},
    state::{Modes, REFRESH_PARTS, Words},
};
use crate::{
    Transport,
    drivers::paged::{AnyMatrix, ClockRole, Kind, Map, RUN, Test, Testing},
    matrix::{MatrixChip, Pinout, pinout::AutoBreath, seam::Room},
    registers::{Capacity, LockedPages, Marks, Segment},
    storage::Array,
};

impl<C: MatrixChip> AnyMatrix for C {
    type Addresses = C::AddressScheme;
    type Config = Config<C>;
}

impl Capacity for AutoBreath {
    const SPARE: usize = slot::SPARE;
    type Bytes = [u8; slot::MODES.start - slot::SPARE];
    type Index = u8;
    type Words = Words;
}

impl Kind for AutoBreath {
    type Pages = LockedPages;
    type Extra = Modes;
    type Load = u16;
    type SavedBits = [u8; 0];
    type SavedScalings = [u8; 0];

    const NO_EXTRA: Modes = Modes::ZEROS;
    const HAS_SCALING: bool = false;
    const MAP: Map = Map {
        pwm: slot::PWM.start,
        picture_end: slot::PWM.end,
        packed: slot::MODES.start,
        config: slot::CONFIG,
        global_current: slot::GLOBAL_CURRENT,
        passing: slot::PATTERNS,
        start: (page::PWM, slot::PWM.start),
        function_page: page::FUNCTION,
        config_register: register::CONFIG,
        reset: &[register::RESET],
        test_current: 0x01,
        refresh_parts: REFRESH_PARTS,
        transport: Transport::new(),
    };
    const SEGMENTS: &'static [Segment] = map::SEGMENTS;

    #[inline(always)]
    fn first_slot(page: u8) -> usize {
        map::first_slot(page)
    }

    #[inline(always)]
    fn ahead_of(state: &State, first: usize) -> Option<Range<usize>> {
        state.settings_ahead_of(first)
    }

    #[inline(always)]
    fn unpack(state: &State, slot: usize) -> u8 {
        state.mode(slot - slot::MODES.start)
    }

    fn mark_all<C: Pinout>(state: &mut State, restarts: bool) {
        state.mark_all(C::COLUMN_BITS, restarts);
    }

    fn mark_part<C: Pinout>(state: &mut State, part: u8) {
        state.mark_part(part, C::COLUMN_BITS);
    }

    /// A chip that kept its power still has B_EN, and only an edge of that starts the patterns.
    fn mark_repair(state: &mut State) {
        if state.is_breathing() {
            state.image.marks.insert_all(slot::PATTERNS);
            state.image.marks.insert(slot::PATTERN_LATCH);
        }
    }

    /// They would start a chip whose PWM page is still undefined.
    fn held(state: &State) -> [usize; 3] {
        match state.config() & RUN {
            0 => [usize::MAX; 3],
            _ => [slot::CONFIG_NOT_BREATHING, slot::CONFIG, slot::PATTERN_LATCH],
        }
    }

    fn functions() -> Marks<Words> {
        let mut slots = Marks::NONE;
        slots.insert_all(slot::PATTERNS.start..slot::INTERRUPT_MASK);
        slots.insert_all(slot::GLOBAL_CURRENT..slot::FUNCTION.end);
        slots
    }

    fn follow_config(state: &mut State) {
        state.image.store(slot::CONFIG_NOT_BREATHING, state.config() & !config::BREATHE);
    }

    fn restart(state: &mut State) {
        state.restart_breathing();
    }

    /// A start of breathing will clear B_EN, and must then set it again.
    fn is_restarting(state: &State) -> bool {
        state.is_marked(slot::CONFIG_NOT_BREATHING)
    }

    fn is_enabled(state: &State, cell: usize) -> bool {
        state.is_enabled(cell)
    }

    #[inline(always)]
    fn switch(state: &mut State, cell: usize, scale: Option<u8>) {
        state.set_enabled(cell, scale.is_some());
    }

    #[inline(always)]
    fn is_master(state: &State) -> bool {
        state.config() >> config::SYNC_SHIFT == ClockRole::Master as u8
    }

    /// The resistors are marked in a start or a restore, and go just before the clock role.
    #[inline(always)]
    fn is_starting(state: &State) -> bool {
        state.is_marked(slot::CS_PULL_DOWN)
    }

    #[inline(always)]
    fn full_load<C: Pinout>() -> u32 {
        const { 255 * 12 * C::COLUMN_BITS.count_ones() }
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn load(state: &State, picture: Option<&Self::Cells>) -> u32 {
        state.load(picture)
    }

    fn unsent_load(state: &State) -> u32 {
        state.unsent_load()
    }

    #[inline(always)] // As `load`.
    fn take_within(state: &mut State, picture: &Self::Cells, room: &mut Room) -> (u32, bool) {
        state.set_picture_within(picture, room)
    }

    fn is_plain(state: &State) -> bool {
        state.is_plain()
    }

    fn dimming(state: &State) -> Option<Range<usize>> {
        state.dimming()
    }
}

impl Testing for AutoBreath {
    fn plan_test(state: &mut State, has_master: bool) -> Test {
        state.image.marks.insert_all(slot::CONFIG..slot::PATTERN_LATCH);
        state.restart_breathing();
        // A breathing LED could be dark just then.
        let mut idle = state.config() & !config::BREATHE | RUN;
        if !has_master {
            // A slave would not scan, so it runs on its own clock.
            idle &= !((ClockRole::Slave as u8) << config::SYNC_SHIFT);
        }
        Test {
            preparations: [None; 2],
            idle,
            triggers: [Some(idle | config::DETECT), None],
            micros: test_micros(state.frequency()),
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
