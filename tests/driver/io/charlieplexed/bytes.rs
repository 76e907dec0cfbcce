//! Exact transfers, from the datasheet's tables.

use std::time::Duration;

use embedded_hal_mock::eh1::{delay::NoopDelay, i2c::Mock};
use is31fl::{Strap, is31fl3731::*};

use super::{FRAMES, memory, mode::*};
use crate::support::{millis, script::Script};

type Mocked = Is31fl3731<Mock, Mode>;

const FUNCTION: [u8; 2] = [0xFD, 0x0B];

fn frame(pwm: u8) -> impl Iterator<Item = u8> {
    [0xFF; 18].into_iter().chain([0; 18]).chain([pwm; 144])
}

fn expect_settings(script: &mut Script) -> &mut Script {
    script.write(&FUNCTION).write(&[0x0A, 0]);
    script.write(&[0x02, 0, 0, 0, 0, 0]).write(&[0x08, 0, 0]).write(&[0x0B, 0, 1])
}

fn expect_start(script: &mut Script) -> &mut Script {
    script.write(&[0xFD, 0]).burst(0x00, frame(0));
    script.write(&FUNCTION).write(&[0x00, 0, 0]).write(&[0x0A, 1])
}

/// With the function page selected.
fn started() -> (Script, Mocked) {
    let mut script = Script::new(0x74);
    let mut leds = new!(Mocked, script.i2c(), Address::default());
    expect_start(expect_settings(&mut script))
        .check(|| run(leds.init(Config::new(), &mut NoopDelay)))
        .unwrap();
    (script, leds)
}

fn flush(script: &mut Script, leds: &mut Mocked) {
    script.check(|| run(leds.flush())).unwrap();
}

#[test]
fn init_writes_the_ghost_register_only_on_request_and_at_every_address() {
    for (strap, address) in
        [(Strap::Gnd, 0x74), (Strap::Scl, 0x75), (Strap::Sda, 0x76), (Strap::Vcc, 0x77)]
    {
        let mut script = Script::new(address);
        let mut leds = new!(Mocked, script.i2c(), Address::new(strap));
        expect_start(expect_settings(&mut script).write(&[0xC2, 0x10]));
        script.check(|| run(leds.init(Config::new().with_deghosting(), &mut NoopDelay))).unwrap();
    }
}

#[test]
fn the_three_registers_of_an_led() {
    // Table 7.
    for (y, x, control, blink, bit, pwm) in [
        (1, 1, 0x00, 0x12, 0x01, 0x24),
        (1, 9, 0x01, 0x13, 0x01, 0x2C),
        (4, 8, 0x06, 0x18, 0x80, 0x5B),
        (6, 11, 0x0B, 0x1D, 0x04, 0x7E),
        (9, 15, 0x11, 0x23, 0x40, 0xB2),
    ] {
        let (mut script, mut leds) = started();
        let led = Led::from_pins(y, x).unwrap();
        leds.set(led, 0xB5);
        flush(script.write(&[0xFD, 0]).write(&[pwm, 0xB5]), &mut leds);
        leds.set_enabled(led, false);
        flush(script.write(&[control, !bit]), &mut leds);
        leds.set_blinking(led, true);
        flush(script.write(&[blink, bit]), &mut leds);
        leds.set_blinking(led, false);
        flush(script.write(&[blink, 0]), &mut leds);
    }
}

#[test]
fn every_blink_period() {
    let (mut script, mut leds) = started();
    for (period, bits) in
        (1..=7).map(|a| (Some(millis(270 * a)), 0x08 | a as u8)).chain([(None, 0)])
    {
        leds.set_blink_period(period).unwrap();
        flush(script.write(&[0x05, bits]), &mut leds);
    }
}

