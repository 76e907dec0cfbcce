//! The experiments on the auto-breath and the scaling chips.

use std::ops::Range;

use embedded_hal::{delay::DelayNs, i2c::I2c};

use super::{
    Answer, Finding, Report, breath,
    facts::{Facts, Kind, Scaling},
    port::{Port, Transfer},
};

pub const STATUS: u8 = 0xF1;
const ID: u8 = 0xFC;
const PAGE: u8 = 0xFD;
const LOCK: u8 = 0xFE;
const UNLOCKED: u8 = 0xC5;
pub const RUN: u8 = 0b001;
/// Far longer than a reset or an open/short test can take.
pub const AMPLE_MS: u32 = 50;

pub fn run<I: I2c, D: DelayNs>(
    port: &mut Port<I, D>,
    facts: &Facts,
    report: &mut Report,
) -> Transfer {
    let mut chip = Chip { port, facts };
    if let Kind::Scaling(_) = facts.kind {
        let id =
            chip.port.read(ID).map(|id| Finding { text: format!("{id:02X}h"), differs: false });
        report.add("What is the ID in FCh?", "twice the address, or on the 3746A 20h less", id);
    }
    let for_check = "yes, for `check_power`";
    report.add("Does FEh read back a C5h?", for_check, chip.lock_reads_back().map(Finding::needed));
    report.add("Does the C5h outlast other transfers?", for_check, chip.lock_lasts());
    report.add("Does a page select clear it?", "yes", chip.page_select_locks());
    report.add(
        "How soon after a reset does the chip take a write?",
        "within 3 ms",
        chip.reset_time(),
    );
    report.add(
        "What does the open/short test report?",
        "no less at FFh, where the driver tests",
        chip.faults(),
    );
    report.add("Do reads auto-increment?", "nothing", chip.reads_increment());
    if let Kind::AutoBreath { .. } = facts.kind {
        breath::run(&mut chip, report);
    }
    chip.reset()
}

pub struct Chip<'a, I, D> {
    pub port: &'a mut Port<I, D>,
    facts: &'a Facts,
}

