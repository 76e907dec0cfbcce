//! Gamma.

use is31fl::{gamma, matrix::Level};

#[test]
fn the_tables_are_the_datasheets() {
    let rows = |table: &[u8]| -> Vec<_> {
        let row = |row: &[u8]| row.iter().map(u8::to_string).collect::<Vec<_>>().join(" ");
        table.chunks(8).map(row).collect()
    };
    assert_eq!(
        rows(&gamma::STEPS_32),
        [
            "0 1 2 4 6 10 13 18",
            "22 28 33 39 46 53 61 69",
            "78 86 96 106 116 126 138 149",
            "161 173 186 199 212 226 240 255"
        ]
    );
    assert_eq!(
        rows(&gamma::STEPS_64),
        [
            "0 1 2 3 4 5 6 7",
            "8 10 12 14 16 18 20 22",
            "24 26 29 32 35 38 41 44",
            "47 50 53 57 61 65 69 73",
            "77 81 85 89 94 99 104 109",
            "114 119 124 129 134 140 146 152",
            "158 164 170 176 182 188 195 202",
            "209 216 223 230 237 244 251 255"
        ]
    );
}

fn assert_follows_gamma_2_2(curve: fn(u8) -> u16, full: u16) {
    let values: Vec<_> = (0..=255).map(curve).collect();
    assert!(values.is_sorted());
    assert_eq!((values[0], values[1], values[255]), (0, 1, full));
    for (input, value) in values.into_iter().enumerate() {
        let ideal = (input as f64 / 255.0).powf(2.2);
        assert!(
            (f64::from(value) / f64::from(full) - ideal).abs() < 0.015,
            "{input} gives {value}"
        );
    }
}

#[test]
fn the_curves_are_smooth_and_reach_both_ends() {
    assert_follows_gamma_2_2(|input| gamma::correct(input).into(), 255);
    assert_follows_gamma_2_2(|input| Level::from_perceived(input).get(), 1023);
}

#[test]
fn cie1931_is_the_least_pwm_that_has_the_lightness() {
    // This is the standard's formula in its own direction, from luminance to lightness.
    let lightness = |pwm: u8| match f64::from(pwm) / 255.0 {
        luminance if luminance <= 0.008856 => 902.3 * luminance,
        luminance => 116.0 * luminance.cbrt() - 16.0,
    };
    for value in 0..=255 {
        let least = (0..=255).find(|&pwm| lightness(pwm) >= 100.0 * f64::from(value) / 255.0);
        assert_eq!(Some(gamma::cie1931(value)), least, "{value}");
    }
    assert_eq!([0, 1, 9, 10, 128, 200, 255].map(gamma::cie1931), [0, 1, 1, 2, 48, 138, 255]);
}
