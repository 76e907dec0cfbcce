//! What HALs do with a transfer whose future is dropped.

/// What a [`Bus`](super::Bus) does with an async transfer that has [stalled](super::Bus::stall_at).
///
/// embedded-hal-async promises nothing about a dropped future, so test with [`ALL`](Self::ALL).
///
/// Needs the feature `sim`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Habit {
    /// The transfer ends where it is, as on esp-hal and rp2040-hal.
    #[default]
    Aborts,
    /// A write with bytes to go stays open, and the next one becomes more of its data, as on
    /// embassy-rp.
    LeavesOpen,
    /// The transfer runs to its end. That is taken for the end of the next one, which is lost, as
    /// on embassy-nrf.
    FinishesAlone,
    /// Like `FinishesAlone`, but DMA reads the rest of the buffer too late. Safe code cannot follow
    /// a buffer that has gone, so the rest of the data arrives as zeros.
    ReadsLate,
}

impl Habit {
    /// Every habit.
    pub const ALL: &[Self] =
        &[Self::Aborts, Self::LeavesOpen, Self::FinishesAlone, Self::ReadsLate];
}
