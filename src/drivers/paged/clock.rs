//! Chips that share a clock.

use super::kind::Start;

/// What the SYNC pin does. Chips that share a clock scan and breathe in step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ClockRole {
    /// The chip runs on its own clock, and the pin is high-impedance.
    #[default]
    Standalone,
    /// The chip sends its clock out.
    Master,
    /// The chip takes its clock from a master, and stands still without one.
    Slave,
}

impl ClockRole {
    /// The role that a chip takes at `start`. In a panel, only the first may be the master.
    pub(crate) fn at(self, start: Start) -> Self {
        if self == Self::Master && start == Start::LaterInPanel { Self::Slave } else { self }
    }
}
