//! Everyday programs, which between them use each public path and method of the drivers and panels.

use embedded_graphics_core::{
    pixelcolor::{Gray8, Rgb888},
    prelude::*,
};
use is31fl::{
    Strap, Transport, board::*, gamma, is31fl3196a, is31fl3723, is31fl3733, is31fl3733b,
    is31fl3736, is31fl3737, is31fl3737b, is31fl3740, layout, matrix::*, sim,
};
use smart_leds_trait::{RGB8, SmartLedsWrite};

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[test]
fn every_chip_has_the_same_names() -> Outcome {
    macro_rules! light {
        ($($module:ident::$driver:ident),+) => {$({
            use $module::{Address, Config, ExternalResistor, Faults, Frame, Led, Resistor};
            let bus = sim::Bus::new();
            let chip = sim::Matrix::attach(&bus, sim::Model::$driver, 0x50)?;
            let mut leds = $module::$driver::new(bus.clone(), Address::from_7bit(0x50)?);
            leds.init(Config::new().with_cs_pull_down(Resistor::None), &mut bus.clock())?;
            let frame = Frame::from_fn(|led| if led == Led::at::<2, 3>() { 9 } else { 0 });
            leds.set_frame(&frame);
            let faults: Faults = leds.detect_faults(&mut bus.clock())?;
            assert!(faults.is_empty() && chip.lit() == [(2, 3)]);
            assert!(ExternalResistor::new(20_000)?.frame_microamps(&frame, 128) > 0);
        })+};
    }
    light!(
        is31fl3723::Is31fl3723,
        is31fl3733::Is31fl3733,
        is31fl3733b::Is31fl3733b,
        is31fl3736::Is31fl3736,
        is31fl3737::Is31fl3737,
        is31fl3737b::Is31fl3737b,
        is31fl3740::Is31fl3740
    );
    Ok(())
}

#[test]
fn a_matrix() -> Outcome {
    let bus = sim::Bus::new();
    let address = is31fl3723::Address::new(Strap::Scl, Strap::Vcc);
    let chip = sim::Matrix::attach(&bus, "3723".parse()?, address)?;
    let (mut leds, mut delay) = (is31fl3723::Is31fl3723::new(bus.clone(), address), bus.clock());
    leds.set_transport(Transport::new().with_max_write(32)?.with_max_gap(3));
    leds.probe()?;
    leds.reset_i2c(&mut chip.iicrst().ok_or("no pin")?, &mut delay)?;
    leds.init(Config::new().with_pwm_frequency(PwmFrequency::Hz26700), &mut delay)?;

    let (led, mut frame) = (Led::from_xy(3, 4)?, leds.frame());
    frame.clear(Gray8::new(5))?;
    leds.set_frame(&frame);
    leds.set(led, gamma::correct(128));
    leds.set_enabled(Led::from_pins(1, 1)?, false);
    leds.set_global_current(40);
    leds.set_clock_role(ClockRole::Master);
    leds.set_sw_pull_up(TimedResistor::K8Always);
    leds.set_interrupt_mask(InterruptMask::BREATH);
    leds.set_pattern(PatternSlot::Abm2, Pattern { loops: Loops::ONCE, ..Pattern::DEFAULT })?;
    leds.set_modes(Led::all().skip(190), LedMode::Breath(PatternSlot::Abm2));
    while !leds.flush_slice(9)?.is_done() {}
    leds.start_breathing()?;
    delay.advance(leds.timebase().step() * 10);
    assert!(leds.take_interrupts()?.has_finished(PatternSlot::Abm2) && leds.is_breathing());
    leds.stop_breathing()?;

    leds.hardware_shutdown(&mut chip.sdb())?;
    leds.hardware_wake(&mut chip.sdb(), &mut delay)?;
    assert_eq!((chip.brightness(5, 4)?, chip.lit().len()), (leds.get(led), 191));
    assert!(leds.is_enabled(led) && leds.mode(led) == LedMode::Pwm && leds.global_current() == 40);
    assert!(!leds.needs_flush() && !leds.is_shut_down());
    leds.reset(&mut delay)?;
    assert!(!leds.is_initialized() && leds.release().violations().is_empty());
    Ok(())
}

