//! The crate's tests, in one program so that it is linked once.
//!
//! The tests under `io` are mounted twice, and so run both blocking and async. Expected values are
//! written out from the datasheets; none comes from the driver.

#![expect(clippy::duplicate_mod, reason = "the `io` tests are mounted once for each mode")]

#[macro_use]
#[path = "../../src/chips/list.rs"]
mod chip_list;
#[macro_use]
mod support;
mod dropped;
mod simulator;
mod values;
mod view;
mod waiting;

#[path = "io"]
mod blocking {
    use crate::support::blocking as mode;
    mod charlieplexed;
    mod matrix;
    mod mocks;
    mod panel;
    mod scaling;
    mod six_channel;
}

#[path = "io"]
mod asynch {
    use crate::support::asynch as mode;
    mod charlieplexed;
    mod matrix;
    mod mocks;
    mod panel;
    mod scaling;
    mod six_channel;
}
