//! The driver, and how one is made.

use super::map::Slots;
use crate::{
    address::{AdPin, Address},
    mode::{Async, Blocking, asynch, blocking},
    registers::{Image, Link, Transport},
};

/// The driver of an IS31FL3196A on the bus `I2C`, in the mode [`Blocking`] or [`Async`].
///
/// ```
/// use is31fl::is31fl3196a::{Address, Channel, Config, Is31fl3196a};
/// # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
///
/// let mut leds = Is31fl3196a::new(i2c, Address::default());
/// leds.init(Config::default(), &mut delay)?;
/// leds.set(Channel::Out1, 128);
/// leds.flush()?;
/// # Ok(()) }
/// ```
///
/// The driver keeps an image of what the chip should hold. Methods named `set_*` and `fill` change
/// only the image, and [`flush`](Self::flush) sends the difference. Other verbs do I/O at once.
///
/// # Errors and cancellation
/// An I/O method that fails, or whose future is dropped, loses nothing: the next successful `flush`
/// finishes its work. Methods that need more than that say so.
///
/// After an error of any kind the chip may have lost its power, and it cannot be asked. So that
/// flush sends it everything, which starts a breath again.
pub struct Is31fl3196a<I2C, M = Blocking> {
    pub(super) link: Link<I2C, M>,
    pub(super) image: Image<Slots>,
    pub(super) initialized: bool,
}

/// # Making a driver
impl<I2C> Is31fl3196a<I2C, Blocking> {
    /// A blocking driver. It does not touch the bus: call [`init`](Self::init) next.
    pub const fn new(i2c: I2C, address: Address<AdPin>) -> Self
    where
        I2C: blocking::ModeBus,
    {
        Self::in_any_mode(i2c, address)
    }
}

impl<I2C> Is31fl3196a<I2C, Async> {
    /// An async driver. It does not touch the bus: call [`init`](Self::init) next.
    pub const fn new_async(i2c: I2C, address: Address<AdPin>) -> Self
    where
        I2C: asynch::ModeBus,
    {
        Self::in_any_mode(i2c, address)
    }
}

impl<I2C, M> Is31fl3196a<I2C, M> {
    const fn in_any_mode(i2c: I2C, address: Address<AdPin>) -> Self {
        let link = Link::new(i2c, address.get(), Transport::SINGLE_REGISTER);
        Self { link, image: Image::ZERO, initialized: false }
    }
}
