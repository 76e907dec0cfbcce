//! Exact bytes, against embedded-hal-mock.

#![expect(clippy::unusual_byte_groupings, reason = "bits are grouped by register field")]

use std::iter::repeat_n;

use embedded_hal_mock::eh1::{
    delay::{CheckedDelay, NoopDelay, Transaction as Wait},
    i2c::Mock,
};
use is31fl::{
    Strap::{self, Gnd, Scl, Sda, Vcc},
    address::Address,
    is31fl3723, is31fl3737, is31fl3740,
    matrix::*,
};

use super::mode::*;
use crate::support::script::Script;

type Leds<C> = Driver<C, Mock, Mode>;

/// Expects the reset and the pictures of `init`, which are all that differs between chips.
fn expect_reset_and_clear<C: MatrixChip>(script: &mut Script) -> &mut Script {
    script.page(3).read(0x11, 0).page(1);
    let on = |pair: [u8; 2], count| pair.into_iter().cycle().take(count);
    match C::NAME {
        "IS31FL3723" | "IS31FL3733" | "IS31FL3733B" => {
            script.burst(0x00, [0; 0xC0]).page(0).burst(0x00, [0xFF; 0x18])
        }
        "IS31FL3737" | "IS31FL3737B" => {
            script.burst(0x00, [0; 0xBE]).page(0).burst(0x00, [0x3F; 0x18])
        }
        "IS31FL3736" => script.burst(0x00, [0; 0xBF]).page(0).burst(0x00, [0x55; 0x18]),
        _ => {
            for row in 0..12 {
                script.burst(row * 0x10, [0; 8]);
            }
            script.page(0).burst(0x00, on([0xFF, 0x00], 0x17))
        }
    }
}

fn started_at<C: MatrixChip>(
    address: Address<C::AddressScheme>,
    expected: u8,
) -> (Script, Leds<C>) {
    let mut script = Script::new(expected);
    let mut leds = new!(Leds<C>, script.i2c(), address);
    let mut delay = CheckedDelay::new(&[Wait::delay_us(3000)]);
    expect_reset_and_clear::<C>(&mut script)
        .page(3)
        .write(&[0x0F, 0x07, 0x07])
        .write(&[0x00, 0x01, 0x80]);
    script.check(|| run(leds.init(Config::default(), &mut delay))).unwrap();
    delay.done();
    (script, leds)
}

/// The function page is left selected.
fn started<C: MatrixChip>() -> (Script, Leds<C>) {
    started_at(Address::default(), 0x50)
}

fn flush<C: MatrixChip>(script: &mut Script, leds: &mut Leds<C>) {
    script.check(|| run(leds.flush())).unwrap();
}

on_every_auto_breath_chip!(init_and_an_idle_flush);

fn init_and_an_idle_flush<C: MatrixChip>() {
    let (mut script, mut leds) = started::<C>();
    flush(&mut script, &mut leds);
}

#[test]
fn every_address() {
    for (strap, address) in [(Gnd, 0x50), (Scl, 0x55), (Sda, 0x5A), (Vcc, 0x5F)] {
        started_at::<is31fl3737::Chip>(is31fl3737::Address::new(strap), address);
        started_at::<is31fl3740::Chip>(is31fl3740::Address::new(strap), address);
    }
    let bits: [(Strap, u8); 4] = [(Gnd, 0b00), (Scl, 0b01), (Sda, 0b10), (Vcc, 0b11)];
    for (addr2, a4_a3) in bits {
        for (addr1, a2_a1) in bits {
            let address = 0b101_0000 | a4_a3 << 2 | a2_a1;
            started_at::<is31fl3723::Chip>(is31fl3723::Address::new(addr1, addr2), address);
        }
    }
}

#[test]
fn init_with_every_setting_changed() {
    let (mut script, mut leds) = started::<is31fl3723::Chip>();
    let config = Config::new()
        .with_global_current(0x21)
        .with_clock_role(ClockRole::Slave)
        .with_pwm_frequency(PwmFrequency::Hz2100)
        .with_sw_pull_up(TimedResistor::K3Always)
        .with_cs_pull_down(TimedResistor::K8Always);
    expect_reset_and_clear::<is31fl3723::Chip>(&mut script).page(3);
    script.write(&[0x0F, 0b011, 0b101]).write(&[0x00, 0b1001_1001, 0x21]);
    script.check(|| run(leds.init(config, &mut NoopDelay))).unwrap();
}

