//! One register at a time, which any adapter can do.

use embedded_hal::{delay::DelayNs, i2c::I2c};

use super::{Answer, Finding};

pub type Transfer<T = ()> = Result<T, String>;

pub struct Port<I, D> {
    pub i2c: I,
    pub delay: D,
    pub address: u8,
}

impl<I: I2c, D: DelayNs> Port<I, D> {
    pub fn write(&mut self, register: u8, value: u8) -> Transfer {
        self.i2c.write(self.address, &[register, value]).map_err(|error| format!("{error:?}"))
    }

    pub fn write_each(&mut self, pairs: impl IntoIterator<Item = (u8, u8)>) -> Transfer {
        pairs.into_iter().try_for_each(|(register, value)| self.write(register, value))
    }

    pub fn read(&mut self, register: u8) -> Transfer<u8> {
        self.read_burst(register).map(|[value]| value)
    }

    fn read_burst<const N: usize>(&mut self, register: u8) -> Transfer<[u8; N]> {
        let mut values = [0; N];
        let outcome = self.i2c.write_read(self.address, &[register], &mut values);
        outcome.map(|()| values).map_err(|error| format!("{error:?}"))
    }

    /// Looks for two neighbours among `registers` that differ, and reads them in one go.
    pub fn reads_increment(&mut self, registers: std::ops::Range<u8>) -> Answer {
        for register in registers.start..registers.end - 1 {
            let pair = [self.read(register)?, self.read(register + 1)?];
            if pair[0] != pair[1] {
                return Ok(Finding::either(self.read_burst(register) == Ok(pair)));
            }
        }
        Ok(Finding {
            text: "cannot tell, since the registers are all alike".into(),
            differs: false,
        })
    }
}
