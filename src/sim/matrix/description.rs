//! What the simulator needs to know about a matrix chip.

use core::ops::RangeInclusive;
use std::vec::Vec;

#[derive(Debug)]
pub(super) struct Description {
    pub(super) name: &'static str,
    pub(super) sw_pins: u8,
    pub(super) cs_pins: u8,
    pub(super) addresses: &'static [u8],
    /// The PWM registers of the LED at SW`y`/CS`x`.
    pub(super) registers: fn(u8, u8) -> Vec<u8>,
    /// The one of those whose open and short flags are used.
    pub(super) flagged_register: usize,
    pub(super) has_pfs: bool,
    pub(super) has_iicrst: bool,
    pub(super) pwm_is_undefined_at_reset: bool,
    pub(super) wants_slaves_first: bool,
    /// Whether it is the IS31FL3731.
    pub(super) has_frames: bool,
    /// `None` for the other kinds.
    pub(super) scaling: Option<Scaling>,
}

/// What a chip with a scaling for each LED has instead.
#[derive(Debug)]
pub(super) struct Scaling {
    /// The page of the PWM register of the LED at SW`y`/CS`x`.
    pub(super) pwm_page: fn(u8, u8) -> u8,
    /// The registers of each PWM page. The scaling pages follow, and are alike.
    pub(super) grid_registers: &'static [RangeInclusive<u8>],
    pub(super) scaling_page: u8,
    pub(super) function_page: u8,
    pub(super) configuration: u8,
    /// The configuration and the resistors after a reset.
    pub(super) defaults: [u8; 2],
    /// The spread spectrum register is the next.
    pub(super) temperature: Option<u8>,
    pub(super) reset: u8,
    /// Whether a value is legal in a function register, if that can be written.
    pub(super) is_legal: fn(u8, u8) -> Option<bool>,
    pub(super) has_interrupts: bool,
    /// With every address pin at ground.
    pub(super) id: u8,
    pub(super) flags_per_byte: u8,
    /// Whether this global current and these resistors suit the open/short test.
    pub(super) can_test: fn(u8, u8) -> bool,
    /// By how much the function page's PWM frequency lengthens a scan.
    pub(super) slowness: fn(&[u8; 256]) -> u32,
    /// The time for which a row is lit, and the two times for which it is not.
    pub(super) row_micros: [f64; 3],
    pub(super) volts: f64,
}

impl Description {
    pub(super) fn last_page(&self) -> u8 {
        self.scaling
            .as_ref()
            .map_or(if self.has_frames { 0x0B } else { 3 }, |facts| facts.function_page)
    }

    pub(super) fn has_page(&self, page: u8) -> bool {
        page <= self.last_page() && !(self.has_frames && matches!(page, 8..=10))
    }

    /// The bits of the interrupt mask, and the one of those that clears INTB by itself.
    pub(super) fn interrupt_bits(&self) -> Option<(u8, u8)> {
        match &self.scaling {
            None => (!self.has_frames).then_some((0b1111, 0b1000)),
            Some(facts) => facts.has_interrupts.then_some((0b1_0011, 0b1_0000)),
        }
    }

    /// The place of an LED among the [`pins`](Self::pins).
    pub(super) fn index_of(&self, sw: u8, cs: u8) -> Option<usize> {
        let exists = (1..=self.sw_pins).contains(&sw) && (1..=self.cs_pins).contains(&cs);
        exists.then(|| usize::from(sw - 1) * usize::from(self.cs_pins) + usize::from(cs - 1))
    }

    /// Every `(sw, cs)`, row by row.
    pub(super) fn pins(&self) -> impl Iterator<Item = (u8, u8)> {
        (1..=self.sw_pins).flat_map(|sw| (1..=self.cs_pins).map(move |cs| (sw, cs)))
    }
}
