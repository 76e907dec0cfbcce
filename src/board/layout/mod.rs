//! Which channel of which chip each logical LED is wired to, checked against the chips.

mod grid;
mod place;
mod wiring;

use core::{fmt, marker::PhantomData};

pub use grid::{Grid, Rotation};
use place::Pins;
pub(super) use place::Place;
pub(super) use wiring::{ChannelValues, Channels};
pub use wiring::{Cs, LedKind, LedWiring, Mono, Primary, Rgb, Sw, Widest};

use crate::{
    error::ValueError,
    values::{chip::Pinout, led::Led},
};

/// A checked table of the [`Mono`] or [`Rgb`] LEDs (`K`) on `CHIPS` chips of type `C`.
///
/// ```
/// use is31fl::board::{Cs, Layout, Rgb, Sw};
/// use is31fl::{is31fl3737::Chip, layout};
///
/// const KEYS: Layout<Chip, Rgb, 1> = layout![
///     Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)), // LED 0: red on SW1, green on SW2, blue on SW3
///     Rgb::on_cs(0, Sw(4), Cs([3, 2, 1])), // LED 1
/// ];
/// assert_eq!(KEYS.led_count(), 2);
/// ```
///
/// An LED's index is its place in the table. [`layout!`](crate::layout) has more forms, and
/// [the manual](crate::manual::boards) says which to choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Layout<C, K: 'static, const CHIPS: usize> {
    table: &'static [K],
    width: u16,
    /// Whether LEDs with fewer channels are among RGB ones.
    is_mixed: bool,
    chip: PhantomData<C>,
}

/// Makes a [`Layout`](crate::board::Layout), or fails the build with the LED and pins at fault.
///
/// ```
/// use is31fl::board::{ColorOrder, Cs, Grid, Layout, Mono, Rgb, Rotation, Sw};
/// use is31fl::{is31fl3723::Chip, layout};
///
/// // Any wiring.
/// const LAMPS: Layout<Chip, Mono, 1> = layout![Mono::at(0, Sw(3), Cs(7)), Mono::at(0, Sw(1), Cs(1))];
///
/// // The same in rows, to draw on.
/// const COLUMN: Layout<Chip, Mono, 1> = layout![width: 1; Mono::at(0, Sw(3), Cs(7)), Mono::at(0, Sw(1), Cs(1))];
///
/// // Any shape, and single-colour LEDs among RGB ones.
/// const KEYS: Layout<Chip, Rgb, 1> = layout![width: 2;
///     Rgb::GAP,                            Mono::at(0, Sw(4), Cs(1)),
///     Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)), Rgb::on_sw(0, Sw([1, 2, 3]), Cs(2)),
/// ];
/// assert_eq!([KEYS.position(0), KEYS.position(2)], [None, Some((0, 1))]);
///
/// // A regular wiring.
/// const SIGN: Layout<Chip, Rgb, 2> =
///     layout!(grid: Grid::rgb_on_sw::<Chip>(ColorOrder::Bgr).tiled(1, 2).rotated(Rotation::Deg90));
///
/// assert_eq!([LAMPS.size(), COLUMN.size(), SIGN.size()], [(2, 1), (1, 2), (8, 16)]);
/// ```
#[macro_export]
macro_rules! layout {
    (grid: $grid:expr $(,)?) => {
        $crate::layout!(@checked $grid.table::<{ $grid.led_count() }>(), Some($grid.size().0))
    };
    (width: $width:expr; $($led:expr),+ $(,)?) => {
        $crate::layout!(@checked $crate::layout!(@table $($led),+), Some($width))
    };
    (@table $($led:expr),+) => {{
        let kind = $crate::board::Widest::<1>;
        $(let kind = kind.with($led);)+
        [$(kind.line($led)),+]
    }};
    (@checked $table:expr, $width:expr) => {
        const {
            match $crate::board::Layout::new(const { &$table }, $width) {
                Ok(layout) => layout,
                Err(error) => ::core::panic!("{}", error.message().as_str()),
            }
        }
    };
    ($($led:expr),+ $(,)?) => {
        $crate::layout!(@checked $crate::layout!(@table $($led),+), None)
    };
}

