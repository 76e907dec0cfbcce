//! The registers of the scaling chips, and where the driver keeps their values.
//!
//! A flush goes round the slots in order. When order matters it starts with the PWM values, so that
//! the scalings and the settings follow, and last of all the configuration, which lets them shine.

use core::{marker::PhantomData, ops::Range};

use super::datasheet::{Datasheet, Facts};
use crate::{
    drivers::paged::{
        self, Caveats,
        kind::{Map, Painting, RegisterMap, Reset},
    },
    registers::{Capacity, LockedPages, Segment, Transport},
    storage::Array,
    values::chip::{Pinout, Shape},
};

pub(super) type State<C> = paged::State<Scaling<C>>;

pub(super) mod slot {
    /// With this, the function registers share a word of marks, and the grids begin on one.
    pub const SPARE: usize = 20;
    pub const INTERRUPT_MASK: usize = SPARE + 1;
    pub const FREQUENCY_ENABLE: usize = INTERRUPT_MASK + 1;
    pub const FREQUENCY: usize = FREQUENCY_ENABLE + 1;
    pub const THERMAL: usize = FREQUENCY + 1;
    pub const SPREAD: usize = THERMAL + 1;
    pub const GLOBAL_CURRENT: usize = SPREAD + 1;
    pub const RESISTORS: usize = GLOBAL_CURRENT + 1;
    pub const CONFIG: usize = RESISTORS + 1;
    pub const PWM: usize = 32;

    // Slots below the PWM values are the function registers, and their marks are bits of word 0.
    const _: () = assert!(CONFIG < PWM && PWM == 32);
}

pub(super) mod field {
    // `slot::CONFIG`
    pub const UNSCANNED_SHIFT: u8 = 4;
    pub const LOGIC: u8 = 1 << 3;
    pub const FIND_OPEN: u8 = 0b01 << 1;
    pub const FIND_SHORT: u8 = 0b10 << 1;
    // `slot::RESISTORS`
    pub const PHASE: u8 = 1 << 7;
    pub const SW_SHIFT: u8 = 4;
    pub const SW: u8 = 0b111 << SW_SHIFT;
    pub const CS: u8 = 0b111;
    // `slot::SPREAD`
    pub const SYNC: u8 = 0b11 << 6;
    pub const SLAVE: u8 = 0b10 << 6;
}

/// The slots of the scalings, one for each LED.
pub(super) const fn scalings<C: Datasheet>() -> Range<usize> {
    let first = slot::PWM + C::Cells::LEN;
    first..first + C::LEDS
}

/// The marks of the function registers that every chip has.
pub(super) const COMMON_MARKS: u32 =
    1 << slot::GLOBAL_CURRENT | 1 << slot::RESISTORS | 1 << slot::CONFIG;

/// The marks of the function registers that the chip has.
pub(super) const fn function_marks<C: Datasheet>() -> u32 {
    const fn mark(register: Option<u8>, slot: usize) -> u32 {
        (register.is_some() as u32) << slot
    }
    let facts = C::FACTS;
    mark(facts.mask_register, slot::INTERRUPT_MASK)
        | mark(facts.frequency_enable_register, slot::FREQUENCY_ENABLE)
        | mark(facts.frequency_register, slot::FREQUENCY)
        | mark(facts.thermal_register, slot::THERMAL)
        | mark(facts.thermal_register, slot::SPREAD)
        | COMMON_MARKS
}

/// They are in the order of a flush, and those that the chip lacks are empty.
const fn segments<C: Datasheet>() -> [Segment<u16>; 10] {
    const fn grid<C: Datasheet>(slot: usize, first_page: u8, part: usize) -> Segment<u16> {
        const fn cells_before<C: Datasheet>(part: usize) -> usize {
            let cells = part * C::FACTS.cells_per_page;
            if cells < C::LEDS { cells } else { C::LEDS }
        }
        let slots = slot + cells_before::<C>(part)..slot + cells_before::<C>(part + 1);
        Segment::wide(slots, first_page + part as u8, C::FACTS.first_register)
    }
    const fn function<C: Datasheet>(slot: usize, len: usize, register: Option<u8>) -> Segment<u16> {
        match register {
            Some(register) => Segment::wide(slot..slot + len, C::FACTS.function_page, register),
            None => Segment::wide(slot..slot, 0, 0),
        }
    }
    // Registers that share a segment have slots in a row.
    const { assert!(slot::THERMAL + 1 == slot::SPREAD && slot::GLOBAL_CURRENT + 1 == slot::RESISTORS) };
    let facts = C::FACTS;
    [
        grid::<C>(slot::PWM, 0, 0),
        grid::<C>(slot::PWM, 0, 1),
        grid::<C>(scalings::<C>().start, facts.scaling_page, 0),
        grid::<C>(scalings::<C>().start, facts.scaling_page, 1),
        function::<C>(slot::INTERRUPT_MASK, 1, facts.mask_register),
        function::<C>(slot::FREQUENCY_ENABLE, 1, facts.frequency_enable_register),
        function::<C>(slot::FREQUENCY, 1, facts.frequency_register),
        function::<C>(slot::THERMAL, 2, facts.thermal_register),
        function::<C>(slot::GLOBAL_CURRENT, 2, Some(facts.config_register + 1)),
        function::<C>(slot::CONFIG, 1, Some(facts.config_register)),
    ]
}

