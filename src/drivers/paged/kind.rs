//! What the driver needs to know about a kind of matrix chip, with one trait for each job. None
//! does I/O.
//!
//! A new kind is written in this order: its [`RegisterMap`], its [`Sequences`], any [`SendOrder`]
//! of its own, any [`FaultTest`], and then, for panels, its [`Painting`] and its [`Load`].

use core::ops::Range;

pub(crate) use super::load::Load;
use super::state::{RUN, State};
use crate::{
    registers::{Capacity, Marks, Paging, Segment, Transport},
    storage::Array,
    values::{
        Value,
        chip::{Pinout, Shape},
    },
    words::words,
};

/// A kind of matrix chip.
pub trait Kind: Sequences + SendOrder + Painting + Load {}

impl<S: Sequences + SendOrder + Painting + Load> Kind for S {}

/// Where a kind of chip has its registers, and where its driver keeps them.
pub trait RegisterMap: Shape + Capacity {
    type Pages: Paging;
    /// What the driver keeps beside its image.
    type Extra: Send + Sync + Unpin;

    const NO_EXTRA: Self::Extra;
    const MAP: Map;
    const SEGMENTS: &'static [Segment<Self::Index>];

    /// The slot with which a flush begins if it finds `page` selected.
    fn first_slot(page: u8) -> usize;

    /// Whether the chip at `address` may give `id` from its [`Map::id_register`].
    fn is_id(_id: u8, _address: u8) -> bool {
        true
    }
}

/// The slots and registers that the driver itself must know.
#[derive(Debug)]
pub struct Map {
    /// The slot of the first cell's PWM value.
    pub(crate) pwm_slot: usize,
    /// The end of the slots from there that decide an LED's brightness.
    pub(crate) brightness_end: usize,
    pub(crate) config_slot: usize,
    /// A chip that has no global current keeps that of its panel in a slot which is never sent.
    pub(crate) global_current_slot: usize,
    /// Slots from here have their values outside the image.
    pub(crate) image_end: usize,
    /// These slots are sent again whenever they matter, so damage to them needs no mark.
    pub(crate) transient_slots: Range<usize>,
    /// A flush from this page and slot reaches the configuration last.
    pub(crate) picture_first: (u8, usize),

    pub(crate) function_page: u8,
    /// The global current's register is the next.
    pub(crate) config_register: u8,
    pub(crate) id_register: Option<u8>,
    pub(crate) reset: Reset,
    /// Whether the chip takes transfers while SDB is low.
    pub(crate) answers_without_sdb: bool,
    pub(crate) transport: Transport,
}

/// How a chip is reset. The registers are on the function page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reset {
    ByReading(u8),
    ByWriting {
        register: u8,
        key: u8,
    },
    /// It has no reset, and is shut down instead.
    None,
}

/// The settings that `init` takes on a chip of the kind `S`.
pub trait StartConfig<S: RegisterMap>: Value + Default {
    /// This lets the compiler infer a driver's chip from its settings.
    type Chip;

    /// Fills and marks a new `state`, for a dark chip that runs with these settings.
    fn start(self, state: &mut State<S>, start: Start);
}

/// For whom a chip is started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Every LED is switched on.
    Alone,
    /// Every LED is switched off, until the panel switches on those of its layout.
    FirstInPanel,
    /// As for the first, but it cannot be the clock master.
    LaterInPanel,
}

/// What the SYNC pin does. Chips that share a clock scan and breathe in step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ClockRole {
    /// The chip runs on its own clock, and the pin is high-impedance.
    #[default]
    Standalone,
    /// The chip sends its clock out.
    Master,
    /// The chip takes its clock from a master, and stands still without one.
    Slave,
}

impl ClockRole {
    /// The role that a chip takes at `start`. In a panel, only the first may be the master.
    pub(crate) fn at(self, start: Start) -> Self {
        if self == Self::Master && start == Start::LaterInPanel { Self::Slave } else { self }
    }
}

/// How much is sent when everything is sent again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extent {
    /// It sends the picture and the settings. A breath that the chip has lost starts, and one that
    /// is running, or a movie, is left alone.
    Refresh,
    /// The same, after an error.
    Repair,
    /// It also starts a breath or a movie again.
    Restore,
}

/// A function register that is never 0 and that only a restore writes. So it tells whether the chip
/// has lost its power.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Canary {
    pub(crate) register: u8,
    pub(crate) slot: usize,
}

/// How a kind of chip is started, stopped and sent everything again.
///
/// A sequence only marks slots. Since those are numbered in the order in which they must be sent,
/// any flush then performs it, or finishes it.
pub trait Sequences: RegisterMap {
    /// The number of parts in which slices send everything again.
    const RESEND_PARTS: u8;

    /// Makes `state` that of a new driver, but for what outlasts `init`.
    fn clear(state: &mut State<Self>) {
        *state = State::NEW;
    }

    fn mark_all<C: Pinout>(state: &mut State<Self>, extent: Extent);

    /// Marks one part of a refresh or a repair. The parts count down, and the last is the settings.
    fn mark_part<C: Pinout>(state: &mut State<Self>, part: u8, extent: Extent);

    /// Notes that a transfer has failed, so that the chip may have lost all that it was sent.
    fn note_error<C: Pinout>(_state: &mut State<Self>) {}

    /// A kind without a canary has a lock register, in which `check_power` leaves the key.
    fn canary(_state: &State<Self>) -> Option<Canary> {
        None
    }