fn assert_pwm_registers<C: MatrixChip>(cases: &[(u8, u8, u8)]) {
    let (mut script, mut leds) = started::<C>();
    script.page(1);
    for &(sw, cs, register) in cases {
        leds.set(Led::from_pins(sw, cs).unwrap(), 0xA5);
        flush(script.write(&[register, 0xA5]), &mut leds);
    }
}

#[test]
fn first_and_last_leds() {
    assert_pwm_registers::<is31fl3723::Chip>(&[(1, 1, 0x00), (12, 16, 0xBF)]);
    assert_pwm_registers::<is31fl3737::Chip>(&[
        (1, 1, 0x00),
        (1, 6, 0x05),
        (1, 7, 0x08),
        (12, 12, 0xBD),
    ]);
    assert_pwm_registers::<is31fl::is31fl3736::Chip>(&[(1, 1, 0x00), (1, 2, 0x02), (12, 8, 0xBE)]);

    let (mut script, mut leds) = started::<is31fl3740::Chip>();
    script.page(1);
    for (led, registers) in [
        (Led::at::<1, 1>(), [0x00, 0x10, 0x20, 0x30]),
        (Led::at::<3, 4>(), [0x86, 0x96, 0xA6, 0xB6]),
    ] {
        leds.set_pwm_bytes(led, [1, 2, 3, 4, 5, 6, 7, 8]);
        for (register, first) in registers.into_iter().zip([1, 3, 5, 7]) {
            script.write(&[register, first, first + 1]);
        }
        flush(&mut script, &mut leds);
    }
}

#[test]
fn on_off_bits() {
    let (mut script, mut leds) = started::<is31fl3737::Chip>();
    leds.set_enabled(Led::at::<1, 7>(), false);
    leds.set_enabled(Led::at::<12, 12>(), false);
    flush(script.page(0).write(&[0x01, 0b11_1110]).write(&[0x17, 0b01_1111]), &mut leds);

    let (mut script, mut leds) = started::<is31fl3740::Chip>();
    leds.set_enabled(Led::at::<1, 1>(), false);
    flush(script.page(0).write(&[0x00, 0xFC, 0, 0xFC, 0, 0xFC, 0, 0xFC]), &mut leds);
}

#[test]
fn every_global_current() {
    let (mut script, mut leds) = started::<is31fl3737::Chip>();
    for value in 0..=255 {
        leds.set_global_current(value);
        flush(script.write(&[0x01, value]), &mut leds);
    }
}

#[test]
fn every_clock_role_with_every_pwm_frequency() {
    use PwmFrequency::*;
    let (mut script, mut leds) = started::<is31fl3723::Chip>();
    for (role, sync) in
        [(ClockRole::Master, 0b01), (ClockRole::Slave, 0b10), (ClockRole::Standalone, 0b00)]
    {
        leds.set_clock_role(role);
        flush(script.write(&[0x00, sync << 6 | 1]), &mut leds);
        for (frequency, pfs) in [(Hz4200, 1), (Hz26700, 2), (Hz2100, 3), (Hz1050, 4), (Hz8400, 0)] {
            leds.set_pwm_frequency(frequency).unwrap();
            flush(script.write(&[0x00, sync << 6 | pfs << 3 | 1]), &mut leds);
        }
    }
}

fn assert_resistor_codes<C: MatrixChip>(in_code_order: [C::Resistor; 8]) {
    let (mut script, mut leds) = started::<C>();
    for (code, resistor) in (0..).zip(in_code_order) {
        leds.set_sw_pull_up(resistor);
        flush(script.write(&[0x0F, code]), &mut leds);
        leds.set_cs_pull_down(resistor);
        flush(script.write(&[0x10, code]), &mut leds);
    }
}

#[test]
fn every_resistor() {
    {
        use PlainResistor::*;
        assert_resistor_codes::<is31fl3737::Chip>([None, Ohm500, K1, K2, K4, K8, K16, K32]);
        assert_resistor_codes::<is31fl3740::Chip>([None, Ohm500, K1, K2, K4, K8, K16, K32]);
    }
    use TimedResistor::*;
    assert_resistor_codes::<is31fl3723::Chip>([
        None,
        Ohm500Blanking,
        Ohm500BlankingAlternative,
        K3Always,
        K4UpK68DownAlways,
        K8Always,
        K16Always,
        K32Blanking,
    ]);
}

