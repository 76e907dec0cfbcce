//! Fading through the fine levels.

use is31fl::matrix::Level;

#[test]
fn a_fade_visits_every_level_in_turn_on_a_gamma_of_about_2_2() {
    let mut before = 0;
    for perceived in 0..=u16::MAX {
        let level = Level::from_perceived_u16(perceived).get();
        assert!(level == before || level == before + 1, "{perceived}");
        assert_eq!(level == 0, perceived == 0);
        let ideal = 1023.0 * (f64::from(perceived) / 65535.0).powf(2.2);
        assert!((f64::from(level) - ideal).abs() < 0.015 * 1023.0, "{perceived}");
        before = level;
    }
    assert_eq!(before, 1023);
}

#[test]
fn it_is_the_curve_of_the_coarse_fade() {
    for perceived in 0..=u8::MAX {
        let fine = Level::from_perceived_u16(257 * u16::from(perceived));
        assert!(fine.get().abs_diff(Level::from_perceived(perceived).get()) <= 3, "{perceived}");
    }
}
