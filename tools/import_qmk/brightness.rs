//! The brightest that QMK lets a keyboard be.

use is31fl::gamma;

use crate::{
    c::{expression, guess, macros::Macros},
    folder::Folders,
    support::Outcome,
};

/// What QMK's brightest white depends on.
#[derive(Clone, Copy)]
pub struct Brightness {
    /// The highest V of QMK's HSV.
    pub maximum: u8,
    /// It is `None` for a chip that has no global current.
    pub global_current: Option<u8>,
}

impl Brightness {
    pub fn highest_pwm(self) -> u8 {
        gamma::cie1931(self.maximum)
    }

    /// The global current at which a PWM of 255 gives that white. It is never 0, which is dark.
    pub fn max_global_current(self) -> u8 {
        let light = u32::from(self.global_current.unwrap_or(255)) * u32::from(self.highest_pwm());
        ((light + 127) / 255).max(1) as u8
    }
}

/// The keyboard's maximum brightness. A flag comes before the JSON, and that before `config.h`.
pub fn maximum(folders: &Folders, macros: &Macros, warnings: &mut Vec<String>) -> Outcome<u8> {
    for feature in folders.features {
        let name = format!("{}_MAXIMUM_BRIGHTNESS", feature.to_uppercase());
        let in_c = from_macro(&name, macros, warnings)?;
        if let Some((file, json)) = folders.json(&[feature, "max_brightness"])
            && !macros.is_fixed(&name)
        {
            let maximum = json.byte().ok_or(format!(
                    "{file}: `max_brightness` is not from 0 to 255; give its number with --define {name}=N"
                ))?;
            if let Some(other) = in_c.filter(|&other| other != maximum) {
                warnings.push(format!(
                    "{file}: `max_brightness` is {maximum}, and was taken, but `{name}` is {other}"
                ));
            }
            return Ok(maximum);
        }
        if let Some(maximum) = in_c {
            return Ok(maximum);
        }
    }
    Ok(u8::MAX)
}

fn from_macro(name: &str, macros: &Macros, warnings: &mut Vec<String>) -> Outcome<Option<u8>> {
    let mut guesses = Vec::new();
    let tokens = macros.expand(name, &mut guesses);
    guess::report(guesses, None, warnings)?;
    let Some(found) = macros.get(name) else { return Ok(None) };
    let cause = match expression::evaluate(&tokens) {
        // QMK takes any higher number as 255.
        Ok(number @ 0..) => return Ok(Some(number.try_into().unwrap_or(u8::MAX))),
        Ok(number) => format!("it is {number}"),
        Err(cause) => cause,
    };
    let place = found.place();
    Err(format!(
        "{place}: `{name}` is no brightness ({cause}); give its number with --define {name}=N"
    )
    .into())
}
