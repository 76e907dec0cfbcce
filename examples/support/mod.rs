//! What the examples that run on a PC share.

#![allow(dead_code, unused_macros, reason = "each example uses a part of this")]

#[macro_use]
#[path = "../../src/chips/list.rs"]
mod chip_list;
#[cfg(feature = "sim")]
pub mod screen;

use std::{error::Error, io, process::ExitCode};

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Calls `function::<Chip>(…)` for the chip that a `sim::Model` names.
macro_rules! with_chip {
    ($model:expr, $function:ident $arguments:tt) => {
        matrix_chips!(with_chip, @, ($model), $function, $arguments)
    };
    (@ $model:tt $function:ident $arguments:tt $($chip:ident $name:ident $kind:ident $abilities:tt)+) => {
        match $model {
            $(is31fl::sim::Model::$name => $function::<is31fl::$chip::Chip> $arguments,)+
            other => Err(format!("the examples have no driver for the {other}").into()),
        }
    };
}

/// The part numbers of the matrix chips, as the option `--chip` takes them.
pub fn chip_numbers() -> String {
    macro_rules! modules {
        ($($chip:ident $name:ident $kind:ident $abilities:tt)+) => { [$(stringify!($chip)),+] };
    }
    matrix_chips!(modules).map(|module| module.trim_start_matches("is31fl")).join(", ")
}

/// Prints how to use the program, and ends it.
pub fn show_help(usage: &str) -> ! {
    println!("{}", usage.replace("{chips}", &chip_numbers()));
    std::process::exit(0)
}

/// Prints what was wrong with the arguments, and how to use the program.
pub fn refuse_arguments(error: &lexopt::Error, usage: &str) -> ExitCode {
    eprintln!("error: {error}\n\n{}", usage.replace("{chips}", &chip_numbers()));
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
