//! Panels of the other kinds of chip, which do what `keyboard` does.

use is31fl::{
    address::Address,
    board::{ColorOrder, Grid, Layout, Panel, Rgb},
    is31fl3731, is31fl3741, is31fl3743a, is31fl3746a, layout,
    matrix::{AnyMatrix, Driver, ExternalResistor},
};

use crate::{Opaque, keep, unknown};

pub const TWO_3731S: Layout<is31fl3731::Chip, Rgb, 2> =
    layout!(grid: Grid::rgb_on_sw::<is31fl3731::Chip>(ColorOrder::Rgb).tiled(2, 1));
pub const ONE_3741: Layout<is31fl3741::Chip, Rgb, 1> =
    layout!(grid: Grid::rgb_on_cs::<is31fl3741::Chip>(ColorOrder::Rgb));
pub const TWO_3743AS: Layout<is31fl3743a::Chip, Rgb, 2> =
    layout!(grid: Grid::rgb_on_cs::<is31fl3743a::Chip>(ColorOrder::Rgb).tiled(2, 1));
pub const TWO_3746AS: Layout<is31fl3746a::Chip, Rgb, 2> =
    layout!(grid: Grid::rgb_on_cs::<is31fl3746a::Chip>(ColorOrder::Rgb).tiled(2, 1));

/// Starts a panel, and draws for ever.
#[inline(always)]
pub fn run<C: AnyMatrix, const CHIPS: usize>(
    drivers: [Driver<C, Opaque, is31fl::Blocking, C::Kind>; CHIPS],
    layout: Layout<C, Rgb, CHIPS>,
    limited: bool,
    prepare: impl FnOnce(&mut Panel<C, Opaque, Rgb, CHIPS, is31fl::Blocking, C::Kind>),
) -> ! {
    let mut keys = Panel::new(drivers, layout);
    if limited {
        keys.set_power_limit(ExternalResistor::ohms::<20_000>(), 400);
    }
    prepare(&mut keys);
    keep(keys.init(Default::default(), &mut Opaque).is_ok());
    loop {
        keys.fill(*unknown(&[0; 3]));
        keep(keys.flush_slice(40).is_ok());
    }
}

#[inline(always)]
pub fn driver<C: AnyMatrix>(
    address: Address<C::Addresses>,
) -> Driver<C, Opaque, is31fl::Blocking, C::Kind> {
    Driver::new(Opaque, address)
}
