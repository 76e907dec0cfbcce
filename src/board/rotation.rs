//! Drawing on a panel that is turned while it runs.

use super::{
    layout::{LedKind, Rotation},
    panel::Panel,
};
use crate::drivers::paged::AnyMatrix;

/// # Drawing by column and row
impl<C: AnyMatrix, I2C, K: LedKind, const CHIPS: usize, M> Panel<C, I2C, K, CHIPS, M, C::Kind> {
    /// Says how far the board is now turned, so that what is drawn from now on is upright.
    ///
    /// It acts on [`index_at`](Self::index_at) and on embedded-graphics. The LEDs keep their indices
    /// and their colours, so draw the picture again. The setting outlasts `init`. For a board that
    /// is always turned, use [`Grid::from_layout`](super::Grid::from_layout).
    pub const fn set_rotation(&mut self, rotation: Rotation) {
        self.rotation = rotation;
    }

    /// The index of the LED that the viewer sees in column `x` and row `y`, if there is one.
    pub fn index_at(&self, x: usize, y: usize) -> Option<usize> {
        let (x, y) = match self.rotation {
            // This spares an upright board the division in `size`.
            Rotation::Deg0 => (x, y),
            rotation => rotation.undo((x, y), self.layout.size())?,
        };
        self.layout.index_at(x, y)
    }
}
