//! Layouts of boards that you can buy.
//!
//! | Board | Chip | Address |
//! |---|---|---|
//! | [`ADAFRUIT_RGB_13X9`], [`FRAMEWORK_9X34`] | IS31FL3741 | 30h |
//! | [`ADAFRUIT_16X9`], [`ADAFRUIT_CHARLIEWING`], [`ADAFRUIT_BONNET`] | IS31FL3731 | 74h |
//! | [`PIMORONI_SCROLL_PHAT_HD`], [`PIMORONI_KEYBOW_2040`], [`PIMORONI_RGB_5X5`] | IS31FL3731 | 74h |
//! | [`PIMORONI_LED_SHIM`] | IS31FL3731 | 75h |
//!
//! Those are the addresses as sold; some boards have jumpers for others. Each layout has its top
//! left where the maker's own software has it, and an example that lights the board dimly. To turn,
//! mirror or join boards, or to change their colour order, use [`Grid::from_layout`].
//!
//! A [power limit](super::Panel::set_power_limit) needs the board's external resistor. That is given
//! here only where the maker's own source states it; otherwise read it off your board or its schematic.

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

/// The example in a product's documentation.
macro_rules! example {
    ($product:ident, $chip:ident::$driver:ident at $address:literal, $color:literal) => {
        concat!(
            "```\n",
            "use is31fl::board::products::", stringify!($product), ";\n",
            "use is31fl::", stringify!($chip), "::{Address, Config, ", stringify!($driver), ", Panel};\n",
            "# fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {\n\n",
            "let chip = ", stringify!($driver), "::new(i2c, Address::from_7bit(", stringify!($address), ")?);\n",
            "let mut board = Panel::new([chip], ", stringify!($product), ");\n",
            "board.init(Config::default(), &mut delay)?;\n",
            "board.set_global_current(16); // Even full white then takes 1/16 of the full current.\n",
            "board.fill(", $color, ");\n",
            "board.flush()?;\n",
            "# Ok(()) }\n",
            "```"
        )
    };
}

/// Adafruit's IS31FL3741 13 × 9 RGB matrix, at 30h. The top left pixel is on SW9 and CS1 to CS3.
///
#[doc = example!(ADAFRUIT_RGB_13X9, is31fl3741::Is31fl3741 at 0x30, "[255, 80, 0]")]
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

/// Framework's 9 × 34 LED matrix module, at 30h. It is upright as it sits in the laptop, and the top
/// left LED is SW1/CS36.
///
/// **Set a power limit.** The revision that the maker's firmware calls `10k` has a 10 kΩ resistor. At
/// full white and the default current it draws 646 mA, from a port that gives 500 mA. The limit below
/// is also safe with any higher resistance.
///
/// The module's microcontroller must raise SDB. Only eight SW pins are in use, so scanning eight rows
/// makes it brighter.
///
/// ```
/// use is31fl::board::products::FRAMEWORK_9X34;
/// use is31fl::is31fl3741::{Address, Config, ExternalResistor, Is31fl3741, Panel};
/// # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut sdb: impl embedded_hal::digital::OutputPin, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::AnyError<I::Error>> {
///
/// let mut board = Panel::new([Is31fl3741::new(i2c, Address::from_7bit(0x30)?)], FRAMEWORK_9X34);
/// board.set_power_limit(ExternalResistor::ohms::<10_000>(), 400); // The rest is for the module's own needs.
/// board.hardware_wake(&mut sdb, &mut delay)?;
/// board.init(Config::new().with_scanned_rows(8)?, &mut delay)?;
/// board.fill(255);
/// board.flush()?;
/// # Ok(()) }
/// ```
pub const FRAMEWORK_9X34: Layout<is31fl3741::Chip, Mono, 1> = product!(9 x 34, framework);

