//! The state of a simulated matrix chip's I2C interface.

use core::time::Duration;

#[derive(Debug)]
pub(super) struct Port {
    /// `None` after a reset: nothing says which page that leaves selected.
    pub(super) page: Option<u8>,
    pub(super) unlocked: bool,
    pub(super) pointer: u8,
    /// Bytes so far in this direction of this transfer.
    pub(super) bytes: usize,
    pub(super) resetting_until: Duration,
    pub(super) transfer_is_lost: bool,
    pub(super) held_in_reset: bool,
}

impl Port {
    pub(super) const POWER_ON: Self = Self {
        page: Some(0),
        unlocked: false,
        pointer: 0,
        bytes: 0,
        resetting_until: Duration::ZERO,
        transfer_is_lost: false,
        held_in_reset: false,
    };
}
