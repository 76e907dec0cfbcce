//! Everyday programs, which between them use each public path and method that this release added.

use std::time::Duration;

use embedded_hal::digital::InputPin;
use is31fl::{
    Error, Strap,
    board::*,
    is31fl3731, is31fl3737, is31fl3741, is31fl3743a, is31fl3746a, layout,
    matrix::ClockRole,
    scaling::*,
    sim::{self, Bus, Matrix, Model},
};

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[test]
fn an_is31fl3741() -> Outcome {
    use is31fl3741::{Address, Config, ExternalResistor, Is31fl3741, Led, PwmFrequency, Resistor};
    let (bus, address, led) = (Bus::new(), Address::new(Strap::Vcc), Led::at::<8, 39>());
    let chip = Matrix::attach(&bus, Model::Is31fl3741, address)?;
    let config = Config::new()
        .with_global_current(9)
        .with_scanned_rows(8)?
        .with_pwm_frequency(PwmFrequency::Hz3600)
        .with_logic_levels(LogicLevels::High)
        .with_sw_pull_down(Resistor::K1)
        .with_cs_pull_up(Resistor::None);
    let mut leds = Is31fl3741::new(bus.clone(), address);
    leds.probe()?;
    leds.init(config, &mut bus.clock())?;
    leds.set(led, 255);
    leds.set_scaling(led, 51);
    leds.set_pwm_frequency(PwmFrequency::Hz900);
    leds.set_logic_levels(LogicLevels::Low);
    leds.set_sw_pull_down(Resistor::K2);
    leds.set_cs_pull_up(Resistor::K2);
    leds.set_interrupt_mask(InterruptMask::OPEN);
    chip.set_defect(1, 2, Some(sim::Defect::Open))?;
    let faults: is31fl3741::Faults = leds.detect_faults(&mut bus.clock())?;
    assert!(faults.is_open(Led::at::<1, 2>()) && chip.intb().is_low()?);
    assert_eq!(leds.take_interrupts()?, InterruptStatus::OPEN);
    assert_eq!((chip.brightness(8, 39)?, leds.scaling(led)), (51, 51));

    let resistor = ExternalResistor::ohms::<10_000>();
    assert!(resistor.scaled_led_microamps(255, 51, config) < resistor.scaled_peak_microamps(51, 9));
    Ok(())
}

#[test]
fn an_is31fl3743a_and_an_is31fl3746a() -> Outcome {
    let bus = Bus::new();
    let chip = Matrix::attach(&bus, Model::Is31fl3743a, 0x20)?;
    Matrix::attach(&bus, Model::Is31fl3746a, 0x60)?;
    let spread = Some(SpreadSpectrum { range: SpreadRange::Percent5, cycle: SpreadCycle::Us660 });
    let roll_off =
        Some(ThermalRollOff { start: RollOffStart::Celsius90, current: RollOffCurrent::Percent30 });

    let mut leds = is31fl3743a::Is31fl3743a::new(bus.clone(), Default::default());
    let config = Config::new().with_spread_spectrum(spread).with_thermal_roll_off(roll_off);
    leds.init(config.with_phase_delay(true).with_clock_role(ClockRole::Master), &mut bus.clock())?;
    assert_eq!([0x24, 0x25].map(|at| chip.register(2, at)), [Some(0x0F), Some(0xD3)]);
    leds.set_spread_spectrum(None);
    leds.set_thermal_roll_off(None);
    leds.set_phase_delay(false);
    leds.set_clock_role(ClockRole::Standalone);
    leds.set_cs_pull_up(SwitchedResistor::K8Always);
    leds.flush()?;
    assert_eq!([0x24, 0x25].map(|at| chip.register(2, at)), [Some(0); 2]);

    let mut leds = is31fl3746a::Is31fl3746a::new(bus.clone(), Default::default());
    let config = Config::new().with_pwm_frequency(is31fl3746a::PwmFrequency::Hz453);
    leds.init(config, &mut bus.clock())?;
    assert_eq!(bus.violations(), []);
    Ok(())
}

