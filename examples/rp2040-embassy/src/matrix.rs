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
/// Longer than a whole `restore` takes at 400 kHz.
const TIMEOUT: Duration = Duration::from_millis(25);

#[embassy_executor::task]
pub async fn animate(mut leds: Leds) {
    while let Err(error) = start(&mut leds).await {
        warn!("the matrix does not start: {}", error);
        Timer::after_secs(1).await;
    }

    let (mut ticker, mut may_have_lost_power) = (Ticker::every(FRAME_TIME), false);
    for column in (0..12).cycle() {
        leds.set_frame(&Frame::from_fn(|led| if led.x() == column { 200 } else { led.y() }));
        let send =
            async { if may_have_lost_power { leds.restore().await } else { leds.flush().await } };
        match with_timeout(TIMEOUT, send).await {
            Ok(Ok(())) => may_have_lost_power = false,
            Ok(Err(error)) => {
                // A flush would mend a glitch. Only `restore` also mends a brown-out.
                warn!("frame failed: {}", error);
                may_have_lost_power = true;
            }
            // The dropped future lost nothing: the next flush sends what is missing.
            Err(_) => warn!("frame timed out"),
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
