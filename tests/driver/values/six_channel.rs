//! The times of the IS31FL3196A.

use std::time::Duration;

use is31fl::{ValueError, is31fl3196a::*};

use crate::support::millis;

#[test]
fn times_are_the_datasheets() {
    let ramps: Vec<_> = RampTime::ALL.iter().map(|time| time.duration().as_micros()).collect();
    assert_eq!(ramps, [100, 260_000, 520_000, 1_040_000, 2_080_000, 4_160_000]);
    let holds: Vec<_> = HoldTime::ALL.iter().map(|time| time.duration().as_millis()).collect();
    assert_eq!(holds, [0, 260, 520, 1040, 2080, 4160, 8320, 16_640]);
    assert_eq!(OffTime::new(15, 3).unwrap().duration(), millis(31_200));
    assert_eq!(OffTime::new(3, 1).unwrap().duration(), millis(1560));
    assert_eq!(OffTime::new(16, 0), Err(ValueError::OffSteps(16)));
    assert_eq!(OffTime::new(0, 4), Err(ValueError::OffDoublings(4)));
}

#[test]
fn the_nearest_setting_stops_at_the_limits() {
    assert_eq!(RampTime::nearest(Duration::ZERO), RampTime::Instant);
    assert_eq!(RampTime::nearest(Duration::MAX).duration(), millis(4160));
    assert_eq!(HoldTime::nearest(Duration::MAX).duration(), millis(16_640));
    assert_eq!(OffTime::nearest(Duration::MAX), OffTime::MAX);
    for (wanted, nearest) in [(129, 0), (131, 260), (5_000, 5_200), (20_000, 20_800)] {
        assert_eq!(OffTime::nearest(millis(wanted)).duration(), millis(nearest));
    }
}

#[test]
fn the_longest_loop_adds_up() {
    let longest = Pattern::keeping_color(RampTime::X16, HoldTime::X64, OffTime::MAX);
    let longest = Pattern { fall: FallTime::TwiceRise, ..longest };
    assert_eq!(longest.loop_durations(), [millis(3 * 4160 + 16_640 + 31_200); 3]);
}

#[test]
fn a_pattern_can_be_a_constant() {
    const HALF: Duration = Duration::from_millis(500);
    const RAINBOW: Pattern = Pattern::keeping_color(
        RampTime::nearest(HALF),
        HoldTime::nearest(HALF),
        OffTime::nearest(Duration::from_millis(1500)),
    )
    .cycling_colors();
    assert_eq!(RAINBOW.loop_durations(), [millis(3120); 3]);
    assert_eq!(RAINBOW.delay.map(OffTime::duration), [0, 1040, 2080].map(millis));
}
