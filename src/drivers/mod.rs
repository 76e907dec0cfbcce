//! The drivers, on the register core: one folder for each kind of chip, and `paged` for what the
//! kinds of matrix chip share.

mod audio;
pub(crate) mod auto_breath;
pub(crate) mod charlieplexed;
pub(crate) mod paged;
pub(crate) mod scaling;
pub(crate) mod six_channel;
