//! Panels of a chip with no global current. `panel::light` watches their limit after every byte.

use std::fmt::Debug;

use is31fl::{
    Error,
    board::{Grid, Layout, Mono, products},
    is31fl3731::*,
    layout,
    sim::{Bus, Matrix},
};

use super::super::panel::{SharedSdb, started};
use super::{memory, mode::*};
use crate::support::{Rig, sweep};

const TWO: Layout<Chip, Mono, 2> = layout!(grid: Grid::mono::<Chip>().tiled(1, 2));
const RESISTOR: ExternalResistor = ExternalResistor::ohms::<20_000>();

#[test]
fn each_led_of_each_chip_is_in_its_place() {
    let (rig, mut panel) = started(TWO);
    panel.set_colors((0..288).map(|index| (index % 251) as u8));
    run(panel.flush()).unwrap();
    assert_eq!(rig.shown(), (0..288).map(|index| (index % 251) as u8).collect::<Vec<_>>());
}

#[test]
fn places_with_no_led_are_switched_off() {
    let (rig, _panel) = started(products::ADAFRUIT_BONNET);
    // The Bonnet has no LEDs on CA1 and CB1.
    let control: Vec<_> = (0x00..=0x11).map(|at| rig.chip[0].register(0, at).unwrap()).collect();
    assert_eq!(control, [[0; 2].as_slice(), &[0xFF; 16]].concat());
}

#[test]
fn the_global_current_scales_the_pwm_values_and_keeps_the_colours() {
    let (rig, mut panel) = started(TWO);
    panel.set_colors([255, 200, 1]);
    for (current, shown) in
        [(255, [255, 200, 1]), (128, [128, 100, 1]), (0, [0; 3]), (255, [255, 200, 1])]
    {
        panel.set_global_current(current);
        assert!(panel.needs_flush());
        run(panel.flush()).unwrap();
        assert_eq!((&rig.shown()[..3], panel.get(1)), (&shown[..], Ok(200)));
        assert_eq!((panel.needs_flush(), panel.effective_global_current()), (false, current));
    }
}

#[test]
fn a_limit_is_used_to_the_full_and_costs_no_byte_while_the_picture_fits() {
    let (rig, mut panel) = started(TWO);
    panel.set_power_limit(RESISTOR, 300);
    // 288 LEDs at 82/256 of 3.235 mA draw 298.4 mA.
    panel.fill(82);
    run(panel.flush()).unwrap();
    assert_eq!((rig.shown(), rig.bytes()), (vec![82; 288], 2 * (3 + 146)));

    rig.bus.watch_peaks();
    panel.set_colors((0..288).map(|index| if index % 2 == 0 { 0 } else { 255 }));
    run(panel.flush()).unwrap();
    assert!(rig.peak_milliamps() <= 300.0 && rig.milliamps() > 297.0, "{}", rig.milliamps());
    assert!(!panel.needs_flush());
}

#[test]
fn hidden_frames_stay_whole_at_the_limit() {
    let (rig, mut panel) = started(TWO);
    panel.drivers_mut().iter_mut().for_each(|driver| _ = driver.set_hidden_frame(memory()));
    run(panel.flush()).unwrap();
    panel.set_power_limit(RESISTOR, 300);
    rig.bus.watch_peaks();
    for [first, second] in [[0, 160], [150, 10], [80, 80], [1, 160]] {
        panel.set_colors([first; 144].into_iter().chain([second; 144]));
        while !run(panel.flush_slice(30)).unwrap().is_done() {
            assert!(rig.shown().chunks(144).all(|chip| chip.iter().all(|&value| value == chip[0])));
        }
        assert_eq!([rig.shown()[0], rig.shown()[144]], [first, second]);
    }
    assert!(rig.peak_milliamps() <= 300.0);
}

/// A panel that shows 50 everywhere, and has been set to `value` but for its first LED.
fn changing_to(
    value: u8,
    hides: bool,
    limit: Option<u32>,
) -> (Rig<Vec<Matrix>>, Panel<Bus, Mono, 2, Mode>) {
    let (rig, mut panel) = started(TWO);
    for driver in panel.drivers_mut().iter_mut().filter(|_| hides) {
        driver.set_hidden_frame(memory());
    }
    limit.into_iter().for_each(|limit| panel.set_power_limit(RESISTOR, limit));
    panel.fill(50);
    run(panel.flush()).unwrap();
    panel.set_colors([50].into_iter().chain([value; 287]));
    (rig, panel)
}

