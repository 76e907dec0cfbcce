//! What follows a dropped future, an error or a loss of power.

use super::mode::{CAN_BE_DROPPED, I2c, Mode, io_fn, io_result, wait};
use crate::{
    drivers::paged::{
        bounds::AnyMatrix,
        driver::{Driver, Pages},
        kind::{Extent, RegisterMap, SendOrder, Sequences},
        state::{Caveats, Status},
    },
    error::Error,
    registers::{Contents, FIRST_COMMON_REGISTER, LOCK_REGISTER, Paging, Segment, cost},
};

/// # Recovering
///
/// A flush recovers from any error by itself. These are for faults that give no error; see
/// [Troubleshooting](crate::manual::troubleshooting).
impl<C: AnyMatrix, I2C: I2c> Driver<C, I2C, Mode, C::Kind> {
    /// The wire bytes of a `retry`: a read, and on a chip without a lock a page select.
    pub(crate) const RETRY_COST: usize =
        cost::READ + if Pages::<C>::HAS_LOCK { 0 } else { cost::ONE_REGISTER };
    /// Every chip of the kind has it, and reading it changes nothing.
    const PING_REGISTER: u8 =
        if Pages::<C>::HAS_LOCK { LOCK_REGISTER } else { C::Kind::MAP.config_register };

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
            self.stage_restore();
            wait!(self.flush())
        }
    );

    io_fn!(
        /// Checks, in four wire bytes, that the chip has kept its power since the last call. If
        /// not, this returns `false`, and the next flush or run of slices restores the chip.
        ///
        /// The first call after `init` cannot know, so it returns `false` too and causes a restore.
        /// Make it before you start a breath, which that would start again. After a bus error it
        /// may also return `false` once, and then disturbs no breath.
        ///
        /// From the first call on, each page select costs four bytes more, and a slice needs a budget of 13. The check rests on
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
            wait!(self.recover());
            wait!(self.has_kept_power()).map_err(Error::Bus)
        }
    );

    io_fn!(
        pub(crate) async fn has_kept_power(&mut self) -> Result<bool, I2C::Error> {
            if C::Kind::canary(&self.state).is_none() {
                return wait!(self.link.check_key::<Pages<C>>());
            }
            wait!(self.read_canary())?;
            self.judge_canary();
            Ok(!self.link.take_power_loss())
        }
    );

    io_fn!(
        /// Finds out whether a chip that has failed is back. If it has a canary, this also finds out
        /// whether it lost its power, and then marks everything.
        pub(crate) async fn retry(&mut self) -> Result<(), I2C::Error> {
            self.state.caveats.insert(Caveats::RECOVERING);
            wait!(self.read_canary())?;
            if self.judge_canary() {
                self.stage_restore();
                // The picture that it gets back may be older than its panel's power limit.
                self.state.status.insert(Status::UNCOUNTED);
            }
            Ok(())
        }
    );

    /// On a kind without a canary, it is a `ping`.
    fn read_canary(&mut self) -> io_result!(Result<(), I2C::Error>) {
        let canary = C::Kind::canary(&self.state);
        if canary.is_some() {
            // A loss of power takes the page too.
            self.link.forget_page();
        }
        let register = canary.map_or(Self::PING_REGISTER, |canary| canary.register);
        self.link.fetch::<Pages<C>>(C::Kind::MAP.function_page, register)
    }

    /// Acts on what `read_canary` has read. Returns whether the chip is known to need a restore.
    fn judge_canary(&mut self) -> bool {
        let Some(canary) = C::Kind::canary(&self.state) else { return false };
        self.link.note_canary(self.link.last_read() == self.state.image.get(canary.slot));
        self.link.contents() == Contents::Lost
    }

    /// Reads a register, only to see whether the chip answers.
    pub(crate) fn ping(&mut self) -> io_result!(Result<(), I2C::Error>) {
        self.link.fetch::<Pages<C>>(C::Kind::MAP.function_page, Self::PING_REGISTER)
    }

    io_fn!(
        /// Ends a dropped transfer, and acts on what that or an error has put in doubt. It comes
        /// before the first transfer of every call. Returns the wire bytes that it took.
        #[inline(never)] // It saves a panel 360 bytes at `opt-level = 3`.
        pub(crate) async fn recover(&mut self) -> usize {
            let was_dropped = CAN_BE_DROPPED && self.link.has_dropped_transfer();
            wait!(self.end_dropped_transfer());
            self.act_on_contents();
            if was_dropped { cost::DUMMY_WRITE } else { 0 }
        }
    );

    io_fn!(
        /// If a transfer was dropped, this marks what that may have spoilt, and ends it.
        pub(super) async fn end_dropped_transfer(&mut self) {
            if CAN_BE_DROPPED && self.link.has_dropped_transfer() {
                self.mark_damage();
                self.state.caveats.insert(Caveats::SHORT_WRITES);
                wait!(self.link.end_dropped_transfer());
                self.state.image.reclaim();
            }
        }
    );

    /// The zero that ends a dropped burst may land in it or just after it. The burst is still marked.
    fn mark_damage(&mut self) {
        let map = C::Kind::MAP;
        C::Kind::note_dropped(&mut self.state);
        // Without a lock, stray bytes could select another page.
        if Pages::<C>::HAS_LOCK && self.link.confine_dropped_transfer(map.function_page) {
            return self.mark_all(Extent::Refresh);
        }
        let Some((page, register)) = self.link.end_of_dropped_transfer() else { return };
        if let Some(slot) = Segment::slot_after(C::Kind::SEGMENTS, page, register)
            && !map.transient_slots.contains(&slot)
            && self.state.value(slot) != 0
        {
            self.state.image.marks.insert(slot);
        }
        // In the configuration, the zero would be a shutdown.
        if page == map.function_page
            && register < FIRST_COMMON_REGISTER
            && self.state.is_marked(map.config_slot)
        {
            C::Kind::restart(&mut self.state);
        }
    }
}
