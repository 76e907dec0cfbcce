//! The outcome of a time-sliced flush.

use crate::ValueError;

/// Whether a slice left anything to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Progress {
    /// Everything that was set has been sent.
    Done,
    /// More remains: call again.
    Pending,
}

impl Progress {
    /// Whether everything that was set has been sent.
    pub const fn is_done(self) -> bool {
        matches!(self, Self::Done)
    }

    /// Refuses a budget with which a slice might never get anywhere.
    pub(crate) fn check_budget(budget: usize, least: usize) -> Result<(), ValueError> {
        if budget < least {
            return Err(ValueError::SliceBudget(budget as u8));
        }
        Ok(())
    }
}
