//! The bytes of seeded random calls on a healthy bus, as a digest.
//!
//! The calls leave out the few sequences whose bytes the changelog lists as corrected: no chip is
//! refreshed while it breathes, and an IS31FL3196A's current never rises together with a colour.

use embedded_graphics_core::{pixelcolor::Gray8, prelude::*, primitives::Rectangle};
use is31fl::{
    Blocking, Transport, address::Address, board::*, is31fl3196a, is31fl3723, is31fl3731,
    is31fl3733, is31fl3737, is31fl3740, is31fl3741, is31fl3743a, is31fl3746a, layout, matrix::*,
    scaling::ScalingChip, sim,
};

use crate::digest::{Digest, dice};

const CALLS: usize = 600;

type Leds<C> = Driver<C, Digest, Blocking, <C as Pinout>::Kind>;
type Board<C> = Panel<C, Digest, Rgb, 2, Blocking, <C as Pinout>::Kind>;
type Dice<'a> = &'a mut dyn FnMut(usize) -> usize;

fn driver<C: AnyMatrix>(digest: &Digest, nth: usize) -> Leds<C> {
    Driver::new(digest.clone(), Address::all().nth(nth).unwrap())
}

/// A driver that takes over a chip which another has started.
fn take_over<C: AnyMatrix>(digest: &Digest, nth: usize) -> Leds<C> {
    let address = Address::<C::Addresses>::all().nth(nth).unwrap();
    sim::Matrix::attach(&digest.bus, C::PART.parse().unwrap(), address).unwrap();
    driver::<C>(digest, nth).init(Default::default(), &mut digest.bus.clock()).unwrap();
    driver(digest, nth)
}

fn of_drawing<C: AnyMatrix>() -> u32 {
    let (digest, mut below) = (Digest::new(), dice());
    let mut leds = take_over::<C>(&digest, 0);
    leds.assume_initialized(Default::default());
    for _ in 0..CALLS {
        let corner = Point::new(below(20) as i32 - 3, below(14) as i32 - 3);
        let area = Rectangle::new(corner, Size::new(below(30) as u32, below(6) as u32));
        let color = Gray8::new(below(256) as u8);
        match below(12) {
            0 => leds.clear(color).unwrap(),
            1..3 => leds.fill_solid(&area, color).unwrap(),
            3..5 => leds.fill_contiguous(&area, (0..100).map(Gray8::new)).unwrap(),
            5 => leds.draw_iter([Pixel(corner, color)]).unwrap(),
            6..8 => leds.flush().unwrap(),
            _ => digest.add(&[leds.flush_slice(9 + below(90)).unwrap() as u8]),
        }
    }
    digest.sum()
}

#[test]
fn drawing_on_a_driver_that_skipped_init() {
    let digests = [
        of_drawing::<is31fl3723::Chip>(),
        of_drawing::<is31fl3737::Chip>(),
        of_drawing::<is31fl3741::Chip>(),
        of_drawing::<is31fl3731::Chip>(),
    ];
    assert_eq!(digests, [0x8A58_A276, 0xAB34_7319, 0x4808_C566, 0xDFBA_C537]);
}

fn of_six_channels(transport: Transport) -> u32 {
    use is31fl3196a::{Channel, ClockRole, Current, Group, Is31fl3196a, Pattern, RampTime};
    let (digest, mut below) = (Digest::new(), dice());
    let chip = sim::SixChannel::attach(&digest.bus, 0x64).unwrap();
    let [mut first, mut leds] =
        [(); 2].map(|()| Is31fl3196a::new(digest.clone(), Default::default()));
    first.set_transport(transport);
    first.init(Default::default(), &mut digest.bus.clock()).unwrap();
    leds.set_transport(transport);
    leds.assume_initialized(Default::default());
    for _ in 0..4 * CALLS {
        let (channel, group) = (Channel::ALL[below(6)], Group::ALL[below(2)]);
        match below(24) {
            0..2 => leds.set(channel, below(256) as u8),
            2 => leds.set_color(group, [(); 3].map(|()| below(256) as u8)),
            3 => leds.set_enabled(channel, below(3) > 0),
            4 => leds
                .set_pattern(group, Pattern { rise: RampTime::ALL[below(6)], ..Pattern::DEFAULT }),
            5 => leds.set_audio((below(2) == 0).then(Default::default)),
            6 => _ = leds.set_mark((below(2) == 0).then_some(channel)),
            7 => _ = leds.set_clock_role([ClockRole::Master, ClockRole::Slave][below(2)]),
            8..10 => leds.set_current(Current::Ma5),
            10..12 => {
                leds.flush().unwrap();
                leds.set_current(Current::ALL[below(8)]);
                leds.flush().unwrap();
            }
            12 => leds.stage().unwrap(),
            13 => leds.start_breathing(group).unwrap(),
            14 => leds.stop_breathing(group).unwrap(),
            15 => {
                Group::ALL.iter().for_each(|&group| leds.stop_breathing(group).unwrap());
                leds.refresh();
                leds.flush().unwrap();
            }
            16 => leds.shutdown().unwrap(),
            17 => leds.wake().unwrap(),
            18 => leds.restore().unwrap(),
            19 => leds.hardware_wake(&mut chip.sdb(), &mut digest.bus.clock()).unwrap(),
            _ => leds.flush().unwrap(),
        }
        digest.add(&[leds.needs_flush().into()]);
    }
    digest.sum()
}

