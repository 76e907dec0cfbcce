//! The fewest bytes on the wire.

use is31fl::{
    Transport, is31fl3723, is31fl3737, is31fl3740,
    matrix::{Frame, Led, MatrixChip},
};
use proptest::prelude::*;

use super::{Leds, mode::*, started};
use crate::support::{Rig, least_cost, picture_of, seeded};

fn on_pwm_page<C: MatrixChip>() -> (Rig, Leds<C>) {
    let (rig, mut leds) = started::<C>();
    leds.fill(1);
    run(leds.flush()).unwrap();
    rig.bytes();
    (rig, leds)
}

fn cost_of_changing<C: MatrixChip>(changes: fn(Led<C>) -> bool) -> usize {
    let (rig, mut leds) = on_pwm_page::<C>();
    leds.set_frame(&Frame::from_fn(|led| if changes(led) { 2 } else { 1 }));
    run(leds.flush()).unwrap();
    rig.bytes()
}

#[test]
fn typical_changes() {
    assert_eq!(cost_of_changing::<is31fl3723::Chip>(|_| false), 0);
    assert_eq!(cost_of_changing::<is31fl3723::Chip>(|led| led == Led::at::<5, 5>()), 3);
    assert_eq!(cost_of_changing::<is31fl3723::Chip>(|_| true), 194);
    assert_eq!(cost_of_changing::<is31fl3723::Chip>(|led| led.x() % 2 == 0), 193);
    assert_eq!(cost_of_changing::<is31fl3723::Chip>(|led| led.x() == 3), 36);
    assert_eq!(cost_of_changing::<is31fl3737::Chip>(|_| true), 192);
    assert_eq!(cost_of_changing::<is31fl3740::Chip>(|led| led == Led::at::<2, 2>()), 16);
    assert_eq!(cost_of_changing::<is31fl3740::Chip>(|_| true), 120);
}

#[test]
fn a_run_that_fits_one_write_costs_two_bytes_more_wherever_it_ends() {
    let (rig, mut leds) = on_pwm_page::<is31fl3723::Chip>();
    leds.set_transport(Transport::new());
    for first in [0, 31, 63, 95] {
        for count in 1..=192 - first {
            Led::all().skip(first).take(count).for_each(|led| leds.set(led, !leds.get(led)));
            run(leds.flush()).unwrap();
            assert_eq!(rig.bytes(), count + 2, "from {first}");
        }
    }
}

#[test]
fn a_flush_starts_on_the_page_that_is_selected() {
    let (rig, mut leds) = on_pwm_page::<is31fl3737::Chip>();
    for step in 2..6 {
        leds.set(Led::at::<1, 1>(), step);
        leds.set_global_current(step);
        run(leds.flush()).unwrap();
        assert_eq!(rig.bytes(), 3 + 6 + 3);
    }
}

on_every_auto_breath_chip!(every_frame_costs_the_minimum);

fn every_frame_costs_the_minimum<C: MatrixChip>() {
    let changes = (0.0..=1.0).prop_flat_map(|share| {
        prop::collection::vec(
            prop::option::weighted(f64::clamp(share, 0.01, 0.99), any::<u8>()),
            192,
        )
    });
    let max_write = prop_oneof![Just(193), Just(32), 2..12usize, 2..300usize];
    let max_gap = prop_oneof![3 => Just(2), 1 => 0..40u8];
    proptest!(seeded(200), |(frames in [changes.clone(), changes], max_write in max_write, max_gap in max_gap)| {
        let (rig, mut leds) = on_pwm_page::<C>();
        leds.set_transport(Transport::new().with_max_write(max_write).unwrap().with_max_gap(max_gap));
        let page = || (0..0xC0).map(|at| rig.chip.register(1, at)).collect::<Vec<_>>();
        for changes in frames {
            let mut frame = leds.frame();
            for (led, brightness) in Led::all().zip(changes) {
                frame.set(led, brightness.unwrap_or(frame.get(led)));
            }
            let before = page();
            leds.set_frame(&frame);
            run(leds.flush()).unwrap();
            prop_assert_eq!(rig.chip.picture(), picture_of(&frame));

            let changed: Vec<_> = before.iter().zip(page()).map(|(old, new)| *old != new).collect();
            let (traffic, overhead) = (rig.bus.take_traffic(), usize::from(max_gap));
            let cost = traffic.bytes - 2 * traffic.transfers + overhead * traffic.transfers;
            prop_assert_eq!(cost, least_cost(&changed, max_write - 1, overhead));
            prop_assert!(traffic.longest_write <= max_write);
        }
    });
}

#[test]
fn every_verb_keeps_to_the_longest_write() {
    for max_write in [2, 3, 32] {
        let (rig, mut leds) = started::<is31fl3723::Chip>();
        leds.set_transport(Transport::new().with_max_write(max_write).unwrap());
        run(leds.init(Default::default(), &mut rig.bus.clock())).unwrap();
        run(leds.start_breathing()).unwrap();
        run(leds.detect_faults(&mut rig.bus.clock())).unwrap();
        run(leds.restore()).unwrap();
        assert_eq!(rig.bus.take_traffic().longest_write, max_write);
    }
}
