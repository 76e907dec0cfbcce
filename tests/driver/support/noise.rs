//! A bus on which errors go on.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use embedded_hal::i2c::{ErrorType, Operation};
use is31fl::sim::{Bus, BusError, Matrix};
use proptest::prelude::*;

use super::{ERROR_KINDS, dice, seeded};

/// A bus that fails the transfers for which `fails` says so, after that many of their bytes.
#[derive(Clone)]
pub struct Noisy {
    bus: Bus,
    fails: Rc<RefCell<dyn FnMut(u8) -> Option<usize>>>,
}

impl Noisy {
    pub fn new(bus: &Bus, fails: impl FnMut(u8) -> Option<usize> + 'static) -> Self {
        Self { bus: bus.clone(), fails: Rc::new(RefCell::new(fails)) }
    }
}

impl ErrorType for Noisy {
    type Error = BusError;
}

impl embedded_hal::i2c::I2c for Noisy {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), BusError> {
        if let Some(byte) = self.fails.borrow_mut()(address) {
            self.bus.fail_at(byte);
        }
        embedded_hal::i2c::I2c::transaction(&mut self.bus, address, parts)
    }
}

impl embedded_hal_async::i2c::I2c for Noisy {
    async fn transaction(
        &mut self,
        address: u8,
        parts: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        embedded_hal::i2c::I2c::transaction(self, address, parts)
    }
}

/// Which transfers fail.
#[derive(Clone, Copy, Debug)]
pub enum Noise {
    None,
    Every(usize),
    /// Every so many of those to one address.
    EveryTo(u8, usize),
    OneIn(usize),
    /// The same, and at one error in the second number, the chip loses its power.
    Outages(usize, usize),
}

/// It sets the noise on a bus.
#[derive(Clone)]
pub struct Cable(Rc<Cell<Noise>>);

impl Cable {
    /// A healthy cable, and what a `Noisy` needs to follow it. The `seed` chooses each error's kind
    /// and byte.
    pub fn new(
        bus: &Bus,
        chips: Vec<(u8, Matrix)>,
        seed: u64,
    ) -> (Self, impl FnMut(u8) -> Option<usize> + use<>) {
        let (cable, bus, mut below) =
            (Self(Rc::new(Cell::new(Noise::None))), bus.clone(), dice(seed));
        let (noise, mut count, mut outage) = (cable.0.clone(), below(100), None);
        let fails = move |address| {
            if let Some(address) = outage.take() {
                chips
                    .iter()
                    .filter(|(at, _)| *at == address)
                    .for_each(|(_, chip)| chip.power_cycle());
            }
            let fails = match noise.get() {
                Noise::None => false,
                Noise::EveryTo(only, _) if only != address => false,
                Noise::Every(period) | Noise::EveryTo(_, period) => {
                    count += 1;
                    count % period == 0
                }
                Noise::OneIn(odds) | Noise::Outages(odds, _) => below(odds) == 0,
            };
            if fails && matches!(noise.get(), Noise::Outages(_, odds) if below(odds) == 0) {
                outage = Some(address);
            }
            bus.set_error_kind(ERROR_KINDS[below(ERROR_KINDS.len())]);
            fails.then(|| below(3))
        };
        (cable, fails)
    }

    pub fn set(&self, noise: Noise) {
        self.0.set(noise);
    }
}

/// How a program sends, and how many calls the manual allows a change for that.
#[derive(Clone, Copy, Debug)]
pub enum Pace {
    Flushes,
    Slices(usize),
}

impl Pace {
    pub fn any() -> impl Strategy<Value = Self> {
        prop_oneof![Just(Self::Flushes), Just(Self::Slices(40))]
    }

    pub fn patience(self) -> usize {
        match self {
            Self::Flushes => 50,
            Self::Slices(40) => 300,
            Self::Slices(_) => 3000,
        }
    }
}

/// The worst buses most often.
pub fn periods() -> impl Strategy<Value = usize> {
    prop_oneof![2 => Just(5), 2 => 6..10usize, 1 => 10..60usize]
}

/// What a program may ask for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    /// One LED in so many changes.
    Picture(usize),
    Current,
    Shutdown,
    Wake,
}

impl Change {
    pub fn any() -> impl Strategy<Value = Self> {
        let others = prop::sample::select(vec![Self::Current, Self::Shutdown, Self::Wake]);
        prop_oneof![1 => (1..8usize).prop_map(Self::Picture), 2 => others]
    }
}

/// Checks that in 99 seeded runs of 100, at both budgets, `slices_until_lit` gives a number.
pub fn assert_nearly_always_lit(slices_until_lit: impl Fn(u64, Pace) -> Option<usize>) {
    let runs = seeded(100).cases;
    for pace in [Pace::Slices(40), Pace::Slices(9)] {
        let slices: Vec<_> = (0..runs).map(|seed| slices_until_lit(seed.into(), pace)).collect();
        let late = slices.iter().filter(|slices| slices.is_none()).count();
        assert!(100 * late <= runs as usize, "{pace:?}: {slices:?}");
    }
}
