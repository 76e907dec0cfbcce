//! The driver's methods that change its picture. None does I/O.

use super::{
    bounds::{AnyMatrix, HasGlobalCurrent, HasOnOffBits},
    driver::Driver,
    kind::Painting,
    state::State,
};
use crate::values::{frame::Frame, led::Led};

impl<C: AnyMatrix, I2C, M> Driver<C, I2C, M, C::Kind> {
    /// Sets the brightness of one LED, from 0 (dark) to 255.
    pub fn set(&mut self, led: Led<C>, brightness: u8) {
        led.cells().for_each(|cell| self.state.set_pwm(cell, brightness));
    }

    /// The brightness that one LED was set to.
    pub fn get(&self, led: Led<C>) -> u8 {
        led.mean_of(|cell| self.state.pwm(cell))
    }

    /// Sets the brightness of every LED.
    pub fn fill(&mut self, brightness: u8) {
        let mut frame = Frame::new();
        frame.fill(brightness);
        self.set_frame(&frame);
    }

    /// Sets the whole picture. Only what differs from the last one will be sent.
    pub fn set_frame(&mut self, frame: &Frame<C, C::Kind>) {
        self.state.set_picture(&frame.grid);
    }

    /// A copy of the picture that was set.
    pub fn frame(&self) -> Frame<C, C::Kind> {
        let mut frame = Frame::new();
        (0..State::<C::Kind>::PWM.len())
            .for_each(|cell| frame.set_cell(cell, self.state.pwm(cell)));
        frame
    }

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
