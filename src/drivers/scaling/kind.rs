//! The scaling chips, as the driver sees them.

use core::ops::Range;

use super::{
    State,
    chip::{Datasheet, Scaling},
    map::{self, field, function_marks, scalings, slot},
};
use crate::{
    Transport,
    drivers::paged::{Kind, Map, RUN, Test, Testing},
    matrix::{Pinout, seam::Room},
    registers::{LockedPages, Marks, Segment},
    storage::Array,
};

const RESET_KEY: u8 = 0xAE;
/// Two scans at the highest PWM frequency, on the slowest chip, with a slow clock.
const TEST_MICROS: u32 = 900;
/// The slots in one part of a refresh.
const PART: usize = 16;

impl<C: Datasheet> Kind for Scaling<C> {
    type Pages = LockedPages;
    type Extra = ();
    type Load = u32;
    type SavedBits = C::Flags;
    type SavedScalings = C::Cells;

    const NO_EXTRA: () = ();
    const HAS_SCALING: bool = true;
    const MAP: Map = Map {
        pwm: slot::PWM,
        picture_end: scalings::<C>().end,
        packed: usize::MAX,
        config: slot::CONFIG,
        global_current: slot::GLOBAL_CURRENT,
        passing: 0..0,
        start: (0, slot::PWM),
        function_page: C::FACTS.function_page,
        config_register: C::FACTS.config_register,
        reset: &[C::FACTS.reset_register, RESET_KEY],
        test_current: C::FACTS.test_current,
        refresh_parts: 2 * C::LEDS.div_ceil(PART) as u8 + 1,
        transport: Transport::WHOLE_SEGMENTS,
    };
    const SEGMENTS: &'static [Segment<u16>] = &map::segments::<C>();
    const ID_REGISTER: Option<u8> = Some(0xFC);

    fn is_id(id: u8, address: u8) -> bool {
        id == address << 1 || id == address << 1 ^ C::FACTS.id_difference
    }

    fn first_slot(page: u8) -> usize {
        Segment::first_slot(Self::SEGMENTS, page).unwrap_or(slot::PWM)
    }

    /// A shutdown goes ahead of the settings, which might make the chip brighter.
    #[inline(always)]
    fn ahead_of(state: &State<C>, first: usize) -> Option<Range<usize>> {
        let stops = first < slot::PWM && state.is_marked(slot::CONFIG) && state.config() & RUN == 0;
        stops.then_some(slot::CONFIG..slot::CONFIG + 1)
    }

    fn mark_all<P: Pinout>(state: &mut State<C>, _restarts: bool) {
        state.image.marks.fill(slot::PWM..slot::PWM + C::LEDS);
        state.image.marks.fill(scalings::<C>());
        state.mark_functions();
    }

    fn mark_part<P: Pinout>(state: &mut State<C>, part: u8) {
        let parts_per_grid = C::LEDS.div_ceil(PART);
        let (grid, left) = match usize::from(part) {
            0 => return state.mark_functions(),
            part if part > parts_per_grid => (slot::PWM, part - parts_per_grid),
            part => (scalings::<C>().start, part),
        };
        let first = parts_per_grid.saturating_sub(left) * PART;
        state.image.marks.fill(grid + first..grid + C::LEDS.min(first + PART));
    }

    fn functions() -> Marks<C::Words> {
        let mut slots = Marks::NONE;
        slots.insert_in_word(0, function_marks::<C>() & !(1 << slot::CONFIG));
        slots
    }

    fn is_enabled(state: &State<C>, cell: usize) -> bool {
        state.scaling(cell) != 0 && state.is_scanned(cell)
    }

    fn scale_of(state: &State<C>, cell: usize) -> u8 {
        state.scaling(cell)
    }

    fn switch(state: &mut State<C>, cell: usize, scale: Option<u8>) {
        state.set_scaling(cell, scale.unwrap_or(0));
    }

    fn is_master(state: &State<C>) -> bool {
        C::FACTS.thermal_register.is_some()
            && state.image.get(slot::SPREAD) & field::SYNC == field::SYNC
    }

    /// The resistors are marked in a start or a restore, and go just before the configuration.
    fn is_starting(state: &State<C>) -> bool {
        state.is_marked(slot::RESISTORS)
    }

    fn full_load<P: Pinout>() -> u32 {
        State::<C>::FULL_LOAD
    }

    fn load(state: &State<C>, picture: Option<&C::Cells>) -> u32 {
        state.load(picture.map(Array::items))
    }

    fn unsent_load(state: &State<C>) -> u32 {
        state.unsent_load()
    }

    fn take_within(state: &mut State<C>, picture: &C::Cells, room: &mut Room) -> (u32, bool) {
        state.set_picture_within(picture, room)
    }

    fn is_plain(state: &State<C>) -> bool {
        state.image.marks.rest_of(scalings::<C>()).is_none()
    }

    fn dimming(state: &State<C>) -> Option<Range<usize>> {
        state.image.marks.rest_of(State::<C>::PWM).or_else(|| state.falling_scalings())
    }
}

impl<C: Datasheet> Testing for Scaling<C> {
    fn plan_test(state: &mut State<C>, has_master: bool) -> Test {
        let (facts, spread) = (C::FACTS, state.image.get(slot::SPREAD));
        // A slave would not scan, so it runs on its own clock.
        let is_stranded = !has_master && spread & field::SYNC == field::SLAVE;
        let own_clock = facts.thermal_register.filter(|_| is_stranded);
        let marks = 1 << slot::CONFIG
            | 1 << slot::GLOBAL_CURRENT
            | u32::from(facts.tests_without_resistors) << slot::RESISTORS
            | u32::from(is_stranded) << slot::SPREAD;
        state.image.marks.insert_in_word(0, marks);

        let idle = state.config() | RUN;
        Test {
            preparations: [
                facts.tests_without_resistors.then_some([facts.config_register + 2, 0]),
                own_clock.map(|thermal| [thermal + 1, spread & !field::SYNC]),
            ],
            idle,
            triggers: [Some(idle | field::FIND_OPEN), Some(idle | field::FIND_SHORT)],
            micros: TEST_MICROS << ((facts.doublings)(state.image.get(slot::FREQUENCY)) % 8),
            flag_page: facts.function_page,
            first_flags: [facts.config_register + 3; 2],
        }
    }
}
