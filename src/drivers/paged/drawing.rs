//! The driver's methods that change its picture. None does I/O.

use super::{bounds::AnyMatrix, driver::Driver};
use crate::values::{frame::Frame, led::Led};

/// # Drawing
///
/// These change only the driver's image. A flush sends the difference.
impl<AnyChip: AnyMatrix, I2C, M> Driver<AnyChip, I2C, M, AnyChip::Kind> {
    /// Sets the brightness of one LED, from 0 (dark) to 255.
    pub fn set(&mut self, led: Led<AnyChip>, brightness: u8) {
        led.cells().for_each(|cell| self.state.set_pwm(cell, brightness));
    }

    /// Sets the brightness of every LED.
    pub fn fill(&mut self, brightness: u8) {
        let mut frame = Frame::new();
        frame.fill(brightness);
        self.set_frame(&frame);
    }

    /// Sets the whole picture. Only what differs from the last one will be sent.
    pub fn set_frame(&mut self, frame: &Frame<AnyChip, AnyChip::Kind>) {
        self.state.set_picture(&frame.grid);
    }
}
