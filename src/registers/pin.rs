//! A pin that a dropped future must not leave high.

use embedded_hal::digital::OutputPin;

/// Lowers a pin when it is dropped, unless it was told to keep it high.
pub(crate) struct LowOnDrop<'a, P: OutputPin>(Option<&'a mut P>);

impl<'a, P: OutputPin> LowOnDrop<'a, P> {
    pub(crate) fn new(pin: &'a mut P) -> Self {
        Self(Some(pin))
    }

    pub(crate) fn get(&mut self) -> Option<&mut P> {
        self.0.as_deref_mut()
    }

    pub(crate) fn lower(&mut self) -> Result<(), P::Error> {
        self.0.take().map_or(Ok(()), P::set_low)
    }

    pub(crate) fn keep_high(&mut self) {
        self.0 = None;
    }
}

impl<P: OutputPin> Drop for LowOnDrop<'_, P> {
    fn drop(&mut self) {
        let _ = self.lower();
    }
}
