//! From the time that a user wants to the setting that a chip has.

use core::time::Duration;

/// The one of `first` and the slice `others` whose duration is closest to `wanted`; of equals, the
/// earlier. It is a macro because a `const fn` can take no closure.
macro_rules! nearest_of {
    ($wanted:expr, $first:expr, $others:expr, $setting:ident => $duration:expr) => {{
        let $setting = $first;
        let (mut best, mut least) = ($setting, crate::nearest::distance($duration, $wanted));
        let mut others: &[_] = $others;
        while let &[$setting, ref later @ ..] = others {
            let distance = crate::nearest::distance($duration, $wanted);
            if distance < least {
                (best, least) = ($setting, distance);
            }
            others = later;
        }
        best
    }};
}
pub(crate) use nearest_of;

/// In microseconds. No setting lasts an hour, and plain integers cannot panic as `Duration`
/// arithmetic can.
pub(crate) const fn distance(one: Duration, other: Duration) -> u32 {
    const fn micros(time: Duration) -> u32 {
        if time.as_micros() > u32::MAX as u128 { u32::MAX } else { time.as_micros() as u32 }
    }
    micros(one).abs_diff(micros(other))
}
