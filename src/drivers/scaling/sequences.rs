//! Sending everything again, and the order in which a chip is shut down.

use super::{
    datasheet::Datasheet,
    map::{Scaling, field, function_marks, scalings, slot},
    state::State,
};
use crate::{
    drivers::paged::kind::{Due, Extent, SendOrder, Sequences},
    registers::Marks,
    values::chip::Pinout,
};

const SLOTS_PER_PART: usize = 16;

// These chips run nothing by themselves, so a refresh, a repair and a restore are all alike.
impl<C: Datasheet> Sequences for Scaling<C> {
    /// The PWM values come first, then the scalings, and then the settings.
    const RESEND_PARTS: u8 = 2 * C::LEDS.div_ceil(SLOTS_PER_PART) as u8 + 1;

    fn mark_all<P: Pinout>(state: &mut State<C>, _: Extent) {
        state.image.marks.fill(slot::PWM..slot::PWM + C::LEDS);
        state.image.marks.fill(scalings::<C>());
        state.mark_settings();
    }

    fn mark_part<P: Pinout>(state: &mut State<C>, part: u8, _: Extent) {
        let parts_per_grid = C::LEDS.div_ceil(SLOTS_PER_PART);
        let (grid, parts_left) = match usize::from(part) {
            0 => return state.mark_settings(),
            part if part > parts_per_grid => (slot::PWM, part - parts_per_grid),
            part => (scalings::<C>().start, part),
        };
        let first = parts_per_grid.saturating_sub(parts_left) * SLOTS_PER_PART;
        state.image.marks.fill(grid + first..grid + C::LEDS.min(first + SLOTS_PER_PART));
    }

    fn settings_before_sdb() -> Marks<C::Words> {
        let mut slots = Marks::NONE;
        slots.insert_in_word(0, function_marks::<C>() & !(1 << slot::CONFIG));
        slots
    }

    fn is_clock_master(state: &State<C>) -> bool {
        // The SYNC bits are in the register after the thermal one.
        C::FACTS.thermal_register.is_some()
            && state.image.get(slot::SPREAD) & field::SYNC == field::SYNC
    }

    /// The resistors are marked in a start or a restore, and go just before the configuration.
    fn awaits_clock_role(state: &State<C>) -> bool {
        state.is_marked(slot::RESISTORS)
    }
}

impl<C: Datasheet> SendOrder for Scaling<C> {
    /// A shutdown goes ahead of the settings, which might make the chip brighter.
    fn due(state: &State<C>, first: usize) -> Due {
        if first < slot::PWM && state.is_marked(slot::CONFIG) && !state.is_running() {
            return Due::out_of_turn(slot::CONFIG..slot::CONFIG + 1);
        }
        Due::in_turn(first)
    }
}

impl<C: Datasheet> State<C> {
    /// Marks the function registers, to be sent after all the rest.
    fn mark_settings(&mut self) {
        self.image.marks.insert_in_word(0, function_marks::<C>());
        self.send_picture_first();
    }
}
