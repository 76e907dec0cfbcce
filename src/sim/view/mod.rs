//! A board as its user sees it: the LEDs of a layout, read from simulated chips.
//!
//! This stands above both the models and the layouts. Neither knows of it.

mod arrangement;
mod recording;
mod screen;
mod svg;

use core::{array, fmt};
use std::{format, string::String, vec::Vec};

pub use recording::Recording;

use self::{arrangement::Arrangement, screen::Srgb};
use super::{Clock, Matrix, Model, SixChannel};
use crate::{
    board::{ColorOrder, Layout, LedKind},
    matrix::Pinout,
};

/// A board's LEDs as its simulated chips show them: for assertions, as text, or as a picture.
///
/// It reads the chips at every call, and never a driver. So breaths, movies, a power limit, a
/// shutdown and a dead chip all appear. A [`Recording`] makes a film of it.
///
/// ```
/// use is31fl::board::{Cs, Layout, Panel, Rgb, Sw};
/// use is31fl::is31fl3737::{Address, Chip, Config, Is31fl3737};
/// use is31fl::sim::{Bus, Matrix, Model, View};
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
///
/// const ARROWS: Layout<Chip, Rgb, 1> = is31fl::layout![width: 2;
///     Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)), Rgb::GAP,
///     Rgb::on_sw(0, Sw([1, 2, 3]), Cs(2)), Rgb::on_sw(0, Sw([4, 5, 6]), Cs(2)),
/// ];
/// let bus = Bus::new();
/// let view = View::new(ARROWS, &[Matrix::attach(&bus, Model::Is31fl3737, 0x50)?])?;
///
/// let mut keys = Panel::new([Is31fl3737::new(bus.clone(), Address::default())], ARROWS);
/// keys.init(Config::default(), &mut bus.clock())?;
/// keys.set(3, [255, 128, 0])?;
/// keys.flush()?;
///
/// assert_eq!(view.color(3), Some([255, 128, 0]));
/// assert_eq!(view.to_string(), "......\n...... ff8000\n");
/// # Ok(()) }
/// ```
///
/// It prints a line for each row, with each LED's [`color`](Self::color) in hexadecimal, or dots if
/// it is dark. That takes six digits, or two on a board of single-colour LEDs. No line ends in a
/// space.
///
/// Needs the feature `sim`.
#[derive(Clone)]
pub struct View {
    /// The channels of each index, in the order of its colour. A gap has none.
    leds: Vec<Vec<Channel>>,
    arrangement: Arrangement,
    clocks: Vec<Clock>,
}

impl View {
    /// A view of the `chips` of a `layout`, given in the panel's order.
    ///
    /// The LEDs stand on the layout's grid, whatever the panel's rotation. A layout of one row, as
    /// is any without a width, is wrapped after every 16 LEDs.
    ///
    /// # Errors
    /// If there are too few chips, or one is not of the layout's model.
    pub fn new<C: Pinout, K: LedKind, const CHIPS: usize>(
        layout: Layout<C, K, CHIPS>,
        chips: &[Matrix],
    ) -> Result<Self, ViewError> {
        let too_few = Problem::TooFewChips { needed: CHIPS, given: chips.len() };
        let chips = chips.get(..CHIPS).ok_or(ViewError(too_few))?;
        for (chip, given) in chips.iter().map(Matrix::model).enumerate() {
            if C::PART.parse() != Ok(given) {
                return Err(ViewError(Problem::Model { chip, needed: C::PART, given }));
            }
        }
        let channels_of = |index| {
            let channels = layout.channels(index).into_iter().flatten();
            channels.map(|(chip, led)| Channel::Dot {
                chip: chips[usize::from(chip)].clone(),
                sw: led.sw(),
                cs: led.cs(),
            })
        };
        let leds = (0..layout.led_count()).map(|index| channels_of(index).collect()).collect();
        Ok(Self::on_grid(leds, layout.size(), chips.iter().map(Matrix::clock).collect()))
    }

    /// A view of an IS31FL3196A's two RGB LEDs, side by side. LED 0 is on OUT1 to OUT3 and LED 1 on
    /// OUT4 to OUT6, with their colours wired in these `orders`.
    pub fn from_six_channel(chip: &SixChannel, orders: [ColorOrder; 2]) -> Self {
        let led = |(order, first_output): (ColorOrder, usize)| {
            let channel = |line| Channel::Output { chip: chip.clone(), index: first_output + line };
            Vec::from(order.lines().map(usize::from).map(channel))
        };
        let leds = orders.into_iter().zip([0, 3]).map(led).collect();
        Self::on_grid(leds, (2, 1), Vec::from([chip.clock()]))
    }

    fn on_grid(leds: Vec<Vec<Channel>>, size: (usize, usize), clocks: Vec<Clock>) -> Self {
        Self { arrangement: Arrangement::on_grid(fitted(&leds), size), leds, clocks }
    }

