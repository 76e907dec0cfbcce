//! The matrix chips, as their datasheets describe them.

use core::{fmt, str::FromStr};
use std::vec::Vec;

use super::description::{Description, Scaling};

/// Defines [`Model`], with a description for each.
macro_rules! models {
    ($($model:ident => $description:ident),+ $(,)?) => {
        /// Which matrix chip to simulate. It parses from a part number such as `3737` or `IS31FL3737`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[expect(missing_docs, reason = "the names are the part numbers")]
        pub enum Model {
            $($model),+
        }

        impl Model {
            /// Every model, of any kind.
            pub fn of_every_kind() -> impl Iterator<Item = Self> + Clone {
                [$(Self::$model),+].into_iter()
            }

            pub(super) const fn description(self) -> &'static Description {
                match self {
                    $(Self::$model => &$description),+
                }
            }
        }
    };
}

models! {
    Is31fl3723 => IS31FL3723,
    Is31fl3733 => IS31FL3733,
    Is31fl3733b => IS31FL3733B,
    Is31fl3736 => IS31FL3736,
    Is31fl3737 => IS31FL3737,
    Is31fl3737b => IS31FL3737B,
    Is31fl3740 => IS31FL3740,
    Is31fl3741 => IS31FL3741,
    Is31fl3743a => IS31FL3743A,
    Is31fl3746a => IS31FL3746A,
    Is31fl3731 => IS31FL3731,
}

const ONE_ADDRESS_PIN: &[u8] = &[0b101_0000, 0b101_0101, 0b101_1010, 0b101_1111];
const TWO_ADDRESS_PINS: &[u8] = &sixteen_from(0b101_0000);

const fn sixteen_from(first: u8) -> [u8; 16] {
    let (mut addresses, mut straps) = ([0; 16], 0);
    while straps < 16 {
        addresses[straps as usize] = first | straps;
        straps += 1;
    }
    addresses
}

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
    has_frames: false,
    scaling: None,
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
    ..IS31FL3723
};

const IS31FL3731: Description = Description {
    name: "IS31FL3731",
    sw_pins: 9,
    addresses: &[0b111_0100, 0b111_0101, 0b111_0110, 0b111_0111],
    registers: |y, x| Vec::from([0x24 + 0x10 * (y - 1) + (x - 1)]),
    has_pfs: false,
    has_iicrst: false,
    has_frames: true,
    ..IS31FL3723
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

const IS31FL3741: Description = Description {
    name: "IS31FL3741",
    sw_pins: 9,
    cs_pins: 39,
    addresses: &[0x30, 0x31, 0x32, 0x33],
    registers: |y, x| match x {
        ..=30 => Vec::from([0x1E * ((y - 1) % 6) + (x - 1)]),
        _ => Vec::from([0x5A + 9 * (y - 1) + (x - 31)]),
    },
    flagged_register: 0,
    has_pfs: false,
    has_iicrst: false,
    pwm_is_undefined_at_reset: false,
    wants_slaves_first: false,
    has_frames: false,
    scaling: Some(Scaling {
        pwm_page: |y, x| u8::from(y > 6 || x > 30),
        grid_registers: &[0x00..=0xB3, 0x00..=0xAA],
        scaling_page: 2,
        function_page: 4,
        configuration: 0x00,
        defaults: [0b0000_0000, 0b0101_0101],
        temperature: None,
        reset: 0x3F,
        is_legal: |register, value| match register {
            0x00 | 0x01 => Some(true),
            0x02 => Some(value & 0b1000_1000 == 0),
            0x36 => Some(matches!(value, 0b0000 | 0b0011 | 0b0111 | 0b1011)),
            _ => None,
        },
        has_interrupts: true,
        id: 0x60,
        flags_per_byte: 8,
        can_test: |global_current, _| global_current == 0x01,
        slowness: |function| match function[0x36] {
            0b0011 => 8,
            0b0111 => 16,
            0b1011 => 32,
            _ => 1,
        },
        row_micros: [32.0, 2.0, 2.0],
        volts: 383.0,
    }),
};

const SCALING_OF_3743A: Scaling = Scaling {
    pwm_page: |_, _| 0,
    grid_registers: &[0x01..=0xC6],
    scaling_page: 1,
    function_page: 2,
    configuration: 0x00,
    defaults: [0b0000_1000, 0b0011_0011],
    temperature: Some(0x24),
    reset: 0x2F,
    is_legal: |register, value| match register {
        0x00 => Some(value >> 4 <= 0b1010 && value & 0b110 != 0b110),
        0x01 => Some(true),
        0x02 => Some(value & 0b1000 == 0),
        0x24 => Some(value <= 0x0F),
        0x25 => Some(value & 0b10_0000 == 0),
        _ => None,
    },
    has_interrupts: false,
    id: 0x40,
    flags_per_byte: 6,
    can_test: |current, resistors| {
        matches!((current, resistors), (0x0F..=0x40, 0x00) | (0x01..=0x40, 0x30))
    },
    slowness: |_| 1,
    row_micros: [33.0, 0.83, 0.3],
    volts: 343.0,
};

const IS31FL3743A: Description = Description {
    name: "IS31FL3743A",
    sw_pins: 11,
    cs_pins: 18,
    addresses: &sixteen_from(0b010_0000),
    registers: |y, x| Vec::from([0x12 * (y - 1) + x]),
    scaling: Some(SCALING_OF_3743A),
    ..IS31FL3741
};

const IS31FL3746A: Description = Description {
    name: "IS31FL3746A",
    sw_pins: 4,
    addresses: &sixteen_from(0b110_0000),
    scaling: Some(Scaling {
        grid_registers: &[0x01..=0x48],
        function_page: 1,
        configuration: 0x50,
        defaults: [0b0000_0000, 0b0011_0011],
        temperature: Some(0x5F),
        reset: 0x8F,
        is_legal: |register, value| match register {
            0x50 | 0x52 => Some(value & 0b1000 == 0),
            0x51 | 0xE2 => Some(true),
            0x5F => Some(value <= 0x0F),
            0x60 => Some(value <= 0x1F),
            0xE0 => Some(value <= 1),
            _ => None,
        },
        id: 0xA0,
        can_test: |current, resistors| matches!((current, resistors), (0x0F..=0x40, 0x00)),
        slowness: |function| 1 << ((function[0xE2] >> 5) % 7),
        ..SCALING_OF_3743A
    }),
    ..IS31FL3743A
};

impl Model {
    /// Every model with auto-breath. Each can be at 50h.
    pub const ALL: &[Self] = &[
        Self::Is31fl3723,
        Self::Is31fl3733,
        Self::Is31fl3733b,
        Self::Is31fl3736,
        Self::Is31fl3737,
        Self::Is31fl3737b,
        Self::Is31fl3740,
    ];
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.description().name)
    }
}

/// The error of parsing a [`Model`]. It lists the known ones.
///
/// Needs the feature `sim`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownModel;

impl fmt::Display for UnknownModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the matrix chips are")?;
        Model::of_every_kind().try_for_each(|model| write!(f, " {model}"))
    }
}

impl core::error::Error for UnknownModel {}

impl FromStr for Model {
    type Err = UnknownModel;

    fn from_str(text: &str) -> Result<Self, UnknownModel> {
        let text = text.to_ascii_uppercase();
        let matches = |name: &str| name == text || name.strip_prefix("IS31FL") == Some(&text);
        Self::of_every_kind().find(|model| matches(model.description().name)).ok_or(UnknownModel)
    }
}
