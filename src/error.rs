//! What can go wrong in a call that does I/O, and what can be wrong with an argument.

use core::{convert::Infallible, fmt};

use embedded_hal::digital;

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

/// A value that the chip or the driver cannot take. A variant's number is the refused value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ValueError {
    /// No strapping gives the chip this address.
    Address(u8),
    /// The address is in the 8-bit form that includes the read/write bit. Halve it.
    EightBitAddress(u8),
    /// The chip has no SW pin of this number.
    SwPin(u8),
    /// The chip has no CS pin of this number.
    CsPin(u8),
    /// The column is outside the matrix.
    X(u8),
    /// The row is outside the matrix.
    Y(u8),
    /// The longest write has no room for a register number and one data byte.
    MaxWrite(u8),
    /// The byte budget of a slice is too small to select a page and write a register.
    SliceBudget(u8),
    /// The loop count is outside 1 to 4095.
    LoopCount(u16),
    /// A breath pattern would have no off time at a PWM frequency of 26.7 kHz.
    ZeroOffTimeAt26kHz,
    /// The brightness level is above 1023.
    Level(u16),
    /// The external resistor is 0 Ω.
    ZeroResistance,
    /// An off time of the IS31FL3196A has more than 15 steps.
    OffSteps(u8),
    /// An off time of the IS31FL3196A is doubled more than 3 times.
    OffDoublings(u8),
    /// An IS31FL3196A would be a cascade slave and give a breathing mark, which need the same pin.
    MarkOnSlave,
    /// An IS31FL3196A has no breathing mark to wait for.
    NoMark,
    /// The layout has no LED at this index. An index above 65535 is given as that.
    LedIndex(u16),
    /// The power limit leaves no room for the open/short test, which takes 1/255 of a chip's full
    /// current, or 15/255 on the IS31FL3743A and IS31FL3746A.
    LimitTooLowForTest,
    /// The panel has no chip of this number.
    Chip(u8),
    /// The chip cannot scan this many rows.
    ScannedRows(u8),
    /// A movie does not have 1 to 8 frames. A number above 255 is given as that.
    MovieLength(u8),
    /// The movie has no frame at this index.
    FrameIndex(u8),
    /// A movie's loop count is outside 1 to 7.
    MovieLoops(u8),
    /// A movie's frame delay is outside 11 to 704 ms.
    FrameDelay,
    /// A movie's sample interval is outside 46 to 11,776 µs.
    SampleInterval,
    /// The blink period is outside 270 to 1,890 ms.
    BlinkPeriod,
    /// The rise or the fall of an IS31FL3731's breath is above 3,328 ms.
    RampTime,
    /// The off time of an IS31FL3731's breath is above 448 ms.
    OffTime,
    /// Only the driver may use this register, since it selects or locks a page, or resets the chip.
    Register(u8),
    /// No chip has a page of this number.
    Page(u8),
}

impl ValueError {
    /// A `usize` here would make every `Result` of the crate larger.
    pub(crate) fn led_index(index: usize) -> Self {
        Self::LedIndex(index.try_into().unwrap_or(u16::MAX))
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Address(address) => {
                write!(f, "no strapping gives this chip the address {address:#04x}")
            }
            Self::Register(register) => {
                write!(
                    f,
                    "register {register:#04x} is for the driver alone: it changes the page, or resets the chip"
                )
            }
            Self::Page(page) => write!(f, "no chip has a page {page:#04x}"),
            Self::EightBitAddress(address) => write!(
                f,
                "{address:#04x} is an 8-bit address: its 7-bit form is {:#04x}",
                address >> 1
            ),
            Self::SwPin(pin) => write!(f, "this chip has no pin SW{pin} (pins count from 1)"),
            Self::CsPin(pin) => write!(f, "this chip has no pin CS{pin} (pins count from 1)"),
            Self::X(x) => write!(f, "x = {x} is outside the matrix (x counts from 0)"),
            Self::Y(y) => write!(f, "y = {y} is outside the matrix (y counts from 0)"),
            Self::MaxWrite(bytes) => {
                write!(f, "a longest write of {bytes} is too short: the least is 2 bytes")
            }
            Self::SliceBudget(bytes) => write!(
                f,
                "a budget of {bytes} cannot select a page and write a register: the least is 9 bytes, or 13 after `check_power`"
            ),
            Self::LoopCount(loops) => write!(f, "{loops} loops is outside 1 to 4095"),
            Self::ZeroOffTimeAt26kHz => f.write_str(
                "a breath pattern's off time must not be 0 at a PWM frequency of 26.7 kHz",
            ),
            Self::Level(level) => write!(f, "level {level} is above 1023"),
            Self::ZeroResistance => f.write_str("the external resistor must be above 0 ohms"),
            Self::OffSteps(steps) => write!(f, "an off time of {steps} steps is above 15"),
            Self::OffDoublings(doublings) => {
                write!(f, "an off time can be doubled 3 times, not {doublings}")
            }
            Self::MarkOnSlave => f.write_str(
                "a cascade slave has no breathing mark: it needs the CLK/V_BM pin for its clock",
            ),
            Self::NoMark => f.write_str("there is no breathing mark: call `set_mark` first"),
            Self::LedIndex(index) => write!(f, "the layout has no LED {index} (LEDs count from 0)"),
            Self::Chip(chip) => write!(f, "the panel has no chip {chip} (chips count from 0)"),
            Self::ScannedRows(rows) => write!(
                f,
                "this chip cannot scan {rows} rows: the least is 1, and the most one for each SW pin"
            ),
            Self::MovieLength(frames) => write!(f, "a movie has 1 to 8 frames, not {frames}"),
            Self::FrameIndex(index) => {
                write!(f, "the movie has no frame {index} (frames count from 0)")
            }
            Self::MovieLoops(loops) => write!(f, "a movie plays 1 to 7 loops, not {loops}"),
            Self::FrameDelay => f.write_str("the frame delay must be 11 to 704 ms"),
            Self::SampleInterval => f.write_str("the sample interval must be 46 to 11776 µs"),
            Self::BlinkPeriod => f.write_str("the blink period must be 270 to 1890 ms"),
            Self::RampTime => f.write_str("a breath must rise and fall in at most 3328 ms each"),
            Self::OffTime => f.write_str("a breath's off time must be at most 448 ms"),
            Self::LimitTooLowForTest => {
                f.write_str("the power limit leaves no room for the open/short test")
            }
        }
    }
}

impl core::error::Error for ValueError {}
