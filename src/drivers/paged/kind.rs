//! What the driver needs to know about a kind of matrix chip. None of it does I/O.

use core::ops::Range;

use super::State;
use crate::{
    Transport,
    address::Scheme,
    matrix::{Pinout, chip::Value, pinout::Shape, seam::Room},
    registers::{Capacity, Marks, Segment},
    storage::Number,
};

/// A matrix chip of any kind, as a type. Each chip's module has one, named `Chip`. Sealed.
///
/// Use it as a bound to write code for all of them:
///
/// ```
/// use embedded_hal::i2c::I2c;
/// use is31fl::matrix::{AnyMatrix, Driver, Frame};
/// use is31fl::{Blocking, Error};
///
/// fn diagonal<C: AnyMatrix, I: I2c>(leds: &mut Driver<C, I, Blocking, C::Kind>) -> Result<(), Error<I::Error>> {
///     leds.set_frame(&Frame::from_fn(|led| if led.x() == led.y() { 255 } else { 0 }));
///     leds.flush()
/// }
/// ```
pub trait AnyMatrix: Pinout<Kind: Kind> {
    /// How its address pins give an address.
    type Addresses: Scheme;
    /// The settings for [`init`](super::Driver::init).
    type Config: Settings<Self::Kind, Chip = Self>;
}

pub trait Settings<S: Kind>: Value + Default {
    /// Lets the compiler infer a driver's chip from the settings that `init` is given.
    type Chip;

    /// Fills and marks a new `state`, for a dark chip that runs with these settings. Only if it
    /// `is_first` may it be a clock master.
    fn start(self, state: &mut State<S>, all_on: bool, is_first: bool);
}

/// Where things are, among a driver's slots and its chip's registers.
#[derive(Debug)]
pub struct Map {
    /// The slot of the first cell's PWM value.
    pub(in crate::drivers) pwm: usize,
    /// The end of the grids from there that decide an LED's brightness.
    pub(in crate::drivers) picture_end: usize,
    /// The values of slots from here are packed, outside the image.
    pub(in crate::drivers) packed: usize,
    pub(in crate::drivers) config: usize,
    pub(in crate::drivers) global_current: usize,
    /// Slots that are sent again whenever they matter.
    pub(in crate::drivers) passing: Range<usize>,
    pub(in crate::drivers) pwm_page: u8,
    pub(in crate::drivers) function_page: u8,
    /// The global current's register is the next.
    pub(in crate::drivers) config_register: u8,
    /// The transfer that resets the chip, on the function page.
    pub(in crate::drivers) reset: &'static [u8],
    /// The global current that the datasheet asks for during the open/short test.
    pub(in crate::drivers) test_current: u8,
    pub(in crate::drivers) refresh_parts: u8,
    pub(in crate::drivers) transport: Transport,
}

/// How to test for open LEDs and then for shorted ones, once all are lit at the test's current.
#[derive(Debug)]
pub struct Test {
    /// Function registers to write first, and their values.
    pub(in crate::drivers) preparations: [Option<[u8; 2]>; 2],
    /// The configuration before each trigger.
    pub(in crate::drivers) idle: u8,
    /// The configuration that begins each test, unless the one before does both.
    pub(in crate::drivers) triggers: [Option<u8>; 2],
    pub(in crate::drivers) micros: u32,
    pub(in crate::drivers) flag_page: u8,
    pub(in crate::drivers) first_flags: [u8; 2],
}

pub trait Kind: Shape + Capacity {
    /// What it keeps beside the image.
    type Extra: Copy + Send + Sync + Unpin;
    /// A number that holds the load of one chip.
    type Load: Number;

    const NO_EXTRA: Self::Extra;
    /// Whether it can scale each LED's current.
    const HAS_SCALING: bool;
    const MAP: Map;
    const SEGMENTS: &'static [Segment<Self::Index>];
    /// The register that says which chip this is, if it has one.
    const ID_REGISTER: Option<u8> = None;

    fn is_id(_id: u8, _address: u8) -> bool {
        true
    }

    /// Where a flush that finds `page` selected begins.
    fn first_slot(page: u8) -> usize;
    /// Slots that must go ahead of `first`, whose turn it is.
    fn ahead_of(state: &State<Self>, first: usize) -> Option<Range<usize>>;
    fn unpack(_state: &State<Self>, _slot: usize) -> u8 {
        0
    }

    /// Marks everything, or without `restarts` all that can be sent without disturbing the chip.
    fn mark_all<C: Pinout>(state: &mut State<Self>, restarts: bool);
    /// Marks one part of a refresh. They count down, in the order of a restore.
    fn mark_part<C: Pinout>(state: &mut State<Self>, part: u8);
    /// The function registers that are written before SDB rises, but for the configuration.
    fn functions() -> Marks<Self::Words>;

    /// Follows a change of the configuration.
    fn follow_config(_state: &mut State<Self>) {}
    /// Marks whatever starts again what a shutdown stops.
    fn restart(_state: &mut State<Self>) {}
    /// Whether the configuration must be sent in its turn, even if the chip has it.
    fn is_restarting(_state: &State<Self>) -> bool {
        false
    }

    fn is_enabled(state: &State<Self>, cell: usize) -> bool;
    /// Switches a cell off, or on at a `scale` that only some kinds can apply.
    fn switch(state: &mut State<Self>, cell: usize, scale: Option<u8>);
    fn is_master(state: &State<Self>) -> bool;
    /// Whether the chip is being started or restored, and has yet to be given its clock role.
    fn is_starting(state: &State<Self>) -> bool;
    /// Marks the function registers that the test borrows.
    fn plan_test(state: &mut State<Self>, has_master: bool) -> Test;

    // The rest serves a power limit. `PanelDriver` explains it.

    fn full_load<C: Pinout>() -> u32;
    fn load(state: &State<Self>, picture: Option<&Self::Cells>) -> u32;
    fn unsent_load(state: &State<Self>) -> u32;
    fn take_within(state: &mut State<Self>, picture: &Self::Cells, room: &mut Room) -> (u32, bool);
    fn is_plain(state: &State<Self>) -> bool;
    fn dimming(state: &State<Self>) -> Option<Range<usize>>;
}
