//! The registers of the auto-breath chips, and where the driver keeps their values.
//!
//! A flush goes round the slots in order. When order matters it starts at the PWM page, so that
//! the picture comes first, and last of all whatever lets it shine.

use core::ops::Range;

use super::{
    breath::{Breath, Event},
    repair::Repair,
};
use crate::{
    drivers::paged::{
        self, Caveats,
        kind::{Map, Painting, RegisterMap, Reset},
    },
    registers::{Capacity, LockedPages, Segment, Transport},
    values::chip::{AutoBreath, GRID_CELLS},
};

pub(super) type State = paged::State<AutoBreath>;

pub(super) const COLUMNS: usize = 16;
pub(super) const ROWS: u8 = (GRID_CELLS / COLUMNS) as u8;

pub(super) mod page {
    pub const CONTROL: u8 = 0;
    pub const PWM: u8 = 1;
    pub const MODE: u8 = 2;
    pub const FUNCTION: u8 = 3;
}

pub(super) mod register {
    // The control page.
    pub const ON_OFF: u8 = 0x00;
    pub const OPEN: u8 = 0x18;
    pub const SHORT: u8 = 0x30;
    // The function page.
    pub const CONFIG: u8 = 0x00;
    pub const PATTERNS: u8 = 0x02;
    pub const PATTERN_LATCH: u8 = 0x0E;
    pub const SW_PULL_UP: u8 = 0x0F;
    pub const RESET: u8 = 0x11;
    // Every page.
    pub const INTERRUPT_MASK: u8 = 0xF0;
}

/// Fields of the configuration register.
pub(super) mod config {
    pub const SYNC_SHIFT: u8 = 6;
    pub const SYNC: u8 = 0b11 << SYNC_SHIFT;
    pub const FREQUENCY_SHIFT: u8 = 3;
    pub const FREQUENCY: u8 = 0b111 << FREQUENCY_SHIFT;
    pub const DETECT: u8 = 1 << 2;
    pub const BREATHE: u8 = 1 << 1;
}

pub(super) mod slot {
    use super::{GRID_CELLS, Range};

    /// With this, the function registers share a word of marks, and the grids begin on one.
    pub const SPARE: usize = 20;
    pub const ON_OFF: Range<usize> = SPARE + 1..SPARE + 1 + GRID_CELLS / 8;
    pub const PATTERNS: Range<usize> = ON_OFF.end..ON_OFF.end + 12;
    pub const SW_PULL_UP: usize = PATTERNS.end;
    pub const CS_PULL_DOWN: usize = SW_PULL_UP + 1;
    pub const INTERRUPT_MASK: usize = CS_PULL_DOWN + 1;
    /// The configuration register with B_EN clear. Breathing starts with the patterns, this,
    /// `CONFIG` and `PATTERN_LATCH`, so marking them makes any flush perform or finish the start.
    pub const CONFIG_NOT_BREATHING: usize = INTERRUPT_MASK + 1;
    pub const CONFIG: usize = CONFIG_NOT_BREATHING + 1;
    pub const GLOBAL_CURRENT: usize = CONFIG + 1;
    pub const PATTERN_LATCH: usize = GLOBAL_CURRENT + 1;
    pub const FUNCTION: Range<usize> = PATTERNS.start..PATTERN_LATCH + 1;
    pub const PWM: Range<usize> = PATTERN_LATCH + 1..PATTERN_LATCH + 1 + GRID_CELLS;
    /// Their values are packed, outside the image.
    pub const MODES: Range<usize> = PWM.end..PWM.end + GRID_CELLS;
}

/// The marks of the function registers, as bits of the one word that holds them all.
pub(super) mod mark {
    use super::slot;

    pub const WORD: usize = slot::FUNCTION.start / 32;
    pub const PATTERNS: u32 = of(slot::PATTERNS.start, slot::PATTERNS.end);
    pub const RESISTORS: u32 = one(slot::SW_PULL_UP) | one(slot::CS_PULL_DOWN);
    pub const INTERRUPT_MASK: u32 = one(slot::INTERRUPT_MASK);
    pub const CONFIG_NOT_BREATHING: u32 = one(slot::CONFIG_NOT_BREATHING);
    pub const CONFIG: u32 = one(slot::CONFIG);
    pub const GLOBAL_CURRENT: u32 = one(slot::GLOBAL_CURRENT);
    pub const PATTERN_LATCH: u32 = one(slot::PATTERN_LATCH);

    const fn one(slot: usize) -> u32 {
        of(slot, slot + 1)
    }

