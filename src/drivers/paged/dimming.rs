//! The global current and the on/off bits, which dim LEDs without changing the picture.

use super::{
    bounds::{AnyMatrix, HasGlobalCurrent, HasOnOffBits},
    driver::Driver,
    kind::Painting,
};
use crate::values::led::Led;

only_on!(
    [auto_breath, scaling],
    /// # Dimming
    impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
        /// Scales the current of every LED by `global_current / 256`.
        pub fn set_global_current(&mut self, global_current: u8)
        where
            C: HasGlobalCurrent,
        {
            self.take_uncounted_current(global_current);
        }

        /// The global current that was set.
        pub fn global_current(&self) -> u8
        where
            C: HasGlobalCurrent,
        {
            self.held_current()
        }
    }
);

only_on!(
    [auto_breath, charlieplexed],
    /// # Switching LEDs off
    impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
        /// Switches one LED on or off, and keeps its brightness. `init` switches all of them on.
        ///
        /// Switch off the places where no LED is fitted. Otherwise `detect_faults` reports them as
        /// open, and on the IS31FL3731 they disturb other LEDs.
        pub fn set_enabled(&mut self, led: Led<C>, enabled: bool)
        where
            C: HasOnOffBits,
        {
            self.set_led_scaling(led, u8::MAX * u8::from(enabled));
        }

        /// Whether one LED is switched on.
        pub fn is_enabled(&self, led: Led<C>) -> bool
        where
            C: HasOnOffBits,
        {
            C::Kind::can_light(&self.state, led.cell())
        }
    }
);
