//! What all the matrix chips share: the driver, and the values that it takes and gives.
//!
//! Each chip's module, such as [`is31fl3737`](crate::is31fl3737), has aliases of the types here
//! that depend on the chip. Every method is documented on [`Driver`]. The
//! [scaling chips](crate::scaling) have no auto-breath and no on/off bits, and settings of their own.
//! The [IS31FL3731](crate::is31fl3731) has no global current or open/short test, and breathes in its
//! own way. [`AnyMatrix`] is the bound for code that serves them all.
//!
//! | To | Use |
//! |---|---|
//! | start | [`init`](Driver::init), [`Config`], [`set_transport`](Driver::set_transport) |
//! | draw | [`set`](Driver::set), [`fill`](Driver::fill), [`set_frame`](Driver::set_frame), [`set_enabled`](Driver::set_enabled) |
//! | send | [`flush`](Driver::flush), [`flush_slice`](Driver::flush_slice) |
//! | recover | [`check_power`](Driver::check_power), [`refresh`](Driver::refresh), [`restore`](Driver::restore) |
//! | dim | [`set_global_current`](Driver::set_global_current), [`ExternalResistor`], [`gamma`](crate::gamma) |
//! | breathe | [`set_pattern`](Driver::set_pattern), [`set_mode`](Driver::set_mode), [`start_breathing`](Driver::start_breathing) |
//! | test | [`detect_faults`](Driver::detect_faults), [`probe`](Driver::probe) |
//! | be told | [`set_interrupt_mask`](Driver::set_interrupt_mask), [`take_interrupts`](Driver::take_interrupts), [`wait_for_interrupt`](Driver::wait_for_interrupt) |
//! | sleep | [`shutdown`](Driver::shutdown), [`wake`](Driver::wake), [`hardware_shutdown`](Driver::hardware_shutdown), [`hardware_wake`](Driver::hardware_wake) |

pub use crate::{
    drivers::{
        auto_breath::{
            Config, EndState, HoldTime, InterruptMask, InterruptStatus, LedMode, Loops, OffTime,
            Pattern, PatternSlot, Phase, PwmFrequency, RampTime, Timebase,
        },
        paged::{AnyMatrix, ClockRole, Driver, HasFaultTest, HasGlobalCurrent, HasOnOffBits},
    },
    values::{
        Progress,
        chip::{AutoBreath, HasI2cReset, HasPwmFrequency, MatrixChip, Pinout},
        current::ExternalResistor,
        faults::{Fault, FaultKind, Faults, FaultsIter, Health},
        frame::Frame,
        led::Led,
        level::{HasFineLevels, Level},
        resistor::{PlainResistor, PullResistor, TimedResistor},
    },
};
