//! What a kind of chip draws, for a panel's power limit.
//!
//! A chip's *load* is the sum of the PWM values that it drives, each with its scaling, and with a
//! breath at its peak. Its LED current is proportional to its load times its global current.

use super::{
    kind::{Due, RegisterMap},
    state::State,
};
use crate::{storage::Number, values::chip::Pinout};

pub trait Load: RegisterMap {
    /// A number that can hold the load of one chip.
    type Sum: Number;

    /// The global current during an open/short test, which lights every LED.
    const TEST_CURRENT: u8;

    /// The load with every LED at full brightness.
    fn full_load<C: Pinout>() -> u32;

    /// The load once the chip has `picture`, and all else that is marked.
    fn load_of(state: &State<Self>, picture: &Self::Cells) -> u32;

    /// The highest load at any time until all that is marked is sent, if the chip's PWM values are
    /// no higher than the driver's.
    fn highest_load(state: &State<Self>) -> u32;

    /// The most that the cells whose PWM value is unsent can add to that.
    fn unsent_load(state: &State<Self>) -> u32;

    /// Whether the load can change only with the picture: no breath runs, and no switch or scaling
    /// is unsent.
    fn is_load_steady(_state: &State<Self>) -> bool {
        true
    }

    /// Takes what is darker in `picture`, and as much of what is brighter as `headroom` allows.
    fn take_picture_within(
        state: &mut State<Self>,
        picture: &Self::Cells,
        headroom: &mut Headroom,
    ) -> Fall;

    /// An [`Order`](super::kind::Order) for the picture, and for whatever else can only lower the load.
    /// Only a kind with a global current needs it.
    fn only_darkening(_state: &mut State<Self>) -> Option<Due> {
        None
    }

    /// Sets the PWM values that are unsent to 0. Only a kind without a global current needs it.
    fn darken_unsent(_state: &mut State<Self>) {}

    /// Whether something is marked that may uncover PWM values which the chip holds and does not
    /// show. Only a kind without a global current needs it.
    fn may_uncover(_state: &State<Self>) -> bool {
        false
    }

    /// An [`Order`](super::kind::Order) for all that is marked, in which nothing that
    /// [`may_uncover`](Self::may_uncover) goes before the picture.
    fn picture_first(_state: &mut State<Self>) -> Option<Due> {
        None
    }
}

/// The headroom of a whole panel. It is offered to one group of channels after another, chip by
/// chip, until one does not fit.
///
/// The next pass begins with that group, so that every group has its turn. A group is what a kind
/// of chip takes in one piece: a cell, a word of cells, or a whole hidden frame.
#[derive(Debug)]
pub struct Headroom {
    /// How much more may be drawn, as a load times a global current.
    draw: u32,
    global_current: u32,
    /// The load that the chip in hand has been granted.
    pub(crate) granted: u32,
    /// Whether that chip may have been left darker than its picture.
    pub(crate) has_withheld: bool,
    /// The number, in the whole panel, of that chip's first group.
    chip_start: usize,
    /// No group before this one is granted anything. It is `usize::MAX` once one was refused.
    first_served: usize,
    /// The group that was refused, or else 0.
    pub(crate) refused: u16,
    /// Whether this pass only darkens.
    pub(crate) only_darkens: bool,
}

impl Headroom {
    const GROUPS_PER_CHIP: usize = 512;

    /// With `None` for `draw`, the pass only darkens.
    pub(crate) fn new(draw: Option<u32>, global_current: u32, first_served: u16) -> Self {
        Self {
            draw: draw.unwrap_or(0),
            global_current,
            granted: 0,
            has_withheld: false,
            chip_start: 0,
            first_served: draw.map_or(usize::MAX, |_| first_served.into()),
            refused: 0,
            only_darkens: draw.is_none(),
        }
    }

    pub(crate) fn begin_chip(&mut self, chip: usize) {
        (self.chip_start, self.granted) = (chip * Self::GROUPS_PER_CHIP, 0);
        self.has_withheld = self.only_darkens;
    }

    /// Whether this chip's `group`, which asks to get brighter, has no turn in this pass.
    pub(crate) fn passes_over(&mut self, group: usize) -> bool {
        let must_wait = self.chip_start + group < self.first_served;
        if must_wait {
            self.has_withheld = true;
        }
        must_wait
    }

    /// Whether this chip's `group` may get brighter by `load`, which is worked out only if needed.
    #[inline(always)] // With its caller inlined too, it saves 4% of the time of a limited frame.
    pub(crate) fn grants(&mut self, group: usize, load: impl FnOnce() -> u32) -> bool {
        if self.passes_over(group) {
            return false;
        }
        let fits = self.spend(load());
        if !fits {
            (self.refused, self.first_served) = ((self.chip_start + group) as u16, usize::MAX);
            self.has_withheld = true;
        }
        fits
    }

    /// Whether several groups from `first` on may get brighter by `load` in all. If not, none is
    /// refused yet, and they may ask one by one.
    pub(crate) fn grants_together(&mut self, first: usize, load: u32) -> bool {
        self.chip_start + first >= self.first_served && self.spend(load)
    }

    fn spend(&mut self, load: u32) -> bool {
        let Some(left) = self.draw.checked_sub(load * self.global_current) else { return false };
        (self.draw, self.granted) = (left, self.granted + load);
        true
    }
}

/// How much darker a driver's picture became. Until that is sent, the chip still draws it.
#[derive(Clone, Copy, Debug)]
pub struct Fall {
    /// The most load that the darker values can be worth.
    pub(crate) load: u32,
    /// Whether the driver's load fell by just that. An LED that is switched off makes it less.
    pub(crate) is_exact: bool,
}
