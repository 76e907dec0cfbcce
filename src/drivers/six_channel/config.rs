//! The chip's outputs, how a board's colours reach them, and the settings that `init` starts with.

use core::fmt;

use crate::{drivers::audio::Audio, values::ColorOrder};

/// One output pin. It prints as `OUT1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the names are those of the pins")]
pub enum Channel {
    Out1,
    Out2,
    Out3,
    Out4,
    Out5,
    Out6,
}

impl Channel {
    /// All six.
    pub const ALL: &[Self] =
        &[Self::Out1, Self::Out2, Self::Out3, Self::Out4, Self::Out5, Self::Out6];

    /// Its bit in the on/off register, which skips D3.
    pub(super) const fn on_off_bit(self) -> u8 {
        1 << (self as u8 + (self as u8 > 2) as u8)
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "OUT{}", *self as u8 + 1)
    }
}

/// Three channels that breathe together, and usually drive one RGB LED.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Group {
    /// OUT1 to OUT3.
    Rgb1,
    /// OUT4 to OUT6.
    Rgb2,
}

impl Group {
    /// Both.
    pub const ALL: &[Self] = &[Self::Rgb1, Self::Rgb2];

    /// Its channels, lowest first. They are red, green and blue, unless you set a
    /// [colour order](super::Is31fl3196a::set_color_order).
    pub const fn channels(self) -> [Channel; 3] {
        match self {
            Self::Rgb1 => [Channel::Out1, Channel::Out2, Channel::Out3],
            Self::Rgb2 => [Channel::Out4, Channel::Out5, Channel::Out6],
        }
    }
}

/// How a program's colours become the PWM values of a board's channels.
pub(super) struct Colors {
    /// The channels of red, green and blue, in each group.
    channels: [[Channel; 3]; 2],
    correction: Option<Correction>,
}

struct Correction {
    gamma: Option<fn(u8) -> u8>,
    white_balance: [u8; 3],
    /// It is always `Correction::apply`, which only a program that sets a correction thus links.
    apply: fn(&Self, &mut [u8; 3]),
}

impl Colors {
    pub(super) const PLAIN: Self =
        Self { channels: [Group::Rgb1.channels(), Group::Rgb2.channels()], correction: None };

    pub(super) fn set_order(&mut self, group: Group, order: ColorOrder) {
        let on_line = |line| match (group.channels(), line) {
            ([channel, _, _], 0) | ([_, channel, _], 1) | ([_, _, channel], _) => channel,
        };
        let [first, second] = &mut self.channels;
        *(if group == Group::Rgb1 { first } else { second }) = order.lines().map(on_line);
    }

    pub(super) fn set_gamma(&mut self, curve: Option<fn(u8) -> u8>) {
        self.correction().gamma = curve;
    }

    pub(super) fn set_white_balance(&mut self, scales: [u8; 3]) {
        self.correction().white_balance = scales;
    }

    /// The channels of a group's red, green and blue.
    pub(super) fn channels(&self, group: Group) -> [Channel; 3] {
        let [first, second] = &self.channels;
        *if group == Group::Rgb1 { first } else { second }
    }

    pub(super) fn correct(&self, color: &mut [u8; 3]) {
        if let Some(correction) = &self.correction {
            (correction.apply)(correction, color);
        }
    }

    fn correction(&mut self) -> &mut Correction {
        let none = Correction { gamma: None, white_balance: [255; 3], apply: Correction::apply };
        self.correction.get_or_insert(none)
    }
}

impl Correction {
    fn apply(&self, color: &mut [u8; 3]) {
        for (value, scale) in color.iter_mut().zip(self.white_balance) {
            let linear = self.gamma.map_or(*value, |curve| curve(*value));
            // As on a panel, 255 changes nothing, and nothing that should be lit goes dark.
            *value = (u32::from(linear) * u32::from(scale)).div_ceil(256) as u8;
        }
    }
}

/// The current of a channel at full brightness.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the names are the currents")]
pub enum Current {
    Ma5 = 0b011,
    Ma10 = 0b010,
    Ma15 = 0b001,
    #[default]
    Ma20 = 0b000,
    Ma25 = 0b111,
    Ma30 = 0b110,
    Ma35 = 0b101,
    Ma40 = 0b100,
}

impl Current {
    /// Every level, lowest first.
    pub const ALL: &[Self] = &[
        Self::Ma5,
        Self::Ma10,
        Self::Ma15,
        Self::Ma20,
        Self::Ma25,
        Self::Ma30,
        Self::Ma35,
        Self::Ma40,
    ];

    /// The current in mA.
    pub const fn milliamps(self) -> u8 {
        Self::milliamps_of(self as u8)
    }

    pub(super) const fn milliamps_of(code: u8) -> u8 {
        // The codes count down within each half of the range.
        5 * ((code ^ 0b011) + 1)
    }
}

/// The chip's place in a cascade, whose CLK and I_AUD pins keep breathing and audio in step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ClockRole {
    /// The chip runs on its own clock, alone or as the first of a cascade.
    #[default]
    Master,
    /// The chip follows a master.
    Slave,
}

/// The settings for [`init`](super::Is31fl3196a::init). The driver can change each of them later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Config {
    pub(super) current: Current,
    pub(super) clock_role: ClockRole,
    pub(super) audio: Option<Audio>,
}

impl Config {
    /// The chip's own defaults: 20 mA, its own clock, and no audio modulation.
    pub const fn new() -> Self {
        Self { current: Current::Ma20, clock_role: ClockRole::Master, audio: None }
    }

    /// Chooses the current of a channel at full brightness.
    pub const fn with_current(mut self, current: Current) -> Self {
        self.current = current;
        self
    }

    /// Chooses the chip's place in a cascade.
    pub const fn with_clock_role(mut self, role: ClockRole) -> Self {
        self.clock_role = role;
        self
    }

    /// Lets the audio input modulate the LED current.
    pub const fn with_audio(mut self, audio: Audio) -> Self {
        self.audio = Some(audio);
        self
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}
