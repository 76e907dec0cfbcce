//! What is measured. `benches/traffic` mounts this too, so cycles and wire bytes are of the same work.
//!
//! Functions that are not generic are `#[inline]`. Compiled into the library, they would share their
//! copies of the driver's code with every program, and so change its flash.

pub mod changes;
pub mod charlieplexed;
pub mod keyboards;
pub mod old_hal;
pub mod scaling;
