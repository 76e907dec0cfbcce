//! Streaming the frames of a movie, and then starting it.

use core::ops::Range;

use super::{
    map::{BIT_BYTES, FRAME_REGISTERS, FRAMES, field, page, slot},
    movie::Play,
    state::{State, StreamFlags},
};

impl State {
    /// The page of the first frame of the movie.
    ///
    /// A movie takes the last frames. The chip stops on the one after those, which is the picture's.
    pub(super) fn first_page(&self) -> u8 {
        FRAMES.saturating_sub(self.extra.movie.map_or(0, |frames| frames.len() as u8))
    }

    /// Sets what `play` needs, and returns its mode.
    pub(super) fn prepare_to_play(&mut self, play: Play) -> u8 {
        let first = self.first_page();
        let (mode, shown) = match play {
            Play::Timed { delay, loops } => {
                // A count of 0 stands for all eight.
                let old_frames = self.image.get(slot::LOOPS).wrapping_sub(1) % FRAMES + 1;
                if FRAMES - first > old_frames {
                    self.extra.flags.insert(StreamFlags::STOP_MOVIE_FIRST);
                }
                self.image
                    .set(slot::LOOPS, (loops << field::LOOPS_SHIFT) | ((FRAMES - first) % FRAMES));
                self.image.set(slot::DELAY, delay);
                self.extra.flags.insert(StreamFlags::RESTART_MOVIE);
                (field::TIMED | first, first)
            }
            Play::Audio { interval } => {
                self.image.set(slot::SAMPLE_INTERVAL, interval);
                (field::AUDIO, first)
            }
            Play::Still { index } => (field::PICTURE_MODE, first + index),
        };
        self.image.store(slot::STREAM, shown);
        mode
    }

    /// Has the frames sent again, with the settings that a refresh leaves to the movie.
    pub(super) fn rewind_movie(&mut self) {
        (self.extra.page, self.extra.register) = (self.first_page(), 0);
        if self.extra.mode == field::AUDIO {
            self.image.marks.insert(slot::SAMPLE_INTERVAL);
        } else if self.extra.mode != field::PICTURE_MODE {
            self.image.marks.insert_all(slot::LOOPS..slot::DELAY + 1);
        }
    }

    /// How many registers of each frame are the movie's.
    pub(super) fn movie_registers(&self) -> usize {
        if self.extra.flags.contains(StreamFlags::SHARES_INTENSITY) {
            2 * BIT_BYTES
        } else {
            FRAME_REGISTERS
        }
    }

    /// The registers to stream next. With `None` there are no more, and the movie starts.
    pub(super) fn next_of_movie(&mut self) -> Option<Range<usize>> {
        let end = self.movie_registers();
        if usize::from(self.extra.register) >= end {
            (self.extra.page, self.extra.register) = (self.extra.page + 1, 0);
        }
        if self.extra.page == page::PICTURE {
            self.extra.flags.insert(StreamFlags::PICTURE_OVERWRITTEN);
        }
        if self.extra.page < FRAMES {
            return Some(self.extra.register.into()..end);
        }
        self.image.set(slot::MODE, self.extra.mode);
        self.image.set(slot::SHOWN, self.image.get(slot::STREAM));
        self.end_stream_turn(false);
        None
    }

    /// What a register of the frame in hand is to hold.
    pub(super) fn movie_value(&self, register: usize) -> u8 {
        let index = self.extra.page.wrapping_sub(self.first_page());
        let frame = self.extra.movie.and_then(|frames| frames.get(usize::from(index)));
        let pwm = |cell| frame.map_or(0, |frame| frame.cell(cell));
        if let Some(cell) = register.checked_sub(2 * BIT_BYTES) {
            return pwm(cell);
        }
        // Every frame has the picture's on/off and blink bits.
        let bits = self.image.get(slot::PICTURE.start + register);
        if register >= BIT_BYTES || !self.extra.flags.contains(StreamFlags::SHARES_INTENSITY) {
            return bits;
        }
        // A frame without PWM values of its own switches its dark LEDs off.
        bits & (0..8).fold(0, |lit, bit| lit | u8::from(pwm(8 * register + bit) != 0) << bit)
    }
}
