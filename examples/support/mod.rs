//! What the examples that run on a PC share.

#![allow(dead_code, unused_macros, reason = "each example uses a part of this")]

#[cfg(feature = "sim")]
pub mod screen;

use std::{error::Error, io, process::ExitCode};

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Calls `function::<Chip>(…)` for the chip that a `sim::Model` names.
macro_rules! with_chip {
    ($model:expr, $function:ident $arguments:tt) => {{
        use is31fl::sim::Model;
        match $model {
            Model::Is31fl3723 => $function::<is31fl::is31fl3723::Chip> $arguments,
            Model::Is31fl3731 => $function::<is31fl::is31fl3731::Chip> $arguments,
            Model::Is31fl3733 => $function::<is31fl::is31fl3733::Chip> $arguments,
            Model::Is31fl3733b => $function::<is31fl::is31fl3733b::Chip> $arguments,
            Model::Is31fl3736 => $function::<is31fl::is31fl3736::Chip> $arguments,
            Model::Is31fl3737 => $function::<is31fl::is31fl3737::Chip> $arguments,
            Model::Is31fl3737b => $function::<is31fl::is31fl3737b::Chip> $arguments,
            Model::Is31fl3740 => $function::<is31fl::is31fl3740::Chip> $arguments,
            Model::Is31fl3741 => $function::<is31fl::is31fl3741::Chip> $arguments,
            Model::Is31fl3743a => $function::<is31fl::is31fl3743a::Chip> $arguments,
            Model::Is31fl3746a => $function::<is31fl::is31fl3746a::Chip> $arguments,
            other => Err(format!("the examples have no driver for the {other}").into()),
        }
    }};
}

/// Prints what was wrong with the arguments, and how to use the program.
pub fn refuse_arguments(error: &lexopt::Error, usage: &str) -> ExitCode {
    eprintln!("error: {error}\n\n{usage}");
    ExitCode::from(2)
}

/// Ends a program, with its error in plain words.
pub fn finish(outcome: Outcome) -> ExitCode {
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    // A reader such as `head` has seen enough.
    if error
        .downcast_ref()
        .is_some_and(|error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

/// Fails if the simulator saw a chip used against its datasheet.
#[cfg(feature = "sim")]
pub fn check_protocol(bus: &is31fl::sim::Bus) -> Outcome {
    bus.violations().first().map_or(Ok(()), |violation| Err(violation.to_string().into()))
}
