//! What the driver needs to know about a kind of matrix chip. None of it does I/O.

use core::ops::Range;

use super::{State, order::IN_TURN};
use crate::{
    Transport,
    matrix::{Pinout, chip::Value, pinout::Shape, seam::Room},
    registers::{Capacity, Marks, Paging, Segment},
    storage::{Array, Number},
};

pub trait Settings<S: Kind>: Value + Default {
    /// Lets the compiler infer a driver's chip from the settings that `init` is given.
    type Chip;

    /// Fills and marks a new `state`, for a dark chip that runs with these settings. Only if it
    /// `is_first` may it be a clock master.
    fn start(self, state: &mut State<S>, all_on: bool, is_first: bool);
}

/// Where things are, among a driver's slots and its chip's registers.
#[derive(Debug)]
pub struct Map {
    /// The slot of the first cell's PWM value.
    pub(in crate::drivers) pwm: usize,
    /// The end of the grids from there that decide an LED's brightness.
    pub(in crate::drivers) picture_end: usize,
    /// The values of slots from here are packed, outside the image.
    pub(in crate::drivers) packed: usize,
    pub(in crate::drivers) config: usize,
    /// On a chip that has none, a slot that is never sent keeps that of its panel.
    pub(in crate::drivers) global_current: usize,
    /// Slots that are sent again whenever they matter.
    pub(in crate::drivers) passing: Range<usize>,
    /// The page and the slot from which a flush reaches the configuration last.
    pub(in crate::drivers) start: (u8, usize),
    pub(in crate::drivers) function_page: u8,
    /// The global current's register is the next.
    pub(in crate::drivers) config_register: u8,
    /// The transfer that resets the chip, on the function page. One without is only shut down.
    pub(in crate::drivers) reset: &'static [u8],
    /// The global current that the datasheet asks for during the open/short test.
    pub(in crate::drivers) test_current: u8,
    pub(in crate::drivers) refresh_parts: u8,
    pub(in crate::drivers) transport: Transport,
}

/// How to test for open LEDs and then for shorted ones, once all are lit at the test's current.
#[derive(Debug)]
pub struct Test {
    /// Function registers to write first, and their values.
    pub(in crate::drivers) preparations: [Option<[u8; 2]>; 2],
    /// The configuration before each trigger.
    pub(in crate::drivers) idle: u8,
    /// The configuration that begins each test, unless the one before does both.
    pub(in crate::drivers) triggers: [Option<u8>; 2],
    pub(in crate::drivers) micros: u32,
    pub(in crate::drivers) flag_page: u8,
    pub(in crate::drivers) first_flags: [u8; 2],
}

pub trait Testing: Kind {
    /// Marks the function registers that the test borrows.
    fn plan_test(state: &mut State<Self>, has_master: bool) -> Test;
}

pub trait Kind: Shape + Capacity {
    type Pages: Paging;
    /// What it keeps beside the image.
    type Extra: Send + Sync + Unpin;
    /// A number that holds the load of one chip.
    type Load: Number;

    /// A bit and a byte for each cell, if a scaling is what switches it off.
    type SavedBits: Array<u8>;
    type SavedScalings: Array<u8>;

    const NO_EXTRA: Self::Extra;
    /// Whether it can scale each LED's current.
    const HAS_SCALING: bool;
    /// Whether the chip can be reached while SDB is low.
    const HEARS_WITHOUT_SDB: bool = true;
    const HAS_RESET: bool = true;
    const MAP: Map;
    const SEGMENTS: &'static [Segment<Self::Index>];
    /// The register that says which chip this is, if it has one.
    const ID_REGISTER: Option<u8> = None;

    fn is_id(_id: u8, _address: u8) -> bool {
        true
    }

    /// A function register that is not 0, and that only a restore writes; and its slot. Without
    /// one, the lock register tells whether the chip has kept its power.
    fn witness(_state: &State<Self>) -> Option<(u8, usize)> {
        None
    }

    /// Makes `state` that of a new driver, but for what outlasts `init`.
    #[inline(always)]
    fn clear(state: &mut State<Self>) {
        *state = State::NEW;
    }

