//! The course of one auto-breath pattern. Time is counted in the chip's shortest breath step.

/// A pattern, as its four registers give it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Breath {
    /// T1 to T4.
    times: [f64; 4],
    /// How far into the cycle it begins.
    head_start: f64,
    ends_lit: bool,
    /// 0 is endless.
    loops: u16,
}

impl Breath {
    pub(super) fn decode([first, second, third, fourth]: [u8; 4]) -> Self {
        let ramp = |code: u8| 2f64.powi(code.into());
        let rest = |code: u8| if code == 0 { 0.0 } else { ramp(code - 1) };
        let times =
            [ramp(first >> 5), rest(first >> 1 & 0xF), ramp(second >> 5), rest(second >> 1 & 0xF)];
        Self {
            times,
            head_start: times.iter().take(usize::from(third >> 4 & 0b11)).sum(),
            ends_lit: third >> 6 == 1,
            loops: u16::from(third & 0xF) * 256 + u16::from(fourth),
        }
    }

    pub(super) fn has_off_time(&self) -> bool {
        self.times[3] > 0.0
    }

    fn cycle(&self) -> f64 {
        self.times.iter().sum()
    }

    /// When T3 first ends, which counts as the first loop.
    fn first_loop_end(&self) -> f64 {
        let end = self.cycle() - self.times[3] - self.head_start;
        if end > 0.0 { end } else { end + self.cycle() }
    }

    pub(super) fn end(&self) -> Option<f64> {
        let further_loops = f64::from(self.loops.checked_sub(1)?);
        let back_to_peak = if self.ends_lit { self.times[3] + self.times[0] } else { 0.0 };
        Some(self.first_loop_end() + further_loops * self.cycle() + back_to_peak)
    }

    pub(super) fn loops_done(&self, elapsed: f64) -> u32 {
        let elapsed = self.end().map_or(elapsed, |end| elapsed.min(end));
        (((elapsed - self.first_loop_end()) / self.cycle()).floor() + 1.0) as u32
    }

    fn has_ended(&self, elapsed: f64) -> bool {
        self.end().is_some_and(|end| elapsed >= end)
    }

    /// When a ramp next ends, unless the pattern has.
    pub(super) fn next_turn(&self, elapsed: f64) -> Option<f64> {
        let [rise, hold, fall, _] = self.times;
        let position = (elapsed + self.head_start) % self.cycle();
        let ends = [rise, rise + hold + fall, self.cycle() + rise];
        let next = ends.into_iter().find(|&end| end > position)?;
        (!self.has_ended(elapsed)).then_some(elapsed + next - position)
    }

    /// The highest PWM value to expect from now on.
    pub(super) fn peak_from(&self, elapsed: f64) -> u8 {
        if self.has_ended(elapsed) { self.pwm(elapsed) } else { 255 }
    }

    pub(super) fn pwm(&self, elapsed: f64) -> u8 {
        if self.has_ended(elapsed) {
            return if self.ends_lit { 255 } else { 0 };
        }
        let [rise, hold, fall, _] = self.times;
        let position = (elapsed + self.head_start) % self.cycle();
        let height = (position / rise).min((rise + hold + fall - position) / fall).clamp(0.0, 1.0);
        // The datasheets promise 128 gamma steps and do not list them: a square stands in.
        (((height * 127.0).round() / 127.0).powi(2) * 255.0).round() as u8
    }
}
