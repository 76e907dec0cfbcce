//! The open test and the short test, which share one set of result registers.

use super::{
    datasheet::Datasheet,
    map::{Scaling, field, slot},
    state::State,
};
use crate::drivers::paged::{
    RUN,
    kind::{FaultTest, TestPlan},
};

/// Two scans take this long at the highest PWM frequency, on the slowest chip, with a slow clock.
const TEST_MICROS: u32 = 900;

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
