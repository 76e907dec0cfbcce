//! The simulator's record of the highest and lowest light and current, with raw bytes and no driver.

use std::time::Duration;

use embedded_hal::{digital::OutputPin, i2c::I2c};
use is31fl::sim::{Bus, Defect, Matrix, Model, SixChannel};

use crate::support::{dice, millis};

fn write(bus: &Bus, address: u8, page: u8, bytes: &[u8]) {
    let packets = [&[0xFE, 0xC5], &[0xFD, page], bytes];
    // The IS31FL3731 has no lock.
    for packet in &packets[usize::from(address == 0x74)..] {
        bus.clone().write(address, packet).unwrap();
    }
}

/// The lowest, the present and the highest light of SW1 and this CS pin.
fn lights(chip: &Matrix, cs: u8) -> [f64; 3] {
    [chip.lowest_light(1, cs), chip.light(1, cs), chip.peak_light(1, cs)].map(Result::unwrap)
}

/// An IS31FL3723 at full current, with SW1/CS1 to CS3 on the three `patterns`, and CS4 on but dark.
fn breathing(patterns: &[u8]) -> (Bus, Matrix) {
    let bus = Bus::new();
    let chip = Matrix::attach(&bus, Model::Is31fl3723, 0x50).unwrap();
    write(&bus, 0x50, 0, &[0x00, (1 << (patterns.len() / 4)) - 1 + 0b1000]);
    write(&bus, 0x50, 2, &[0x00, 1, 2, 3]);
    write(&bus, 0x50, 3, &[&[0x00, 0b11, 0xFF], patterns].concat());
    write(&bus, 0x50, 3, &[0x0E, 0]);
    (bus, chip)
}

/// An IS31FL3731 with these function registers, whose frame `n` has `n + 1` LEDs of SW1 lit, of which
/// the first blinks.
fn playing(function: &[u8]) -> (Bus, Matrix) {
    let bus = Bus::new();
    let chip = Matrix::attach(&bus, Model::Is31fl3731, 0x74).unwrap();
    for frame in 0..8 {
        let mut registers = [0; 0xB4];
        (registers[0x00], registers[0x12]) = (0xFF, 1);
        registers[0x24..][..=frame].fill(255);
        write(&bus, 0x74, frame as u8, &[&[0x00], &registers[..]].concat());
    }
    write(&bus, 0x74, 0x0B, &[0x00, function[0], 0, function[1], function[2], 0, function[3], 0]);
    write(&bus, 0x74, 0x0B, &[0x08, function[4], function[5], 1]);
    (bus, chip)
}

/// Up in 0.21 s and down in 0.21 s, once.
const ONE_BREATH: [u8; 4] = [0, 0, 0, 1];

#[test]
fn a_breath_that_has_ended_counts_as_it_stays() {
    for (end, light) in [(0x00, 0.0), (0x40, 1.0)] {
        let (bus, chip) = breathing(&[0, 0, end, 1]);
        bus.clock().advance(millis(1000));
        bus.watch_peaks();
        write(&bus, 0x50, 1, &[0x03, 100]);
        assert_eq!(lights(&chip, 1), [light; 3]);
        assert_eq!(bus.peak_milliamps(), Some(chip.milliamps()));
    }
}

#[test]
fn a_breath_between_transfers_counts_as_far_as_it_has_come() {
    let (bus, chip) = breathing(&ONE_BREATH);
    bus.watch_peaks();
    bus.clock().advance(millis(105));
    let [lowest, light, peak] = lights(&chip, 1);
    assert!(lowest == 0.0 && (0.24..0.26).contains(&light) && peak == light);
    bus.clock().advance(millis(1000));
    assert_eq!(lights(&chip, 1), [0.0, 0.0, 1.0]);
}

#[test]
fn the_current_of_a_running_breath_is_that_of_its_peak() {
    let (bus, chip) = breathing(&ONE_BREATH);
    bus.watch_peaks();
    let foreseen = bus.peak_milliamps();
    bus.clock().advance(millis(210));
    assert_eq!(foreseen, Some(chip.milliamps()));
}

#[test]
fn the_slowest_breath_is_seen_beside_the_fastest_in_a_wait_of_a_year() {
    // The third begins with 107.52 s of darkness, and then rises for 26.88 s.
    let (bus, chip) = breathing(&[0, 0, 0, 0, 0, 0, 0x20, 0, 0xF0, 0xF4, 0x30, 0]);
    bus.watch_peaks();
    bus.clock().advance(Duration::from_secs(365 * 86_400));
    assert_eq!([1, 2, 3].map(|cs| (lights(&chip, cs)[0], lights(&chip, cs)[2])), [(0.0, 1.0); 3]);
}

