//! The state of a simulated matrix chip, and what its LEDs do as time passes.

use core::time::Duration;
use std::vec::Vec;

use super::{
    description::{Description, Scaling},
    dot::{Defect, Dot},
    memory::{Breathing, Memory},
    meter::{Meter, Reading},
    port::Port,
};
use crate::sim::{
    device::{Socket, noise},
    violation::Rule,
};

#[derive(Debug)]
pub(super) struct Chip {
    pub(super) description: &'static Description,
    pub(super) socket: Socket,
    pub(super) port: Port,
    pub(super) memory: Memory,
    pub(super) dots: Vec<Dot>,
    /// Which registers of the PWM page belong to an LED.
    pub(super) wired: [bool; 256],
    pub(super) last_wired: usize,
    pub(super) meter: Meter,
    pub(super) resistor_ohms: f64,
    pub(super) sdb_is_high: bool,
    pub(super) audio_level: u8,
    /// It was powered up while a master ran, and so could not be made a slave before that.
    pub(super) came_late: bool,
    pub(super) now: Duration,
}

/// No datasheet says how long a reset takes. This is a wide margin, beyond what field drivers wait.
const RESET_TIME: Duration = Duration::from_millis(3);
const AUTO_CLEAR_TIME: Duration = Duration::from_millis(8);

impl Chip {
    pub(super) fn new(description: &'static Description, socket: Socket) -> Self {
        let dot = |(sw, cs)| Dot {
            pins: (sw, cs),
            registers: (description.registers)(sw, cs),
            defect: None,
            reading: Reading::NONE,
        };
        let dots: Vec<_> = description.pins().map(dot).collect();
        let mut wired = [false; 256];
        for &register in dots.iter().flat_map(|dot| &dot.registers) {
            wired[usize::from(register)] = true;
        }
        Self {
            description,
            port: Port::POWER_ON,
            memory: Memory::new(description, socket.address.into()),
            dots,
            last_wired: wired.iter().rposition(|&wired| wired).unwrap_or(0),
            wired,
            meter: Meter::default(),
            resistor_ohms: if description.scaling.is_some() { 10_000.0 } else { 20_000.0 },
            sdb_is_high: true,
            audio_level: 0,
            came_late: socket.has_master(),
            now: socket.clock.now(),
            socket,
        }
    }

    pub(super) fn reset_memory(&mut self) {
        self.memory = Memory::new(self.description, self.now.as_nanos() as u64);
        self.settle();
    }

    /// What a reset over the bus does.
    pub(super) fn reset(&mut self) {
        self.reset_memory();
        self.port = Port {
            page: None,
            resetting_until: self.socket.clock.now() + RESET_TIME,
            ..Port::POWER_ON
        };
    }

    pub(super) fn power_cycle(&mut self) {
        self.port = Port::POWER_ON;
        self.reset_memory();
        self.came_late = self.socket.has_master();
    }

    pub(super) fn scramble(&mut self, seed: u64) {
        let (description, mut garbage) = (self.description, noise(seed));
        let pages = &mut self.memory.pages[..=description.last_page().into()];
        pages.iter_mut().for_each(|registers| registers.fill_with(&mut garbage));
        // Running on its own clock and at its own pace, so that the garbage is seen.
        let function = &mut pages[usize::from(description.last_page())];
        if let Some(facts) = &description.scaling {
            function[usize::from(facts.configuration)] = 1;
            if let Some(temperature) = facts.temperature {
                function[usize::from(temperature + 1)] &= 0x1F;
            }
        } else if description.has_frames {
            // In picture mode, steady and without audio.
            function[0x00..=0x0A].copy_from_slice(&[0, garbage() % 8, 1, 1, 0, 0, 0, 0, 1, 1, 1]);
            function[0xC2] = 0;
        } else {
            function[0x00] = function[0x00] & 0b110 | 1;
            self.memory.breathing = Breathing::Running { elapsed_steps: 0.0 };
            self.latch_patterns();
        }
        self.memory.interrupt_mask =
            garbage() & description.interrupt_bits().map_or(0, |(bits, _)| bits);
        self.port.page = Some(garbage() % (description.last_page().min(7) + 1));
        self.settle();
    }

