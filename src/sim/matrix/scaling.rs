//! What a simulated scaling chip does in its own way: its pages, its settings and its test.

use core::time::Duration;

use super::{
    chip::Chip,
    description::Scaling,
    dot::{Defect, Dot},
};
use crate::sim::Rule;

impl Chip {
    /// A register of the function page, counted from the configuration.
    pub(super) fn function(&self, facts: &Scaling, offset: u8) -> u8 {
        self.memory.pages[usize::from(facts.function_page)]
            [usize::from(facts.configuration + offset)]
    }

    fn function_at(&self, facts: &Scaling, register: u8) -> u8 {
        self.memory.pages[usize::from(facts.function_page)][usize::from(register)]
    }

    /// The SYNC bits.
    pub(super) fn sync(&self, facts: &Scaling) -> u8 {
        facts.temperature.map_or(0, |register| self.function_at(facts, register + 1) >> 6)
    }

    /// 1 stands for no scan. Codes that the datasheet does not list give every row.
    fn scanned_rows(&self) -> u8 {
        let rows = self.description.sw_pins;
        rows - Some(self.configuration() >> 4).filter(|&code| code < rows).unwrap_or(0)
    }

    /// The PWM value and the scaling with which a scanning chip drives `dot`.
    pub(super) fn scaled_drive(&self, facts: &Scaling, dot: &Dot) -> (u8, u8) {
        let value = |page: u8| self.memory.pages[usize::from(page)][usize::from(dot.registers[0])];
        let page = (facts.pwm_page)(dot.pins.0, dot.pins.1);
        let scaling = value(page + facts.scaling_page);
        if dot.pins.0 > self.scanned_rows() || scaling == 0 {
            (0, 0)
        } else {
            (value(page), scaling)
        }
    }

    pub(super) fn duty(&self, facts: &Scaling) -> f64 {
        let [lit, blank, delay] = facts.row_micros;
        match self.scanned_rows() {
            1 => 1.0,
            rows => lit / (lit + blank + delay) / f64::from(rows),
        }
    }

    /// Returns whether the value is legal.
    pub(super) fn write_scaling_chip(
        &mut self,
        facts: &Scaling,
        page: u8,
        register: u8,
        value: u8,
    ) -> Result<bool, Rule> {
        let legal = if Self::has_grid_register(facts, page, register) {
            true
        } else if page != facts.function_page {
            return Err(Rule::NotWritable(register));
        } else if register == facts.reset {
            if value == 0xAE {
                self.reset();
            }
            return Ok(matches!(value, 0x00 | 0xAE));
        } else {
            (facts.is_legal)(register, value).ok_or(Rule::NotWritable(register))?
        };
        if register == 0xE2 && self.function_at(facts, 0xE0) == 0 {
            return Ok(legal);
        }
        let was_idle = self.configuration() & 0b110 == 0;
        self.memory.pages[usize::from(page)][usize::from(register)] = value;
        self.settle();
        if was_idle && self.configuration() & 0b110 != 0 {
            self.start_test();
        }
        Ok(legal)
    }

    pub(super) fn read_scaling_chip(&self, facts: &Scaling, register: u8) -> Result<u8, Rule> {
        if register == 0xFC {
            return Ok(facts.id | self.socket.address << 1 & 0x1E);
        }
        let page = self.port.page.ok_or(Rule::PageUnknown(register))?;
        let flag_bytes =
            self.description.sw_pins * self.description.cs_pins.div_ceil(facts.flags_per_byte);
        let is_flag = register.wrapping_sub(facts.configuration + 3) < flag_bytes;
        let is_setting = (facts.is_legal)(register, 0).is_some() && register < 0xE0;
        if page == facts.function_page && is_flag && self.memory.test_ends.is_some() {
            Err(Rule::TestUnfinished)
        } else if page == facts.function_page && (is_flag || is_setting)
            || Self::has_grid_register(facts, page, register)
        {
            Ok(self.memory.pages[usize::from(page)][usize::from(register)])
        } else {
            Err(Rule::NotReadable(register))
        }
    }

    fn has_grid_register(facts: &Scaling, page: u8, register: u8) -> bool {
        let grid = facts
            .grid_registers
            .iter()
            .cycle()
            .take(2 * facts.grid_registers.len())
            .nth(page.into());
        grid.is_some_and(|registers| registers.contains(&register))
    }

    pub(super) fn can_test_scaling_chip(&self, facts: &Scaling) -> bool {
        (facts.can_test)(self.global_current(), self.function(facts, 2))
    }

    pub(super) fn two_scans(&self, facts: &Scaling) -> Duration {
        let slowness = (facts.slowness)(&self.memory.pages[usize::from(facts.function_page)]);
        // Only the IS31FL3741's datasheet gives the slowest clock: 37 µs for 32.
        let row_micros = facts.row_micros.iter().sum::<f64>() * 37.0 / 32.0;
        Duration::from_secs_f64(2.0 * f64::from(self.scanned_rows()) * row_micros / 1e6) * slowness
    }

    /// Refreshes the flags of the LEDs that are driven. Those of the others go stale.
    pub(super) fn finish_scaling_test(&mut self, facts: &Scaling, at: Duration) {
        let (sought, event) = match self.configuration() >> 1 & 0b11 {
            0b10 => (Defect::Short, 0b10),
            _ => (Defect::Open, 0b01),
        };
        let bytes_per_row = self.description.cs_pins.div_ceil(facts.flags_per_byte);
        for index in 0..self.dots.len() {
            let dot = &self.dots[index];
            if self.drive(dot) == 0 {
                continue;
            }
            let ((sw, cs), is_found) = (dot.pins, dot.defect == Some(sought));
            let register = facts.configuration
                + 3
                + (sw - 1) * bytes_per_row
                + (cs - 1) / facts.flags_per_byte;
            let bit = (cs - 1) % facts.flags_per_byte;
            let flags =
                &mut self.memory.pages[usize::from(facts.function_page)][usize::from(register)];
            *flags = *flags & !(1 << bit) | u8::from(is_found) << bit;
            if is_found {
                self.interrupt(event, event, at);
            }
        }
    }
}
