//! Panels on a HAL whose errors say little, and on a noisy bus.

use std::{cell::RefCell, rc::Rc};

use is31fl::{
    board::{ColorOrder, Grid, Layout, Mono, Panel, Rgb},
    is31fl3731, is31fl3733, is31fl3733b, is31fl3737, is31fl3741, layout,
    matrix::*,
    sim::Bus,
};

use super::{SharedSdb, TWO, address, attach, mode::*, started, unstarted};
use crate::support::{AtCurrent, Cut, ERROR_KINDS, dice, is_ignored_address, noise::Noisy};

const RESISTOR: is31fl3737::ExternalResistor = ExternalResistor::ohms::<20_000>();

fn halves(values: [u8; 2]) -> Vec<u8> {
    values.map(|value| [value; 144]).concat()
}

#[test]
fn an_unplugged_half_comes_back_while_the_picture_never_rests() {
    for kind in ERROR_KINDS {
        let (rig, mut panel) = started(TWO);
        panel.set_power_limit(RESISTOR, 400);
        panel.set_mode(287, LedMode::Breath(PatternSlot::Abm1)).unwrap();
        run(panel.start_breathing()).unwrap();
        rig.bus.set_error_kind(kind);
        rig.bus.watch_peaks();
        for slice in 0..200 {
            rig.chip[1].set_connected(slice > 40);
            panel.fill(200 - slice);
            let _ = run(panel.flush_slice(40));
        }
        assert!(rig.chip[1].loops_done().is_some() && rig.chip[1].lit().len() >= 143, "{kind:?}");
        assert!(rig.peak_milliamps() <= 400.0, "{kind:?}");
    }
}

#[test]
fn a_missing_half_keeps_its_share_unless_it_ignores_its_address() {
    for (kind, restarts) in ERROR_KINDS.into_iter().flat_map(|kind| [(kind, false), (kind, true)]) {
        let (rig, mut panel) = started(TWO);
        panel.set_power_limit(RESISTOR, 400);
        panel.fill(255);
        run(panel.flush()).unwrap();
        rig.bus.set_error_kind(kind);
        rig.chip[1].set_connected(false);
        match restarts {
            true => run(panel.init(AtCurrent::at(255), &mut rig.bus.clock())).unwrap_err(),
            false => run(panel.restore()).unwrap_err(),
        };
        panel.set_power_limit(RESISTOR, 400);
        panel.fill(250);
        (0..40).for_each(|_| _ = run(panel.flush_slice(40)));
        let share = if is_ignored_address(kind) { 400.0 } else { 201.0 };
        assert!((share - 3.0..=share).contains(&rig.milliamps()), "{kind:?}: {}", rig.milliamps());
        assert_eq!(rig.shown(), halves([250, 0]));
    }
}

#[test]
fn a_half_that_is_missing_from_the_start_keeps_no_other_dark() {
    for kind in ERROR_KINDS {
        let (rig, mut panel) = unstarted(TWO);
        let (mut sdb, mut delay) = (SharedSdb::of(&rig), rig.bus.clock());
        rig.bus.set_error_kind(kind);
        rig.chip[0].set_connected(false);
        panel.hardware_shutdown(&mut sdb).unwrap();
        run(panel.hardware_wake(&mut sdb, &mut delay)).unwrap_err();
        run(panel.init(AtCurrent::at(255), &mut delay)).unwrap_err();
        panel.set_power_limit(RESISTOR, 400);
        panel.fill(255);
        run(panel.flush()).unwrap_err();
        assert_eq!((rig.shown(), rig.milliamps().round()), (halves([0, 255]), 399.0), "{kind:?}");

        rig.chip[0].set_connected(true);
        rig.bus.watch_peaks();
        run(panel.flush()).unwrap();
        assert!(rig.shown() == halves([255; 2]) && rig.peak_milliamps() <= 400.0, "{kind:?}");
    }
}

#[test]
fn a_glitch_in_hardware_wake_keeps_the_pin_low() {
    for kind in ERROR_KINDS {
        let (rig, mut panel) = started(TWO);
        let (mut sdb, mut delay) = (SharedSdb::of(&rig), rig.bus.clock());
        panel.hardware_shutdown(&mut sdb).unwrap();
        interrupted!(rig.bus, Cut::Error(kind, 0), panel.hardware_wake(&mut sdb, &mut delay));
        run(panel.flush()).unwrap();
        assert!(rig.chip.iter().all(|chip| !chip.is_running()), "{kind:?}");
    }
}

#[test]
fn a_clock_master_is_repaired_after_its_slaves() {
    const ROW: Layout<is31fl3733b::Chip, Mono, 2> =
        layout!(grid: Grid::mono::<is31fl3733b::Chip>().tiled(2, 1));
    let (rig, mut panel) = unstarted(ROW);
    run(panel.init(Config::new().with_clock_role(ClockRole::Master), &mut rig.bus.clock()))
        .unwrap();
    rig.chip.iter().for_each(|chip| chip.set_connected(false));
    panel.fill(1);
    run(panel.flush_slice(400)).unwrap_err();
    rig.chip.iter().for_each(|chip| chip.set_connected(true));
    // This makes the simulator forget its excuse for a chip that was plugged in late.
    rig.chip.iter().for_each(|chip| chip.power_cycle());
    while !run(panel.flush_slice(40)).unwrap().is_done() {}
    assert_eq!(rig.function(0x00), [0x41, 0x81]);
}