#[test]
fn a_sign() -> Outcome {
    const SIGN: Layout<is31fl3737::Chip, Rgb, 2> = layout!(
        grid: Grid::rgb_on_sw::<is31fl3737::Chip>(ColorOrder::Grb).tiled(1, 2).rotated(Rotation::Deg180)
    );
    let (bus, addresses) =
        (sim::Bus::new(), [Strap::Gnd, Strap::Vcc].map(is31fl3737::Address::new));
    let chips = addresses.map(|at| sim::Matrix::attach(&bus, sim::Model::Is31fl3737, at).unwrap());
    let mut sign =
        Panel::new(addresses.map(|at| is31fl3737::Is31fl3737::new(bus.clone(), at)), SIGN);
    sign.set_gamma(Some(gamma::correct));
    sign.set_power_limit(ExternalResistor::ohms::<20_000>(), 100);
    sign.init(Config::new().with_clock_role(ClockRole::Master), &mut bus.clock())?;
    bus.watch_peaks();

    sign.clear(Rgb888::WHITE)?;
    sign.write([RGB8::new(255, 0, 128)])?;
    assert!(bus.peak_milliamps() <= Some(100.0));
    let shown = |(chip, led): (u8, Led<_>)| chips[usize::from(chip)].brightness(led.sw(), led.cs());
    let first = sign.layout().channels(SIGN.index_at(0, 0).ok_or("no LED")?)?.map(shown);
    assert_eq!(first.collect::<Result<Vec<_>, _>>()?, sign.get(0)?);
    assert_eq!((sign.get(0)?, SIGN.size(), SIGN.led_count()), ([255, 0, 59], (12, 8), 96));

    sign.clear_power_limit();
    sign.set_global_current(200);
    sign.set_pattern(PatternSlot::Abm1, Pattern::DEFAULT)?;
    sign.set_rgb_modes(1, [LedMode::Pwm; 3])?;
    sign.drivers_mut()[1].set_cs_pull_down(PlainResistor::K1);
    assert!(sign.needs_flush() && sign.is_initialized() && sign.timebase() == Timebase::DEFAULT);
    sign.stop_breathing()?;
    assert_eq!((sign.global_current(), sign.drivers()[0].global_current()), (200, 200));
    assert_eq!((sign.failed_chips().count(), sign.release().len()), (0, 2));
    Ok(())
}

#[test]
fn fine_levels() -> Outcome {
    let (led, mut frame) = (is31fl3740::Led::at::<1, 1>(), is31fl3740::Frame::new());
    frame.set_level(led, Level::new(5)?);
    let mut leds = is31fl3740::Is31fl3740::new(sim::Bus::new(), Default::default());
    leds.set_pwm_bytes(led, frame.pwm_bytes(led));
    assert_eq!(leds.level(led).get(), 5);
    Ok(())
}

#[test]
fn a_status_light() -> Outcome {
    use is31fl3196a::{Address, Audio, Channel, ClockRole, Config, Current, Group, Pattern};
    let bus = sim::Bus::new();
    let chip = sim::SixChannel::attach(&bus, 0x64)?;
    let mut leds = is31fl3196a::Is31fl3196a::new(bus.clone(), Address::new(Strap::Gnd));
    leds.init(Config::new().with_current(Current::Ma5), &mut bus.clock())?;
    leds.set_color(Group::Rgb1, [1, 2, 3]);
    leds.set_enabled(Channel::Out2, false);
    leds.set_audio(None::<Audio>);
    leds.set_clock_role(ClockRole::Master)?;
    leds.set_mark(Some(Channel::Out4))?;
    leds.set_pattern(Group::Rgb2, Pattern::DEFAULT);
    leds.stage()?;
    leds.start_breathing(Group::Rgb2)?;
    leds.shutdown()?;
    leds.wake()?;
    assert_eq!((chip.outputs(), leds.is_breathing(Group::Rgb2)), ([1, 0, 3, 0, 0, 0], true));
    Ok(())
}
