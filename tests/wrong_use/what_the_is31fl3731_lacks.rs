use embedded_hal::{delay::DelayNs, i2c::I2c};
use is31fl::{board::Mono, is31fl3731::{Is31fl3731, Panel}};

fn driver(leds: &mut Is31fl3731<impl I2c>, delay: &mut impl DelayNs) {
    leds.set_global_current(9); // error: this chip has no global current
    let _ = leds.detect_faults(delay); // error: this chip has no open/short test
}

fn panel(panel: &mut Panel<impl I2c, Mono, 1>, delay: &mut impl DelayNs) {
    let _ = panel.detect_faults(delay); // error: this chip has no open/short test
}

fn main() {}
