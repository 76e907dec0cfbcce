//! What a driver knows of the chip's frames.

use super::{
    chip::{Charlieplexed, Frame},
    hidden_frame::HiddenFrame,
    map::{SEGMENTS, field, page, register, slot},
};
use crate::{
    drivers::paged::{
        self,
        kind::{Map, Order, RegisterMap, Reset},
    },
    registers::{OpenPages, Segment, Transport},
};

pub(super) type State = paged::State<Charlieplexed>;

/// The frames that are not in the image, and how far they have been sent.
#[expect(missing_debug_implementations, reason = "users cannot reach one")]
#[repr(C)] // Cortex-M0 reaches only the first 32 bytes of a struct in one instruction.
pub struct Stream {
    pub(super) flags: StreamFlags,
    /// The frame in hand.
    pub(super) page: u8,
    /// The first of its registers that is not known to have arrived.
    pub(super) register: u8,
    /// What the mode register is to hold once all frames have arrived.
    pub(super) mode: u8,
    pub(super) movie: Option<&'static [Frame]>,
    pub(super) hidden: Option<&'static mut HiddenFrame>,
    /// It is `None` until a movie or a hidden frame is set, so that other programs link neither.
    pub(super) functions: Option<&'static StreamFunctions>,
}

pub(super) struct StreamFunctions {
    pub(super) order: Order<Charlieplexed>,
    /// It gives the value of a register of the frame in hand.
    pub(super) value: fn(&State, usize) -> u8,
}

bitflags::bitflags! {
    /// Each is independent of the others.
    #[derive(Clone, Copy)]
    pub(super) struct StreamFlags: u8 {
        /// Every frame must be sent again. The next burst acts on this.
        const RESEND_FRAMES = 1 << 0;
        /// A timed movie must start again. The next burst acts on this.
        const RESTART_MOVIE = 1 << 1;
        /// A movie that may be playing must stop first, or it would run on with a greater length.
        const STOP_MOVIE_FIRST = 1 << 2;
        /// A movie of eight frames has overwritten the picture's frame.
        const PICTURE_OVERWRITTEN = 1 << 3;
        /// The movie takes its PWM values from the picture.
        const SHARES_INTENSITY = 1 << 4;
        /// The hidden frame that is about to be shown is too bright, and must be written again first.
        const REWRITE_BEFORE_SHOWING = 1 << 5;
    }
}

impl Stream {
    pub(super) fn forget_movie(&mut self) {
        (self.flags, self.page, self.register) = (StreamFlags::empty(), 0, 0);
        (self.mode, self.movie) = (field::PICTURE_MODE, None);
    }

    /// Whether pictures go through the hidden frame. A movie needs that frame for itself.
    pub(super) fn is_hiding(&self) -> bool {
        self.hidden.is_some() && self.movie.is_none()
    }
}

impl RegisterMap for Charlieplexed {
    type Pages = OpenPages;
    type Extra = Stream;

    const NO_EXTRA: Stream = Stream {
        flags: StreamFlags::empty(),
        page: 0,
        register: 0,
        mode: field::PICTURE_MODE,
        movie: None,
        hidden: None,
        functions: None,
    };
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
        if has_changed && self.extra.movie.is_some() {
            self.extra.flags.insert(StreamFlags::RESEND_FRAMES);
        }
    }

    /// Whether the chip may show another picture than the image's.
    pub(super) fn is_picture_pending(&self) -> bool {
        // A hidden frame is not seen before the stream has had its turn and the frame is chosen.
        self.image.marks.rest_of(slot::PWM..slot::RUN).is_some()
    }

    /// Gives the stream a turn in the next flush, after the settings and the picture.
    pub(super) fn request_stream(&mut self) {
        self.image.marks.insert(slot::STREAM);
        self.send_picture_first();
    }

    /// Ends the stream's turn. The mode and the start of the chip are next.
    pub(super) fn end_stream_turn(&mut self, has_more: bool) {
        if !has_more {
            self.image.marks.remove(slot::STREAM);
        }
        self.move_cursor(page::FUNCTION, slot::MODE);
    }
}
