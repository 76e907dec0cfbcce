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
#[macro_use]
#[path = "../../../../src/chips/list.rs"]
mod chip_list;
mod matrix;
#[path = "../../../../benches/programs/src/opaque.rs"]
mod opaque;
mod panel;
mod scaling;
mod six_channel;

use core::hint::black_box;

use embedded_hal::digital::{ErrorKind, ErrorType, OutputPin};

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
        ($wanted:tt: $function:path) => {{
            macro_rules! call_it {
                ($chip:ident) => {{
                    use $function as function;
                    function::<is31fl::$chip::Chip>();
                }};
            }
            for_each_chip!($wanted => call_it);
        }};
    }
    each!([auto_breath scaling charlieplexed]: crate::matrix::common);
    each!([auto_breath scaling]: crate::matrix::with_current_and_test);
    each!([auto_breath]: crate::matrix::with_auto_breath);
    each!([HasI2cReset]: crate::matrix::with_iicrst);
    each!([HasPwmFrequency]: crate::matrix::with_pwm_frequency);
    each!([HasFineLevels]: crate::matrix::with_fine_levels);
    each!([auto_breath scaling charlieplexed]: crate::panel::panels);
    each!([auto_breath scaling]: crate::panel::with_test);
    each!([auto_breath]: crate::panel::with_auto_breath);
    each!([HasFineLevels]: crate::panel::with_fine_levels);
    each!([scaling]: crate::scaling::common);
    crate::scaling::with_pwm_frequency::<is31fl::is31fl3741::Chip>();
    crate::scaling::with_pwm_frequency::<is31fl::is31fl3746a::Chip>();
    scaling::settings();
    charlieplexed::everything();
    matrix::values();
    matrix::constant_frames();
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
