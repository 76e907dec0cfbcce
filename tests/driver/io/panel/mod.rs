//! Several chips as one panel.

#[cfg(all(feature = "embedded-graphics", feature = "smart-leds"))]
mod adapters;
mod budgets;
mod drawing;
mod failures;

use is31fl::{
    address::Address,
    board::{ColorOrder, Cs, Grid, Layout, LedKind, Mono, Panel, Rgb, Sw},
    is31fl3737, is31fl3740, layout,
    matrix::{Config, Driver, MatrixChip},
    sim::{Bus, Matrix},
};

use super::mode::{self, Mode, new, run};
use crate::support::Rig;

type Leds<C, K, const CHIPS: usize> = Panel<C, Bus, K, CHIPS, Mode>;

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

fn attach<C: MatrixChip>(count: usize) -> Rig<Vec<Matrix>> {
    let bus = Bus::new();
    let attach = |address| Matrix::attach(&bus, C::NAME.parse().unwrap(), address).unwrap();
    Rig { chip: Address::<C::AddressScheme>::all().take(count).map(attach).collect(), bus }
}

fn address<C: MatrixChip>(chip: usize) -> Address<C::AddressScheme> {
    Address::all().nth(chip).unwrap()
}

fn unstarted<C: MatrixChip, K: LedKind, const CHIPS: usize>(
    layout: Layout<C, K, CHIPS>,
) -> (Rig<Vec<Matrix>>, Leds<C, K, CHIPS>) {
    let rig = attach::<C>(CHIPS);
    let driver = |chip| new!(Driver<C, Bus, Mode>, rig.bus.clone(), address::<C>(chip));
    let panel = Panel::new(std::array::from_fn(driver), layout);
    (rig, panel)
}

/// An initialized panel at full global current, with the traffic count at 0.
fn started<C: MatrixChip, K: LedKind, const CHIPS: usize>(
    layout: Layout<C, K, CHIPS>,
) -> (Rig<Vec<Matrix>>, Leds<C, K, CHIPS>) {
    let (rig, mut panel) = unstarted(layout);
    run(panel.init(Config::new().with_global_current(255), &mut rig.bus.clock())).unwrap();
    rig.bytes();
    (rig, panel)
}
