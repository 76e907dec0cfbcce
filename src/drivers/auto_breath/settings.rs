//! The driver's methods for the switches and settings of this kind of chip.

use super::map::{config, slot};
use crate::matrix::{ClockRole, Driver, Led, MatrixChip, resistor::Code};

impl<C: MatrixChip, I2C, M> Driver<C, I2C, M> {
    /// Switches one LED on or off, and keeps its brightness. `init` switches all of them on.
    ///
    /// Switch off the places where no LED is fitted, or `detect_faults` reports them as open.
    pub fn set_enabled(&mut self, led: Led<C>, enabled: bool) {
        led.cells().for_each(|cell| self.state.set_enabled(cell, enabled));
    }

    /// Whether one LED is switched on.
    pub fn is_enabled(&self, led: Led<C>) -> bool {
        self.state.is_enabled(led.cell())
    }

    /// Chooses what the SYNC pin does.
    pub fn set_clock_role(&mut self, role: ClockRole) {
        self.state.set_config(config::SYNC, (role as u8) << config::SYNC_SHIFT);
    }

    /// Chooses the de-ghosting resistor of the SW pins.
    pub fn set_sw_pull_up(&mut self, resistor: C::Resistor) {
        self.state.image.set(slot::SW_PULL_UP, resistor.code());
    }

    /// Chooses the de-ghosting resistor of the CS pins.
    pub fn set_cs_pull_down(&mut self, resistor: C::Resistor) {
        self.state.image.set(slot::CS_PULL_DOWN, resistor.code());
    }
}
