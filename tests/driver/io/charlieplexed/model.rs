//! Random calls, cut anywhere, against a plain model of what the chip should end up with.

use is31fl::{is31fl3731::*, sim::Habit};
use proptest::prelude::*;

use super::{FRAMES, frame_registers, function, memory, mode::*, started};
use crate::support::{Cut, NEVER, Rig, millis, seeded};

/// Whatever is brighter is the garbage of a frame that was never written.
const BRIGHTEST: u8 = 108;

#[derive(Clone, Copy, Debug)]
enum Show {
    Picture,
    Timed(usize),
    Still(usize),
    Audio,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Set(usize, u8),
    Fill(u8),
    Enable(usize, bool),
    Blink(usize, bool),
    /// With whether it takes the picture's intensity.
    Show(Show, bool),
    Hide(bool),
    Refresh,
    Slice(usize),
    Flush,
    Restore,
    Sleep(bool),
    LosePower,
    /// A loss of power that an error gives away.
    Outage,
}

fn step() -> impl Strategy<Value = Step> {
    use Step::*;
    let frames = || prop_oneof![Just(8), 1..=8usize];
    let show = prop_oneof![
        3 => Just(self::Show::Picture),
        2 => frames().prop_map(self::Show::Timed),
        2 => frames().prop_map(self::Show::Still),
        1 => Just(self::Show::Audio),
    ];
    prop_oneof![
        3 => (0..144usize, 0..100u8).prop_map(|(cell, value)| Set(cell, value)),
        2 => (0..100u8).prop_map(Fill),
        1 => (0..144usize, any::<bool>()).prop_map(|(cell, is_on)| Enable(cell, is_on)),
        1 => (0..144usize, any::<bool>()).prop_map(|(cell, blinks)| Blink(cell, blinks)),
        4 => (show, prop::bool::weighted(0.3)).prop_map(|(show, shares)| Show(show, shares)),
        2 => any::<bool>().prop_map(Hide),
        6 => (9..400usize).prop_map(Slice),
        4 => Just(Flush),
        3 => prop::sample::select(vec![Refresh, Restore, Sleep(true), Sleep(false), LosePower, Outage]),
    ]
}

#[test]
fn garbage_never_shows_and_the_last_flush_leaves_all_as_was_asked() {
    let cut = (0..CUTS.len(), prop_oneof![0..20usize, 0..400usize, 0..1600usize, Just(NEVER)]);
    proptest!(seeded(60), |(steps in prop::collection::vec((step(), cut), 1..25))| check(&steps)?);
}

/// Whether a write that was just dropped at `cut` may leave a zero in the display options, 05h.
fn may_have_spoilt_options(rig: &Rig, cut: Cut, page: &mut u8) -> bool {
    let mut may_have = false;
    for transfer in rig.bus.take_transcript().transfers() {
        let Some((&first, data)) = transfer.written.split_first() else { continue };
        if let (0xFD, &[selected]) = (first, data) {
            *page = selected;
        }
        let covers_options =
            *page == 0x0B && first <= 0x05 && usize::from(0x05 - first) < data.len();
        may_have = covers_options && transfer.error.is_some();
    }
    may_have && matches!(cut, Cut::DropOn(Habit::LeavesOpen | Habit::ReadsLate, _))
}

fn has_shown_garbage(rig: &Rig) -> bool {
    let peak = |led: Led| rig.chip.peak_light(led.sw(), led.cs()).unwrap();
    Led::all().any(|led| peak(led) > f64::from(BRIGHTEST) / 255.0)
}

