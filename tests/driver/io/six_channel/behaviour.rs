//! What the LEDs show, on the simulator.

use embedded_hal::digital::{InputPin, OutputPin};
use is31fl::{Error, Strap, ValueError, is31fl3196a::*, sim::SixChannel};

use super::{Leds, mode::*, started, unstarted};
use crate::support::{Rig, millis};

/// T1 = T3 = 0.52 s, T2 = 0.26 s and T4 = 0.26 s: a loop of 1.56 s.
fn breath() -> Pattern {
    Pattern::keeping_color(RampTime::X2, HoldTime::X1, OffTime::nearest(millis(260)))
}

fn breathing(pattern: Pattern) -> (Rig<SixChannel>, Leds) {
    let (rig, mut leds) = started();
    leds.set_color(Group::Rgb1, [200, 100, 40]);
    leds.set_pattern(Group::Rgb1, pattern);
    run(leds.start_breathing(Group::Rgb1)).unwrap();
    (rig, leds)
}

/// What RGB1 shows after each of `count` steps of 260 ms.
fn course(rig: &Rig<SixChannel>, count: usize) -> Vec<[u8; 3]> {
    let step = |_| {
        rig.bus.clock().advance(millis(260));
        *rig.chip.outputs().first_chunk().unwrap()
    };
    (0..count).map(step).collect()
}

const DARK: [u8; 3] = [0; 3];
const HALF: [u8; 3] = [100, 50, 20];
const PEAK: [u8; 3] = [200, 100, 40];

#[test]
fn every_channel_lights_alone_and_can_be_switched_off() {
    let (rig, mut leds) = started();
    for (index, &channel) in Channel::ALL.iter().enumerate() {
        leds.fill(0);
        leds.set(channel, 77);
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.outputs(), std::array::from_fn(|at| if at == index { 77 } else { 0 }));
        leds.set_enabled(channel, false);
        run(leds.flush()).unwrap();
        assert_eq!(
            (rig.chip.outputs(), leds.get(channel), leds.is_enabled(channel)),
            ([0; 6], 77, false)
        );
    }
}

#[test]
fn nothing_works_before_init_or_after_reset() {
    let (rig, mut leds) = unstarted();
    for _ in 0..2 {
        let results = [
            run(leds.flush()),
            run(leds.stage()),
            run(leds.restore()),
            run(leds.shutdown()),
            run(leds.wake()),
            run(leds.start_breathing(Group::Rgb1)),
            run(leds.stop_breathing(Group::Rgb1)),
        ];
        assert_eq!(results, [Err(Error::NotInitialized); 7]);
        assert_eq!(rig.bytes(), 0);
        run(leds.init(Config::default(), &mut rig.bus.clock())).unwrap();
        run(leds.reset(&mut rig.bus.clock())).unwrap();
        rig.bytes();
    }
}

#[test]
fn the_current_is_the_datasheets_formula() {
    let (rig, mut leds) = started();
    leds.set(Channel::Out1, 0b1011_0101);
    for &current in Current::ALL {
        leds.set_current(current);
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.milliamps(), f64::from(current.milliamps()) * 181.0 / 256.0);
    }
}

#[test]
fn staged_colours_wait_for_one_write() {
    let (rig, mut leds) = started();
    leds.fill(9);
    run(leds.stage()).unwrap();
    assert_eq!((rig.chip.outputs(), rig.bus.take_traffic().transfers), ([0; 6], 6));
    run(leds.flush()).unwrap();
    assert_eq!((rig.chip.outputs(), rig.bus.take_traffic().transfers), ([9; 6], 1));
}

#[test]
fn a_breath_keeps_its_colour() {
    let (rig, mut leds) = breathing(breath());
    assert_eq!(course(&rig, 12), [[HALF, PEAK, PEAK, HALF, DARK, DARK]; 2].concat());
    run(leds.stop_breathing(Group::Rgb1)).unwrap();
    assert_eq!(course(&rig, 6), [PEAK; 6]);
}

#[test]
fn a_breath_cycles_its_colours() {
    let (rig, _leds) = breathing(breath().cycling_colors());
    let steady =
        [[100, 0, 40], [200, 0, 20], [200, 50, 0], [100, 100, 0], [0, 100, 20], [0, 50, 40]];
    assert_eq!(course(&rig, 12)[6..], steady);
}

#[test]
fn ramps_hold_and_the_odd_codes_do_not_fade() {
    let check =
        |pattern, expected: [[u8; 3]; 8]| assert_eq!(course(&breathing(pattern).0, 8), expected);
    check(
        Pattern { ramping: Ramping::HoldAtPeak, ..breath() },
        [HALF, PEAK, PEAK, PEAK, PEAK, PEAK, PEAK, PEAK],
    );
    check(
        Pattern { ramping: Ramping::HoldDark, ..breath() },
        [HALF, PEAK, PEAK, HALF, DARK, DARK, DARK, DARK],
    );
    check(Pattern { rise: RampTime::NoBreathing, ..breath() }, [PEAK; 8]);
    check(
        Pattern { rise: RampTime::Instant, ..breath() },
        [PEAK, DARK, PEAK, DARK, PEAK, DARK, PEAK, DARK],
    );
    check(
        Pattern { rise: RampTime::X1, fall: FallTime::TwiceRise, ..breath() },
        [PEAK, PEAK, HALF, DARK, DARK, PEAK, PEAK, HALF],
    );
}

