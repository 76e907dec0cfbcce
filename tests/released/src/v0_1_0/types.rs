//! Ways of naming the crate's types that a new bound, parameter or variant would break.

use is31fl::{
    Async, Blocking, Error, Strap, address::Address, board::*, is31fl3196a, is31fl3723, is31fl3737,
    layout, matrix::*, sim,
};

/// No parameter has a bound.
#[allow(clippy::type_complexity)]
struct Board<C, I2C, K: 'static, M, const N: usize> {
    driver: Option<Driver<C, I2C, M>>,
    blocking: Option<Driver<C, I2C>>,
    frame: Option<Frame<C>>,
    led: Option<Led<C>>,
    layout: Option<Layout<C, K, N>>,
    panel: Option<Panel<C, I2C, K, N, M>>,
    faults: Option<(Faults<C>, PanelFaults<C, K, N>, ExternalResistor<C>)>,
}

trait Named {
    const KIND: &str;
}

impl<C, I2C, M> Named for Driver<C, I2C, M> {
    const KIND: &str = "driver";
}

impl<C, I2C, K, const N: usize, M> Named for Panel<C, I2C, K, N, M> {
    const KIND: &str = "panel";
}

#[test]
fn parameters_need_no_bounds() {
    let Board::<(), (), (), (), 1> { driver, blocking, frame, led, layout, panel, faults } =
        Board {
            driver: None,
            blocking: None,
            frame: None,
            led: None,
            layout: None,
            panel: None,
            faults: None,
        };
    assert!(driver.is_none() && blocking.is_none() && frame.is_none() && led.is_none());
    assert!(layout.is_none() && panel.is_none() && faults.is_none());
    assert_eq!([Driver::<(), ()>::KIND, Panel::<(), (), (), 1>::KIND], ["driver", "panel"]);
}

mod with_one_import {
    use is31fl::matrix::MatrixChip;

    #[test]
    fn a_chip_has_its_constants() {
        use is31fl::is31fl3736::Chip;
        assert_eq!(Chip::NAME, "IS31FL3736");
        assert_eq!((<Chip as MatrixChip>::SW_PINS, <Chip as MatrixChip>::CS_PINS), (12, 8));
    }
}

#[test]
fn matches_need_no_wildcard() {
    macro_rules! count {
        ($type:ty: $($pattern:pat),+) => {
            let _: fn($type) = |value| match value { $($pattern => ()),+ };
        };
    }
    count!(Primary: Primary::Red, Primary::Green, Primary::Blue);
    count!(Progress: Progress::Done, Progress::Pending);
    count!(Strap: Strap::Gnd, Strap::Scl, Strap::Sda, Strap::Vcc);
    count!(Health: Health::Untested, Health::Good, Health::Faulty(FaultKind::Open | FaultKind::Short));
    count!(ClockRole: ClockRole::Standalone, ClockRole::Master, ClockRole::Slave);
    count!(LedMode: LedMode::Pwm, LedMode::Breath(PatternSlot::Abm1 | PatternSlot::Abm2 | PatternSlot::Abm3));
    count!(EitherBus<u8, ()>: EitherBus::First(_), EitherBus::Second(()));
    count!(sim::Defect: sim::Defect::Open, sim::Defect::Short);
    count!(Fault<is31fl3737::Chip>: Fault { led: _, kind: _ });
    assert_eq!((Blocking, Async), Default::default());
}

/// `MatrixChip` is the only bound, and the layout is made where `C` is not known.
fn corner<C: MatrixChip>(bus: &sim::Bus) -> Result<String, Error<sim::BusError>> {
    let layout = layout![Mono::at(0, Sw(C::SW_PINS), Cs(C::CS_PINS))];
    let mut panel = Panel::new([Driver::<C, _>::new(bus.clone(), Address::default())], layout);
    panel.init(Config::<C>::new().with_sw_pull_up(C::Resistor::RECOMMENDED), &mut bus.clock())?;
    panel.set_mode(0, LedMode::Breath(PatternSlot::Abm1))?;
    panel.start_breathing()?;
    Ok(panel.detect_faults(&mut bus.clock())?.to_string())
}

#[test]
fn one_bound_serves_for_everything() {
    let bus = sim::Bus::new();
    let chip = sim::Matrix::attach(&bus, sim::Model::Is31fl3723, 0x50).unwrap();
    chip.set_defect(12, 16, Some(sim::Defect::Open)).unwrap();
    assert_eq!(corner::<is31fl3723::Chip>(&bus).unwrap(), "LED 0 open (chip 0 SW12/CS16)");
}

