//! The power limit on two full chips of each kind, when it leaves almost no headroom.

use is31fl::{
    board::{Cs, Layout, Mono, Sw},
    matrix::{AnyMatrix, ExternalResistor, Led},
    sim::Matrix,
};

use super::{Leds, mode::*, started};
use crate::support::{AtCurrent, Cut, Rig};

macro_rules! on_every_kind {
    ($($test:ident),+ $(,)?) => {$(
        mod $test {
            on_chips!(@ $test: is31fl3737 is31fl3746a is31fl3731);
        }
    )+};
}

on_every_kind!(
    a_flush_in_the_middle_of_a_picture_waits_for_what_gets_darker,
    what_a_driver_was_told_to_darken_still_counts,
    switches_hand_their_headroom_over,
    darkening_what_is_switched_off_makes_no_headroom,
    a_bus_error_neither_frees_a_share_nor_dims_the_rest,
    a_bus_error_does_not_raise_the_current,
    a_first_limit_counts_a_chip_that_has_just_failed,
    a_moving_block_starves_no_led,
    the_current_in_effect_is_the_one_that_shows,
);

trait Subject: AnyMatrix<Config: AtCurrent> {}
impl<C: AnyMatrix<Config: AtCurrent>> Subject for C {}

struct Board<C: Subject> {
    rig: Rig<Vec<Matrix>>,
    panel: Leds<C, Mono, 2>,
    limit: u32,
}

impl<C: Subject> Board<C> {
    /// Shows `picture`, and has a limit ready that is 3% above that.
    fn showing(picture: impl Fn(usize, usize) -> bool) -> Self {
        let table = (0..2).flat_map(|chip| {
            Led::<C>::all().map(move |led| Mono::at(chip, Sw(led.sw()), Cs(led.cs())))
        });
        let (rig, panel) = started(Layout::new(table.collect::<Vec<_>>().leak(), None).unwrap());
        let ohms = 20_000.try_into().unwrap();
        rig.chip.iter().for_each(|chip| chip.set_external_resistor(ohms));
        let mut board = Self { rig, panel, limit: 0 };
        board.paint(picture);
        run(board.panel.flush()).unwrap();
        board.limit = (1.03 * board.rig.milliamps()).ceil() as u32;
        board.rig.bus.watch_peaks();
        board
    }

    fn limited(picture: impl Fn(usize, usize) -> bool) -> Self {
        let mut board = Self::showing(picture);
        board.set_limit();
        run(board.panel.flush()).unwrap();
        board
    }

    fn set_limit(&mut self) {
        self.panel.set_power_limit(ExternalResistor::ohms::<20_000>(), self.limit);
    }

    /// `picture` is given a chip and a place on it. The very first LED is always lit.
    fn paint(&mut self, picture: impl Fn(usize, usize) -> bool) {
        let count = Led::<C>::COUNT;
        let is_lit = |index| index == 0 || picture(index / count, index % count);
        self.panel.set_colors((0..2 * count).map(|index| 255 * u8::from(is_lit(index))));
    }

    fn send_in_slices(&mut self) {
        while !run(self.panel.flush_slice(40)).unwrap().is_done() {}
    }

    /// The lowest and the highest light of the first LED.
    fn swing(&self) -> (f64, f64) {
        let chip = &self.rig.chip[0];
        (chip.lowest_light(1, 1).unwrap(), chip.peak_light(1, 1).unwrap())
    }

    #[track_caller]
    fn assert_within_limit(&self) {
        let peak = self.rig.peak_milliamps();
        assert!(peak <= self.limit.into(), "{peak} mA of {}", self.limit);
    }

    #[track_caller]
    fn assert_steady_and_within_limit(&self) {
        assert_eq!(self.swing(), (1.0, 1.0));
        self.assert_within_limit();
    }

    fn lit(&self) -> [usize; 2] {
        [0, 1].map(|chip| self.rig.chip[chip].lit().len())
    }
}

/// 48 LEDs of one chip.
fn block_on(lit_chip: usize) -> impl Fn(usize, usize) -> bool {
    move |chip, place| chip == lit_chip && (12..60).contains(&place)
}

fn a_flush_in_the_middle_of_a_picture_waits_for_what_gets_darker<C: Subject>() {
    for slices in 1..4 {
        let mut board = Board::<C>::limited(block_on(1));
        board.paint(block_on(0));
        for _ in 0..slices {
            let _ = run(board.panel.flush_slice(16)).unwrap();
        }
        run(board.panel.flush()).unwrap();
        board.assert_steady_and_within_limit();
        assert_eq!(board.lit(), [49, 0]);
    }
}

fn what_a_driver_was_told_to_darken_still_counts<C: Subject>() {
    let mut board = Board::<C>::limited(block_on(1));
    board.panel.drivers_mut()[1].fill(0);
    board.paint(block_on(0));
    run(board.panel.flush()).unwrap();
    board.assert_within_limit();
    assert_eq!(board.lit(), [49, 0]);
}

