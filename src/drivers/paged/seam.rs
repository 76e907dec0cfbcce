//! The driver as a panel sees it.

use super::{AnyMatrix, Driver, Flags, Kind};
use crate::{
    matrix::{
        Led,
        pinout::Shape,
        seam::{Change, Condition, PanelDriver, Part, Room},
    },
    registers::{OPEN_SELECT_COST, Paging, READ_COST},
};

impl<C: AnyMatrix, I2C, M> PanelDriver for Driver<C, I2C, M, C::Kind> {
    type Chip = C;
    type Config = C::Config;
    type Picture = <C::Kind as Shape>::Cells;
    type Load = <C::Kind as Kind>::Load;

    const EVERYTHING: Part<Self> = Self::in_turn;
    const CURRENT: Part<Self> = |driver| driver.state.current();
    const DIMMING: Part<Self> = |driver| C::Kind::dimming(&driver.state).unwrap_or_default();
    const HAS_SCALING: bool = C::Kind::HAS_SCALING;
    const HAS_GLOBAL_CURRENT: bool = C::Kind::HAS_GLOBAL_CURRENT;
    const HEARS_WITHOUT_SDB: bool = C::Kind::HEARS_WITHOUT_SDB;
    const CALL_COST: usize =
        READ_COST + if <C::Kind as Kind>::Pages::HAS_LOCK { 0 } else { OPEN_SELECT_COST };
    const TEST_CURRENT: u8 = C::Kind::MAP.test_current;

    #[inline(always)]
    fn full_load() -> u32 {
        C::Kind::full_load::<C>()
    }

    fn prepare(&mut self, config: &C::Config, is_first: bool) {
        self.start_over(*config, false, is_first);
    }

    #[inline(always)] // Every caller knows the change.
    fn stage(&mut self, change: Change<C>) {
        match change {
            Change::Switch(led, scale) => {
                led.cells().for_each(|cell| C::Kind::switch(&mut self.state, cell, scale))
            }
            Change::Shutdown => self.stage_shutdown(),
            Change::Wake => self.stage_wake(),
            Change::Sdb(high) => self.state.image.flags.set(Flags::SDB_LOW, !high),
            Change::Started => self.state.raise(Flags::INITIALIZED),
            Change::Distrust => self.distrust_chip(),
            Change::Unplugged => self.link.assume_lost(),
            Change::Counted => self.state.lower(Flags::UNCOUNTED),
            Change::DarkenUnsent => C::Kind::darken_unsent(&mut self.state),
            Change::Rewind => self.state.rewind(),
            Change::RefreshAtOnce => self.refresh_at_once(),
            Change::Refresh => self.refresh(),
            Change::RefreshFurther => _ = self.refresh_further(),
        }
    }

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn take_picture(&mut self, picture: &Self::Picture) -> bool {
        C::Kind::take(&mut self.state, picture)
    }

    #[inline(always)]
    fn take_picture_within(&mut self, picture: &Self::Picture, room: &mut Room) -> (u32, bool) {
        C::Kind::take_within(&mut self.state, picture, room)
    }

    fn take_current(&mut self, global_current: u8, is_counted: bool) -> bool {
        if !Self::HAS_GLOBAL_CURRENT {
            self.state.image.store(C::Kind::MAP.global_current, global_current);
            return false;
        }
        let differs = self.state.image.set(C::Kind::MAP.global_current, global_current);
        if differs && !is_counted {
            self.state.raise(Flags::UNCOUNTED);
        }
        differs
    }

    #[inline(always)] // Every caller knows the condition.
    fn is(&self, condition: Condition) -> bool {
        let state = &self.state;
        let is_master = || C::Kind::is_master(state);
        match condition {
            Condition::Failed => self.link.has_failed(),
            Condition::Unreachable => self.link.is_unreachable(),
            Condition::IgnoredAddress => self.link.has_ignored_address(),
            Condition::Suspect => self.link.has_failed() || self.must_ask_witness(),
            Condition::Due => state.next_in_turn() != usize::MAX,
            Condition::Repairing => state.has(Flags::REPAIRING),
            Condition::Master => is_master(),
            Condition::Uncounted => state.has(Flags::UNCOUNTED),
            Condition::Deaf => self.is_deaf(),
            Condition::Pending => !state.image.marks.is_empty(),
            Condition::PicturePending => C::Kind::is_picture_pending(state),
            Condition::CurrentPending => state.is_marked(C::Kind::MAP.global_current),
            Condition::Untidy => self.link.has_unmarked_work(),
            Condition::Refreshing => self.is_refreshing(),
            Condition::StartingClock => C::Kind::is_starting(state) && is_master(),
            Condition::GivingClock => is_master() && !self.is_shut_down(),
            Condition::Resetting => state.has(Flags::RESETTING),
            Condition::Glowing => state.has(Flags::GLOWING),
            Condition::Plain => C::Kind::is_plain(state),
        }
    }

    #[inline(always)]
    fn has_picture(&self, picture: &Self::Picture) -> bool {
        C::Kind::has(&self.state, picture)
    }

    fn is_on(&self, led: Led<C>) -> bool {
        C::Kind::is_enabled(&self.state, led.cell())
    }

    fn scale_of(&self, led: Led<C>) -> u8 {
        C::Kind::scale_of(&self.state, led.cell())
    }

    fn current(&self) -> u8 {
        self.state.image.get(C::Kind::MAP.global_current)
    }

    fn least_budget(&self) -> usize {
        self.link.least_budget()
    }

    #[inline(always)]
    fn load(&self, picture: Option<&Self::Picture>) -> u32 {
        C::Kind::load(&self.state, picture)
    }

    fn uncounted_load(&self) -> Option<u32> {
        self.state.has(Flags::UNCOUNTED).then(|| C::Kind::unsent_load(&self.state))
    }
}
