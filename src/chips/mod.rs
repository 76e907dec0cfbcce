//! One module for each chip. The crate's root offers them.

/// Gives a matrix chip's module the names that all of them have.
macro_rules! matrix_chip_names {
    ($driver:ident) => {
        matrix_chip_names!($driver, crate::matrix::Config<Chip>, <Chip as MatrixChip>::Resistor);
    };
    ($driver:ident, $config:ty, $resistor:ty) => {
        /// This chip, as the parameter of the types in [`matrix`](crate::matrix).
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct Chip;

        /// The driver. [`Driver`](crate::matrix::Driver) documents its methods.
        pub type $driver<I2C, M = crate::Blocking> = crate::matrix::Driver<Chip, I2C, M, Kind>;
        /// This chip's bus address.
        pub type Address = crate::address::Address<<Chip as crate::matrix::AnyMatrix>::Addresses>;
        /// The settings for `init`.
        pub type Config = $config;
        /// The resistor that sets this chip's LED current.
        pub type ExternalResistor = crate::matrix::ExternalResistor<Chip>;
        /// The result of `detect_faults`.
        pub type Faults = crate::matrix::Faults<Chip, Kind>;
        /// A picture for this chip.
        pub type Frame = crate::matrix::Frame<Chip, Kind>;
        /// One of this chip's LEDs.
        pub type Led = crate::matrix::Led<Chip>;
        /// This chip's de-ghosting resistors.
        pub type Resistor = $resistor;

        type Kind = <Chip as crate::matrix::Pinout>::Kind;
    };
}

/// Like `matrix_chip_names!`, and works out all that follows from a scaling chip's `Datasheet`.
macro_rules! scaling_chip {
    ($driver:ident, $part:literal: $sw:literal x $cs:literal, $addresses:ty) => {
        matrix_chip_names!($driver, crate::scaling::Config<Chip>, <Chip as Datasheet>::Resistor);

        /// A [`Panel`](crate::board::Panel) of these chips.
        pub type Panel<I2C, K, const CHIPS: usize, M = crate::Blocking> =
            crate::board::Panel<Chip, I2C, K, CHIPS, M, Kind>;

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
