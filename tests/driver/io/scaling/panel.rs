//! Panels of scaling chips. The property test in `panel::light` runs on them too.

use is31fl::{
    board::{ColorOrder, Cs, Grid, Layout, Mono, Rgb, Sw, products},
    is31fl3741, is31fl3743a, is31fl3746a, layout,
    matrix::{ClockRole, ExternalResistor, Health},
    scaling::{Config, ScalingChip},
    sim::Defect,
};

use super::{
    super::panel::{started, unstarted},
    mode::*,
};

on_every_scaling_chip!(
    every_place_of_the_last_chip_lights_its_led,
    the_limit_allows_for_scalings_and_rows
);

fn every_place_of_the_last_chip_lights_its_led<C: ScalingChip>() {
    let pins: Vec<_> =
        (1..=C::SW_COUNT).flat_map(|sw| (1..=C::CS_COUNT).map(move |cs| (sw, cs))).collect();
    let mut table: Vec<_> = pins.iter().map(|&(sw, cs)| Mono::at(3, Sw(sw), Cs(cs))).collect();
    table.push(Mono::GAP);
    let (rig, mut panel) = started(Layout::<C, Mono, 4>::new(table.leak(), None).unwrap());
    panel.set(pins.len(), 255).unwrap();
    for (index, &place) in pins.iter().enumerate() {
        panel.set(index, 200).unwrap();
        run(panel.flush()).unwrap();
        let lit: Vec<_> = rig.chip.iter().map(|chip| chip.lit()).collect();
        assert_eq!(lit, [vec![], vec![], vec![], vec![place]]);
        panel.set(index, 0).unwrap();
    }
}

fn the_limit_allows_for_scalings_and_rows<C: ScalingChip>() {
    let pixels = (0..2).flat_map(|chip| {
        (1..=C::SW_COUNT).flat_map(move |sw| {
            (1..=C::CS_COUNT)
                .step_by(3)
                .map(move |cs| Rgb::on_cs(chip, Sw(sw), Cs([cs, cs + 1, cs + 2])))
        })
    });
    let layout = Layout::<C, Rgb, 2>::new(pixels.collect::<Vec<_>>().leak(), None).unwrap();
    for rows in [C::SW_COUNT, 3, 1] {
        let (rig, mut panel) = unstarted(layout);
        let config = Config::new().with_global_current(255).with_scanned_rows(rows).unwrap();
        run(panel.init(config, &mut rig.bus.clock())).unwrap();
        panel.set_power_limit(ExternalResistor::ohms::<10_000>(), 400);
        rig.bus.watch_peaks();
        panel.fill([255; 3]);
        for balance in [[255; 3], [255, 100, 40], [200, 255, 255]] {
            panel.set_white_balance(balance);
            while !run(panel.flush_slice(40)).unwrap().is_done() {}
            // One step of the global current is up to 3%.
            assert!((388.0..=400.0).contains(&rig.milliamps()), "{rows}: {}", rig.milliamps());
        }
        assert!(rig.peak_milliamps() <= 400.0);
    }
}

#[test]
fn white_balance_goes_into_the_scalings() {
    const BOARD: Layout<is31fl3746a::Chip, Rgb, 1> = layout![
        Rgb::on_cs(0, Sw(1), Cs([1, 2, 3])),
        Rgb::on_cs(0, Sw(1), Cs([6, 5, 4])),
        Mono::at(0, Sw(1), Cs(7)),
    ];
    let (rig, mut panel) = started(BOARD);
    let page = |page| (1..=8).map(|at| rig.chip[0].register(page, at).unwrap()).collect::<Vec<_>>();
    panel.fill([1, 2, 3]);
    panel.set_enabled(1, false).unwrap();
    panel.set_white_balance([0, 0, 0]);
    panel.set_white_balance([0, 128, 200]);
    run(panel.flush()).unwrap();
    assert_eq!(
        (page(0), page(1)),
        (vec![1, 2, 3, 3, 2, 1, 3, 0], vec![0, 128, 200, 0, 0, 0, 255, 0])
    );

    panel.set_enabled(1, true).unwrap();
    run(panel.flush()).unwrap();
    let balanced = [0, 128, 200, 200, 128, 0, 255, 0];
    assert_eq!(page(1), balanced);
    run(panel.init(Config::new(), &mut rig.bus.clock())).unwrap();
    assert_eq!(page(1), balanced);
}

