//! One module for each chip. The crate's root offers them.

/// Gives a matrix chip's module the names that all of them have.
macro_rules! matrix_chip_names {
    ($module:ident::$driver:ident, $kind:ty, $addresses:ty) => {
        /// The driver. It is blocking, or with [`Async`](crate::Async) for `M`, async.
        ///
        /// ```
        #[doc = concat!("use is31fl::", stringify!($module), "::{Address, Config, ", stringify!($driver), ", Led};")]
        /// # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
        ///
        #[doc = concat!("let mut leds = ", stringify!($driver), "::new(i2c, Address::default());")]
        /// leds.init(Config::default(), &mut delay)?;
        /// leds.set(Led::from_pins(1, 3)?, 128); // SW1 and CS3
        /// leds.flush()?;
        /// # Ok(()) }
        /// ```
        ///
        /// Methods named `set_*` and `fill` change only the driver's image of the chip, and `flush`
        /// sends the difference. After an error or a dropped future, the next successful `flush`
        /// leaves the chip right. The manual has [recipes](crate::manual::recipes), and shows how to
        /// [test without hardware](crate::manual::testing).
        pub type $driver<I2C, M = crate::Blocking> = crate::matrix::Driver<Chip, I2C, M, $kind>;
        /// This chip's bus address.
        pub type Address = crate::address::Address<$addresses>;
        /// The resistor that sets this chip's LED current.
        pub type ExternalResistor = crate::matrix::ExternalResistor<Chip>;
        /// A picture for this chip.
        pub type Frame = crate::matrix::Frame<Chip, $kind>;
        /// One of this chip's LEDs.
        pub type Led = crate::matrix::Led<Chip>;
        /// A [`Panel`](crate::board::Panel) of these chips.
        pub type Panel<I2C, K, const CHIPS: usize, M = crate::Blocking> =
            crate::board::Panel<Chip, I2C, K, CHIPS, M, $kind>;

        #[cfg(doc)]
        pub(crate) type Kind = $kind;

        const _: () = {
            use crate::values::chip::{Pinout, Rows, RowsOf};
            type Array = [[u8; Chip::CS_COUNT as usize]; Chip::SW_COUNT as usize];

            impl Rows for Chip {
                type Rows = Array;
            }
            impl RowsOf<Chip> for Array {}
        };
    };
    // The kinds that have several chips also share these.
    ($module:ident::$driver:ident, $kind:ty, $addresses:ty, $config:ty, $resistor:ty) => {
        matrix_chip_names!($module::$driver, $kind, $addresses);

        /// This chip, as the parameter of the types in [`matrix`](crate::matrix).
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct Chip;

        /// The settings for `init`.
        ///
        /// ```
        #[doc = concat!("use is31fl::", stringify!($module), "::Config;")]
        ///
        /// const DIM: Config = Config::new().with_global_current(32);
        /// ```
        pub type Config = $config;
        /// The result of `detect_faults`.
        pub type Faults = crate::matrix::Faults<Chip, $kind>;
        /// This chip's de-ghosting resistors.
        pub type Resistor = $resistor;
    };
}

/// Declares a chip that has auto-breath. Its file adds the `Wiring`.
macro_rules! auto_breath_chip {
    ($module:ident::$driver:ident, $part:literal: $sw:literal SW, $addresses:ty, $resistor:ty) => {
        matrix_chip_names!(
            $module::$driver,
            crate::matrix::AutoBreath,
            $addresses,
            crate::matrix::Config<Chip>,
            $resistor
        );

        impl crate::matrix::MatrixChip for Chip {
            const NAME: &'static str = $part;
            const SW_PINS: u8 = $sw;
            type AddressScheme = $addresses;
            type Resistor = $resistor;
        }
    };
}

/// Declares a scaling chip, and works out all that follows from the `Datasheet` that its file adds.
macro_rules! scaling_chip {
    ($module:ident::$driver:ident, $part:literal: $sw:literal x $cs:literal, $addresses:ty, $resistor:ty) => {
        matrix_chip_names!(
            $module::$driver,
            crate::scaling::Scaling<Chip>,
            $addresses,
            crate::scaling::Config<Chip>,
            $resistor
        );

        const _: () = {
            use crate::{
                drivers::scaling::{
                    datasheet::Sizes,
                    map::{Scaling, lengths},
                },
                matrix::{AnyMatrix, HasFaultTest, HasGlobalCurrent, Pinout},
                scaling::ScalingChip,
                values::chip::Wiring,
            };

            const LENGTHS: [usize; 4] = lengths($sw, $cs, &Chip::FACTS);

            impl Sizes for Chip {
                const ROWS: usize = $sw;
                const WIDTH: usize = $cs;
                type Cells = [u8; LENGTHS[0]];
                type Flags = [u8; LENGTHS[1]];
                type Bytes = [u8; LENGTHS[2]];
                type Words = [u32; LENGTHS[3]];
            }

            impl Pinout for Chip {
                const PART: &'static str = $part;
                const SW_COUNT: u8 = $sw;
                const CS_COUNT: u8 = $cs;
                type Kind = Scaling<Self>;
            }

            impl AnyMatrix for Chip {
                type Addresses = $addresses;
                type Config = Config;
            }

            impl Wiring for Chip {}
            impl HasFaultTest for Chip {}
            impl HasGlobalCurrent for Chip {}
            impl ScalingChip for Chip {}
        };
    };
}

/// Declares each listed chip's module, and its abilities.
macro_rules! modules {
    ($($chip:ident $driver:ident $kind:ident [$($ability:ident)*])+) => {$(
        pub mod $chip;
        $(modules!(@ $kind $chip $ability);)*
    )+};
    (@ auto_breath $chip:ident $ability:ident) => {
        impl crate::matrix::$ability for $chip::Chip {}
    };
    (@ scaling $chip:ident $ability:ident) => {
        impl crate::scaling::$ability for $chip::Chip {}
    };
}

pub mod is31fl3196a;
matrix_chips!(modules);