#[test]
fn a_movie_counts_at_its_brightest_frame_until_it_has_ended() {
    // Frames 5 to 7, once, for 11 ms each. It stops on frame 0.
    let (bus, chip) = playing(&[0x0D, 0x13, 1, 0, 0, 0]);
    bus.watch_peaks();
    bus.clock().advance(millis(1000));
    assert_eq!([1, 8].map(|cs| lights(&chip, cs)), [[1.0; 3], [0.0, 0.0, 1.0]]);
    assert!((bus.peak_milliamps().unwrap() - 8.0 * chip.milliamps()).abs() < 1e-9);
    bus.watch_peaks();
    assert_eq!(bus.peak_milliamps(), Some(chip.milliamps()));
}

/// One chip is left alone for a while, and its twin is looked at every millisecond.
#[test]
fn the_extremes_of_a_wait_are_those_that_a_close_watch_sees() {
    let mut roll = dice(3);
    for case in 0..40 {
        let mut bits =
            |masks: &[u8]| Vec::from_iter(masks.iter().map(|mask| roll(256) as u8 & mask));
        let [(bus, chip), (twin_bus, twin)] = if case % 2 == 0 {
            let patterns = bits(&[0x22, 0x22, 0x70, 0x03].repeat(3));
            [0; 2].map(|_| breathing(&patterns))
        } else {
            let function = bits(&[0x0F, 0x17, 0x0F, 0x09, 0x33, 0x13]);
            [0; 2].map(|_| playing(&function))
        };
        let (before, span) = (millis(roll(2000) as u64), roll(1000) as u64);
        bus.clock().advance(before);
        twin_bus.clock().advance(before);
        bus.watch_peaks();
        bus.clock().advance(millis(span));

        let (mut seen, mut milliamps) = ([(1.0, 0.0); 3], 0.0);
        for _ in 0..=span {
            for ((lowest, peak), cs) in seen.iter_mut().zip(1..) {
                let light = twin.light(1, cs).unwrap();
                (*lowest, *peak) = (light.min(*lowest), light.max(*peak));
            }
            milliamps = twin.milliamps().max(milliamps);
            twin_bus.clock().advance(millis(1));
        }
        for ((seen_lowest, seen_peak), cs) in seen.into_iter().zip(1..) {
            let [lowest, _, peak] = lights(&chip, cs);
            // The quickest fade changes by 8% in a millisecond.
            for missed in [seen_lowest - lowest, peak - seen_peak] {
                assert!((0.0..0.08).contains(&missed), "case {case}, CS{cs}: {missed}");
            }
        }
        assert!(bus.peak_milliamps() >= Some(milliamps), "case {case}");
    }
}

#[test]
fn a_change_that_is_no_transfer_counts_even_if_it_is_undone() {
    let dips: [fn(&Matrix); 2] = [
        |chip| {
            [false, true].into_iter().for_each(|high| chip.sdb().set_state(high.into()).unwrap())
        },
        |chip| {
            [Some(Defect::Open), None].into_iter().for_each(|d| chip.set_defect(1, 4, d).unwrap())
        },
    ];
    for dip in dips {
        let (bus, chip) = breathing(&[]);
        write(&bus, 0x50, 1, &[0x03, 255]);
        assert_eq!(lights(&chip, 4), [1.0; 3], "before the watch");
        bus.watch_peaks();
        dip(&chip);
        assert_eq!(lights(&chip, 4), [0.0, 1.0, 1.0]);

        chip.set_external_resistor(10_000.try_into().unwrap());
        let doubled = chip.milliamps();
        chip.power_cycle();
        assert_eq!(bus.peak_milliamps(), Some(doubled));
    }
}

#[test]
fn a_slave_dips_with_the_sdb_pin_of_its_master() {
    let (bus, slave) = breathing(&[]);
    let master = Matrix::attach(&bus, Model::Is31fl3723, 0x51).unwrap();
    write(&bus, 0x50, 1, &[0x03, 255]);
    write(&bus, 0x50, 3, &[0x00, 0x81]);
    write(&bus, 0x51, 3, &[0x00, 0x41]);
    bus.watch_peaks();
    master.sdb().set_low().unwrap();
    master.sdb().set_high().unwrap();
    assert_eq!(lights(&slave, 4), [0.0, 1.0, 1.0]);
}

#[test]
fn a_six_channel_breath_counts_between_transfers_and_not_once_it_is_held_dark() {
    let mut bus = Bus::new();
    let chip = SixChannel::attach(&bus, 0x64).unwrap();
    // OUT1 goes up in 0.26 s and down in 0.26 s, and is held there.
    for packet in [[0x00, 1], [0x03, 0x10], [0x05, 0x11], [0x07, 200], [0x10, 0], [0x26, 0]] {
        bus.write(0x64, &packet).unwrap();
    }
    bus.watch_peaks();
    bus.clock().advance(millis(130));
    assert_eq!(chip.peak_outputs()[0], 100);
    bus.clock().advance(millis(1000));
    assert_eq!((chip.outputs()[0], chip.peak_outputs()[0]), (0, 200));
    assert_eq!(bus.peak_milliamps(), Some(20.0 * 200.0 / 256.0));
    bus.watch_peaks();
    assert_eq!((chip.peak_outputs()[0], bus.peak_milliamps()), (0, Some(0.0)));
}
