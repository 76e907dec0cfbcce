//! A panel whose chips all work.

use is31fl::{
    Error, ValueError,
    board::*,
    gamma, is31fl3723, layout,
    matrix::*,
    sim::{Bus, Defect, Matrix, Model},
};

use super::{KEY_CHANNELS, KEYS, SMALL, address, attach, mode::*, started, unstarted};
use crate::support::{AtCurrent, Rig, millis};

on_every_matrix!(
    a_borrowed_led_is_given_back_as_it_was,
    every_crossing_of_the_smallest_and_the_largest_panel_has_its_own_light,
);

fn every_crossing_of_the_smallest_and_the_largest_panel_has_its_own_light<C: AnyMatrix>() {
    every_crossing_has_its_own_light::<C, 1>();
    every_crossing_has_its_own_light::<C, 32>();
}

fn every_crossing_has_its_own_light<C: AnyMatrix, const CHIPS: usize>() {
    let pins = || (1..=C::SW_COUNT).flat_map(|sw| (1..=C::CS_COUNT).map(move |cs| (sw, cs)));
    let crossings = || (0..CHIPS as u8).flat_map(|chip| pins().map(move |pins| (chip, pins)));
    let leds = crossings().map(|(chip, (sw, cs))| Mono::at(chip, Sw(sw), Cs(cs)));
    let table = leds.chain([Mono::GAP]).collect::<Vec<_>>().leak();
    let layout = Layout::<C, Mono, CHIPS>::new(table, None).unwrap();
    for (index, (chip, (sw, cs))) in crossings().enumerate() {
        assert!(layout.channels(index).unwrap().eq([(chip, Led::from_pins(sw, cs).unwrap())]));
    }

    let rigs: [Rig; CHIPS] = std::array::from_fn(|_| Rig::new::<C>());
    let driver =
        |rig: &Rig| new!(Driver<C, Bus, Mode, C::Kind>, rig.bus.clone(), Default::default());
    let mut panel = Panel::new(rigs.each_ref().map(driver), layout);
    panel.assume_initialized(Default::default());
    run(panel.restore()).unwrap();
    // The gap comes last, so that it would overwrite any LED that it reached.
    let value = |index: usize| (index % 251) as u8 + 1;
    panel.set_colors((0..).map(value));
    run(panel.flush()).unwrap();
    let shown = rigs.iter().flat_map(|rig| rig.chip.picture().concat());
    assert!(shown.eq((0..CHIPS * Led::<C>::COUNT).map(value)));
}

fn a_borrowed_led_is_given_back_as_it_was<C: AnyMatrix<Config: AtCurrent>>() {
    const TABLE: &[Rgb] =
        &[Rgb::on_sw(0, Sw([1, 2, 3]), Cs(4)), Rgb::single(Mono::at(0, Sw(2), Cs(1))), Rgb::GAP];
    let (rig, mut panel) = started(Layout::<C, Rgb, 1>::new(TABLE, None).unwrap());
    panel.set_gamma(Some(gamma::correct));
    panel.set_white_balance([255, 200, 100]);
    panel.fill([200, 150, 100]);
    run(panel.flush()).unwrap();
    let picture = rig.shown();
    for index in 0..3 {
        let borrowed = panel.get(index).unwrap();
        panel.set_pwm(index, borrowed).unwrap();
        assert!(!panel.needs_flush());

        panel.set_pwm(index, [1, 30, 2]).unwrap();
        run(panel.flush()).unwrap();
        assert_eq!(panel.get(index), Ok([[1, 30, 2], [30; 3], [0; 3]][index]));
        assert_eq!(rig.shown() == picture, index == 2);

        panel.set_pwm(index, borrowed).unwrap();
        run(panel.flush()).unwrap();
        assert_eq!(rig.shown(), picture);
    }
    assert_eq!(panel.set_pwm(3, [0; 3]), Err(ValueError::LedIndex(3)));
}

#[test]
fn every_logical_led_lights_exactly_its_channels() {
    let (rig, mut panel) = started(KEYS);
    for (index, channels) in KEY_CHANNELS.into_iter().enumerate() {
        panel.fill([0; 3]);
        panel.set(index, [10, 20, 30]).unwrap();
        run(panel.flush()).unwrap();
        let shown = channels.map(|(chip, sw, cs)| rig.chip[chip].brightness(sw, cs).unwrap());
        assert_eq!((shown, panel.get(index)), ([10, 20, 30], Ok([10, 20, 30])));
        assert_eq!(rig.shown().iter().filter(|&&value| value != 0).count(), 3);
    }
    assert_eq!(panel.set(4, [1; 3]), Err(ValueError::LedIndex(4)));
}

#[test]
fn channels_outside_the_layout_are_off_and_faults_name_the_logical_led() {
    let (rig, mut panel) = started(KEYS);
    let on_bits = |chip: usize| {
        (0..0x18).map(|at| rig.chip[chip].register(0, at).unwrap().count_ones()).sum::<u32>()
    };
    assert_eq!([0, 1, 2].map(on_bits), [4; 3]);

    rig.chip[0].set_defect(2, 2, Some(Defect::Open)).unwrap();
    assert!(run(panel.detect_faults(&mut rig.bus.clock())).unwrap().is_empty());
    rig.chip[0].set_defect(1, 1, Some(Defect::Open)).unwrap();
    rig.chip[1].set_defect(2, 7, Some(Defect::Short)).unwrap();
    let faults = run(panel.detect_faults(&mut rig.bus.clock())).unwrap();
    assert_eq!(
        faults.to_string(),
        "LED 0 blue short (chip 1 SW2/CS7), LED 2 green open (chip 0 SW1/CS1)"
    );
    let health = [Health::Faulty(FaultKind::Short), Health::Good, Health::Faulty(FaultKind::Open)];
    assert_eq!([0, 1, 2].map(|index| faults.health(index).unwrap()), health);
}

