//! A bar sweeps over the matrix, while the chip breathes the bottom row by itself.

use defmt::{info, warn};
use embassy_time::{Delay, Duration, Ticker, Timer, with_timeout};
use is31fl::{
    Async,
    is31fl3737::{Config, Frame, Is31fl3737, Led},
    matrix::{LedMode, PatternSlot},
};

use crate::{Bus, Error};

type Leds = Is31fl3737<Bus, Async>;

const FRAME_TIME: Duration = Duration::from_millis(50);
/// Longer than the slowest flush at 400 kHz: a frame and a repair, in the short writes that follow a
/// timeout. With a shorter one, the refresh after each timeout would never end.
const TIMEOUT: Duration = Duration::from_millis(30);

#[embassy_executor::task]
pub async fn animate(mut leds: Leds) {
    while let Err(error) = start(&mut leds).await {
        warn!("the matrix does not start: {}", error);
        Timer::after_secs(1).await;
    }

    let mut ticker = Ticker::every(FRAME_TIME);
    for column in (0..12).cycle() {
        leds.set_frame(&Frame::from_fn(|led| if led.x() == column { 200 } else { led.y() }));
        // The next flush sends what is missing: everything, if the chip was unplugged.
        if let Err(error) = flush_in_time(&mut leds).await {
            warn!("frame failed: {}", error);
        }
        ticker.next().await;
    }
}

async fn start(leds: &mut Leds) -> Result<(), Error> {
    leds.init(Config::default(), &mut Delay).await?;
    info!("self-test: {}", leds.detect_faults(&mut Delay).await?);
    leds.set_modes(Led::all().filter(|led| led.sw() == 12), LedMode::Breath(PatternSlot::Abm1));
    leds.start_breathing().await
}

/// embassy-rp leaves a dropped transfer open. The next flush ends it, so that must come before the
/// other task gets the bus.
async fn flush_in_time(leds: &mut Leds) -> Result<(), Error> {
    loop {
        match with_timeout(TIMEOUT, leds.flush()).await {
            Ok(outcome) => return outcome,
            Err(_) => {
                warn!("frame timed out");
                // The bus may have hung because the chip lost its power, and no error says so.
                leds.refresh();
            }
        }
    }
}
