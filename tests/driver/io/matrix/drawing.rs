//! The right LEDs light.

use is31fl::{
    Error, Strap,
    is31fl3737::{self, Is31fl3737},
    is31fl3740,
    matrix::{AnyMatrix, Config, Frame, HasGlobalCurrent, HasOnOffBits, Led, Level, MatrixChip},
    sim::{Bus, BusError, Matrix, Model},
};

use super::{mode::*, started, unstarted};
use crate::support::{busy_frame, picture_of, rows};

on_every_matrix!(
    every_led_lights_alone_in_its_place,
    a_frame_is_shown_and_read_back,
    init_never_shows_what_the_chip_held,
);
on_every_locked_matrix!(global_current_scales_the_light);
on_every_auto_breath_chip!(
    a_switched_off_led_is_dark_and_keeps_its_brightness,
    init_starts_afresh,
    flush_before_init_says_so,
);

fn every_led_lights_alone_in_its_place<C: AnyMatrix>() {
    let (rig, mut leds) = started::<C>();
    assert_eq!(rig.chip.picture().concat().len(), Led::<C>::all().count());
    for sw in 1..=C::SW_COUNT {
        for cs in 1..=C::CS_COUNT {
            let led = Led::from_pins(sw, cs).unwrap();
            leds.set(led, 200);
            run(leds.flush()).unwrap();
            assert_eq!(rig.chip.lit(), [(sw, cs)]);
            assert_eq!(rig.chip.brightness(sw, cs), Ok(200));
            assert_eq!(leds.get(led), 200);
            leds.set(led, 0);
        }
    }
}

fn a_frame_is_shown_and_read_back<C: AnyMatrix>() {
    let (rig, mut leds) = started::<C>();
    let frame = busy_frame(0);
    leds.set_frame(&frame);
    assert!(leds.needs_flush());
    assert_eq!(rig.bytes(), 0);
    run(leds.flush()).unwrap();
    assert!(!leds.needs_flush());
    assert_eq!(rig.chip.picture(), picture_of(&frame));
    assert_eq!(leds.frame(), frame);

    leds.fill(9);
    run(leds.flush()).unwrap();
    assert_eq!(rig.chip.picture(), rows::<C>(|_| 9));
}

fn a_switched_off_led_is_dark_and_keeps_its_brightness<C: HasOnOffBits>() {
    let (rig, mut leds) = started::<C>();
    leds.fill(80);
    for off in Led::all() {
        leds.set_enabled(off, false);
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.picture(), rows(|led| if led == off { 0 } else { 80 }));
        assert_eq!((leds.is_enabled(off), leds.get(off)), (false, 80));
        leds.set_enabled(off, true);
    }
}

#[test]
fn so_is_one_of_the_is31fl3731() {
    a_switched_off_led_is_dark_and_keeps_its_brightness::<is31fl::is31fl3731::Chip>();
}

fn global_current_scales_the_light<C: HasGlobalCurrent>() {
    let (rig, mut leds) = started::<C>();
    leds.fill(255);
    for (global_current, light) in [(255, 1.0), (51, 0.2), (0, 0.0)] {
        leds.set_global_current(global_current);
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.light(2, 3), Ok(light));
    }
}

fn init_never_shows_what_the_chip_held<C: AnyMatrix>() {
    let (rig, mut leds) = unstarted::<C>();
    rig.bus.watch_peaks();
    run(leds.init(Default::default(), &mut rig.bus.clock())).unwrap();
    assert_eq!(rig.bus.peak_milliamps(), Some(0.0));

    // Garbage that is already shining ends with the reset, by the tenth byte, and stays away.
    rig.chip.scramble(7);
    assert!(!rig.chip.lit().is_empty());
    rig.bus.fail_at(9);
    assert_eq!(
        run(leds.init(Default::default(), &mut rig.bus.clock())),
        Err(Error::Bus(BusError::Injected))
    );
    rig.bus.watch_peaks();
    run(leds.init(Default::default(), &mut rig.bus.clock())).unwrap();
    assert_eq!(rig.bus.peak_milliamps(), Some(0.0));
    assert!(rig.chip.is_running());
}

fn init_starts_afresh<C: MatrixChip>() {
    let (rig, mut leds) = started::<C>();
    let first = Led::at::<1, 1>();
    leds.fill(255);
    leds.set_enabled(first, false);
    run(leds.start_breathing()).unwrap();
    run(leds.shutdown()).unwrap();

    run(leds.init(Config::default(), &mut rig.bus.clock())).unwrap();
    assert_eq!((rig.chip.lit(), leds.frame()), (vec![], Frame::new()));
    leds.set(first, 1);
    run(leds.flush()).unwrap();
    assert_eq!((rig.chip.lit(), rig.chip.loops_done()), (vec![(1, 1)], None));
}

fn flush_before_init_says_so<C: MatrixChip>() {
    let (rig, mut leds) = unstarted::<C>();
    leds.fill(255);
    let error = run(leds.flush()).unwrap_err();
    assert_eq!(error.to_string(), "the chip is not initialized: call `init` first");
    let others = [
        run(leds.flush_slice(40)).map(drop),
        run(leds.restore()),
        run(leds.shutdown()),
        run(leds.wake()),
        run(leds.start_breathing()),
        run(leds.stop_breathing()),
        run(leds.detect_faults(&mut rig.bus.clock())).map(drop),
    ];
    assert_eq!(others, [Err(Error::NotInitialized); 7]);
    assert_eq!(rig.bytes(), 0);
}

#[test]
fn chips_on_one_bus_keep_their_own_pictures() {
    let bus = Bus::new();
    let boards = [(Strap::Gnd, 0x50, 1), (Strap::Vcc, 0x5F, 2)].map(|(strap, address, sw)| {
        let chip = Matrix::attach(&bus, Model::Is31fl3737, address).unwrap();
        let mut leds = new!(Is31fl3737<Bus, Mode>, bus.clone(), is31fl3737::Address::new(strap));
        run(leds.init(Config::default(), &mut bus.clock())).unwrap();
        leds.set(Led::from_pins(sw, 7).unwrap(), 255);
        run(leds.flush()).unwrap();
        chip
    });
    assert_eq!(boards.map(|chip| chip.lit()), [[(1, 7)], [(2, 7)]]);
}

#[test]
fn the_3740_shows_1024_rising_levels_spread_over_its_registers() {
    let (rig, mut leds) = started::<is31fl3740::Chip>();
    let led = Led::at::<2, 3>();
    let mut lights = Vec::new();
    for level in (0..=1023).map(|level| Level::new(level).unwrap()) {
        leds.set_level(led, level);
        run(leds.flush()).unwrap();
        lights.push(rig.chip.light(2, 3).unwrap());
        assert_eq!(leds.level(led), level);

        let bytes = [0x44, 0x45, 0x54, 0x55, 0x64, 0x65, 0x74, 0x75]
            .map(|at| rig.chip.register(1, at).unwrap());
        assert_eq!(leds.pwm_bytes(led), bytes);
        let row_sums: Vec<_> =
            bytes.chunks(2).map(|row| u16::from(row[0]) + u16::from(row[1])).collect();
        assert!(bytes.iter().max().unwrap() - bytes.iter().min().unwrap() <= 1);
        assert!(row_sums.iter().max().unwrap() - row_sums.iter().min().unwrap() <= 1);
    }
    assert!(lights.is_sorted_by(|one, next| one < next));
    assert_eq!((lights[0], lights[1023]), (0.0, 128.0 / 255.0));
}