    /// The same view with each LED at its own `(x, y)`, such as the importer's `POSITIONS`.
    ///
    /// The y axis points down, and any scale will do if both axes have it. In text, LEDs at nearly
    /// the same height share a line.
    ///
    /// # Errors
    /// Unless there is one position for each index. That of a gap is not used.
    pub fn with_positions(mut self, positions: &[(u8, u8)]) -> Result<Self, ViewError> {
        let (needed, given) = (self.leds.len(), positions.len());
        if given != needed {
            return Err(ViewError(Problem::Positions { needed, given }));
        }
        self.arrangement = Arrangement::at_positions(fitted(&self.leds), positions);
        Ok(self)
    }

    /// The red, green and blue of one LED, each as [`Matrix::brightness`] gives it: before the
    /// global current.
    ///
    /// An LED with one channel is grey, and one with two counts as red and green. It is `None` for a
    /// gap, and beyond the layout.
    pub fn color(&self, index: usize) -> Option<[u8; 3]> {
        self.read(index, Channel::brightness)
    }

    /// Like [`color`](Self::color), but as [`Matrix::light`] gives it: with the global current, where
    /// 1 is the most. On an IS31FL3196A that is full PWM at 40 mA.
    pub fn light(&self, index: usize) -> Option<[f64; 3]> {
        self.read(index, Channel::light)
    }

    /// Lines for a terminal with 24-bit colour, in which each LED gives its [`light`](Self::light).
    /// A dark LED is a small grey dot, and one that is too dim to see is a larger one.
    pub fn to_ansi(&self) -> String {
        let dots = self.arrangement.lines(1, |index| self.on_screen(index).to_ansi_dot());
        screen::on_ansi_board(&dots)
    }

    /// An SVG picture in which each LED gives its [`light`](Self::light). A dark LED is a grey ring.
    pub fn to_svg(&self) -> String {
        svg::picture(&self.arrangement, |index| svg::Fill::steady(self.on_screen(index)))
    }

    fn on_screen(&self, index: usize) -> Srgb {
        Srgb::giving(self.light(index).unwrap_or_default())
    }

    fn read<T: Copy + Default>(&self, index: usize, value: fn(&Channel) -> T) -> Option<[T; 3]> {
        match self.leds.get(index)?.as_slice() {
            [] => None,
            [only] => Some([value(only); 3]),
            several => Some(array::from_fn(|at| several.get(at).map(value).unwrap_or_default())),
        }
    }
}

impl fmt::Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_colors = self.leds.iter().any(|channels| channels.len() > 1);
        let digits = if has_colors { 6 } else { 2 };
        let text = |index| match self.color(index).unwrap_or_default() {
            [0, 0, 0] => ".".repeat(digits),
            [red, green, blue] if has_colors => format!("{red:02x}{green:02x}{blue:02x}"),
            [grey, ..] => format!("{grey:02x}"),
        };
        let lines = self.arrangement.lines(digits, text);
        lines.iter().try_for_each(|line| writeln!(f, "{}", line.trim_end()))
    }
}

impl fmt::Debug for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colors: Vec<_> = (0..self.leds.len()).map(|index| self.color(index)).collect();
        f.debug_struct("View").field("colors", &colors).finish_non_exhaustive()
    }
}

/// The indices that are not gaps.
fn fitted(leds: &[Vec<Channel>]) -> impl Iterator<Item = usize> {
    (0..leds.len()).filter(|&index| !leds[index].is_empty())
}

/// One colour of an LED. A dot's pins are on its chip, whose model is that of a checked layout.
#[derive(Clone)]
enum Channel {
    Dot { chip: Matrix, sw: u8, cs: u8 },
    Output { chip: SixChannel, index: usize },
}

impl Channel {
    fn brightness(&self) -> u8 {
        match self {
            Self::Dot { chip, sw, cs } => chip.brightness(*sw, *cs).unwrap_or_default(),
            Self::Output { chip, index } => chip.outputs()[*index],
        }
    }

    fn light(&self) -> f64 {
        match self {
            Self::Dot { chip, sw, cs } => chip.light(*sw, *cs).unwrap_or_default(),
            Self::Output { chip, index } => chip.lights()[*index],
        }
    }
}

/// The error of giving a [`View`] chips or positions that do not fit its layout. It says which.
///
/// Needs the feature `sim`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ViewError(Problem);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Problem {
    TooFewChips { needed: usize, given: usize },
    Model { chip: usize, needed: &'static str, given: Model },
    Positions { needed: usize, given: usize },
}

impl fmt::Display for ViewError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Problem::TooFewChips { needed, given } => {
                write!(f, "too few chips: the layout needs {needed}, and got {given}")
            }
            Problem::Model { chip, needed, given } => {
                write!(f, "chip {chip} is an {given}, but the layout is for the {needed}")
            }
            Problem::Positions { needed, given } => write!(
                f,
                "wrong number of positions: the layout needs {needed}, one for each LED or gap, \
                 and got {given}"
            ),
        }
    }
}

impl core::error::Error for ViewError {}
