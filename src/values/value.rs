//! The traits that every value of this crate has.

use core::{fmt::Debug, hash::Hash};

/// What every value offers. It is one trait, so that generic code need not ask for it.
pub trait Value: Copy + Debug + Eq + Hash + Send + Sync + Loggable + 'static {}
impl<T: Copy + Debug + Eq + Hash + Send + Sync + Loggable + 'static> Value for T {}

#[cfg(feature = "defmt")]
pub use defmt::Format as Loggable;
#[cfg(not(feature = "defmt"))]
pub trait Loggable {}
#[cfg(not(feature = "defmt"))]
impl<T> Loggable for T {}
