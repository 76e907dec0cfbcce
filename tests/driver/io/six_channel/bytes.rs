//! Exact bytes, against embedded-hal-mock.

#![expect(clippy::unusual_byte_groupings, reason = "bits are grouped by register field")]

use embedded_hal_mock::eh1::{delay::NoopDelay, i2c::Mock};
use is31fl::{Strap, Transport, is31fl3196a::*};

use super::mode::*;
use crate::support::script::Script;

type Leds = Is31fl3196a<Mock, Mode>;

const DATA_UPDATE: &[u8] = &[0x10, 0x00];
const TIME_UPDATE: &[u8] = &[0x26, 0x00];

fn started_at(strap: Strap, address: u8) -> (Script, Leds) {
    let mut script = Script::new(address);
    let mut leds = new!(Leds, script.i2c(), Address::new(strap));
    script.write(&[0xFF, 0x00]).write(&[0x00, 0x01]);
    script.check(|| run(leds.init(Config::default(), &mut NoopDelay))).unwrap();
    (script, leds)
}

fn started() -> (Script, Leds) {
    started_at(Strap::Gnd, 0x64)
}

#[track_caller]
fn assert_flush(script: &mut Script, leds: &mut Leds, writes: &[&[u8]]) {
    for write in writes {
        script.write(write);
    }
    script.check(|| run(leds.flush())).unwrap();
}

#[test]
fn the_four_addresses() {
    for (strap, address) in [
        (Strap::Gnd, 0b11001_00),
        (Strap::Scl, 0b11001_01),
        (Strap::Sda, 0b11001_10),
        (Strap::Vcc, 0b11001_11),
    ] {
        assert!(started_at(strap, address).1.is_initialized());
    }
}

#[test]
fn init_sends_the_settings_before_it_starts_the_chip() {
    let (mut script, mut leds) = started();
    let config = Config::new()
        .with_current(Current::Ma5)
        .with_clock_role(ClockRole::Slave)
        .with_audio(Audio { gain: AudioGain::Db6, agc: Agc::Slow });
    script.write(&[0xFF, 0]).write(&[0x03, 0b101]).write(&[0x04, 0b1_011_0_010]).write(&[0x00, 1]);
    script.check(|| run(leds.init(config, &mut NoopDelay))).unwrap();
}

#[test]
fn nothing_costs_no_transfer_one_channel_two_and_all_six_seven() {
    let (mut script, mut leds) = started();
    leds.fill(0);
    assert_flush(&mut script, &mut leds, &[]);
    for (&channel, register) in Channel::ALL.iter().zip(0x07..=0x0C) {
        leds.set(channel, 0xB5);
        assert_flush(&mut script, &mut leds, &[&[register, 0xB5], DATA_UPDATE]);
    }
    leds.set_color(Group::Rgb1, [1, 2, 3]);
    leds.set_color(Group::Rgb2, [4, 5, 6]);
    assert_flush(
        &mut script,
        &mut leds,
        &[&[7, 1], &[8, 2], &[9, 3], &[10, 4], &[11, 5], &[12, 6], DATA_UPDATE],
    );
}

#[test]
fn bursts_are_sent_only_after_opting_in() {
    let (mut script, mut leds) = started();
    leds.set_transport(Transport::new());
    leds.set(Channel::Out1, 1);
    leds.set_color(Group::Rgb2, [4, 5, 6]);
    assert_flush(&mut script, &mut leds, &[&[0x07, 1, 0, 0, 4, 5, 6], DATA_UPDATE]);
}

#[test]
fn on_off_skips_d3() {
    let (mut script, mut leds) = started();
    for (&channel, bits) in Channel::ALL.iter().zip([0x76, 0x75, 0x73, 0x67, 0x57, 0x37]) {
        Channel::ALL.iter().for_each(|&other| leds.set_enabled(other, other != channel));
        assert_flush(&mut script, &mut leds, &[&[0x01, bits], DATA_UPDATE]);
    }
}

#[test]
fn every_current_and_role() {
    let (mut script, mut leds) = started();
    let table = [
        (5, 0b011),
        (10, 0b010),
        (15, 0b001),
        (20, 0b000),
        (25, 0b111),
        (30, 0b110),
        (35, 0b101),
        (40, 0b100),
    ];
    for (&current, (milliamps, code)) in Current::ALL.iter().zip(table) {
        assert_eq!(current.milliamps(), milliamps);
        leds.set_current(current);
        assert_flush(&mut script, &mut leds, &[&[0x04, code << 4]]);
    }
    for (role, bits) in [(ClockRole::Slave, 0b1_100_0000), (ClockRole::Master, 0b0_100_0000)] {
        leds.set_clock_role(role).unwrap();
        assert_flush(&mut script, &mut leds, &[&[0x04, bits]]);
    }
}

#[test]
fn a_higher_current_follows_the_colour_and_a_lower_one_goes_before_it() {
    let (mut script, mut leds) = started();
    for (current, value, writes) in [
        (Current::Ma5, 255, [&[0x07, 255], &[0x04, 0x30], DATA_UPDATE]),
        (Current::Ma40, 32, [&[0x07, 32], DATA_UPDATE, &[0x04, 0x40]]),
        (Current::Ma25, 51, [&[0x07, 51], &[0x04, 0x70], DATA_UPDATE]),
    ] {
        leds.set_current(current);
        leds.set(Channel::Out1, value);
        assert_flush(&mut script, &mut leds, &writes);
    }
}