#[test]
fn sixteen_chips_on_a_shared_bus_each_cost_what_one_does() {
    type Chip = is31fl3723::Chip;
    const WALL: Layout<Chip, Mono, 16> = layout!(grid: Grid::mono::<Chip>().tiled(1, 16));
    let rig = attach::<Chip>(16);
    let device = shared(&rig.bus);
    let driver = |chip| new!(Driver<Chip, Shared, Mode>, device(), address::<Chip>(chip));
    let (mut alone, mut panel) = (driver(0), Panel::new(std::array::from_fn(driver), WALL));

    run(alone.init(Config::default(), &mut rig.bus.clock())).unwrap();
    let init_of_one = rig.bytes();
    run(panel.init(Config::default(), &mut rig.bus.clock())).unwrap();
    assert_eq!(rig.bytes(), 16 * init_of_one);

    // The first picture also selects the PWM page.
    for (offset, cost) in [(1, 200), (2, 194)] {
        let picture: Vec<_> = (0..16 * 192).map(|index| (index % 251 + offset) as u8).collect();
        panel.set_colors(picture.iter().copied());
        run(panel.flush()).unwrap();
        assert_eq!((rig.shown(), rig.bytes()), (picture, 16 * cost));
    }
    panel.set(3000, 0).unwrap();
    run(panel.flush()).unwrap();
    assert_eq!(rig.bytes(), 3);
}

#[test]
fn chips_can_be_on_buses_of_different_types() {
    type Chip = is31fl::is31fl3740::Chip;
    let first = attach::<Chip>(1);
    let mut second = Bus::with_clock(first.bus.clock());
    let other_chip = Matrix::attach(&second, Model::Is31fl3740, 0x50).unwrap();
    let buses = [EitherBus::First(first.bus.clone()), EitherBus::Second(&mut second)];
    let drivers = buses
        .map(|bus| new!(Driver<Chip, EitherBus<Bus, &mut Bus>, Mode>, bus, Default::default()));
    let mut panel = Panel::new(drivers, layout!(grid: Grid::mono::<Chip>().tiled(2, 1)));
    run(panel.init(Config::default(), &mut first.bus.clock())).unwrap();
    panel.set_colors([1, 0, 0, 0, 0, 2]);
    run(panel.flush()).unwrap();
    assert_eq!([first.chip[0].lit(), other_chip.lit()], [[(1, 1)], [(1, 2)]]);
}

#[test]
fn the_first_chip_can_be_the_clock_master() {
    let (rig, mut panel) = unstarted(SMALL);
    assert_eq!(run(panel.flush()), Err(Error::NotInitialized));
    run(panel.init(Config::new().with_clock_role(ClockRole::Master), &mut rig.bus.clock()))
        .unwrap();
    assert_eq!(rig.function(0x00), [0x41, 0x81, 0x81]);
    panel.fill(7);
    run(panel.flush()).unwrap();
    assert_eq!(rig.shown(), [7; 36]);
}

#[test]
fn brightness_gamma_shutdown_and_wake_reach_every_chip() {
    let (rig, mut panel) = started(SMALL);
    panel.set_gamma(Some(gamma::correct));
    panel.fill(128);
    panel.set_global_current(9);
    assert!(panel.needs_flush());
    run(panel.shutdown()).unwrap();
    run(panel.flush()).unwrap();
    assert_eq!(
        (rig.shown(), rig.function(0x01), panel.needs_flush()),
        (vec![0; 36], vec![9; 3], false)
    );
    run(panel.wake()).unwrap();
    assert_eq!(rig.shown(), [gamma::correct(128); 36]);
}

#[test]
fn logical_leds_breathe_whole_or_in_colour() {
    let (rig, mut panel) = started(KEYS);
    let breath = LedMode::Breath(PatternSlot::Abm3);
    panel
        .set_pattern(PatternSlot::Abm3, Pattern { hold: HoldTime::X4, ..Pattern::DEFAULT })
        .unwrap();
    panel.set_mode(2, breath).unwrap();
    panel.set_rgb_modes(0, [LedMode::Pwm, breath, LedMode::Pwm]).unwrap();
    run(panel.start_breathing()).unwrap();
    rig.bus.clock().advance(panel.timebase().step() * 4 + millis(500));
    let shown = |index: usize| {
        KEY_CHANNELS[index].map(|(chip, sw, cs)| rig.chip[chip].brightness(sw, cs).unwrap())
    };
    assert_eq!([0, 1, 2].map(shown), [[0, 255, 0], [0; 3], [255; 3]]);
    run(panel.stop_breathing()).unwrap();
    assert_eq!([0, 2].map(shown), [[0; 3]; 2]);
}

#[test]
fn one_chip_can_be_reached_through_the_panel_and_after_it() {
    let (rig, mut panel) = started(SMALL);
    panel.drivers_mut()[1].set_sw_pull_up(PlainResistor::K1);
    panel.set(12, 9).unwrap();
    run(panel.flush()).unwrap();
    assert_eq!(rig.function(0x0F), [0b111, 0b010, 0b111]);
    assert_eq!(panel.drivers()[1].get(Led::at::<1, 1>()), 9);

    let [_, mut middle, _] = panel.release();
    middle.set(Led::at::<3, 4>(), 1);
    run(middle.flush()).unwrap();
    assert_eq!(rig.chip[1].lit(), [(1, 1), (3, 4)]);
}
