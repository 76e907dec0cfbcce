//! The configuration, the on/off bits and the modes in a driver's state.

use super::{
    frequency::PwmFrequency,
    map::{MODES_PER_BYTE, config, slot},
};
use crate::{
    drivers::paged::{self, Caveats, kind::Painting},
    values::chip::AutoBreath,
};

pub(super) type State = paged::State<AutoBreath>;

impl State {
    /// Changes one `field` of the configuration, in both of its slots.
    pub(super) fn set_config(&mut self, field: u8, bits: u8) {
        self.image.set_bits(slot::CONFIG, field, bits);
        if self.caveats.contains(Caveats::RECOVERING) {
            self.note_new_config_in_doubt();
        }
        self.image.store(slot::CONFIG_NOT_BREATHING, self.config() & !config::BREATHE);
    }

    pub(super) fn frequency(&self) -> PwmFrequency {
        let code = (self.config() & config::FREQUENCY) >> config::FREQUENCY_SHIFT;
        let frequency = PwmFrequency::ALL.iter().find(|&&frequency| frequency as u8 == code);
        frequency.copied().unwrap_or_default()
    }

    pub(super) fn is_breathing(&self) -> bool {
        self.config() & config::BREATHE != 0
    }

    pub(super) fn is_enabled(&self, cell: usize) -> bool {
        self.image.get(slot::ON_OFF.start + cell / 8) >> (cell % 8) & 1 != 0
    }

    pub(super) fn mode(&self, cell: usize) -> u8 {
        let packed = self.extra.modes.get(cell / MODES_PER_BYTE).copied().unwrap_or(0);
        packed >> (cell % MODES_PER_BYTE * 2) & 0b11
    }

    pub(super) fn set_mode(&mut self, cell: usize, mode: u8) {
        let difference = self.mode(cell) ^ mode;
        if let Some(packed) = self.extra.modes.get_mut(cell / MODES_PER_BYTE)
            && difference != 0
        {
            *packed ^= difference << (cell % MODES_PER_BYTE * 2);
            self.image.marks.insert(slot::MODES.start + cell);
        }
    }
}

impl Painting for AutoBreath {
    type SavedBits = [u8; 0];
    type SavedScalings = [u8; 0];

    fn scaling(state: &State, cell: usize) -> u8 {
        u8::MAX * u8::from(state.is_enabled(cell))
    }

    fn set_scaling(state: &mut State, cell: usize, scaling: u8) {
        let (slot, bit, is_on) = (slot::ON_OFF.start + cell / 8, 1 << (cell % 8), scaling != 0);
        if state.image.set_bits(slot, bit, bit * u8::from(is_on)) && is_on {
            state.caveats.insert(Caveats::RAISED);
        }
    }
}