#[test]
fn every_type_of_a_panel_is_inferred() {
    let driver = || is31fl3737::Is31fl3737::new(sim::Bus::new(), Default::default());
    let mut mono = Panel::new([driver()], layout![Mono::at(0, Sw(1), Cs(1))]);
    let mut rgb = Panel::new([driver()], layout![width: 1; Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)),]);
    mono.fill(7);
    rgb.fill((1, 2, 3));
    assert_eq!((mono.get(0), rgb.get(0)), (Ok(7), Ok([1, 2, 3])));
    let _: Panel<is31fl3737::Chip, sim::Bus, Rgb, 1> = rgb;
}

#[test]
fn the_chip_is_inferred_from_the_settings() {
    let (bus, config) = (sim::Bus::new(), is31fl3737::Config::new());
    let chip = sim::Matrix::attach(&bus, sim::Model::Is31fl3737, 0x50).unwrap();
    let mut leds = Driver::new(bus.clone(), Address::default());
    leds.init(config, &mut bus.clock()).unwrap();

    let driver = Driver::new(bus.clone(), Address::default());
    let mut panel = Panel::new([driver], layout![Mono::at(0, Sw(2), Cs(7))]);
    panel.init(config, &mut bus.clock()).unwrap();
    panel.fill(1);
    panel.flush().unwrap();
    assert_eq!(chip.lit(), [(2, 7)]);
}

#[test]
fn a_driver_is_as_plain_as_its_bus() {
    use std::panic::{RefUnwindSafe, UnwindSafe};
    fn plain<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() -> usize {
        size_of::<T>()
    }
    fn shorten<'a, C>(leds: Driver<C, &'static u8>) -> Driver<C, &'a u8> {
        leds
    }
    let _ = shorten::<()>;
    type Values = (is31fl3723::Frame, is31fl3723::Faults, Driver<(), ()>, Panel<(), (), Rgb, 1>);
    assert!(plain::<Values>() > 0);
}

#[test]
fn setting_the_pwm_frequency_gives_a_result() {
    let mut leds = is31fl3723::Is31fl3723::new(sim::Bus::new(), Default::default());
    assert_eq!(leds.set_pwm_frequency(PwmFrequency::Hz4200), Ok(()));
}

#[test]
fn a_table_can_be_checked_at_run_time() {
    let check =
        |table: Vec<Mono>| Layout::<is31fl3737::Chip, LedWiring<1>, 2>::new(table.leak(), None);
    assert_eq!(check(vec![Mono::at(1, Sw(12), Cs(12))]).unwrap().led_count(), 1);
    for (chip, sw, cs) in [(0, 0, 1), (0, 13, 1), (0, 1, 0), (1, 1, 17), (2, 1, 1), (32, 1, 1)] {
        let message = check(vec![Mono::at(chip, Sw(sw), Cs(cs))]).unwrap_err().to_string();
        assert!(message.contains(&format!("SW{sw}/CS{cs} of chip {chip}")), "{message}");
    }
}

#[test]
fn either_bus_has_the_error_of_its_buses() {
    let buses: [EitherBus<sim::Bus, sim::Bus>; 2] =
        [EitherBus::First(sim::Bus::new()), EitherBus::Second(sim::Bus::new())];
    for bus in buses {
        let outcome = is31fl3737::Is31fl3737::new(bus, Default::default()).probe();
        assert_eq!(outcome, Err(Error::Bus(sim::BusError::NoAcknowledge)));
    }
}

#[test]
fn every_listed_model_can_be_at_50h() {
    for &model in sim::Model::ALL {
        assert!(sim::Matrix::attach(&sim::Bus::new(), model, 0x50).is_ok());
    }
}

#[test]
fn futures_are_send() {
    fn run<T>(future: impl Future<Output = T> + Send) -> T {
        embassy_futures::block_on(future)
    }
    let bus = sim::Bus::new();
    let chip = sim::Matrix::attach(&bus, sim::Model::Is31fl3737, 0x50).unwrap();
    sim::SixChannel::attach(&bus, 0x64).unwrap();
    let (mut delay, mut sdb) = (bus.clock(), chip.sdb());
    let outcome: Result<_, Error<sim::BusError>> = run(async move {
        let mut six = is31fl3196a::Is31fl3196a::new_async(bus.clone(), Default::default());
        six.init(Default::default(), &mut delay).await?;
        six.restore().await?;

        let mut leds = is31fl3737::Is31fl3737::new_async(bus, Default::default());
        leds.hardware_wake(&mut sdb, &mut delay).await?;
        leds.init(Config::default(), &mut delay).await?;
        leds.detect_faults(&mut delay).await?;

        let mut panel = Panel::new([leds], layout![Mono::at(0, Sw(2), Cs(3))]);
        panel.set_power_limit(ExternalResistor::ohms::<20_000>(), 100);
        panel.init(Config::default(), &mut delay).await?;
        panel.fill(9);
        panel.flush_slice(40).await?;
        panel.detect_faults(&mut delay).await?;
        panel.shutdown().await?;
        panel.wake().await?;
        panel.restore().await
    });
    assert_eq!((outcome, chip.lit()), (Ok(()), vec![(2, 3)]));
}
