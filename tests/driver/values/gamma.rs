//! Gamma.

use is31fl::{gamma, matrix::Level};

#[test]
fn the_tables_are_the_datasheets() {
    // The datasheets print them in rows of eight.
    let row_starts = |table: &[u8]| table.iter().copied().step_by(8).collect::<Vec<_>>();
    assert_eq!(row_starts(&gamma::STEPS_32), [0, 22, 78, 161]);
    assert_eq!(row_starts(&gamma::STEPS_64), [0, 8, 24, 47, 77, 114, 158, 209]);
    for table in [&gamma::STEPS_32[..], &gamma::STEPS_64] {
        assert!(table.is_sorted_by(|one, next| one < next));
        assert_eq!(table.last(), Some(&255));
    }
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
