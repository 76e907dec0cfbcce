//! Two RGB status lights on a simulated IS31FL3196A.
//!
//! The left one breathes, and changes colour only while it is dark. The right one goes round its
//! colours with no help from the program.
//!
//! `cargo run --example status_light --all-features`

mod support;

use std::{process::ExitCode, time::Duration};

use embedded_hal::digital::InputPin;
use is31fl::{
    Strap,
    board::ColorOrder,
    is31fl3196a::{
        Address, Channel, Config, Current, Group, HoldTime, Is31fl3196a, OffTime, Pattern, RampTime,
    },
    sim::{Bus, SixChannel, View},
};
use support::{Outcome, screen::Screen};

const STATES: [(&str, [u8; 3]); 3] =
    [("charging", [255, 80, 0]), ("full", [0, 255, 0]), ("pairing", [0, 0, 255])];
const FRAME_TIME: Duration = Duration::from_millis(20);

fn main() -> ExitCode {
    support::finish(status_light())
}

fn status_light() -> Outcome {
    let (bus, address) = (Bus::new(), Address::new(Strap::Gnd));
    let chip = SixChannel::attach(&bus, address)?;
    let mut leds = Is31fl3196a::new(bus.clone(), address);
    leds.init(Config::new().with_current(Current::Ma10), &mut bus.clock())?;

    let half_second = Duration::from_millis(500);
    let (ramp, off) = (RampTime::nearest(half_second), OffTime::nearest(half_second));
    let breath = Pattern::keeping_color(ramp, HoldTime::X1, off);
    leds.set_pattern(Group::Rgb1, breath);
    leds.set_pattern(Group::Rgb2, breath.cycling_colors());
    leds.set_mark(Some(Channel::Out1))?;
    leds.start_breathing(Group::Rgb1)?;
    leds.start_breathing(Group::Rgb2)?;
    leds.set_color(Group::Rgb2, [255; 3]);

    let view = View::from_six_channel(&chip, [ColorOrder::Rgb; 2]);
    let (mut screen, mut log) = (Screen::default(), Vec::new());
    let mut animate_until_mark_is = |high: bool| -> Outcome {
        while chip.mark().is_high()? != high {
            bus.clock().advance(FRAME_TIME);
            screen.play(&view, FRAME_TIME)?;
        }
        Ok(())
    };
    for (state, color) in STATES {
        // The mark is high, so the light is dark. Async code can call `flush_at_mark` instead.
        leds.set_color(Group::Rgb1, color);
        leds.flush()?;
        animate_until_mark_is(false)?;
        log.push(format!(
            "{state}: peaks at {:?}, {:.1?} in",
            &chip.outputs()[..3],
            bus.clock().now()
        ));
        animate_until_mark_is(true)?;
    }
    println!("{}", log.join("\n"));
    support::check_protocol(&bus)
}
