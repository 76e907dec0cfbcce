use embedded_hal::i2c::I2c;
use is31fl::{board::Mono, is31fl3741, is31fl3743a, is31fl3746a, matrix::ClockRole, scaling::*};

fn settings(leds: &mut is31fl3741::Is31fl3741<impl I2c>) {
    leds.set_clock_role(ClockRole::Master); // error: this chip lacks a SYNC pin
    leds.set_spread_spectrum(None); // error: this chip lacks a spread-spectrum clock
    leds.set_thermal_roll_off(None); // error: this chip lacks thermal roll-off
    let _ = is31fl3741::Config::new().with_phase_delay(true); // error: this chip lacks a phase delay
    let _ = is31fl3746a::Config::new().with_logic_levels(LogicLevels::High); // error: this chip lacks a choice of logic levels
    let _ = is31fl3743a::Config::new().with_pwm_frequency(is31fl3741::PwmFrequency::Hz900); // error: expected `NoChoice`
}

fn interrupts(leds: &mut is31fl3746a::Is31fl3746a<impl I2c>) {
    let _ = leds.take_interrupts(); // error: `take_interrupts` exists
}

fn breath(panel: &mut is31fl3741::Panel<impl I2c, Mono, 1>) {
    let _ = panel.start_breathing(); // error: `start_breathing`
}

fn main() {}
