//! The addresses and the settings that QMK's macros give the chips.

use std::collections::BTreeSet;

use crate::{chips::Chip, macros::Macros, support::Outcome};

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

pub fn is_setting(name: &str) -> bool {
    ["IS31FL", "ISSI_", "DRIVER_ADDR_"].iter().any(|prefix| name.starts_with(prefix))
        || name.ends_with("_MATRIX_SPLIT")
}

/// Looks up one chip's settings, and keeps track of those that nobody has asked for.
pub struct Settings<'a> {
    pub chip: Chip,
    macros: &'a Macros,
    used: BTreeSet<String>,
    pub warnings: Vec<String>,
}

/// A macro that is defined.
pub struct Setting<'a> {
    name: String,
    place: &'a str,
    /// The name that it stands for, or else nothing.
    pub word: &'a str,
    pub number: Option<u8>,
}

impl Setting<'_> {
    pub fn error<T>(&self, wanted: &str) -> Outcome<T> {
        let Self { name, place, .. } = self;
        Err(format!("{place}: `{name}` is not {wanted}; give its number with --define {name}=N")
            .into())
    }
}

impl<'a> Settings<'a> {
    pub fn new(chip: Chip, macros: &'a Macros) -> Self {
        Self { chip, macros, used: BTreeSet::new(), warnings: Vec::new() }
    }

    /// The setting `IS31FL…_{suffix}`, or else the one with the name that older trees use.
    pub fn take(&mut self, suffix: &str, old_name: &str) -> Option<Setting<'a>> {
        let names = [format!("{}_{suffix}", self.chip.qmk_name()), old_name.into()];
        self.used.extend(names.clone());
        let (name, found) = self
            .macros
            .iter()
            .filter(|(name, _)| names.contains(name))
            .min_by_key(|(name, _)| **name == old_name)?;
        let words = self.macros.expand(&[name]).unwrap_or_default();
        let number = self.macros.evaluate(&words).and_then(|number| number.try_into().ok());
        let word = if let [word] | ["(", word, ")"] = words[..] { word } else { "" };
        Some(Setting { name: name.clone(), place: &found.place, word, number })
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

    /// All the warnings, with one for each setting that was not asked for.
    pub fn finish(mut self) -> Vec<String> {
        for (name, found) in self.macros.iter() {
            let is_harmless =
                HARMLESS.iter().any(|suffix| name.ends_with(suffix)) || name.ends_with("_SPLIT");
            if name.ends_with("_SDB_PIN") {
                self.warnings.push(format!(
                    "{}: the board has an SDB pin, so call `hardware_wake` before `init`",
                    found.place
                ));
            } else if is_setting(name) && !is_harmless && !self.used.contains(name) {
                self.warnings.push(format!("{}: `{name}` was left out", found.place));
            }
        }
        self.warnings
    }
}
