//! How a kind of chip is started, stopped and sent everything again.
//!
//! A sequence only marks slots. Since those are numbered in the order in which they must be sent,
//! any flush then performs it, or finishes it.

use super::register_map::RegisterMap;
use crate::{
    drivers::paged::state::{RUN, State},
    registers::Marks,
    values::{Value, chip::Pinout},
};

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
