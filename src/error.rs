//! What can go wrong in a call that does I/O.

use core::{convert::Infallible, fmt};

use embedded_hal::digital;

pub use crate::value_error::ValueError;

/// Why a call that does I/O failed.
///
/// `E` is the HAL's I2C error. `P` is its pin error, in the calls that take a pin. To mix
/// those with other calls in one function, see [`AnyError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E, P = Infallible> {
    /// A transfer failed. Nothing is lost: the next successful `flush` sends what is missing.
    Bus(E),
    /// A transfer to one chip of a panel failed. The other chips were served.
    Chip {
        /// The chip's place among the panel's drivers, from 0.
        chip: u8,
        /// The HAL's error.
        error: E,
    },
    /// A pin could not be driven or read.
    Pin(P),
    /// No `init` has completed since the driver was made or the chip was reset.
    NotInitialized,
    /// An argument was refused, and nothing was changed.
    Value(ValueError),
    /// After `hardware_shutdown` the open/short test would find nothing, and an IS31FL3731 cannot be
    /// reached. Nothing is lost.
    HardwareShutdown,
    /// Another kind of device is at the address. This is what it gave for an ID.
    WrongId(u8),
}

impl<E> Error<E> {
    /// The same error, from a call that also uses a pin.
    pub(crate) fn with_pin<P>(self) -> Error<E, P> {
        self.map_pin(|never| match never {})
    }
}

impl<E, P> Error<E, P> {
    fn map_pin<Q>(self, convert: impl FnOnce(P) -> Q) -> Error<E, Q> {
        match self {
            Self::Bus(error) => Error::Bus(error),
            Self::Chip { chip, error } => Error::Chip { chip, error },
            Self::Pin(error) => Error::Pin(convert(error)),
            Self::NotInitialized => Error::NotInitialized,
            Self::Value(error) => Error::Value(error),
            Self::HardwareShutdown => Error::HardwareShutdown,
            Self::WrongId(id) => Error::WrongId(id),
        }
    }
}

/// The error of any call, with or without a pin. `?` turns each [`Error`] into it, and keeps the kind
/// of a pin's error.
///
/// ```
/// use embedded_hal::{delay::DelayNs, digital::OutputPin, i2c::I2c};
/// use is31fl::AnyError;
/// use is31fl::is31fl3737::{Config, Is31fl3737};
///
/// fn start<I: I2c>(
///     leds: &mut Is31fl3737<I>,
///     sdb: &mut impl OutputPin,
///     delay: &mut impl DelayNs,
/// ) -> Result<(), AnyError<I::Error>> {
///     leds.hardware_wake(sdb, delay)?;
///     leds.init(Config::default(), delay)?;
///     Ok(())
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct AnyError<E>(pub Error<E, digital::ErrorKind>);

impl<E, P: digital::Error> From<Error<E, P>> for AnyError<E> {
    fn from(error: Error<E, P>) -> Self {
        Self(error.map_pin(|error| error.kind()))
    }
}

impl<E> From<ValueError> for AnyError<E> {
    fn from(error: ValueError) -> Self {
        Self(error.into())
    }
}

impl<E: fmt::Debug> fmt::Display for AnyError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<E: fmt::Debug> core::error::Error for AnyError<E> {}

impl<E, P> From<ValueError> for Error<E, P> {
    fn from(error: ValueError) -> Self {
        Self::Value(error)
    }
}

impl<E: fmt::Debug, P: fmt::Debug> fmt::Display for Error<E, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "I2C transfer failed: {error:?}"),
            Self::Chip { chip, error } => {
                write!(f, "I2C transfer to chip {chip} failed: {error:?}")
            }
            Self::Pin(error) => write!(f, "pin failed: {error:?}"),
            Self::NotInitialized => f.write_str("the chip is not initialized: call `init` first"),
            Self::Value(error) => error.fmt(f),
            Self::HardwareShutdown => f.write_str("SDB is low: call `hardware_wake` first"),
            Self::WrongId(id) => {
                write!(f, "another device is at this address: its ID is {id:#04x}")
            }
        }
    }
}

// HAL errors promise only `Debug`, so they cannot be offered as a `source`.
impl<E: fmt::Debug, P: fmt::Debug> core::error::Error for Error<E, P> {}
