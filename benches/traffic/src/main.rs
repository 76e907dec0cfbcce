//! Prints the wire bytes of each driver for each case, as `subject<tab>case<tab>bytes`.
//!
//! It fails unless the simulated chip shows every picture that a driver was given.

mod animations;
#[path = "../../programs/src/cases/mod.rs"]
mod cases;
mod charlieplexed_chip;
mod panel;
mod scaling_chip;

use std::time::Duration;

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use is31fl::{
    is31fl3723::{Address, Config, Frame, Is31fl3723},
    sim::{Bus, BusError, Matrix, Model},
};
use is31fl3733::IS31FL3733;

use crate::cases::{changes, keyboards::WHITE_BALANCE};

type Picture = [u8; 192];
type Show = Box<dyn FnMut(&Picture)>;

fn main() {
    for (subject, start) in
        [("is31fl", ours as fn(Bus) -> Show), ("peer", peer), ("whole", whole_frames)]
    {
        let bus = Bus::new();
        let chip = Matrix::attach(&bus, Model::Is31fl3723, 0x50).unwrap();
        let mut show = start(bus.clone());
        let forgiven = if subject == "peer" { BYTES_FORGIVEN } else { 0 };
        println!("{subject}\tinit\t{}", bus.take_traffic().bytes - forgiven);

        let mut cost = |picture: &Picture| {
            show(picture);
            assert_eq!(chip.picture().concat(), picture, "{subject} shows a wrong picture");
            bus.take_traffic().bytes
        };
        for (case, changes) in changes::CHANGES {
            let [_, step] = changes::pictures(changes).map(|picture| cost(&picture));
            println!("{subject}\t{case}\t{step}");
        }
        for (case, pictures) in animations::all() {
            let steps: Vec<_> = pictures.iter().map(&mut cost).skip(1).collect();
            println!(
                "{subject}\t{case}\t{}",
                steps.iter().sum::<usize>() as f64 / steps.len() as f64
            );
        }
    }
    panel::print_cases::<is31fl::is31fl3733::Chip, 2>("3733", None);
    panel::print_cases::<is31fl::is31fl3741::Chip, 1>("3741", None);
    panel::print_cases::<is31fl::is31fl3741::Chip, 1>("3741, white balance", Some(WHITE_BALANCE));
    panel::print_cases::<is31fl::is31fl3743a::Chip, 2>("3743A", None);
    panel::print_cases::<is31fl::is31fl3746a::Chip, 4>("3746A", None);
    panel::print_cases::<is31fl::is31fl3731::Chip, 2>("3731", None);
    scaling_chip::print_cases();
    charlieplexed_chip::print_cases();
}

fn ours(bus: Bus) -> Show {
    let mut leds = Is31fl3723::new(bus.clone(), Address::default());
    leds.init(Config::default(), &mut bus.clock()).unwrap();
    Box::new(move |picture| {
        leds.set_frame(&Frame::from_fn(|led| picture[usize::from(16 * led.y() + led.x())]));
        leds.flush().unwrap();
    })
}

fn peer(bus: Bus) -> Show {
    let mut leds = IS31FL3733::new_blocking(Forgiving(bus), 0x50);
    leds.initialize().unwrap();
    leds.set_global_current_control(128).unwrap();
    leds.update_leds(&[0xFF; 24]).unwrap();
    Box::new(move |picture| leds.update_brightness(picture).unwrap())
}

/// No driver: one write of the whole PWM page for each picture.
fn whole_frames(mut bus: Bus) -> Show {
    ours(bus.clone())(&[1; 192]);
    Box::new(move |picture| bus.write(0x50, &[&[0], picture.as_slice()].concat()).unwrap())
}

/// The peer takes it that a reset keeps page 3 and needs no wait; the simulator promises neither.
/// This bus makes both true, and those bytes are not counted against the peer.
struct Forgiving(Bus);

const BYTES_FORGIVEN: usize = 6;

impl ErrorType for Forgiving {
    type Error = BusError;
}

impl I2c for Forgiving {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        self.0.transaction(address, operations)?;
        if matches!(operations, [Operation::Write([0x11]), Operation::Read(_)]) {
            self.0.clock().advance(Duration::from_millis(3));
            self.0.write(address, &[0xFE, 0xC5])?;
            self.0.write(address, &[0xFD, 3])?;
        }
        Ok(())
    }
}
