//! Where one channel is.

use crate::{
    storage::Array,
    values::{
        chip::{Pinout, Shape},
        led::Led,
    },
};

/// A crossing of two pins of one chip, as a number from which its offset in a panel's canvas follows
/// quickly. A table of LEDs does not know its chips, so the number is the same for all of them.
///
/// A chip's CS pins are cut into three *blocks*. Each block has 12 rows of 16 places, and a place
/// is `192 * block + 16 * (sw - 1)` plus its column in the block.
///
/// | CS pins | The number of the block |
/// |---|---|
/// | 1 to 16 | `chip` |
/// | 17 to 30 | `-2 * chip - 1` |
/// | 31 to 46 | `-2 * chip - 2` |
///
/// So on a chip of up to 16 CS pins a place is nearly its offset. On a wider one, all the rows of a
/// panel lie together around 0, and index a short table. The numbers that are left keep pins that no
/// chip has, for the message with which a layout refuses them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Place(u16);

const MOST_CHIPS: usize = 32;
const ROWS: usize = 12;
const COLUMNS: usize = 16;
/// The first column of a chip's second block.
const SECOND: usize = COLUMNS;
/// That of its third. The IS31FL3741's registers are cut here, and a row of a block must be whole.
const THIRD: usize = 30;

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
    /// Such a place has the three numbers as its digits.
    const RADIX: u16 = Self::HIGHEST as u16 + 1;
}

impl Place {
    pub(super) const ROWS_OF_BLOCKS: usize = 3 * ROWS;
    /// No channel. Its chip and its offset are beyond those of any panel.
    pub(super) const NONE: Self = Self::in_row((MOST_CHIPS * ROWS) as isize, 0);
    /// The first of the places that no chip has. They end below those of the lowest block.
    const REFUSED: u16 = {
        assert!(Self::NONE.0 + Pins::RADIX.pow(3) < Self::lowest(MOST_CHIPS).0);
        Self::NONE.0 + 1
    };

    pub(super) const fn new(chip: u8, sw: u8, cs: u8) -> Self {
        const fn digit(number: u8) -> u16 {
            (if number < Pins::HIGHEST { number } else { Pins::HIGHEST }) as u16
        }
        let (y, x) = (sw.wrapping_sub(1) as usize, cs.wrapping_sub(1) as usize);
        if chip as usize >= MOST_CHIPS || y >= ROWS || x >= THIRD + COLUMNS {
            let digits = (digit(chip) * Pins::RADIX + digit(sw)) * Pins::RADIX + digit(cs);
            return Self(Self::REFUSED + digits);
        }
        let (block, column) = match x {
            ..SECOND => (chip as isize, x),
            SECOND..THIRD => (-2 * chip as isize - 1, x - SECOND),
            _ => (-2 * chip as isize - 2, x - THIRD),
        };
        Self::in_row(block * ROWS as isize + y as isize, column)
    }

    const fn in_row(row: isize, column: usize) -> Self {
        Self((row * COLUMNS as isize + column as isize) as u16)
    }

    /// The lowest place of a panel of so many wide `chips`.
    const fn lowest(chips: usize) -> Self {
        Self::in_row(-((2 * chips * ROWS) as isize), 0)
    }

    pub(crate) const fn is_none(self) -> bool {
        self.0 == Self::NONE.0
    }

    pub(super) const fn pins(self) -> Pins {
        const fn number(digits: u16) -> u8 {
            let digit = (digits % Pins::RADIX) as u8;
            if digit < Pins::HIGHEST { digit } else { Pins::TOO_HIGH }
        }
        let digits = self.0.wrapping_sub(Self::REFUSED);
        if digits < Pins::RADIX.pow(3) {
            let higher = digits / Pins::RADIX;
            let (chip, sw) = (number(higher / Pins::RADIX), number(higher));
            return Pins { chip, sw, cs: number(digits) };
        }
        let (chip, x, y) = self.split(true);
        Pins { chip: chip as u8, sw: y as u8 + 1, cs: x as u8 + 1 }
    }

