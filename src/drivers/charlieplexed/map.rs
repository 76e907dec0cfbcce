//! The chip's registers, and the slot that each has in the driver's image.
//!
//! A flush goes round the slots in order. When order matters it starts with the first, so that the
//! frames are whole before the chip is told to show them.

use crate::registers::Segment;

pub(super) const CELLS: usize = 144;
/// The bytes that hold a bit for each cell.
pub(super) const BIT_BYTES: usize = CELLS / 8;
/// A frame's on/off bits, blink bits and PWM values.
pub(super) const FRAME_REGISTERS: usize = 2 * BIT_BYTES + CELLS;
pub(super) const FRAMES: u8 = 8;

pub(super) mod page {
    pub const PICTURE: u8 = 0;
    pub const FUNCTION: u8 = 0x0B;
    /// This stands for whichever page is being streamed to.
    pub const STREAMED: u8 = 0x0A;
}

pub(super) mod register {
    pub const MODE: u8 = 0x00;
    pub const LOOPS: u8 = 0x02;
    pub const DELAY: u8 = 0x03;
    pub const FRAME_STATE: u8 = 0x07;
    pub const RAMPS: u8 = 0x08;
    pub const RUN: u8 = 0x0A;
    pub const GAIN: u8 = 0x0B;
    pub const SAMPLE_INTERVAL: u8 = 0x0C;
    pub const DEGHOST: u8 = 0xC2;
}

pub(super) mod slot {
    use core::ops::Range;

    use super::{BIT_BYTES, FRAME_REGISTERS};

    pub const LOOPS: usize = 1;
    pub const DELAY: usize = LOOPS + 1;
    /// Between the two is a register with no function, which may be written.
    pub const OPTIONS: usize = DELAY + 2;
    pub const AUDIO_SYNC: usize = OPTIONS + 1;
    pub const RAMPS: usize = AUDIO_SYNC + 1;
    pub const BREATH: usize = RAMPS + 1;
    pub const GAIN: usize = BREATH + 1;
    pub const SAMPLE_INTERVAL: usize = GAIN + 1;
    pub const DEGHOST: usize = SAMPLE_INTERVAL + 1;
    /// It has no register, and keeps the global current of a panel.
    pub const SCALE: usize = DEGHOST + 1;

    pub const PICTURE: Range<usize> = SCALE + 1..SCALE + 1 + FRAME_REGISTERS;
    pub const ON_OFF: usize = PICTURE.start;
    pub const BLINK: usize = ON_OFF + BIT_BYTES;
    pub const PWM: usize = BLINK + BIT_BYTES;

    /// It has no register. Its mark gives the stream a turn, and its value is the frame to show then.
    pub const STREAM: usize = PICTURE.end;
    pub const MODE: usize = STREAM + 1;
    pub const SHOWN: usize = MODE + 1;
    pub const RUN: usize = SHOWN + 1;

    /// These stand for the frame that is being streamed. They have neither values nor marks.
    pub const STREAMED: Range<usize> = 224..224 + FRAME_REGISTERS;
}

pub(super) mod field {
    // `slot::MODE`
    pub const PICTURE_MODE: u8 = 0;
    pub const TIMED: u8 = 0b01 << 3;
    pub const AUDIO: u8 = 0b10 << 3;
    // `slot::LOOPS`
    pub const LOOPS_SHIFT: u8 = 4;
    // `slot::OPTIONS`
    pub const FIRST_FRAMES_INTENSITY: u8 = 1 << 5;
    pub const BLINK: u8 = 1 << 3;
    pub const BLINK_PERIOD: u8 = 0b111;
    // `slot::RAMPS`
    pub const FALL_SHIFT: u8 = 4;
    // `slot::BREATH`
    pub const BREATHE: u8 = 1 << 4;
    // `slot::GAIN`
    pub const AGC: u8 = 1 << 3;
    pub const FAST_AGC: u8 = 1 << 4;
    // `slot::DEGHOST`
    pub const DEGHOST: u8 = 1 << 4;
    // `register::FRAME_STATE`
    pub const FINISHED: u8 = 1 << 4;
}

pub(super) const SEGMENTS: &[Segment] = &[
    Segment::new(slot::PICTURE, page::PICTURE, 0),
    Segment::new(slot::STREAMED, page::STREAMED, 0),
    Segment::new(slot::MODE..slot::RUN, page::FUNCTION, register::MODE),
    Segment::new(slot::RUN..slot::RUN + 1, page::FUNCTION, register::RUN),
    Segment::new(slot::LOOPS..slot::RAMPS, page::FUNCTION, register::LOOPS),
    Segment::new(slot::RAMPS..slot::GAIN, page::FUNCTION, register::RAMPS),
    Segment::new(slot::GAIN..slot::DEGHOST, page::FUNCTION, register::GAIN),
    Segment::new(slot::DEGHOST..slot::SCALE, page::FUNCTION, register::DEGHOST),
];
