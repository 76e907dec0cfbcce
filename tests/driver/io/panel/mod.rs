//! Several chips as one panel.

#[cfg(all(feature = "embedded-graphics", feature = "smart-leds"))]
mod adapters;
mod boards;
mod budgets;
mod crowded;
mod drawing;
mod errors;
mod failures;
mod halves;
mod interrupts;
mod levels;
mod light;
mod limit;
mod noise;
mod subjects;

use std::convert::Infallible;

use embedded_hal::digital::{ErrorType, OutputPin};
use is31fl::{
    address::Address,
    board::{ColorOrder, Cs, Grid, Layout, LedKind, Mono, Panel, Rgb, Sw},
    is31fl3737, is31fl3740, layout,
    matrix::{AnyMatrix, Driver, Pinout},
    sim::{Bus, ControlPin, Matrix},
};

use super::mode::{self, Mode, new, run};
use crate::support::{AtCurrent, Rig};

type Leds<C, K, const CHIPS: usize> = Panel<C, Bus, K, CHIPS, Mode, <C as Pinout>::Kind>;

/// Four LEDs, each wired in another way. `KEY_CHANNELS` says the same again.
const KEYS: Layout<is31fl3737::Chip, Rgb, 3> = layout![
    Rgb::on_sw(1, Sw([3, 1, 2]), Cs(7)),
    Rgb::on_cs(0, Sw(12), Cs([12, 6, 7])),
    Rgb::new(Mono::at(2, Sw(5), Cs(5)), Mono::at(0, Sw(1), Cs(1)), Mono::at(1, Sw(9), Cs(2))),
    Rgb::on_sw(2, Sw([10, 11, 12]), Cs(1)),
];
const KEY_CHANNELS: [[(usize, u8, u8); 3]; 4] = [
    [(1, 3, 7), (1, 1, 7), (1, 2, 7)],
    [(0, 12, 12), (0, 12, 6), (0, 12, 7)],
    [(2, 5, 5), (0, 1, 1), (1, 9, 2)],
    [(2, 10, 1), (2, 11, 1), (2, 12, 1)],
];

/// Three full chips with few LEDs, for tests that run very often. Each draws 313 mA at most.
const SMALL: Layout<is31fl3740::Chip, Mono, 3> =
    layout!(grid: Grid::mono::<is31fl3740::Chip>().tiled(1, 3));
const SIGN: Layout<is31fl3737::Chip, Rgb, 2> =
    layout!(grid: Grid::rgb_on_sw::<is31fl3737::Chip>(ColorOrder::Rgb).tiled(1, 2));

const ONE: Layout<is31fl3737::Chip, Mono, 1> = layout!(grid: Grid::mono::<is31fl3737::Chip>());
const TWO: Layout<is31fl3737::Chip, Mono, 2> =
    layout!(grid: Grid::mono::<is31fl3737::Chip>().tiled(1, 2));

/// One output on the SDB pins of all the chips.
pub(super) struct SharedSdb(Vec<ControlPin>);

impl SharedSdb {
    pub(super) fn of(rig: &Rig<Vec<Matrix>>) -> Self {
        Self(rig.chip.iter().map(Matrix::sdb).collect())
    }
}

impl ErrorType for SharedSdb {
    type Error = Infallible;
}

impl OutputPin for SharedSdb {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.iter_mut().try_for_each(OutputPin::set_low)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.iter_mut().try_for_each(OutputPin::set_high)
    }
}

fn attach<C: AnyMatrix>(count: usize) -> Rig<Vec<Matrix>> {
    let bus = Bus::new();
    let attach = |address| Matrix::attach(&bus, C::PART.parse().unwrap(), address).unwrap();
    Rig { chip: Address::<C::Addresses>::all().take(count).map(attach).collect(), bus }
}

fn address<C: AnyMatrix>(chip: usize) -> Address<C::Addresses> {
    Address::all().nth(chip).unwrap()
}

pub(super) fn unstarted<C: AnyMatrix, K: LedKind, const CHIPS: usize>(
    layout: Layout<C, K, CHIPS>,
) -> (Rig<Vec<Matrix>>, Leds<C, K, CHIPS>) {
    let rig = attach::<C>(CHIPS);
    let driver = |chip| new!(Driver<C, Bus, Mode, C::Kind>, rig.bus.clone(), address::<C>(chip));
    let panel = Panel::new(std::array::from_fn(driver), layout);
    (rig, panel)
}

/// An initialized panel at full global current, with the traffic count at 0.
pub(super) fn started<C: AnyMatrix<Config: AtCurrent>, K: LedKind, const CHIPS: usize>(
    layout: Layout<C, K, CHIPS>,
) -> (Rig<Vec<Matrix>>, Leds<C, K, CHIPS>) {
    let (rig, mut panel) = unstarted(layout);
    run(panel.init(AtCurrent::at(255), &mut rig.bus.clock())).unwrap();
    rig.bytes();
    (rig, panel)
}
