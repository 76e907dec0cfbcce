//! The bytes of seeded random calls on a healthy bus, as a digest.
//!
//! The calls leave out the few sequences whose bytes the changelog lists as corrected.

use std::time::Duration;

use is31fl::{
    address::Address, board::*, is31fl3196a, is31fl3731, is31fl3733b, is31fl3741, is31fl3743a,
    is31fl3746a, layout, matrix::*, scaling::ScalingChip, sim,
};

use crate::digest::{Digest, dice};

const CALLS: usize = 1500;

type Leds<C> = Driver<C, Digest, is31fl::Blocking, <C as Pinout>::Kind>;
type Board<C> = Panel<C, Digest, Rgb, 2, is31fl::Blocking, <C as Pinout>::Kind>;
type Dice<'a> = &'a mut dyn FnMut(usize) -> usize;

fn attach<C: AnyMatrix>(digest: &Digest, nth: usize) -> (sim::Matrix, Leds<C>) {
    let address = Address::all().nth(nth).unwrap();
    let chip = sim::Matrix::attach(&digest.bus, C::PART.parse().unwrap(), address).unwrap();
    (chip, Driver::new(digest.clone(), address))
}

/// `special` makes a call that only this kind of chip has.
fn of_driver<C: AnyMatrix>(special: fn(&mut Leds<C>, Led<C>, Dice, &mut sim::Clock)) -> u32 {
    let (digest, mut below) = (Digest::new(), dice());
    let ((chip, mut leds), mut delay) = (attach::<C>(&digest, 0), digest.bus.clock());
    leds.init(Default::default(), &mut delay).unwrap();
    for _ in 0..CALLS {
        let (led, share) = (Led::all().nth(below(Led::<C>::COUNT)).unwrap(), below(11));
        match below(30) {
            0..3 => {
                let value = |led| if below(10) < share { below(256) as u8 } else { leds.get(led) };
                let frame = Frame::from_fn(value);
                leds.set_frame(&frame);
            }
            3..5 => leds.set(led, below(256) as u8),
            5..12 => special(&mut leds, led, &mut below, &mut delay),
            12..16 => leds.flush().unwrap(),
            16..23 => digest.add(&[leds.flush_slice(13 + below(90)).unwrap() as u8]),
            23 => leds.refresh(),
            24 => digest.add(&[leds.check_power().unwrap().into()]),
            25 => leds.shutdown().unwrap(),
            26 => leds.wake().unwrap(),
            27 => leds.probe().unwrap(),
            28 => leds.restore().unwrap(),
            _ => {
                leds.hardware_shutdown(&mut chip.sdb()).unwrap();
                leds.hardware_wake(&mut chip.sdb(), &mut delay).unwrap();
            }
        }
        digest.add(&[leds.needs_flush().into()]);
    }
    digest.sum()
}

fn scale<C: ScalingChip>(leds: &mut Leds<C>, led: Led<C>, below: Dice, delay: &mut sim::Clock) {
    match below(8) {
        0 => _ = leds.detect_faults(delay).unwrap(),
        1..3 => leds.set_global_current(below(256) as u8),
        _ => leds.set_scaling(led, below(4) as u8 * 85),
    }
}

#[test]
fn scaling_chips() {
    let digests = [
        of_driver::<is31fl3741::Chip>(scale),
        of_driver::<is31fl3743a::Chip>(scale),
        of_driver::<is31fl3746a::Chip>(scale),
    ];
    assert_eq!(digests, [0xFEEC_567E, 0xBB3C_1AEE, 0xB40D_01C7]);
}

#[test]
fn a_breathing_chip_that_is_checked_and_refreshed() {
    let digest = of_driver::<is31fl3733b::Chip>(|leds, led, below, delay| match below(7) {
        0 => _ = leds.detect_faults(delay).unwrap(),
        1 => leds.start_breathing().unwrap(),
        2 => leds.stop_breathing().unwrap(),
        3 => leds.set_global_current(below(256) as u8),
        4 => leds.set_mode(led, LedMode::Breath(PatternSlot::Abm2)),
        _ => {
            let pattern = Pattern { rise: RampTime::ALL[below(8)], ..Pattern::DEFAULT };
            leds.set_pattern(PatternSlot::Abm2, pattern).unwrap();
        }
    });
    // The release left the patterns and the latch out of a breathing chip's refresh, which was wrong.
    assert_eq!(digest, 0x0087_51FA);
}

