//! One driver for each kind of chip, on the register core.

pub(crate) mod auto_breath;
pub(crate) mod six_channel;
