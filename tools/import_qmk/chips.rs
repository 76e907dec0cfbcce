//! The chips, and how QMK spells their names and their pins.

use std::str::FromStr;

use is31fl::{address::Address, matrix::AnyMatrix};

#[derive(Clone, Copy)]
pub struct Chip {
    pub module: &'static str,
    pub part: &'static str,
    pub kind: &'static str,
    abilities: &'static [&'static str],
    pub sw_count: u8,
    cs_count: u8,
    /// All that it can have, lowest first.
    pub addresses: fn() -> Vec<u8>,
}

macro_rules! chips {
    ($($module:ident $driver:ident $kind:ident [$($ability:ident)*])+) => {
        &[$(Chip::of::<is31fl::$module::Chip>(stringify!($module), stringify!($kind), &[$(stringify!($ability)),*])),+]
    };
}

const CHIPS: &[Chip] = matrix_chips!(chips);

impl Chip {
    const fn of<C: AnyMatrix>(
        module: &'static str,
        kind: &'static str,
        abilities: &'static [&'static str],
    ) -> Self {
        let addresses = || Address::<C::Addresses>::all().map(u8::from).collect();
        Self {
            module,
            part: C::PART,
            kind,
            abilities,
            sw_count: C::SW_COUNT,
            cs_count: C::CS_COUNT,
            addresses,
        }
    }

    pub fn has(self, ability: &str) -> bool {
        self.abilities.contains(&ability)
    }

    /// How QMK's macros begin. It has one driver for a chip and its B part, and none for the IS31FL3723.
    pub fn qmk_name(self) -> &'static str {
        if self.part == "IS31FL3723" { "IS31FL3733" } else { self.part.trim_end_matches('B') }
    }

    pub fn b_part(self) -> Option<Self> {
        format!("{}B", self.part).parse().ok()
    }

    /// Whether a pin's name stands for the same register on both.
    pub fn is_wired_like(self, other: Self) -> bool {
        (self.sw_count, self.cs_count) == (other.sw_count, other.cs_count)
    }

    /// The SW and the CS pin that one of QMK's macros names.
    pub fn pins(self, name: &str) -> Result<(u8, u8), String> {
        let (pins, spelling) = match self.module {
            "is31fl3731" => (charlieplexed_pins(name), "C3_7"),
            _ => (matrix_pins(name), "SW3_CS7, CS7_SW3 or C_7"),
        };
        let Self { part, sw_count, cs_count, .. } = self;
        match pins {
            Some((sw, cs)) if (1..=sw_count).contains(&sw) && (1..=cs_count).contains(&cs) => {
                Ok((sw, cs))
            }
            Some(_) => Err(format!(
                "the {part} has no `{name}`: its pins are SW1 to SW{sw_count} and CS1 to CS{cs_count}"
            )),
            None => Err(format!("`{name}` is unknown: pins of the {part} are spelled {spelling}")),
        }
    }
}

fn charlieplexed_pins(name: &str) -> Option<(u8, u8)> {
    let (y, x) = name.split_once('_')?;
    number_after("C", y).zip(number_after("", x))
}

fn matrix_pins(name: &str) -> Option<(u8, u8)> {
    let (first, second) = name.split_once('_')?;
    let both = |sw, cs| number_after("SW", sw).zip(number_after("CS", cs));
    match first.as_bytes() {
        [letter @ b'A'..=b'Z'] => Some((letter - b'A' + 1, number_after("", second)?)),
        _ => both(first, second).or(both(second, first)),
    }
}

fn number_after(prefix: &str, text: &str) -> Option<u8> {
    text.strip_prefix(prefix)?.parse().ok()
}

impl FromStr for Chip {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let name = name.to_uppercase();
        let number = name.strip_prefix("IS31FL").unwrap_or(&name);
        // QMK has dropped and added the A of some parts.
        let bare = |part: &str| part.trim_start_matches("IS31FL").trim_end_matches('A').to_owned();
        CHIPS.iter().copied().find(|chip| bare(chip.part) == bare(number)).ok_or_else(|| {
            let parts: Vec<_> = CHIPS.iter().map(|chip| chip.part).collect();
            format!("there are no layouts for an IS31FL{number}, only for the {}", parts.join(", "))
        })
    }
}
