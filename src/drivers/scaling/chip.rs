//! What tells one scaling chip from another.

use core::marker::PhantomData;

use super::{Config, map::slot};
use crate::{
    matrix::{
        AnyMatrix, HasFaultTest, HasGlobalCurrent, Pinout, chip::Value, pinout::Shape,
        resistor::Code,
    },
    registers::Capacity,
    storage::Array,
};

/// A scaling chip, as a type. Each chip's module has one, named `Chip`. Sealed.
pub trait ScalingChip:
    AnyMatrix<Kind = Scaling<Self>, Config = Config<Self>> + HasFaultTest + HasGlobalCurrent + Datasheet
{
}

/// A scaling chip with an INTB pin.
#[diagnostic::on_unimplemented(message = "this chip lacks an INTB pin")]
pub trait HasInterrupts: ScalingChip {}

/// A scaling chip with a choice of logic levels.
#[diagnostic::on_unimplemented(message = "this chip lacks a choice of logic levels")]
pub trait HasLogicLevels: ScalingChip {}

/// A scaling chip with a phase delay.
#[diagnostic::on_unimplemented(message = "this chip lacks a phase delay")]
pub trait HasPhaseDelay: ScalingChip {}

/// A scaling chip with a spread-spectrum clock.
#[diagnostic::on_unimplemented(message = "this chip lacks a spread-spectrum clock")]
pub trait HasSpreadSpectrum: ScalingChip {}

/// A scaling chip with a SYNC pin.
#[diagnostic::on_unimplemented(message = "this chip lacks a SYNC pin")]
pub trait HasSync: ScalingChip {}

/// A scaling chip with thermal roll-off.
#[diagnostic::on_unimplemented(message = "this chip lacks thermal roll-off")]
pub trait HasThermalRollOff: ScalingChip {}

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
    type Cells: Array<u8>;
    type Flags: Array<u8>;
    type Bytes: Array<u8>;
    type Words: Array<u32>;
}

/// The lengths of the arrays of [`Sizes`], in their order there.
pub(crate) const fn lengths(rows: usize, columns: usize, facts: &Facts) -> [usize; 4] {
    let cells = (rows * columns).next_multiple_of(32);
    let slots = slot::PWM + 2 * cells;
    [cells, rows * columns.div_ceil(facts.flags_per_byte), slots - slot::SPARE, slots / 32]
}

/// The kind of the scaling chip `C`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Scaling<C>(PhantomData<C>);

/// The positions in one row.
const STRIDE: usize = 64;

impl<C: Datasheet> Shape for Scaling<C> {
    type Cells = C::Cells;
    type Flags = C::Flags;

    const POSITIONS: u16 = (STRIDE * C::ROWS) as u16;
    /// At a scaling of 255.
    const MICROVOLTS: u64 = (C::FACTS.volts * 1_000_000 * 255).div_ceil(256);
    const DUTY: (u64, u64) = C::FACTS.duty;

    #[inline(always)]
    fn cell_of(position: usize) -> usize {
        let (x, y, main) = (position % STRIDE, position / STRIDE, C::FACTS.main_columns);
        if x < main || main == C::WIDTH {
            main * y + x
        } else {
            main * C::ROWS + (C::WIDTH - main) * y + x - main
        }
    }

    fn flag_of(position: usize) -> (usize, usize) {
        let (x, y, per_byte) = (position % STRIDE, position / STRIDE, C::FACTS.flags_per_byte);
        (C::WIDTH.div_ceil(per_byte) * y + x / per_byte, x % per_byte)
    }

    fn fill<P: Pinout>(cells: &mut C::Cells, value: u8) {
        cells.items_mut().iter_mut().take(C::LEDS).for_each(|cell| *cell = value);
    }
}

impl<C: Datasheet> Capacity for Scaling<C> {
    const SPARE: usize = slot::SPARE;
    type Bytes = C::Bytes;
    type Index = u16;
    type Words = C::Words;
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
