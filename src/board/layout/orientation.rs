//! The ways in which one board can differ from another of the same design.

/// How far a board is turned, clockwise as its viewer sees it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Rotation {
    /// Not at all.
    #[default]
    Deg0,
    /// The top left corner goes to the top right.
    Deg90,
    /// Upside down.
    Deg180,
    /// The top left corner goes to the bottom left.
    Deg270,
}

impl Rotation {
    /// The column and row, on an upright board of `width` by `height`, of what the viewer sees at `x`
    /// and `y`. Outside the board it may be `None`.
    pub(in crate::board) fn undo(
        self,
        (x, y): (usize, usize),
        (width, height): (usize, usize),
    ) -> Option<(usize, usize)> {
        let from_end = |index: usize, length: usize| length.checked_sub(index)?.checked_sub(1);
        Some(match self {
            Self::Deg0 => (x, y),
            Self::Deg90 => (y, from_end(x, height)?),
            Self::Deg180 => (from_end(x, width)?, from_end(y, height)?),
            Self::Deg270 => (from_end(y, width)?, x),
        })
    }
}
