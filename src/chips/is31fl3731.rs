//! IS31FL3731: 144 charlieplexed LEDs, eight frames that it can play by itself, and four addresses.
//!
//! The datasheet's LED C*y*-*x* is `Led::from_pins(y, x)`, and `Sw(y), Cs(x)` in a layout. The bus
//! runs at 400 kHz at most, and the external resistor should be at least 18 kΩ. The chip has no
//! global current, though its [`Panel`] does, and no open/short test.
//!
//! | To | Use |
//! |---|---|
//! | draw, send, recover, sleep | what [every matrix](crate::matrix) has |
//! | never show half a picture | [`set_hidden_frame`](crate::matrix::Driver::set_hidden_frame) |
//! | play frames from flash | [`set_movie`](crate::matrix::Driver::set_movie), [`take_frame_state`](crate::matrix::Driver::take_frame_state), `wait_for_interrupt` |
//! | blink | [`set_blinking`](crate::matrix::Driver::set_blinking), [`set_blink_period`](crate::matrix::Driver::set_blink_period) |
//! | breathe | [`set_breath`](crate::matrix::Driver::set_breath) |
//! | follow sound | [`set_audio_sync`](crate::matrix::Driver::set_audio_sync), [`Movie::audio`], [`set_audio_input`](crate::matrix::Driver::set_audio_input) |
//!
//! ```
//! use core::time::Duration;
//! use is31fl::Strap;
//! use is31fl::is31fl3731::{Address, Config, Frame, Is31fl3731, Led, Movie};
//! # fn run<I: embedded_hal::i2c::I2c>(i2c: I, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), is31fl::Error<I::Error>> {
//!
//! let mut leds = Is31fl3731::new(i2c, Address::new(Strap::Gnd));
//! leds.init(Config::default(), &mut delay)?;
//! leds.set(Led::from_pins(9, 16)?, 128); // C9-16
//! leds.flush()?;
//!
//! // Three flashes, and then the picture again.
//! static FLASH: [Frame; 2] = [Frame::from_rows([[40; 16]; 9]), Frame::new()];
//! leds.set_movie(Some(Movie::timed(&FLASH, Duration::from_millis(200), Some(3))?));
//! leds.flush()?;
//! # Ok(()) }
//! ```

pub use crate::drivers::charlieplexed::{
    Agc, Audio, AudioGain, Breath, Charlieplexed, Chip, Config, FrameState, HiddenFrame, Movie,
};

matrix_chip_names!(is31fl3731::Is31fl3731, Charlieplexed, crate::address::From74);
