//! The SDB and IICRST pins.

use embedded_hal::digital::OutputPin;

use super::mode::{DelayNs, Mode, io_fn, wait};
use crate::registers::{link::Link, pin::LowOnDrop};

/// The IS31FL3196A needs a quiet bus for this long on both sides of the edge. The matrix chips'
/// datasheets give no time for either pin, so they get the same.
const SETTLE_US: u32 = 10;

io_fn!(
    pub(crate) async fn raise_sdb<P: OutputPin>(
        sdb: &mut P,
        delay: &mut impl DelayNs,
    ) -> Result<(), P::Error> {
        wait!(delay.delay_us(SETTLE_US));
        sdb.set_high()?;
        wait!(delay.delay_us(SETTLE_US));
        Ok(())
    }
);

impl<I2C> Link<I2C, Mode> {
    io_fn!(
        pub(crate) async fn pulse_iicrst<P: OutputPin>(
            &mut self,
            iicrst: &mut P,
            delay: &mut impl DelayNs,
        ) -> Result<(), P::Error> {
            self.forget_page_if_idle();
            iicrst.set_high()?;
            let mut pulse = LowOnDrop::new(iicrst);
            wait!(delay.delay_us(SETTLE_US));
            pulse.lower()?;
            wait!(delay.delay_us(SETTLE_US));
            Ok(())
        }
    );
}