pub(super) fn on_noisy_bus<C: AnyMatrix, K: is31fl::board::LedKind, const CHIPS: usize>(
    layout: Layout<C, K, CHIPS>,
    bus: &Bus,
    fails: impl FnMut(u8) -> Option<usize> + 'static,
) -> Panel<C, Noisy, K, CHIPS, Mode, C::Kind> {
    let bus = Noisy::new(bus, fails);
    let driver = |chip| new!(Driver<C, Noisy, Mode, C::Kind>, bus.clone(), address::<C>(chip));
    Panel::new(std::array::from_fn(driver), layout)
}

#[test]
fn a_chip_that_missed_init_and_kept_its_power_stays_within_the_limit() {
    const THREE: Layout<is31fl3737::Chip, Mono, 3> =
        layout!(grid: Grid::mono::<is31fl3737::Chip>().tiled(1, 3));
    for (kind, byte) in
        ERROR_KINDS.into_iter().flat_map(|kind| [0, 9, 30, 60].map(|byte| (kind, byte)))
    {
        let (rig, is_away) = (attach::<is31fl3737::Chip>(3), Rc::new(RefCell::new(false)));
        let away = is_away.clone();
        let fails = move |address| (*away.borrow() && address == 0x5A).then_some(0);
        let (mut panel, mut delay) = (on_noisy_bus(THREE, &rig.bus, fails), rig.bus.clock());
        run(panel.init(AtCurrent::at(255), &mut delay)).unwrap();
        panel.set_mode(300, LedMode::Breath(PatternSlot::Abm1)).unwrap();
        attempted!(rig.bus, Cut::Error(kind, byte), panel.start_breathing());
        is_away.replace(true);
        panel.set_power_limit(RESISTOR, 1);
        run(panel.init(AtCurrent::at(255), &mut delay)).unwrap_err();
        panel.set(301, 255).unwrap();

        is_away.replace(false);
        rig.bus.watch_peaks();
        let before = rig.peak_milliamps();
        run(panel.flush()).unwrap();
        assert!(rig.peak_milliamps() <= before.max(1.0), "{kind:?} {byte}");
        assert_eq!(rig.chip[2].lit(), [(2, 2)]);
    }
}

/// With one transfer in ten failing, changes one key after another. Gives the longest wait.
fn longest_wait<C: AnyMatrix<Config: AtCurrent>>(
    layout: Layout<C, Rgb, 2>,
    limit: Option<u32>,
) -> usize {
    let (rig, mut below, mut noise) = (attach::<C>(2), dice(1), dice(2));
    let fails = move |_| (noise(10) == 0).then(|| noise(3));
    let mut panel = on_noisy_bus(layout, &rig.bus, fails);
    limit
        .into_iter()
        .for_each(|limit| panel.set_power_limit(ExternalResistor::ohms::<10_000>(), limit));
    panel.fill([0; 3]);
    while run(panel.init(AtCurrent::at(255), &mut rig.bus.clock())).is_err() {}
    let wait = |_| {
        let (index, value) = (below(layout.led_count()), 1 + below(20) as u8);
        rig.bus.set_error_kind(ERROR_KINDS[below(ERROR_KINDS.len())]);
        (0..below(8)).for_each(|_| _ = run(panel.flush_slice(40)));
        panel.set(index, [value; 3]).unwrap();
        let shows = |(chip, led): (u8, Led<C>)| {
            rig.chip[usize::from(chip)].brightness(led.sw(), led.cs()) == Ok(value)
        };
        let is_shown = |_: &usize| {
            let _ = run(panel.flush_slice(40));
            layout.channels(index).unwrap().all(shows)
        };
        (1..1000).find(is_shown).unwrap()
    };
    (0..600).map(wait).max().unwrap()
}

#[test]
fn on_a_noisy_bus_a_changed_key_shows_within_30_slices() {
    macro_rules! waits {
        ($($chip:ident),+) => {[$([None, Some(900)].map(|limit| longest_wait::<$chip::Chip>(
            layout!(grid: Grid::rgb_on_sw::<$chip::Chip>(ColorOrder::Rgb).tiled(2, 1)),
            limit,
        ))),+]};
    }
    let waits = waits!(is31fl3733, is31fl3737, is31fl3741, is31fl3731);
    assert!(waits.as_flattened().iter().all(|&slices| slices <= 30), "{waits:?}");
}

#[test]
fn no_test_begins_while_a_failed_chip_holds_its_headroom() {
    for byte in 0..30 {
        let (rig, mut panel) = started(super::SMALL);
        panel.set_power_limit(ExternalResistor::ohms::<20_000>(), 36);
        rig.bus.watch_peaks();
        (17..35).for_each(|index| panel.set(index, 255).unwrap());
        assert!(interrupted!(rig.bus, Cut::error(203), panel.flush()));
        (24..27).for_each(|index| panel.set(index, 0).unwrap());
        interrupted!(rig.bus, Cut::error(byte), panel.detect_faults(&mut rig.bus.clock()));
        assert!(rig.peak_milliamps() <= 36.0, "{byte}");
    }
}
