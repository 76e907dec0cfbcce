//! What follows a dropped future or a loss of power.

use super::mode::{CAN_BE_DROPPED, I2c, Mode, io_fn, io_result, wait};
use crate::{
    Error,
    drivers::paged::{AnyMatrix, Driver, Flags, Kind, Pages},
    registers::{LOCK_REGISTER, Paging, Segment, THROWAWAY_COST},
};

impl<C: AnyMatrix, I2C: I2c> Driver<C, I2C, Mode, C::Kind> {
    io_fn!(
        /// Sends the whole state again, and starts the breath patterns again if they were running.
        ///
        /// Use it when you know that the chip lost its registers and no transfer failed. A steady
        /// picture does not flicker. As a routine, [`check_power`](Self::check_power) and
        /// [`refresh`](Self::refresh) disturb less.
        ///
        /// # Errors
        /// As [`flush`](Self::flush). After a bus error or cancellation, a flush finishes the job.
        pub async fn restore(&mut self) -> Result<(), Error<I2C::Error>> {
            self.distrust_chip();
            wait!(self.flush())
        }
    );

    io_fn!(
        /// Checks, in four wire bytes, that the chip has kept its power since the last call. If
        /// not, this returns `false`, and the next flush or run of slices restores the chip.
        ///
        /// The first call after `init` cannot know, so it returns `false` too. From then on each
        /// page select costs four bytes more, and a slice needs a budget of 13. The check rests on
        /// a reading of the lock register that no datasheet confirms; if that is wrong, the cost
        /// is a restore for each call.
        ///
        /// The IS31FL3731 has no lock, and a setting is read instead. That takes seven bytes, and
        /// three for the next flush to select its page again. It works from the first call.
        ///
        /// # Errors
        /// [`Error::NotInitialized`] or [`Error::Bus`]. After those or cancellation, call it again.
        pub async fn check_power(&mut self) -> Result<bool, Error<I2C::Error>> {
            self.require_init()?;
            wait!(self.tidy());
            wait!(self.has_kept_power()).map_err(Error::Bus)
        }
    );

    pub(super) fn has_kept_power(&mut self) -> io_result!(Result<bool, I2C::Error>) {
        let witness = C::Kind::witness(&self.state).map(|(at, slot)| (at, self.state.value(slot)));
        self.link.has_kept_power::<Pages<C>>(C::Kind::MAP.function_page, witness)
    }

    io_fn!(
        /// Finds out whether a chip that failed is back, and if it can tell, whether it lost power.
        pub(super) async fn ask_again(&mut self) -> Result<(), I2C::Error> {
            let Some((register, slot)) = C::Kind::witness(&self.state) else {
                return wait!(self.read_anything()).map(drop);
            };
            let witness = (register, self.state.value(slot));
            wait!(self.link.ask_witness::<Pages<C>>(C::Kind::MAP.function_page, witness))?;
            if self.link.is_lost() {
                self.distrust_chip();
                // Its picture may be from before the power limit of today.
                self.state.raise(Flags::UNCOUNTED);
            }
            Ok(())
        }
    );

    /// Reads a register that any chip of the kind has, which changes nothing.
    pub(super) fn read_anything(&mut self) -> io_result!(Result<u8, I2C::Error>) {
        let map = C::Kind::MAP;
        let register = if Pages::<C>::HAS_LOCK { LOCK_REGISTER } else { map.config_register };
        self.link.read::<Pages<C>>(map.function_page, register)
    }

    io_fn!(
        /// Ends a dropped transfer, and marks what that or a silent chip has put in doubt. It comes
        /// before the first transfer of every call. Returns the wire bytes that it took.
        pub(in crate::drivers) async fn tidy(&mut self) -> usize {
            let was_dropped = CAN_BE_DROPPED && self.link.is_unfinished();
            if was_dropped {
                let (page, register) = self.link.locate_unfinished();
                // The throwaway's zero may land in the dropped burst, or just after it.
                if let Some(slot) = Segment::slot_after(C::Kind::SEGMENTS, page, register)
                    && !C::Kind::MAP.passing.contains(&slot)
                    && self.state.value(slot) != 0
                {
                    self.state.image.marks.insert(slot);
                }
                C::Kind::note_dropped(&mut self.state);
                // In the configuration, it would be a shutdown.
                if page == C::Kind::MAP.function_page && self.state.is_marked(C::Kind::MAP.config) {
                    C::Kind::restart(&mut self.state);
                }
                wait!(self.link.end_dropped_transfer());
                self.state.image.reclaim();
            }
            if self.link.is_lost() {
                self.distrust_chip();
            }
            self.act_on_doubt();
            if was_dropped { THROWAWAY_COST } else { 0 }
        }
    );
}
