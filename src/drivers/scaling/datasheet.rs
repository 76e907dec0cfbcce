//! What tells one scaling chip from another.

use crate::{
    storage::Array,
    values::{Value, resistor::Code},
};

/// A chip's own facts.
pub trait Datasheet: Sizes {
    /// Its table of de-ghosting resistors.
    type Resistor: Code + Value;
    /// Its PWM frequencies. The type has no value if there is no choice.
    type PwmFrequency: Code + Value;

    /// The resistor that is recommended against ghosting.
    const RECOMMENDED: Self::Resistor;
    const FACTS: Facts;
}

/// Where a chip has its registers, how it is tested, and what it draws.
#[derive(Debug)]
pub struct Facts {
    /// The registers hold these first CS pins row by row, and then the others row by row.
    pub(crate) main_columns: usize,
    /// The register of the first cell on each page of PWM values or scalings.
    pub(crate) first_register: u8,
    pub(crate) cells_per_page: usize,
    /// The PWM values begin on page 0.
    pub(crate) scaling_page: u8,
    pub(crate) function_page: u8,
    /// The global current, the resistors and the open/short flags follow it.
    pub(crate) config_register: u8,
    /// The spread spectrum follows it.
    pub(crate) thermal_register: Option<u8>,
    pub(crate) frequency_register: Option<u8>,
    pub(crate) frequency_enable_register: Option<u8>,
    pub(crate) mask_register: Option<u8>,
    pub(crate) reset_register: u8,
    /// The bits in which the ID may differ from the 8-bit address.
    pub(crate) id_difference: u8,

    /// How many CS pins share a byte of open/short flags.
    pub(crate) flags_per_byte: usize,
    pub(crate) test_current: u8,
    /// Whether the open/short test needs the de-ghosting resistors off.
    pub(crate) tests_without_resistors: bool,
    /// How often a scan's time is doubled, by the value of the frequency register.
    pub(crate) doublings: fn(u8) -> u8,

    /// The voltage that gives the full current across the external resistor.
    pub(crate) volts: u64,
    /// The fraction of the time for which a row is lit, when all are scanned.
    pub(crate) duty: (u64, u64),
}

/// What follows from the numbers of pins. `scaling_chip!` works it out.
pub trait Sizes: Value {
    const ROWS: usize;
    const WIDTH: usize;
    const LEDS: usize = Self::ROWS * Self::WIDTH;
    /// These are the arrays that `Shape` and `Capacity` name.
    type Cells: Array<u8>;
    type Flags: Array<u8>;
    type Bytes: Array<u8>;
    type Words: Array<u32>;
}

/// The PWM frequency of a chip that offers no choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum NoChoice {}

impl Code for NoChoice {
    fn code(self) -> u8 {
        match self {}
    }
}
