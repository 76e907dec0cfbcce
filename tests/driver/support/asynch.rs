//! What the `io` tests use to run async. `blocking` has the same names.

use std::{
    fmt::Debug,
    pin::pin,
    task::{Context, Poll, Waker},
};

use embassy_embedded_hal::shared_bus::asynch::i2c::I2cDevice;
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
pub use embedded_hal_async::i2c::I2c;
pub use is31fl::Async as Mode;
use is31fl::sim::{Bus, Habit};
#[cfg(feature = "smart-leds")]
pub use smart_leds::SmartLedsWriteAsync as Strip;

use super::{Cut, blocking};

pub const CUTS: &[fn(usize) -> Cut] = &[
    Cut::error,
    Cut::Drop,
    Cut::DropInDelay,
    |byte| Cut::DropOn(Habit::LeavesOpen, byte),
    |byte| Cut::DropOn(Habit::FinishesAlone, byte),
    |byte| Cut::DropOn(Habit::ReadsLate, byte),
];

macro_rules! new {
    ($driver:ty, $($argument:expr),+) => {
        <$driver>::new_async($($argument),+)
    };
}
pub(crate) use new;

/// Devices on one bus, shared through embassy.
pub fn shared(bus: &Bus) -> impl Fn() -> Shared + use<> {
    let bus = &*Box::leak(Box::new(Mutex::new(bus.clone())));
    || Shared::new(bus)
}
pub type Shared = I2cDevice<'static, NoopRawMutex, Bus>;

/// More than any call needs: only a simulated delay or pin makes one wait.
const PATIENCE: usize = 200;

/// Polls `future` at most `polls` times, and then drops it.
pub fn poll_times<F: Future>(future: F, polls: usize) -> Option<F::Output> {
    let mut future = pin!(future);
    (0..polls).find_map(|_| match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}

pub fn run<F: Future>(future: F) -> F::Output {
    poll_times(future, PATIENCE).expect("the future never finished")
}

macro_rules! interrupted {
    ($bus:expr, $cut:expr, $call:expr) => {
        $crate::support::asynch::was_cut(&$bus, $cut, $call)
    };
}
pub(crate) use interrupted;

pub fn was_cut<T, E: Debug>(bus: &Bus, cut: Cut, call: impl Future<Output = Result<T, E>>) -> bool {
    blocking::arm(bus, cut);
    let polls = match cut {
        Cut::Error(..) => return blocking::was_cut(bus, cut, run(call)),
        Cut::Drop(_) | Cut::DropOn(..) => PATIENCE,
        Cut::DropInDelay(delay) => delay + 1,
    };
    let finished = poll_times(call, polls).map(Result::unwrap).is_some();
    bus.disarm();
    !finished
}

macro_rules! attempted {
    ($bus:expr, $cut:expr, $call:expr) => {
        $crate::support::asynch::has_succeeded(&$bus, $cut, $call)
    };
}
pub(crate) use attempted;

pub fn has_succeeded<T, E>(bus: &Bus, cut: Cut, call: impl Future<Output = Result<T, E>>) -> bool {
    blocking::arm(bus, cut);
    let polls = if let Cut::DropInDelay(delay) = cut { delay + 1 } else { PATIENCE };
    let outcome = poll_times(call, polls);
    bus.disarm();
    matches!(outcome, Some(Ok(_)))
}