#[test]
fn interrupt_registers_need_no_page() {
    let (mut script, mut leds) = started::<is31fl3737::Chip>();
    leds.set(Led::at::<1, 1>(), 1);
    flush(script.page(1).write(&[0x00, 1]), &mut leds);
    use InterruptMask as Mask;
    for (mask, bits) in [
        (Mask::OPEN, 1),
        (Mask::SHORT, 2),
        (Mask::BREATH, 4),
        (Mask::AUTO_CLEAR, 8),
        (Mask::all(), 15),
        (Mask::empty(), 0),
    ] {
        leds.set_interrupt_mask(mask);
        flush(script.write(&[0xF0, bits]), &mut leds);
    }
    use InterruptStatus as Status;
    for (bits, status) in [
        (1, Status::OPEN),
        (2, Status::SHORT),
        (4, Status::ABM1_FINISHED),
        (8, Status::ABM2_FINISHED),
        (16, Status::ABM3_FINISHED),
        (0xE0, Status::empty()),
    ] {
        assert_eq!(script.read(0xF1, bits).check(|| run(leds.take_interrupts())), Ok(status));
    }
    script.read(0xFE, 0).check(|| run(leds.probe())).unwrap();
}

#[test]
fn every_led_mode() {
    use PatternSlot::*;
    let (mut script, mut leds) = started::<is31fl3737::Chip>();
    script.page(2);
    for (mode, code) in [
        (LedMode::Breath(Abm1), 1),
        (LedMode::Breath(Abm2), 2),
        (LedMode::Breath(Abm3), 3),
        (LedMode::Pwm, 0),
    ] {
        leds.set_mode(Led::at::<2, 7>(), mode);
        assert_eq!(leds.mode(Led::at::<2, 7>()), mode);
        flush(script.write(&[0x18, code]), &mut leds);
    }
    let (mut script, mut leds) = started::<is31fl3740::Chip>();
    leds.set_mode(Led::at::<2, 1>(), LedMode::Breath(Abm2));
    script
        .page(2)
        .write(&[0x40, 2, 2])
        .write(&[0x50, 2, 2])
        .write(&[0x60, 2, 2])
        .write(&[0x70, 2, 2]);
    flush(&mut script, &mut leds);
}

/// T1 and T3 of 0.84 s, T2 of 0 and T4 of 0.21 s, endless.
const DEFAULT_PATTERN: [u8; 4] = [0b010_0000_0, 0b010_0001_0, 0, 0];

#[test]
fn every_field_of_every_pattern() {
    let base = Pattern::DEFAULT;
    let mut cases = Vec::new();
    for (code, &ramp) in (0..).zip(RampTime::ALL) {
        cases.push((Pattern { rise: ramp, ..base }, [code << 5, 0x42, 0, 0]));
        cases.push((Pattern { fall: ramp, ..base }, [0x40, code << 5 | 0x02, 0, 0]));
    }
    for (code, &hold) in (0..).zip(HoldTime::ALL) {
        cases.push((Pattern { hold, ..base }, [0x40 | code << 1, 0x42, 0, 0]));
    }
    for (code, &off) in (0..).zip(OffTime::ALL) {
        cases.push((Pattern { off, ..base }, [0x40, 0x40 | code << 1, 0, 0]));
    }
    for (lb, start) in (0..).zip([Phase::Rise, Phase::Hold, Phase::Fall, Phase::Off]) {
        cases.push((Pattern { start, ..base }, [0x40, 0x42, lb << 4, 0]));
    }
    cases.push((Pattern { end: EndState::On, ..base }, [0x40, 0x42, 0x40, 0]));
    for (count, lta, ltb) in [(1, 0, 1), (256, 1, 0), (612, 2, 100), (4095, 15, 255)] {
        cases.push((Pattern { loops: Loops::new(count).unwrap(), ..base }, [0x40, 0x42, lta, ltb]));
    }
    assert_eq!(cases.len(), 2 * 8 + 9 + 11 + 4 + 1 + 4);

    for (index, &slot) in PatternSlot::ALL.iter().enumerate() {
        let (mut script, mut leds) = started::<is31fl3737::Chip>();
        for &(pattern, bytes) in &cases {
            let mut registers = [DEFAULT_PATTERN; 3];
            registers[index] = bytes;
            leds.set_pattern(slot, pattern).unwrap();
            script
                .burst(0x02, registers.concat())
                .write(&[0x00, 0x01])
                .write(&[0x00, 0x03])
                .write(&[0x0E, 0x00]);
            script.check(|| run(leds.start_breathing())).unwrap();
        }
    }
}

