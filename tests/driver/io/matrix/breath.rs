//! Auto-breath and its interrupts, on the simulator.

use embedded_hal::digital::InputPin;
use is31fl::{ValueError, is31fl3723, is31fl3737, matrix::*};

use super::{mode::*, started};
use crate::support::millis;

/// 0.21 s for each phase.
const EVEN: Pattern = Pattern {
    rise: RampTime::X1,
    hold: HoldTime::X1,
    fall: RampTime::X1,
    off: OffTime::X1,
    ..Pattern::DEFAULT
};
const ABM1: LedMode = LedMode::Breath(PatternSlot::Abm1);

on_every_auto_breath_chip!(leds_follow_their_own_slots, a_finished_pattern_pulls_intb_low);

fn leds_follow_their_own_slots<C: MatrixChip>() {
    let (rig, mut leds) = started::<C>();
    leds.fill(7);
    for ((&slot, start), cs) in
        PatternSlot::ALL.iter().zip([Phase::Rise, Phase::Hold, Phase::Off]).zip(1..)
    {
        leds.set_pattern(slot, Pattern { start, ..EVEN }).unwrap();
        leds.set_modes(Led::all().filter(|led| led.cs() == cs), LedMode::Breath(slot));
    }
    run(leds.start_breathing()).unwrap();
    assert!(leds.is_breathing());
    rig.bus.clock().advance(millis(105));
    // Halfway up or down is a quarter of the light, with gamma.
    for expected in
        [[64, 255, 0, 7], [255, 64, 64, 7], [64, 0, 255, 7], [0, 64, 64, 7], [64, 255, 0, 7]]
    {
        for row in rig.chip.picture() {
            assert!(
                row.iter().zip(expected).all(|(shown, expected)| shown.abs_diff(expected) <= 1),
                "{row:?}"
            );
        }
        rig.bus.clock().advance(millis(210));
    }
    run(leds.stop_breathing()).unwrap();
    assert!(rig.chip.picture().concat().iter().all(|&shown| shown == 7));
}

fn a_finished_pattern_pulls_intb_low<C: MatrixChip>() {
    let (rig, mut leds) = started::<C>();
    let mut intb = rig.chip.intb();
    leds.set_interrupt_mask(InterruptMask::BREATH);
    leds.set_pattern(PatternSlot::Abm3, Pattern { loops: Loops::exactly::<612>(), ..EVEN })
        .unwrap();
    run(leds.start_breathing()).unwrap();
    rig.bus.clock().advance(millis(612 * 840 - 210 - 1));
    assert_eq!((intb.is_low(), rig.chip.loops_done().unwrap()[2]), (Ok(false), 611));
    rig.bus.clock().advance(millis(60_000));
    assert_eq!((intb.is_low(), rig.chip.loops_done().unwrap()[2]), (Ok(true), 612));

    let status = run(leds.take_interrupts()).unwrap();
    assert_eq!(
        PatternSlot::ALL.iter().map(|&slot| status.has_finished(slot)).collect::<Vec<_>>(),
        [false, false, true]
    );
    assert_eq!(intb.is_low(), Ok(false));
    assert_eq!(run(leds.take_interrupts()), Ok(InterruptStatus::empty()));
}

#[test]
fn a_pattern_ends_when_its_total_duration_says() {
    for &frequency in PwmFrequency::ALL {
        for start in [Phase::Rise, Phase::Hold, Phase::Fall, Phase::Off] {
            for (end, brightness) in [(EndState::Off, 0), (EndState::On, 255)] {
                let (rig, mut leds) = started::<is31fl3723::Chip>();
                let (rise, hold, fall, off) =
                    (RampTime::X1, HoldTime::X2, RampTime::X4, OffTime::X8);
                let pattern =
                    Pattern { rise, hold, fall, off, start, end, loops: Loops::exactly::<3>() };
                leds.set_pwm_frequency(frequency).unwrap();
                leds.set_pattern(PatternSlot::Abm1, pattern).unwrap();
                leds.set_mode(Led::at::<1, 1>(), ABM1);
                leds.set_interrupt_mask(InterruptMask::BREATH);
                run(leds.start_breathing()).unwrap();

                rig.bus
                    .clock()
                    .advance(pattern.total_duration(leds.timebase()).unwrap() - millis(1));
                assert_eq!(rig.chip.intb().is_low(), Ok(false));
                rig.bus.clock().advance(millis(2));
                assert_eq!(rig.chip.intb().is_low(), Ok(true));
                rig.bus.clock().advance(millis(777));
                assert_eq!(rig.chip.brightness(1, 1), Ok(brightness));
            }
        }
    }
}

#[test]
fn auto_clear_releases_intb_after_8_ms() {
    let (rig, mut leds) = started::<is31fl3737::Chip>();
    leds.set_interrupt_mask(InterruptMask::BREATH | InterruptMask::AUTO_CLEAR);
    leds.set_pattern(PatternSlot::Abm1, Pattern { loops: Loops::ONCE, ..EVEN }).unwrap();
    run(leds.start_breathing()).unwrap();
    rig.bus.clock().advance(millis(630 + 7));
    assert_eq!(rig.chip.intb().is_low(), Ok(true));
    rig.bus.clock().advance(millis(2));
    assert_eq!(rig.chip.intb().is_low(), Ok(false));
}

#[test]
fn only_a_new_pattern_restarts_a_running_breath() {
    let (rig, mut leds) = started::<is31fl3737::Chip>();
    leds.set_pattern(PatternSlot::Abm1, EVEN).unwrap();
    run(leds.start_breathing()).unwrap();
    rig.bus.clock().advance(millis(2000));

    leds.set_pattern(PatternSlot::Abm1, EVEN).unwrap();
    leds.fill(3);
    leds.set_global_current(9);
    leds.set_sw_pull_up(PlainResistor::K1);
    leds.set_clock_role(ClockRole::Master);
    run(leds.flush()).unwrap();
    assert_eq!(rig.chip.loops_done().unwrap()[0], 2);

    leds.set_pattern(PatternSlot::Abm1, Pattern { start: Phase::Hold, ..EVEN }).unwrap();
    leds.set_mode(Led::at::<1, 1>(), ABM1);
    run(leds.flush()).unwrap();
    assert_eq!((rig.chip.loops_done().unwrap()[0], rig.chip.brightness(1, 1)), (0, Ok(255)));
}

#[test]
fn no_off_time_at_26_khz_is_refused_whichever_comes_last() {
    let restless = Pattern { off: OffTime::Zero, ..EVEN };
    for &slot in PatternSlot::ALL {
        let (rig, mut leds) = started::<is31fl3723::Chip>();
        leds.set_pattern(slot, restless).unwrap();
        assert_eq!(
            leds.set_pwm_frequency(PwmFrequency::Hz26700),
            Err(ValueError::ZeroOffTimeAt26kHz)
        );
        assert_eq!(leds.timebase(), Timebase::DEFAULT);
        run(leds.start_breathing()).unwrap();

        leds.set_pattern(slot, EVEN).unwrap();
        leds.set_pwm_frequency(PwmFrequency::Hz26700).unwrap();
        let error = leds.set_pattern(slot, restless).unwrap_err();
        assert_eq!(
            error.to_string(),
            "a breath pattern's off time must not be 0 at a PWM frequency of 26.7 kHz"
        );
        run(leds.flush()).unwrap();
        assert!(rig.chip.loops_done().is_some());
    }
}
