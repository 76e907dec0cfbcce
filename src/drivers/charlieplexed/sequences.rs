//! Sending everything again, and the canary that tells whether that is needed.
//!
//! Marked slots go in their turn, until the [stream](super::stream) has frames to send as well.

use super::map::{Charlieplexed, FRAME_REGISTERS, State, field, register, slot};
use crate::{
    drivers::paged::kind::{Canary, Extent, Sequences},
    registers::Image,
    values::chip::Pinout,
};

const SLOTS_PER_PART: usize = 18;

impl Sequences for Charlieplexed {
    /// The picture comes first, and then the settings.
    const RESEND_PARTS: u8 = (FRAME_REGISTERS / SLOTS_PER_PART) as u8 + 1;

    /// The hidden frame outlasts `init`.
    fn clear(state: &mut State) {
        state.image = Image::ZERO;
        state.extra.forget_movie();
    }

    fn mark_all<C: Pinout>(state: &mut State, extent: Extent) {
        state.image.marks.insert_all(slot::PICTURE);
        state.mark_settings(extent);
    }

    fn mark_part<C: Pinout>(state: &mut State, part: u8, extent: Extent) {
        const { assert!(FRAME_REGISTERS.is_multiple_of(SLOTS_PER_PART)) };
        let first = slot::PICTURE.end.saturating_sub(SLOTS_PER_PART * usize::from(part));
        match part {
            0 => state.mark_settings(extent),
            _ => state.image.marks.insert_all(first..first + SLOTS_PER_PART),
        }
    }

    /// It is whichever of two settings the mode has no use for.
    fn canary(state: &State) -> Option<Canary> {
        Some(match state.extra.mode() {
            field::AUDIO => Canary { register: register::DELAY, slot: slot::DELAY },
            _ => Canary { register: register::SAMPLE_INTERVAL, slot: slot::SAMPLE_INTERVAL },
        })
    }

    fn restart(state: &mut State) {
        state.extra.restart_movie();
    }
}

impl State {
    /// Marks the function registers, and has any other frames sent again.
    fn mark_settings(&mut self, extent: Extent) {
        // Both canaries lie outside the first range, so that only a restore writes them.
        const { assert!(slot::DELAY < slot::OPTIONS && slot::GAIN + 1 == slot::SAMPLE_INTERVAL) };
        const { assert!(slot::SAMPLE_INTERVAL + 1 == slot::DEGHOST && slot::SHOWN + 1 == slot::RUN) };
        let marks = &mut self.image.marks;
        marks.insert_all(slot::OPTIONS..slot::SAMPLE_INTERVAL);
        marks.insert_all(slot::SHOWN..slot::RUN + 1);
        // The datasheet lacks this register, so it is written only on request.
        if self.image.get(slot::DEGHOST) != 0 {
            self.image.marks.insert_all(slot::DEGHOST..slot::DEGHOST + 1);
        }
        // Writing the mode might start a timed movie again.
        if extent == Extent::Restore || self.extra.mode() & field::TIMED == 0 {
            self.image.marks.insert_all(slot::MODE..slot::MODE + 1);
        }
        self.extra.resend_frames();
        if extent == Extent::Restore {
            // These include the canary. A refresh that wrote it would hide a loss of power.
            self.image.marks.insert_all(slot::LOOPS..slot::DEGHOST);
            self.extra.restart_movie();
            self.send_picture_first();
        }
    }
}
