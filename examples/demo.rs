//! Scrolls text over a simulated chip, and counts the bytes that it took.
//!
//! `cargo run --example demo --all-features -- --text Hello --chip 3723`

#[macro_use]
mod support;

use std::{
    io::{self, Write},
    process::ExitCode,
    slice,
    time::Duration,
};

use embedded_graphics::{
    mono_font::{MonoTextStyle, iso_8859_1},
    pixelcolor::Gray8,
    prelude::*,
    text::{Baseline, Text},
};
use is31fl::{
    address::Address,
    board::{Cs, Layout, Mono, Sw},
    matrix::{AnyMatrix, Driver, Frame, Led},
    sim::{Bus, Matrix, Model, View},
};
use support::{Outcome, screen::Screen};

const USAGE: &str = "\
Usage: demo [--text TEXT] [--chip CHIP]

  --text TEXT  one line to scroll (default: is31fl)
  --chip CHIP  {chips} (default: 3723)";

const FRAME_TIME: Duration = Duration::from_millis(60);

struct Arguments {
    text: String,
    model: Model,
}

fn main() -> ExitCode {
    match parse_arguments() {
        Ok(Arguments { text, model }) => support::finish(with_chip!(model, scroll(model, &text))),
        Err(error) => support::refuse_arguments(&error, USAGE),
    }
}

fn parse_arguments() -> Result<Arguments, lexopt::Error> {
    use lexopt::prelude::*;

    let mut arguments = Arguments { text: "is31fl".into(), model: Model::Is31fl3723 };
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("text") => arguments.text = parser.value()?.string()?,
            Long("chip") => arguments.model = parser.value()?.parse()?,
            Long("help") | Short('h') => crate::support::show_help(USAGE),
            _ => return Err(argument.unexpected()),
        }
    }
    if arguments.text.trim().is_empty() || arguments.text.contains(char::is_control) {
        return Err("--text needs one line of visible characters".into());
    }
    Ok(arguments)
}

/// `layout!` makes its table during the build, which it cannot do for a generic chip.
fn every_led<C: AnyMatrix>() -> Outcome<Layout<C, Mono, 1>> {
    let table = Led::<C>::all().map(|led| Mono::at(0, Sw(led.sw()), Cs(led.cs())));
    Ok(Layout::new(Vec::from_iter(table).leak(), Some(C::CS_COUNT.into()))?)
}

fn scroll<C: AnyMatrix>(model: Model, text: &str) -> Outcome {
    let (bus, address) = (Bus::new(), Address::default());
    let chip = Matrix::attach(&bus, model, address)?;
    let view = View::new(every_led::<C>()?, slice::from_ref(&chip))?;
    let mut leds = Driver::<C, _, _, _>::new(bus.clone(), address);
    leds.init(Default::default(), &mut bus.clock())?;

    // Changing every LED, with the PWM page already selected, costs a whole frame.
    leds.fill(1);
    leds.flush()?;
    bus.take_traffic();
    leds.fill(0);
    leds.flush()?;
    let whole_frame = bus.take_traffic().bytes;

    let font = if C::SW_COUNT >= 10 { &iso_8859_1::FONT_6X10 } else { &iso_8859_1::FONT_4X6 };
    let style = MonoTextStyle::new(font, Gray8::WHITE);
    let middle = i32::from(C::SW_COUNT - 1) / 2;
    let at = |x| Text::with_baseline(text, Point::new(x, middle), style, Baseline::Middle);
    let positions = -(at(0).bounding_box().size.width as i32)..i32::from(C::CS_COUNT);

    let (mut screen, mut out) = (Screen::default(), io::stdout());
    for x in positions.clone().rev() {
        let mut frame = Frame::new();
        at(x).draw(&mut frame)?;
        leds.set_frame(&frame);
        leds.flush()?;
        screen.play(&view, FRAME_TIME)?;
        if x == 0 && !Screen::is_live() {
            write!(out, "{chip}")?;
        }
    }

    let (frames, sent) = (positions.len(), bus.take_traffic().bytes);
    let whole = frames * whole_frame;
    writeln!(out, "{model}: {frames} frames in {sent} bytes; whole frames would cost {whole}")?;
    support::check_protocol(&bus)
}
