//! What had to be guessed, since the headers and the build's flags are not read.
//!
//! Most guesses in a keyboard's files have nothing to do with its LEDs. So each stays with the lines
//! and the macros that rest on it, and is reported only when one of those is used.

use std::{collections::HashSet, ptr};

use super::keep;

pub struct Guess {
    message: Option<Message>,
    rests_on: Vec<&'static Guess>,
}

pub(super) struct Message {
    pub file: &'static str,
    pub line: usize,
    pub text: String,
    /// Whether there was nothing to go by, so that the result must not be used.
    pub is_error: bool,
}

impl Guess {
    pub(super) fn new(message: Message) -> &'static Self {
        keep(Self { message: Some(message), rests_on: Vec::new() })
    }

    /// One that stands for all of `guesses`, if there are any.
    pub(super) fn all(guesses: impl IntoIterator<Item = &'static Self>) -> Option<&'static Self> {
        let rests_on = Vec::from_iter(guesses);
        match rests_on[..] {
            [] => None,
            [only] => Some(only),
            _ => Some(keep(Self { message: None, rests_on })),
        }
    }
}

/// Adds a warning for each of `guesses`, or fails. The caller names the `file` that it is reading.
pub fn report(
    guesses: impl IntoIterator<Item = &'static Guess>,
    file: Option<&str>,
    warnings: &mut Vec<String>,
) -> Result<(), String> {
    let (mut left, mut seen, mut messages) = (Vec::from_iter(guesses), HashSet::new(), Vec::new());
    while let Some(guess) = left.pop() {
        if seen.insert(ptr::from_ref(guess)) {
            messages.extend(&guess.message);
            left.extend(&guess.rests_on);
        }
    }
    messages.sort_by_key(|message| (message.file, message.line));
    for Message { file: own_file, line, text, is_error } in messages {
        let text = match file {
            Some(file) if file == *own_file => format!("line {line}: {text}"),
            Some(_) => format!("a macro comes from {own_file}: line {line}: {text}"),
            None => format!("{own_file}: line {line}: {text}"),
        };
        if *is_error {
            return Err(text);
        }
        warnings.push(text);
    }
    Ok(())
}
