//! The course of one channel's breath.

use core::{iter, time::Duration};

const TAU: Duration = Duration::from_millis(260);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Period {
    T0,
    T1,
    T2,
    T3,
    T4,
}

/// Where a breath is.
pub(super) struct Moment {
    pub(super) period: Period,
    /// From 0 (dark) to 1 (the peak).
    pub(super) height: f64,
    /// The rest of the period, unless it is held for ever.
    pub(super) left: Option<Duration>,
}

pub(super) struct Breath {
    lengths: [Duration; 5],
    held: Option<Period>,
}

impl Breath {
    /// `None` if the registers disable breathing.
    pub(super) fn decode(t0: u8, t1_to_t3: u8, t4: u8, held: Option<Period>) -> Option<Self> {
        let pause = |code: u8| TAU * u32::from(code & 15) * (1 << (code >> 4 & 3));
        let t1 = match t1_to_t3 & 7 {
            a @ 0..=4 => TAU * (1 << a),
            7 => Duration::from_micros(100),
            _ => return None,
        };
        let t2 = match t1_to_t3 >> 4 & 7 {
            0 => Duration::ZERO,
            b => TAU * (1 << (b - 1)),
        };
        let t3 = if t1_to_t3 & 0x80 == 0 { t1 } else { t1 * 2 };
        Some(Self { lengths: [pause(t0), t1, t2, t3, pause(t4)], held })
    }

    /// How long the breath has been held beyond the end of its period.
    pub(super) fn overstay(&self, elapsed: Duration) -> Duration {
        let end = self.held.map(|held| self.lengths[..=held as usize].iter().sum());
        elapsed.saturating_sub(end.unwrap_or(elapsed))
    }

    /// The greatest height from `elapsed` until `span` later.
    pub(super) fn highest(&self, elapsed: Duration, span: Duration) -> f64 {
        let end = elapsed + span;
        // It can only be at either end or where a period begins, and after five of those it repeats.
        let turns = iter::successors(Some(elapsed), |&time| Some(time + self.at(time).left?));
        let times = turns.take(1 + self.lengths.len()).take_while(|&time| time < end).chain([end]);
        times.map(|time| self.at(time).height).fold(0.0, f64::max)
    }

    pub(super) fn at(&self, elapsed: Duration) -> Moment {
        let [t0, cycle @ ..] = self.lengths;
        let Some(mut time) = elapsed.checked_sub(t0) else {
            return Moment { period: Period::T0, height: 0.0, left: Some(t0 - elapsed) };
        };
        if self.held.is_none() {
            let within = time.as_nanos() % cycle.iter().sum::<Duration>().as_nanos();
            time = Duration::from_nanos(within as u64);
        }
        let mut period = Period::T1;
        for (length, next) in cycle.into_iter().zip([Period::T2, Period::T3, Period::T4]) {
            if time < length || self.held == Some(period) {
                break;
            }
            (period, time) = (next, time - length);
        }
        let length = self.lengths[period as usize];
        let height = match period {
            Period::T1 => time.div_duration_f64(length),
            Period::T2 => 1.0,
            Period::T3 => 1.0 - time.div_duration_f64(length),
            Period::T0 | Period::T4 => 0.0,
        };
        Moment { period, height, left: (self.held != Some(period)).then(|| length - time) }
    }
}
