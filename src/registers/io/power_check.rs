//! Two ways of finding out whether a chip has lost its power.

use super::mode::{I2c, Mode, io_fn, wait};
use crate::registers::{
    link::{Contents, Link, SinceCheck},
    paging::{ANY_PAGE, LOCK_REGISTER, Paging, UNLOCK_KEY},
};

impl<I2C: I2c> Link<I2C, Mode> {
    io_fn!(
        /// Returns whether the key that the last call left in the lock register is still there. If
        /// not, it leaves a new one.
        pub(crate) async fn check_key<P: Paging>(&mut self) -> Result<bool, I2C::Error> {
            let has_key = self.is_watching_key
                && wait!(self.read::<P>(ANY_PAGE, LOCK_REGISTER))? == UNLOCK_KEY;
            if !has_key {
                // A loss of power takes the page too.
                self.forget_page();
                // If a glitch may have taken the key, the chip is only repaired: that restarts no breath.
                match self.since_check {
                    SinceCheck::Nothing => self.contents = Contents::Lost,
                    _ => self.doubt_contents(),
                }
                self.is_watching_key = true;
                wait!(self.write_register::<P>(ANY_PAGE, LOCK_REGISTER, UNLOCK_KEY))?;
            }
            self.since_check = SinceCheck::Nothing;
            Ok(has_key)
        }
    );

    /// Settles any doubt, by whether a register that a loss of power would wipe `is_intact`.
    pub(crate) fn note_canary(&mut self, is_intact: bool) {
        if !is_intact {
            (self.contents, self.since_check) = (Contents::Lost, SinceCheck::PowerLoss);
        } else if self.contents == Contents::InDoubt {
            self.contents = Contents::AsSent;
        }
    }

    /// Whether a canary has shown a loss of power since the last call.
    pub(crate) fn take_power_loss(&mut self) -> bool {
        core::mem::replace(&mut self.since_check, SinceCheck::Nothing) == SinceCheck::PowerLoss
    }
}
