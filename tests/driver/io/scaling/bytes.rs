//! The exact bytes, from the datasheets.

use embedded_hal_mock::eh1::{delay::NoopDelay, i2c::Mock};
use is31fl::{
    Error, Strap, is31fl3741, is31fl3743a, is31fl3746a,
    matrix::{ClockRole, Driver, Led, Pinout, PlainResistor},
    scaling::*,
};

use super::mode::*;
use crate::support::script::Script;

type Mocked<C> = Driver<C, Mock, Mode, <C as Pinout>::Kind>;

fn started_3741() -> (Script, Mocked<is31fl3741::Chip>) {
    let mut script = Script::new(0x32);
    let mut leds =
        new!(Mocked<is31fl3741::Chip>, script.i2c(), is31fl3741::Address::new(Strap::Sda));
    script.page(4).write(&[0x3F, 0xAE]);
    script.page(2).burst(0x00, [0xFF; 180]).page(3).burst(0x00, [0xFF; 171]);
    script.page(4).write(&[0x01, 0x80, 0x77]).write(&[0x00, 0x01]);
    script.check(|| run(leds.init(Config::default(), &mut NoopDelay))).unwrap();
    (script, leds)
}

fn started_3743a() -> (Script, Mocked<is31fl3743a::Chip>) {
    let mut script = Script::new(0x27);
    let address = is31fl3743a::Address::new(Strap::Vcc, Strap::Scl);
    let mut leds = new!(Mocked<is31fl3743a::Chip>, script.i2c(), address);
    script.page(2).write(&[0x2F, 0xAE]).page(1).burst(0x01, [0xFF; 198]);
    script.page(2).write(&[0x01, 0x80, 0x33]).write(&[0x00, 0x01]);
    script.check(|| run(leds.init(Config::default(), &mut NoopDelay))).unwrap();
    (script, leds)
}

fn started_3746a() -> (Script, Mocked<is31fl3746a::Chip>) {
    let mut script = Script::new(0x69);
    let address = is31fl3746a::Address::new(Strap::Scl, Strap::Sda);
    let mut leds = new!(Mocked<is31fl3746a::Chip>, script.i2c(), address);
    script.page(1).write(&[0x8F, 0xAE]).page(1).burst(0x01, [0xFF; 72]);
    script.write(&[0x51, 0x80, 0x77]).write(&[0x50, 0x01]);
    script.check(|| run(leds.init(Config::default(), &mut NoopDelay))).unwrap();
    (script, leds)
}

/// Checks that `$change` and a flush make the one write `$bytes`, on the page that is selected.
macro_rules! writes {
    ($script:ident, $leds:ident: $($method:ident($value:expr) => $bytes:expr;)+) => {$(
        $leds.$method($value);
        $script.write(&$bytes).check(|| run($leds.flush())).unwrap();
    )+};
}

#[test]
fn the_corners_of_the_3741s_pages() {
    let (mut script, mut leds) = started_3741();
    let corners = [
        (1, 1, 0, 0x00),
        (7, 1, 1, 0x00),
        (2, 30, 0, 0x3B),
        (9, 30, 1, 0x59),
        (6, 30, 0, 0xB3),
        (1, 31, 1, 0x5A),
        (6, 2, 0, 0x97),
        (9, 39, 1, 0xAA),
    ];
    for (sw, cs, page, register) in corners {
        let led = Led::from_pins(sw, cs).unwrap();
        leds.set(led, 0xB5);
        script.page(page).write(&[register, 0xB5]).check(|| run(leds.flush())).unwrap();
        leds.set_scaling(led, 0x7F);
        script.page(page + 2).write(&[register, 0x7F]).check(|| run(leds.flush())).unwrap();
    }
}

#[test]
fn the_corners_of_the_3743a_and_the_3746a() {
    fn check<C: ScalingChip>(
        (mut script, mut leds): (Script, Mocked<C>),
        corners: [(u8, u8, u8); 3],
    ) {
        for (sw, cs, register) in corners {
            let led = Led::from_pins(sw, cs).unwrap();
            leds.set(led, 0xB5);
            script.page(0).write(&[register, 0xB5]).check(|| run(leds.flush())).unwrap();
            leds.set_scaling(led, 0x7F);
            script.page(1).write(&[register, 0x7F]).check(|| run(leds.flush())).unwrap();
        }
    }
    check(started_3743a(), [(1, 1, 0x01), (6, 17, 0x6B), (11, 18, 0xC6)]);
    check(started_3746a(), [(1, 1, 0x01), (2, 3, 0x15), (4, 18, 0x48)]);
}

