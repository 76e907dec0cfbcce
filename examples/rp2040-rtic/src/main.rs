//! A bar sweeps over the matrix, while the chip breathes the bottom row by itself.

#![no_std]
#![no_main]

mod controller;

use controller::Controller;
use is31fl::{
    is31fl3723::{Config, Is31fl3723, Led},
    matrix::{LedMode, PatternSlot},
};
use rp2040_hal::i2c;
use rtic_monotonics::rp2040::prelude::*;
use {defmt_rtt as _, panic_probe as _};

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

rp2040_timer_monotonic!(Clock);

type Leds = Is31fl3723<Controller>;

fn start(leds: &mut Leds) -> Result<(), is31fl::Error<i2c::Error>> {
    leds.init(Config::default(), &mut Clock)?;
    defmt::info!("self-test: {}", leds.detect_faults(&mut Clock)?);
    leds.set_modes(Led::all().filter(|led| led.sw() == 12), LedMode::Breath(PatternSlot::Abm1));
    leds.start_breathing()
}

#[rtic::app(device = rp2040_hal::pac, dispatchers = [SW0_IRQ])]
mod app {
    use is31fl::{
        Strap, Transport,
        is31fl3723::{Address, Frame},
    };
    use rp2040_hal::{I2C, Sio, Watchdog, clocks, fugit::HertzU32, gpio::Pins};

    use super::*;

    const CRYSTAL_HERTZ: u32 = 12_000_000;

    #[shared]
    struct Shared {}

    #[local]
    struct Local {
        leds: Leds,
    }

    #[init]
    fn init(context: init::Context) -> (Shared, Local) {
        // SAFETY: nothing holds a spinlock yet, but one may still be locked from before a reset.
        unsafe { rp2040_hal::sio::spinlock_reset() };
        let mut pico = context.device;
        let clocks = defmt::unwrap!(
            clocks::init_clocks_and_plls(
                CRYSTAL_HERTZ,
                pico.XOSC,
                pico.CLOCKS,
                pico.PLL_SYS,
                pico.PLL_USB,
                &mut pico.RESETS,
                &mut Watchdog::new(pico.WATCHDOG),
            )
            .ok()
        );
        Clock::start(pico.TIMER, &pico.RESETS, Priority::rtic_default());

        let bank = Sio::new(pico.SIO).gpio_bank0;
        let pins = Pins::new(pico.IO_BANK0, pico.PADS_BANK0, bank, &mut pico.RESETS);
        let (sda, scl) = (pins.gpio4.reconfigure(), pins.gpio5.reconfigure());
        let speed = HertzU32::kHz(400);
        let i2c = I2C::i2c0(pico.I2C0, sda, scl, speed, &mut pico.RESETS, &clocks.system_clock);

        let mut leds = Leds::new(Controller(i2c), Address::new(Strap::Gnd, Strap::Gnd));
        leds.set_transport(defmt::unwrap!(Transport::new().with_max_write(Controller::MAX_WRITE)));

        defmt::unwrap!(animate::spawn().ok());
        (Shared {}, Local { leds })
    }

    #[idle]
    fn idle(_: idle::Context) -> ! {
        loop {
            cortex_m::asm::wfi();
        }
    }

    /// Its I/O blocks, so give tasks that cannot wait a higher priority.
    #[task(local = [leds], priority = 1)]
    async fn animate(context: animate::Context) {
        let leds = context.local.leds;
        while let Err(error) = start(leds) {
            defmt::warn!("the matrix does not start: {}", error);
            Clock::delay(1.secs()).await;
        }

        let mut next_frame = Clock::now();
        for column in (0..16).cycle() {
            leds.set_frame(&Frame::from_fn(|led| if led.x() == column { 200 } else { led.y() }));
            if let Err(error) = leds.flush() {
                // The next flush sends what is missing: everything, if the chip was unplugged.
                defmt::warn!("frame failed: {}", error);
            }
            next_frame += 50.millis();
            Clock::delay_until(next_frame).await;
        }
    }
}
