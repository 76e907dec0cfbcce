//! Cuts marked slots into writes.

use core::ops::Range;

use super::{
    cuts::{CutPlan, cheapest_cut},
    link::Link,
    marks::Marks,
    paging::Paging,
    segment::Segment,
    transport::{LONGEST_BURST, Transport},
};
use crate::storage::{Array, Number};

/// One write: the slots from `start` to `end`, which go to `register` of `page` and those after it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Burst {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) page: u8,
    pub(crate) register: u8,
}

/// It has space for a burst. It is not filled with zeros first, since most flushes do not need it.
pub(crate) type Buffer = heapless::Vec<u8, { LONGEST_BURST + 1 }>;

/// What becomes of the unmarked slots of a burst. With marks, it begins and ends on a marked slot.
pub(crate) enum Gaps<'a, W> {
    /// Every slot is due.
    None,
    /// The burst ends where a new write costs fewer bytes than going on.
    BridgeIfCheaper(&'a mut Marks<W>),
    /// It takes the fewest writes, for a bus on which each may fail.
    BridgeAll(&'a Marks<W>),
}

impl Burst {
    /// The longest burst from the start of `slots` that stays within them and within its segment.
    pub(crate) fn over(slots: Range<usize>, segments: &[Segment<impl Number>]) -> Option<Self> {
        let segment = Segment::of(segments, slots.start)?;
        Some(Self {
            start: slots.start,
            end: slots.end.min(segment.end()),
            page: segment.page,
            register: segment.register_of(slots.start),
        })
    }

    pub(crate) fn slots(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The register number and the data, for slots that are not in an image as they are to be sent.
    pub(crate) fn copy_to<'a>(
        &self,
        buffer: &'a mut Buffer,
        value_of_slot: impl Fn(usize) -> u8,
    ) -> &'a [u8] {
        buffer.clear();
        let _ = buffer.push(self.register);
        for slot in self.slots() {
            let _ = buffer.push(value_of_slot(slot));
        }
        buffer
    }
}

impl<I2C, M> Link<I2C, M> {
    pub(crate) const fn set_transport(&mut self, transport: Transport) {
        self.transport = transport;
        self.cutter = if transport.max_registers() > 1 { Some(cheapest_cut) } else { None };
    }

    /// Takes the chip to have been sent `burst`, without a transfer.
    pub(crate) fn assume_written<P: Paging>(&mut self, burst: &Burst) {
        if self.needs_select::<P>(burst.page, burst.register) {
            self.page = burst.page;
        }
    }

    /// Shortens `burst` to what one write may hold and `budget` can pay for, and takes its wire
    /// bytes from that. It gives `None` if the budget does not allow one register.
    pub(crate) fn cut<P: Paging>(
        &self,
        burst: Burst,
        gaps: Gaps<'_, impl Array<u32>>,
        plan: &mut CutPlan,
        budget: Option<&mut usize>,
    ) -> Option<Burst> {
        let mut registers = self.transport.max_registers();
        let mut data_budget = 0;
        if let Some(&mut bytes) = budget {
            data_budget =
                bytes.checked_sub(self.overhead::<P>(burst.page, burst.register) + 1)? + 1;
            registers = registers.min(data_budget);
        }
        let limit = burst.end.min(burst.start + registers);
        let end = match (gaps, self.cutter) {
            (Gaps::None, _) => limit,
            (Gaps::BridgeAll(marks), _) => marks.end_before(limit),
            (Gaps::BridgeIfCheaper(marks), Some(cut)) => {
                cut(marks.0.items_mut(), burst.slots(), limit, self.transport, plan)
            }
            (Gaps::BridgeIfCheaper(marks), None) => marks.run_end(burst.start..limit),
        };
        if let Some(bytes) = budget {
            *bytes = data_budget - (end - burst.start);
        }
        Some(Burst { end, ..burst })
    }
}
