//! Calls the blocking API of every chip with values that the compiler cannot know. The panic
//! handler calls a symbol that does not exist, so this links only if no call can reach it.
//!
//! It is never run.

#![no_std]
#![no_main]

/// Makes each call, and keeps its result and all that it changed.
macro_rules! call {
    ($target:ident: $($method:ident $arguments:tt),+ $(,)?) => {$(
        $crate::keep(core::hint::black_box(&mut $target).$method $arguments);
    )+};
}

mod charlieplexed;
mod matrix;
#[path = "../../../../benches/programs/src/opaque.rs"]
mod opaque;
mod panel;
mod scaling;
mod six_channel;

use core::hint::black_box;

use embedded_hal::digital::{ErrorKind, ErrorType, OutputPin};
use is31fl::{
    is31fl3723, is31fl3731, is31fl3733, is31fl3733b, is31fl3736, is31fl3737, is31fl3737b,
    is31fl3740, is31fl3741, is31fl3743a, is31fl3746a,
};

/// Any value of the type, as far as the compiler knows.
fn any<T>() -> T {
    loop {
        if let Some(value) = black_box(None) {
            return value;
        }
    }
}

fn keep<T>(value: T) {
    black_box(value);
}

impl ErrorType for opaque::Opaque {
    type Error = ErrorKind;
}

impl OutputPin for opaque::Opaque {
    fn set_low(&mut self) -> Result<(), ErrorKind> {
        any()
    }

    fn set_high(&mut self) -> Result<(), ErrorKind> {
        any()
    }
}

#[unsafe(no_mangle)]
extern "C" fn _start() {
    macro_rules! each {
        ($function:path: $($chip:ident)+) => {$({
            use $function as function;
            function::<$chip::Chip>();
        })+};
    }
    each!(crate::matrix::common: is31fl3723 is31fl3733 is31fl3733b is31fl3736 is31fl3737 is31fl3737b is31fl3740);
    each!(crate::matrix::common: is31fl3731 is31fl3741 is31fl3743a is31fl3746a);
    each!(crate::matrix::with_current_and_test: is31fl3723 is31fl3733 is31fl3733b is31fl3736 is31fl3737 is31fl3737b is31fl3740);
    each!(crate::matrix::with_current_and_test: is31fl3741 is31fl3743a is31fl3746a);
    each!(crate::matrix::with_auto_breath: is31fl3723 is31fl3733 is31fl3733b is31fl3736 is31fl3737 is31fl3737b is31fl3740);
    each!(crate::matrix::with_iicrst: is31fl3723 is31fl3733 is31fl3733b is31fl3736 is31fl3737 is31fl3737b);
    each!(crate::matrix::with_pwm_frequency: is31fl3723 is31fl3733b is31fl3737b);
    each!(crate::matrix::with_fine_levels: is31fl3740);
    each!(crate::panel::panels: is31fl3731 is31fl3737 is31fl3740 is31fl3741 is31fl3746a);
    each!(crate::panel::with_test: is31fl3737 is31fl3740 is31fl3741 is31fl3746a);
    each!(crate::panel::with_auto_breath: is31fl3737 is31fl3740);
    each!(crate::scaling::common: is31fl3741 is31fl3743a is31fl3746a);
    each!(crate::scaling::with_pwm_frequency: is31fl3741 is31fl3746a);
    scaling::settings();
    charlieplexed::everything();
    matrix::values();
    six_channel::everything();

    if cfg!(feature = "control") {
        keep([1, 2][any::<usize>()]);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn the_driver_can_panic() -> !;
    }
    the_driver_can_panic()
}
