//! Reads C as GCC's preprocessor does. It knows nothing of QMK.
//!
//! It differs from a compiler in three ways, which is why it is no crate. It keeps comments. It
//! lacks the headers, so it tracks what rests on a [guess](guess::Guess). And what it cannot follow
//! becomes a token, which is an error only for whoever needs that part of the file.

mod expansion;
pub mod expression;
pub mod guess;
pub mod macros;
pub mod preprocessor;
pub mod tokens;

use std::fmt::Display;

pub fn error_at<T, E: From<String>>(line: usize, cause: impl Display) -> Result<T, E> {
    Err(format!("line {line}: {cause}").into())
}

/// Keeps `value` until the program ends. That is soon, and tokens and macros outlive their files.
fn keep<T: ?Sized>(value: impl Into<Box<T>>) -> &'static T {
    Box::leak(value.into())
}
