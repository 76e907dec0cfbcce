//! Three animations for a matrix of 12 by 16.

use std::array;

use embedded_graphics::{
    mono_font::{MonoTextStyle, ascii::FONT_6X10},
    pixelcolor::Gray8,
    prelude::*,
    text::Text,
};
use is31fl::is31fl3723::{Frame, Led};

use crate::Picture;

const FRAMES: usize = 240;

pub fn all() -> [(&'static str, Vec<Picture>); 3] {
    let play = |draw: fn(usize) -> Picture| (0..FRAMES).map(draw).collect();
    [
        ("scrolling text", play(scrolling_text)),
        ("plasma", play(plasma)),
        ("reactive keys", play(reactive_keys)),
    ]
}

/// One column further in each frame.
fn scrolling_text(time: usize) -> Picture {
    let (mut frame, style) = (Frame::new(), MonoTextStyle::new(&FONT_6X10, Gray8::WHITE));
    let text = "The quick brown fox jumps over the lazy dog";
    let Ok(_) = Text::new(text, Point::new(-(time as i32), 8), style).draw(&mut frame);
    let mut leds = Led::all();
    array::from_fn(|_| leds.next().map_or(0, |led| frame.get(led)))
}

/// Three moving sine waves, added.
fn plasma(time: usize) -> Picture {
    array::from_fn(|index| {
        let (x, y, t) = ((index % 16) as f64, (index / 16) as f64, time as f64 / 12.0);
        let waves = (x / 3.0 + t).sin() + (y / 2.0 - t).sin() + ((x + y) / 4.0 + t / 2.0).sin();
        (127.5 + 42.5 * waves) as u8
    })
}

/// A key is struck in every sixth frame, and fades over the next 32.
fn reactive_keys(time: usize) -> Picture {
    let mut picture = [0; 192];
    for struck in (0..=time).step_by(6) {
        let key = (struck as u32).wrapping_mul(2_654_435_761) >> 16;
        picture[key as usize % 192] = 255usize.saturating_sub(8 * (time - struck)) as u8;
    }
    picture
}
