//! Cycles, stack and RAM of both drivers. It runs on the emulator.

#![no_std]
#![no_main]

use core::hint::black_box;

use bench_programs::{
    Opaque, ask_for_changes,
    cases::{changes, charlieplexed, scaling},
    finish, measure, report,
};
use is31fl::{
    Transport,
    is31fl3196a::Is31fl3196a,
    is31fl3723::{Address, Config, Frame, Is31fl3723, Led},
    is31fl3731::{HiddenFrame, Is31fl3731},
    is31fl3740::Is31fl3740,
    is31fl3741::Is31fl3741,
    matrix::{LedMode, PatternSlot},
};
use is31fl3733::IS31FL3733;

/// How many changes the emulator may try in its search for the slowest.
const SEARCH_STEPS: usize = 2000;

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut ours = Is31fl3723::new(Opaque, Address::default());
    assert!(ours.init(Config::default(), &mut Opaque).is_ok());
    let mut smbus = Is31fl3723::new(Opaque, Address::default());
    smbus.set_transport(Transport::new().with_max_write(32).unwrap());
    assert!(smbus.init(Config::default(), &mut Opaque).is_ok());
    let mut peer = IS31FL3733::new_blocking(Opaque, 0x50);
    assert!(peer.initialize().is_ok());

    for (case, changes) in changes::CHANGES {
        let pictures = changes::pictures(changes);
        let frames = pictures
            .map(|picture| Frame::from_fn(|led| picture[usize::from(16 * led.y() + led.x())]));
        compare("is31fl", case, &frames, |frame| {
            ours.set_frame(frame);
            ours.flush().is_ok()
        });
        compare("short writes", case, &frames, |frame| {
            smbus.set_frame(frame);
            smbus.flush().is_ok()
        });
        compare("peer", case, &pictures, |picture| peer.update_brightness(picture).is_ok());
    }

    for _ in 0..SEARCH_STEPS {
        let changes = ask_for_changes();
        let frames = changes::pictures(|index| changes[index / 32] >> (index % 32) & 1 == 1)
            .map(|picture| Frame::from_fn(|led| picture[usize::from(16 * led.y() + led.x())]));
        compare("short writes", "search", &frames, |frame| {
            smbus.set_frame(frame);
            smbus.flush().is_ok()
        });
    }

    compare("modes", "everything", &[LedMode::Pwm, LedMode::Breath(PatternSlot::Abm1)], |&mode| {
        ours.set_modes(Led::all(), mode);
        ours.flush().is_ok()
    });

    compare("whole path", "`fill`", &[1, 2], |&brightness| {
        ours.fill(brightness);
        ours.flush().is_ok()
    });
    compare("whole path", "`Frame::from_fn`", &[1, 2], |&step| {
        ours.set_frame(&Frame::from_fn(|led| led.x() * 8 + led.y() + step));
        ours.flush().is_ok()
    });

    report("is31fl", "RAM", size_of_val(&ours));
    report("peer", "RAM", size_of_val(&peer));
    report("is31fl", "3740 RAM", size_of::<Is31fl3740<Opaque>>());
    report("is31fl", "3196A RAM", size_of::<Is31fl3196a<Opaque>>());
    let mut ours = Is31fl3723::new_async(Opaque, Address::default());
    report("is31fl", "future", size_of_val(&ours.flush()));
    let mut peer = IS31FL3733::new_async(Opaque, 0x50);
    report("peer", "future", size_of_val(&peer.update_brightness(&[0; 192])));
    scaling_chip();
    charlieplexed_chip();
    finish()
}

#[inline(never)]
fn scaling_chip() {
    let mut ours = Is31fl3741::new(Opaque, Default::default());
    assert!(ours.init(Default::default(), &mut Opaque).is_ok());
    let mut peer = scaling::start_peer(Opaque, &mut Opaque).unwrap();
    for (case, changes) in changes::CHANGES {
        let pictures = scaling::pictures(case, changes);
        compare("3741", case, &pictures.each_ref().map(scaling::frame_of), |frame| {
            ours.set_frame(frame);
            ours.flush().is_ok()
        });
        compare("3741 peer", case, &pictures, |picture| {
            scaling::show_on_peer(&mut peer, case, picture)
        });
    }
    report("3741", "RAM", size_of_val(&ours));
    report("3741 peer", "RAM", size_of_val(&peer));
}

#[inline(never)]
fn charlieplexed_chip() {
    let mut ours = Is31fl3731::new(Opaque, Default::default());
    assert!(ours.init(Default::default(), &mut Opaque).is_ok());
    let mut peer = charlieplexed::start_peer(Opaque, Opaque).unwrap();
    for (case, changes) in changes::CHANGES {
        let pictures = changes::pictures(changes);
        compare("3731", case, &pictures.each_ref().map(charlieplexed::frame_of), |frame| {
            ours.set_frame(frame);
            ours.flush().is_ok()
        });
        compare("3731 peer", case, &pictures, |picture| {
            charlieplexed::show_on_peer(&mut peer, changes, picture)
        });
    }
    report("3731", "RAM", size_of_val(&ours));
    report("3731", "hidden frame RAM", size_of::<HiddenFrame>());
    report("3731 peer", "RAM", size_of_val(&peer));
}

/// Shows the first picture, and measures the step to the second.
fn compare<P>(
    subject: &str,
    case: &str,
    [before, after]: &[P; 2],
    mut show: impl FnMut(&P) -> bool,
) {
    // Hidden behind a pointer, no part of the work can move out from between the markers.
    let show = black_box::<&mut dyn FnMut(&P) -> bool>(&mut show);
    assert!(show(before));
    assert!(measure(subject, case, || show(after)));
}
