//! The audio input of the IS31FL3196A and the IS31FL3731.

/// How the audio input is amplified.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Audio {
    /// The gain of the input.
    pub gain: AudioGain,
    /// The automatic gain control.
    pub agc: Agc,
}

/// The gain of the audio input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the names are the gains")]
pub enum AudioGain {
    #[default]
    Db0,
    Db3,
    Db6,
    Db9,
    Db12,
    Db15,
    Db18,
    Db21,
}

/// The automatic gain control, which keeps quiet and loud audio in a visible range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Agc {
    /// The gain stays as it was set.
    Off = 0b10,
    /// The gain follows the signal quickly.
    #[default]
    Fast = 0b00,
    /// The gain follows the signal slowly.
    Slow = 0b01,
}
