//! LED current at any scaling, and with any number of rows.

use super::{chip::ScalingChip, config::Config};
use crate::values::current::ExternalResistor;

impl<C: ScalingChip> ExternalResistor<C> {
    /// Like [`peak_microamps`](Self::peak_microamps), for an LED with this `scaling`.
    pub fn scaled_peak_microamps(self, scaling: u8, global_current: u8) -> u32 {
        let microvolts =
            C::FACTS.volts * 1_000_000 * u64::from(scaling) * u64::from(global_current);
        self.microamps(microvolts, 256 * 256)
    }

    /// The average current of one LED at `brightness` and `scaling`, on a chip with the global
    /// current and the scanned rows of `config`.
    pub fn scaled_led_microamps(self, brightness: u8, scaling: u8, config: Config<C>) -> u32 {
        let (lit, period) = match C::ROWS as u64 - u64::from(config.unscanned_rows) {
            1 => (1, 1),
            rows => (C::FACTS.duty.0 * C::ROWS as u64, C::FACTS.duty.1 * rows),
        };
        let steps = u64::from(brightness) * u64::from(scaling) * u64::from(config.global_current);
        // 10⁶ / 2²⁴, in lowest terms.
        self.microamps(C::FACTS.volts * steps * lit * 15_625, (1 << 18) * period)
    }
}
