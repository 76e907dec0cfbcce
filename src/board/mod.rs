//! Whole boards: LEDs wired in any order over several matrix chips, driven as one.
//!
//! A [`Layout`] says how the LEDs are wired, and a [`Panel`] drives them by their place in it. The
//! manual has [a page on boards](crate::manual::boards).
//!
//! ```
//! use is31fl::board::{Cs, Layout, Panel, Rgb, Sw};
//! use is31fl::is31fl3737::{Address, Chip, Config, ExternalResistor, Is31fl3737};
//! use is31fl::{Strap, layout};
//!
//! const KEYS: Layout<Chip, Rgb, 2> = layout![
//!     Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)), // Esc
//!     Rgb::on_sw(0, Sw([6, 5, 4]), Cs(9)), // F1
//!     Rgb::on_cs(1, Sw(1), Cs([7, 8, 9])), // F2
//! ];
//!
//! # fn run<I: embedded_hal::i2c::I2c>(left: I, right: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//! let left = Is31fl3737::new(left, Address::new(Strap::Gnd));
//! let right = Is31fl3737::new(right, Address::new(Strap::Vcc));
//! let mut keys = Panel::new([left, right], KEYS);
//! keys.init(Config::default(), &mut delay)?;
//! keys.set_power_limit(ExternalResistor::ohms::<20_000>(), 400);
//!
//! keys.set(0, [255, 0, 0])?;
//! while !keys.flush_slice(40)?.is_done() {
//!     // Scan the keys.
//! }
//! # Ok(()) }
//! ```

// The reference lists a panel's methods in the order of these modules. On a chip's own page it
// sorts them by their type parameters, so `new`, `init`, `set` and `flush` name theirs `AnyChip` and `Bus`.
mod panel;

#[path = "io"]
mod blocking_init {
    use crate::mode::blocking as mode;
    mod init;
}

mod paint;

#[path = "io"]
mod blocking {
    use crate::{mode::blocking as mode, registers::blocking::raise_sdb};
    mod flush;

    mod faults;
    mod power;
}

#[cfg(not(doc))] // The reference shows each method once.
#[path = "io"]
mod asynch {
    use crate::{mode::asynch as mode, registers::asynch::raise_sdb};
    mod faults;
    mod flush;
    mod init;
    mod power;
}

mod breath;
mod buses;
mod canvas;
mod chips;
mod faults;
mod layout;
mod limit;
mod presence;
pub mod products;
mod settings;
mod start;
mod step;
mod switches;

pub use buses::{EitherBus, MixedBus, MixedError};
pub use faults::{IncompleteTest, PanelFault, PanelFaults, PanelFaultsIter};
#[doc(hidden)]
pub use layout::Widest;
pub use layout::{
    Cs, Grid, Layout, LayoutError, LedKind, LedWiring, Mono, Primary, Rgb, Rotation, Sw,
};
pub use panel::Panel;

pub use crate::values::ColorOrder;
