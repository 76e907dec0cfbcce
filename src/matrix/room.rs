//! The room that a power limit leaves for a picture to get brighter.

/// How much brighter the pictures of a panel may get just now. It is offered to one group of
/// channels after another, chip by chip.
#[derive(Debug)]
pub struct Room {
    /// How much more may be drawn, at the global current `level`.
    draw: u32,
    level: u32,
    pub(crate) only_dims: bool,
    /// The load that the chip in hand has been granted.
    pub(crate) granted: u32,
    /// The number of the chip's first group.
    group: usize,
    /// Groups before this one had their turn last time, or no more room is left.
    first_served: usize,
    /// The group for which the room ran out, or else 0. Later ones wait too, or it might wait for
    /// ever.
    pub(crate) refused: u16,
}

impl Room {
    const GROUPS_PER_CHIP: usize = 512;

    /// With no `draw`, only darkening is allowed.
    pub(crate) fn new(draw: Option<u32>, level: u8, first_served: u16) -> Self {
        let first_served = draw.map_or(usize::MAX, |_| first_served.into());
        let (only_dims, draw, level) = (draw.is_none(), draw.unwrap_or(0), level.into());
        Self { draw, level, only_dims, granted: 0, group: 0, first_served, refused: 0 }
    }

    pub(crate) fn enter_chip(&mut self, chip: usize) {
        (self.group, self.granted) = (chip * Self::GROUPS_PER_CHIP, 0);
    }

    /// Whether any group of the chip in hand may have been left darker than it should be.
    pub(crate) fn may_have_refused(&self) -> bool {
        self.first_served > self.group
    }

    /// Whether the chip's group `index` may get brighter by `load`.
    #[inline(always)]
    pub(crate) fn grants(&mut self, index: usize, load: impl FnOnce() -> u32) -> bool {
        if self.group + index < self.first_served {
            return false;
        }
        let load = load();
        let Some(left) = self.draw.checked_sub(load * self.level) else {
            (self.refused, self.first_served) = ((self.group + index) as u16, usize::MAX);
            return false;
        };
        (self.draw, self.granted) = (left, self.granted + load);
        true
    }
}
