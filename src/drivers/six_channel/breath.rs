//! The patterns of the groups, and the breathing mark.

use embedded_hal_async::{digital::Wait, i2c::I2c};

use super::{
    Channel, Group, Is31fl3196a, Pattern, Ramping,
    map::{field, slot},
};
use crate::{Async, Error, ValueError};

/// # Breathing
impl<I2C, M> Is31fl3196a<I2C, M> {
    /// Gives a group its pattern. If the group is breathing and the pattern is new, the next flush
    /// starts both groups' patterns again. The exception is a change of nothing but
    /// [`Ramping::HoldAtPeak`] to [`Ramping::HoldDark`]: the group then fades out from its peak.
    pub fn set_pattern(&mut self, group: Group, pattern: Pattern) {
        let mut is_new = self.image.set(slot::SHAPE + group as usize, pattern.shape());
        for ((channel, delay), off) in
            group.channels().into_iter().zip(pattern.delay).zip(pattern.off)
        {
            is_new |= self.image.set(slot::DELAY + channel as usize, delay.code());
            is_new |= self.image.set(slot::OFF_TIME + channel as usize, off.code());
        }
        let fields = field::RAMP | field::HOLD_DARK;
        let before = self.image.get(slot::RAMPING) >> group as u8 & fields;
        let ramping = match pattern.ramping {
            Ramping::Disabled => 0,
            Ramping::HoldAtPeak => field::RAMP,
            Ramping::HoldDark => fields,
        };
        self.image.set_bits(slot::RAMPING, fields << group as u8, ramping << group as u8);
        is_new |= ramping != before && (before, ramping) != (field::RAMP, fields);
        if is_new && self.is_breathing(group) {
            self.restart_breathing();
        }
    }

    /// Whether a group's breathing was started and not stopped. A ramp that has ended still counts.
    pub fn is_breathing(&self, group: Group) -> bool {
        self.image.get(slot::MODE) & field::ONE_SHOT << group as u8 != 0
    }

    /// Makes the CLK/V_BM pin mark the breaths of one channel, or with `None` makes it the cascade
    /// clock again.
    ///
    /// The pin falls at the end of each rise, and rises at the end of each fall. It is push-pull at
    /// the chip's supply, so connect it to a microcontroller through 10 kΩ.
    ///
    /// # Errors
    /// [`ValueError::MarkOnSlave`].
    pub fn set_mark(&mut self, channel: Option<Channel>) -> Result<(), ValueError> {
        if channel.is_some() && self.is_slave() {
            return Err(ValueError::MarkOnSlave);
        }
        self.image.set(slot::MARK, channel.map_or(0, |channel| field::MARK | channel as u8));
        Ok(())
    }

    pub(super) fn has_mark(&self) -> bool {
        self.image.get(slot::MARK) != 0
    }

    /// Makes the next flush start or stop a group's pattern.
    pub(super) fn stage_breathing(&mut self, group: Group, breathing: bool) {
        let bit = field::ONE_SHOT << group as u8;
        self.image.set_bits(slot::MODE, bit, if breathing { bit } else { 0 });
        if breathing {
            self.restart_breathing();
        }
    }

    /// Marks the time latch, if a group should be breathing.
    pub(super) fn restart_breathing(&mut self) {
        if Group::ALL.iter().any(|&group| self.is_breathing(group)) {
            self.image.marks.insert(slot::TIME_LATCH);
        }
    }
}

impl<I2C: I2c> Is31fl3196a<I2C, Async> {
    /// Changes colour between two breaths: [`stage`](Self::stage)s what was set, waits until the
    /// `mark` pin rises at the end of a fall, and latches.
    ///
    /// It waits for ever if the marked channel does not breathe, or never falls.
    ///
    /// # Errors
    /// [`ValueError::NoMark`] without [`set_mark`](Self::set_mark); [`Error::Pin`]; or as
    /// [`flush`](Self::flush). After an error or cancellation, call it again, or flush to latch at
    /// once.
    pub async fn flush_at_mark<P: Wait>(
        &mut self,
        mark: &mut P,
    ) -> Result<(), Error<I2C::Error, P::Error>> {
        self.require_init().map_err(Error::with_pin)?;
        if !self.has_mark() {
            return Err(ValueError::NoMark.into());
        }
        self.stage().await.map_err(Error::with_pin)?;
        mark.wait_for_rising_edge().await.map_err(Error::Pin)?;
        self.flush().await.map_err(Error::with_pin)
    }
}
