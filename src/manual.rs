//! The manual.
#[doc = include_str!("../docs/architecture.md")]
pub mod architecture {}
#[doc = include_str!("../docs/boards.md")]
pub mod boards {}
#[doc = include_str!("../docs/chip-notes.md")]
pub mod chip_notes {}
#[doc = include_str!("../docs/performance.md")]
pub mod performance {}
#[doc = include_str!("../docs/porting.md")]
pub mod porting {}
#[doc = include_str!("../docs/recipes.md")]
pub mod recipes {}
#[doc = include_str!("../docs/testing.md")]
pub mod testing {}
#[doc = include_str!("../docs/troubleshooting.md")]
pub mod troubleshooting {}
