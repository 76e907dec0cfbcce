//! The chip's registers, and where the driver keeps their values.
//!
//! A flush goes round the slots in order. When order matters it starts with the first, so that the
//! frames are whole before the chip is told to show them.

use core::time::Duration;

use super::stream::Stream;
use crate::{
    drivers::paged::{
        self,
        kind::{Map, RegisterMap, Reset},
    },
    registers::{Capacity, OpenPages, Segment, Transport},
    values::{
        chip::{Pinout, Shape, Wiring},
        frame,
    },
};

pub(super) type Frame = frame::Frame<Chip, Charlieplexed>;
pub(super) type State = paged::State<Charlieplexed>;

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

    // The marks fill whole words, and end before the streamed frame.
    const _: () = assert!(RUN < STREAMED.start && STREAMED.start.is_multiple_of(32));
    // Pictures are compared in groups of 16 slots, each within one word of marks.
    const _: () = assert!(PWM.is_multiple_of(16));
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

const SEGMENTS: &[Segment] = &[
    Segment::new(slot::PICTURE, page::PICTURE, 0),
    Segment::new(slot::STREAMED, page::STREAMED, 0),
    Segment::new(slot::MODE..slot::RUN, page::FUNCTION, register::MODE),
    Segment::new(slot::RUN..slot::RUN + 1, page::FUNCTION, register::RUN),
    Segment::new(slot::LOOPS..slot::RAMPS, page::FUNCTION, register::LOOPS),
    Segment::new(slot::RAMPS..slot::GAIN, page::FUNCTION, register::RAMPS),
    Segment::new(slot::GAIN..slot::DEGHOST, page::FUNCTION, register::GAIN),
    Segment::new(slot::DEGHOST..slot::SCALE, page::FUNCTION, register::DEGHOST),
];

/// This chip, as the parameter of the types in [`matrix`](crate::matrix).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Chip;

/// The kind of the IS31FL3731.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Charlieplexed;

impl Pinout for Chip {
    const PART: &'static str = "IS31FL3731";
    const SW_COUNT: u8 = 9;
    const CS_COUNT: u8 = 16;
    type Kind = Charlieplexed;
}

impl Wiring for Chip {}

impl Shape for Charlieplexed {
    type Cells = [u8; CELLS];
    type Flags = [u8; 0];

    const POSITIONS: u16 = CELLS as u16;
    /// The datasheet's 64.7 V is for the average current.
    const MICROVOLTS: u64 = 64_700_000 * Self::DUTY.1 / Self::DUTY.0;
    /// 1/10.5.
    const DUTY: (u64, u64) = (2, 21);
    const HAS_GLOBAL_CURRENT: bool = false;

    fn fill<C: Pinout>(cells: &mut Self::Cells, value: u8) {
        cells.fill(value);
    }
}

impl Capacity for Charlieplexed {
    const SPARE: usize = 0;
    type Bytes = [u8; slot::RUN + 1];
    type Index = u8;
    type Words = [u32; slot::STREAMED.start / 32];
}

impl RegisterMap for Charlieplexed {
    type Pages = OpenPages;
    type Extra = Stream;

    const NO_EXTRA: Stream = Stream::NONE;
    const MAP: Map = Map {
        pwm_slot: slot::PWM,
        brightness_end: slot::PICTURE.end,
        config_slot: slot::RUN,
        global_current_slot: slot::SCALE,
        image_end: slot::STREAMED.start,
        transient_slots: 0..0,
        picture_first: (page::FUNCTION, 0),
        function_page: page::FUNCTION,
        config_register: register::RUN,
        id_register: None,
        reset: Reset::None,
        answers_without_sdb: false,
        transport: Transport::new(),
    };
    const SEGMENTS: &'static [Segment] = SEGMENTS;

    fn first_slot(page: u8) -> usize {
        if page == page::PICTURE { slot::PICTURE.start } else { 0 }
    }
}

impl State {
    /// A cell's bit, among the on/off or the blink bits that begin at the slot `first`.
    pub(super) fn bit(&self, first: usize, cell: usize) -> bool {
        self.image.get(first + cell / 8) >> (cell % 8) & 1 != 0
    }

    pub(super) fn set_bit(&mut self, first: usize, cell: usize, is_set: bool) {
        let has_changed =
            self.image.set_bits(first + cell / 8, 1 << (cell % 8), u8::MAX * u8::from(is_set));
        // A movie's frames have these bits too.
        if has_changed && self.extra.has_movie() {
            self.extra.resend_frames();
        }
    }

    /// Whether the chip may show another picture than the image's.
    pub(super) fn is_picture_pending(&self) -> bool {
        // A hidden frame is not seen before the stream has had its turn and the frame is chosen.
        const { assert!(slot::PWM + CELLS == slot::STREAM && slot::STREAM + 1 == slot::MODE) };
        const { assert!(slot::MODE + 1 == slot::SHOWN && slot::SHOWN + 1 == slot::RUN) };
        self.image.marks.rest_of(slot::PWM..slot::RUN).is_some()
    }
}

const fn micros_within(time: Duration, least: u32, most: u32) -> Option<u32> {
    let nanos = time.as_nanos();
    if nanos < 1000 * least as u128 || nanos > 1000 * most as u128 {
        return None;
    }
    Some(time.as_micros() as u32)
}

/// The nearest number of steps, or `None` for a time outside 1 to `most` of them.
pub(super) const fn steps(time: Duration, step_micros: u32, most: u32) -> Option<u32> {
    match micros_within(time, step_micros, most * step_micros) {
        Some(micros) => (micros + step_micros / 2).checked_div(step_micros),
        None => None,
    }
}

/// How often, from 0 to 7 times, the shortest setting is doubled to come nearest. It is `None` for a
/// time above the longest setting.
pub(super) fn doublings(time: Duration, shortest_micros: u32) -> Option<u8> {
    let micros = micros_within(time, 0, shortest_micros << 7)?;
    (0..8).find(|doublings| micros <= (3 * shortest_micros / 2) << doublings)
}
