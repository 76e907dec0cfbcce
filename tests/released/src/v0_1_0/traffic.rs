//! Users' mock tests hold exact bytes, so on a healthy bus a call goes on sending what it sent.
//!
//! Each case makes seeded random calls, and compares a digest of the transfers with that of the
//! release. The calls leave out the few sequences whose bytes the changelog lists as corrected.

use std::{cell::Cell, convert::Infallible};

use embedded_hal::{
    delay::DelayNs,
    i2c::{ErrorType, I2c, Operation},
};
use is31fl::{
    Transport, address::Address, board::*, is31fl3723, is31fl3736, is31fl3737, is31fl3740, layout,
    matrix::*,
};

const CALLS: usize = 3000;

/// A bus, and a delay, that folds all that it is given into an FNV-1a digest.
#[derive(Clone, Copy)]
struct Digest<'a>(&'a Cell<u32>);

impl Digest<'_> {
    fn add(self, bytes: &[u8]) {
        for &byte in bytes {
            self.0.set((self.0.get() ^ u32::from(byte)).wrapping_mul(0x0100_0193));
        }
    }
}

impl ErrorType for Digest<'_> {
    type Error = Infallible;
}

impl I2c for Digest<'_> {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), Infallible> {
        for part in parts {
            self.add(&[address]);
            if let Operation::Write(bytes) = part {
                self.add(bytes);
            }
        }
        Ok(())
    }
}

impl DelayNs for Digest<'_> {
    fn delay_ns(&mut self, ns: u32) {
        self.add(&ns.to_le_bytes());
    }
}

/// Numbers below a bound, the same on every run.
fn dice() -> impl FnMut(usize) -> usize {
    let mut state = 1u64;
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    }
}

fn mode(choice: usize) -> LedMode {
    PatternSlot::ALL.get(choice).map_or(LedMode::Pwm, |&slot| LedMode::Breath(slot))
}

fn of_driver<C: MatrixChip>(transport: Option<Transport>) -> u32 {
    let (digest, mut below) = (Cell::new(0x811C_9DC5), dice());
    let mut leds = Driver::<C, _>::new(Digest(&digest), Address::default());
    transport.into_iter().for_each(|transport| leds.set_transport(transport));
    leds.init(Config::default(), &mut Digest(&digest)).unwrap();
    for _ in 0..CALLS {
        let (led, share) = (Led::all().nth(below(Led::<C>::COUNT)).unwrap(), below(11));
        match below(20) {
            0..3 => {
                let mut value =
                    |led| if below(10) < share { below(256) as u8 } else { leds.get(led) };
                let frame = Frame::from_fn(&mut value);
                leds.set_frame(&frame);
            }
            3 => leds.fill(below(3) as u8),
            4 => leds.set(led, below(256) as u8),
            5 => leds.set_enabled(led, share > 3),
            6 => leds.set_modes(Led::all().filter(|_| below(30) < share), mode(share % 4)),
            7 => leds.set_global_current(below(256) as u8),
            8 => leds.set_interrupt_mask(InterruptMask::from_bits_truncate(share as u8)),
            9..12 => leds.flush().unwrap(),
            12..16 => Digest(&digest).add(&[leds.flush_slice(9 + below(90)).unwrap() as u8]),
            16 => leds.shutdown().unwrap(),
            _ => {
                leds.flush().unwrap();
                leds.set(led, 1);
                match below(6) {
                    0 => leds.start_breathing(),
                    1 => leds.stop_breathing(),
                    2 => leds.restore(),
                    3 => leds.detect_faults(&mut Digest(&digest)).map(drop),
                    _ => leds.wake(),
                }
                .unwrap();
            }
        }
    }
    digest.get()
}

fn of_panel(limit: Option<u32>) -> u32 {
    type Chip = is31fl3737::Chip;
    let (digest, mut below) = (Cell::new(0x811C_9DC5), dice());
    let driver = |chip| Driver::<Chip, _>::new(Digest(&digest), Address::all().nth(chip).unwrap());
    let layout = layout!(grid: Grid::rgb_on_cs::<Chip>(ColorOrder::Grb).tiled(3, 1));
    let mut panel = Panel::new([0, 1, 2].map(driver), layout);
    limit
        .into_iter()
        .for_each(|limit| panel.set_power_limit(ExternalResistor::ohms::<20_000>(), limit));
    panel.init(Config::default(), &mut Digest(&digest)).unwrap();
    for _ in 0..CALLS {
        let (index, color) = (below(144), [(); 3].map(|()| below(4) as u8 * 80));
        match below(20) {
            0 => panel.fill(color),
            1..3 => panel.set_colors((0..index).map(|_| [(); 3].map(|()| below(2) as u8))),
            3..6 => panel.set(index, color).unwrap(),
            6 => panel.set_mode(index, mode(below(4))).unwrap(),
            7 => panel.set_global_current(below(256) as u8),
            8..10 => panel.flush().unwrap(),
            10..17 => Digest(&digest).add(&[panel.flush_slice(9 + below(90)).unwrap() as u8]),
            17 => panel.shutdown().unwrap(),
            _ => {
                panel.flush().unwrap();
                panel.set(index, color).unwrap();
                match below(6) {
                    0 => panel.start_breathing().unwrap(),
                    1 => panel.stop_breathing().unwrap(),
                    2 => panel.restore().unwrap(),
                    3 => _ = panel.detect_faults(&mut Digest(&digest)).unwrap(),
                    _ => panel.wake().unwrap(),
                }
            }
        }
        Digest(&digest).add(&[panel.needs_flush().into()]);
    }
    digest.get()
}

#[test]
fn each_wiring() {
    let digests = [
        of_driver::<is31fl3723::Chip>(None),
        of_driver::<is31fl3736::Chip>(None),
        of_driver::<is31fl3737::Chip>(None),
        of_driver::<is31fl3740::Chip>(None),
    ];
    assert_eq!(digests, [0x227E_ED5C, 0xA8F5_1AA5, 0x2AD9_0821, 0x25B6_2113]);
}

#[test]
fn short_writes_and_wide_gaps() {
    let digests = [(2, 2), (16, 2), (32, 0), (32, 2), (60, 30), (193, 40)].map(|(write, gap)| {
        let transport = Transport::new().with_max_write(write).unwrap().with_max_gap(gap);
        of_driver::<is31fl3737::Chip>(Some(transport))
    });
    assert_eq!(
        digests,
        [0x979E_1A67, 0x2569_C762, 0x40F8_6691, 0x034C_5A9A, 0x05E5_0287, 0x48CA_C7EF]
    );
}

#[test]
fn a_panel_without_a_limit_and_with_one_that_is_out_of_reach() {
    assert_eq!([None, Some(5000)].map(of_panel), [0xA1E3_990B; 2]);
}
