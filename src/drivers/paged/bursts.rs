//! Choosing the next write, and noting that the chip has it.

use super::{
    bounds::AnyMatrix,
    driver::{Driver, Pages},
    kind::{Due, RegisterMap, SendOrder},
    state::Caveats,
};
use crate::registers::{Burst, CutPlan, Gaps};

/// The most registers in a burst after a dropped future.
const SHORT_BURST: usize = 16;

impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// The first write of what is `due`, unless `budget` is too small.
    pub(super) fn next_burst(
        &mut self,
        due: &Due,
        can_be_dropped: bool,
        plan: &mut CutPlan,
        budget: Option<&mut usize>,
    ) -> Option<Burst> {
        let mut burst = Burst::over(due.slots.clone(), C::Kind::SEGMENTS)?;
        if can_be_dropped && self.state.caveats.contains(Caveats::SHORT_WRITES) {
            // A single register is sent from a buffer that outlives the future.
            let registers = if burst.start < C::Kind::MAP.image_end { SHORT_BURST } else { 1 };
            burst.end = burst.end.min(burst.start + registers);
        }
        let streamed_page = C::Kind::streamed_page(&self.state, burst.start);
        burst.page = streamed_page.unwrap_or(burst.page);
        let marks = &mut self.state.image.marks;
        let gaps = match streamed_page {
            Some(_) => Gaps::None,
            None if self.state.caveats.contains(Caveats::RECOVERING) => Gaps::BridgeAll(marks),
            None => Gaps::BridgeIfCheaper(marks),
        };
        self.link.cut::<Pages<C>>(burst, gaps, plan, budget)
    }

    pub(super) fn note_sent(&mut self, burst: &Burst, due: &Due) {
        self.state.image.marks.remove_all(burst.slots());
        if due.moves_cursor {
            self.state.move_cursor(burst.page, burst.end);
        }
        C::Kind::note_sent(&mut self.state, burst.end);
    }
}