fn switches_hand_their_headroom_over<C: Subject>() {
    let mut board =
        Board::<C>::limited(|chip, place| [place == 11, (13..60).contains(&place)][chip]);
    let switch = |board: &mut Board<C>, is_on: &dyn Fn(usize, usize) -> bool| {
        for index in 1..2 * Led::<C>::COUNT {
            let is_on = is_on(index / Led::<C>::COUNT, index % Led::<C>::COUNT);
            board.panel.set_enabled(index, is_on).unwrap();
        }
        // A setting between slices makes the limit plan again.
        let _ = run(board.panel.flush_slice(9)).unwrap();
        board.set_limit();
        run(board.panel.flush()).unwrap();
    };
    switch(&mut board, &|chip, place| [place == 11, (13..60).contains(&place)][chip]);
    board.panel.fill(255);
    run(board.panel.flush()).unwrap();
    // From one chip to the other, and then between neighbours.
    switch(&mut board, &block_on(0));
    for odd in [0, 1, 0] {
        switch(&mut board, &|_, place| (12..60).contains(&place) && place % 2 == odd);
        assert_eq!(board.lit(), [25, 24]);
    }
    board.assert_steady_and_within_limit();
}

fn darkening_what_is_switched_off_makes_no_headroom<C: Subject>() {
    let mut board = Board::<C>::limited(block_on(1));
    for place in 60..72 {
        board.panel.set_enabled(Led::<C>::COUNT + place, false).unwrap();
    }
    for (lit_chip, end) in [(1, 60), (1, 72), (1, 60), (0, 60)] {
        board.paint(|chip, place| chip == lit_chip && (12..end).contains(&place));
        run(board.panel.flush()).unwrap();
    }
    board.assert_steady_and_within_limit();
}

fn a_bus_error_neither_frees_a_share_nor_dims_the_rest<C: Subject>() {
    for byte in (0..120).step_by(7) {
        let mut board = Board::<C>::limited(block_on(1));
        board.paint(block_on(0));
        interrupted!(board.rig.bus, Cut::error(byte), board.panel.flush());
        // One error is too little for this to count the chip as dark.
        board.set_limit();
        board.send_in_slices();
        board.assert_steady_and_within_limit();
        assert_eq!(board.lit(), [49, 0]);
    }
}

fn a_bus_error_does_not_raise_the_current<C: Subject>() {
    let gaps = |odd| move |_, place| place < 4 || place < 68 && place % 2 == odd;
    for byte in (0..200).step_by(13) {
        let mut board = Board::<C>::limited(block_on(1));
        board.paint(gaps(0));
        run(board.panel.flush()).unwrap();
        let light = board.rig.chip[0].light(1, 1).unwrap();
        board.rig.bus.watch_peaks();
        board.paint(gaps(1));
        interrupted!(board.rig.bus, Cut::error(byte), board.panel.flush());
        board.send_in_slices();
        assert!(light < 0.8 && board.swing() == (light, light), "{byte}: {:?}", board.swing());
    }
}

fn a_first_limit_counts_a_chip_that_has_just_failed<C: Subject>() {
    let mut board = Board::<C>::showing(block_on(1));
    board.panel.set(Led::<C>::COUNT, 1).unwrap();
    assert!(interrupted!(board.rig.bus, Cut::error(0), board.panel.flush()));
    board.set_limit();
    board.paint(block_on(0));
    board.send_in_slices();
    board.assert_within_limit();
    assert_eq!(board.lit(), [49, 0]);
}

fn a_moving_block_starves_no_led<C: Subject>() {
    for (first, phase) in [(0, 0), (0, 1), (24, 0), (24, 1), (60, 0), (60, 1)] {
        let picture = |frame: usize, waiting: usize| {
            move |chip, place: usize| match chip {
                0 => place / 20 == 1 + (frame + phase) % 2,
                _ => (first..first + waiting).contains(&place),
            }
        };
        let mut board = Board::<C>::limited(picture(0, 4));
        board.paint(picture(0, 0));
        run(board.panel.flush()).unwrap();
        for frame in 1..5 {
            board.paint(picture(frame, 4));
            let _ = run(board.panel.flush_slice(1000)).unwrap();
        }
        board.assert_steady_and_within_limit();
        assert_eq!(board.lit()[1], 4, "{first} {phase}");
    }
}

fn the_current_in_effect_is_the_one_that_shows<C: Subject>() {
    let mut board = Board::<C>::limited(|_, place| place < 4);
    board.panel.fill(30);
    board.panel.set(0, 255).unwrap();
    run(board.panel.flush()).unwrap();
    let shown = (255.0 * board.rig.chip[0].light(1, 1).unwrap()).round();
    assert!(shown < 255.0 && shown == board.panel.effective_global_current().into(), "{shown}");
    board.set_limit();
    assert!(!board.panel.needs_flush());
}
