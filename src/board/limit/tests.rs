//! The rules of single steps, which random calls on a whole panel meet too seldom.

#![allow(clippy::indexing_slicing, clippy::unwrap_used, reason = "a test may panic")]

use super::{
    plan::Survey,
    shares::update_share,
    state::{LimitState, Phase},
};
use crate::{
    Blocking,
    board::{Grid, Layout, Mono, Panel, record::Basis, step::Request},
    is31fl3731, is31fl3740, layout,
    matrix::{AnyMatrix, Driver, ExternalResistor, Led},
    sim::{Bus, Matrix},
};

type Leds<C> = Panel<C, Bus, Mono, 1, Blocking, <C as crate::matrix::Pinout>::Kind>;

/// The load of one LED of an IS31FL3740 at full brightness.
const ONE_LED: u32 = 8 * 255;
const QUIET: Request = Request {
    global_current: 200,
    settings_changed: false,
    may_take_picture: false,
    follows_on: false,
};
const NEW_SETTINGS: Request = Request { settings_changed: true, ..QUIET };

/// A panel at rest under a limit, with its first LED lit, and a copy of the limit's state.
fn at_rest<C: AnyMatrix>(layout: Layout<C, Mono, 1>) -> (Bus, Leds<C>, LimitState) {
    let (bus, address) = (Bus::new(), crate::address::Address::default());
    Matrix::attach(&bus, C::PART.parse().unwrap(), address).unwrap();
    let mut panel = Panel::new([Driver::new(bus.clone(), address)], layout);
    panel.init(C::Config::default(), &mut bus.clock()).unwrap();
    panel.set_power_limit(ExternalResistor::ohms::<20_000>(), 100);
    panel.set_global_current(200);
    panel.set(0, 255).unwrap();
    panel.flush().unwrap();
    let state = panel.limit.as_ref().unwrap().state;
    (bus, panel, state)
}

fn small() -> (Bus, Leds<is31fl3740::Chip>, LimitState) {
    at_rest(layout!(grid: Grid::mono::<is31fl3740::Chip>()))
}

#[test]
fn darkening_that_was_cut_short_ends_before_the_next_picture_is_taken() {
    let (_, mut panel, mut state) = small();
    state.phase = Phase::Darkening { is_thorough: false };
    panel.fill(9);
    panel.chips.next_step(&mut state, Request { may_take_picture: true, ..QUIET });
    assert!(!panel.chips.drivers[0].needs_flush());
}

#[test]
fn the_current_rises_between_pictures_only_if_the_limit_is_settled_and_out_of_reach() {
    for (is_in_force, needs_another_pass, level) in
        [(true, false, 200), (false, false, 10), (true, true, 10)]
    {
        let (_, mut panel, state) = small();
        let mut state = LimitState { level: 10, is_in_force, needs_another_pass, ..state };
        panel.chips.next_step(&mut state, NEW_SETTINGS);
        assert_eq!(state.level, level);
    }
}

#[test]
fn another_pass_follows_a_lowering_that_was_cut_short_or_went_too_low() {
    for (follows_on, level, needs_another_pass) in
        [(true, 200, false), (false, 200, true), (true, 10, true)]
    {
        let (_, mut panel, state) = small();
        let mut state = LimitState { phase: Phase::LoweringCurrent, level, ..state };
        panel.chips.next_step(&mut state, Request { follows_on, ..QUIET });
        assert_eq!(state.needs_another_pass, needs_another_pass);
    }
}

#[test]
fn darkening_spares_the_current_only_under_a_limit_in_force_and_while_it_can_help() {
    let darkens = |is_in_force, phase, expected_back| {
        let survey = Survey {
            held: 2000,
            wanted: 500,
            highest_current: 100,
            expected_back,
            ..Survey::default()
        };
        let mut state = LimitState { level: 100, is_in_force, phase, ..LimitState::new(100_000) };
        state.plan(&survey, 100).headroom.is_none()
    };
    let thorough = Phase::Darkening { is_thorough: true };
    assert_eq!(
        [true, false].map(|is_in_force| darkens(is_in_force, Phase::Sending, 0)),
        [true, false]
    );
    assert_eq!([1, 0].map(|expected_back| darkens(true, thorough, expected_back)), [true, false]);
}

#[test]
fn a_chip_that_has_failed_is_given_no_current() {
    let (bus, mut panel, _) = small();
    panel.set(1, 9).unwrap();
    bus.fail_at(0);
    panel.flush().unwrap_err();
    panel.chips.hand_over_lower_current(10);
    assert_eq!(panel.chips.drivers[0].global_current(), 200);
}

#[test]
fn a_share_has_a_higher_current_at_once_and_no_excess_once_the_picture_is_sent() {
    let (_, mut panel, _) = small();
    panel.chips.records[0].share.add_excess(7, 100);
    panel.chips.hand_over_level(250, &[ONE_LED]);
    let share = panel.chips.records[0].share;
    assert_eq!((share.current, share.excess()), (250, 0));
}

#[test]
fn darkening_gives_no_share_to_an_led_that_waits_to_be_switched_on() {
    let (_, mut panel, _) = small();
    for led in [4, 8] {
        panel.set_enabled(led, false).unwrap();
        panel.set(led, 255).unwrap();
    }
    panel.flush().unwrap();
    // The shares count an unsent switch as on, until the next plan.
    panel.set_global_current(199);
    panel.flush().unwrap();
    panel.set_enabled(4, true).unwrap();
    panel.set(8, 0).unwrap();
    panel.chips.hand_over_darker_values();
    let share = panel.chips.records[0].share;
    assert!(share.load() <= ONE_LED && share.basis == Basis::Outdated, "{share:?}");
}

#[test]
fn a_chip_that_was_dark_comes_back_with_no_load() {
    let (_, mut panel, mut state) = small();
    let (record, driver) = panel.chips.get_mut(0).unwrap();
    record.share.basis = Basis::Dark;
    assert!(update_share(record, driver, &mut state));
    assert_eq!(record.share.load(), 0);
}

#[test]
fn drawing_on_a_driver_takes_the_limit_out_of_force() {
    let (_, mut panel, mut state) = small();
    panel.drivers_mut()[0].fill(255);
    panel.chips.survey(&mut state, false, &mut [0]);
    assert!(!state.is_in_force);
}

#[test]
fn a_test_pattern_that_was_left_lit_keeps_its_draw() {
    let (bus, mut panel, mut state) = small();
    let driver = &mut panel.chips.drivers[0];
    bus.fail_at(60);
    driver.detect_faults(&mut bus.clock()).unwrap_err();
    driver.probe().unwrap();
    let survey = panel.chips.survey(&mut state, false, &mut [0]);
    assert_eq!((survey.reserved, survey.is_testing), (12 * ONE_LED, true));
}

#[test]
fn an_is31fl3731_loses_its_excess_once_it_is_sent_and_comes_back_dark() {
    let (_, mut panel, mut state) =
        at_rest::<is31fl3731::Chip>(layout!(grid: Grid::mono::<is31fl3731::Chip>()));
    panel.chips.records[0].share.add_excess(7, 100);
    panel.chips.next_scaled_step(&mut state, NEW_SETTINGS);
    assert_eq!(panel.chips.records[0].share.excess(), 0);

    panel.chips.records[0].share.basis = Basis::Dark;
    panel.chips.drivers[0].stage_restore();
    panel.chips.next_scaled_step(&mut state, NEW_SETTINGS);
    assert_eq!(panel.chips.drivers[0].get(Led::at::<1, 1>()), 0);
}