#[test]
fn a_new_limit_holds_back_a_picture_that_is_on_its_way() {
    for (hides, old_limit) in [(false, None), (false, Some(999)), (true, None), (true, Some(999))] {
        // Up to the write that shows the first chip's hidden frame.
        for budget in [9, 70].into_iter().chain(140..160) {
            let (rig, mut panel) = changing_to(255, hides, old_limit);
            assert!(!run(panel.flush_slice(budget)).unwrap().is_done());
            let most = rig.milliamps().max(300.0);
            rig.bus.watch_peaks();
            panel.set_power_limit(RESISTOR, 300);
            run(panel.flush()).unwrap();
            assert!(rig.peak_milliamps() <= most, "{hides} {old_limit:?} {budget}");
            assert!(hides || rig.chip[0].lowest_light(1, 1) != Ok(0.0), "{budget}");
            assert_eq!(rig.shown()[1..], [81; 287]);
        }
    }
}

#[test]
fn also_if_the_flush_that_recalls_a_hidden_frame_is_broken() {
    // The frame is half sent, or lacks only the write that shows it.
    for budget in [70, 150] {
        // Each kind of cut in the first transfers, and now and then in the frames after them.
        let bytes = (0..12).chain((12..1200).step_by(97));
        for cut in bytes.flat_map(|byte| CUTS.iter().map(move |kind| kind(byte))) {
            let (rig, mut panel) = changing_to(255, true, None);
            assert!(!run(panel.flush_slice(budget)).unwrap().is_done());
            rig.bus.watch_peaks();
            panel.set_power_limit(RESISTOR, 300);
            interrupted!(rig.bus, cut, panel.flush());
            run(panel.flush()).unwrap();
            assert!(rig.peak_milliamps() <= 300.0, "{budget} {cut:?}");
            assert_eq!(rig.shown()[1..], [81; 287], "{budget} {cut:?}");
        }
    }
}

#[test]
fn but_not_one_that_fits() {
    for hides in [false, true] {
        let (rig, mut panel) = changing_to(60, hides, Some(400));
        assert!(!run(panel.flush_slice(9)).unwrap().is_done());
        rig.bus.watch_peaks();
        panel.set_power_limit(RESISTOR, 300);
        run(panel.flush()).unwrap();
        assert_eq!(rig.chip[1].lowest_light(9, 16), Ok(50.0 / 255.0), "{hides}");
    }
}

/// Lowers a limit of 624 mA to 9, once `prepare` has had its way with a panel that drew all of it.
/// The old picture must not come to light, in a flush or in slices.
fn assert_nothing_is_uncovered(
    case: impl Debug,
    prepare: impl Fn(&Rig<Vec<Matrix>>, &mut Panel<Bus, Mono, 2, Mode>),
) {
    for is_sliced in [false, true] {
        let (rig, mut panel) = changing_to(200, false, Some(624));
        run(panel.flush()).unwrap();
        prepare(&rig, &mut panel);
        panel.set_power_limit(RESISTOR, 9);
        // One chip may light within the new limit before the other has been dimmed.
        let most = rig.milliamps() + 9.0;
        rig.bus.watch_peaks();
        while is_sliced && !run(panel.flush_slice(40)).unwrap().is_done() {}
        run(panel.flush()).unwrap();
        assert!(rig.peak_milliamps() <= most, "{case:?} {is_sliced}: {}", rig.peak_milliamps());
        assert!(rig.milliamps() <= 9.0 && !rig.shown().contains(&0), "{case:?} {is_sliced}");
    }
}

#[test]
fn a_restore_that_is_under_way_lights_no_picture_of_an_older_limit() {
    for (hides, budget) in [(false, 90), (false, 205), (true, 300), (true, 420)] {
        for cut in [2, 20].into_iter().flat_map(|byte| CUTS.iter().map(move |kind| kind(byte))) {
            assert_nothing_is_uncovered((hides, budget, cut), |rig, panel| {
                for driver in panel.drivers_mut().iter_mut().filter(|_| hides) {
                    driver.set_hidden_frame(memory());
                }
                run(panel.flush()).unwrap();
                rig.chip.iter().for_each(Matrix::power_cycle);
                assert_eq!(run(panel.check_power()), Ok(false));
                assert!(!run(panel.flush_slice(budget)).unwrap().is_done());
                interrupted!(rig.bus, cut, panel.flush_slice(40));
            });
        }
    }
}

#[test]
fn nor_does_a_wake_that_was_cut() {
    for cut in [4, 30, 60].into_iter().flat_map(|byte| CUTS.iter().map(move |kind| kind(byte))) {
        assert_nothing_is_uncovered(cut, |rig, panel| {
            run(panel.shutdown()).unwrap();
            (1..40).for_each(|led| panel.set(2 * led, 190).unwrap());
            interrupted!(rig.bus, cut, panel.wake());
            let _ = run(panel.flush_slice(40)).unwrap();
        });
    }
}

