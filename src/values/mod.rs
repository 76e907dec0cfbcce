//! The values that drivers take and give: LEDs, pictures, currents and faults. They know no driver.

pub(crate) mod chip;
pub(crate) mod current;
pub(crate) mod faults;
pub(crate) mod frame;
pub(crate) mod led;
pub(crate) mod level;
pub(crate) mod resistor;

use core::{fmt::Debug, hash::Hash};

use crate::ValueError;

/// What every value offers. It is one trait, so that generic code need not ask for it.
pub trait Value: Copy + Debug + Eq + Hash + Send + Sync + Loggable + 'static {}
impl<T: Copy + Debug + Eq + Hash + Send + Sync + Loggable + 'static> Value for T {}

#[cfg(feature = "defmt")]
pub use defmt::Format as Loggable;
#[cfg(not(feature = "defmt"))]
pub trait Loggable {}
#[cfg(not(feature = "defmt"))]
impl<T> Loggable for T {}

/// Whether a slice left anything to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Progress {
    /// Everything that was set has been sent.
    Done,
    /// More remains: call again.
    Pending,
}

impl Progress {
    /// Whether everything that was set has been sent.
    pub const fn is_done(self) -> bool {
        matches!(self, Self::Done)
    }

    /// Refuses a budget with which a slice might never get anywhere.
    pub(crate) fn check_budget(budget: usize, least: usize) -> Result<(), ValueError> {
        if budget < least {
            return Err(ValueError::SliceBudget(budget as u8));
        }
        Ok(())
    }
}

/// The colours on an RGB pixel's three lines, lowest pin first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the names are the orders")]
pub enum ColorOrder {
    #[default]
    Rgb,
    Rbg,
    Grb,
    Gbr,
    Brg,
    Bgr,
}

impl ColorOrder {
    /// Which of the three lines red, green and blue are on.
    pub(crate) const fn lines(self) -> [u8; 3] {
        match self {
            Self::Rgb => [0, 1, 2],
            Self::Rbg => [0, 2, 1],
            Self::Grb => [1, 0, 2],
            Self::Gbr => [2, 0, 1],
            Self::Brg => [1, 2, 0],
            Self::Bgr => [2, 1, 0],
        }
    }
}
