//! The bounds of code for scaling chips, and what only some of them have.

use super::{config::Config, datasheet::Datasheet, map::Scaling};
use crate::drivers::paged::{AnyMatrix, HasFaultTest, HasGlobalCurrent};

/// A scaling chip, as a type. Each chip's module has one, named `Chip`. Sealed.
#[diagnostic::on_unimplemented(
    message = "this chip cannot scale each LED's current",
    note = "use `set_enabled` to switch an LED off, and a `Panel`'s `set_white_balance` to balance colours"
)]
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
