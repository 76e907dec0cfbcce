//! A flush goes in passes, and a pass in steps. Without a power limit, a pass has one step.

use crate::drivers::paged::{
    State,
    kind::{Kind, Order},
};

/// What to send next, to every chip of the kind `S` that is ready.
pub(super) struct Step<S: Kind> {
    pub(super) order: Order<S>,
    /// Whether that leaves the chip with nothing to send.
    pub(super) is_everything: bool,
    pub(super) ends_pass: bool,
}

impl<S: Kind> Step<S> {
    pub(super) const EVERYTHING: Self =
        Self { order: State::everything, is_everything: true, ends_pass: true };
    pub(super) const PICTURE_FIRST: Self = Self { order: S::picture_first, ..Self::EVERYTHING };
    pub(super) const GLOBAL_CURRENT: Self =
        Self { order: State::only_global_current, is_everything: false, ends_pass: false };
    pub(super) const DARKENING: Self =
        Self { order: S::only_darkening, is_everything: false, ends_pass: false };
}

/// What a panel tells its power limit when it asks for the next step.
#[derive(Clone, Copy)]
pub(super) struct Request {
    /// The global current that the program has set.
    pub(super) global_current: u8,
    /// Whether anything but the picture has changed since the last step, a chip's health included.
    pub(super) settings_changed: bool,
    /// Whether the drivers may be given a new picture. Slices first finish the one that they have.
    pub(super) may_take_picture: bool,
    /// Whether the step before, in this same pass, was sent in full.
    pub(super) follows_on: bool,
}