#[test]
fn every_breath_time() {
    let (mut script, mut leds) = started();
    let ramps = [26, 52, 104, 208, 416, 832, 1664, 3328].map(millis);
    let offs = [3_500, 7_000, 14_000, 28_000, 56_000, 112_000, 224_000, 448_000];
    for (code, off) in offs.map(Duration::from_micros).into_iter().enumerate() {
        leds.set_breath(Some(Breath { rise: ramps[code], fall: ramps[7 - code], off })).unwrap();
        let code = code as u8;
        flush(script.write(&[0x08, (7 - code) << 4 | code, 0x10 | code]), &mut leds);
    }
    leds.set_breath(None).unwrap();
    flush(script.write(&[0x09, 0x07]), &mut leds);
}

#[test]
fn every_audio_setting() {
    use AudioGain::*;
    let (mut script, mut leds) = started();
    for (agc, bits) in [(Agc::Slow, 0x08), (Agc::Fast, 0x18), (Agc::Off, 0x00)] {
        for (gain, code) in [Db0, Db3, Db6, Db9, Db12, Db15, Db18, Db21].into_iter().zip(0..) {
            leds.set_audio_input(Audio { gain, agc });
            flush(script.write(&[0x0B, bits | code]), &mut leds);
        }
    }
    for (is_on, bit) in [(true, 1), (false, 0)] {
        leds.set_audio_sync(is_on);
        flush(script.write(&[0x06, bit]), &mut leds);
    }
}

fn expect_frames(script: &mut Script, first_page: u8) -> &mut Script {
    for page in first_page..8 {
        script.write(&[0xFD, page]).burst(0x00, frame(101 + page - first_page));
    }
    script.write(&FUNCTION)
}

#[test]
fn a_movie_of_every_length() {
    // The frames, FNS and FS.
    for (frames, number, start) in
        [(1, 1, 7), (2, 2, 6), (3, 3, 5), (4, 4, 4), (5, 5, 3), (6, 6, 2), (7, 7, 1), (8, 0, 0)]
    {
        let (mut script, mut leds) = started();
        leds.set_movie(Some(Movie::timed(&FRAMES[..frames], millis(253), Some(3)).unwrap()));
        expect_frames(script.write(&[0x02, 0x30 | number, 23]), start);
        script.write(&[0x00, 0x08 | start, start][..if start == 0 { 2 } else { 3 }]);
        flush(&mut script, &mut leds);
    }
}

#[test]
fn every_loop_count_and_the_ends_of_the_delay() {
    let (mut script, mut leds) = started();
    let movie = |delay, loops| Some(Movie::timed(&FRAMES[..2], millis(delay), loops).unwrap());
    leds.set_movie(movie(11, None));
    flush(expect_frames(script.write(&[0x02, 0x02, 1]), 6).write(&[0x00, 0x0E, 6]), &mut leds);
    for loops in 1..=7 {
        leds.set_movie(movie(11, Some(loops)));
        script.write(&[0x02, loops << 4 | 2]).write(&[0x00, 0x00]).write(&[0x00, 0x0E]);
        flush(&mut script, &mut leds);
    }
    for (delay, code) in [(693, 63), (704, 0), (16, 1), (17, 2)] {
        leds.set_movie(movie(delay, Some(7)));
        flush(script.write(&[0x03, code]).write(&[0x00, 0x00]).write(&[0x00, 0x0E]), &mut leds);
    }
    leds.set_movie(None);
    flush(script.write(&[0x00, 0, 0]), &mut leds);
}

#[test]
fn every_frame_as_a_still() {
    let (mut script, mut leds) = started();
    leds.set_movie(Some(Movie::still(&FRAMES, 0).unwrap()));
    expect_frames(&mut script, 0);
    for index in 1..8 {
        leds.set_movie(Some(Movie::still(&FRAMES, index).unwrap()));
        flush(script.write(&[0x01, index]), &mut leds);
    }
}

