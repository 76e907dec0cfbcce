//! Boards as they are built: indicators, gaps, tinted LEDs, one SDB pin, one clock, two buses.

use embedded_hal::i2c::{Error as _, ErrorKind};
use is31fl::{
    Error, ValueError,
    board::*,
    gamma, is31fl3733b,
    is31fl3737::{Chip, ExternalResistor},
    layout,
    matrix::*,
    sim::{Bus, BusError, Defect, Matrix, Model},
};

use super::{SIGN, SharedSdb, TWO, address, attach, mode::*, started, unstarted};
use crate::support::{Rig, sweep};

const RESISTOR: ExternalResistor = ExternalResistor::ohms::<20_000>();

const PAD: Layout<Chip, Rgb, 1> = layout![width: 3;
    Mono::at(0, Sw(9), Cs(9)),           Rgb::GAP, Rgb::on_sw(0, Sw([1, 2, 3]), Cs(1)),
    Rgb::on_cs(0, Sw(5), Cs([6, 7, 8])), Rgb::GAP, Rgb::GAP,
];

#[test]
fn an_indicator_takes_one_channel_and_shows_any_colour() {
    let (rig, mut panel) = started(PAD);
    for (color, brightness) in [([255; 3], 255), ([0, 0, 200], 200), ([9, 40, 0], 40)] {
        panel.set(0, color).unwrap();
        run(panel.flush()).unwrap();
        assert_eq!(
            (rig.chip[0].lit(), rig.chip[0].brightness(9, 9)),
            (vec![(9, 9)], Ok(brightness))
        );
        assert_eq!(panel.get(0), Ok([brightness; 3]));
    }
}

#[test]
fn an_led_that_lacks_a_primary_shows_the_others() {
    let (green, blue) = (Mono::at(0, Sw(2), Cs(1)), Mono::at(0, Sw(3), Cs(1)));
    let table = Box::leak(Box::new([Rgb::new(Mono::GAP, green, blue)]));
    let (rig, mut panel) = started(Layout::<Chip, Rgb, 1>::new(table, None).unwrap());
    panel.fill([10, 20, 30]);
    run(panel.flush()).unwrap();
    assert_eq!([1, 2, 3].map(|sw| rig.chip[0].brightness(sw, 1).unwrap()), [0, 20, 30]);
}

#[test]
fn an_indicator_counts_towards_the_limit_as_one_channel() {
    let (rig, mut panel) = started(PAD);
    panel.set_power_limit(RESISTOR, 2);
    panel.set(0, [255; 3]).unwrap();
    run(panel.flush()).unwrap();
    // 2 mA * 12.75 / (42 mA * 255/256) * 256
    assert_eq!(rig.function(0x01), [156]);
}

#[test]
fn an_indicator_is_tested_and_a_gap_is_not() {
    let (rig, mut panel) = started(PAD);
    let fitted = [(9, 9), (1, 1), (2, 1), (3, 1), (5, 6), (5, 7), (5, 8)];
    for led in Led::<Chip>::all().filter(|led| !fitted.contains(&(led.sw(), led.cs()))) {
        rig.chip[0].set_defect(led.sw(), led.cs(), Some(Defect::Open)).unwrap();
    }
    let faults = run(panel.detect_faults(&mut rig.bus.clock())).unwrap();
    assert_eq!(faults.iter().count(), 0);
    assert_eq!([0, 1].map(|index| faults.health(index)), [Ok(Health::Good), Ok(Health::Untested)]);

    rig.chip[0].set_defect(9, 9, Some(Defect::Short)).unwrap();
    let faults = run(panel.detect_faults(&mut rig.bus.clock())).unwrap();
    assert_eq!(
        (faults.iter().count(), faults.health(0)),
        (1, Ok(Health::Faulty(FaultKind::Short)))
    );
}

#[test]
fn gaps_keep_the_shape_and_show_nothing() {
    let positions = [Some((0, 0)), None, Some((2, 0)), Some((0, 1)), None, None, None];
    assert_eq!([0, 1, 2, 3, 4, 5, 6].map(|index| PAD.position(index)), positions);
    assert_eq!((PAD.size(), PAD.index_at(1, 0), PAD.index_at(2, 0)), ((3, 2), None, Some(2)));

    let (rig, mut panel) = started(PAD);
    panel.set(1, [255; 3]).unwrap();
    assert_eq!((panel.get(1), panel.needs_flush()), (Ok([0; 3]), false));
    panel.fill([255; 3]);
    run(panel.flush()).unwrap();
    assert_eq!(rig.chip[0].lit(), [(1, 1), (2, 1), (3, 1), (5, 6), (5, 7), (5, 8), (9, 9)]);
}

#[cfg(feature = "embedded-graphics")]
#[test]
fn graphics_draw_across_gaps() {
    use embedded_graphics::{pixelcolor::Rgb888, prelude::*, primitives::*};
    let (rig, mut panel) = started(PAD);
    let top_row = Line::new(Point::zero(), Point::new(2, 0));
    top_row.into_styled(PrimitiveStyle::with_stroke(Rgb888::GREEN, 1)).draw(&mut panel).unwrap();
    run(panel.flush()).unwrap();
    assert_eq!(rig.chip[0].lit(), [(2, 1), (9, 9)]);
}

#[test]
fn white_balance_follows_gamma_and_leaves_indicators_alone() {
    let (rig, mut panel) = started(PAD);
    panel.set_white_balance([255, 128, 0]);
    panel.set_gamma(Some(gamma::correct));
    // Gamma makes 59 of 128.
    for (value, shown) in [(255, [255, 128, 0, 255]), (128, [59, 30, 0, 59]), (1, [1, 1, 0, 1])] {
        panel.fill([value; 3]);
        run(panel.flush()).unwrap();
        let pins = [(1, 1), (2, 1), (3, 1), (9, 9)];
        assert_eq!(pins.map(|(sw, cs)| rig.chip[0].brightness(sw, cs).unwrap()), shown);
    }
}

