//! The I2C interface of a simulated matrix chip: the lock, the pages and each register's rules.

use super::{breath::Breath, chip::Chip, memory::Breathing};
use crate::sim::Rule;

impl Chip {
    pub(super) fn begin_transfer(&mut self) -> bool {
        self.port.bytes = 0;
        self.port.transfer_is_lost = self.socket.clock.now() < self.port.resetting_until;
        if self.port.transfer_is_lost {
            self.socket.report(Rule::DuringReset);
        }
        if self.description.has_frames && !self.sdb_is_high {
            self.port.transfer_is_lost = true;
            self.socket.report(Rule::SdbLow);
        }
        !self.port.held_in_reset
    }

    pub(super) fn receive(&mut self, byte: u8) {
        self.port.bytes += 1;
        if self.port.transfer_is_lost {
            return;
        }
        if self.port.bytes == 1 {
            self.port.pointer = byte;
            return;
        }
        if let Err(rule) = self.write_register(self.port.pointer, byte) {
            self.socket.report(rule);
        }
        self.port.pointer = self.port.pointer.wrapping_add(1);
    }

    pub(super) fn transmit(&mut self) -> u8 {
        self.port.bytes += 1;
        let value = match self.port.bytes {
            _ if self.port.transfer_is_lost => Ok(0xFF),
            1 => self.read_register(self.port.pointer),
            _ => Err(Rule::AutoIncrement),
        };
        value.unwrap_or_else(|rule| {
            self.socket.report(rule);
            0xFF
        })
    }

    fn write_register(&mut self, register: u8, value: u8) -> Result<(), Rule> {
        let legal = match register {
            0xFE if !self.description.has_frames => {
                self.port.unlocked = value == 0xC5;
                matches!(value, 0x00 | 0xC5)
            }
            0xFD if !self.description.has_frames && !core::mem::take(&mut self.port.unlocked) => {
                return Err(Rule::PageLocked);
            }
            0xFD => {
                self.port.page = Some(value).filter(|&page| self.description.has_page(page));
                self.port.page.is_some()
            }
            0xF0 => {
                let (bits, _) =
                    self.description.interrupt_bits().ok_or(Rule::NotWritable(register))?;
                self.memory.interrupt_mask = value;
                value & !bits == 0
            }
            _ => self.write_paged(register, value)?,
        };
        if legal { Ok(()) } else { Err(Rule::ReservedValue(register)) }
    }

    /// Returns whether the value is legal.
    fn write_paged(&mut self, register: u8, value: u8) -> Result<bool, Rule> {
        let page = self.port.page.ok_or(Rule::PageUnknown(register))?;
        if let Some(facts) = self.scaling() {
            return self.write_scaling_chip(facts, page, register, value);
        }
        if self.description.has_frames {
            return self.write_frame_chip(page, register, value);
        }
        let index = usize::from(register);
        let last_led = self.last_wired;
        // On real boards QMK writes all twelve rows in full, though the last LED comes earlier.
        let last_pwm = if self.description.sw_pins == 12 { 0xBF } else { last_led };
        let legal = match page {
            0 if index <= last_led / 8 => {
                (0..8).all(|bit| self.wired[8 * index + bit] || value >> bit & 1 == 0)
            }
            1 if index <= last_pwm => self.wired[index] || value == 0,
            2 if index <= last_led => value <= if self.wired[index] { 0b11 } else { 0 },
            3 if register <= 0x10 => self.is_legal_function(register, value),
            _ => return Err(Rule::NotWritable(register)),
        };
        let before = core::mem::replace(&mut self.memory.pages[usize::from(page)][index], value);
        if page == 3 {
            self.act_on_function(register, value & !before)?;
        }
        Ok(legal)
    }

    fn is_legal_function(&self, register: u8, value: u8) -> bool {
        match register {
            0x00 => value >> 3 & 0b111 <= if self.description.has_pfs { 0b100 } else { 0 },
            0x02 | 0x06 | 0x0A => value & 1 == 0 && value >> 1 & 0xF <= 0b1000,
            0x03 | 0x07 | 0x0B => value & 1 == 0 && value >> 1 & 0xF <= 0b1010,
            0x04 | 0x08 | 0x0C => value >> 6 <= 0b01,
            0x0E => value == 0,
            0x0F | 0x10 => value <= 0b111,
            _ => true,
        }
    }

    fn act_on_function(&mut self, register: u8, risen_bits: u8) -> Result<(), Rule> {
        if register == 0x00 && risen_bits & 0b010 != 0 {
            self.memory.breathing = Breathing::Armed;
        }
        self.settle();
        if register == 0x00 && risen_bits & 0x80 != 0 && self.configuration() >> 6 == 0b10 {
            let came_late = core::mem::take(&mut self.came_late);
            if self.description.wants_slaves_first && self.socket.has_master() && !came_late {
                self.socket.report(Rule::MasterBeforeSlave);
            }
        }
        if register == 0x00 && risen_bits & 0b100 != 0 {
            self.start_test();
        }
        if register == 0x0E {
            self.latch_patterns();
            if self.memory.breathing == Breathing::Armed {
                self.memory.breathing = Breathing::Running { elapsed_steps: 0.0 };
            }
        }
        let lacks_off_time = !self.memory.patterns.iter().all(Breath::has_off_time);
        if self.elapsed_steps().is_some() && self.pfs() == 0b010 && lacks_off_time {
            return Err(Rule::ZeroOffTime);
        }
        Ok(())
    }

    pub(super) fn latch_patterns(&mut self) {
        let (registers, _) = self.memory.pages[3][0x02..=0x0D].as_chunks();
        for (pattern, registers) in self.memory.patterns.iter_mut().zip(registers) {
            *pattern = Breath::decode(*registers);
        }
    }

    fn read_register(&mut self, register: u8) -> Result<u8, Rule> {
        if self.description.has_frames {
            return self.read_frame_chip(register);
        }
        let has_status = register == 0xF1 && self.description.interrupt_bits().is_some();
        if let Some(facts) = self.scaling().filter(|_| register != 0xFE && !has_status) {
            return self.read_scaling_chip(facts, register);
        }
        match (register, self.port.page) {
            (0xFE, _) => Ok(if self.port.unlocked { 0xC5 } else { 0x00 }),
            (0xF1, _) => Ok(core::mem::take(&mut self.memory.interrupt_status)),
            (_, None) => Err(Rule::PageUnknown(register)),
            (0x18..=0x47, Some(0)) if self.memory.test_ends.is_some() => Err(Rule::TestUnfinished),
            (0x18..=0x47, Some(0)) => Ok(self.memory.pages[0][usize::from(register)]),
            (0x11, Some(3)) => {
                self.reset();
                Ok(0)
            }
            _ => Err(Rule::NotReadable(register)),
        }
    }
}
