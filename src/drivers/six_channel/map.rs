//! The chip's registers, and the slot that each has in the driver's image.
//!
//! Slots are in the order in which a flush sends them: first what waits for a latch, and last what
//! makes it seen.

use crate::registers::{ANY_PAGE, Capacity, Segment};

pub(super) mod register {
    pub const SHUTDOWN: u8 = 0x00;
    pub const PWM: u8 = 0x07;
    pub const RESET: u8 = 0xFF;
}

/// Fields of the registers that hold several. Those of a group are for RGB1; RGB2's is one bit up.
pub(super) mod field {
    // `slot::MODE`
    pub const ONE_SHOT: u8 = 1 << 4;
    pub const AUDIO: u8 = 1 << 2;
    pub const AGC: u8 = 0b11;
    // `slot::DRIVE`
    pub const SLAVE: u8 = 1 << 7;
    pub const CURRENT_SHIFT: u8 = 4;
    pub const CURRENT: u8 = 0b111 << CURRENT_SHIFT;
    pub const GAIN: u8 = 0b111;
    // `slot::RAMPING`
    pub const RAMP: u8 = 1 << 4;
    pub const HOLD_DARK: u8 = 1 << 0;
    // `slot::MARK`
    pub const MARK: u8 = 1 << 4;
    // `slot::ON_OFF`
    pub const ALL_ON: u8 = 0b0111_0111;
}

pub(super) mod slot {
    use core::ops::Range;

    pub const PWM: usize = 1;
    pub const ON_OFF: usize = PWM + 6;
    pub const DELAY: usize = ON_OFF + 1;
    pub const SHAPE: usize = DELAY + 6;
    pub const OFF_TIME: usize = SHAPE + 2;
    /// The mark register again, always 0: the mark must end before the chip becomes a slave.
    pub const NO_MARK: usize = OFF_TIME + 6;
    pub const MODE: usize = NO_MARK + 1;
    pub const DRIVE: usize = MODE + 1;
    pub const RAMPING: usize = DRIVE + 1;
    pub const MARK: usize = RAMPING + 1;
    pub const DATA_LATCH: usize = MARK + 1;
    pub const RUN: usize = DATA_LATCH + 1;
    pub const TIME_LATCH: usize = RUN + 1;
    pub const COUNT: usize = TIME_LATCH + 1;

    /// The slots that take effect with the data latch.
    pub const LATCHED: Range<usize> = PWM..ON_OFF + 1;
    /// As bits, every register once, except the time latch. Sending them again disturbs nothing.
    pub const STEADY: u32 = (1 << COUNT) - (1 << PWM) - (1 << NO_MARK) - (1 << TIME_LATCH);
}

pub(super) enum Slots {}

impl Capacity for Slots {
    const SPARE: usize = 0;
    type Bytes = [u8; slot::COUNT];
    type Index = u8;
    type Words = [u32; 1];
}

// One word holds all the marks, and 03h to 06h are one segment.
const _: () = assert!(slot::COUNT < 32);
const _: () = assert!(matches!(
    [slot::DRIVE - slot::MODE, slot::RAMPING - slot::MODE, slot::MARK - slot::MODE],
    [1, 2, 3]
));

const fn registers(first_slot: usize, count: usize, first_register: u8) -> Segment {
    Segment::new(first_slot..first_slot + count, ANY_PAGE, first_register)
}

pub(super) const SEGMENTS: &[Segment] = &[
    registers(slot::PWM, 6, register::PWM),
    registers(slot::ON_OFF, 1, 0x01),
    registers(slot::DELAY, 6, 0x11),
    registers(slot::SHAPE, 2, 0x1A),
    registers(slot::OFF_TIME, 6, 0x1D),
    registers(slot::NO_MARK, 1, 0x06),
    registers(slot::MODE, 4, 0x03),
    registers(slot::DATA_LATCH, 1, 0x10),
    registers(slot::RUN, 1, register::SHUTDOWN),
    registers(slot::TIME_LATCH, 1, 0x26),
];
