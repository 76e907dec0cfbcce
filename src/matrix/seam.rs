//! All that a panel knows of a driver.
//!
//! A *load* is a sum of the PWM values that a chip drives, each with its scaling. Its LED current is proportional to that
//! times its global current.

use core::ops::Range;

pub(crate) use super::room::Room;
use super::{Faults, Led, Pinout};
use crate::{
    Error,
    storage::{Array, Number},
};

/// A driver in a panel. `Io`, below, is the half that uses the bus.
pub(crate) trait PanelDriver {
    type Chip: Pinout;
    type Config;
    type Picture: Array<u8>;
    /// A number that holds one chip's load.
    type Load: Number;

    const EVERYTHING: Part<Self>;
    const CURRENT: Part<Self>;
    /// The picture, and whatever else can only lower the load.
    const DIMMING: Part<Self>;
    /// Whether it applies the scale of a [`Change::Switch`].
    const HAS_SCALING: bool;
    /// Without one, it scales each picture that it takes by the current, and takes LEDs that are
    /// switched off as dark. Its load is then just the sum of its PWM values.
    const HAS_GLOBAL_CURRENT: bool;
    const HEARS_WITHOUT_SDB: bool;
    /// The wire bytes of a `call`.
    const CALL_COST: usize;
    /// The global current during an open/short test.
    const TEST_CURRENT: u8;

    /// The load with every LED at full brightness.
    fn full_load() -> u32;
    /// Begins afresh, dark and with every LED switched off. Only chip 0 may be a clock master.
    fn prepare(&mut self, config: &Self::Config, is_first: bool);
    fn stage(&mut self, change: Change<Self::Chip>);
    /// Returns whether that was a change.
    fn take_picture(&mut self, picture: &Self::Picture) -> bool;
    /// Takes what is darker in `picture`, and as much of what is brighter as `room` allows. Returns
    /// the sum by which PWM values fell, and whether the load fell by just as much.
    fn take_picture_within(&mut self, picture: &Self::Picture, room: &mut Room) -> (u32, bool);
    /// Returns whether that was a change.
    fn take_current(&mut self, global_current: u8, is_counted: bool) -> bool;

    fn is(&self, condition: Condition) -> bool;
    fn has_picture(&self, picture: &Self::Picture) -> bool;
    fn is_on(&self, led: Led<Self::Chip>) -> bool;
    fn scale_of(&self, led: Led<Self::Chip>) -> u8;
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
pub(crate) type Part<D> = fn(&mut D) -> Range<usize>;

pub(crate) enum Change<C> {
    /// Off, or on with its current scaled by so many 255ths.
    Switch(Led<C>, Option<u8>),
    Shutdown,
    Wake,
    Sdb(bool),
    /// The driver counts as initialized, even if its chip could not be reset.
    Started,
    /// The chip may hold anything.
    Distrust,
    /// As `Distrust`, from its next transfer on.
    Unplugged,
    /// The power limit has allowed for the `uncounted_load`.
    Counted,
    /// Without a global current: what is pending of the picture goes dark.
    DarkenUnsent,
    /// All that is pending is about to be sent, so no page need be visited twice.
    Rewind,
    Refresh,
    /// Makes the next part of a refresh pending.
    RefreshFurther,
    RefreshAtOnce,
}

#[derive(Clone, Copy)]
pub(crate) enum Condition {
    /// Its last transfer failed.
    Failed,
    /// So did the one before that.
    Unreachable,
    IgnoredAddress,
    /// It has failed, or has yet to be asked whether it lost its power.
    Suspect,
    /// Something is pending that need not wait for the end of a repair.
    Due,
    Repairing,
    Master,
    Uncounted,
    /// SDB is low, and it cannot be reached without.
    Deaf,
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
    /// An open/short test may have left every LED lit at its own global current.
    Glowing,
    /// Nothing but its picture makes its load differ from the load that is wanted.
    Plain,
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
                    budget: &mut usize,
                ) -> io_result!(Result<bool, Self::Error>);
                /// Ends a dropped transfer, and makes pending what that or an error put in doubt.
                /// Gives the wire bytes that it took.
                fn mend(&mut self) -> io_result!(usize);
                /// Reads one register, to see whether the chip answers.
                fn call(&mut self) -> io_result!(Result<u8, Self::Error>);
                fn retry(&mut self) -> io_result!(Result<(), Self::Error>);
                fn darken(&mut self) -> io_result!(Result<(), Self::Error>);
                fn restart(
                    &mut self,
                    delay: &mut impl DelayNs,
                ) -> io_result!(Result<(), Self::Error>);
                fn send_shutdown(&mut self) -> io_result!(Result<(), Self::Error>);
                fn prepare_for_sdb(&mut self) -> io_result!(Result<(), Self::Error>);
                fn kept_power(&mut self) -> io_result!(Result<bool, Self::Error>);
            }

            pub(crate) trait TestIo: Io {
                fn test(
                    &mut self,
                    has_master: bool,
                    delay: &mut impl DelayNs,
                ) -> io_result!(
                    Result<Faults<Self::Chip, <Self::Chip as Pinout>::Kind>, Error<Self::Error>>
                );
            }
        }
    };
}

io!(blocking);
io!(asynch);
