//! From the time that a user wants to the chip's code for it.

use core::time::Duration;

const fn micros_within(time: Duration, least: u32, most: u32) -> Option<u32> {
    let nanos = time.as_nanos();
    if nanos < 1000 * least as u128 || nanos > 1000 * most as u128 {
        return None;
    }
    Some(time.as_micros() as u32)
}

/// The nearest number of steps, or `None` for a time outside 1 to `most` of them.
pub(super) const fn steps(time: Duration, step_micros: u32, most: u32) -> Option<u32> {
    match micros_within(time, step_micros, most * step_micros) {
        Some(micros) => (micros + step_micros / 2).checked_div(step_micros),
        None => None,
    }
}

/// How often, from 0 to 7 times, the shortest setting is doubled to come nearest. It is `None` for a
/// time above the longest setting.
pub(super) fn doublings(time: Duration, shortest_micros: u32) -> Option<u8> {
    let micros = micros_within(time, 0, shortest_micros << 7)?;
    (0..8).find(|doublings| micros <= (3 * shortest_micros / 2) << doublings)
}
