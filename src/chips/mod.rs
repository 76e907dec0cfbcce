//! One module for each chip. The crate's root offers them.

/// Gives a matrix chip's module the names that all of them have.
macro_rules! matrix_chip_names {
    ($driver:ident) => {
        /// This chip, as the parameter of the types in [`matrix`](crate::matrix).
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct Chip;

        /// The driver. [`Driver`](crate::matrix::Driver) documents its methods.
        pub type $driver<I2C, M = crate::Blocking> = crate::matrix::Driver<Chip, I2C, M>;
        /// This chip's bus address.
        pub type Address = crate::address::Address<<Chip as MatrixChip>::AddressScheme>;
        /// The settings for `init`.
        pub type Config = crate::matrix::Config<Chip>;
        /// The resistor that sets this chip's LED current.
        pub type ExternalResistor = crate::matrix::ExternalResistor<Chip>;
        /// The result of `detect_faults`.
        pub type Faults = crate::matrix::Faults<Chip>;
        /// A picture for this chip.
        pub type Frame = crate::matrix::Frame<Chip>;
        /// One of this chip's LEDs.
        pub type Led = crate::matrix::Led<Chip>;
        /// This chip's de-ghosting resistors.
        pub type Resistor = <Chip as MatrixChip>::Resistor;
    };
}

pub mod is31fl3196a;
pub mod is31fl3723;
pub mod is31fl3733;
pub mod is31fl3733b;
pub mod is31fl3736;
pub mod is31fl3737;
pub mod is31fl3737b;
pub mod is31fl3740;
