//! Ways of naming this release's types that a new bound, parameter or variant would break.

use embedded_hal::{delay::DelayNs, i2c::I2c};
use is31fl::{
    Async, Blocking, Error,
    address::{self, Address},
    board::*,
    is31fl3731, is31fl3737, is31fl3741, is31fl3743a, is31fl3746a, layout,
    matrix::*,
    scaling::{self, ScalingChip},
    sim,
};

fn corner<C: AnyMatrix>(config: C::Config) -> Vec<(u8, u8)> {
    let (bus, address) = (sim::Bus::new(), Address::<C::Addresses>::default());
    let chip = sim::Matrix::attach(&bus, C::PART.parse().unwrap(), address).unwrap();
    let leds: Driver<C, _, Blocking, C::Kind> = Driver::new(bus.clone(), address);
    let mut panel: Panel<C, _, Mono, 1, Blocking, C::Kind> =
        Panel::new([leds], layout![Mono::at(0, Sw(C::SW_COUNT), Cs(C::CS_COUNT))]);
    panel.init(config, &mut bus.clock()).unwrap();
    panel.set_power_limit(ExternalResistor::<C>::ohms::<20_000>(), 100);
    panel.fill(9);
    panel.flush().unwrap();
    chip.lit()
}

#[test]
fn one_bound_serves_every_kind() {
    assert_eq!(corner::<is31fl3737::Chip>(Config::new()), [(12, 12)]);
    assert_eq!(corner::<is31fl3741::Chip>(scaling::Config::new()), [(9, 39)]);
    assert_eq!(corner::<is31fl3731::Chip>(Default::default()), [(9, 16)]);
}

type Leds<C, I> = Driver<C, I, Blocking, <C as Pinout>::Kind>;

fn dim<C: HasGlobalCurrent, I>(leds: &mut Leds<C, I>) {
    leds.set_global_current(1);
}

fn switch<C: HasOnOffBits, I>(leds: &mut Leds<C, I>) {
    leds.set_enabled(Led::at::<1, 1>(), false);
}

fn test<C: HasFaultTest, I: I2c>(
    leds: &mut Leds<C, I>,
    delay: &mut impl DelayNs,
) -> Result<Faults<C, C::Kind>, Error<I::Error>> {
    leds.detect_faults(delay)
}

fn scale<C: ScalingChip, I>(leds: &mut Leds<C, I>, resistor: C::Resistor) -> scaling::Config<C> {
    leds.set_scaling(Led::at::<1, 1>(), 0);
    dim(leds);
    scaling::Config::new().with_cs_pull_up(resistor)
}

/// An auto-breath chip has all the bounds that came later.
fn older<C: MatrixChip, I: I2c>(leds: &mut Driver<C, I>, delay: &mut impl DelayNs) -> bool {
    dim(leds);
    switch(leds);
    test(leds, delay).is_ok()
}

#[test]
fn each_ability_is_a_bound() {
    let bus = sim::Bus::new();
    let mut leds = is31fl3743a::Is31fl3743a::new(bus.clone(), Default::default());
    let _: is31fl3743a::Config = scale(&mut leds, is31fl3743a::Resistor::None);
    assert_eq!(leds.global_current(), 1);
    let mut leds = is31fl3737::Is31fl3737::new(bus.clone(), Default::default());
    assert!(!older(&mut leds, &mut bus.clock()));

    fn has_all<C>(_: C)
    where
        C: scaling::HasLogicLevels + scaling::HasPhaseDelay + scaling::HasSpreadSpectrum,
        C: scaling::HasSync + scaling::HasThermalRollOff,
    {
    }
    fn has_interrupts(_: impl scaling::HasInterrupts) {}
    has_all(is31fl3743a::Chip);
    has_interrupts(is31fl3741::Chip);
}

#[test]
fn the_aliases_are_the_generic_types() {
    type Kind = <is31fl3746a::Chip as Pinout>::Kind;
    type Generic = Panel<is31fl3746a::Chip, (), Rgb, 2, Async, Kind>;
    let _: fn(is31fl3746a::Panel<(), Rgb, 2, Async>) -> Generic = |panel| panel;
    let _: fn(is31fl3746a::Frame) -> Frame<is31fl3746a::Chip, Kind> = |frame| frame;
    let _: Option<(is31fl3731::Panel<(), Mono, 1>, is31fl3741::Panel<(), Mono, 1>)> = None;
    let addresses = [
        Address::<address::From20>::default().get(),
        Address::<address::From30>::default().get(),
        Address::<address::From60>::default().get(),
        Address::<address::From74>::default().get(),
    ];
    assert_eq!(addresses, [0x20, 0x30, 0x60, 0x74]);
}

#[test]
fn a_panel_can_be_a_static_and_its_futures_are_send() {
    type Sign = is31fl3741::Panel<sim::Bus, Rgb, 1, Async>;
    const fn sign(bus: sim::Bus) -> Sign {
        let address = is31fl3741::Address::new(is31fl::Strap::Gnd);
        Panel::new([Driver::new_async(bus, address)], products::ADAFRUIT_RGB_13X9)
    }
    fn run<T>(future: impl Future<Output = T> + Send) -> T {
        embassy_futures::block_on(future)
    }
    let bus = sim::Bus::new();
    sim::Matrix::attach(&bus, sim::Model::Is31fl3741, 0x30).unwrap();
    let mut sign = sign(bus.clone());
    run(sign.init(Default::default(), &mut bus.clock())).unwrap();
    assert_eq!((run(sign.check_power()), run(sign.find_absent_chips())), (Ok(false), false));
}

#[test]
fn the_chip_of_a_frame_follows_from_its_rows_and_the_rows_from_the_chip() {
    let unnamed = Frame::from_rows([[7; 16]; 9]);
    assert_eq!(unnamed.get(Led::at::<9, 16>()), 7);
    assert_eq!(is31fl3731::Frame::from_rows(Default::default()), Frame::new());
}

#[test]
fn the_simulators_errors_can_be_cast_to_numbers() {
    use sim::BusError::{Injected, NoAcknowledge, Stalled};
    assert_eq!([NoAcknowledge, Injected, Stalled].map(|error| error as u8), [0, 1, 2]);
}
