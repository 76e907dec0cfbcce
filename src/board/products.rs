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

use super::layout::{Cs, Grid, Layout, Mono, Rgb, Sw};
use crate::{is31fl3731, is31fl3741, layout};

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

/// Adafruit's 16 × 9 charlieplexed matrix.
pub const ADAFRUIT_16X9: Layout<is31fl3731::Chip, Mono, 1> =
    layout!(grid: Grid::mono::<is31fl3731::Chip>());

/// Adafruit's 15 × 7 CharlieWing.
pub const ADAFRUIT_CHARLIEWING: Layout<is31fl3731::Chip, Mono, 1> = product!(15 x 7, charliewing);

const fn charliewing(x: u8, y: u8) -> Mono {
    charlieplexed(if x < 8 { (x + 1, 8 - y) } else { (16 - x, y + 9) })
}

/// Adafruit's 16 × 8 CharliePlex Bonnet.
pub const ADAFRUIT_BONNET: Layout<is31fl3731::Chip, Mono, 1> = product!(16 x 8, bonnet);

const fn bonnet(x: u8, y: u8) -> Mono {
    charlieplexed(if x < 8 { (x + 2, 8 - y) } else { (x - 6, 16 - y) })
}

/// Pimoroni's 17 × 7 Scroll pHAT HD.
pub const PIMORONI_SCROLL_PHAT_HD: Layout<is31fl3731::Chip, Mono, 1> =
    product!(17 x 7, scroll_phat);

const fn scroll_phat(x: u8, y: u8) -> Mono {
    charlieplexed(if x < 9 { (9 - x, 7 - y) } else { (x - 8, y + 9) })
}

/// The 4 × 4 keys of Pimoroni's Keybow 2040.
pub const PIMORONI_KEYBOW_2040: Layout<is31fl3731::Chip, Rgb, 1> = product!(4 x 4, keybow);

const fn keybow(x: u8, y: u8) -> Rgb {
    // The first two rows are on matrix B.
    let pin = if y < 2 { 12 - x } else { 4 - x };
    match (x, y % 2) {
        (_, 0) => Rgb::on_sw(0, Sw([8, 6, 7]), Cs(pin)),
        (2.., _) => Rgb::on_sw(0, Sw([9, 3, 5]), Cs(pin)),
        _ => charlieplexed_rgb([(9, pin), (2, pin - 1), (5, pin)]),
    }
}

/// The 28 LEDs of Pimoroni's LED SHIM.
pub const PIMORONI_LED_SHIM: Layout<is31fl3731::Chip, Rgb, 1> = product!(28 x 1, led_shim);

const fn led_shim(x: u8, _: u8) -> Rgb {
    charlieplexed_rgb(match x {
        0 => [(8, 7), (5, 6), (6, 6)],
        1 => [(8, 6), (5, 5), (7, 6)],
        2 => [(8, 5), (6, 5), (7, 5)],
        3 => [(8, 4), (6, 4), (7, 4)],
        4 => [(8, 3), (6, 3), (7, 3)],
        5 => [(8, 2), (6, 2), (7, 2)],
        6 => [(8, 1), (6, 1), (7, 1)],
        7 => [(9, 7), (2, 6), (3, 6)],
        8 => [(9, 6), (2, 5), (3, 5)],
        9 => [(9, 5), (2, 4), (3, 4)],
        10 => [(9, 4), (2, 3), (3, 3)],
        11 => [(9, 3), (2, 2), (4, 3)],
        12 => [(9, 2), (3, 2), (4, 2)],
        13 => [(9, 1), (3, 1), (4, 1)],
        14 => [(8, 16), (3, 16), (4, 16)],
        15 => [(8, 10), (3, 10), (4, 10)],
        16 => [(8, 11), (2, 10), (4, 11)],
        17 => [(8, 12), (2, 11), (3, 11)],
        18 => [(8, 13), (2, 12), (3, 12)],
        19 => [(8, 14), (2, 13), (3, 13)],
        20 => [(8, 15), (2, 14), (3, 14)],
        21 => [(1, 16), (6, 16), (7, 16)],
        22 => [(1, 9), (6, 10), (7, 10)],
        23 => [(1, 10), (6, 11), (7, 11)],
        24 => [(1, 11), (6, 12), (7, 12)],
        25 => [(1, 12), (6, 13), (7, 13)],
        26 => [(1, 13), (5, 13), (7, 14)],
        _ => [(1, 14), (5, 14), (6, 14)],
    })
}

/// Pimoroni's 5 × 5 RGB matrix.
pub const PIMORONI_RGB_5X5: Layout<is31fl3731::Chip, Rgb, 1> = product!(5 x 5, rgb_5x5);

/// It is wired as an LED SHIM that is folded to and fro.
const fn rgb_5x5(x: u8, y: u8) -> Rgb {
    led_shim(5 * y + if y % 2 == 1 { 4 - x } else { x }, 0)
}

/// The LED that the IS31FL3731's datasheet calls C`y`-`x`.
const fn charlieplexed((y, x): (u8, u8)) -> Mono {
    Mono::at(0, Sw(y), Cs(x))
}

const fn charlieplexed_rgb([red, green, blue]: [(u8, u8); 3]) -> Rgb {
    Rgb::new(charlieplexed(red), charlieplexed(green), charlieplexed(blue))
}
