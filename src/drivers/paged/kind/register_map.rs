//! Where a kind of chip has its registers, and where its driver keeps them.

use core::ops::Range;

use crate::{
    registers::{Capacity, Paging, Segment, Transport},
    values::chip::Shape,
};

pub trait RegisterMap: Shape + Capacity {
    type Pages: Paging;
    /// What the driver keeps beside its image.
    type Extra: Send + Sync + Unpin;

    const NO_EXTRA: Self::Extra;
    const MAP: Map;
    const SEGMENTS: &'static [Segment<Self::Index>];

    /// The slot with which a flush begins if it finds `page` selected.
    fn first_slot(page: u8) -> usize;

    /// Whether the chip at `address` may give `id` from its [`Map::id_register`].
    fn is_id(_id: u8, _address: u8) -> bool {
        true
    }
}

/// The slots and registers that the driver itself must know.
#[derive(Debug)]
pub struct Map {
    /// The slot of the first cell's PWM value.
    pub(crate) pwm_slot: usize,
    /// The end of the slots from there that decide an LED's brightness.
    pub(crate) brightness_end: usize,
    pub(crate) config_slot: usize,
    /// A chip that has no global current keeps that of its panel in a slot which is never sent.
    pub(crate) global_current_slot: usize,
    /// Slots from here have their values outside the image.
    pub(crate) image_end: usize,
    /// These slots are sent again whenever they matter, so damage to them needs no mark.
    pub(crate) transient_slots: Range<usize>,
    /// A flush from this page and slot reaches the configuration last.
    pub(crate) picture_first: (u8, usize),

    pub(crate) function_page: u8,
    /// The global current's register is the next.
    pub(crate) config_register: u8,
    pub(crate) id_register: Option<u8>,
    pub(crate) reset: Reset,
    /// Whether the chip takes transfers while SDB is low.
    pub(crate) answers_without_sdb: bool,
    pub(crate) transport: Transport,
}

/// How a chip is reset. The registers are on the function page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reset {
    ByReading(u8),
    ByWriting {
        register: u8,
        key: u8,
    },
    /// It has no reset, and is shut down instead.
    None,
}
