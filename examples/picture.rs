//! Draws on a simulated RGB sign of nine IS31FL3723s, and prints what its LEDs show as SVG.
//!
//! `cargo run --example picture --all-features > docs/picture.svg`

mod support;

use std::{
    io::{Write, stdout},
    process::ExitCode,
};

use embedded_graphics::{
    mono_font::{MonoTextStyle, ascii::FONT_7X13_BOLD},
    pixelcolor::Rgb888,
    prelude::*,
    text::Text,
};
use is31fl::{
    board::{ColorOrder, Grid, Layout, Panel, Rgb},
    gamma,
    is31fl3723::{Address, Chip, Config, Is31fl3723},
    layout,
    sim::{Bus, Matrix, Model},
};
use smart_leds::hsv::{Hsv, hsv2rgb};
use support::{
    Outcome,
    screen::{light_of, to_srgb},
};

const SIGN: Layout<Chip, Rgb, 9> =
    layout!(grid: Grid::rgb_on_sw::<Chip>(ColorOrder::Rgb).tiled(3, 3));

fn main() -> ExitCode {
    support::finish(picture())
}

fn picture() -> Outcome {
    let (bus, addresses) = (Bus::new(), Address::all().collect::<Vec<_>>());
    let attach = |&address| Matrix::attach(&bus, Model::Is31fl3723, address);
    let chips = addresses[..9].iter().map(attach).collect::<Result<Vec<_>, _>>()?;
    let mut sign =
        Panel::new(std::array::from_fn(|chip| Is31fl3723::new(bus.clone(), addresses[chip])), SIGN);
    sign.init(Config::new().with_global_current(255), &mut bus.clock())?;
    sign.set_gamma(Some(gamma::correct));

    let mut pen = Point::new(3, 10);
    for (letter, hue) in ["i", "s", "3", "1", "f", "l"].into_iter().zip((0..).step_by(38)) {
        let color = hsv2rgb(Hsv { hue, sat: 200, val: 255 });
        let style = MonoTextStyle::new(&FONT_7X13_BOLD, Rgb888::new(color.r, color.g, color.b));
        pen = Text::new(letter, pen, style).draw(&mut sign)?;
    }
    sign.flush()?;

    let ((width, height), mut out) = (SIGN.size(), stdout().lock());
    let (across, down) = (width + 1, height + 1);
    let size = format!(
        r#"width="{}" height="{}" viewBox="-1 -1 {across} {down}""#,
        12 * across,
        12 * down
    );
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size}>"#)?;
    writeln!(out, r##"<rect x="-1" y="-1" width="{across}" height="{down}" fill="#111"/>"##)?;
    for index in 0..SIGN.led_count() {
        let [r, g, b] = to_srgb(light_of(&chips, SIGN.channels(index)?)?);
        let (x, y) = (index % width, index / width);
        writeln!(out, r##"<circle cx="{x}" cy="{y}" r=".4" fill="#{r:02x}{g:02x}{b:02x}"/>"##)?;
    }
    writeln!(out, "</svg>")?;
    support::check_protocol(&bus)
}
