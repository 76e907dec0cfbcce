//! Writes LEDs as SVG, still or animated.
//!
//! The animation is SMIL, which needs no script and so also runs in an `<img>`, as in a README.

use core::{iter, time::Duration};
use std::{format, string::String, vec::Vec};

use super::{arrangement::Arrangement, screen::Srgb};

/// From one LED to the next, in the picture's units. A unit is a pixel, unless that is too large.
const PITCH: f64 = 40.0;
const RADIUS: f64 = 16.0;
const MARGIN: f64 = 32.0;
const MOST_PIXELS: f64 = 800.0;

/// An LED takes this colour at this time from the start of a film.
pub(super) type Change = (Duration, Srgb);

/// The colour of one LED through a film, which then starts again.
pub(super) struct Fill<'a> {
    pub(super) first: Srgb,
    pub(super) changes: &'a [Change],
    pub(super) length: Duration,
}

impl Fill<'_> {
    pub(super) fn steady(color: Srgb) -> Self {
        Self { first: color, changes: &[], length: Duration::ZERO }
    }

    fn animation(&self) -> String {
        let changes =
            || iter::once((Duration::ZERO, self.first)).chain(self.changes.iter().copied());
        let colors: Vec<_> = changes().map(|(_, color)| format!("{color}")).collect();
        let times: Vec<_> = changes().map(|(time, _)| self.key_time(time)).collect();
        format!(
            r#"<animate attributeName="fill" calcMode="discrete" dur="{}s" repeatCount="indefinite" values="{}" keyTimes="{}"/>"#,
            self.length.as_secs_f64(),
            colors.join(";"),
            times.join(";"),
        )
    }

    /// `time` as a fraction of the film, rounded down by less than a millisecond.
    fn key_time(&self, time: Duration) -> String {
        let decimals = self.length.as_millis().max(100).ilog10() + 1;
        match time.as_nanos() * 10u128.pow(decimals) / self.length.as_nanos() {
            0 => "0".into(),
            fraction => format!("0.{fraction:0width$}", width = decimals as usize),
        }
    }
}

/// A whole document, with a circle for each LED in the order of their indices.
pub(super) fn picture<'a>(arrangement: &Arrangement, fill: impl Fn(usize) -> Fill<'a>) -> String {
    let at = |pitches: f64| (MARGIN + PITCH * pitches).round();
    let (right, bottom) = arrangement.extent();
    let (width, height) = (at(right) + MARGIN, at(bottom) + MARGIN);
    let scale = (MOST_PIXELS / width.max(height)).min(1.0);
    let [across, down] = [width, height].map(|units| (units * scale).ceil());
    let (board, outline) = (Srgb::BOARD, Srgb::OUTLINE);

    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" viewBox="0 0 {width} {height}">
<rect width="{width}" height="{height}" rx="12" fill="{board}"/>
<g stroke="{outline}" stroke-width="1.5">
"#
    );
    for spot in arrangement.spots() {
        // An LED on top of others is smaller, so that they can all be seen.
        let radius = (RADIUS / (1 + spot.covers) as f64).ceil();
        let (x, y, fill) = (at(spot.x), at(spot.y), fill(spot.index));
        svg += &format!(r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="{}""#, fill.first);
        svg += &match fill.changes {
            [] => "/>\n".into(),
            _ => format!(">{}</circle>\n", fill.animation()),
        };
    }
    svg + "</g>\n</svg>\n"
}
