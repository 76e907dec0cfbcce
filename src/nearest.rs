//! From the time that a user wants to the setting that a chip has.

use core::time::Duration;

/// The one of `first` and `others` whose `duration` is closest to `wanted`; of equals, the earlier.
pub(crate) fn nearest<T: Copy>(
    wanted: Duration,
    first: T,
    others: impl Iterator<Item = T>,
    duration: impl Fn(T) -> Duration,
) -> T {
    // No setting lasts an hour, and plain integers cannot panic as `Duration` arithmetic can.
    let micros = |time: Duration| u32::try_from(time.as_micros()).unwrap_or(u32::MAX);
    let distance = |setting| micros(duration(setting)).abs_diff(micros(wanted));
    others.fold(first, |best, other| if distance(other) < distance(best) { other } else { best })
}
