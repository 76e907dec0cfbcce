//! The open/short test, which finds both kinds of fault at once.

use super::{
    frequency::PwmFrequency,
    map::{config, page, register, slot},
    state::State,
};
use crate::{
    drivers::paged::{
        ClockRole, RUN,
        kind::{FaultTest, TestPlan},
    },
    values::chip::AutoBreath,
};

impl FaultTest for AutoBreath {
    fn plan_test(state: &mut State, has_master: bool) -> TestPlan {
        state.image.marks.insert_all(slot::CONFIG..slot::PATTERN_LATCH);
        state.restart_breathing();
        // A breathing LED could be dark just then.
        let mut idle = state.config() & !config::BREATHE | RUN;
        if !has_master {
            // A slave would not scan, so it runs on its own clock.
            idle &= !((ClockRole::Slave as u8) << config::SYNC_SHIFT);
        }
        TestPlan {
            preparations: [None; 2],
            idle,
            triggers: [Some(idle | config::DETECT), None],
            micros: test_micros(state.frequency()),
            flag_page: page::CONTROL,
            first_flags: [register::OPEN, register::SHORT],
        }
    }
}

/// Two scans of the matrix, at the slow end of the clock's tolerance.
const fn test_micros(frequency: PwmFrequency) -> u32 {
    3_600
        * match frequency {
            PwmFrequency::Hz26700 | PwmFrequency::Hz8400 => 1,
            PwmFrequency::Hz4200 => 2,
            PwmFrequency::Hz2100 => 4,
            PwmFrequency::Hz1050 => 8,
        }
}
