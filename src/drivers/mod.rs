//! The drivers, on the register core: one folder for each kind of chip, and `paged` for what the
//! kinds of matrix chip share.

// This comes first, so that the reference begins with the methods that every chip has.
pub(crate) mod paged;

mod audio;
pub(crate) mod auto_breath;
pub(crate) mod charlieplexed;
pub(crate) mod scaling;
pub(crate) mod six_channel;