    // The rest is for the places of a layout that was checked.

    /// Its row, counted from the lowest of a panel of so many `chips`.
    const fn row_among(self, chips: usize) -> usize {
        self.0.wrapping_sub(Self::lowest(chips).0) as usize / COLUMNS
    }

    const fn column(self) -> usize {
        self.0 as usize % COLUMNS
    }

    /// Its chip, column and row. Only a chip that `is_wide` uses more than one block.
    const fn split(self, is_wide: bool) -> (usize, usize, usize) {
        // Both divisions by 12 are exact as far as is needed: Cortex-M0 cannot divide.
        if !is_wide {
            let row = self.0 as usize / COLUMNS;
            let chip = (row as u32 * 171 / 2048) as usize;
            return (chip, self.column(), row.wrapping_sub(chip * ROWS));
        }
        let row = self.row_among(MOST_CHIPS);
        let blocks_below = ((row as u32).wrapping_mul(2731) / 32768) as usize;
        let (chip, first_column) = match blocks_below as isize - 2 * MOST_CHIPS as isize {
            block @ 0.. => (block as usize, 0),
            block => ((-block - 1) as usize / 2, if block % 2 == 0 { THIRD } else { SECOND }),
        };
        (chip, first_column + self.column(), row.wrapping_sub(blocks_below * ROWS))
    }

    pub(crate) const fn is_wide<C: Pinout>() -> bool {
        C::CS_COUNT as usize > COLUMNS
    }

    pub(crate) const fn chip<C: Pinout>(self) -> usize {
        self.split(Self::is_wide::<C>()).0
    }

    /// The offset of its first cell in the canvas of `CHIPS` chips.
    #[inline(always)] // It saves a sixth of the time of a frame on wide chips.
    pub(crate) fn offset<C: Pinout, const CHIPS: usize>(self) -> usize {
        let cells = <C::Kind as Shape>::Cells::LEN;
        if Self::is_wide::<C>() {
            // Looking the row up saves a third of the time of a frame.
            let starts = const { &Self::row_starts::<C, CHIPS>() }.as_flattened();
            let start = starts.get(self.row_among(CHIPS));
            return start.map_or(CHIPS * cells, |&start| usize::from(start) + self.column());
        }
        let (chip, x, y) = self.split(false);
        let skew = C::SKEW.get(x).filter(|_| !C::IS_DENSE);
        let rows_skipped = y * (usize::from(Led::<C>::STRIDE) - COLUMNS);
        let rows_lacking = chip * (ROWS * COLUMNS - cells);
        usize::from(self.0) - rows_lacking + rows_skipped + skew.map_or(0, |&skew| skew.into())
    }

    /// Where each row of a panel of wide chips begins in its canvas, from the lowest row up.
    const fn row_starts<C: Pinout, const CHIPS: usize>() -> [[u16; Self::ROWS_OF_BLOCKS]; CHIPS] {
        if let Some(cut) = C::Kind::MAIN_COLUMNS {
            assert!(
                cut == THIRD || cut >= C::CS_COUNT as usize,
                "registers are cut within a block"
            );
        }
        let mut starts = [[0; Self::ROWS_OF_BLOCKS]; CHIPS];
        let mut rest = starts.as_flattened_mut();
        while let [earlier @ .., start] = rest {
            let place = Self::lowest(CHIPS).0.wrapping_add((earlier.len() * COLUMNS) as u16);
            let (chip, x, y) = Self(place).split(true);
            *start = (chip * <C::Kind as Shape>::Cells::LEN + Led::<C>::cell_at(x, y)) as u16;
            rest = earlier;
        }
        starts
    }

    pub(crate) fn led<C: Pinout>(self) -> Led<C> {
        let (_, x, y) = self.split(Self::is_wide::<C>());
        let column = C::COLUMNS.get(x).filter(|_| !C::IS_DENSE).map_or(x, |&column| column.into());
        Led::from_position((y * usize::from(Led::<C>::STRIDE) + column) as u16)
    }
}
