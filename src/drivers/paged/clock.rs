//! Chips that share a clock.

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
    /// The role of a chip in a panel, where only the first may be the master.
    pub(crate) fn in_panel(self, is_first: bool) -> Self {
        if self == Self::Master && !is_first { Self::Slave } else { self }
    }
}