#[test]
fn six_channels_in_single_writes_and_in_bursts() {
    assert_eq!(
        [Transport::SINGLE_REGISTER, Transport::new()].map(of_six_channels),
        [0xB3C0_DC24, 0xD778_4149]
    );
}

/// `special` makes a call that only this kind of chip has.
fn of_panel<C: AnyMatrix>(
    layout: Layout<C, Rgb, 2>,
    limit: Option<u32>,
    in_slices: bool,
    special: fn(&mut Board<C>, usize, Dice),
) -> u32 {
    let (digest, mut below) = (Digest::new(), dice());
    let mut panel: Board<C> = Panel::new([0, 1].map(|nth| take_over::<C>(&digest, nth)), layout);
    panel.assume_initialized(Default::default());
    if let Some(limit) = limit {
        panel.set_power_limit(ExternalResistor::ohms::<20_000>(), limit);
    }
    for _ in 0..CALLS {
        let (index, color) = (below(layout.led_count()), [(); 3].map(|()| below(4) as u8 * 80));
        match below(32) {
            0..2 => panel.fill(color),
            2..5 => panel.set_colors((0..index).map(|_| [(); 3].map(|()| below(256) as u8))),
            5..8 => panel.set(panel.index_at(below(4), below(4)).unwrap_or(index), color).unwrap(),
            8 => panel.set_rotation([Rotation::Deg0, Rotation::Deg90, Rotation::Deg180][below(3)]),
            9..11 => panel.set_enabled(index / 8, below(2) == 0).unwrap(),
            11 => panel.set_white_balance(color.map(|value| value + 15)),
            12 => panel.set_global_current(below(256) as u8),
            13..17 => special(&mut panel, index / 8, &mut below),
            17 if below(3) == 0 => panel.shutdown().unwrap(),
            17 => panel.wake().unwrap(),
            _ if in_slices => digest.add(&[panel.flush_slice(9 + below(200)).unwrap() as u8]),
            _ => panel.flush().unwrap(),
        }
        digest.add(&[panel.needs_flush().into(), panel.effective_global_current()]);
    }
    digest.sum()
}

/// Whole and in slices without a limit, and then both with one.
macro_rules! digests {
    ($special:expr; $($chip:ident),+) => {[$({
        const ONE: Layout<$chip::Chip, Rgb, 1> =
            layout!(grid: Grid::rgb_on_cs::<$chip::Chip>(ColorOrder::Rgb));
        let layout =
            layout!(grid: Grid::from_layout(ONE).with_color_order(ColorOrder::Brg).tiled(2, 1));
        [(None, false), (None, true), (Some(120), false), (Some(120), true)]
            .map(|(limit, in_slices)| of_panel::<$chip::Chip>(layout, limit, in_slices, $special))
    }),+]};
}

fn breathe<C: MatrixChip>(panel: &mut Board<C>, index: usize, below: Dice) {
    match below(8) {
        0 => panel.start_breathing().unwrap(),
        1 => panel.stop_breathing().unwrap(),
        2 => {
            let pattern = Pattern { rise: RampTime::ALL[below(8)], ..Pattern::DEFAULT };
            panel.set_pattern(PatternSlot::Abm1, pattern).unwrap();
        }
        3..5 => panel.set_mode(index, LedMode::Pwm).unwrap(),
        _ => panel.set_mode(index, LedMode::Breath(PatternSlot::Abm1)).unwrap(),
    }
}

fn scale<C: ScalingChip>(panel: &mut Board<C>, index: usize, below: Dice) {
    let scaling = [(); 3].map(|()| below(4) as u8 * 85);
    match below(8) {
        0 => panel.fill_scaling(scaling),
        1 => panel.refresh(),
        _ => panel.set_scaling(index, scaling).unwrap(),
    }
}

fn refresh<C: AnyMatrix>(panel: &mut Board<C>, _: usize, below: Dice) {
    if below(4) == 0 {
        panel.refresh();
    }
}

#[test]
fn panels_that_breathe() {
    assert_eq!(
        digests!(breathe; is31fl3733, is31fl3740),
        [
            [0xF90E_AB3D, 0xD12D_CBCA, 0x0C13_1EEE, 0x1429_7889],
            [0xA594_4B6C, 0xFC8D_3E31, 0x683E_CA71, 0x481A_D3F6]
        ]
    );
}

#[test]
fn panels_that_scale() {
    assert_eq!(
        digests!(scale; is31fl3741, is31fl3743a, is31fl3746a),
        [
            [0x3096_B18D, 0xB3EF_9C21, 0xCBC6_BFDF, 0xC19E_21D0],
            [0xB72B_3FE3, 0x965E_F6E8, 0x81CE_3E06, 0xA589_F59C],
            [0xC3DB_EF11, 0x6C5D_8197, 0x377A_2595, 0x079F_E328]
        ]
    );
}

#[test]
fn panels_that_are_refreshed() {
    assert_eq!(
        digests!(refresh; is31fl3737, is31fl3731),
        [
            [0xF533_1E1A, 0xBAD8_5AD8, 0x8AA8_700C, 0x25B2_E639],
            [0xD51E_987A, 0x8F21_8153, 0xCA28_F79B, 0xD776_D8DC]
        ]
    );
}
