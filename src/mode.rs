//! Blocking and async from one source.
//!
//! Every `io` module is mounted twice, once beside each of the two preludes here. The preludes
//! define the same names, and differ in whether `async` and `.await` are kept.

/// Driver mode whose I/O methods block. Chosen by `new`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Blocking;

/// Driver mode whose I/O methods are `async`. Chosen by `new_async`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Async;

pub(crate) mod blocking {
    pub(crate) use super::Blocking as Mode;
    pub(crate) use embedded_hal::{delay::DelayNs, i2c::I2c};

    #[cfg(doc)]
    pub(crate) use I2c as ModeBus;

    /// It means `I2c`. As a bound on the first calls that a program makes, it lets the compiler say
    /// how to choose the other mode.
    #[cfg(not(doc))]
    #[diagnostic::on_unimplemented(
        message = "`{Self}` is not a blocking I2C bus; for an async one, use `new_async`",
        note = "an async driver has `is31fl::Async` in its type, as in `Is31fl3737<I2C, Async>`",
        note = "a blocking bus must implement `embedded_hal::i2c::I2c` of embedded-hal 1.0"
    )]
    pub trait ModeBus: I2c {}

    #[cfg(not(doc))]
    #[diagnostic::do_not_recommend]
    impl<T: I2c> ModeBus for T {}

    /// Whether a call can end in the middle of a transfer.
    pub(crate) const CAN_BE_DROPPED: bool = false;

    macro_rules! io_fn {
        ($(#[$attribute:meta])* $visibility:vis async fn $($rest:tt)*) => {
            $(#[$attribute])* $visibility fn $($rest)*
        };
        ($($function:tt)*) => {
            $($function)*
        };
    }
    macro_rules! wait {
        ($call:expr) => {
            $call
        };
    }
    /// The result of a plain `fn` that ends in an I/O call. It spares async code a state machine.
    macro_rules! io_result {
        ($output:ty) => {
            $output
        };
    }
    pub(crate) use {io_fn, io_result, wait};
}

pub(crate) mod asynch {
    pub(crate) use super::Async as Mode;
    pub(crate) use embedded_hal_async::{delay::DelayNs, i2c::I2c};

    #[cfg(doc)]
    pub(crate) use I2c as ModeBus;

    #[cfg(not(doc))]
    #[diagnostic::on_unimplemented(
        message = "`{Self}` is not an async I2C bus; for a blocking one, use `new`",
        note = "a blocking driver has no `Async` in its type, as in `Is31fl3737<I2C>`",
        note = "an async bus must implement `embedded_hal_async::i2c::I2c` of embedded-hal-async 1.0"
    )]
    pub trait ModeBus: I2c {}

    #[cfg(not(doc))]
    #[diagnostic::do_not_recommend]
    impl<T: I2c> ModeBus for T {}

    pub(crate) const CAN_BE_DROPPED: bool = true;

    macro_rules! io_fn {
        // This attribute would reach only the code that makes the future, and so only cost flash.
        ($(#[doc = $doc:literal])* #[inline(never)] $($function:tt)*) => {
            $(#[doc = $doc])* $($function)*
        };
        ($($function:tt)*) => {
            $($function)*
        };
    }
    macro_rules! wait {
        ($call:expr) => {
            $call.await
        };
    }
    macro_rules! io_result {
        ($output:ty) => {
            impl Future<Output = $output>
        };
    }
    pub(crate) use {io_fn, io_result, wait};
}
