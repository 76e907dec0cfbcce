//! The finer brightness of a chip that has eight PWM registers for each LED.

use crate::{
    drivers::paged::Driver,
    values::{
        chip::{AutoBreath, MatrixChip},
        led::Led,
        level::{HasFineLevels, Level},
    },
};

only_on!(
    [HasFineLevels],
    /// # Fine brightness
    impl<C: MatrixChip, I2C, M> Driver<C, I2C, M, AutoBreath> {
        /// Sets one LED to one of 1024 levels.
        pub fn set_level(&mut self, led: Led<C>, level: Level)
        where
            C: HasFineLevels,
        {
            self.set_pwm_bytes(led, level.to_bytes());
        }

        /// The level nearest to the brightness that one LED was set to.
        pub fn level(&self, led: Led<C>) -> Level
        where
            C: HasFineLevels,
        {
            Level::from_sum(led.sum_of(|cell| self.state.pwm(cell)))
        }

        /// Sets the eight PWM registers of one LED, lowest register first.
        pub fn set_pwm_bytes(&mut self, led: Led<C>, bytes: [u8; 8])
        where
            C: HasFineLevels,
        {
            led.cells().zip(bytes).for_each(|(cell, byte)| self.state.set_pwm(cell, byte));
        }

        /// The eight PWM registers that one LED was set to, lowest register first.
        pub fn pwm_bytes(&self, led: Led<C>) -> [u8; 8]
        where
            C: HasFineLevels,
        {
            led.bytes_of(|cell| self.state.pwm(cell))
        }
    }
);