    /// Where a flush that finds `page` selected begins.
    fn first_slot(page: u8) -> usize;
    /// Slots that must go ahead of `first`, whose turn it is.
    fn ahead_of(_state: &State<Self>, _first: usize) -> Option<Range<usize>> {
        None
    }
    /// Everything, round and round from the cursor.
    #[inline(always)]
    fn in_turn(state: &mut State<Self>) -> Range<usize> {
        let first = state.next_in_turn();
        Self::ahead_of(state, first).unwrap_or(first..IN_TURN)
    }
    fn unpack(_state: &State<Self>, _slot: usize) -> u8 {
        0
    }
    /// The page to which `slot` goes, if it is one of those that have no marks.
    fn streamed_page(_state: &State<Self>, _slot: usize) -> Option<u8> {
        None
    }
    /// Notes that the chip has taken a burst, of such slots or others.
    fn note_sent(_state: &mut State<Self>, _end: usize) {}
    /// Notes that a zero may land just after the last burst.
    fn note_dropped(_state: &mut State<Self>) {}

    /// Marks everything, or without `restarts` all that can be sent without disturbing the chip.
    fn mark_all<C: Pinout>(state: &mut State<Self>, restarts: bool);
    /// Marks one part of a refresh. They count down, in the order of a restore.
    fn mark_part<C: Pinout>(state: &mut State<Self>, part: u8);
    /// Marks what a chip that lost its power needs besides a refresh, and another does not notice.
    fn mark_repair(_state: &mut State<Self>) {}
    /// The slots that must wait for the end of a repair.
    fn held(_state: &State<Self>) -> [usize; 3] {
        [usize::MAX; 3]
    }
    /// The function registers that are written before SDB rises, but for the configuration.
    fn functions() -> Marks<Self::Words> {
        Marks::NONE
    }

    /// Follows a change of the configuration.
    fn follow_config(_state: &mut State<Self>) {}
    /// Marks whatever starts again what a shutdown stops.
    fn restart(_state: &mut State<Self>) {}
    /// Whether the configuration must be sent in its turn, even if the chip has it.
    fn is_restarting(_state: &State<Self>) -> bool {
        false
    }

    fn is_enabled(state: &State<Self>, cell: usize) -> bool;
    /// The scaling of a cell, which is 0 if it is switched off.
    fn scale_of(state: &State<Self>, cell: usize) -> u8 {
        u8::MAX * u8::from(Self::is_enabled(state, cell))
    }
    /// Switches a cell off, or on at a `scale` that only some kinds can apply.
    fn switch(state: &mut State<Self>, cell: usize, scale: Option<u8>);
    fn is_master(_state: &State<Self>) -> bool {
        false
    }
    /// Whether the chip is being started or restored, and has yet to be given its clock role.
    fn is_starting(_state: &State<Self>) -> bool {
        false
    }

    // The rest serves a panel. `PanelDriver` explains it.

    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn take(state: &mut State<Self>, picture: &Self::Cells) -> bool {
        state.set_picture(picture)
    }
    #[inline(always)] // As `take`.
    fn has(state: &State<Self>, picture: &Self::Cells) -> bool {
        let held = state.image.values(State::<Self>::PWM);
        let mut words = held.as_chunks().0.iter().zip(picture.items().as_chunks().0);
        words.all(|(&held, &word)| u32::from_le_bytes(held) == u32::from_le_bytes(word))
    }
    #[inline(always)]
    fn is_picture_pending(state: &State<Self>) -> bool {
        state.image.marks.has_any(State::<Self>::PWM)
    }
    fn full_load<C: Pinout>() -> u32;
    fn load(state: &State<Self>, picture: Option<&Self::Cells>) -> u32;
    fn unsent_load(state: &State<Self>) -> u32;
    fn take_within(state: &mut State<Self>, picture: &Self::Cells, room: &mut Room) -> (u32, bool);
    fn is_plain(_state: &State<Self>) -> bool {
        true
    }
    fn dimming(_state: &State<Self>) -> Option<Range<usize>> {
        None
    }
    fn darken_unsent(_state: &mut State<Self>) {}
}
