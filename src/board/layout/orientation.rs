//! The ways in which one board can differ from another of the same design.

/// The colours on an RGB pixel's three lines, lowest pin first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the names are the orders")]
pub enum ColorOrder {
    #[default]
    Rgb,
    Rbg,
    Grb,
    Gbr,
    Brg,
    Bgr,
}

impl ColorOrder {
    /// Which of the three lines red, green and blue are on.
    pub(super) const fn lines(self) -> [u8; 3] {
        match self {
            Self::Rgb => [0, 1, 2],
            Self::Rbg => [0, 2, 1],
            Self::Grb => [1, 0, 2],
            Self::Gbr => [2, 0, 1],
            Self::Brg => [1, 2, 0],
            Self::Bgr => [2, 1, 0],
        }
    }
}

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
    /// What the viewer sees as the size of a board that is turned so.
    #[cfg(feature = "embedded-graphics")]
    pub(in crate::board) const fn size_of(self, (width, height): (usize, usize)) -> (usize, usize) {
        match self {
            Self::Deg0 | Self::Deg180 => (width, height),
            Self::Deg90 | Self::Deg270 => (height, width),
        }
    }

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