fn check(steps: &[(Step, (usize, usize))]) -> Result<(), TestCaseError> {
    let (rig, mut leds) = started::<Chip>();
    let all: Vec<_> = Led::all().collect();
    let mut picture = [[0xFF; 18].as_slice(), &[0; 162]].concat();
    let (mut show, mut shares, mut is_asleep) = (Show::Picture, false, false);
    let set_bit = |bytes: &mut [u8], cell: usize, is_set: bool| {
        bytes[cell / 8] = bytes[cell / 8] & !(1 << (cell % 8)) | u8::from(is_set) << (cell % 8);
    };
    // As `Movie::with_picture_intensity` says, garbage may show from a cancelled write of the
    // options, while the chip shares the intensity, until the next flush.
    let (mut may_show_garbage, mut page) = (false, 0);
    rig.bus.watch_peaks();
    for &(step, (kind, byte)) in steps.iter().chain(&[(Step::Flush, (0, NEVER))]) {
        let cut = CUTS[kind](byte);
        let chip_shared = function(&rig, 0x05) & 1 << 5 != 0;
        rig.bus.clock().advance(millis(byte as u64 % 90));
        match step {
            Step::Set(cell, value) => {
                picture[36 + cell] = value;
                leds.set(all[cell], value);
            }
            Step::Fill(value) => {
                picture[36..].fill(value);
                leds.fill(value);
            }
            Step::Enable(cell, is_on) => {
                set_bit(&mut picture, cell, is_on);
                leds.set_enabled(all[cell], is_on);
            }
            Step::Blink(cell, blinks) => {
                set_bit(&mut picture[18..], cell, blinks);
                leds.set_blinking(all[cell], blinks);
            }
            Step::Show(wanted, with_intensity) => {
                let movie = match wanted {
                    Show::Picture => None,
                    Show::Timed(frames) => Movie::timed(&FRAMES[..frames], millis(11), None).ok(),
                    Show::Still(frames) => Movie::still(&FRAMES[..frames], frames as u8 - 1).ok(),
                    Show::Audio => Movie::audio(&FRAMES, millis(1)).ok(),
                };
                (show, shares) = (wanted, with_intensity && movie.is_some());
                leds.set_movie(
                    movie.map(|movie| if shares { movie.with_picture_intensity() } else { movie }),
                );
            }
            Step::Hide(hides) => _ = leds.set_hidden_frame(memory().filter(|_| hides)),
            Step::Refresh => leds.refresh(),
            Step::Slice(budget) => {
                rig.bytes();
                attempted!(rig.bus, cut, leds.flush_slice(budget));
                prop_assert!(rig.bytes() <= budget);
            }
            Step::Flush => _ = attempted!(rig.bus, cut, leds.flush()),
            Step::Restore => _ = attempted!(rig.bus, cut, leds.restore()),
            Step::Sleep(sleeps) => {
                is_asleep = sleeps;
                match sleeps {
                    true => attempted!(rig.bus, cut, leds.shutdown()),
                    false => attempted!(rig.bus, cut, leds.wake()),
                };
            }
            Step::Outage => {
                rig.chip.set_connected(false);
                prop_assert!(run(leds.probe()).is_err());
                rig.chip.set_connected(true);
            }
            Step::LosePower => {
                rig.chip.power_cycle();
                prop_assert_eq!(run(leds.check_power()), Ok(false));
            }
        }
        may_show_garbage |= may_have_spoilt_options(&rig, cut, &mut page) && chip_shared;
        if may_show_garbage && !leds.needs_flush() {
            may_show_garbage = false;
            rig.bus.watch_peaks();
        }
        prop_assert!(may_show_garbage || !has_shown_garbage(&rig), "garbage in {step:?}");
    }
    prop_assert!(!leds.needs_flush());

    let (frames, mode) = match show {
        Show::Picture => (0, 0x00),
        Show::Timed(frames) => (frames, 0x08 | (8 - frames as u8)),
        Show::Still(frames) => (frames, 0x00),
        Show::Audio => (8, 0x10),
    };
    let settings = [0x00, 0x05, 0x0A].map(|at| function(&rig, at));
    prop_assert_eq!(settings, [mode, u8::from(shares) << 5, u8::from(!is_asleep)]);
    prop_assert!(!matches!(show, Show::Still(_)) || function(&rig, 0x01) == 7);
    if frames < 8 || shares {
        let page = if frames == 0 { function(&rig, 0x01) } else { 0 };
        prop_assert_eq!(&frame_registers(&rig, page), &picture);
    }
    for index in 0..frames as u8 {
        let held = frame_registers(&rig, 8 - frames as u8 + index);
        prop_assert_eq!(&held[..36], &picture[..36]);
        prop_assert!(shares || held[36..] == [101 + index; 144]);
    }
    Ok(())
}
