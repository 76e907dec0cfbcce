//! The addresses and the settings that QMK's macros give the chips.

use std::collections::BTreeSet;

use crate::{
    c::{
        expression,
        guess::{self, Guess},
        macros::{Macro, Macros},
    },
    chips::Chip,
    support::Outcome,
};

/// In the order of their codes.
pub const STRAPS: [&str; 4] = ["Gnd", "Scl", "Sda", "Vcc"];

/// Macros that say nothing about what a chip is sent.
const HARMLESS: [&str; 7] = [
    "LED_COUNT",
    "DRIVER_COUNT",
    "I2C_TIMEOUT",
    "I2C_PERSISTENCE",
    "TIMEOUT",
    "PERSISTENCE",
    "LED_TOTAL",
];

fn is_setting(name: &str) -> bool {
    ["IS31FL", "ISSI_", "DRIVER_ADDR_", "DRIVER_SYNC_"]
        .iter()
        .any(|prefix| name.starts_with(prefix))
}

/// Looks up one chip's settings, and keeps track of those that nobody has asked for.
pub struct Settings<'a> {
    pub chip: Chip,
    macros: &'a Macros,
    used: BTreeSet<String>,
    /// What the settings that were asked for rest on.
    guesses: Vec<&'static Guess>,
    pub warnings: Vec<String>,
}

/// A macro that is defined.
pub struct Setting {
    definition: &'static Macro,
    /// The name that it stands for, or else nothing.
    pub word: &'static str,
    pub number: Option<u8>,
    /// Why it could not be worked out as a number.
    cause: Option<String>,
}

impl Setting {
    pub fn error<T>(&self, wanted: &str) -> Outcome<T> {
        let (name, place) = (self.definition.name, self.definition.place());
        let cause = self.cause.as_ref().map(|cause| format!(" ({cause})")).unwrap_or_default();
        Err(format!(
            "{place}: `{name}` is not {wanted}{cause}; give its number with --define {name}=N"
        )
        .into())
    }
}

impl<'a> Settings<'a> {
    pub fn new(chip: Chip, macros: &'a Macros) -> Self {
        Self { chip, macros, used: BTreeSet::new(), guesses: Vec::new(), warnings: Vec::new() }
    }

    /// The setting `IS31FL…_{suffix}`, or else the one with the name that older trees use.
    pub fn take(&mut self, suffix: &str, old_name: &str) -> Option<Setting> {
        let names = [format!("{}_{suffix}", self.chip.qmk_name()), old_name.into()];
        self.used.extend(names.clone());
        let (definition, tokens) = names.iter().find_map(|name| {
            // That a setting is absent may rest on a guess too.
            let tokens = self.macros.expand(name, &mut self.guesses);
            Some((self.macros.get(name)?, tokens))
        })?;
        let mut inside = &tokens[..];
        while let [open, rest @ .., close] = inside
            && (open.text, close.text) == ("(", ")")
        {
            inside = rest;
        }
        let word = if let [word] = inside { word.text } else { "" };
        let value = expression::evaluate(&tokens);
        let number = value.as_ref().ok().and_then(|&number| number.try_into().ok());
        Some(Setting { definition, word, number, cause: value.err() })
    }

    /// The address of each of the first `chips`, as its place among those that the chip can have.
    pub fn addresses(&mut self, chips: usize) -> Outcome<Vec<usize>> {
        let mut given = Vec::new();
        for number in 1..=chips {
            let setting =
                self.take(&format!("I2C_ADDRESS_{number}"), &format!("DRIVER_ADDR_{number}"));
            given.push(setting.map(|setting| self.address(&setting)).transpose()?);
        }
        let (all, mut addresses) = ((self.chip.addresses)(), Vec::new());
        for (chip, &address) in given.iter().enumerate() {
            let is_free =
                |index: &usize| !given.contains(&Some(*index)) && !addresses.contains(index);
            let index = address.or((0..all.len()).find(is_free)).unwrap_or(0);
            let name = format!("{}_I2C_ADDRESS_{}", self.chip.qmk_name(), chip + 1);
            if address.is_none() {
                let guess = all[index];
                self.warnings.push(format!("nothing defines {name}, so {guess:#04x} is a guess; set it with --define {name}=N"));
            } else if addresses.contains(&index) {
                self.warnings.push(format!(
                    "{name} is the address of another chip too, so the two need a bus each"
                ));
            }
            addresses.push(index);
        }
        Ok(addresses)
    }

    fn address(&self, setting: &Setting) -> Outcome<usize> {
        let all = (self.chip.addresses)();
        // With two straps, QMK names ADDR2 first.
        let name_of = |index: usize| match all.len() {
            4 => format!("_ADDRESS_{}", STRAPS[index]),
            _ => format!("_ADDRESS_{}_{}", STRAPS[index / 4], STRAPS[index % 4]),
        };
        let is_meant = |&index: &usize| {
            setting.number == Some(all[index])
                || setting.word.ends_with(&name_of(index).to_uppercase())
        };
        (0..all.len())
            .find(is_meant)
            .map_or_else(|| setting.error(&format!("an address of the {}", self.chip.part)), Ok)
    }

    /// Gives the warnings, with one for each setting that was not asked for.
    pub fn finish(self, warnings: &mut Vec<String>) -> Outcome {
        guess::report(self.guesses, None, warnings)?;
        warnings.extend(self.warnings);
        for found in self.macros.defined() {
            let (name, place) = (found.name, || found.place());
            let is_harmless = HARMLESS.iter().any(|suffix| name.ends_with(suffix));
            if name.ends_with("_SDB_PIN") {
                let advice = "the board has an SDB pin, so call `hardware_wake` before `init`";
                warnings.push(format!("{}: {advice}", place()));
            } else if is_setting(name) && !is_harmless && !self.used.contains(name) {
                warnings.push(format!("{}: `{name}` was left out", place()));
            }
        }
        Ok(())
    }
}
