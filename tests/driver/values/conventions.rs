//! What firmware expects of any type: that it can live in a `static`, cross tasks, and be logged.

use std::sync::Mutex;

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use is31fl::{
    Error, Strap, ValueError,
    board::*,
    is31fl3196a::{self, Is31fl3196a},
    is31fl3731,
    is31fl3737::{Address, Chip, Frame, Is31fl3737, Led},
    layout, matrix,
};

struct Unplugged;

impl ErrorType for Unplugged {
    type Error = ErrorKind;
}

impl I2c for Unplugged {
    fn transaction(&mut self, _: u8, _: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        Err(ErrorKind::Bus)
    }
}

#[test]
fn drivers_frames_and_panels_can_be_statics() {
    const fn matrix() -> Is31fl3737<Unplugged> {
        Is31fl3737::new(Unplugged, Address::new(Strap::Scl))
    }
    static FRAME: Frame = Frame::new();
    static MATRIX: Mutex<Is31fl3737<Unplugged>> = Mutex::new(matrix());
    static SIX: Mutex<Is31fl3196a<Unplugged>> =
        Mutex::new(Is31fl3196a::new(Unplugged, is31fl3196a::Address::new(Strap::Vcc)));
    static PANEL: Mutex<Panel<Chip, Unplugged, Mono, 1>> =
        Mutex::new(Panel::new([matrix()], layout![Mono::at(0, Sw(1), Cs(1))]));

    assert_eq!(FRAME.get(Led::at::<1, 1>()), 0);
    assert_eq!(MATRIX.lock().unwrap().probe(), Err(Error::Bus(ErrorKind::Bus)));
    assert!(format!("{:?}", SIX.lock().unwrap()).starts_with("IS31FL3196A { address: 0x67"));
    assert_eq!(PANEL.lock().unwrap().flush(), Err(Error::NotInitialized));
}

#[cfg(feature = "defmt")]
const fn is_a_value<T: Copy + Eq + std::fmt::Debug + Send + Sync + defmt::Format>() {}
#[cfg(not(feature = "defmt"))]
const fn is_a_value<T: Copy + Eq + std::fmt::Debug + Send + Sync>() {}

macro_rules! values {
    ($($value:ty),+ $(,)?) => {
        const _: () = { $(is_a_value::<$value>();)+ };
    };
}

values!(Strap, Address, Frame, Led, Error<u8, u8>, ValueError, is31fl::Transport);
values!(Layout<Chip, Rgb, 2>, LayoutError, Grid<3>, Rgb, Sw, Cs, ColorOrder, Rotation, Primary);
values!(PanelFault<Chip>, PanelFaults<Chip, Mono, 2>, IncompleteTest<Chip, Mono, 2, u8>);
values!(
    matrix::Config<Chip>,
    matrix::ExternalResistor<Chip>,
    matrix::Fault<Chip>,
    matrix::Faults<Chip>
);
values!(matrix::Pattern, matrix::LedMode, matrix::Timebase, matrix::Level, matrix::Health);
values!(matrix::InterruptMask, matrix::InterruptStatus, matrix::Progress);
values!(is31fl3731::Config, is31fl3731::Movie, is31fl3731::Breath, is31fl3731::FrameState);
values!(is31fl3196a::Config, is31fl3196a::Pattern, is31fl3196a::Channel, is31fl3196a::Group);
