//! Where one channel is.

use crate::matrix::{Led, MatrixChip, chip::GRID_CELLS};

/// A crossing of two pins of one chip, in a form that is nearly its offset in a panel's canvas.
///
/// If some chip could have those pins, it is `192 * chip + 16 * (sw - 1) + (cs - 1)`. Higher
/// numbers keep other pins, for the message with which a layout refuses them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Place(u16);

/// The numbers that a [`Place`] was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Pins {
    pub(super) chip: u8,
    pub(super) sw: u8,
    pub(super) cs: u8,
}

impl Pins {
    /// Of a number that no chip has, only this much is kept: it stands for any higher one too.
    pub(super) const HIGHEST: u8 = 37;
}

impl Place {
    const CHIPS: u16 = 32;
    const ROWS: u16 = 12;
    const COLUMNS: u16 = 16;
    const RADIX: u16 = Pins::HIGHEST as u16 + 1;

    /// No channel. Its chip and its offset are beyond those of any panel.
    pub(super) const NONE: Self = Self(Self::CHIPS * GRID_CELLS as u16);

    pub(super) const fn new(chip: u8, sw: u8, cs: u8) -> Self {
        const fn digit(number: u8) -> u16 {
            (if number < Pins::HIGHEST { number } else { Pins::HIGHEST }) as u16
        }
        let (row, column) = (sw.wrapping_sub(1) as u16, cs.wrapping_sub(1) as u16);
        if (chip as u16) < Self::CHIPS && row < Self::ROWS && column < Self::COLUMNS {
            return Self((chip as u16 * Self::ROWS + row) * Self::COLUMNS + column);
        }
        Self(Self::NONE.0 + 1 + (digit(chip) * Self::RADIX + digit(sw)) * Self::RADIX + digit(cs))
    }

    pub(crate) const fn is_none(self) -> bool {
        self.0 == Self::NONE.0
    }

    pub(super) const fn pins(self) -> Pins {
        match self.0.checked_sub(Self::NONE.0 + 1) {
            None => Pins { chip: self.chip() as u8, sw: self.y() + 1, cs: self.x() + 1 },
            Some(digits) => Pins {
                chip: (digits / Self::RADIX / Self::RADIX) as u8,
                sw: (digits / Self::RADIX % Self::RADIX) as u8,
                cs: (digits % Self::RADIX) as u8,
            },
        }
    }

    // The rest is for the places of a layout that was checked.

    pub(crate) const fn chip(self) -> usize {
        // A division by 12 that is exact this far: Cortex-M0 cannot divide.
        ((self.0 / Self::COLUMNS) as u32 * 171 / 2048) as usize
    }

    const fn x(self) -> u8 {
        (self.0 % Self::COLUMNS) as u8
    }

    const fn y(self) -> u8 {
        (self.0 / Self::COLUMNS - self.chip() as u16 * Self::ROWS) as u8
    }

    /// The offset of its first cell in the canvas.
    #[inline(always)]
    pub(crate) fn offset<C: MatrixChip>(self) -> usize {
        let skew = C::SKEW.get(usize::from(self.x())).filter(|_| !C::IS_DENSE);
        let rows_skipped = usize::from(self.y()) * usize::from(Led::<C>::CELLS_PER_SW - 16);
        usize::from(self.0) + rows_skipped + skew.map_or(0, |&skew| skew.into())
    }

    pub(crate) fn led<C: MatrixChip>(self) -> Led<C> {
        Led::from_cell((self.offset::<C>() - self.chip() * GRID_CELLS) as u8)
    }
}