#[test]
fn nor_do_on_off_bits_that_a_dropped_write_has_cleared() {
    for cut in CUTS.iter().map(|kind| kind(5)) {
        assert_nothing_is_uncovered(cut, |rig, panel| {
            panel.refresh();
            interrupted!(rig.bus, cut, panel.flush_slice(40));
        });
    }
}

#[test]
fn nor_do_leds_that_are_switched_on_before_their_values_have_fallen() {
    assert_nothing_is_uncovered((), |_, panel| {
        (0..288).for_each(|led| panel.set_enabled(led, false).unwrap());
        assert!(!run(panel.flush_slice(40)).unwrap().is_done());
        (0..288).for_each(|led| panel.set_enabled(led, true).unwrap());
    });
}

#[test]
fn a_picture_arrives_while_the_limit_keeps_changing() {
    for hides in [false, true] {
        let (rig, mut panel) = changing_to(255, hides, None);
        for slice in 0..200 {
            let _ = run(panel.flush_slice(40)).unwrap();
            panel.set_power_limit(RESISTOR, 300 + slice % 2);
        }
        assert!(rig.shown()[1..].iter().all(|&value| value >= 80), "{hides}");
    }
}

#[test]
fn a_chip_that_is_gone_keeps_its_share_until_it_is_declared_absent() {
    let (rig, mut panel) = started(TWO);
    panel.set_power_limit(RESISTOR, 300);
    panel.fill(255);
    run(panel.flush()).unwrap();
    rig.chip[1].set_connected(false);
    run(panel.restore()).unwrap_err();
    run(panel.flush()).unwrap_err();
    // The other chip had 147.4 mA.
    assert!((150.0..=152.6).contains(&rig.milliamps()));
    assert_eq!(rig.shown()[..144], [rig.shown()[0]; 144]);
    panel.set_present(1, false).unwrap();
    run(panel.flush()).unwrap();
    assert!((295.0..=300.0).contains(&rig.milliamps()));

    rig.chip[1].set_connected(true);
    rig.bus.watch_peaks();
    assert!(run(panel.find_absent_chips()));
    run(panel.flush()).unwrap();
    assert_eq!((rig.shown(), rig.peak_milliamps() <= 300.0), (vec![81; 288], true));
}

#[test]
fn no_chip_is_addressed_while_sdb_is_low() {
    let (rig, mut panel) = started(products::ADAFRUIT_16X9);
    let (mut sdb, mut delay) = (rig.chip[0].sdb(), rig.bus.clock());
    panel.hardware_shutdown(&mut sdb).unwrap();
    panel.fill(5);
    let outcomes = [run(panel.flush()), run(panel.init(Config::new(), &mut delay))];
    assert_eq!((outcomes, rig.bytes()), ([Err(Error::HardwareShutdown); 2], 0));
    run(panel.hardware_wake(&mut sdb, &mut delay)).unwrap();
    assert_eq!(rig.shown(), [5; 144]);
}

#[test]
fn a_broken_hardware_wake_leaves_no_old_picture_lit() {
    sweep(CUTS, |cut| {
        let (rig, mut panel) = started(TWO);
        let (mut sdb, mut delay) = (SharedSdb::of(&rig), rig.bus.clock());
        panel.fill(135);
        run(panel.flush()).unwrap();
        panel.set_power_limit(RESISTOR, 19);
        panel.hardware_shutdown(&mut sdb).unwrap();
        let was_cut = interrupted!(rig.bus, cut, panel.hardware_wake(&mut sdb, &mut delay));
        assert!(rig.milliamps() <= 19.0, "{cut:?}");
        run(panel.hardware_wake(&mut sdb, &mut delay)).unwrap();
        assert!((10.0..=19.0).contains(&rig.milliamps()), "{cut:?}");
        was_cut
    });
}

#[test]
fn what_one_driver_is_told_blinks_no_other_chip() {
    const THREE: Layout<Chip, Mono, 3> = layout!(grid: Grid::mono::<Chip>().tiled(1, 3));
    for draws in [false, true] {
        let (rig, mut panel) = started(THREE);
        panel.drivers_mut()[1].set_hidden_frame(memory());
        panel.set_power_limit(RESISTOR, 664);
        panel.fill(61);
        run(panel.wake()).unwrap();
        match draws {
            true => panel.drivers_mut()[0].set(Led::at::<1, 1>(), 0),
            false => panel.drivers_mut()[0].set_movie(super::timed(2, None)),
        }
        rig.bus.watch_peaks();
        run(panel.restore()).unwrap();
        for chip in &rig.chip[usize::from(draws)..] {
            assert_eq!(chip.lowest_light(5, 5), Ok(61.0 / 255.0), "{draws}");
        }
    }
}
