//! What the `io` tests use to run blocking. `asynch` has the same names.

use std::fmt::Debug;

pub use embedded_hal::i2c::I2c;
pub use is31fl::Blocking as Mode;
use is31fl::sim::{Bus, Habit};
#[cfg(feature = "smart-leds")]
pub use smart_leds::SmartLedsWrite as Strip;

use super::Cut;

pub const CUTS: &[fn(usize) -> Cut] = &[Cut::error];

/// Builds a driver of the given type.
macro_rules! new {
    ($driver:ty, $($argument:expr),+) => {
        <$driver>::new($($argument),+)
    };
}
pub(crate) use new;

/// Devices on one bus, shared through embedded-hal-bus.
pub fn shared(bus: &Bus) -> impl Fn() -> Shared + use<> {
    let bus = &*Box::leak(Box::new(std::cell::RefCell::new(bus.clone())));
    || Shared::new(bus)
}
pub type Shared = embedded_hal_bus::i2c::RefCellDevice<'static, Bus>;

/// Gives the result of an I/O call.
pub fn run<T>(result: T) -> T {
    result
}

/// Breaks an I/O call at a `Cut`, and gives whether it got that far.
macro_rules! interrupted {
    ($bus:expr, $cut:expr, $call:expr) => {{
        let cut = $cut;
        $crate::support::blocking::arm(&$bus, cut);
        $crate::support::blocking::was_cut(&$bus, cut, $call)
    }};
}
pub(crate) use interrupted;

/// Like `interrupted`, for a call that may fail anyway. Gives whether it succeeded.
macro_rules! attempted {
    ($bus:expr, $cut:expr, $call:expr) => {{
        $crate::support::blocking::arm(&$bus, $cut);
        let has_succeeded = $call.is_ok();
        $bus.disarm();
        has_succeeded
    }};
}
pub(crate) use attempted;

pub fn arm(bus: &Bus, cut: Cut) {
    match cut {
        Cut::Error(kind, byte) => {
            bus.set_error_kind(kind);
            bus.fail_at(byte);
        }
        Cut::Drop(byte) => arm(bus, Cut::DropOn(Habit::Aborts, byte)),
        Cut::DropOn(habit, byte) => {
            bus.set_habit(habit);
            bus.stall_at(byte);
        }
        Cut::DropInDelay(_) => {}
    }
}

/// Also checks that the bus's own error reached the caller.
pub fn was_cut<T, E: Debug>(bus: &Bus, cut: Cut, result: Result<T, E>) -> bool {
    let was_cut = !bus.disarm();
    match result {
        Ok(_) => assert!(!was_cut, "a bus error was swallowed"),
        Err(error) => {
            assert!(was_cut && format!("{error:?}").contains(&name_of_error(cut)), "{error:?}")
        }
    }
    was_cut
}

/// The `Debug` output of the error that a bus gives for `cut`.
fn name_of_error(cut: Cut) -> String {
    let mut bus = Bus::new();
    arm(&bus, cut);
    format!("{:?}", embedded_hal::i2c::I2c::write(&mut bus, 0x50, &[0]).unwrap_err())
}
