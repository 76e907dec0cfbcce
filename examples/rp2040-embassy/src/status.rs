//! An RGB status light steps through red, green and blue.

use defmt::warn;
use embassy_time::{Delay, Timer};
use is31fl::{
    Async,
    is31fl3196a::{Config, Group, Is31fl3196a},
};

use crate::Bus;

const COLORS: [[u8; 3]; 3] = [[90, 0, 0], [0, 90, 0], [0, 0, 90]];

#[embassy_executor::task]
pub async fn blink(mut leds: Is31fl3196a<Bus, Async>) {
    while let Err(error) = leds.init(Config::default(), &mut Delay).await {
        warn!("the status light does not start: {}", error);
        Timer::after_secs(1).await;
    }
    for color in COLORS.into_iter().cycle() {
        leds.set_color(Group::Rgb1, color);
        if let Err(error) = leds.flush().await {
            warn!("status light failed: {}", error);
        }
        Timer::after_millis(333).await;
    }
}