#[test]
fn every_setting_of_the_3741() {
    use is31fl3741::PwmFrequency::*;
    let (mut script, mut leds) = started_3741();
    writes! { script, leds:
        set_global_current(0xC3) => [0x01, 0xC3];
        set_sw_pull_down(PlainResistor::Ohm500) => [0x02, 0b0001_0111];
        set_cs_pull_up(PlainResistor::K4) => [0x02, 0b0001_0100];
        set_pwm_frequency(Hz3600) => [0x36, 0b0011];
        set_pwm_frequency(Hz1800) => [0x36, 0b0111];
        set_pwm_frequency(Hz900) => [0x36, 0b1011];
        set_pwm_frequency(Hz29000) => [0x36, 0b0000];
        set_logic_levels(LogicLevels::High) => [0x00, 0b0000_1001];
        set_interrupt_mask(InterruptMask::OPEN | InterruptMask::AUTO_CLEAR) => [0xF0, 0b1_0001];
        set_interrupt_mask(InterruptMask::SHORT) => [0xF0, 0b0_0010];
    }
    let status = script.read(0xF1, 0b10).check(|| run(leds.take_interrupts()));
    assert_eq!(status, Ok(InterruptStatus::SHORT));
    script.write(&[0x00, 0b0000_1000]).check(|| run(leds.shutdown())).unwrap();
    script.write(&[0x00, 0b0000_1001]).check(|| run(leds.wake())).unwrap();
}

#[test]
fn every_setting_of_the_3743a() {
    use {RollOffCurrent::*, RollOffStart::*, SpreadCycle::*, SpreadRange::*, SwitchedResistor::*};
    let spread = |range, cycle| Some(SpreadSpectrum { range, cycle });
    let roll_off = |start, current| Some(ThermalRollOff { start, current });
    let (mut script, mut leds) = started_3743a();
    writes! { script, leds:
        set_sw_pull_down(Ohm500WhileOff) => [0x02, 0b0001_0011];
        set_cs_pull_up(K1WhileOff) => [0x02, 0b0001_0010];
        set_sw_pull_down(K1Always) => [0x02, 0b0100_0010];
        set_cs_pull_up(K2Always) => [0x02, 0b0100_0101];
        set_phase_delay(true) => [0x02, 0b1100_0101];
        set_sw_pull_down(K4Always) => [0x02, 0b1110_0101];
        set_cs_pull_up(None) => [0x02, 0b1110_0000];
        set_thermal_roll_off(roll_off(Celsius140, Percent75)) => [0x24, 0b0001];
        set_thermal_roll_off(roll_off(Celsius120, Percent55)) => [0x24, 0b0110];
        set_thermal_roll_off(roll_off(Celsius100, Percent30)) => [0x24, 0b1011];
        set_thermal_roll_off(roll_off(Celsius90, Percent75)) => [0x24, 0b1101];
        set_thermal_roll_off(Option::None) => [0x24, 0];
        set_spread_spectrum(spread(Percent5, Us660)) => [0x25, 0b0001_0011];
        set_clock_role(ClockRole::Master) => [0x25, 0b1101_0011];
        set_spread_spectrum(spread(Percent15, Us820)) => [0x25, 0b1101_0110];
        set_spread_spectrum(spread(Percent24, Us1200)) => [0x25, 0b1101_1001];
        set_spread_spectrum(spread(Percent34, Us1980)) => [0x25, 0b1101_1100];
        set_clock_role(ClockRole::Slave) => [0x25, 0b1001_1100];
        set_spread_spectrum(Option::None) => [0x25, 0b1000_0000];
        set_logic_levels(LogicLevels::High) => [0x00, 0b0000_1001];
    }
}

#[test]
fn every_frequency_of_the_3746a_is_enabled_first() {
    use is31fl3746a::PwmFrequency::*;
    let (mut script, mut leds) = started_3746a();
    let frequencies = [Hz14500, Hz7250, Hz3630, Hz1810, Hz906, Hz453, Hz29000];
    for (frequency, code) in frequencies.into_iter().zip([0x20, 0x40, 0x60, 0x80, 0xA0, 0xC0, 0x00])
    {
        leds.set_pwm_frequency(frequency);
        script.write(&[0xE0, 0x01]).write(&[0xE2, code]).check(|| run(leds.flush())).unwrap();
    }
}

