//! A real bus.

use std::{io, path::Path};

use linux_embedded_hal::{Delay, I2cdev};

use crate::{arguments::Arguments, commands, support::Outcome};

pub fn run(device: &Path, arguments: &Arguments) -> Outcome {
    let i2c = I2cdev::new(device).map_err(|error| {
        let error = io::Error::from(error);
        let advice = match error.kind() {
            io::ErrorKind::NotFound => {
                "Enable I2C (raspi-config on a Raspberry Pi), run `modprobe i2c-dev`, and list the buses with `i2cdetect -l`"
            }
            io::ErrorKind::PermissionDenied => {
                "Join the group that owns it (`sudo usermod -aG i2c $USER`), and log in again"
            }
            _ => "Check that it is an I2C bus: `i2cdetect -l` lists them",
        };
        format!("cannot use {}: {error}\n{advice}", device.display())
    })?;
    commands::run(arguments, i2c, Delay, String::new)
}