#[test]
fn only_a_new_pattern_of_a_breathing_group_restarts_it() {
    let (rig, mut leds) = breathing(breath());
    course(&rig, 2);
    leds.set_pattern(Group::Rgb1, breath());
    leds.set_pattern(Group::Rgb2, breath());
    run(leds.flush()).unwrap();
    assert_eq!(rig.chip.outputs()[..3], PEAK);
    leds.set_pattern(Group::Rgb1, Pattern { hold: HoldTime::Zero, ..breath() });
    run(leds.flush()).unwrap();
    assert_eq!(course(&rig, 3), [HALF, PEAK, HALF]);
}

#[test]
fn breathing_restarts_after_wake_and_restore() {
    let (rig, mut leds) = breathing(breath());
    run(leds.shutdown()).unwrap();
    assert_eq!((course(&rig, 2), leds.is_shut_down()), (vec![DARK; 2], true));
    run(leds.wake()).unwrap();
    assert_eq!(course(&rig, 2), [HALF, PEAK]);
    for upset in [SixChannel::power_cycle, |chip: &SixChannel| chip.scramble(3)] {
        upset(&rig.chip);
        run(leds.restore()).unwrap();
        assert_eq!(course(&rig, 6), [HALF, PEAK, PEAK, HALF, DARK, DARK]);
        assert_eq!(rig.chip.outputs()[3..], DARK);
    }
}

#[test]
fn raising_sdb_shows_nothing_old() {
    let (rig, mut leds) = unstarted();
    let (mut sdb, mut clock) = (rig.chip.sdb(), rig.bus.clock());
    sdb.set_low().unwrap();
    rig.chip.scramble(1);
    rig.bus.watch_peaks();
    run(leds.hardware_wake(&mut sdb, &mut clock)).unwrap();
    run(leds.init(Config::default(), &mut clock)).unwrap();
    leds.set(Channel::Out2, 5);
    run(leds.flush()).unwrap();

    leds.hardware_shutdown(&mut sdb).unwrap();
    assert!(!rig.chip.is_running());
    rig.chip.scramble(2);
    run(leds.hardware_wake(&mut sdb, &mut clock)).unwrap();
    assert_eq!([rig.chip.outputs(), rig.chip.peak_outputs()], [[0, 5, 0, 0, 0, 0]; 2]);
}

#[test]
fn the_mark_is_low_from_the_peak_to_the_end_of_the_fall() {
    let (rig, mut leds) = breathing(breath());
    leds.set_mark(Some(Channel::Out2)).unwrap();
    run(leds.flush()).unwrap();
    let levels = [(); 6].map(|()| {
        course(&rig, 1);
        rig.chip.mark().is_high().unwrap()
    });
    assert_eq!(levels, [true, false, false, false, true, true]);
}

#[test]
fn a_mark_on_a_slave_is_refused_whichever_is_set_last() {
    let (_rig, mut leds) = started();
    leds.set_mark(Some(Channel::Out1)).unwrap();
    assert_eq!(leds.set_clock_role(ClockRole::Slave), Err(ValueError::MarkOnSlave));
    leds.set_mark(None).unwrap();
    leds.set_clock_role(ClockRole::Slave).unwrap();
    run(leds.flush()).unwrap();
    let error = leds.set_mark(Some(Channel::Out1)).unwrap_err();
    assert!(error.to_string().contains("slave has no breathing mark"));
    assert!(!leds.needs_flush());
}

#[test]
fn a_slave_breathes_only_on_a_masters_clock() {
    let (rig, mut slave) = started();
    slave.set_clock_role(ClockRole::Slave).unwrap();
    slave.set_color(Group::Rgb1, PEAK);
    run(slave.start_breathing(Group::Rgb1)).unwrap();
    assert_eq!(course(&rig, 1), [DARK]);

    SixChannel::attach(&rig.bus, 0x67).unwrap();
    let mut master = new!(Leds, rig.bus.clone(), Address::new(Strap::Vcc));
    run(master.init(Config::default(), &mut rig.bus.clock())).unwrap();
    assert_eq!(course(&rig, 1), [PEAK]);
}

#[test]
fn a_group_that_is_held_at_its_peak_fades_out_from_there() {
    let (rig, mut leds) = started();
    let held = |ramping| Pattern { rise: RampTime::X4, ramping, ..Pattern::DEFAULT };
    leds.fill(200);
    leds.set_pattern(Group::Rgb1, held(Ramping::HoldAtPeak));
    run(leds.start_breathing(Group::Rgb1)).unwrap();
    rig.bus.clock().advance(millis(60_000));
    rig.bytes();
    leds.set_pattern(Group::Rgb1, held(Ramping::HoldDark));
    run(leds.flush()).unwrap();
    assert_eq!((rig.bytes(), rig.chip.register(0x05)), (3, 0x11));
    // The fall takes 1.04 s.
    for output in [200, 100, 0, 0] {
        assert_eq!(rig.chip.outputs()[0], output);
        rig.bus.clock().advance(millis(520));
    }
}
