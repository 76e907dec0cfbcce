//! The driver as a panel sees it.

use super::{
    ClockRole, Config, Driver,
    map::{config, slot},
    state::Flags,
};
use crate::matrix::{
    MatrixChip,
    chip::GRID_CELLS,
    seam::{Change, Condition, PanelDriver, Part, Room},
};

impl<C: MatrixChip, I2C, M> PanelDriver for Driver<C, I2C, M> {
    type Chip = C;
    type Config = Config<C>;
    type Picture = [u8; GRID_CELLS];

    const EVERYTHING: Part<Self> = Self::in_turn;
    const CURRENT: Part<Self> = |driver| driver.state.current().unwrap_or_default();
    const DIMMING: Part<Self> = |driver| driver.state.dimming().unwrap_or_default();
    const FULL_LOAD: u32 = 255 * 12 * C::COLUMN_BITS.count_ones();

    fn prepare(&mut self, config: &Config<C>, is_first: bool) {
        let follows = config.clock_role == ClockRole::Master && !is_first;
        self.start_over(
            if follows { config.with_clock_role(ClockRole::Slave) } else { *config },
            0,
        );
    }

    #[inline(always)] // Every caller knows the change.
    fn stage(&mut self, change: Change<C>) {
        match change {
            Change::Switch(led, enabled) => self.set_enabled(led, enabled),
            Change::Shutdown => self.stage_shutdown(),
            Change::Wake => self.stage_wake(),
            Change::Sdb(high) => self.state.image.flags.set(Flags::SDB_LOW, !high),
            Change::Started => self.state.raise(Flags::INITIALIZED),
            Change::Distrust => self.distrust_chip(),
            Change::Unplugged => self.link.assume_unplugged(),
            Change::Counted => self.state.lower(Flags::UNCOUNTED),
            Change::Rewind => self.state.rewind(),
            Change::RefreshAtOnce => self.refresh_at_once(),
            Change::Refresh => self.refresh(),
            Change::RefreshFurther => _ = self.refresh_further(),
        }
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn take_picture(&mut self, picture: &Self::Picture) -> bool {
        self.state.set_picture(picture)
    }

    #[inline(always)]
    fn take_picture_within(&mut self, picture: &Self::Picture, room: &mut Room) -> (u32, bool) {
        self.state.set_picture_within(picture, room)
    }

    fn take_current(&mut self, global_current: u8, is_counted: bool) -> bool {
        let differs = self.state.image.set(slot::GLOBAL_CURRENT, global_current);
        if differs && !is_counted {
            self.state.raise(Flags::UNCOUNTED);
        }
        differs
    }

    #[inline(always)] // Every caller knows the condition.
    fn is(&self, condition: Condition) -> bool {
        let state = &self.state;
        let is_master = || state.config() >> config::SYNC_SHIFT == ClockRole::Master as u8;
        match condition {
            Condition::Failed => self.link.has_failed(),
            Condition::Silent => self.link.is_silent(),
            Condition::Pending => !state.image.marks.is_empty(),
            Condition::PicturePending => state.image.marks.has_any(slot::PWM),
            Condition::CurrentPending => state.is_marked(slot::GLOBAL_CURRENT),
            Condition::Untidy => self.link.has_unmarked_work(),
            Condition::Refreshing => self.is_refreshing(),
            // The resistors are marked in a start or a restore, and go just before the clock role.
            Condition::StartingClock => state.is_marked(slot::CS_PULL_DOWN) && is_master(),
            Condition::GivingClock => is_master() && !self.is_shut_down(),
            Condition::Resetting => state.has(Flags::RESETTING),
            Condition::Glowing => state.has(Flags::GLOWING),
            Condition::Plain => state.is_plain(),
        }
    }

    #[inline(always)]
    fn has_picture(&self, picture: &Self::Picture) -> bool {
        let held = self.state.image.array::<GRID_CELLS>(slot::PWM.start);
        let mut words = held.as_chunks().0.iter().zip(picture.as_chunks().0);
        words.all(|(&held, &word)| u32::from_le_bytes(held) == u32::from_le_bytes(word))
    }

    fn current(&self) -> u8 {
        self.global_current()
    }

    fn least_budget(&self) -> usize {
        self.link.least_budget()
    }

    #[inline(always)]
    fn load(&self, picture: Option<&Self::Picture>) -> u32 {
        self.state.load(picture)
    }

    fn uncounted_load(&self) -> Option<u32> {
        self.state.has(Flags::UNCOUNTED).then(|| self.state.unsent_load())
    }
}