#[test]
fn breathing_and_shutdown_keep_sync_and_pfs() {
    let (mut script, mut leds) = started::<is31fl3723::Chip>();
    leds.set_clock_role(ClockRole::Master);
    leds.set_pwm_frequency(PwmFrequency::Hz2100).unwrap();
    leds.set_mode(Led::at::<1, 2>(), LedMode::Breath(PatternSlot::Abm1));
    let expect_start = |script: &mut Script| {
        script.burst(0x02, [DEFAULT_PATTERN; 3].concat());
        script.write(&[0x00, 0b01_011_001]).write(&[0x00, 0b01_011_011]).write(&[0x0E, 0x00]);
    };
    expect_start(script.page(2).write(&[0x01, 0b01]).page(3));
    script.check(|| run(leds.start_breathing())).unwrap();
    script.write(&[0x00, 0b01_011_010]).check(|| run(leds.shutdown())).unwrap();
    expect_start(&mut script);
    script.check(|| run(leds.wake())).unwrap();
    script.write(&[0x00, 0b01_011_001]).check(|| run(leds.stop_breathing())).unwrap();
    script.page(3).read(0x11, 0).check(|| run(leds.reset(&mut NoopDelay))).unwrap();
}

#[test]
fn the_detection_sequence_at_every_pwm_frequency() {
    use PwmFrequency::*;
    for (frequency, pfs, micros) in [
        (Hz8400, 0, 3600),
        (Hz4200, 1, 7200),
        (Hz26700, 2, 3600),
        (Hz2100, 3, 14_400),
        (Hz1050, 4, 28_800),
    ] {
        let (mut script, mut leds) = started::<is31fl3723::Chip>();
        let config = pfs << 3 | 1;
        if frequency != Hz8400 {
            leds.set_pwm_frequency(frequency).unwrap();
            flush(script.write(&[0x00, config]), &mut leds);
        }
        script.write(&[0x01, 0x01]).page(1).burst(0x00, repeat_n(0xFF, 192));
        script.page(3).write(&[0x00, config]).write(&[0x00, config | 0b100]).page(0);
        for register in 0x18..=0x47 {
            script.read(
                register,
                match register {
                    0x1C => 0b0100_0000,
                    0x47 => 0b1000_0000,
                    _ => 0,
                },
            );
        }
        script.page(1).burst(0x00, repeat_n(0, 192)).page(3).write(&[0x00, config, 0x80]);
        let mut delay = CheckedDelay::new(&[Wait::delay_us(micros)]);
        let faults = script.check(|| run(leds.detect_faults(&mut delay))).unwrap();
        delay.done();
        assert_eq!(faults.to_string(), "SW3/CS7 open, SW12/CS16 short");
    }
}

#[test]
fn the_3740_is_read_only_where_its_flags_are() {
    let (mut script, mut leds) = started::<is31fl3740::Chip>();
    let every_row = |script: &mut Script, value| {
        (0..12).for_each(|row| _ = script.burst(row * 0x10, [value; 8]));
    };
    every_row(script.write(&[0x01, 0x01]).page(1), 0xFF);
    script.page(3).write(&[0x00, 0b001]).write(&[0x00, 0b101]).page(0);
    script.read(0x18, 0b0101_0101).read(0x20, 0b0000_0010).read(0x28, 0);
    script.read(0x30, 0).read(0x38, 0).read(0x40, 0b1000_0000);
    every_row(script.page(1), 0);
    script.page(3).write(&[0x00, 0b001, 0x80]);
    let faults = script.check(|| run(leds.detect_faults(&mut NoopDelay))).unwrap();
    assert_eq!(faults.to_string(), "SW2/CS1 open, SW3/CS4 short");
}
