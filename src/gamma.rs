//! From perceived brightness to PWM.
//!
//! The eye sees a step near dark as far larger than a step near full, so a linear fade looks as if
//! it jumps up and then stalls. Pass each value through one of these first.

/// The datasheets' 32 steps of even perceived brightness, for fades of about a second.
pub const STEPS_32: [u8; 32] = [
    0, 1, 2, 4, 6, 10, 13, 18, 22, 28, 33, 39, 46, 53, 61, 69, 78, 86, 96, 106, 116, 126, 138, 149,
    161, 173, 186, 199, 212, 226, 240, 255,
];

/// The datasheets' 64 steps of even perceived brightness, for fades of about two seconds.
pub const STEPS_64: [u8; 64] = [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 29, 32, 35, 38, 41, 44, 47, 50,
    53, 57, 61, 65, 69, 73, 77, 81, 85, 89, 94, 99, 104, 109, 114, 119, 124, 129, 134, 140, 146,
    152, 158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237, 244, 251, 255,
];

/// The PWM value that looks `perceived / 255` as bright as 255: a gamma of about 2.2.
///
/// Only 0 gives 0, so nothing that should be lit goes dark.
///
/// ```
/// assert_eq!([0, 1, 128, 255].map(is31fl::gamma::correct), [0, 1, 59, 255]);
/// ```
#[expect(clippy::indexing_slicing, reason = "the table has a place for every `u8`")]
pub const fn correct(perceived: u8) -> u8 {
    // A table, since a panel calls this for every channel of every picture.
    const TABLE: [u8; 256] = {
        let (mut table, mut perceived) = ([0; 256], 0);
        while perceived < 256 {
            table[perceived] = curve(perceived as u8, 255) as u8;
            perceived += 1;
        }
        table
    };
    TABLE[perceived as usize]
}

/// The PWM value for a CIE 1931 lightness of `lightness / 255`, rounded up as in QMK.
///
/// It is darker than [`correct`] in the middle. [Porting from QMK](crate::manual::porting) says how
/// to get QMK's colours with it.
///
/// ```
/// assert_eq!([0, 1, 128, 255].map(is31fl::gamma::cie1931), [0, 1, 48, 255]);
/// ```
#[expect(clippy::indexing_slicing, reason = "the table has a place for every `u8`")]
pub const fn cie1931(lightness: u8) -> u8 {
    // The table is made while compiling, so no program links floating point for it.
    const TABLE: [u8; 256] = {
        let (mut table, mut lightness) = ([0; 256], 0);
        while lightness < 256 {
            let percent = 100.0 * lightness as f64 / 255.0;
            let root = (percent + 16.0) / 116.0;
            let luminance = if percent <= 8.0 { percent / 902.3 } else { root * root * root };
            let pwm = 255.0 * luminance;
            table[lightness] = pwm as u8 + (pwm > pwm as u8 as f64) as u8;
            lightness += 1;
        }
        table
    };
    TABLE[lightness as usize]
}

/// `full * (0.8 x² + 0.2 x³)`, which is within 1.5% of full scale of `full * x^2.2`. `full` is at
/// most 1023.
pub(crate) const fn curve(perceived: u8, full: u16) -> u16 {
    // With x in 256ths, and rounding up, only shifts are needed: Cortex-M0 cannot divide.
    let x = perceived as u32 + (perceived >> 7) as u32;
    let fraction = (x * x * (205 * 256 + 51 * x - 1)).div_ceil(1 << 16);
    (fraction * full as u32).div_ceil(1 << 16) as u16
}
