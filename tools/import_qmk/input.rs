//! A file's bytes, as text.

use std::{
    fmt::Display,
    fs,
    io::{Read, stdin},
    path::Path,
};

use encoding_rs::{UTF_8, WINDOWS_1252};

use crate::support::Outcome;

const MOST_BYTES: usize = 4 << 20;

pub struct File {
    pub name: String,
    pub text: String,
}

impl File {
    /// Puts the file's name before a message about it.
    pub fn about(&self, message: impl Display) -> String {
        format!("{}: {message}", self.name)
    }
}

/// Reads `file`, or standard input. Every line of the result ends in `\n` alone.
pub fn read(file: Option<&Path>) -> Outcome<File> {
    let name = file.map_or("standard input".into(), |path| path.display().to_string());
    let mut bytes = Vec::new();
    let mut fill =
        |source: &mut dyn Read| source.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes);
    match file {
        Some(path) => fs::File::open(path).and_then(|mut file| fill(&mut file)),
        None => fill(&mut stdin()),
    }
    .map_err(|error| format!("cannot read {name}: {error}"))?;
    if bytes.len() > MOST_BYTES {
        return Err(format!("{name} is larger than 4 MB, and so is no file of a keyboard").into());
    }
    // Only comments depend on this choice, and a byte-order mark overrules it.
    let encoding = if str::from_utf8(&bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    Ok(File { name, text: encoding.decode(&bytes).0.replace("\r\n", "\n").replace('\r', "\n") })
}
