//! Colour order, gamma and white balance.

use is31fl::{gamma, is31fl3196a::*};

use super::{mode::*, started, unstarted};
use crate::support::millis;

#[test]
fn each_order_puts_each_colour_on_its_pin_in_its_group_alone() {
    let (r, g, b) = (10, 20, 30);
    for (order, pins) in [
        (ColorOrder::Rgb, [r, g, b]),
        (ColorOrder::Rbg, [r, b, g]),
        (ColorOrder::Grb, [g, r, b]),
        (ColorOrder::Gbr, [g, b, r]),
        (ColorOrder::Brg, [b, r, g]),
        (ColorOrder::Bgr, [b, g, r]),
    ] {
        for (group, outputs) in [(Group::Rgb1, [pins, [r, g, b]]), (Group::Rgb2, [[r, g, b], pins])]
        {
            let (rig, mut leds) = started();
            leds.set_color_order(group, ColorOrder::Gbr);
            leds.set_color_order(group, order);
            Group::ALL.iter().for_each(|&group| leds.set_color(group, [r, g, b]));
            run(leds.flush()).unwrap();
            assert_eq!(rig.chip.outputs(), *outputs.as_flattened(), "{order:?}");
            assert_eq!(leds.color(group), [r, g, b]);
        }
    }
}

#[test]
fn they_outlast_init_and_leave_plain_pwm_alone() {
    let (rig, mut leds) = unstarted();
    leds.set_white_balance([255, 128, 51]);
    leds.set_gamma(Some(|value| value / 2));
    leds.set_color_order(Group::Rgb1, ColorOrder::Grb);
    for _ in 0..2 {
        run(leds.init(Config::default(), &mut rig.bus.clock())).unwrap();
        leds.fill(77);
        leds.set(Channel::Out4, 200);
        leds.set_color(Group::Rgb1, [200; 3]);
        run(leds.flush()).unwrap();
        assert_eq!(rig.chip.outputs(), [50, 100, 20, 200, 77, 77]);
        assert_eq!((leds.color(Group::Rgb1), leds.get(Channel::Out1)), ([100, 50, 20], 50));
    }
    leds.set_gamma(None);
    assert!(!leds.needs_flush());
    leds.set_color(Group::Rgb2, [200; 3]);
    assert_eq!(leds.color(Group::Rgb2), [200, 100, 40]);
}

#[test]
fn full_scales_change_nothing_and_nothing_lit_goes_dark() {
    let (_rig, mut leds) = started();
    leds.set_gamma(Some(gamma::correct));
    leds.set_white_balance([255, 1, 0]);
    for value in 0..=255 {
        leds.set_color(Group::Rgb1, [value; 3]);
        assert_eq!(leds.color(Group::Rgb1), [gamma::correct(value), value.min(1), 0]);
    }
}

#[test]
fn a_breath_has_the_corrected_peak_and_each_colour_its_own_times() {
    let (rig, mut leds) = started();
    leds.set_color_order(Group::Rgb1, ColorOrder::Brg);
    leds.set_white_balance([255, 128, 51]);
    leds.set_color(Group::Rgb1, [200; 3]);
    // Red peaks after 0.26 s, green after 0.78 s and blue after 1.3 s, and red again after 1.82 s.
    let [zero, two, four, long] = [0, 2, 4, 15].map(|steps| OffTime::new(steps, 0).unwrap());
    let pattern = Pattern { delay: [zero, two, four], off: [four, long, long], ..Pattern::DEFAULT };
    leds.set_pattern(Group::Rgb1, pattern);
    run(leds.start_breathing(Group::Rgb1)).unwrap();
    rig.bus.clock().advance(millis(260));
    for outputs in [[0, 200, 0], [0, 0, 100], [40, 0, 0], [0, 200, 0]] {
        assert_eq!(rig.chip.outputs()[..3], outputs);
        rig.bus.clock().advance(millis(520));
    }
}

#[test]
#[cfg(feature = "smart-leds")]
fn they_shape_what_smart_leds_writes() {
    let (rig, mut leds) = started();
    leds.set_color_order(Group::Rgb2, ColorOrder::Grb);
    leds.set_gamma(Some(|value| value / 2));
    run(Strip::write(&mut leds, [[2, 4, 6]; 2])).unwrap();
    assert_eq!(rig.chip.outputs(), [1, 2, 3, 2, 1, 3]);
}
