//! A pin that a dropped future must not leave high.

use embedded_hal::digital::OutputPin;

/// Lowers a pin when it is dropped, unless it was told to keep it high.
pub(crate) struct LowOnDrop<'a, P: OutputPin> {
    pub(crate) pin: &'a mut P,
    is_armed: bool,
}

impl<'a, P: OutputPin> LowOnDrop<'a, P> {
    pub(crate) fn new(pin: &'a mut P) -> Self {
        Self { pin, is_armed: true }
    }

    pub(crate) fn lower(&mut self) -> Result<(), P::Error> {
        if core::mem::take(&mut self.is_armed) { self.pin.set_low() } else { Ok(()) }
    }

    pub(crate) fn keep_high(&mut self) {
        self.is_armed = false;
    }
}

impl<P: OutputPin> Drop for LowOnDrop<'_, P> {
    fn drop(&mut self) {
        let _ = self.lower();
    }
}