#[test]
fn audio_frame_play() {
    let (mut script, mut leds) = started();
    let movie = |micros| Some(Movie::audio(&FRAMES, Duration::from_micros(micros)).unwrap());
    leds.set_movie(movie(644));
    // 03h takes over as the sign of lost power, so all is sent again.
    script.write(&[0x02, 0, 1, 0, 0, 0]).write(&[0x08, 0, 0]).write(&[0x0B, 0, 14]);
    script.write(&[0xFD, 0]).burst(0x00, frame(0)).write(&FUNCTION).write(&[0x00, 0, 0]);
    flush(expect_frames(&mut script, 0).write(&[0x00, 0x10]).write(&[0x0A, 1]), &mut leds);
    for (micros, code) in [(46, 1), (11_730, 255), (11_776, 0)] {
        leds.set_movie(movie(micros));
        flush(script.write(&[0x0C, code]), &mut leds);
    }
    assert_eq!(script.write(&FUNCTION).read(0x03, 1).check(|| run(leds.check_power())), Ok(true));
}

#[test]
fn frames_that_take_their_intensity_from_the_first() {
    static DOT: [Frame; 1] = {
        let mut rows = [[0; 16]; 9];
        rows[1][10] = 1;
        [Frame::from_rows(rows)]
    };
    let (mut script, mut leds) = started();
    leds.set_movie(Some(Movie::still(&DOT, 0).unwrap().with_picture_intensity()));
    script
        .write(&[0x05, 0x20])
        .write(&[0xFD, 7])
        .burst(0x00, [0, 0, 0, 0x04].into_iter().chain([0; 32]));
    flush(script.write(&FUNCTION).write(&[0x01, 7]), &mut leds);
    leds.set_movie(None);
    flush(script.write(&[0x01, 0]).write(&[0x05, 0]), &mut leds);
}

#[test]
fn the_frame_state() {
    let (mut script, mut leds) = started();
    leds.set_movie(Some(Movie::still(&FRAMES[..3], 0).unwrap()));
    for (bits, frame, has_finished) in
        [(0x05, Some(0), false), (0x17, Some(2), true), (0x10, None, true)]
    {
        let state = script.read(0x07, bits).check(|| run(leds.take_frame_state())).unwrap();
        assert_eq!((state.frame, state.has_finished), (frame, has_finished));
    }
}

#[test]
fn a_hidden_frame_is_sent_what_it_lacks_and_then_shown() {
    let (mut script, mut leds) = started();
    leds.set_hidden_frame(memory());
    script.write(&[0xFD, 1]).burst(0x00, frame(0)).write(&FUNCTION).write(&[0x01, 1]);
    flush(script.write(&[0xFD, 0]).burst(0x00, frame(0)), &mut leds);

    leds.set(Led::at::<1, 1>(), 9);
    flush(script.write(&[0x24, 9]).write(&FUNCTION).write(&[0x01, 0]), &mut leds);
    leds.set(Led::at::<9, 16>(), 8);
    script.write(&[0xFD, 1]).write(&[0x24, 9]).write(&[0xB3, 8]);
    flush(script.write(&FUNCTION).write(&[0x01, 1]), &mut leds);
    // The other frame has this picture still.
    leds.set(Led::at::<9, 16>(), 0);
    flush(script.write(&[0x01, 0]), &mut leds);
    flush(&mut script, &mut leds);
}

#[test]
fn the_verbs() {
    let (mut script, mut leds) = started();
    script.write(&[0x0A, 0]).check(|| run(leds.shutdown())).unwrap();
    script.write(&[0x0A, 1]).check(|| run(leds.wake())).unwrap();
    script.read(0x0A, 1).check(|| run(leds.probe())).unwrap();
    assert_eq!(script.write(&FUNCTION).read(0x0C, 1).check(|| run(leds.check_power())), Ok(true));
    assert_eq!(script.write(&FUNCTION).read(0x0C, 0).check(|| run(leds.check_power())), Ok(false));
    script.write(&FUNCTION).write(&[0x0A, 0]).check(|| run(leds.reset(&mut NoopDelay))).unwrap();
}