#[test]
fn a_panel_shares_a_clock_and_finds_faults() {
    const SIGN: Layout<is31fl3743a::Chip, Rgb, 2> =
        layout!(grid: Grid::rgb_on_cs::<is31fl3743a::Chip>(ColorOrder::Bgr).tiled(2, 1));
    let (rig, mut panel) = unstarted(SIGN);
    run(panel.init(Config::new().with_clock_role(ClockRole::Master), &mut rig.bus.clock()))
        .unwrap();
    assert_eq!([0, 1].map(|chip| rig.chip[chip].register(2, 0x25)), [Some(0xC0), Some(0x80)]);
    rig.chip[1].set_defect(11, 18, Some(Defect::Short)).unwrap();
    for _asleep in [false, true] {
        let faults = run(panel.detect_faults(&mut rig.bus.clock())).unwrap();
        assert_eq!(faults.to_string(), "LED 131 red short (chip 1 SW11/CS18)");
        run(panel.shutdown()).unwrap();
    }
}

#[test]
fn the_products_have_their_shapes() {
    let (rig, mut panel): (_, is31fl3741::Panel<_, Rgb, 1, Mode>) =
        started(products::ADAFRUIT_RGB_13X9);
    panel.fill([9; 3]);
    run(panel.flush()).unwrap();
    assert_eq!((panel.layout().size(), rig.chip[0].lit().len()), ((13, 9), 351));

    let (rig, mut panel) = unstarted(products::FRAMEWORK_9X34);
    run(panel.init(Config::new().with_scanned_rows(8).unwrap(), &mut rig.bus.clock())).unwrap();
    panel.fill(9);
    run(panel.flush()).unwrap();
    assert_eq!((panel.layout().size(), rig.chip[0].lit().len()), ((9, 34), 306));
}

#[test]
fn a_scaling_outlasts_switching_off_and_a_row_that_is_not_scanned() {
    const BOARD: Layout<is31fl3746a::Chip, Rgb, 1> = layout![
        Rgb::on_cs(0, Sw(1), Cs([1, 2, 3])),
        Mono::at(0, Sw(1), Cs(4)),
        Rgb::on_sw(0, Sw([1, 2, 4]), Cs(5)),
    ];
    let (rig, mut panel) = unstarted(BOARD);
    run(panel.init(Config::new().with_scanned_rows(3).unwrap(), &mut rig.bus.clock())).unwrap();
    let scalings = || [1, 2, 3, 4, 5, 23].map(|at| rig.chip[0].register(1, at).unwrap());
    for cs in [2, 4] {
        panel.drivers_mut()[0].set_scaling(is31fl3746a::Led::from_pins(1, cs).unwrap(), 50);
    }
    for is_on in [true, false, false, true] {
        (0..3).for_each(|index| panel.set_enabled(index, is_on).unwrap());
        run(panel.flush()).unwrap();
        assert_eq!(scalings(), [255, 50, 255, 50, 255, 255].map(|on| on * u8::from(is_on)));
    }
    panel.set_white_balance([0, 0, 9]);
    panel.set_white_balance([255; 3]);
    run(panel.flush()).unwrap();
    assert_eq!(scalings(), [255, 255, 255, 50, 255, 255]);
}

#[test]
fn leds_that_cannot_be_tested_are_not_reported_as_sound() {
    let (rig, mut panel) = unstarted(products::ADAFRUIT_RGB_13X9);
    let (mut delay, config) = (rig.bus.clock(), Config::new().with_scanned_rows(8).unwrap());
    run(panel.init(config, &mut delay)).unwrap();
    // The top row is on SW9.
    assert!(panel.unscanned_leds().eq(0..13));
    let faults = run(panel.detect_faults(&mut delay)).unwrap();
    assert_eq!((faults.health(0), faults.is_complete()), (Ok(Health::Untested), false));
    assert_eq!(faults.to_string(), "13 of the LEDs untested");

    (0..13).for_each(|index| panel.set_enabled(index, false).unwrap());
    assert_eq!(run(panel.detect_faults(&mut delay)).unwrap().to_string(), "no faults");
    panel.set_present(0, false).unwrap();
    assert_eq!(
        run(panel.detect_faults(&mut delay)).unwrap().to_string(),
        "104 of the LEDs untested"
    );
}
