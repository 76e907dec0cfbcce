//! The driver's I/O as a panel sees it.

use super::{
    Io, TestIo,
    mode::{DelayNs, I2c, Mode, io_result},
};
use crate::{
    Error,
    drivers::paged::{AnyMatrix, Driver, HasFaultTest},
    matrix::{Faults, seam::Part},
};

impl<C: AnyMatrix, I2C: I2c> Io for Driver<C, I2C, Mode, C::Kind> {
    type Error = I2C::Error;

    fn send(
        &mut self,
        part: Part<Self>,
        budget: &mut usize,
    ) -> io_result!(Result<bool, I2C::Error>) {
        self.send_part(part, Some(budget))
    }

    fn mend(&mut self) -> io_result!(usize) {
        self.tidy()
    }

    fn call(&mut self) -> io_result!(Result<u8, I2C::Error>) {
        self.read_anything()
    }

    fn retry(&mut self) -> io_result!(Result<(), I2C::Error>) {
        self.ask_again()
    }

    fn darken(&mut self) -> io_result!(Result<(), I2C::Error>) {
        self.force_shutdown()
    }

    fn restart(&mut self, delay: &mut impl DelayNs) -> io_result!(Result<(), I2C::Error>) {
        self.reset_chip(delay)
    }

    fn send_shutdown(&mut self) -> io_result!(Result<(), I2C::Error>) {
        self.send_config()
    }

    fn prepare_for_sdb(&mut self) -> io_result!(Result<(), I2C::Error>) {
        self.write_functions_asleep()
    }

    fn kept_power(&mut self) -> io_result!(Result<bool, I2C::Error>) {
        self.has_kept_power()
    }
}

impl<C: HasFaultTest, I2C: I2c> TestIo for Driver<C, I2C, Mode, C::Kind> {
    fn test(
        &mut self,
        has_master: bool,
        delay: &mut impl DelayNs,
    ) -> io_result!(Result<Faults<C, C::Kind>, Error<I2C::Error>>) {
        self.test_leds(has_master, delay)
    }
}