#[test]
fn movies_and_hidden_frames() {
    use is31fl3731::{Frame, Movie};
    static FRAMES: [Frame; 8] = [Frame::from_rows([[9; 16]; 9]); 8];
    let digest = of_driver::<is31fl3731::Chip>(|leds, led, below, _| {
        let time = Duration::from_millis(11);
        match below(10) {
            0 => leds.set_enabled(led, below(2) == 0),
            1 => leds.set_blinking(led, below(2) == 0),
            2 => _ = leds.set_hidden_frame((below(3) > 0).then(|| Box::leak(Box::default()))),
            3 => leds.set_movie(Movie::timed(&FRAMES[below(2)..][..3], time, None).ok()),
            4 => leds.set_movie(Movie::still(&FRAMES[below(8)..], 0).ok()),
            5 => {
                leds.set_movie(Movie::audio(&FRAMES, time).map(Movie::with_picture_intensity).ok())
            }
            6 => _ = leds.take_frame_state().unwrap(),
            _ => leds.set_movie(None),
        }
    });
    assert_eq!(digest, 0xF98C_5CF0);
}

#[test]
fn six_channels() {
    use is31fl3196a::{Channel, Group, Is31fl3196a, Pattern, Ramping};
    let (digest, mut below) = (Digest::new(), dice());
    sim::SixChannel::attach(&digest.bus, 0x64).unwrap();
    let mut leds = Is31fl3196a::new(digest.clone(), Default::default());
    leds.init(Default::default(), &mut digest.bus.clock()).unwrap();
    for _ in 0..CALLS {
        let (channel, group) = (Channel::ALL[below(6)], Group::ALL[below(2)]);
        let ramping = [Ramping::Disabled, Ramping::HoldAtPeak, Ramping::HoldDark][below(3)];
        match below(12) {
            0..3 => leds.set(channel, below(256) as u8),
            3 => leds.set_pattern(group, Pattern { ramping, ..Pattern::DEFAULT }),
            4 => leds.refresh(),
            5 => leds.stage().unwrap(),
            6 => leds.start_breathing(group).unwrap(),
            7 => leds.stop_breathing(group).unwrap(),
            8 => leds.shutdown().unwrap(),
            9 => leds.wake().unwrap(),
            _ => leds.flush().unwrap(),
        }
    }
    assert_eq!(digest.sum(), 0xC469_02CA);
}

fn of_panel<C: AnyMatrix>(layout: Layout<C, Rgb, 2>, limit: Option<u32>) -> u32 {
    let (digest, mut below) = (Digest::new(), dice());
    let mut panel: Board<C> = Panel::new([0, 1].map(|nth| attach::<C>(&digest, nth).1), layout);
    panel.init(Default::default(), &mut digest.bus.clock()).unwrap();
    if let Some(limit) = limit {
        panel.set_power_limit(ExternalResistor::ohms::<20_000>(), limit);
    }
    for _ in 0..CALLS {
        let (index, color) = (below(layout.led_count()), [(); 3].map(|()| below(4) as u8 * 80));
        match below(40) {
            0..2 => panel.fill(color),
            2..6 => panel.set_colors((0..index).map(|_| [(); 3].map(|()| below(256) as u8))),
            6..10 => panel.set(index, color).unwrap(),
            10..13 => panel.set_enabled(index / 8, below(2) == 0).unwrap(),
            13 => panel.set_white_balance(color.map(|value| value + 15)),
            14 => panel.set_global_current(below(256) as u8),
            15..20 => panel.flush().unwrap(),
            20..34 => digest.add(&[panel.flush_slice(13 + below(200)).unwrap() as u8]),
            34 => panel.refresh(),
            35 => digest.add(&[panel.check_power().unwrap().into()]),
            36 => panel.shutdown().unwrap(),
            37 => panel.wake().unwrap(),
            38 => panel.set_present(1, below(3) > 0).unwrap(),
            _ => digest.add(&[panel.find_absent_chips().into()]),
        }
        digest.add(&[panel.needs_flush().into(), panel.effective_global_current()]);
    }
    digest.sum()
}

#[test]
fn panels_of_each_kind_with_a_limit_and_without() {
    macro_rules! digests {
        ($($chip:ident),+) => {[$([None, Some(120)].map(|limit| of_panel::<$chip::Chip>(
            layout!(grid: Grid::rgb_on_cs::<$chip::Chip>(ColorOrder::Grb).tiled(2, 1)),
            limit,
        ))),+]};
    }
    assert_eq!(
        digests!(is31fl3733b, is31fl3741, is31fl3746a, is31fl3731),
        [
            [0xB4BD_4EE7, 0xC6B4_D624],
            [0x1D0F_913A, 0x5887_F2B1],
            [0x5588_68D4, 0x976D_6B81],
            [0x596A_23FC, 0x9E9A_C72C]
        ]
    );
}
