//! Exact expectations for embedded-hal-mock.

use embedded_hal_mock::eh1::i2c::{Mock, Transaction};

/// The transfers that a test expects next, at one address.
pub struct Script {
    address: u8,
    mock: Mock,
    transfers: Vec<Transaction>,
}

impl Script {
    pub fn new(address: u8) -> Self {
        Self { address, mock: Mock::new(&[]), transfers: Vec::new() }
    }

    pub fn i2c(&self) -> Mock {
        self.mock.clone()
    }

    pub fn write(&mut self, bytes: &[u8]) -> &mut Self {
        self.transfers.push(Transaction::write(self.address, bytes.to_vec()));
        self
    }

    pub fn burst(&mut self, register: u8, data: impl IntoIterator<Item = u8>) -> &mut Self {
        self.write(&[register].into_iter().chain(data).collect::<Vec<_>>())
    }

    pub fn page(&mut self, page: u8) -> &mut Self {
        self.write(&[0xFE, 0xC5]).write(&[0xFD, page])
    }

    pub fn read(&mut self, register: u8, value: u8) -> &mut Self {
        self.transfers.push(Transaction::write_read(self.address, vec![register], vec![value]));
        self
    }

    /// Checks that `action` makes the transfers given so far, and no others.
    pub fn check<T>(&mut self, action: impl FnOnce() -> T) -> T {
        self.mock.update_expectations(&std::mem::take(&mut self.transfers));
        let outcome = action();
        self.mock.done();
        outcome
    }
}
