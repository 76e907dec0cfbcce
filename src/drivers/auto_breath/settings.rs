//! The driver's methods for the settings of this kind of chip.

use super::map::{config, slot};
use crate::{
    drivers::paged::{ClockRole, Driver},
    values::{chip::MatrixChip, resistor::Code},
};

/// # Settings
impl<C: MatrixChip, I2C, M> Driver<C, I2C, M> {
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