#[test]
fn init_sends_every_setting_and_then_starts_the_chip() {
    let spread = SpreadSpectrum { range: SpreadRange::Percent15, cycle: SpreadCycle::Us660 };
    let roll_off =
        ThermalRollOff { start: RollOffStart::Celsius100, current: RollOffCurrent::Percent55 };
    let config = Config::new()
        .with_global_current(0x21)
        .with_sw_pull_down(SwitchedResistor::K1WhileOff)
        .with_cs_pull_up(SwitchedResistor::K2Always)
        .with_phase_delay(true)
        .with_pwm_frequency(is31fl3746a::PwmFrequency::Hz906)
        .with_spread_spectrum(Some(spread))
        .with_thermal_roll_off(Some(roll_off));
    let (mut script, mut leds) = started_3746a();
    script.page(1).write(&[0x8F, 0xAE]).page(1).burst(0x01, [0xFF; 72]);
    script.write(&[0xE0, 0x01]).write(&[0xE2, 0xA0]).write(&[0x5F, 0b1010, 0b1_0111]);
    script.write(&[0x51, 0x21, 0b1010_0101]).write(&[0x50, 0b0001_0001]);
    script.check(|| run(leds.init(config.with_scanned_rows(3).unwrap(), &mut NoopDelay))).unwrap();

    let config =
        Config::new().with_clock_role(ClockRole::Master).with_logic_levels(LogicLevels::High);
    let (mut script, mut leds) = started_3743a();
    script.page(2).write(&[0x2F, 0xAE]).page(1).burst(0x01, [0xFF; 198]);
    script.page(2).write(&[0x25, 0xC0]).write(&[0x01, 0x80, 0x33]).write(&[0x00, 0b1010_1001]);
    script.check(|| run(leds.init(config.with_scanned_rows(1).unwrap(), &mut NoopDelay))).unwrap();
}

#[test]
fn the_open_and_short_tests_of_the_3746a() {
    let (mut script, mut leds) = started_3746a();
    Led::all().filter(|led| led.sw() != 2).for_each(|led| leds.set_scaling(led, 0));
    script.burst(0x01, [0; 18]).burst(0x25, [0; 36]).check(|| run(leds.flush())).unwrap();

    script.write(&[0x51, 0x0F]).write(&[0x52, 0x00]).page(0).burst(0x13, [0xFF; 18]).page(1);
    script.write(&[0x50, 0b001]).write(&[0x50, 0b011]);
    script.read(0x56, 0b00_0001).read(0x57, 0).read(0x58, 0);
    script.write(&[0x50, 0b001]).write(&[0x50, 0b101]);
    script.read(0x56, 0).read(0x57, 0b00_0010).read(0x58, 0b10_0000);
    script.page(0).burst(0x13, [0; 18]).page(1).write(&[0x51, 0x80, 0x77]).write(&[0x50, 0x01]);
    let faults = script.check(|| run(leds.detect_faults(&mut NoopDelay))).unwrap();
    assert_eq!(faults.to_string(), "SW2/CS1 open, SW2/CS8 short, SW2/CS18 short");
}

#[test]
fn the_open_and_short_tests_of_the_3741() {
    let (mut script, mut leds) = started_3741();
    Led::all().filter(|&led| led != Led::at::<9, 39>()).for_each(|led| leds.set_scaling(led, 0));
    script.page(2).burst(0x00, [0; 180]).page(3).burst(0x00, [0; 170]);
    script.check(|| run(leds.flush())).unwrap();

    script.page(4).write(&[0x01, 0x01]).page(1).write(&[0xAA, 0xFF]).page(4);
    script.write(&[0x00, 0b001]).write(&[0x00, 0b011]).read(0x2F, 0b0011_1111);
    script.write(&[0x00, 0b001]).write(&[0x00, 0b101]).read(0x2F, 0b0100_0000);
    script.page(1).write(&[0xAA, 0x00]).page(4).write(&[0x01, 0x80]).write(&[0x00, 0x01]);
    let faults = script.check(|| run(leds.detect_faults(&mut NoopDelay))).unwrap();
    assert_eq!(faults.to_string(), "SW9/CS39 short");
}

#[test]
fn probe_tells_the_chip_by_its_id() {
    fn check<C: ScalingChip>((mut script, mut leds): (Script, Mocked<C>), own: &[u8]) {
        for id in 0..=0xFF {
            let outcome = script.read(0xFC, id).check(|| run(leds.probe()));
            assert_eq!(outcome, if own.contains(&id) { Ok(()) } else { Err(Error::WrongId(id)) });
        }
    }
    check(started_3741(), &[0x64]);
    check(started_3743a(), &[0x4E]);
    check(started_3746a(), &[0b1011_0010, 0b1101_0010]);
}
