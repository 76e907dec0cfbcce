//! The highest and lowest light of each LED, and the current of all of them.
//!
//! They are measured after every byte, so only what has changed is worked out again.

use std::borrow::ToOwned;

use super::{
    chip::Chip,
    dot::{Conditions, Reading},
};

impl Chip {
    pub(super) fn start_measuring(&mut self) {
        self.meter.conditions = None;
        for dot in &mut self.dots {
            (dot.reading.lowest_light, dot.reading.peak_light) = (1.0, 0.0);
        }
    }

    /// Notes how bright each LED is, and returns their current. A breath counts at its peak.
    pub(super) fn measure(&mut self) -> f64 {
        let conditions = Conditions {
            gives_current: self.gives_current(),
            configuration: self.configuration(),
            global_current: self.global_current(),
            resistor_ohms: self.resistor_ohms,
            frame: self.description.has_frames.then(|| self.shown_frame()),
        };
        let are_new = self.meter.conditions.replace(conditions) != Some(conditions);
        let pages = &self.memory.pages[..=self.description.last_page().into()];
        if !are_new && (!conditions.gives_current || self.meter.pages == pages) {
            return self.meter.milliamps;
        }
        pages.clone_into(&mut self.meter.pages);

        for index in 0..self.dots.len() {
            let dot = &self.dots[index];
            let sum = if conditions.gives_current { self.pwm_sum(dot, true) } else { 0 };
            let drive = (sum, self.scale(dot));
            if are_new || drive != dot.reading.drive {
                let light = self.light(dot, sum);
                self.dots[index].reading = Reading {
                    lowest_light: dot.reading.lowest_light.min(light),
                    peak_light: dot.reading.peak_light.max(light),
                    drive,
                    milliamps: self.milliamps(dot, sum),
                };
            }
        }
        self.meter.milliamps = self.dots.iter().map(|dot| dot.reading.milliamps).sum();
        self.meter.milliamps
    }
}
