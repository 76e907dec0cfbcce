//! All that a panel knows of a driver.
//!
//! A *load* is a sum of the PWM values that a chip drives. Its LED current is proportional to that
//! times its global current.

use core::ops::Range;

use super::{Faults, Led};
use crate::{Error, registers::Budget};

/// A driver in a panel. `Io`, below, is the half that uses the bus.
pub(crate) trait PanelDriver {
    type Chip;
    type Config;
    type Picture;

    const EVERYTHING: Part<Self>;
    const CURRENT: Part<Self>;
    /// The picture, and whatever else can only lower the load.
    const DIMMING: Part<Self>;
    /// The load with every LED at full brightness.
    const FULL_LOAD: u32;

    /// Begins afresh, dark and with every LED switched off. Only chip 0 may be a clock master.
    fn prepare(&mut self, config: &Self::Config, is_first: bool);
    fn stage(&mut self, change: Change<Self::Chip>);
    fn take_picture(&mut self, picture: &Self::Picture);
    /// Takes what is darker in `picture`, and as much of what is brighter as `room` allows. Returns
    /// how far the chip's load may exceed the new one until that is sent.
    fn take_picture_within(&mut self, picture: &Self::Picture, room: &mut Room) -> u32;
    fn take_current(&mut self, global_current: u8, is_counted: bool);

    fn is(&self, condition: Condition) -> bool;
    fn has_picture(&self, picture: &Self::Picture) -> bool;
    fn current(&self) -> u8;
    fn least_budget(&self) -> usize;
    /// The load once `picture` and all else is sent. With `None`, the highest load on the way to
    /// what the driver holds, given that the chip has the driver's picture.
    fn load(&self, picture: Option<&Self::Picture>) -> u32;
    /// If its picture or current were changed and not counted, how far the chip's load may exceed
    /// the driver's.
    fn uncounted_load(&self) -> Option<u32>;
}

/// A part of what a chip has yet to be sent. Only the driver `D` can tell what it means.
///
/// It is a pointer so that a program links only the parts that it names.
pub(crate) type Part<D> = fn(&D) -> Option<Range<usize>>;

pub(crate) enum Change<C> {
    Switch(Led<C>, bool),
    Shutdown,
    Wake,
    Sdb(bool),
    /// The driver counts as initialized, even if its chip could not be reset.
    Started,
    /// The chip may hold anything.
    Distrust,
    /// As `Distrust`, and it counts as silent.
    Unplugged,
    /// The power limit has allowed for the `uncounted_load`.
    Counted,
    /// All that is pending is about to be sent, so no page need be visited twice.
    Rewind,
    Refresh,
    /// Makes the next part of a refresh pending.
    RefreshFurther,
}

#[derive(Clone, Copy)]
pub(crate) enum Condition {
    /// Its last transfer failed.
    Failed,
    /// It has not answered since it last ignored its address.
    Silent,
    Pending,
    PicturePending,
    CurrentPending,
    /// It has more to send than is pending: it needs to `mend`, or is refreshing.
    Untidy,
    Refreshing,
    /// A reset may have begun, and its wait has not ended.
    Resetting,
    /// It is about to become the clock master, which must wait for its slaves.
    StartingClock,
    /// It drives the clock of the others.
    GivingClock,
    /// An open/short test may have left every LED lit at a global current of 1.
    Glowing,
    /// Nothing but its picture makes its load differ from the load that is wanted.
    Plain,
}

/// How much brighter the pictures of a panel may get just now. It is offered to one group of
/// channels after another, chip by chip.
#[derive(Debug)]
pub(crate) struct Room {
    /// `None` while only darkening is allowed.
    pub(crate) load: Option<u32>,
    /// The number of the chip's first group.
    group: u16,
    /// Groups before this one had their turn last time.
    first_served: u16,
    /// The group for which the room ran out. Later ones wait too, or it might wait for ever.
    pub(crate) refused: Option<u16>,
}

impl Room {
    const GROUPS_PER_CHIP: usize = 256;

    pub(crate) fn new(load: Option<u32>, first_served: u16) -> Self {
        Self { load, group: 0, first_served, refused: None }
    }

    pub(crate) fn enter_chip(&mut self, chip: usize) {
        self.group = (chip * Self::GROUPS_PER_CHIP) as u16;
    }

    /// Whether the chip's group `index` has its turn.
    pub(crate) fn is_open(&self, index: usize) -> bool {
        self.refused.is_none() && self.group + index as u16 >= self.first_served
    }

    /// Whether that group may get brighter by `load`.
    pub(crate) fn grants(&mut self, index: usize, load: u32) -> bool {
        match self.load.and_then(|left| left.checked_sub(load)) {
            Some(left) => self.load = Some(left),
            None => self.refused = Some(self.group + index as u16),
        }
        self.refused.is_none()
    }
}

macro_rules! io {
    ($mode:ident) => {
        pub(crate) mod $mode {
            use super::*;
            use crate::mode::$mode::{DelayNs, io_result};

            pub(crate) trait Io: PanelDriver {
                type Error;

                /// Sends `part` while `budget` lasts. Gives whether that was all of it.
                fn send(
                    &mut self,
                    part: Part<Self>,
                    budget: &mut Budget,
                ) -> io_result!(Result<bool, Self::Error>);
                /// Ends a dropped transfer, and makes pending what that or an error put in doubt.
                fn mend(&mut self, budget: &mut Budget) -> io_result!(());
                /// Reads one register, to see whether the chip answers.
                fn call(&mut self) -> io_result!(Result<u8, Self::Error>);
                fn restart(
                    &mut self,
                    delay: &mut impl DelayNs,
                ) -> io_result!(Result<(), Self::Error>);
                fn send_shutdown(&mut self) -> io_result!(Result<(), Self::Error>);
                fn prepare_for_sdb(&mut self) -> io_result!(Result<(), Self::Error>);
                fn kept_power(&mut self) -> io_result!(Result<bool, Self::Error>);
                fn test(
                    &mut self,
                    has_master: bool,
                    delay: &mut impl DelayNs,
                ) -> io_result!(Result<Faults<Self::Chip>, Error<Self::Error>>);
            }
        }
    };
}

io!(blocking);
io!(asynch);
