//! The events that pull the INTB pin low.

use embedded_hal_async::{digital::Wait, i2c::I2c};

use super::{breath::PatternSlot, map::slot};
use crate::{drivers::paged::Driver, error::Error, mode::Async, values::chip::MatrixChip};

bitflags::bitflags! {
    /// Which events pull INTB low. `init` enables none.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct InterruptMask: u8 {
        /// The open/short test found an open LED.
        const OPEN = 1 << 0;
        /// The open/short test found a shorted LED.
        const SHORT = 1 << 1;
        /// A breath pattern has run all its loops. The IS31FL3723's datasheet leaves this bit
        /// blank, so it is unconfirmed there.
        const BREATH = 1 << 2;
        /// The chip releases INTB, and clears its status, after 8 ms.
        const AUTO_CLEAR = 1 << 3;
    }

    /// Which events have happened since the status was last read.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct InterruptStatus: u8 {
        /// The open/short test found an open LED.
        const OPEN = 1 << 0;
        /// The open/short test found a shorted LED.
        const SHORT = 1 << 1;
        /// The pattern in [`PatternSlot::Abm1`] has run all its loops.
        const ABM1_FINISHED = 1 << 2;
        /// The pattern in [`PatternSlot::Abm2`] has run all its loops.
        const ABM2_FINISHED = 1 << 3;
        /// The pattern in [`PatternSlot::Abm3`] has run all its loops.
        const ABM3_FINISHED = 1 << 4;
    }
}

impl InterruptStatus {
    /// Whether the pattern in `slot` has run all its loops.
    pub const fn has_finished(self, slot: PatternSlot) -> bool {
        self.bits() & Self::ABM1_FINISHED.bits() << slot as u8 != 0
    }
}

/// # Interrupts
///
/// ```
/// use is31fl::matrix::{InterruptMask, PatternSlot};
/// # async fn run<I: embedded_hal_async::i2c::I2c>(mut leds: is31fl::is31fl3737::Is31fl3737<I, is31fl::Async>, mut delay: impl embedded_hal_async::delay::DelayNs, mut intb: impl embedded_hal_async::digital::Wait<Error = core::convert::Infallible>) -> Result<(), is31fl::Error<I::Error>> {
///
/// leds.set_interrupt_mask(InterruptMask::BREATH);
/// leds.start_breathing().await?;
/// let status = leds.wait_for_interrupt(&mut intb).await?;
/// let is_over = status.has_finished(PatternSlot::Abm1);
/// # Ok(()) }
/// ```
impl<C: MatrixChip, I2C, M> Driver<C, I2C, M> {
    /// Chooses the events that pull INTB low.
    pub fn set_interrupt_mask(&mut self, mask: InterruptMask) {
        let known = InterruptMask::from_bits_truncate(mask.bits());
        self.state.image.set(slot::INTERRUPT_MASK, known.bits());
    }
}

impl<C: MatrixChip, I2C: I2c> Driver<C, I2C, Async> {
    /// Flushes, so that the mask is on the chip; waits until `intb` is low; and takes the status.
    ///
    /// The status is empty if another chip on the same line pulled it low. To draw while waiting,
    /// wait on the pin yourself and then call [`take_interrupts`](Self::take_interrupts).
    ///
    /// # Errors
    /// [`Error::Pin`], or those of `flush` and `take_interrupts`. Cancelling it while it waits for
    /// the pin loses nothing.
    pub async fn wait_for_interrupt<P: Wait>(
        &mut self,
        intb: &mut P,
    ) -> Result<InterruptStatus, Error<I2C::Error, P::Error>> {
        self.wait_for_status(intb).await.map(InterruptStatus::from_bits_truncate)
    }
}

#[cfg(feature = "defmt")]
crate::drivers::paged::log_by_name!(InterruptMask, InterruptStatus);
