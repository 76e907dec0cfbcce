//! How a kind of chip tests its LEDs for opens and shorts.

use super::register_map::RegisterMap;
use crate::drivers::paged::state::State;

pub trait FaultTest: RegisterMap {
    /// Marks the function registers that the test will overwrite, and says how it goes. Unless a
    /// clock slave `has_master`, it is tested on its own clock.
    fn plan_test(state: &mut State<Self>, has_master: bool) -> TestPlan;
}

/// How to test for open LEDs and then for shorted ones, once all are lit at the test's current.
#[derive(Debug)]
pub struct TestPlan {
    /// Function registers to write first, and their values.
    pub(crate) preparations: [Option<[u8; 2]>; 2],
    /// The configuration before each trigger.
    pub(crate) idle: u8,
    /// The configuration that begins each test, unless the one before does both.
    pub(crate) triggers: [Option<u8>; 2],
    /// How long each test takes.
    pub(crate) micros: u32,
    pub(crate) flag_page: u8,
    /// The first register of each test's result.
    pub(crate) first_flags: [u8; 2],
}
