//! What the bus can carry, and what a transfer costs on it.

use crate::error::ValueError;

/// The most registers in a burst, unless a driver's own transport allows more.
pub(crate) const LONGEST_BURST: usize = 192;
/// The most consecutive registers that any chip has on one page.
pub(super) const LONGEST_SEGMENT: usize = 198;

/// How a driver cuts its data into I2C writes. Give it to `set_transport`.
///
/// The default suits a microcontroller's own I2C controller.
///
/// ```
/// # fn main() -> Result<(), is31fl::ValueError> {
/// // A USB bridge: short writes, and each one is slow to start.
/// let transport = is31fl::Transport::new().with_max_write(60)?.with_max_gap(30);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Transport {
    max_write: u8,
    max_gap: u8,
}

impl Transport {
    /// One register in each write.
    pub const SINGLE_REGISTER: Self = Self { max_write: 2, ..Self::new() };

    /// The default of a driver whose chip has longer pages.
    pub(crate) const WHOLE_SEGMENTS: Self =
        Self { max_write: LONGEST_SEGMENT as u8 + 1, ..Self::new() };

    /// Writes of up to 193 bytes, which bridge gaps of up to two registers.
    pub const fn new() -> Self {
        Self { max_write: LONGEST_BURST as u8 + 1, max_gap: 2 }
    }

    /// Limits the buffer given to `I2c::write`, register number included, to `bytes`.
    ///
    /// An MCP2221 bridge takes about 60 bytes.
    ///
    /// # Errors
    /// [`ValueError::MaxWrite`] below 2.
    pub const fn with_max_write(mut self, bytes: usize) -> Result<Self, ValueError> {
        if bytes < 2 {
            return Err(ValueError::MaxWrite(bytes as u8));
        }
        self.max_write = if bytes > LONGEST_BURST { Self::new().max_write } else { bytes as u8 };
        Ok(self)
    }

    /// Sends up to `registers` unchanged registers again to save starting a new write.
    ///
    /// This is the cost of starting a write, in bytes. It is 2 on the wire (bus address and
    /// register number), and far more through USB or a Linux system call.
    #[must_use]
    pub const fn with_max_gap(mut self, registers: u8) -> Self {
        self.max_gap = registers;
        self
    }

    /// The longest buffer that is given to `I2c::write`.
    pub const fn max_write(self) -> usize {
        self.max_write as usize
    }

    pub(super) const fn max_registers(self) -> usize {
        self.max_write() - 1
    }

    /// The most unchanged registers in a row that a write sends again.
    pub const fn max_gap(self) -> u8 {
        self.max_gap
    }
}

impl Default for Transport {
    fn default() -> Self {
        Self::new()
    }
}
