//! The sequences that restore and test a chip, and the order in which it is shut down.

use super::{
    datasheet::Datasheet,
    map::{Scaling, State, field, function_marks, scalings, slot},
};
use crate::{
    drivers::paged::{
        RUN,
        kind::{Due, Extent, FaultTest, SendOrder, Sequences, TestPlan},
    },
    registers::Marks,
    values::chip::Pinout,
};

const SLOTS_PER_PART: usize = 16;

// These chips run nothing by themselves, so a refresh, a repair and a restore are all alike.
impl<C: Datasheet> Sequences for Scaling<C> {
    /// The PWM values come first, then the scalings, and then the settings.
    const RESEND_PARTS: u8 = 2 * C::LEDS.div_ceil(SLOTS_PER_PART) as u8 + 1;

    fn mark_all<P: Pinout>(state: &mut State<C>, _: Extent) {
        state.image.marks.insert_all(slot::PWM..slot::PWM + C::LEDS);
        state.image.marks.insert_all(scalings::<C>());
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
        state.image.marks.insert_all(grid + first..grid + C::LEDS.min(first + SLOTS_PER_PART));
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

    /// The resistors are marked in a start or a restore, and go between the clock role and the
    /// configuration.
    fn awaits_clock_role(state: &State<C>) -> bool {
        const { assert!(slot::SPREAD < slot::RESISTORS && slot::RESISTORS < slot::CONFIG) };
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

/// Two scans take this long at the highest PWM frequency, on the slowest chip, with a slow clock.
const TEST_MICROS: u32 = 900;

// The open test and the short test share one set of result registers.
impl<C: Datasheet> FaultTest for Scaling<C> {
    fn plan_test(state: &mut State<C>, has_master: bool) -> TestPlan {
        let (facts, spread) = (C::FACTS, state.image.get(slot::SPREAD));
        // A slave would not scan, so it runs on its own clock.
        let lacks_clock = !has_master && spread & field::SYNC == field::SLAVE;
        let own_clock = facts.thermal_register.filter(|_| lacks_clock);
        let marks = 1 << slot::CONFIG
            | 1 << slot::GLOBAL_CURRENT
            | u32::from(facts.tests_without_resistors) << slot::RESISTORS
            | u32::from(lacks_clock) << slot::SPREAD;
        state.image.marks.insert_in_word(0, marks);

        let idle = state.config() | RUN;
        let (resistor_register, first_flag) =
            (facts.config_register + 2, facts.config_register + 3);
        TestPlan {
            preparations: [
                facts.tests_without_resistors.then_some([resistor_register, 0]),
                own_clock.map(|thermal| [thermal + 1, spread & !field::SYNC]),
            ],
            idle,
            triggers: [Some(idle | field::FIND_OPEN), Some(idle | field::FIND_SHORT)],
            micros: TEST_MICROS << ((facts.doublings)(state.image.get(slot::FREQUENCY)) % 8),
            flag_page: facts.function_page,
            first_flags: [first_flag; 2],
        }
    }
}
