//! The crate `is31fl3743a`.

use ::is31fl3743a::{IS31FL3743, PwmFreq, devices::UnknownDevice};
use is31fl::{
    is31fl3743a::{Address, Config, Frame, Is31fl3743a},
    sim::{Bus, Matrix, Model, Rule},
};

use crate::{board, broken_rules};

fn peer() -> (Bus, Matrix, IS31FL3743<Bus>) {
    let (bus, chip) = board(Model::Is31fl3743a, 0x20);
    let mut peer = UnknownDevice::configure(bus.clone()).device;
    peer.setup(&mut bus.clock()).unwrap();
    peer.set_scaling(255).unwrap();
    (bus, chip, peer)
}

/// It has no mapping of its own, and takes a picture in the order of the registers.
#[test]
fn every_value_of_a_picture_is_the_same_led() {
    let (our_bus, our_chip) = board(Model::Is31fl3743a, 0x20);
    let mut leds = Is31fl3743a::new(our_bus.clone(), Address::default());
    leds.init(Config::new(), &mut our_bus.clock()).unwrap();
    leds.set_frame(&Frame::from_fn(|led| 1 + 18 * led.y() + led.x()));
    leds.flush().unwrap();

    let (bus, chip, mut peer) = peer();
    peer.fill_matrix(&(1..=198).collect::<Vec<_>>()).unwrap();
    assert_eq!((chip.picture(), chip.lit().len()), (our_chip.picture(), 198));
    assert_eq!(broken_rules(&bus), []);
}

/// Real chips may well allow both. The datasheet promises neither, so the simulator reports them.
#[test]
fn it_reads_in_bursts_and_uses_registers_that_the_datasheet_lacks() {
    let (bus, _, mut peer) = peer();
    peer.read_matrix().unwrap();
    peer.set_pwm_freq(&mut bus.clock(), PwmFreq::P15k6).unwrap();
    let unknown = [0xE0, 0xE2, 0xE0].map(Rule::NotWritable);
    assert_eq!(broken_rules(&bus), [&[Rule::AutoIncrement], unknown.as_slice()].concat());
}
