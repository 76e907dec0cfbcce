//! One LED of a simulated matrix, and what has been measured of the LEDs.

use std::vec::Vec;

/// What can be wrong with a simulated LED. Either way it gives no light.
///
/// Needs the feature `sim`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Defect {
    /// It is missing, or not connected.
    Open,
    /// Its pins are bridged.
    Short,
}

/// A place in the matrix.
#[derive(Debug)]
pub(super) struct Dot {
    pub(super) pins: (u8, u8),
    pub(super) registers: Vec<u8>,
    pub(super) defect: Option<Defect>,
    pub(super) reading: Reading,
}

#[derive(Debug, Default)]
pub(super) struct Meter {
    /// What the last measurement was made from.
    pub(super) conditions: Option<Conditions>,
    pub(super) pages: Vec<[u8; 256]>,
    pub(super) milliamps: f64,
}

/// All that bears on the light and the current, besides each LED's own registers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Conditions {
    pub(super) gives_current: bool,
    pub(super) configuration: u8,
    pub(super) global_current: u8,
    pub(super) resistor_ohms: f64,
    pub(super) frame: Option<u8>,
}

/// The measurements of one LED.
#[derive(Debug, Default)]
pub(super) struct Reading {
    pub(super) lowest_light: f64,
    pub(super) peak_light: f64,
    /// The sum of PWM values and the scaling that gave `milliamps`.
    pub(super) drive: (u16, u8),
    pub(super) milliamps: f64,
}