    pub(super) fn scaling(&self) -> Option<&'static Scaling> {
        self.description.scaling.as_ref()
    }

    /// Whether it is set to be the master, and whether a slave.
    fn clock_role(&self) -> (bool, bool) {
        match self.scaling() {
            Some(facts) => (self.sync(facts) == 0b11, self.sync(facts) == 0b10),
            None => (self.configuration() >> 6 == 0b01, self.configuration() >> 6 == 0b10),
        }
    }

    fn can_test(&self) -> bool {
        self.scaling()
            .map_or(self.global_current() == 0x01, |facts| self.can_test_scaling_chip(facts))
    }

    pub(super) fn configuration(&self) -> u8 {
        if self.description.has_frames {
            return self.frame_function(0x0A) & 1;
        }
        self.scaling().map_or(self.memory.pages[3][0x00], |facts| self.function(facts, 0))
    }

    pub(super) fn global_current(&self) -> u8 {
        if self.description.has_frames {
            return 255;
        }
        self.scaling().map_or(self.memory.pages[3][0x01], |facts| self.function(facts, 1))
    }

    pub(super) fn pfs(&self) -> u8 {
        if self.description.has_pfs { self.configuration() >> 3 & 0b111 } else { 0 }
    }

    pub(super) fn is_running(&self) -> bool {
        self.socket.connected && self.sdb_is_high && self.configuration() & 1 == 1
    }

    /// A slave scans only while some master gives it a clock.
    pub(super) fn is_scanning(&self) -> bool {
        self.is_running() && (!self.clock_role().1 || self.socket.has_master())
    }

    /// Applies what follows from the configuration, the pins and the global current.
    pub(super) fn settle(&mut self) {
        if self.socket.drive_clock_line(self.is_running() && self.clock_role().0) {
            self.socket.report(Rule::TwoMasters);
        }
        // Nothing promises that breathing outlasts a shutdown, so here it does not.
        if !self.is_running() || self.configuration() & 0b10 == 0 {
            self.memory.breathing = Breathing::Stopped;
        }
        if !self.is_running() || !self.can_test() {
            self.memory.test_ends = None;
        }
    }

    pub(super) fn start_test(&mut self) {
        if !self.is_scanning() || !self.can_test() {
            return self.socket.report(Rule::TestConditions);
        }
        if let Some(facts) = self.scaling() {
            self.memory.test_ends = Some(self.now + self.two_scans(facts));
            return;
        }
        // The longest scan and blanking times of one row, from the electrical characteristics.
        let row_micros = if self.description.has_pfs { 130.0 + 8.87 } else { 140.0 + 8.75 };
        let slowness = self.step_seconds() / 0.21;
        let two_scans = Duration::from_secs_f64(2.0 * 12.0 * row_micros * slowness / 1e6);
        self.memory.test_ends = Some(self.now + two_scans);
    }

    /// Refreshes the flags of the LEDs that are driven. Those of the others go stale.
    fn finish_test(&mut self, at: Duration) {
        if let Some(facts) = self.scaling() {
            return self.finish_scaling_test(facts, at);
        }
        for index in 0..self.dots.len() {
            let dot = &self.dots[index];
            if self.drive(dot) == 0 {
                continue;
            }
            let (register, defect) = (dot.registers[self.description.flagged_register], dot.defect);
            for (kind, first_byte, event) in
                [(Defect::Open, 0x18, 0b01), (Defect::Short, 0x30, 0b10)]
            {
                let flags = &mut self.memory.pages[0][first_byte + usize::from(register / 8)];
                *flags &= !(1 << (register % 8));
                if defect == Some(kind) {
                    *flags |= 1 << (register % 8);
                    self.interrupt(event, event, at);
                }
            }
        }
    }

    pub(super) fn interrupt(&mut self, mask_bit: u8, status_bit: u8, at: Duration) {
        if self.memory.interrupt_mask & mask_bit != 0 {
            if self.memory.interrupt_status == 0 {
                self.memory.interrupt_since = at;
            }
            self.memory.interrupt_status |= status_bit;
        }
    }

    pub(super) fn auto_clear_time(&self) -> Option<Duration> {
        let (_, auto_clear) = self.description.interrupt_bits()?;
        let pending =
            self.memory.interrupt_status != 0 && self.memory.interrupt_mask & auto_clear != 0;
        pending.then(|| self.memory.interrupt_since + AUTO_CLEAR_TIME)
    }

    pub(super) fn step_seconds(&self) -> f64 {
        match self.pfs() {
            0b001 => 0.42,
            0b010 => 0.07,
            0b011 => 0.84,
            0b100 => 1.68,
            _ => 0.21,
        }
    }

    pub(super) fn elapsed_steps(&self) -> Option<f64> {
        match self.memory.breathing {
            Breathing::Running { elapsed_steps } => Some(elapsed_steps),
            _ => None,
        }
    }

    /// The time at which so many more `steps` will have passed.
    pub(super) fn time_after(&self, steps: f64) -> Option<Duration> {
        // The extra microsecond keeps rounding from stopping just short of them.
        Some(self.now + Duration::try_from_secs_f64(steps * self.step_seconds() + 1e-6).ok()?)
    }

    /// Moves on to `time`. Nothing is due before it.
    pub(super) fn pass_time(&mut self, time: Duration) {
        if self.description.has_frames {
            return self.play_until(time);
        }
        let steps = (time - self.now).as_secs_f64() / self.step_seconds();
        self.now = time;
        if self.auto_clear_time().is_some_and(|due| due <= time) {
            self.memory.interrupt_status = 0;
        }
        if self.memory.test_ends.take_if(|due| *due <= time).is_some() {
            self.finish_test(time);
        }
        if let Some(before) = self.elapsed_steps()
            && self.is_scanning()
        {
            let elapsed_steps = before + steps;
            self.memory.breathing = Breathing::Running { elapsed_steps };
            for (index, pattern) in self.memory.patterns.into_iter().enumerate() {
                if pattern.end().is_some_and(|end| before < end && end <= elapsed_steps) {
                    self.interrupt(0b100, 0b100 << index, time);
                }
            }
        }
    }

    /// The sum of the PWM values with which the chip drives `dot`.
    pub(super) fn drive(&self, dot: &Dot) -> u16 {
        if self.gives_current() { self.pwm_sum(dot, false) } else { 0 }
    }

    pub(super) fn gives_current(&self) -> bool {
        self.is_scanning() && self.global_current() != 0
    }

    /// Like `drive`, on a chip that gives current. With `breath_at_peak`, a breath counts in full
    /// until it has ended, even if it has not begun: nothing promises that it waits for 0Eh.
    pub(super) fn pwm_sum(&self, dot: &Dot, breath_at_peak: bool) -> u16 {
        if let Some(facts) = self.scaling() {
            return self.scaled_drive(facts, dot).0.into();
        }
        if self.description.has_frames {
            return self.frame_drive(dot, breath_at_peak).into();
        }
        let [control, pwm, modes, ..] = &self.memory.pages;
        let (patterns, elapsed) = (&self.memory.patterns, self.elapsed_steps());
        let value = |register: usize| {
            let mode = usize::from(modes[register] & 0b11);
            if control[register / 8] >> (register % 8) & 1 == 0 {
                0
            } else if mode == 0 || self.configuration() & 0b10 == 0 {
                pwm[register]
            } else if breath_at_peak {
                elapsed.map_or(255, |elapsed| patterns[mode - 1].peak_from(elapsed))
            } else {
                elapsed.map_or(0, |elapsed| patterns[mode - 1].pwm(elapsed))
            }
        };
        dot.registers.iter().map(|&register| u16::from(value(register.into()))).sum()
    }

    /// The sum of the PWM values that `dot` visibly shows.
    pub(super) fn shown(&self, dot: &Dot) -> u16 {
        if dot.defect.is_some() { 0 } else { self.drive(dot) }
    }

    /// The scaling of `dot`, or 255 on a chip that has none.
    pub(super) fn scale(&self, dot: &Dot) -> u8 {
        self.scaling().map_or(255, |facts| self.scaled_drive(facts, dot).1)
    }

    /// The light of an LED whose PWM values add up to `sum`, where 1 is the most.
    pub(super) fn light(&self, dot: &Dot, sum: u16) -> f64 {
        let duty = f64::from(sum) / (255 * dot.registers.len()) as f64;
        duty * (f64::from(self.scale(dot)) / 255.0) * f64::from(self.global_current()) / 255.0
    }

    pub(super) fn milliamps(&self, dot: &Dot, sum: u16) -> f64 {
        let (volts, period) = match self.scaling() {
            Some(facts) => {
                (facts.volts * f64::from(self.scale(dot)) / 256.0, 1.0 / self.duty(facts))
            }
            // With no global current to take 255/256 of it.
            None if self.description.has_frames => (64.7 * 256.0 / 255.0, 1.0),
            None => (840.0, 12.75),
        };
        let source = 1000.0 * volts / self.resistor_ohms * f64::from(self.global_current()) / 256.0;
        f64::from(sum) / 256.0 * source / period
    }
}
