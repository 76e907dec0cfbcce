//! The matrix chips that scale each LED's current: the IS31FL3741, IS31FL3743A and IS31FL3746A.
//!
//! Their driver is the [`Driver`](crate::matrix::Driver) of every matrix chip, with a scaling for each LED in place of
//! auto-breath and on/off bits. Each chip's module, such as [`is31fl3741`](crate::is31fl3741), has
//! aliases for its types. This module has the settings that only these chips take.
//!
//! | To | Use | Chips |
//! |---|---|---|
//! | balance white, or switch an LED off | [`set_scaling`](crate::matrix::Driver::set_scaling) | all |
//! | scan fewer rows, for more light | [`Config::with_scanned_rows`] | all |
//! | stop ghosting | [`Config::with_sw_pull_down`], [`Config::with_cs_pull_up`] | all |
//! | choose the PWM frequency | [`Config::with_pwm_frequency`] | 3741, 3746A |
//! | suit the bus voltage | [`Config::with_logic_levels`] | 3741, 3743A |
//! | lessen noise | [`Config::with_spread_spectrum`], [`Config::with_phase_delay`] | 3743A, 3746A |
//! | dim when hot | [`Config::with_thermal_roll_off`] | 3743A, 3746A |
//! | share a clock | [`Config::with_clock_role`] | 3743A |
//! | be told of faults | [`InterruptMask`] | 3741 |

pub use crate::drivers::scaling::{
    chip::{
        HasInterrupts, HasLogicLevels, HasPhaseDelay, HasSpreadSpectrum, HasSync,
        HasThermalRollOff, ScalingChip,
    },
    config::Config,
    map::Scaling,
    values::{
        InterruptMask, InterruptStatus, LogicLevels, RollOffCurrent, RollOffStart, SpreadCycle,
        SpreadRange, SpreadSpectrum, SwitchedResistor, ThermalRollOff,
    },
};
