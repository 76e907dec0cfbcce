//! The matrix chips, as their datasheets describe them.

use core::{fmt, str::FromStr};
use std::vec::Vec;

/// Which matrix chip to simulate. It parses from a part number such as `3737` or `IS31FL3737`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names are the part numbers")]
pub enum Model {
    Is31fl3723,
    Is31fl3733,
    Is31fl3733b,
    Is31fl3736,
    Is31fl3737,
    Is31fl3737b,
    Is31fl3740,
}

#[derive(Debug)]
pub(super) struct Description {
    pub(super) name: &'static str,
    pub(super) sw_pins: u8,
    pub(super) cs_pins: u8,
    pub(super) addresses: &'static [u8],
    /// The PWM registers of the LED at SW`y`/CS`x`.
    pub(super) registers: fn(u8, u8) -> Vec<u8>,
    /// The one of those whose open and short flags are used.
    pub(super) flagged_register: usize,
    pub(super) has_pfs: bool,
    pub(super) has_iicrst: bool,
    pub(super) pwm_is_undefined_at_reset: bool,
    pub(super) wants_slaves_first: bool,
}

const ONE_ADDRESS_PIN: &[u8] = &[0b101_0000, 0b101_0101, 0b101_1010, 0b101_1111];
const TWO_ADDRESS_PINS: &[u8] = &[
    0x50, 0x51, 0x52, 0x53, 0x54, 0x55, 0x56, 0x57, 0x58, 0x59, 0x5A, 0x5B, 0x5C, 0x5D, 0x5E, 0x5F,
];

const IS31FL3723: Description = Description {
    name: "IS31FL3723",
    sw_pins: 12,
    cs_pins: 16,
    addresses: TWO_ADDRESS_PINS,
    registers: |y, x| Vec::from([16 * (y - 1) + (x - 1)]),
    flagged_register: 0,
    has_pfs: true,
    has_iicrst: true,
    pwm_is_undefined_at_reset: false,
    wants_slaves_first: false,
};

const IS31FL3737: Description = Description {
    name: "IS31FL3737",
    cs_pins: 12,
    addresses: ONE_ADDRESS_PIN,
    registers: |y, x| Vec::from([16 * (y - 1) + if x < 7 { x - 1 } else { x + 1 }]),
    has_pfs: false,
    pwm_is_undefined_at_reset: true,
    ..IS31FL3723
};

const IS31FL3740: Description = Description {
    name: "IS31FL3740",
    sw_pins: 3,
    cs_pins: 4,
    addresses: ONE_ADDRESS_PIN,
    registers: |y, x| {
        let rows = (0..4).map(|row| 0x40 * (y - 1) + 0x10 * row + 2 * (x - 1));
        rows.flat_map(|left| [left, left + 1]).collect()
    },
    flagged_register: 1,
    has_pfs: false,
    has_iicrst: false,
    pwm_is_undefined_at_reset: false,
    wants_slaves_first: false,
};

// The sister chips' power-up contents are not known, so they get the worse case.

const IS31FL3733B: Description = Description {
    name: "IS31FL3733B",
    wants_slaves_first: true,
    pwm_is_undefined_at_reset: true,
    ..IS31FL3723
};

const IS31FL3733: Description =
    Description { name: "IS31FL3733", wants_slaves_first: false, has_pfs: false, ..IS31FL3733B };

const IS31FL3736: Description = Description {
    name: "IS31FL3736",
    cs_pins: 8,
    registers: |y, x| Vec::from([16 * (y - 1) + 2 * (x - 1)]),
    ..IS31FL3733
};

const IS31FL3737B: Description =
    Description { name: "IS31FL3737B", wants_slaves_first: true, has_pfs: true, ..IS31FL3737 };

impl Model {
    /// Every model.
    pub const ALL: &[Self] = &[
        Self::Is31fl3723,
        Self::Is31fl3733,
        Self::Is31fl3733b,
        Self::Is31fl3736,
        Self::Is31fl3737,
        Self::Is31fl3737b,
        Self::Is31fl3740,
    ];

    pub(super) const fn description(self) -> &'static Description {
        match self {
            Self::Is31fl3723 => &IS31FL3723,
            Self::Is31fl3733 => &IS31FL3733,
            Self::Is31fl3733b => &IS31FL3733B,
            Self::Is31fl3736 => &IS31FL3736,
            Self::Is31fl3737 => &IS31FL3737,
            Self::Is31fl3737b => &IS31FL3737B,
            Self::Is31fl3740 => &IS31FL3740,
        }
    }
}

impl Description {
    /// Every `(sw, cs)`, row by row.
    pub(super) fn pins(&self) -> impl Iterator<Item = (u8, u8)> {
        (1..=self.sw_pins).flat_map(|sw| (1..=self.cs_pins).map(move |cs| (sw, cs)))
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.description().name)
    }
}

/// The error of parsing a [`Model`]. It lists the known ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownModel;

impl fmt::Display for UnknownModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the matrix chips are")?;
        Model::ALL.iter().try_for_each(|model| write!(f, " {model}"))
    }
}

impl core::error::Error for UnknownModel {}

impl FromStr for Model {
    type Err = UnknownModel;

    fn from_str(text: &str) -> Result<Self, UnknownModel> {
        let text = text.to_ascii_uppercase();
        let matches = |name: &str| name == text || name.strip_prefix("IS31FL") == Some(&text);
        let found = Self::ALL.iter().find(|model| matches(model.description().name));
        found.copied().ok_or(UnknownModel)
    }
}
