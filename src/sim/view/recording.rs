//! A film of a view, kept as the changes of each LED.

use core::{fmt, time::Duration};
use std::{string::String, vec, vec::Vec};

use super::{
    View,
    svg::{self, Change, Fill},
};
use crate::sim::Clock;

/// A film of a [`View`], on the virtual clock. It becomes one animated SVG that loops, with no
/// script, in a browser or a README.
///
/// Only changes are kept, so an LED that stays as it is costs nothing.
///
/// ```
/// use std::time::Duration;
/// use is31fl::board::ColorOrder;
/// use is31fl::is31fl3196a::{Address, Config, Group, Is31fl3196a};
/// use is31fl::sim::{Bus, Recording, SixChannel, View};
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
///
/// let bus = Bus::new();
/// let chip = SixChannel::attach(&bus, Address::default())?;
/// let mut leds = Is31fl3196a::new(bus.clone(), Address::default());
/// leds.init(Config::default(), &mut bus.clock())?;
///
/// let mut film = Recording::new(View::from_six_channel(&chip, [ColorOrder::Rgb; 2]));
/// for color in [[255, 0, 0], [0, 255, 0], [0, 0, 255]] {
///     leds.set_color(Group::Rgb1, color);
///     leds.flush()?;
///     film.capture();
///     bus.clock().advance(Duration::from_millis(500));
/// }
/// let svg = film.to_svg(); // Write it to a file, and open that in a browser.
/// # assert_eq!(svg.matches("<animate ").count(), 1);
/// # Ok(()) }
/// ```
///
/// Needs the feature `sim`.
#[derive(Clone)]
pub struct Recording {
    view: View,
    /// For each index, its colour at the first capture and then each change, at rising times.
    tracks: Vec<Vec<Change>>,
    /// The clock's time at the first capture. All other times count from there.
    start: Option<Duration>,
    last_capture: Duration,
    /// From the capture before the last to the last.
    last_interval: Duration,
}

impl Recording {
    /// An empty film. Give it a clone of a view that you still need.
    pub fn new(view: View) -> Self {
        Self {
            tracks: vec![Vec::new(); view.leds.len()],
            view,
            start: None,
            last_capture: Duration::ZERO,
            last_interval: Duration::ZERO,
        }
    }

    /// Adds what the LEDs show now, at the time of the chips' [`Clock`]. It stays until the next
    /// capture, so move the clock on between them. Of two at the same time, the later counts.
    pub fn capture(&mut self) {
        // Buses need not share a clock. The one that is furthest on never goes back.
        let now = self.view.clocks.iter().map(Clock::now).max().unwrap_or_default();
        let time = now - *self.start.get_or_insert(now);
        if time > self.last_capture {
            (self.last_interval, self.last_capture) = (time - self.last_capture, time);
        }
        for (index, track) in self.tracks.iter_mut().enumerate() {
            let color = self.view.on_screen(index);
            track.pop_if(|(since, _)| *since == time);
            if track.last().is_none_or(|&(_, last)| last != color) {
                track.push((time, color));
            }
        }
    }

    /// The film, drawn like [`View::to_svg`].
    ///
    /// It begins at the first capture, and the last one stays for as long as the one before it did.
    /// With one capture it is a still picture, and with none it is that of the view.
    pub fn to_svg(&self) -> String {
        svg::picture(&self.view.arrangement, |index| match self.tracks[index].split_first() {
            Some((&(_, first), changes)) => Fill { first, changes, length: self.length() },
            None => Fill::steady(self.view.on_screen(index)),
        })
    }

    fn length(&self) -> Duration {
        self.last_capture + self.last_interval
    }
}

impl fmt::Debug for Recording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recording").field("length", &self.length()).finish_non_exhaustive()
    }
}
