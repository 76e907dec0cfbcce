//! Experiments that settle what the datasheets leave open, and need nobody to watch the LEDs.
//!
//! They use raw registers, since the driver would build on the very guesses that are in question.
//! No LED gets more current than in an open/short test.

mod breath;
mod facts;
mod frames;
mod locked;
mod port;

use std::fmt::Write;

use embedded_hal::{delay::DelayNs, i2c::I2c};
use is31fl::sim::Model;

use self::{facts::Facts, port::Port};

type Answer = Result<Finding, String>;

struct Finding {
    text: String,
    /// Whether the driver's assumption fails on this chip.
    differs: bool,
}

impl Finding {
    /// The answer to a question where the driver assumes yes.
    fn needed(is_so: bool) -> Self {
        Self { differs: !is_so, ..Self::either(is_so) }
    }

    /// The answer to a question where the driver assumes nothing.
    fn either(is_so: bool) -> Self {
        Self { text: if is_so { "yes" } else { "no" }.into(), differs: false }
    }
}

struct Report {
    text: String,
    differences: usize,
}

impl Report {
    fn add(&mut self, question: &str, assumed: &str, answer: Answer) {
        let failure = |error| Finding { text: format!("a bus error ({error})"), differs: true };
        let Finding { text, differs } = answer.unwrap_or_else(failure);
        let remark = if differs { "  <-- DIFFERS" } else { "" };
        let _ = writeln!(self.text, "{question}\n  found:   {text}{remark}\n  assumed: {assumed}");
        self.differences += usize::from(differs);
    }
}

/// Returns the report, and leaves the chip shut down.
pub fn run(model: Model, address: u8, i2c: impl I2c, delay: impl DelayNs) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let text = format!("is31fl {version}: report on the {model} at {address:#04x}\n\n");
    let (mut report, mut port) = (Report { text, differences: 0 }, Port { i2c, delay, address });
    let ending = match Facts::of(model) {
        Some(facts) => locked::run(&mut port, &facts, &mut report),
        None if model == Model::Is31fl3731 => frames::run(&mut port, &mut report),
        None => return format!("There are no experiments for the {model}.\n"),
    };
    let state = match ending {
        Ok(()) => "The chip is shut down.".into(),
        Err(error) => format!("The chip could not be shut down ({error})."),
    };
    format!("{}\nResults that differ: {}. {state}\n", report.text, report.differences)
}