#[test]
fn every_audio_setting() {
    use AudioGain::*;
    let (mut script, mut leds) = started();
    for (agc, bits) in [(Agc::Off, 0b1_1_0), (Agc::Slow, 0b1_0_1), (Agc::Fast, 0b1_0_0)] {
        leds.set_audio(Some(Audio { gain: Db0, agc }));
        assert_flush(&mut script, &mut leds, &[&[0x03, bits]]);
    }
    for (gain, code) in [Db3, Db6, Db9, Db12, Db15, Db18, Db21].into_iter().zip(1..) {
        leds.set_audio(Some(Audio { gain, agc: Agc::Fast }));
        assert_flush(&mut script, &mut leds, &[&[0x04, code]]);
    }
    leds.set_audio(None);
    assert_flush(&mut script, &mut leds, &[&[0x03, 0]]);
}

#[test]
fn every_mark_and_its_end_before_a_change_to_slave() {
    let (mut script, mut leds) = started();
    for (&channel, bits) in Channel::ALL.iter().zip(0b1_0_000..) {
        leds.set_mark(Some(channel)).unwrap();
        assert_flush(&mut script, &mut leds, &[&[0x06, bits]]);
    }
    leds.set_mark(None).unwrap();
    leds.set_clock_role(ClockRole::Slave).unwrap();
    assert_flush(&mut script, &mut leds, &[&[0x06, 0], &[0x04, 0x80]]);
}

#[test]
fn every_t1_t2_and_t3() {
    use RampTime::*;
    for (group, register) in [(Group::Rgb1, 0x1A), (Group::Rgb2, 0x1B)] {
        let (mut script, mut leds) = started();
        for (fall, dt) in [(FallTime::TwiceRise, 1), (FallTime::AsRise, 0)] {
            for (&hold, b) in HoldTime::ALL.iter().zip(0..8) {
                for (rise, a) in [X1, X2, X4, X8, X16, NoBreathing, NoBreathingAlternative, Instant]
                    .into_iter()
                    .zip(0..)
                {
                    leds.set_pattern(group, Pattern { rise, hold, fall, ..Pattern::DEFAULT });
                    assert_flush(&mut script, &mut leds, &[&[register, dt << 7 | b << 4 | a]]);
                }
            }
        }
    }
}

#[test]
fn every_t0_and_t4() {
    for channel in 0..6 {
        let (mut script, mut leds) = started();
        for (a, b) in (0..16).flat_map(|a| (0..4).map(move |b| (a, b))).rev() {
            let mut times = [OffTime::ZERO; 3];
            times[usize::from(channel % 3)] = OffTime::new(a, b).unwrap();
            let pattern = Pattern { delay: times, off: times, ..Pattern::DEFAULT };
            leds.set_pattern(Group::ALL[usize::from(channel / 3)], pattern);
            let code = b << 4 | a;
            assert_flush(
                &mut script,
                &mut leds,
                &[&[0x11 + channel, code], &[0x1D + channel, code]],
            );
        }
    }
}

#[test]
fn every_ramping_mode() {
    let (mut script, mut leds) = started();
    for (group, ramping, bits) in [
        (Group::Rgb1, Ramping::HoldAtPeak, 0b01_00_00),
        (Group::Rgb1, Ramping::HoldDark, 0b01_00_01),
        (Group::Rgb2, Ramping::HoldAtPeak, 0b11_00_01),
        (Group::Rgb2, Ramping::HoldDark, 0b11_00_11),
        (Group::Rgb1, Ramping::Disabled, 0b10_00_10),
    ] {
        leds.set_pattern(group, Pattern { ramping, ..Pattern::DEFAULT });
        assert_flush(&mut script, &mut leds, &[&[0x05, bits]]);
    }
}

#[test]
fn breathing_shutdown_and_wake() {
    let (mut script, mut leds) = started();
    script
        .write(&[0x03, 0x10])
        .write(TIME_UPDATE)
        .check(|| run(leds.start_breathing(Group::Rgb1)))
        .unwrap();
    script
        .write(&[0x03, 0x30])
        .write(TIME_UPDATE)
        .check(|| run(leds.start_breathing(Group::Rgb2)))
        .unwrap();
    script.write(&[0x03, 0x20]).check(|| run(leds.stop_breathing(Group::Rgb1))).unwrap();

    leds.set(Channel::Out4, 9);
    script.write(&[0x00, 0]).check(|| run(leds.shutdown())).unwrap();
    script.write(&[0x0A, 9]).write(DATA_UPDATE).write(&[0x00, 1]).write(TIME_UPDATE);
    script.check(|| run(leds.wake())).unwrap();
    script.check(|| run(leds.wake())).unwrap();
    script.write(&[0xFF, 0]).check(|| run(leds.reset(&mut NoopDelay))).unwrap();
}

#[test]
fn a_raw_write_is_one_transfer_and_flushes_nothing() {
    let (mut script, mut leds) = started();
    leds.set(Channel::Out1, 9);
    script.write(&[0xFD, 0x5A]).check(|| run(leds.write_register(0xFD, 0x5A))).unwrap();
    assert_flush(&mut script, &mut leds, &[&[0x07, 9], DATA_UPDATE]);
}
