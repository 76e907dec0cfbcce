//! Two LED drivers that share one I2C bus, each in its own task.

#![no_std]
#![no_main]

mod matrix;
mod status;

use embassy_embedded_hal::shared_bus::{I2cDeviceError, asynch::i2c::I2cDevice};
use embassy_executor::Spawner;
use embassy_rp::{bind_interrupts, i2c, peripherals::I2C0};
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use is31fl::{Strap, is31fl3196a, is31fl3737};
use static_cell::StaticCell;
use {defmt_rtt as _, panic_probe as _};

type Controller = i2c::I2c<'static, I2C0, i2c::Async>;
type Bus = I2cDevice<'static, NoopRawMutex, Controller>;
type Error = is31fl::Error<I2cDeviceError<i2c::Error>>;

bind_interrupts!(struct Interrupts {
    I2C0_IRQ => i2c::InterruptHandler<I2C0>;
});

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    static CONTROLLER: StaticCell<Mutex<NoopRawMutex, Controller>> = StaticCell::new();

    let pico = embassy_rp::init(Default::default());
    let mut config = i2c::Config::default();
    config.frequency = 400_000;
    let controller = i2c::I2c::new_async(pico.I2C0, pico.PIN_5, pico.PIN_4, Interrupts, config);
    let controller = CONTROLLER.init(Mutex::new(controller));

    let address = is31fl3737::Address::new(Strap::Gnd);
    let leds = is31fl3737::Is31fl3737::new_async(Bus::new(controller), address);
    spawner.spawn(defmt::unwrap!(matrix::animate(leds).ok()));

    let address = is31fl3196a::Address::new(Strap::Gnd);
    let leds = is31fl3196a::Is31fl3196a::new_async(Bus::new(controller), address);
    spawner.spawn(defmt::unwrap!(status::blink(leds).ok()));
}
