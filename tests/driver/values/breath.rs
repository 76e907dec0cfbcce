//! Breath times.

use std::time::Duration;

use is31fl::{ValueError, matrix::*};

use crate::support::millis;

/// The columns of the IS31FL3723's T4 table from code 1 on, in hundredths of a second. Its T2 table
/// is the first eight rows of that, and so are those of T1 and T3, from code 0 on.
const TIMES: [(PwmFrequency, [u64; 10]); 5] = [
    (PwmFrequency::Hz8400, [21, 42, 84, 168, 336, 672, 1344, 2688, 5376, 10752]),
    (PwmFrequency::Hz26700, [7, 14, 28, 56, 112, 224, 448, 896, 1792, 3584]),
    (PwmFrequency::Hz4200, [42, 84, 168, 336, 672, 1344, 2688, 5376, 10752, 21504]),
    (PwmFrequency::Hz2100, [84, 168, 336, 672, 1344, 2688, 5376, 10752, 21504, 43008]),
    (PwmFrequency::Hz1050, [168, 336, 672, 1344, 2688, 5376, 10752, 21504, 43008, 86016]),
];

#[test]
fn every_entry_of_the_time_tables() {
    for (frequency, column) in TIMES {
        let timebase = frequency.timebase();
        let column: Vec<_> = [0].into_iter().chain(column).map(|time| millis(10 * time)).collect();
        assert!(
            RampTime::ALL
                .iter()
                .map(|time| time.duration(timebase))
                .eq(column[1..9].iter().copied())
        );
        assert!(
            HoldTime::ALL
                .iter()
                .map(|time| time.duration(timebase))
                .eq(column[..9].iter().copied())
        );
        assert!(OffTime::ALL.iter().map(|time| time.duration(timebase)).eq(column.iter().copied()));
        assert_eq!(timebase.step(), column[1]);
    }
}

#[test]
fn the_nearest_time_is_chosen() {
    let timebase = Timebase::DEFAULT;
    for (wanted, ramp) in
        [(0, RampTime::X1), (314, RampTime::X1), (316, RampTime::X2), (1000, RampTime::X4)]
    {
        assert_eq!(RampTime::nearest(millis(wanted), timebase), ramp);
    }
    assert_eq!(RampTime::nearest(Duration::MAX, timebase), RampTime::X128);
    assert_eq!(RampTime::nearest(millis(1000), PwmFrequency::Hz26700.timebase()), RampTime::X16);
    assert_eq!(HoldTime::nearest(millis(100), timebase), HoldTime::Zero);
    assert_eq!(OffTime::nearest(millis(100_000), timebase), OffTime::X512);
    assert_eq!(OffTime::nearest(Duration::ZERO, timebase), OffTime::Zero);
    assert_eq!(OffTime::nearest(Duration::ZERO, PwmFrequency::Hz26700.timebase()), OffTime::X1);
}

#[test]
fn loop_counts_are_1_to_4095() {
    assert!((0..=u16::MAX).filter(|&count| Loops::new(count).is_ok()).eq(1..=4095));
    assert_eq!(Loops::new(4096), Err(ValueError::LoopCount(4096)));
    assert_eq!(Pattern::DEFAULT.total_duration(Timebase::DEFAULT), None);
    assert_eq!(Pattern::DEFAULT.loop_duration(Timebase::DEFAULT), millis(840 + 840 + 210));
}

#[test]
fn the_longest_pattern_does_not_overflow() {
    let (rise, hold, fall, off) = (RampTime::X128, HoldTime::X128, RampTime::X128, OffTime::X512);
    let pattern = Pattern {
        rise,
        hold,
        fall,
        off,
        start: Phase::Off,
        end: EndState::Off,
        loops: Loops::exactly::<4095>(),
    };
    let one_loop = millis(3 * 215_040 + 860_160);
    assert_eq!(pattern.total_duration(PwmFrequency::Hz1050.timebase()), Some(one_loop * 4095));
}