const fn framework(x: u8, y: u8) -> Mono {
    // The first column takes the spare CS pins of one SW pin after another, each ending with CS35.
    let (sw, cs) = match (x, y) {
        (1.., _) => (9 - x, y + 1),
        (_, 0..10) => (y / 5 + 1, 35 + (y + 1) % 5),
        _ => ((y - 10) / 4 + 3, 35 + (y - 9) % 4),
    };
    Mono::at(0, Sw(sw), Cs(cs))
}

/// Adafruit's 16 × 9 charlieplexed matrix, at 74h. The top left LED is C1-1.
///
#[doc = example!(ADAFRUIT_16X9, is31fl3731::Is31fl3731 at 0x74, "255")]
pub const ADAFRUIT_16X9: Layout<is31fl3731::Chip, Mono, 1> =
    layout!(grid: Grid::mono::<is31fl3731::Chip>());

/// Adafruit's 15 × 7 CharlieWing, at 74h. The top left LED is C1-8.
///
#[doc = example!(ADAFRUIT_CHARLIEWING, is31fl3731::Is31fl3731 at 0x74, "255")]
pub const ADAFRUIT_CHARLIEWING: Layout<is31fl3731::Chip, Mono, 1> = product!(15 x 7, charliewing);

const fn charliewing(x: u8, y: u8) -> Mono {
    charlieplexed(if x < 8 { (x + 1, 8 - y) } else { (16 - x, y + 9) })
}

/// Adafruit's 16 × 8 CharliePlex Bonnet, at 74h. The top left LED is C2-8.
///
#[doc = example!(ADAFRUIT_BONNET, is31fl3731::Is31fl3731 at 0x74, "255")]
pub const ADAFRUIT_BONNET: Layout<is31fl3731::Chip, Mono, 1> = product!(16 x 8, bonnet);

const fn bonnet(x: u8, y: u8) -> Mono {
    charlieplexed(if x < 8 { (x + 2, 8 - y) } else { (x - 6, 16 - y) })
}

/// Pimoroni's 17 × 7 Scroll pHAT HD, at 74h. The top left LED is C9-7.
///
#[doc = example!(PIMORONI_SCROLL_PHAT_HD, is31fl3731::Is31fl3731 at 0x74, "255")]
pub const PIMORONI_SCROLL_PHAT_HD: Layout<is31fl3731::Chip, Mono, 1> =
    product!(17 x 7, scroll_phat);

const fn scroll_phat(x: u8, y: u8) -> Mono {
    charlieplexed(if x < 9 { (9 - x, 7 - y) } else { (x - 8, y + 9) })
}

/// The 4 × 4 keys of Pimoroni's Keybow 2040, at 74h. The USB socket is at the top, and the red of the
/// top left key is C8-9.
///
#[doc = example!(PIMORONI_KEYBOW_2040, is31fl3731::Is31fl3731 at 0x74, "[255, 80, 0]")]
pub const PIMORONI_KEYBOW_2040: Layout<is31fl3731::Chip, Rgb, 1> = product!(4 x 4, keybow);

const fn keybow(x: u8, y: u8) -> Rgb {
    // The first two columns are on matrix B.
    let pin = if x < 2 { 9 + y } else { 1 + y };
    match (x % 2, y) {
        (0, _) => Rgb::on_sw(0, Sw([8, 6, 7]), Cs(pin)),
        (_, 0..2) => Rgb::on_sw(0, Sw([9, 3, 5]), Cs(pin)),
        _ => charlieplexed_rgb([(9, pin), (2, pin - 1), (5, pin)]),
    }
}

/// The 28 LEDs of Pimoroni's LED SHIM, at 75h. LED 0 is the maker's pixel 0, whose red is C8-7.
///
#[doc = example!(PIMORONI_LED_SHIM, is31fl3731::Is31fl3731 at 0x75, "[255, 80, 0]")]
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

/// Pimoroni's 5 × 5 RGB matrix, at 74h. The red of the top left pixel is C8-7.
///
#[doc = example!(PIMORONI_RGB_5X5, is31fl3731::Is31fl3731 at 0x74, "[255, 80, 0]")]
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