impl<C: Pinout, const CHANNELS: usize, const CHIPS: usize> Layout<C, LedWiring<CHANNELS>, CHIPS> {
    /// Checks a table. With a `width` it is a grid, row by row; without, it is one row.
    ///
    /// [`layout!`](crate::layout) does this during the build.
    ///
    /// # Errors
    /// If a chip or a pin is not there, a channel is used twice, or the rows are not all `width`
    /// long.
    pub const fn new(
        table: &'static [LedWiring<CHANNELS>],
        width: Option<usize>,
    ) -> Result<Self, LayoutError> {
        const { assert!(matches!(CHIPS, 1..=32), "a panel has 1 to 32 chips") };
        let mut used = [[0; Place::ROWS_OF_BLOCKS]; CHIPS];
        let (mut rest, mut is_mixed) = (table, false);
        while let [led, later @ ..] = rest {
            let mut channels = led.0.as_slice();
            is_mixed |= led.is_partial();
            while let [place, later @ ..] = channels {
                if !place.is_none()
                    && let Err(problem) = Self::claim(place.pins(), &mut used)
                {
                    let index = table.len() - rest.len();
                    return Err(LayoutError(Kind::Channel { index, pins: place.pins(), problem }));
                }
                channels = later;
            }
            rest = later;
        }
        let width = match width {
            Some(width) if width == 0 || !table.len().is_multiple_of(width) => {
                return Err(LayoutError(Kind::Ragged { leds: table.len(), width }));
            }
            Some(width) => width,
            None => table.len(),
        };
        if width as u16 as usize != width {
            return Err(LayoutError(Kind::TooWide(width)));
        }
        Ok(Self { table, width: width as u16, is_mixed, chip: PhantomData })
    }

    /// `used` has a bit for each CS pin, in three words for each SW pin of each chip.
    const fn claim(pins: Pins, used: &mut [[u16; Place::ROWS_OF_BLOCKS]]) -> Result<(), Problem> {
        let Some((_, [rows, ..])) = used.split_at_mut_checked(pins.chip as usize) else {
            return Err(Problem::NoChip);
        };
        if Led::<C>::from_pins(pins.sw, pins.cs).is_err() {
            return Err(Problem::NoPin);
        }
        if let Some(([.., row], _)) =
            rows.split_at_mut_checked(3 * pins.sw as usize - (pins.cs as usize - 1) / 16)
        {
            let bit = 1 << ((pins.cs - 1) % 16);
            if *row & bit != 0 {
                return Err(Problem::UsedTwice);
            }
            *row |= bit;
        }
        Ok(())
    }
}

impl<C: Pinout, K: LedKind, const CHIPS: usize> Layout<C, K, CHIPS> {
    pub(super) const fn is_mixed(&self) -> bool {
        self.is_mixed
    }

    pub(super) const fn table(&self) -> &'static [K] {
        self.table
    }

    pub(super) fn led(&self, index: usize) -> Result<&'static K, ValueError> {
        self.table.get(index).ok_or(ValueError::led_index(index))
    }

    /// The number of indices: one for each LED, and one for each [gap](LedWiring::GAP).
    pub const fn led_count(&self) -> usize {
        self.table.len()
    }

    /// The number of columns and of rows.
    pub const fn size(&self) -> (usize, usize) {
        match self.table.len().checked_div(self.width as usize) {
            Some(height) => (self.width as usize, height),
            None => (0, 0),
        }
    }

    /// The index of the LED in column `x` and row `y`, if there is one.
    pub fn index_at(&self, x: usize, y: usize) -> Option<usize> {
        let index = y.checked_mul(self.width.into())?.checked_add(x)?;
        (x < self.width.into() && self.has_led(index)).then_some(index)
    }

    /// The column and the row of the LED at `index`, if there is one.
    pub fn position(&self, index: usize) -> Option<(usize, usize)> {
        let y = index.checked_div(self.width.into()).filter(|_| self.has_led(index))?;
        Some((index - y * usize::from(self.width), y))
    }

    fn has_led(&self, index: usize) -> bool {
        self.table.get(index).is_some_and(|led| led.places().iter().any(|place| !place.is_none()))
    }

    /// The chip and the place of each channel of one LED, in the order of its colour. A
    /// single-colour LED has one, and a gap none.
    ///
    /// # Errors
    /// [`ValueError::LedIndex`].
    pub fn channels(
        &self,
        index: usize,
    ) -> Result<impl Iterator<Item = (u8, Led<C>)> + Clone + use<C, K, CHIPS>, ValueError> {
        Ok(resolve(self.led(index)?).map(|(_, chip, led)| (chip, led)))
    }

    /// The [`channels`](Self::channels) of one LED, each with its colour if the LED has several.
    pub(super) fn colored_channels(
        &self,
        index: usize,
    ) -> Result<impl Iterator<Item = Channel<C>> + use<C, K, CHIPS>, ValueError> {
        self.led(index).map(resolve)
    }
}

