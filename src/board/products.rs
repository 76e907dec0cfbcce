//! Layouts of boards that you can buy.
//!
//! ```
//! use is31fl::board::{Panel, products};
//! use is31fl::is31fl3741::{Address, Config, Is31fl3741};
//! # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//!
//! let mut sign = Panel::new([Is31fl3741::new(i2c, Address::default())], products::ADAFRUIT_RGB_13X9);
//! sign.init(Config::default(), &mut delay)?;
//! sign.fill([0, 8, 16]);
//! sign.flush()?;
//! # Ok(()) }
//! ```

use super::{Cs, Layout, Mono, Rgb, Sw};
use crate::{is31fl3741, layout};

/// A layout of `$width` by `$height` LEDs, each wired as the `const fn` `$led` says for its column
/// and row.
macro_rules! product {
    ($width:literal x $height:literal, $led:ident) => {
        layout!(@checked {
            let mut table = [$led(0, 0); $width * $height];
            let mut rest: &mut [_] = &mut table;
            while let [earlier @ .., led] = rest {
                *led = $led((earlier.len() % $width) as u8, (earlier.len() / $width) as u8);
                rest = earlier;
            }
            table
        }, Some($width))
    };
}

/// Adafruit's IS31FL3741 13 × 9 RGB matrix.
pub const ADAFRUIT_RGB_13X9: Layout<is31fl3741::Chip, Rgb, 1> = product!(13 x 9, adafruit_rgb);

const fn adafruit_rgb(x: u8, y: u8) -> Rgb {
    let sw = match y {
        0 => 9,
        1..=6 => 7 - y,
        _ => 15 - y,
    };
    let [first, second, third] = [3 * x + 1, 3 * x + 2, 3 * x + 3];
    let is_turned = x % 2 == 1 || x == 12;
    Rgb::on_cs(
        0,
        Sw(sw),
        Cs(if is_turned { [second, first, third] } else { [third, second, first] }),
    )
}

/// Framework's 9 × 34 LED matrix module. It uses only eight SW pins, so
/// [`with_scanned_rows(8)`](crate::scaling::Config::with_scanned_rows) makes it brighter.
pub const FRAMEWORK_9X34: Layout<is31fl3741::Chip, Mono, 1> = product!(9 x 34, framework);

const fn framework(x: u8, y: u8) -> Mono {
    // The last column takes the spare CS pins of one SW pin after another, each ending with CS35.
    let (sw, cs) = match (x, y) {
        (0..8, _) => (x + 1, y + 1),
        (_, 0..10) => (y / 5 + 1, 35 + (y + 1) % 5),
        _ => ((y - 10) / 4 + 3, 35 + (y - 9) % 4),
    };
    Mono::at(0, Sw(sw), Cs(cs))
}
