//! The effect: a ring of colour spreads from each struck key. It needs neither `std` nor the
//! simulator, and knows the keyboard only from the importer's module.

use heapless::HistoryBuf;
use is31fl::gamma::cie1931;
use smart_leds::{
    RGB8,
    hsv::{Hsv, hsv2rgb},
};

use super::leds::{FLAGS, KEY_LEDS, POSITIONS};

/// QMK's flags.
pub const UNDERGLOW: u8 = 2;
pub const INDICATOR: u8 = 8;

const UNDERGLOW_COLOR: Hsv = Hsv { hue: 16, sat: 255, val: 200 };
const RESTING_COLOR: Hsv = Hsv { hue: 160, sat: 230, val: 60 };
/// A ring is gone at this distance from its key. A key is about 13 wide.
const REACH: u32 = 110;
const RING_HALF_WIDTH: u32 = 20;
const MILLIS_PER_DISTANCE: u32 = 8;

struct Strike {
    led: usize,
    millis: u32,
}

#[derive(Default)]
pub struct Ripples {
    strikes: HistoryBuf<Strike, 8>,
}

impl Ripples {
    pub fn strike(&mut self, (row, column): (usize, usize), millis: u32) {
        if let Some(led) = KEY_LEDS[row][column] {
            self.strikes.write(Strike { led: led.into(), millis });
        }
    }

    /// The colour of a key's LED, or of the underglow.
    pub fn color(&self, led: usize, millis: u32) -> RGB8 {
        let color = if FLAGS[led] & UNDERGLOW != 0 {
            UNDERGLOW_COLOR
        } else {
            let rings = self.strikes.iter().map(|strike| strike.ring_at(led, millis));
            rings.chain([RESTING_COLOR]).max_by_key(|color| color.val).unwrap_or_default()
        };
        // As in QMK, only the value goes through the curve, so a fade keeps its hue.
        hsv2rgb(Hsv { val: cie1931(color.val), ..color })
    }
}

impl Strike {
    fn ring_at(&self, led: usize, millis: u32) -> Hsv {
        let ((x, y), (key_x, key_y)) = (POSITIONS[led], POSITIONS[self.led]);
        let [across, down] = [x.abs_diff(key_x), y.abs_diff(key_y)].map(u32::from);
        let distance = (across * across + down * down).isqrt();
        let radius = millis.wrapping_sub(self.millis) / MILLIS_PER_DISTANCE;

        let nearness = RING_HALF_WIDTH.saturating_sub(distance.abs_diff(radius));
        // The ring fades over the last third of its way.
        let strength = (3 * 255 * REACH.saturating_sub(distance) / REACH).min(255);
        let val = (strength * nearness / RING_HALF_WIDTH) as u8;
        Hsv { hue: (u32::from(key_x) + distance) as u8, sat: 255, val }
    }
}
