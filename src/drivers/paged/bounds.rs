//! The bounds of code that serves several kinds of matrix chip.

use super::kind::{FaultTest, Kind, StartConfig};
use crate::{
    address::Scheme,
    values::chip::{MatrixChip, Pinout},
};

/// A matrix chip of any kind, as a type. Each chip's module has one, named `Chip`. Sealed.
///
/// Use it as a bound to write code for all of them:
///
/// ```
/// use embedded_hal::i2c::I2c;
/// use is31fl::matrix::{AnyMatrix, Driver, Frame};
/// use is31fl::{Blocking, Error};
///
/// fn diagonal<C: AnyMatrix, I: I2c>(leds: &mut Driver<C, I, Blocking, C::Kind>) -> Result<(), Error<I::Error>> {
///     leds.set_frame(&Frame::from_fn(|led| if led.x() == led.y() { 255 } else { 0 }));
///     leds.flush()
/// }
/// ```
pub trait AnyMatrix: Pinout<Kind: Kind> {
    /// How its address pins give an address.
    type Addresses: Scheme;
    /// The settings for [`init`](crate::matrix::Driver::init).
    type Config: StartConfig<Self::Kind, Chip = Self>;
}

/// A matrix chip that has a global current: any but the IS31FL3731.
#[diagnostic::on_unimplemented(
    message = "this chip has no global current",
    note = "a `Panel` has one for any chip"
)]
pub trait HasGlobalCurrent: AnyMatrix {}

/// A matrix chip that has the open/short test: any but the IS31FL3731.
#[diagnostic::on_unimplemented(
    message = "this chip has no open/short test",
    note = "light the LEDs with `fill`, and check them by eye"
)]
pub trait HasFaultTest: AnyMatrix<Kind: FaultTest> {}

/// A matrix chip that has an on/off bit for each LED: any but the [scaling chips](crate::scaling).
#[diagnostic::on_unimplemented(
    message = "this chip has no on/off bits",
    note = "a scaling of 0 switches an LED off"
)]
pub trait HasOnOffBits: AnyMatrix {}

#[diagnostic::do_not_recommend]
impl<C: MatrixChip> HasGlobalCurrent for C {}
#[diagnostic::do_not_recommend]
impl<C: MatrixChip> HasFaultTest for C {}
#[diagnostic::do_not_recommend]
impl<C: MatrixChip> HasOnOffBits for C {}

/// It means [`MatrixChip`]. As a bound on a method, it lets the compiler say what a chip lacks.
#[cfg(not(doc))]
#[diagnostic::on_unimplemented(
    message = "this chip has no auto-breath",
    label = "`set_pattern`, `set_mode` and `start_breathing` need it",
    note = "on the IS31FL3731, use `set_breath`; on a scaling chip, fade with `set` and `flush`"
)]
pub trait HasAutoBreath: MatrixChip + AnyMatrix<Kind = crate::values::chip::AutoBreath> {}

#[cfg(not(doc))]
#[diagnostic::do_not_recommend]
impl<C: MatrixChip> HasAutoBreath for C {}

#[cfg(doc)]
pub use crate::values::chip::MatrixChip as HasAutoBreath;
