//! The state of a simulated matrix chip that a reset returns to its default.

use core::time::Duration;

use super::{breath::Breath, description::Description};
use crate::sim::device::noise;

#[derive(Debug)]
pub(super) struct Memory {
    pub(super) pages: [[u8; 256]; 12],
    pub(super) interrupt_mask: u8,
    pub(super) interrupt_status: u8,
    pub(super) interrupt_since: Duration,
    pub(super) patterns: [Breath; 3],
    pub(super) breathing: Breathing,
    /// When the open/short test that is running will have its result.
    pub(super) test_ends: Option<Duration>,
    pub(super) player: Player,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Breathing {
    /// LEDs in a breath mode are dark if B_EN is set.
    Stopped,
    /// B_EN has risen, and 0Eh has not been written since.
    Armed,
    Running {
        elapsed_steps: f64,
    },
}

impl Memory {
    pub(super) fn new(description: &Description, seed: u64) -> Self {
        let mut pages = [[0; 256]; 12];
        if description.has_frames {
            pages[..8].as_flattened_mut().fill_with(noise(seed));
        }
        if let Some(facts) = &description.scaling {
            let function =
                &mut pages[usize::from(facts.function_page)][facts.configuration.into()..];
            [function[0], function[2]] = facts.defaults;
        }
        if description.pwm_is_undefined_at_reset {
            pages[1].fill_with(noise(seed));
        }
        Self {
            pages,
            interrupt_mask: 0,
            interrupt_status: 0,
            interrupt_since: Duration::ZERO,
            patterns: [Breath::decode([0; 4]); 3],
            breathing: Breathing::Stopped,
            test_ends: None,
            player: Player::default(),
        }
    }
}

/// How far an IS31FL3731 is with its movie.
#[derive(Debug, Default)]
pub(super) struct Player {
    /// The time that the chip has run since its mode changed.
    pub(super) elapsed: Duration,
    pub(super) has_ended: bool,
    pub(super) interrupt_bit: bool,
    pub(super) releases_intb: Option<Duration>,
}
