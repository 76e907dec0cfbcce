//! The values of the scaling chips' settings and interrupts.

use super::map::field;
use crate::{drivers::paged::ClockRole, values::resistor::Code};

/// An SW pull-down or CS pull-up of the IS31FL3743A or IS31FL3746A.
///
/// Some are connected only while their pin is off, and others always.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum SwitchedResistor {
    /// No resistor.
    None,
    /// 500 Ω while the pin is off.
    Ohm500WhileOff,
    /// 1 kΩ while the pin is off.
    K1WhileOff,
    /// 2 kΩ while the pin is off, which `Config::new` chooses on the IS31FL3743A.
    K2WhileOff,
    /// 1 kΩ, always.
    K1Always,
    /// 2 kΩ, always.
    K2Always,
    /// 4 kΩ, always.
    K4Always,
    /// 8 kΩ, always, which `Config::new` chooses on the IS31FL3746A.
    K8Always,
}

impl Code for SwitchedResistor {
    fn code(self) -> u8 {
        self as u8
    }
}

/// The voltages that the chip's inputs take as high and low.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum LogicLevels {
    /// High from 1.4 V, and low up to 0.4 V. It suits a bus of 1.8 V or more.
    #[default]
    Low,
    /// High from 2.4 V, and low up to 0.6 V, which leaves more room for noise.
    High = 1 << 3,
}

/// A clock that wanders, so that its noise is spread over a band.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SpreadSpectrum {
    /// How far it wanders.
    pub range: SpreadRange,
    /// How long one sweep takes.
    pub cycle: SpreadCycle,
}

/// How far a [`SpreadSpectrum`] clock wanders, either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum SpreadRange {
    /// 5%.
    Percent5,
    /// 15%.
    Percent15,
    /// 24%.
    Percent24,
    /// 34%.
    Percent34,
}

/// The time of one sweep of a [`SpreadSpectrum`] clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum SpreadCycle {
    /// 1980 µs.
    Us1980,
    /// 1200 µs.
    Us1200,
    /// 820 µs.
    Us820,
    /// 660 µs.
    Us660,
}

/// Less LED current while the chip is hot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ThermalRollOff {
    /// The temperature at which it begins.
    pub start: RollOffStart,
    /// What is then left of the current.
    pub current: RollOffCurrent,
}

/// The temperature at which a [`ThermalRollOff`] begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum RollOffStart {
    /// 140 °C.
    Celsius140,
    /// 120 °C.
    Celsius120,
    /// 100 °C.
    Celsius100,
    /// 90 °C.
    Celsius90,
}

/// What a [`ThermalRollOff`] leaves of the current.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum RollOffCurrent {
    /// 75%.
    Percent75 = 1,
    /// 55%.
    Percent55,
    /// 30%.
    Percent30,
}

bitflags::bitflags! {
    /// Which events pull INTB low. `init` enables none.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct InterruptMask: u8 {
        /// An open LED is found.
        const OPEN = 1 << 0;
        /// A shorted LED is found.
        const SHORT = 1 << 1;
        /// The chip releases INTB, and clears its status, after 8 ms.
        const AUTO_CLEAR = 1 << 4;
    }

    /// Which events have happened since the status was last read.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct InterruptStatus: u8 {
        /// An open LED was found.
        const OPEN = 1 << 0;
        /// A shorted LED was found.
        const SHORT = 1 << 1;
    }
}

#[cfg(feature = "defmt")]
crate::drivers::paged::log_by_name!(InterruptMask, InterruptStatus);

pub(super) const fn spread_bits(spread: Option<SpreadSpectrum>) -> u8 {
    match spread {
        Some(SpreadSpectrum { range, cycle }) => 1 << 4 | (range as u8) << 2 | cycle as u8,
        None => 0,
    }
}

pub(super) const fn roll_off_bits(roll_off: Option<ThermalRollOff>) -> u8 {
    match roll_off {
        Some(ThermalRollOff { start, current }) => (start as u8) << 2 | current as u8,
        None => 0,
    }
}

pub(super) const fn sync_bits(role: ClockRole) -> u8 {
    match role {
        ClockRole::Standalone => 0,
        ClockRole::Master => field::SYNC,
        ClockRole::Slave => field::SLAVE,
    }
}
