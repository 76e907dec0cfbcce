//! Everything that a driver knows about its chip. No I/O.

use core::ops::Range;

use super::Kind;
use crate::{registers::Image, storage::Array};

/// The bit of the configuration that ends software shutdown.
pub(in crate::drivers) const RUN: u8 = 1 << 0;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug)]
    pub(in crate::drivers) struct Flags: u16 {
        const INITIALIZED = 1 << 0;
        /// A reset may have begun, and its wait has not ended.
        const RESETTING = 1 << 1;
        const SDB_LOW = 1 << 2;

        /// The picture or the current was changed in a way that no power limit has counted.
        const UNCOUNTED = 1 << 3;

        /// The refresh that is under way follows an error, and so must also start the chip.
        const REPAIRING = 1 << 8;

        // These say what the marks hide, and so last until no mark is left.

        /// The global current and the other settings go ahead of whatever starts the chip.
        const SETTINGS_FIRST = 1 << 7;
        /// The chip may hold the picture of the open/short test.
        const GLOWING = 1 << 4;
        /// The chip may still be breathing, or have a higher scaling, though it should not.
        const STOPPING = 1 << 5;
        /// An LED was switched on, or given a higher scaling.
        const SWITCHED_ON = 1 << 6;
    }
}

#[repr(C)] // Small offsets make short instructions.
#[expect(missing_debug_implementations, reason = "users cannot reach one")]
pub struct State<S: Kind> {
    pub(in crate::drivers) image: Image<Flags, S>,
    pub(in crate::drivers) extra: S::Extra,
}

impl<S: Kind> State<S> {
    pub(in crate::drivers) const NEW: Self =
        Self { image: Image::zero(Flags::empty()), extra: S::NO_EXTRA };
    pub(in crate::drivers) const PWM: Range<usize> = S::MAP.pwm..S::MAP.pwm + S::Cells::LEN;

    pub(in crate::drivers) fn has(&self, flag: Flags) -> bool {
        self.image.flags.intersects(flag)
    }

    pub(in crate::drivers) fn raise(&mut self, flags: Flags) {
        self.image.flags.insert(flags);
    }

    pub(in crate::drivers) fn lower(&mut self, flags: Flags) {
        self.image.flags.remove(flags);
    }

    pub(in crate::drivers) fn is_marked(&self, slot: usize) -> bool {
        self.image.marks.contains(slot)
    }

    /// Notes that no mark is left.
    pub(in crate::drivers) fn settle(&mut self) {
        // Without a global current, the image now tells a power limit all.
        let uncounted = if S::HAS_GLOBAL_CURRENT { Flags::UNCOUNTED } else { Flags::empty() };
        self.image.flags &=
            Flags::INITIALIZED | Flags::RESETTING | Flags::SDB_LOW | Flags::REPAIRING | uncounted;
    }

    /// Forgets all but a reset that may be under way.
    pub(in crate::drivers) fn clear(&mut self) {
        let flags = self.image.flags & Flags::RESETTING;
        S::clear(self);
        self.image.flags = flags;
    }

    /// What the register of any slot should hold.
    pub(in crate::drivers) fn value(&self, slot: usize) -> u8 {
        if slot < S::MAP.packed { self.image.get(slot) } else { S::unpack(self, slot) }
    }

    pub(in crate::drivers) fn config(&self) -> u8 {
        self.image.get(S::MAP.config)
    }

    pub(in crate::drivers) fn set_config(&mut self, field: u8, bits: u8) {
        self.image.set_bits(S::MAP.config, field, bits);
        S::follow_config(self);
    }

    pub(in crate::drivers) fn pwm(&self, cell: usize) -> u8 {
        self.image.get(S::MAP.pwm + cell)
    }

    pub(in crate::drivers) fn set_pwm(&mut self, cell: usize, value: u8) {
        self.raise(Flags::UNCOUNTED);
        self.image.set(S::MAP.pwm + cell, value);
    }

    #[inline(always)] // Only the caller knows that `grid` is word-aligned.
    pub(in crate::drivers) fn set_picture(&mut self, grid: &S::Cells) -> bool {
        self.raise(Flags::UNCOUNTED);
        if const { S::Cells::LEN.is_multiple_of(32) } {
            self.image.set_many::<32>(S::MAP.pwm, grid, |_, _, new| new)
        } else {
            self.image.set_many::<16>(S::MAP.pwm, grid, |_, _, new| new)
        }
    }
}
