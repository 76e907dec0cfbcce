//! A file's bytes, as text.

use std::{
    fmt::Display,
    fs,
    io::{Read, stdin},
    path::{Path, PathBuf},
};

use encoding_rs::{UTF_8, WINDOWS_1252};

use crate::support::Outcome;

const MOST_BYTES: u64 = 4 << 20;

pub struct File {
    pub name: String,
    /// It is `None` for standard input.
    pub path: Option<PathBuf>,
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
    read_up_to(MOST_BYTES, file)
}

/// Reads a file that may have nothing to do with the LEDs, and be full of images.
pub fn read_any_size(file: &Path) -> Outcome<File> {
    read_up_to(u64::MAX - 1, Some(file))
}

fn read_up_to(most_bytes: u64, file: Option<&Path>) -> Outcome<File> {
    let name = file.map_or("standard input".into(), |path| path.display().to_string());
    let mut bytes = Vec::new();
    let mut fill = |source: &mut dyn Read| source.take(most_bytes + 1).read_to_end(&mut bytes);
    match file {
        Some(path) => fs::File::open(path).and_then(|mut file| fill(&mut file)),
        None => fill(&mut stdin()),
    }
    .map_err(|error| format!("cannot read {name}: {error}"))?;
    if bytes.len() as u64 > most_bytes {
        return Err(format!("{name} is larger than 4 MB, and so is no file of a keyboard").into());
    }
    // Only comments depend on this choice, and a byte-order mark overrules it.
    let encoding = if str::from_utf8(&bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    let text = encoding.decode(&bytes).0.replace("\r\n", "\n").replace('\r', "\n");
    Ok(File { name, path: file.map(Path::to_owned), text })
}
