//! The driver, and how one is made.

use core::marker::PhantomData;

use super::{
    bounds::AnyMatrix,
    kind::{Kind, RegisterMap},
    state::State,
};
use crate::{
    address::Address,
    mode::{Async, Blocking, asynch, blocking},
    registers::Link,
    values::chip::{AutoBreath, Pinout},
};

/// How the chip `C` selects its pages.
pub(super) type Pages<C> = <<C as Pinout>::Kind as RegisterMap>::Pages;

/// The driver of the matrix chip `C` on the bus `I2C`, in the mode [`Blocking`] or [`Async`].
///
/// ```
/// use is31fl::is31fl3737::{Address, Config, Is31fl3737, Led};
/// # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
///
/// let mut leds = Is31fl3737::new(i2c, Address::default());
/// leds.init(Config::default(), &mut delay)?;
/// leds.set(Led::from_pins(1, 7)?, 128);
/// leds.flush()?;
/// # Ok(()) }
/// ```
///
/// This page has the methods of every chip. To see only those of yours, open its alias, such as
/// [`Is31fl3737`](crate::is31fl3737::Is31fl3737). That also fills in `S`, which is the chip's
/// [kind](crate::matrix::Pinout::Kind).
///
/// The driver keeps an image of what the chip should hold. Methods named `set_*` and `fill` change
/// only the image, and [`flush`](Self::flush) sends the difference. Other verbs do I/O at once.
///
/// # Errors and cancellation
/// An I/O method that fails, or whose future is dropped, loses nothing: the next successful `flush`
/// finishes or undoes its work. Methods that need more than that say so. After an error of any
/// kind the chip may have lost its power, and that flush puts this right too.
#[repr(C)] // Cortex-M0 reaches only the first 32 bytes of a struct in one instruction.
pub struct Driver<C, I2C, M = Blocking, S: Kind = AutoBreath> {
    pub(in crate::drivers) link: Link<I2C, M>,
    pub(in crate::drivers) state: State<S>,
    chip: PhantomData<C>,
}

/// # Making a driver
impl<AnyChip: AnyMatrix, Bus> Driver<AnyChip, Bus, Blocking, AnyChip::Kind> {
    /// A blocking driver. It does not touch the bus: call [`init`](Self::init) next.
    pub const fn new(i2c: Bus, address: Address<AnyChip::Addresses>) -> Self
    where
        Bus: blocking::ModeBus,
    {
        Self::in_any_mode(i2c, address)
    }
}

impl<AnyChip: AnyMatrix, I2C> Driver<AnyChip, I2C, Async, AnyChip::Kind> {
    /// An async driver. It does not touch the bus: call [`init`](Self::init) next.
    pub const fn new_async(i2c: I2C, address: Address<AnyChip::Addresses>) -> Self
    where
        I2C: asynch::ModeBus,
    {
        Self::in_any_mode(i2c, address)
    }
}

impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    const fn in_any_mode(i2c: I2C, address: Address<C::Addresses>) -> Self {
        Self {
            link: Link::new(i2c, address.get(), C::Kind::MAP.transport),
            state: State::NEW,
            chip: PhantomData,
        }
    }
}