    /// The function registers that are written before SDB rises, but for the configuration.
    fn settings_before_sdb() -> Marks<Self::Words> {
        Marks::NONE
    }

    /// Leaves or enters software shutdown.
    fn set_running(state: &mut State<Self>, is_running: bool) {
        state.image.set_bits(Self::MAP.config_slot, RUN, RUN * u8::from(is_running));
    }

    /// Marks whatever starts again a breath or a movie that a shutdown has stopped.
    fn restart(_state: &mut State<Self>) {}

    /// Whether a restart still needs the configuration in its turn, even if the chip has it.
    fn is_restarting(_state: &State<Self>) -> bool {
        false
    }

    fn is_clock_master(_state: &State<Self>) -> bool {
        false
    }

    /// Whether the chip is being started or restored, and has yet to be given its clock role.
    fn awaits_clock_role(_state: &State<Self>) -> bool {
        false
    }
}

/// The slots from which the next burst is cut. The first of them is marked.
#[derive(Clone, Debug)]
pub struct Due {
    pub(crate) slots: Range<usize>,
    /// Whether it is their turn. Other slots leave the cursor where it is.
    pub(crate) moves_cursor: bool,
}

impl Due {
    pub(crate) fn in_turn(first: usize) -> Self {
        Self { slots: first..usize::MAX, moves_cursor: true }
    }

    pub(crate) fn out_of_turn(slots: Range<usize>) -> Self {
        Self { slots, moves_cursor: false }
    }
}

/// A choice among the marked slots, which is asked again after each burst until it gives `None`.
///
/// It is a pointer so that a program links only the orders that it uses.
pub(crate) type Order<S> = fn(&mut State<S>) -> Option<Due>;

/// Which marked slots go next, and where the values of those outside the image come from.
pub trait SendOrder: RegisterMap {
    /// The slots that go next, when it is the turn of the marked slot `first`.
    fn due(_state: &State<Self>, first: usize) -> Due {
        Due::in_turn(first)
    }

    /// An [`Order`] that goes round and round from the cursor, until nothing is marked.
    fn next(state: &mut State<Self>) -> Option<Due> {
        Some(Self::due(state, state.next_in_turn()?))
    }

    /// Whether what is `due` is safe to send to a chip that may have lost its power. If not, this
    /// has moved the cursor to what must go first.
    fn admits<C: Pinout>(_state: &mut State<Self>, _due: &Due) -> bool {
        true
    }

    /// The value of a slot beyond [`image_end`](Map::image_end).
    fn outside_value(_state: &State<Self>, _slot: usize) -> u8 {
        0
    }

    /// The page to which `slot` goes, if it is one that has no mark and no page of its own.
    fn streamed_page(_state: &State<Self>, _slot: usize) -> Option<u8> {
        None
    }

    /// Notes that the chip has taken a burst which ends at the slot `end`.
    fn note_sent(_state: &mut State<Self>, _end: usize) {}

    /// Notes that a burst was dropped, so that a zero may land just after it.
    fn note_dropped(_state: &mut State<Self>) {}
}

/// How a kind of chip switches its LEDs, and takes the pictures of a panel.
pub trait Painting: RegisterMap {
    /// Whether it can scale each LED's current. A scaling of 0 is then what switches an LED off.
    const HAS_SCALING: bool = false;
    /// A bit and a byte for each cell, in which a panel keeps the scalings that it has set to 0.
    /// Both are empty on a kind without scalings.
    type SavedBits: Array<u8>;
    type SavedScalings: Array<u8>;

    /// The scaling of a cell. On a kind without scalings, it is 255 for on and 0 for off.
    fn scaling(state: &State<Self>, cell: usize) -> u8;

    fn set_scaling(state: &mut State<Self>, cell: usize, scaling: u8);

    /// Whether the chip drives a cell at all.
    fn can_light(state: &State<Self>, cell: usize) -> bool {
        Self::scaling(state, cell) != 0
    }

    /// Returns whether that was a change.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn take_picture(state: &mut State<Self>, picture: &Self::Cells) -> bool {
        state.set_picture(picture)
    }

    /// Whether taking `picture` would change nothing.
    #[inline(always)] // Only the caller knows that `picture` is word-aligned.
    fn has_picture(state: &State<Self>, picture: &Self::Cells) -> bool {
        let held = words(state.image.values(State::<Self>::PWM));
        held.zip(words(picture.items())).all(|(held, word)| held == word)
    }

    /// Whether the chip may lack some of the picture that was taken.
    fn is_picture_pending(state: &State<Self>) -> bool {
        state.image.marks.has_any(State::<Self>::PWM)
    }
}

/// How a kind of chip tests its LEDs for opens and shorts.
pub trait FaultTest: RegisterMap {
    /// Marks the function registers that the test will overwrite, and says how it goes. Unless a
    /// clock slave `has_master`, it is tested on its own clock.
    fn plan_test(state: &mut State<Self>, has_master: bool) -> TestPlan;
}

/// How to test for open LEDs and then for shorted ones, once all are lit at the test's current.
#[derive(Debug)]
pub struct TestPlan {
    /// Function registers to write first, and their values.
    pub(crate) preparations: [Option<[u8; 2]>; 2],
    /// The configuration before each trigger.
    pub(crate) idle: u8,
    /// The configuration that begins each test, unless the one before does both.
    pub(crate) triggers: [Option<u8>; 2],
    /// How long each test takes.
    pub(crate) micros: u32,
    pub(crate) flag_page: u8,
    /// The first register of each test's result.
    pub(crate) first_flags: [u8; 2],
}
