//! Which channel of which chip each logical LED is wired to.

mod checked;
mod error;
mod grid;
mod orientation;
mod place;
mod tile;
mod wiring;

pub use checked::Layout;
pub use error::LayoutError;
pub use grid::Grid;
pub use orientation::Rotation;
pub(super) use place::Place;
pub(super) use wiring::{ChannelValues, Channels};
pub use wiring::{Cs, LedKind, LedWiring, Mono, Primary, Rgb, Sw, Widest};