    const fn of(start: usize, end: usize) -> u32 {
        assert!(start / 32 == WORD && (end - 1) / 32 == WORD);
        u32::MAX >> (32 - (end - start)) << (start % 32)
    }
}

const fn function(first: usize, count: usize, register: u8) -> Segment {
    Segment::new(first..first + count, page::FUNCTION, register)
}

// Registers that share a segment have slots in a row.
const _: () = assert!(slot::SW_PULL_UP + 1 == slot::CS_PULL_DOWN);
const _: () = assert!(slot::CONFIG + 1 == slot::GLOBAL_CURRENT);
const SEGMENTS: &[Segment] = &[
    Segment::new(slot::PWM, page::PWM, 0),
    Segment::new(slot::ON_OFF, page::CONTROL, register::ON_OFF),
    Segment::new(slot::PATTERNS, page::FUNCTION, register::PATTERNS),
    function(slot::SW_PULL_UP, 2, register::SW_PULL_UP),
    function(slot::INTERRUPT_MASK, 1, register::INTERRUPT_MASK),
    function(slot::CONFIG_NOT_BREATHING, 1, register::CONFIG),
    function(slot::CONFIG, 2, register::CONFIG),
    function(slot::PATTERN_LATCH, 1, register::PATTERN_LATCH),
    Segment::new(slot::MODES, page::MODE, 0),
];

/// What the driver keeps beside its image.
#[derive(Debug)]
#[repr(C)] // Cortex-M0 reaches small offsets in fewer instructions.
pub struct Extra {
    pub(super) repair: Repair,
    pub(super) breath: Breath,
}

impl Capacity for AutoBreath {
    const SPARE: usize = slot::SPARE;
    type Bytes = [u8; slot::MODES.start - slot::SPARE];
    type Index = u8;
    type Words = [u32; slot::MODES.end.div_ceil(32)];
}

impl RegisterMap for AutoBreath {
    type Pages = LockedPages;
    type Extra = Extra;

    const NO_EXTRA: Extra = Extra { repair: Repair::NONE, breath: Breath::NONE };
    const MAP: Map = Map {
        pwm_slot: slot::PWM.start,
        brightness_end: slot::PWM.end,
        config_slot: slot::CONFIG,
        global_current_slot: slot::GLOBAL_CURRENT,
        image_end: slot::MODES.start,
        transient_slots: slot::PATTERNS,
        picture_first: (page::PWM, slot::PWM.start),
        function_page: page::FUNCTION,
        config_register: register::CONFIG,
        id_register: None,
        reset: Reset::ByReading(register::RESET),
        answers_without_sdb: true,
        transport: Transport::new(),
    };
    const SEGMENTS: &'static [Segment] = SEGMENTS;

    fn first_slot(page: u8) -> usize {
        match page {
            page::CONTROL => slot::ON_OFF.start,
            page::PWM => slot::PWM.start,
            page::MODE => slot::MODES.start,
            _ => slot::FUNCTION.start,
        }
    }
}

impl State {
    /// Changes one `field` of the configuration, in both of its slots.
    pub(super) fn set_config(&mut self, field: u8, bits: u8) {
        self.image.set_bits(slot::CONFIG, field, bits);
        if self.caveats.contains(Caveats::RECOVERING) {
            self.tell_breath(Event::Doubt);
        }
        self.image.store(slot::CONFIG_NOT_BREATHING, self.config() & !config::BREATHE);
    }

    /// Marks the function registers that have these [`mark`]s.
    pub(super) fn mark(&mut self, marks: u32) {
        self.image.marks.insert_in_word(mark::WORD, marks);
    }

    /// Which of these [`mark`]s are set.
    pub(super) fn marked(&self, marks: u32) -> u32 {
        self.image.marks.word(mark::WORD) & marks
    }

    pub(super) fn is_breathing(&self) -> bool {
        self.config() & config::BREATHE != 0
    }

    pub(super) fn is_enabled(&self, cell: usize) -> bool {
        self.image.get(slot::ON_OFF.start + cell / 8) >> (cell % 8) & 1 != 0
    }
}

impl Painting for AutoBreath {
    type SavedBits = [u8; 0];
    type SavedScalings = [u8; 0];

    fn scaling(state: &State, cell: usize) -> u8 {
        u8::MAX * u8::from(state.is_enabled(cell))
    }

    fn set_scaling(state: &mut State, cell: usize, scaling: u8) {
        let (slot, bit, is_on) = (slot::ON_OFF.start + cell / 8, 1 << (cell % 8), scaling != 0);
        if state.image.set_bits(slot, bit, bit * u8::from(is_on)) && is_on {
            state.caveats.insert(Caveats::RAISED);
        }
    }
}