#[test]
fn an_is31fl3731() -> Outcome {
    use is31fl3731::*;
    static FRAMES: [Frame; 2] = [Frame::from_rows([[40; 16]; 9]), Frame::new()];
    let (bus, millis) = (Bus::new(), Duration::from_millis);
    let chip = Matrix::attach(&bus, Model::Is31fl3731, Address::new(Strap::Gnd))?;
    let mut leds = Is31fl3731::new(bus.clone(), Address::default());
    assert!(leds.set_hidden_frame(Some(Box::leak(Box::new(HiddenFrame::new())))).is_none());
    leds.init(Config::new().with_deghosting(), &mut bus.clock())?;
    leds.set_blinking(Led::at::<1, 1>(), true);
    leds.set_blink_period(Some(millis(540)))?;
    leds.set_breath(Some(Breath { rise: millis(26), fall: millis(26), off: millis(7) }))?;
    leds.set_breath(None)?;
    leds.set_audio_input(Audio { gain: AudioGain::Db3, agc: Agc::Slow });
    leds.set_audio_sync(true);
    chip.set_audio_level(255);
    leds.set_movie(Some(Movie::timed(&FRAMES, millis(110), Some(1))?));
    leds.flush()?;
    assert_eq!(chip.brightness(9, 16)?, 40);
    bus.clock().advance(millis(300));
    let FrameState { frame, has_finished, .. } = leds.take_frame_state()?;
    assert_eq!((frame, has_finished, leds.check_power()?), (None, true, true));
    leds.hardware_shutdown(&mut chip.sdb())?;
    assert_eq!(leds.flush(), Err(Error::HardwareShutdown));
    Ok(())
}

#[test]
fn a_keyboard_whose_half_comes_and_goes() -> Outcome {
    use is31fl3737::{Address, Chip, Is31fl3737};
    const KEYS: Layout<Chip, Rgb, 2> = layout![width: 2;
        Rgb::GAP,                            Mono::at(0, Sw(4), Cs(1)),
        Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)), Rgb::single(Mono::at(1, Sw(1), Cs(1))),
    ];
    let left = Bus::new();
    let (mut delay, right) = (left.clock(), Bus::with_clock(left.clock()));
    let chip = Matrix::attach(&left, Model::Is31fl3737, 0x50)?;
    let half = Matrix::attach(&right, Model::Is31fl3737, 0x50)?;
    let drivers = [MixedBus::First(left), MixedBus::Second(right)];
    let mut keys = Panel::new(drivers.map(|bus| Is31fl3737::new(bus, Address::default())), KEYS);
    keys.hardware_shutdown(&mut chip.sdb())?;
    keys.hardware_wake(&mut chip.sdb(), &mut delay)?;
    keys.init(Default::default(), &mut delay)?;
    keys.set_white_balance([255, 128, 0]);
    keys.set_enabled(1, false)?;
    keys.fill([200; 3]);

    half.set_connected(false);
    let error = MixedError::Second(sim::BusError::NoAcknowledge);
    assert_eq!(keys.flush(), Err(Error::Chip { chip: 1, error }));
    keys.set_present(1, false)?;
    assert_eq!(keys.absent_chips().collect::<Vec<_>>(), [1]);
    half.set_connected(true);
    assert!(keys.find_absent_chips() && !keys.check_power()?);
    keys.refresh();
    keys.flush()?;
    assert_eq!((chip.lit(), half.lit()), (vec![(1, 1), (2, 1)], vec![(1, 1)]));
    assert_eq!((keys.effective_global_current(), KEYS.position(3)), (128, Some((1, 1))));
    Ok(())
}

#[test]
fn the_products() {
    use products::*;
    let mono = [ADAFRUIT_16X9, ADAFRUIT_CHARLIEWING, ADAFRUIT_BONNET, PIMORONI_SCROLL_PHAT_HD];
    let rgb = [PIMORONI_KEYBOW_2040, PIMORONI_LED_SHIM, PIMORONI_RGB_5X5];
    assert_eq!(mono.map(|layout| layout.size()), [(16, 9), (15, 7), (16, 8), (17, 7)]);
    assert_eq!(rgb.map(|layout| layout.size()), [(4, 4), (28, 1), (5, 5)]);
    assert_eq!([ADAFRUIT_RGB_13X9.size(), FRAMEWORK_9X34.size()], [(13, 9), (9, 34)]);
}

#[test]
fn a_dropped_future_on_every_habit() -> Outcome {
    use embassy_futures::{block_on, poll_once};
    for &habit in sim::Habit::ALL {
        let bus = Bus::new();
        let chip = Matrix::attach(&bus, Model::Is31fl3746a, 0x60)?;
        let mut leds = is31fl3746a::Is31fl3746a::new_async(bus.clone(), Default::default());
        block_on(leds.init(Config::new(), &mut bus.clock()))?;
        bus.set_habit(habit);
        bus.stall_at(20);
        leds.fill(7);
        assert!(poll_once(leds.flush()).is_pending());
        block_on(leds.flush())?;
        bus.watch_peaks();
        assert!(chip.lit().len() == 72 && chip.lowest_light(1, 1)? > 0.0);
    }
    assert!(Model::of_every_kind().count() >= 11);
    Ok(())
}