/// The lengths of the arrays of `Sizes`, in their order there.
pub(crate) const fn lengths(rows: usize, columns: usize, facts: &Facts) -> [usize; 4] {
    let cells = (rows * columns).next_multiple_of(32);
    let slots = slot::PWM + 2 * cells;
    [cells, rows * columns.div_ceil(facts.flags_per_byte), slots - slot::SPARE, slots / 32]
}

/// The kind of the scaling chip `C`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Scaling<C>(PhantomData<C>);

/// The positions in one row.
const STRIDE: usize = 64;

impl<C: Datasheet> Shape for Scaling<C> {
    type Cells = C::Cells;
    type Flags = C::Flags;

    const POSITIONS: u16 = (STRIDE * C::ROWS) as u16;
    /// At a scaling of 255.
    const MICROVOLTS: u64 = (C::FACTS.volts * 1_000_000 * 255).div_ceil(256);
    const DUTY: (u64, u64) = C::FACTS.duty;
    const MAIN_COLUMNS: Option<usize> = Some(C::FACTS.main_columns);

    fn flag_of(position: usize) -> (usize, usize) {
        let (x, y, per_byte) = (position % STRIDE, position / STRIDE, C::FACTS.flags_per_byte);
        (C::WIDTH.div_ceil(per_byte) * y + x / per_byte, x % per_byte)
    }

    fn fill<P: Pinout>(cells: &mut C::Cells, value: u8) {
        cells.items_mut().iter_mut().take(C::LEDS).for_each(|cell| *cell = value);
    }
}

impl<C: Datasheet> Capacity for Scaling<C> {
    const SPARE: usize = slot::SPARE;
    type Bytes = C::Bytes;
    type Index = u16;
    type Words = C::Words;
}

impl<C: Datasheet> RegisterMap for Scaling<C> {
    type Pages = LockedPages;
    type Extra = ();

    const NO_EXTRA: () = ();
    const MAP: Map = Map {
        pwm_slot: slot::PWM,
        brightness_end: scalings::<C>().end,
        config_slot: slot::CONFIG,
        global_current_slot: slot::GLOBAL_CURRENT,
        image_end: usize::MAX,
        transient_slots: 0..0,
        picture_first: (0, slot::PWM),
        function_page: C::FACTS.function_page,
        config_register: C::FACTS.config_register,
        id_register: Some(0xFC),
        reset: Reset::ByWriting { register: C::FACTS.reset_register, key: 0xAE },
        answers_without_sdb: true,
        transport: Transport::WHOLE_SEGMENTS,
    };
    const SEGMENTS: &'static [Segment<u16>] = &segments::<C>();

    fn first_slot(page: u8) -> usize {
        Segment::first_slot(Self::SEGMENTS, page).unwrap_or(slot::PWM)
    }

    fn is_id(id: u8, address: u8) -> bool {
        id == address << 1 || id == address << 1 ^ C::FACTS.id_difference
    }
}

impl<C: Datasheet> State<C> {
    pub(super) fn scaling(&self, cell: usize) -> u8 {
        self.image.get(scalings::<C>().start + cell)
    }

    pub(super) fn unscanned_rows(&self) -> usize {
        (self.config() >> field::UNSCANNED_SHIFT).into()
    }

    /// The cells of the main columns come first, and each of the two blocks goes row by row.
    pub(super) fn scanned_cells(&self) -> [Range<usize>; 2] {
        let (rows, main) = (C::ROWS.saturating_sub(self.unscanned_rows()), C::FACTS.main_columns);
        let later = C::ROWS * main;
        [0..rows * main, later..later + rows * (C::WIDTH - main)]
    }

    pub(super) fn is_scanned(&self, cell: usize) -> bool {
        let [main, later] = self.scanned_cells();
        main.contains(&cell) || later.contains(&cell)
    }
}

impl<C: Datasheet> Painting for Scaling<C> {
    const HAS_SCALING: bool = true;
    type SavedBits = C::Flags;
    type SavedScalings = C::Cells;

    fn scaling(state: &State<C>, cell: usize) -> u8 {
        state.scaling(cell)
    }

    fn set_scaling(state: &mut State<C>, cell: usize, scaling: u8) {
        let slot = scalings::<C>().start + cell;
        let (old, was_unsent) = (state.image.get(slot), state.is_marked(slot));
        if !state.image.set(slot, scaling) {
            return;
        }
        if scaling > old {
            state.caveats.insert(Caveats::RAISED);
        }
        // A power limit needs no caveat to know that an unsent 0 may be replacing something higher.
        if !matches!(scaling, 0 | u8::MAX) && (scaling < old || was_unsent) {
            state.caveats.insert(Caveats::LOWERED);
        }
    }

    fn can_light(state: &State<C>, cell: usize) -> bool {
        state.scaling(cell) != 0 && state.is_scanned(cell)
    }
}
