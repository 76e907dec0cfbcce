//! The fewest bytes on the wire, and slices.

use is31fl::{
    Transport, is31fl3741, is31fl3743a,
    matrix::{Frame, Led},
    scaling::ScalingChip,
};
use proptest::prelude::*;

use super::{mode::*, showing, started};
use crate::support::{least_cost, picture_of, seeded};

on_every_scaling_chip!(
    every_frame_costs_the_minimum,
    no_slice_passes_its_budget_and_no_led_starves
);

const PAGE_SELECT: usize = 6;

fn every_frame_costs_the_minimum<C: ScalingChip>() {
    let changes = (0.0..=1.0f64).prop_flat_map(|share| {
        let change = prop::option::weighted(share.powi(3).clamp(0.002, 0.99), any::<u8>());
        prop::collection::vec(change, Led::<C>::COUNT)
    });
    let max_write = prop::option::of(prop_oneof![Just(32), 2..12usize, 2..=193usize]);
    let pwm_pages = if C::PART == "IS31FL3741" { 2 } else { 1 };
    proptest!(seeded(100), |(frames in prop::collection::vec(changes, 3), max_write in max_write)| {
        let (rig, mut leds) = showing::<C>();
        if let Some(bytes) = max_write {
            leds.set_transport(Transport::new().with_max_write(bytes).unwrap());
        }
        let page = |page| (0..0xD0).map(|at| rig.chip.register(page, at)).collect::<Vec<_>>();
        let mut selected = pwm_pages - 1;
        for changes in frames {
            let mut frame = leds.frame();
            for (led, brightness) in Led::all().zip(changes) {
                frame.set(led, brightness.unwrap_or(frame.get(led)));
            }
            let order = [selected, 1 - selected].into_iter().filter(|&number| number < pwm_pages);
            let before: Vec<_> = order.map(|number| (number, page(number))).collect();
            leds.set_frame(&frame);
            run(leds.flush()).unwrap();
            prop_assert_eq!(rig.chip.picture(), picture_of(&frame));

            let mut least = 0;
            for (number, before) in before {
                let changed: Vec<_> = before.iter().zip(page(number)).map(|(old, new)| *old != new).collect();
                least += least_cost(&changed, max_write.unwrap_or(256) - 1, 2);
                if changed.contains(&true) && std::mem::replace(&mut selected, number) != number {
                    least += PAGE_SELECT;
                }
            }
            prop_assert_eq!(rig.bytes(), least);
        }
    });
}

#[test]
fn a_whole_frame_takes_one_write_for_each_page() {
    fn cost<C: ScalingChip>() -> usize {
        let (rig, mut leds) = showing::<C>();
        leds.set_frame(&Frame::new());
        run(leds.flush()).unwrap();
        rig.bytes()
    }
    assert_eq!(cost::<is31fl3741::Chip>(), 2 + 171 + PAGE_SELECT + 2 + 180);
    assert_eq!(cost::<is31fl3743a::Chip>(), 2 + 198);
}

fn no_slice_passes_its_budget_and_no_led_starves<C: ScalingChip>() {
    proptest!(seeded(6), |(budget in 9..80usize, other_pages_change: bool)| {
        let (rig, mut leds) = started::<C>();
        // A call sends at least `budget - 8` registers, unless it comes to the end of a page.
        let lap = Led::<C>::COUNT.div_ceil(budget - 8) + 5;
        let (mut shown, mut waited) = (rig.chip.picture().concat(), vec![0; Led::<C>::COUNT]);
        for call in 0..2 * lap {
            leds.fill(2 + (call * 8 % 251) as u8);
            if other_pages_change {
                leds.set_global_current(1 + (call % 200) as u8);
                leds.set_scaling(Led::at::<1, 1>(), 254 + (call % 2) as u8);
            }
            let progress = run(leds.flush_slice(budget)).unwrap();
            prop_assert!(rig.bytes() <= budget);
            prop_assert_eq!(progress.is_done(), !leds.needs_flush());
            let now = rig.chip.picture().concat();
            for ((before, now), waited) in shown.iter().zip(&now).zip(&mut waited) {
                *waited = if before == now { *waited + 1 } else { 0 };
                prop_assert!(*waited <= lap);
            }
            shown = now;
        }
    });
}
