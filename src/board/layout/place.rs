//! Where one channel is.

use crate::{
    storage::Array,
    values::{
        chip::{Pinout, Shape},
        led::Led,
    },
};

/// A crossing of two pins of one chip, in a form that is nearly its offset in a panel's canvas.
///
/// For CS1 to CS16 it is `192 * chip + 16 * (sw - 1) + (cs - 1)`, and each further 16 CS pins have
/// a *block* like that. Higher numbers keep pins that no chip has, for the message with which a
/// layout refuses them.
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
    /// In a place that no chip has, numbers from here up are all kept as `TOO_HIGH`.
    pub(super) const HIGHEST: u8 = 35;
    pub(super) const TOO_HIGH: u8 = u8::MAX;
}

impl Place {
    const BLOCKS: u16 = 3;
    const CHIPS: u16 = 32;
    const ROWS: u16 = 12;
    const COLUMNS: u16 = 16;
    const RADIX: u16 = Pins::HIGHEST as u16 + 1;

    pub(super) const ROWS_OF_BLOCKS: usize = (Self::BLOCKS * Self::ROWS) as usize;
    /// No channel. Its chip and its offset are beyond those of any panel.
    pub(super) const NONE: Self = Self(Self::BLOCKS * Self::CHIPS * Self::ROWS * Self::COLUMNS);

    pub(super) const fn new(chip: u8, sw: u8, cs: u8) -> Self {
        const fn digit(number: u8) -> u16 {
            (if number < Pins::HIGHEST { number } else { Pins::HIGHEST }) as u16
        }
        let (y, x) = (sw.wrapping_sub(1) as u16, cs.wrapping_sub(1) as u16);
        if (chip as u16) < Self::CHIPS && y < Self::ROWS && x < Self::BLOCKS * Self::COLUMNS {
            let tile = x / Self::COLUMNS * Self::CHIPS + chip as u16;
            return Self((tile * Self::ROWS + y) * Self::COLUMNS + x % Self::COLUMNS);
        }
        Self(Self::NONE.0 + 1 + (digit(chip) * Self::RADIX + digit(sw)) * Self::RADIX + digit(cs))
    }

    pub(crate) const fn is_none(self) -> bool {
        self.0 == Self::NONE.0
    }

    pub(super) const fn pins(self) -> Pins {
        const fn number(digits: u16) -> u8 {
            let digit = (digits % Place::RADIX) as u8;
            if digit < Pins::HIGHEST { digit } else { Pins::TOO_HIGH }
        }
        let Some(digits) = self.0.checked_sub(Self::NONE.0 + 1) else {
            let (chip, x, y) = self.split(true);
            return Pins { chip: chip as u8, sw: y as u8 + 1, cs: x as u8 + 1 };
        };
        let higher = digits / Self::RADIX;
        Pins { chip: number(higher / Self::RADIX), sw: number(higher), cs: number(digits) }
    }

    // The rest is for the places of a layout that was checked.

    /// Its chip, column and row. Only a chip that `is_wide` has more than one block.
    #[inline(always)] // It saves a fifth of the time of a frame on wide chips.
    const fn split(self, is_wide: bool) -> (usize, usize, usize) {
        let (row, x) = ((self.0 / Self::COLUMNS) as u32, (self.0 % Self::COLUMNS) as usize);
        // Divisions by 12 that are exact as far as is needed: Cortex-M0 cannot divide.
        let tile = (if is_wide { row * 2731 / 32768 } else { row * 171 / 2048 }) as usize;
        let y = (row as usize).wrapping_sub(tile * Self::ROWS as usize);
        if !is_wide || self.is_none() {
            return (tile, x, y);
        }
        let chips = Self::CHIPS as usize;
        (tile % chips, tile / chips * Self::COLUMNS as usize + x, y)
    }

    const fn is_wide<C: Pinout>() -> bool {
        C::CS_COUNT as u16 > Self::COLUMNS
    }

    pub(crate) const fn chip<C: Pinout>(self) -> usize {
        self.split(Self::is_wide::<C>()).0
    }

    /// The offset of its first cell in the canvas.
    pub(crate) fn offset<C: Pinout>(self) -> usize {
        let (chip, x, y) = self.split(Self::is_wide::<C>());
        if Self::is_wide::<C>() {
            return chip * <C::Kind as Shape>::Cells::LEN + Led::<C>::cell_at(x, y);
        }
        let skew = C::SKEW.get(x).filter(|_| !C::IS_DENSE);
        let rows_skipped = y * usize::from(Led::<C>::STRIDE - Self::COLUMNS);
        let rows_lacking =
            chip * (usize::from(Self::ROWS * Self::COLUMNS) - <C::Kind as Shape>::Cells::LEN);
        usize::from(self.0) - rows_lacking + rows_skipped + skew.map_or(0, |&skew| skew.into())
    }

    pub(crate) fn led<C: Pinout>(self) -> Led<C> {
        let (_, x, y) = self.split(Self::is_wide::<C>());
        let column = C::COLUMNS.get(x).filter(|_| !C::IS_DENSE).map_or(x, |&column| column.into());
        Led::from_position((y * usize::from(Led::<C>::STRIDE) + column) as u16)
    }
}
