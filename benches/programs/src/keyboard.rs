//! A panel of 96 RGB LEDs on two IS31FL3737s.

use is31fl::{
    Strap,
    board::{ColorOrder, Grid, Layout, Panel, Rgb},
    is31fl3737::{Address, Chip, Config, ExternalResistor, Is31fl3737},
    layout,
};

use crate::{Opaque, keep, unknown};

pub type Keyboard = Panel<Chip, Opaque, Rgb, 2>;

const LAYOUT: Layout<Chip, Rgb, 2> =
    layout!(grid: Grid::rgb_on_sw::<Chip>(ColorOrder::Rgb).tiled(2, 1));

#[inline(always)]
pub fn with_keyboard<T>(limited: bool, work: impl FnOnce(&mut Keyboard) -> T) -> T {
    let driver = |strap| Is31fl3737::new(Opaque, Address::new(strap));
    let mut keys = Panel::new([driver(Strap::Gnd), driver(Strap::Vcc)], LAYOUT);
    if limited {
        keys.set_power_limit(ExternalResistor::ohms::<20_000>(), 400);
    }
    keep(keys.init(Config::default(), &mut Opaque).is_ok());
    work(&mut keys)
}

pub fn draw_for_ever(keys: &mut Keyboard) -> ! {
    loop {
        keys.fill(*unknown(&[0; 3]));
        keep(keys.flush_slice(40).is_ok());
    }
}

/// Does what `with_keyboard` and `draw_for_ever` do, async.
#[inline(always)]
pub fn run_async(limited: bool) -> ! {
    let driver = |strap| Is31fl3737::new_async(Opaque, Address::new(strap));
    let mut keys = Panel::new([driver(Strap::Gnd), driver(Strap::Vcc)], LAYOUT);
    if limited {
        keys.set_power_limit(ExternalResistor::ohms::<20_000>(), 400);
    }
    embassy_futures::block_on(async {
        keep(keys.init(Config::default(), &mut Opaque).await.is_ok());
        loop {
            keys.fill(*unknown(&[0; 3]));
            keep(keys.flush_slice(40).await.is_ok());
        }
    })
}
