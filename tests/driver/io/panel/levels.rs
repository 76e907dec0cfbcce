//! The IS31FL3740's fine levels on a panel.

use is31fl::{
    ValueError,
    board::{Cs, Layout, Mono, Rgb, Sw},
    gamma,
    is31fl3740::{Chip, ExternalResistor},
    layout,
    matrix::Level,
    sim::Matrix,
};

use super::{Leds, SMALL, mode::*, started};
use crate::support::{Rig, sweep};

/// An LED across both chips, a single-colour one, and a gap.
const LAMP: Layout<Chip, Rgb, 2> = layout![
    Rgb::new(Mono::at(0, Sw(3), Cs(4)), Mono::at(1, Sw(1), Cs(2)), Mono::at(0, Sw(2), Cs(1))),
    Mono::at(1, Sw(3), Cs(4)),
    Rgb::GAP,
];

fn level(level: u16) -> Level {
    Level::new(level).unwrap()
}

/// An LED's light is the sum of eight PWM registers, in four rows and two columns of the grid.
fn sum(chip: &Matrix, sw: u8, cs: u8) -> u32 {
    let first = 0x40 * (sw - 1) + 2 * (cs - 1);
    let registers = [0x00, 0x01, 0x10, 0x11, 0x20, 0x21, 0x30, 0x31].map(|at| first + at);
    registers.into_iter().map(|at| u32::from(chip.register(1, at).unwrap())).sum()
}

/// Red, green and blue of the first LED of `LAMP`, and then the single-colour one.
fn lamp_sums(rig: &Rig<Vec<Matrix>>) -> [u32; 4] {
    [(0, 3, 4), (1, 1, 2), (0, 2, 1), (1, 3, 4)].map(|(chip, sw, cs)| sum(&rig.chip[chip], sw, cs))
}

/// What a level's eight registers add up to.
fn sum_of(level: u16) -> u32 {
    (f64::from(level) * 2040.0 / 1023.0).round() as u32
}

#[test]
fn every_level_reaches_its_channel_whatever_the_gamma() {
    let (rig, mut lamp) = started(LAMP);
    lamp.set_gamma(Some(gamma::correct));
    for red in 0..=1023 {
        let levels = [red, 1023 - red, red / 3];
        lamp.set_level(0, levels.map(level)).unwrap();
        run(lamp.flush()).unwrap();
        assert_eq!(lamp_sums(&rig)[..3], levels.map(sum_of));
    }
    assert_eq!(rig.chip.iter().map(|chip| chip.lit().len()).sum::<usize>(), 2);
}

#[test]
fn a_white_balance_keeps_the_fine_steps() {
    let (rig, mut lamp) = started(LAMP);
    let scales = [255, 140, 3];
    lamp.set_white_balance(scales);
    let mut before = [0; 4];
    for grey in 1..=1023 {
        lamp.set_level(0, [level(grey); 3]).unwrap();
        run(lamp.flush()).unwrap();
        let sums = lamp_sums(&rig);
        for (sum, scale) in sums.into_iter().zip(scales) {
            let exact = f64::from(sum_of(grey)) * f64::from(scale) / 255.0;
            assert_eq!(sum, exact.ceil() as u32, "level {grey}");
        }
        assert!(sums[0] > before[0], "level {grey}");
        before = sums;
    }
    // The highest level is the same white as the highest colour.
    lamp.set(0, [255; 3]).unwrap();
    assert!(!lamp.needs_flush());
}

#[test]
fn single_colour_leds_gaps_and_wrong_indices_act_as_with_colours() {
    let (rig, mut lamp) = started(LAMP);
    lamp.set_white_balance([10; 3]);
    lamp.set_level(1, [1, 5, 2].map(level)).unwrap();
    lamp.set_level(2, [Level::MAX; 3]).unwrap();
    assert_eq!(lamp.set_level(3, [Level::MAX; 3]), Err(ValueError::LedIndex(3)));
    run(lamp.flush()).unwrap();
    assert_eq!((lamp_sums(&rig), lamp.get(1)), ([0, 0, 0, 10], Ok([2; 3])));
    assert_eq!([rig.chip[0].lit(), rig.chip[1].lit()], [vec![], vec![(3, 4)]]);
}

/// Half of the LEDs are bright, and `phase` says which.
fn stripes(phase: usize) -> impl Iterator<Item = (usize, u16)> {
    (0..36).map(move |index| (index, index as u16 + if index % 2 == phase { 901 } else { 1 }))
}

fn draw_stripes(panel: &mut Leds<Chip, Mono, 3>, phase: usize) {
    stripes(phase).for_each(|(index, value)| panel.set_level(index, level(value)).unwrap());
}

fn assert_stripes(rig: &Rig<Vec<Matrix>>, phase: usize) {
    for (index, value) in stripes(phase) {
        let (sw, cs) = (index as u8 % 12 / 4 + 1, index as u8 % 4 + 1);
        assert_eq!(sum(&rig.chip[index / 12], sw, cs), sum_of(value), "LED {index}");
    }
}

fn limited_stripes() -> (Rig<Vec<Matrix>>, Leds<Chip, Mono, 3>) {
    let (rig, mut panel) = started(SMALL);
    panel.set_power_limit(ExternalResistor::ohms::<20_000>(), 200);
    rig.bus.watch_peaks();
    draw_stripes(&mut panel, 0);
    run(panel.flush()).unwrap();
    (rig, panel)
}

#[test]
fn a_power_limit_and_slices_keep_the_fine_steps() {
    let (rig, mut panel) = limited_stripes();
    draw_stripes(&mut panel, 1);
    rig.bytes();
    assert!((0..1000).any(|_| {
        let progress = run(panel.flush_slice(9)).unwrap();
        assert!(rig.bytes() <= 9);
        progress.is_done()
    }));
    assert_stripes(&rig, 1);
    assert!(rig.peak_milliamps() <= 200.0 && rig.milliamps() > 195.0);
}

#[test]
fn the_fine_steps_come_back_after_a_cut_and_a_loss_of_power() {
    sweep(CUTS, |cut| {
        let (rig, mut panel) = limited_stripes();
        draw_stripes(&mut panel, 1);
        let was_cut = interrupted!(rig.bus, cut, panel.flush());
        run(panel.flush()).unwrap();
        assert_stripes(&rig, 1);

        rig.chip[1].power_cycle();
        run(panel.restore()).unwrap();
        assert_stripes(&rig, 1);
        assert!(rig.peak_milliamps() <= 200.0, "{cut:?}");
        was_cut
    });
}
