//! Every operation, broken at every byte.

use is31fl::is31fl3731::*;

use super::{
    FRAMES, Leds, assert_a_flush_finishes, frame_registers, function, memory, mode::*, showing,
    timed,
};
use crate::support::{Cut, Rig, busy_frame, millis, picture_of, sweep};

/// The settings, the picture's frame, and the frame that shows.
fn registers(rig: &Rig) -> [Vec<u8>; 3] {
    let settings = [0, 1, 2, 3, 5, 6, 8, 9, 10, 11, 12].map(|at| function(rig, at));
    [settings.to_vec(), frame_registers(rig, 0), frame_registers(rig, function(rig, 0x01))]
}

fn change_every_register(_: &Rig, leds: &mut Leds) {
    for led in Led::all().filter(|led| led.x() % 4 != 1 && led.y() % 4 == 0) {
        leds.set(led, 222);
        leds.set_enabled(led, led.x() != 2);
        leds.set_blinking(led, led.x() > 9);
    }
    leds.set_blink_period(Some(millis(1000))).unwrap();
    leds.set_breath(Some(Breath { rise: millis(99), fall: millis(999), off: millis(9) })).unwrap();
    leds.set_audio_input(Audio::default());
    leds.set_audio_sync(true);
}

fn flush(rig: &Rig, leds: &mut Leds, cut: Cut) -> bool {
    interrupted!(rig.bus, cut, leds.flush())
}

#[test]
fn a_broken_verb_is_finished_by_a_flush() {
    let check = |prepare, verb| assert_a_flush_finishes::<Chip, _>(prepare, verb, registers);
    check(change_every_register, flush);
    check(change_every_register, |rig, leds, cut| interrupted!(rig.bus, cut, leds.flush_slice(60)));
    check(change_every_register, |rig, leds, cut| interrupted!(rig.bus, cut, leds.probe()));
    check(change_every_register, |rig, leds, cut| interrupted!(rig.bus, cut, leds.shutdown()));
    check(change_every_register, |rig, leds, cut| interrupted!(rig.bus, cut, leds.check_power()));
    check(change_every_register, |rig, leds, cut| {
        interrupted!(rig.bus, cut, leds.take_frame_state())
    });
    check(
        |rig, _| rig.chip.power_cycle(),
        |rig, leds, cut| interrupted!(rig.bus, cut, leds.restore()),
    );
}

#[test]
fn a_broken_movie_is_finished_by_a_flush() {
    assert_a_flush_finishes::<Chip, _>(
        |_, leds| leds.set_movie(timed(1, Some(2))),
        flush,
        registers,
    );
    assert_a_flush_finishes::<Chip, _>(
        |_, leds| {
            leds.set_movie(timed(8, None));
            run(leds.flush()).unwrap();
            leds.set_movie(None);
        },
        flush,
        registers,
    );
}

#[test]
fn a_chip_that_lost_power_never_shows_its_garbage() {
    let still = Some(Movie::still(&FRAMES[..1], 0).unwrap());
    for (movie, hides) in [(None, false), (None, true), (still, false)] {
        sweep(CUTS, |cut| {
            let (rig, mut leds) = showing::<Chip>();
            leds.set_hidden_frame(memory().filter(|_| hides));
            leds.set_movie(movie);
            run(leds.flush()).unwrap();
            let (picture, milliamps) = (rig.chip.picture(), rig.chip.milliamps());
            rig.chip.power_cycle();
            let was_cut = interrupted!(rig.bus, cut, leds.restore());
            while leds.needs_flush() {
                assert!([0.0, milliamps].contains(&rig.chip.milliamps()), "{cut:?}");
                let _ = run(leds.flush_slice(100)).unwrap();
            }
            assert_eq!(rig.chip.picture(), picture, "{cut:?}");
            was_cut
        });
    }
}

#[test]
fn a_broken_hardware_wake_is_mended_by_the_next() {
    sweep(CUTS, |cut| {
        let (rig, mut leds) = showing::<Chip>();
        let (mut sdb, mut delay) = (rig.chip.sdb(), rig.bus.clock());
        leds.hardware_shutdown(&mut sdb).unwrap();
        rig.chip.power_cycle();
        let was_cut = interrupted!(rig.bus, cut, leds.hardware_wake(&mut sdb, &mut delay));
        run(leds.hardware_wake(&mut sdb, &mut delay)).unwrap();
        assert_eq!(rig.chip.picture(), picture_of(&busy_frame::<Chip>(0)), "{cut:?}");
        was_cut
    });
}

#[test]
fn no_later_write_hides_a_loss_of_power() {
    let audio = Some(Movie::audio(&FRAMES, millis(1)).unwrap());
    let actions: [fn(&Rig, &mut Leds); 4] = [
        change_every_register,
        |_, leds| run(leds.shutdown()).and_then(|()| run(leds.wake())).unwrap(),
        |_, leds| leds.refresh(),
        |_, _| {},
    ];
    for (movie, action) in [None, timed(2, None), audio]
        .into_iter()
        .flat_map(|movie| actions.map(|action| (movie, action)))
    {
        let (rig, mut leds) = showing::<Chip>();
        leds.set_movie(movie);
        run(leds.flush()).unwrap();
        assert_eq!(run(leds.check_power()), Ok(true));
        rig.chip.power_cycle();
        // The chip has also lost its page, so the driver must not rely on that here.
        assert!(interrupted!(rig.bus, Cut::error(0), leds.probe()));
        action(&rig, &mut leds);
        run(leds.flush()).unwrap();
        assert_eq!(run(leds.check_power()), Ok(false));
        run(leds.flush()).unwrap();
        assert_eq!((run(leds.check_power()), rig.chip.is_running()), (Ok(true), true));
    }
}

#[test]
fn a_loss_of_power_is_found_whichever_page_was_selected() {
    for ends_on_the_function_page in [false, true] {
        let (rig, mut leds) = showing::<Chip>();
        if ends_on_the_function_page {
            run(leds.probe()).unwrap();
        }
        rig.chip.power_cycle();
        rig.bytes();
        assert_eq!((run(leds.check_power()), rig.bytes()), (Ok(false), 7));
    }
}