#[test]
fn the_limit_counts_the_balanced_colours() {
    let (rig, mut panel) = started(SIGN);
    panel.set_power_limit(RESISTOR, 400);
    panel.set_white_balance([255, 128, 127]);
    panel.fill([255; 3]);
    run(panel.flush()).unwrap();
    // Two thirds of 942 mA.
    assert_eq!(rig.function(0x01), [162; 2]);
}

#[test]
fn a_switched_led_keeps_its_colour() {
    let (rig, mut panel) = started(PAD);
    panel.set_gamma(Some(gamma::correct));
    panel.set(2, [255, 128, 64]).unwrap();
    for (is_on, shown) in [(false, [0; 3]), (true, [255, 59, 14])] {
        panel.set_enabled(2, is_on).unwrap();
        run(panel.flush()).unwrap();
        assert_eq!([1, 2, 3].map(|sw| rig.chip[0].brightness(sw, 1).unwrap()), shown);
    }
    assert_eq!(panel.set_enabled(6, true), Err(ValueError::LedIndex(6)));
}

#[test]
fn a_shared_sdb_pin_rises_without_a_flash() {
    sweep(CUTS, |cut| {
        let (rig, mut panel) = started(super::SMALL);
        let (mut sdb, mut clock) = (SharedSdb::of(&rig), rig.bus.clock());
        panel.set_power_limit(is31fl::is31fl3740::ExternalResistor::ohms::<20_000>(), 50);
        panel.set(0, 255).unwrap();
        for index in [1, 35] {
            panel.set_mode(index, LedMode::Breath(PatternSlot::Abm1)).unwrap();
        }
        run(panel.start_breathing()).unwrap();
        let light = rig.chip[0].light(1, 1).unwrap();

        panel.hardware_shutdown(&mut sdb).unwrap();
        let test = run(panel.detect_faults(&mut clock)).unwrap_err();
        assert_eq!((rig.milliamps(), test.error), (0.0, Error::HardwareShutdown));
        rig.chip.iter().for_each(|chip| chip.scramble(7));
        rig.bus.watch_peaks();
        let was_cut = interrupted!(rig.bus, cut, panel.hardware_wake(&mut sdb, &mut clock));
        if was_cut {
            run(panel.hardware_wake(&mut sdb, &mut clock)).unwrap();
        }
        assert!(rig.peak_milliamps() <= 50.0, "{cut:?}");
        assert_eq!((rig.chip[0].light(1, 1), rig.chip[1].peak_light(2, 2)), (Ok(light), Ok(0.0)));
        assert!(rig.chip.iter().all(|chip| chip.loops_done().is_some()), "{cut:?}");
        was_cut
    });
}

#[test]
fn a_clock_master_starts_after_its_slaves() {
    const ROW: Layout<is31fl3733b::Chip, Mono, 3> =
        layout!(grid: Grid::mono::<is31fl3733b::Chip>().tiled(3, 1));
    let (rig, mut panel) = unstarted(ROW);
    let (master, mut clock) = (Config::new().with_clock_role(ClockRole::Master), rig.bus.clock());
    // Earlier firmware left another chip as the master. The rig fails if there are ever two.
    run(panel.drivers_mut()[2].init(master, &mut clock)).unwrap();
    run(panel.init(master, &mut clock)).unwrap();
    assert_eq!(rig.function(0x00), [0x41, 0x81, 0x81]);

    rig.chip.iter().for_each(|chip| chip.power_cycle());
    run(panel.restore()).unwrap();
    run(panel.hardware_wake(&mut SharedSdb::of(&rig), &mut clock)).unwrap();
    assert_eq!(rig.function(0x00), [0x41, 0x81, 0x81]);

    // In shutdown the master gives no clock, so a slave is tested on its own.
    rig.chip[1].set_defect(1, 1, Some(Defect::Open)).unwrap();
    run(panel.shutdown()).unwrap();
    assert_eq!(run(panel.detect_faults(&mut clock)).unwrap().iter().count(), 1);
}

#[test]
fn buses_with_different_errors_keep_both() {
    type Both = MixedBus<Shared, Bus>;
    let first = attach::<Chip>(1);
    let bus = Bus::with_clock(first.bus.clock());
    let rigs =
        [first, Rig { chip: vec![Matrix::attach(&bus, Model::Is31fl3737, 0x50).unwrap()], bus }];
    let buses = [Both::First(shared(&rigs[0].bus)()), Both::Second(rigs[1].bus.clone())];
    let drivers = buses.map(|bus| new!(Driver<Chip, Both, Mode>, bus, address::<Chip>(0)));
    let mut panel = Panel::new(drivers, TWO);
    run(panel.init(Config::default(), &mut rigs[0].bus.clock())).unwrap();
    panel.fill(7);
    rigs[0].bus.fail_at(0);
    let Err(Error::Chip { chip: 0, error: error @ MixedError::First(_) }) = run(panel.flush())
    else {
        panic!("the first bus failed");
    };
    assert_eq!(error.kind(), ErrorKind::Bus);
    panel.fill(8);
    rigs[1].bus.fail_at(0);
    let error = MixedError::Second(BusError::Injected);
    assert_eq!(run(panel.flush()), Err(Error::Chip { chip: 1, error }));
    run(panel.flush()).unwrap();
    assert_eq!(rigs.each_ref().map(|rig| rig.shown()), [[8; 144]; 2]);
}
