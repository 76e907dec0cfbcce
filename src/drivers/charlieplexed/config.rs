//! The settings that `init` starts the chip with.

use super::map::{Charlieplexed, Chip, State, field, slot};
use crate::{
    address::From74,
    drivers::paged::{
        AnyMatrix, HasOnOffBits, RUN,
        kind::{Extent, Sequences, Start, StartConfig},
    },
};

/// The settings for [`init`](crate::matrix::Driver::init). All else starts switched off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Config {
    deghosts: bool,
}

impl Config {
    /// Only what the datasheet has.
    pub const fn new() -> Self {
        Self { deghosts: false }
    }

    /// Writes 10h to function register C2h, as some keyboards do against ghosting. Revision D of
    /// the datasheet has no such register, so without this it is left alone.
    pub const fn with_deghosting(mut self) -> Self {
        self.deghosts = true;
        self
    }
}

impl StartConfig<Charlieplexed> for Config {
    type Chip = Chip;

    fn start(self, state: &mut State, start: Start) {
        // These are stored together. The first is the canary, which may have any value but 0.
        const FIRST: usize = slot::SAMPLE_INTERVAL;
        const { assert!(slot::DEGHOST == FIRST + 1 && slot::SCALE == FIRST + 2) };
        if let Some(slots) = state.image.values_mut(FIRST..FIRST + 3).first_chunk_mut() {
            *slots = [1, field::DEGHOST * u8::from(self.deghosts), u8::MAX];
        }
        state.image.store(slot::RUN, RUN);
        if start == Start::Alone {
            state.image.repeat(slot::ON_OFF..slot::BLINK, [u8::MAX; 4]);
        }
        // There is no reset, so every register is written.
        Charlieplexed::mark_all::<Chip>(state, Extent::Restore);
    }
}

impl AnyMatrix for Chip {
    type Addresses = From74;
    type Config = Config;
}

impl HasOnOffBits for Chip {}