impl<I: I2c, D: DelayNs> Chip<'_, I, D> {
    pub fn select(&mut self, page: u8) -> Transfer {
        self.port.write_each([(LOCK, UNLOCKED), (PAGE, page)])
    }

    fn begin_reset(&mut self) -> Transfer {
        self.select(self.facts.function_page)?;
        match &self.facts.kind {
            Kind::AutoBreath { .. } => self.port.read(0x11).map(drop),
            Kind::Scaling(scaling) => self.port.write(scaling.reset, 0xAE),
        }
    }

    pub fn reset(&mut self) -> Transfer {
        self.begin_reset()?;
        self.port.delay.delay_ms(AMPLE_MS);
        Ok(())
    }

    fn is_unlocked(&mut self) -> Transfer<bool> {
        Ok(self.port.read(LOCK)? == UNLOCKED)
    }

    fn lock_reads_back(&mut self) -> Transfer<bool> {
        self.reset()?;
        self.port.write(LOCK, UNLOCKED)?;
        self.is_unlocked()
    }

    fn lock_lasts(&mut self) -> Answer {
        let (page, register) = self.facts.first_pwm;
        self.reset()?;
        self.select(page)?;
        self.port.write_each([(LOCK, UNLOCKED), (register, 0)])?;
        self.port.read(if matches!(self.facts.kind, Kind::Scaling(_)) { ID } else { STATUS })?;
        self.is_unlocked()?;
        self.port.delay.delay_ms(1000);
        self.is_unlocked().map(Finding::needed)
    }

    fn page_select_locks(&mut self) -> Answer {
        self.select(self.facts.function_page)?;
        Ok(Finding::needed(!self.is_unlocked()?))
    }

    fn reset_time(&mut self) -> Answer {
        // A chip may acknowledge a write that it does not take, and only a read can tell.
        let can_tell = self.lock_reads_back()?;
        let caveat = if can_tell { "" } else { ", by its acknowledgement alone" };
        for micros in [0, 100, 300, 1_000, 3_000, 10_000] {
            self.begin_reset()?;
            self.port.delay.delay_us(micros);
            let is_acknowledged = self.port.write(LOCK, UNLOCKED).is_ok();
            self.port.delay.delay_ms(AMPLE_MS);
            if is_acknowledged && (!can_tell || self.is_unlocked()?) {
                let text = format!("after a pause of {} ms{caveat}", f64::from(micros) / 1e3);
                return Ok(Finding { text, differs: micros > 3_000 });
            }
        }
        Ok(Finding { text: "not within 10 ms".into(), differs: true })
    }

    fn faults(&mut self) -> Answer {
        let (dark, lit) = (self.count_faults(0x00)?, self.count_faults(0xFF)?);
        let describe = |[open, short]: [u32; 2]| format!("{open} open and {short} short");
        Ok(Finding {
            text: format!("{} at PWM 00h; {} at FFh", describe(dark), describe(lit)),
            differs: lit[0] < dark[0] || lit[1] < dark[1],
        })
    }

    fn count_faults(&mut self, pwm: u8) -> Transfer<[u32; 2]> {
        self.reset()?;
        match &self.facts.kind {
            &Kind::AutoBreath { columns } => self.test_auto_breath_chip(columns, pwm),
            Kind::Scaling(scaling) => self.test_scaling_chip(scaling, pwm),
        }
    }

    fn test_auto_breath_chip(&mut self, columns: u16, pwm: u8) -> Transfer<[u32; 2]> {
        let masks = columns.to_le_bytes();
        self.select(0)?;
        let switches = (0..0x18).zip(masks.into_iter().cycle());
        self.port.write_each(switches.filter(|&(_, mask)| mask != 0))?;
        self.select(1)?;
        let cells = (0..0xC0).filter(|cell| columns >> (cell % 16) & 1 == 1);
        self.port.write_each(cells.map(|cell| (cell, pwm)))?;
        self.select(3)?;
        self.port.write(0x01, 0x01)?;
        self.trigger_test(0b100)?;
        self.select(0)?;
        Ok([self.count_flags(0x18..0x30, masks)?, self.count_flags(0x30..0x48, masks)?])
    }

    fn test_scaling_chip(&mut self, scaling: &Scaling, pwm: u8) -> Transfer<[u32; 2]> {
        let grids = [pwm, 0xFF].map(|value| scaling.pages.iter().map(move |page| (page, value)));
        for (page, (registers, value)) in (0..).zip(grids.into_iter().flatten()) {
            self.select(page)?;
            self.port.write_each(registers.clone().map(|register| (register, value)))?;
        }
        let first = self.facts.configuration;
        self.select(self.facts.function_page)?;
        self.port.write_each([(first + 1, scaling.test_current), (first + 2, 0)])?;
        let mut count = |trigger| {
            self.trigger_test(trigger)?;
            self.count_flags(first + 3..first + 3 + scaling.flag_bytes, [0xFF; 2])
        };
        Ok([count(0b010)?, count(0b100)?])
    }

    fn trigger_test(&mut self, trigger: u8) -> Transfer {
        self.port
            .write_each([RUN, RUN | trigger].map(|value| (self.facts.configuration, value)))?;
        self.port.delay.delay_ms(AMPLE_MS);
        Ok(())
    }

    fn count_flags(&mut self, registers: Range<u8>, masks: [u8; 2]) -> Transfer<u32> {
        let flags = registers.zip(masks.into_iter().cycle());
        flags.map(|(register, mask)| Ok((self.port.read(register)? & mask).count_ones())).sum()
    }

    fn reads_increment(&mut self) -> Answer {
        if let Kind::AutoBreath { .. } = self.facts.kind {
            // Only the flags of the last test can be read in a row.
            self.select(0)?;
            return self.port.reads_increment(0x18..0x48);
        }
        let (page, register) = self.facts.first_pwm;
        self.reset()?;
        self.select(page)?;
        self.port.write_each([(register, 0x11), (register + 1, 0x22)])?;
        self.port.reads_increment(register..register + 2)
    }
}
