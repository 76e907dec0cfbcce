//! The highest and lowest light of each LED, and the most current that all of them can draw.
//!
//! Light is measured after every change from outside, and wherever a breath, a blink or a movie
//! turns. Between those moments it only rises or only falls, so no extreme is missed. That is often,
//! so only what has changed is worked out again.

use core::time::Duration;
use std::{borrow::ToOwned, vec::Vec};

use super::{chip::Chip, frames::Playback};

/// After this many turns with no outside change, even the slowest animation has come round, beside
/// the fastest. The rest of a long wait would only repeat them.
const MOST_TURNS: usize = 4096;

#[derive(Debug, Default)]
pub(super) struct Meter {
    is_on: bool,
    /// What the last measurement was made from.
    conditions: Option<Conditions>,
    pages: Vec<[u8; 256]>,
    milliamps: f64,
}

impl Meter {
    /// Has the next measurement work everything out again.
    pub(super) fn invalidate(&mut self) {
        self.conditions = None;
    }
}

/// All that bears on the light and the current, besides each LED's own registers and defect.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Conditions {
    gives_current: bool,
    configuration: u8,
    global_current: u8,
    resistor_ohms: f64,
    /// For each pattern, its PWM value now and the highest that is still to come.
    breaths: Option<[(u8, u8); 3]>,
    playback: Option<Playback>,
}

/// The measurements of one LED.
#[derive(Debug)]
pub(super) struct Reading {
    pub(super) lowest_light: f64,
    pub(super) peak_light: f64,
    /// The sums of PWM values now and at the peak, and the scaling, that were last measured.
    drive: (u16, u16, u8),
    milliamps: f64,
}

impl Reading {
    /// The first light that is measured becomes both the lowest and the highest.
    pub(super) const NONE: Self =
        Self { lowest_light: 1.0, peak_light: 0.0, drive: (0, 0, 0), milliamps: 0.0 };
}

impl Chip {
    pub(super) fn start_measuring(&mut self) {
        self.meter.invalidate();
        self.dots.iter_mut().for_each(|dot| dot.reading = Reading::NONE);
    }

    /// Like `pass_time`, but it measures what the chip does by itself on the way.
    pub(super) fn pass_measured_time(&mut self, time: Duration) {
        if !self.meter.is_on || self.next_turn().is_none() {
            return self.pass_time(time);
        }
        for _ in 0..MOST_TURNS {
            let Some(turn) = self.next_turn().filter(|&turn| turn < time) else { break };
            self.pass_time(turn);
            self.measure();
        }
        self.pass_time(time);
        self.measure();
    }

    /// When some light next jumps, or stops rising or falling. It is `None` while all are steady.
    fn next_turn(&self) -> Option<Duration> {
        if self.description.has_frames {
            return self.next_playback_turn();
        }
        let elapsed = self.elapsed_steps().filter(|_| self.is_scanning())?;
        let turns = self.memory.patterns.iter().filter_map(|pattern| pattern.next_turn(elapsed));
        self.time_after(turns.reduce(f64::min)? - elapsed)
    }

    /// Notes how bright each LED is, and returns the most current that they can draw with no
    /// further change from outside.
    pub(super) fn measure(&mut self) -> f64 {
        self.meter.is_on = true;
        let conditions = self.conditions();
        let are_new = self.meter.conditions.replace(conditions) != Some(conditions);
        let pages = &self.memory.pages[..=self.description.last_page().into()];
        if !are_new && (!conditions.gives_current || self.meter.pages == pages) {
            return self.meter.milliamps;
        }
        pages.clone_into(&mut self.meter.pages);

        for index in 0..self.dots.len() {
            let dot = &self.dots[index];
            let is_driven = conditions.gives_current && dot.defect.is_none();
            let sum = |at_peak| if is_driven { self.pwm_sum(dot, at_peak) } else { 0 };
            let drive @ (now, peak, _) = (sum(false), sum(true), self.scale(dot));
            if are_new || drive != dot.reading.drive {
                let light = self.light(dot, now);
                self.dots[index].reading = Reading {
                    lowest_light: dot.reading.lowest_light.min(light),
                    peak_light: dot.reading.peak_light.max(light),
                    drive,
                    milliamps: self.milliamps(dot, peak),
                };
            }
        }
        let shown = self.dots.iter().map(|dot| dot.reading.milliamps).sum();
        let to_come = self.frames_to_come().map(|frame| self.milliamps_of_frame(frame));
        self.meter.milliamps = to_come.fold(shown, f64::max);
        self.meter.milliamps
    }

    fn milliamps_of_frame(&self, frame: u8) -> f64 {
        let working = self.dots.iter().filter(|dot| dot.defect.is_none());
        working.map(|dot| self.milliamps(dot, self.frame_pwm(dot, frame).into())).sum()
    }

    fn conditions(&self) -> Conditions {
        let breaths = |elapsed| {
            self.memory.patterns.map(|pattern| (pattern.pwm(elapsed), pattern.peak_from(elapsed)))
        };
        Conditions {
            gives_current: self.gives_current(),
            configuration: self.configuration(),
            global_current: self.global_current(),
            resistor_ohms: self.resistor_ohms,
            breaths: self.elapsed_steps().map(breaths),
            playback: self.description.has_frames.then(|| self.playback()),
        }
    }
}
