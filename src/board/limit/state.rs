//! What a power limit remembers from one step to the next.

/// Where a panel is on its way to a new picture. In every phase the draw is within the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// All that the drivers hold fits, so it may be sent in any order. A panel at rest is here too.
    Sending,
    /// Only the global current is being sent. It falls to a level at which the rest fits.
    LoweringCurrent,
    /// A breath, a switch or a scaling does not fit yet. Only what gets darker is being sent, so the
    /// draw can only fall, and the LEDs that do not change keep their light.
    Darkening {
        /// Whether that includes all that the program has set. If it is still too much then, the
        /// global current has to fall.
        is_thorough: bool,
    },
}

/// Whether headroom is kept for an open/short test, which lights every LED of a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::board) enum TestHeadroom {
    NotWanted,
    Wanted,
    /// It is wanted, and the last plan could not keep it.
    Lacking,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::board) struct LimitState {
    pub(super) capacity: u32,
    /// The first group of channels that may get brighter in the next pass.
    pub(super) first_served: u16,
    /// The global current of the last plan.
    pub(super) level: u8,
    pub(super) phase: Phase,
    /// Whether what the chips hold, and all that is on its way, was planned to fit this capacity.
    pub(super) is_in_force: bool,
    /// Whether a chip that ignores its address is to count as dark. The program asks for that by
    /// setting the limit or by `init`.
    pub(super) gives_up_on_missing_chips: bool,
    /// Whether another pass must follow the last one, even if nothing changes.
    pub(in crate::board) needs_another_pass: bool,
    pub(in crate::board) test_headroom: TestHeadroom,
}

impl LimitState {
    pub(super) const fn new(capacity: u32) -> Self {
        Self {
            capacity,
            first_served: 0,
            level: u8::MAX,
            phase: Phase::Sending,
            is_in_force: false,
            gives_up_on_missing_chips: true,
            needs_another_pass: false,
            test_headroom: TestHeadroom::NotWanted,
        }
    }

    pub(in crate::board) fn set_capacity(&mut self, capacity: u32) {
        self.is_in_force &= capacity == self.capacity;
        self.capacity = capacity;
        self.gives_up_on_missing_chips = true;
    }

    /// Forgets the plans, since the chips are about to be reset.
    pub(in crate::board) fn start_over(&mut self) {
        *self = Self { needs_another_pass: self.needs_another_pass, ..Self::new(self.capacity) };
    }
}