type Channel<C> = (Option<Primary>, u8, Led<C>);

fn resolve<C: Pinout, K: LedKind>(led: &'static K) -> impl Iterator<Item = Channel<C>> + Clone {
    let channels = led.places().iter().zip([Primary::Red, Primary::Green, Primary::Blue]);
    channels.filter(|(place, _)| !place.is_none()).map(|(place, primary)| {
        ((!led.is_single()).then_some(primary), place.chip::<C>() as u8, place.led())
    })
}

/// Why a table is not a [`Layout`]. It prints the LED and the pins at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct LayoutError(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Kind {
    Channel { index: usize, pins: Pins, problem: Problem },
    Ragged { leds: usize, width: usize },
    TooWide(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Problem {
    NoChip,
    NoPin,
    UsedTwice,
}

impl LayoutError {
    /// For `layout!`: constant evaluation cannot format numbers.
    #[doc(hidden)]
    pub const fn message(&self) -> Message {
        let mut message = Message { bytes: [0; Message::CAPACITY], len: 0 };
        match self.0 {
            Kind::Channel { index, pins, problem } => message
                .text("LED ")
                .number(index)
                .text(" of the layout uses SW")
                .pin(pins.sw)
                .text("/CS")
                .pin(pins.cs)
                .text(" of chip ")
                .pin(pins.chip)
                .text(match problem {
                    Problem::NoChip => ", but there is no such chip (chips count from 0)",
                    Problem::NoPin => ", but the chip has no such pin (pins count from 1)",
                    Problem::UsedTwice => ", which is already in use",
                }),
            Kind::Ragged { leds, width } => {
                message.number(leds).text(" LEDs do not make whole rows of ").number(width)
            }
            Kind::TooWide(width) => {
                message.text("a row has at most 65535 places, not ").number(width)
            }
        };
        message
    }
}

impl fmt::Display for LayoutError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message().as_str())
    }
}

impl core::error::Error for LayoutError {}

/// Text that is put together during the build.
#[derive(Debug)]
pub struct Message {
    bytes: [u8; Self::CAPACITY],
    len: usize,
}

impl Message {
    const CAPACITY: usize = 128;

    pub const fn as_str(&self) -> &str {
        match self.bytes.split_at_checked(self.len) {
            Some((bytes, _)) => match str::from_utf8(bytes) {
                Ok(text) => text,
                Err(_) => "",
            },
            None => "",
        }
    }

    const fn byte(&mut self, byte: u8) -> &mut Self {
        if let Some((_, [free, ..])) = self.bytes.split_at_mut_checked(self.len) {
            *free = byte;
            self.len += 1;
        }
        self
    }

    const fn text(&mut self, text: &str) -> &mut Self {
        let mut rest = text.as_bytes();
        while let [byte, later @ ..] = rest {
            self.byte(*byte);
            rest = later;
        }
        self
    }

    const fn pin(&mut self, number: u8) -> &mut Self {
        match number {
            Pins::TOO_HIGH => self.number(Pins::HIGHEST as usize).text("+"),
            _ => self.number(number as usize),
        }
    }

    const fn number(&mut self, number: usize) -> &mut Self {
        if number >= 10 {
            self.number(number / 10);
        }
        self.byte(b'0' + (number % 10) as u8)
    }
}
