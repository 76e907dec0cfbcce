//! Runs an example's firmware against simulated chips, upsets it, and checks what the LEDs show.
//!
//! Usage: firmware-board embassy|rtic FIRMWARE.elf

mod emulator;

use std::{collections::BTreeSet, time::Duration};

use emulator::Answer;
use is31fl::sim::{Bus, Defect, Matrix, Model, SixChannel};

const MATRIX: u8 = 0x50;
const STATUS_LIGHT: u8 = 0x64;
const OPEN_LED: (u8, u8) = (3, 7);
const FRAME_TIME: Duration = Duration::from_millis(50);
/// Longer than any wait within the start or a frame, and shorter than those between frames.
const PAUSE: Duration = Duration::from_millis(8);
/// A bar has time to cross the whole matrix between two upsets.
const FRAMES_PER_UPSET: usize = 20;

#[derive(Clone, Copy, Debug)]
enum Upset {
    /// The chip does not acknowledge a byte of a frame's fourth transfer.
    Nack(usize),
    /// The chip loses power, and misses one transfer.
    BrownOut,
    /// A byte of the flush after a brown-out is held up past the firmware's timeout.
    Stall,
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (is_embassy, firmware) = match &arguments[..] {
        [kind, firmware] if kind == "embassy" || kind == "rtic" => (kind == "embassy", firmware),
        _ => panic!("usage: firmware-board embassy|rtic FIRMWARE.elf"),
    };
    let mut upsets = vec![Upset::Nack(0), Upset::Nack(2), Upset::BrownOut];
    upsets.extend(is_embassy.then_some(Upset::Stall));

    let bus = Bus::new();
    let model = if is_embassy { Model::Is31fl3737 } else { Model::Is31fl3723 };
    let matrix = Matrix::attach(&bus, model, MATRIX).unwrap();
    matrix.scramble(1);
    matrix.set_defect(OPEN_LED.0, OPEN_LED.1, Some(Defect::Open)).unwrap();
    let status_light = SixChannel::attach(&bus, STATUS_LIGHT).unwrap();

    // What the matrix shows after each frame, and the status light's colours.
    let (mut pictures, mut colors) = (Vec::new(), BTreeSet::new());
    let (clock, mut last_transfer, mut transfer) = (bus.clock(), None, 0);
    let frames = FRAMES_PER_UPSET * (upsets.len() + 1);
    let log = emulator::run(firmware, FRAME_TIME * (frames as u32 + 3), bus.clone(), |address| {
        colors.insert(status_light.outputs());
        if address != MATRIX {
            return Answer::Acknowledge;
        }
        transfer += 1;
        if last_transfer.replace(clock.now()).is_some_and(|last| clock.now() - last > PAUSE) {
            pictures.push(matrix.picture());
            transfer = 0;
        }
        let upset =
            (pictures.len() / FRAMES_PER_UPSET).checked_sub(1).and_then(|at| upsets.get(at));
        match (upset, pictures.len() % FRAMES_PER_UPSET, transfer) {
            (Some(&Upset::Nack(byte)), 0, 3) => Answer::RefuseByte(byte),
            (Some(Upset::BrownOut | Upset::Stall), 0, 3) => {
                matrix.power_cycle();
                Answer::RefuseByte(0)
            }
            // After the page select comes the whole PWM page.
            (Some(Upset::Stall), 1, 2) => Answer::StretchByte(40, Duration::from_millis(30)),
            _ => Answer::Acknowledge,
        }
    });
    log.iter().for_each(|line| println!("  log: {line}"));

    assert_eq!(bus.violations(), []);
    assert!(pictures.len() >= frames, "only {} frames", pictures.len());
    check_pictures(&pictures[..frames], &upsets);
    let count = |text: &str| log.iter().filter(|line| line.starts_with(text)).count();
    assert_eq!(log.first().map(String::as_str), Some("self-test: SW3/CS7 open"));
    assert_eq!(
        [count("frame failed"), count("frame timed out")],
        [upsets.len(), is_embassy.into()]
    );
    assert_eq!(log.len(), 1 + upsets.len() + usize::from(is_embassy));
    if is_embassy {
        let expected = [[0; 6], [90, 0, 0, 0, 0, 0], [0, 90, 0, 0, 0, 0], [0, 0, 90, 0, 0, 0]];
        assert_eq!(colors, expected.into());
    }
    println!("  {frames} frames, right again after {upsets:?}; no protocol violation");
}

/// Picture `n` is frame `n`: a bar in column `n` over a gradient, above a row that breathes.
fn check_pictures(pictures: &[Vec<Vec<u8>>], upsets: &[Upset]) {
    for (span, pictures) in pictures.chunks(FRAMES_PER_UPSET).enumerate() {
        let spoiled = match span.checked_sub(1).map(|at| upsets[at]) {
            None => 0,
            Some(Upset::Stall) => 2,
            Some(_) => 1,
        };
        let mut breath = BTreeSet::new();
        for (at, picture) in pictures.iter().enumerate().skip(spoiled) {
            let (frame, width) = (span * FRAMES_PER_UPSET + at, picture[0].len());
            let value = |x, y: u8| if x == frame % width { 200 } else { y };
            let mut expected: Vec<Vec<_>> =
                (0..11).map(|y| (0..width).map(|x| value(x, y)).collect()).collect();
            expected[usize::from(OPEN_LED.0 - 1)][usize::from(OPEN_LED.1 - 1)] = 0;
            expected.push(vec![picture[11][0]; width]);
            assert_eq!(*picture, expected, "frame {frame}");
            breath.insert(picture[11][0]);
        }
        assert!(breath.len() > FRAMES_PER_UPSET / 3, "the bottom row does not breathe: {breath:?}");
    }
}
