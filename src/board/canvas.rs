//! The picture that a program is drawing on a panel.

use crate::{
    drivers::paged::{AnyMatrix, Driver, Fall, Headroom, kind::Kind},
    storage::Array,
    values::chip::{Pinout, Shape},
};

/// The PWM values that each of `CHIPS` chips of the kind `S` is to show. A flush hands them to the
/// drivers.
#[repr(align(4))] // They are compared with the drivers' images a word at a time.
pub(super) struct Canvas<S: Shape, const CHIPS: usize>([S::Cells; CHIPS]);

impl<S: Shape, const CHIPS: usize> Canvas<S, CHIPS> {
    pub(super) const DARK: Self = Self([S::Cells::ZEROS; CHIPS]);
    pub(super) const LEN: usize = CHIPS * S::Cells::LEN;

    pub(super) fn picture(&self, chip: usize) -> Option<&S::Cells> {
        self.0.get(chip)
    }

    /// The value at `offset`. A channel that is not there lies beyond the canvas, and gives 0.
    pub(super) fn get(&self, offset: usize) -> u8 {
        S::Cells::flatten(&self.0).get(offset).copied().unwrap_or(0)
    }

    /// Sets every cell of the channel at `offset`, if that is on the canvas.
    pub(super) fn store<C: Pinout>(&mut self, offset: usize, value: u8) {
        for &cell in C::CELLS {
            if let Some(byte) =
                S::Cells::flatten_mut(&mut self.0).get_mut(offset + usize::from(cell))
            {
                *byte = value;
            }
        }
    }

    /// Like `store`, with a value for each cell.
    pub(super) fn store_each<C: Pinout>(&mut self, offset: usize, values: [u8; 8]) {
        let cells = S::Cells::flatten_mut(&mut self.0);
        for (&cell, value) in C::CELLS.iter().zip(values) {
            if let Some(byte) = cells.get_mut(offset + usize::from(cell)) {
                *byte = value;
            }
        }
    }
}

// Each of these is a driver's method, for the picture of one chip. The loops of those methods are
// inlined up to here, where the compiler can see that the picture is word-aligned. Inlining them any
// further would cost a panel 2,000 bytes at `opt-level = 3`.
impl<S: Kind, const CHIPS: usize> Canvas<S, CHIPS> {
    /// Whether `driver` has the picture of `chip`.
    #[inline(never)]
    pub(super) fn is_on<C: AnyMatrix<Kind = S>, I2C, M>(
        &self,
        chip: usize,
        driver: &Driver<C, I2C, M, S>,
    ) -> bool {
        self.0.get(chip).is_some_and(|picture| driver.has_picture(picture))
    }

    /// Returns whether that was a change.
    #[inline(never)]
    pub(super) fn give_to<C: AnyMatrix<Kind = S>, I2C, M>(
        &self,
        chip: usize,
        driver: &mut Driver<C, I2C, M, S>,
    ) -> bool {
        self.0.get(chip).is_some_and(|picture| driver.take_picture(picture))
    }

    /// Gives `driver` what gets darker, and as much of what gets brighter as `headroom` allows.
    #[inline(never)]
    pub(super) fn give_within<C: AnyMatrix<Kind = S>, I2C, M>(
        &self,
        chip: usize,
        driver: &mut Driver<C, I2C, M, S>,
        headroom: &mut Headroom,
    ) -> Fall {
        let Some(picture) = self.0.get(chip) else { return Fall { load: 0, is_exact: true } };
        driver.take_picture_within(picture, headroom)
    }

    /// The load of `chip` once it has this picture.
    #[inline(never)]
    pub(super) fn load_on<C: AnyMatrix<Kind = S>, I2C, M>(
        &self,
        chip: usize,
        driver: &Driver<C, I2C, M, S>,
    ) -> u32 {
        self.0.get(chip).map_or(0, |picture| driver.load_of(picture))
    }
}
