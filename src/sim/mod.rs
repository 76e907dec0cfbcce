//! Simulated chips on a simulated bus, for tests without hardware. Feature `sim`; needs `std`.
//!
//! The models follow the datasheets, and share no constant or mapping with the drivers. Where a
//! datasheet is silent they take the less forgiving reading. A [`View`] shows a board by its LEDs,
//! and a [`Recording`] makes a film of it. The manual has
//! [a page on testing](crate::manual::testing).
//!
//! ```
//! use is31fl::is31fl3737::{Address, Config, Is31fl3737, Led};
//! use is31fl::sim::{Bus, Matrix, Model};
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//!
//! let bus = Bus::new();
//! let chip = Matrix::attach(&bus, Model::Is31fl3737, 0x50)?;
//! let mut leds = Is31fl3737::new(bus.clone(), Address::from_7bit(0x50)?);
//! leds.init(Config::default(), &mut bus.clock())?;
//!
//! leds.set(Led::from_pins(3, 7)?, 200);
//! bus.fail_at(4);
//! assert!(leds.flush().is_err());
//! leds.flush()?;
//!
//! assert_eq!(chip.lit(), [(3, 7)]);
//! assert_eq!(chip.brightness(3, 7)?, 200);
//! assert_eq!(bus.violations(), []);
//! # Ok(()) }
//! ```

#![allow(clippy::indexing_slicing, reason = "register files have a place for every `u8`")]

mod bus;
mod clock;
mod device;
mod habit;
mod matrix;
mod pins;
mod six_channel;
mod transcript;
mod view;
mod violation;
mod wire;

pub use bus::{AttachError, Bus};
pub use clock::Clock;
pub use habit::Habit;
pub use matrix::{Defect, Matrix, Model, NoSuchLed, UnknownModel};
pub use pins::{ControlPin, SignalPin};
pub use six_channel::SixChannel;
pub use transcript::{Transcript, Transfer};
pub use view::{Recording, View, ViewError};
pub use violation::{Rule, Violation};
pub use wire::{BusError, Traffic};
