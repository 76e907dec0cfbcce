//! One C file, as a compiler would see it.

use std::ops::RangeInclusive;

use crate::{
    c::{
        guess,
        macros::Macros,
        preprocessor::{self, Choices, Input, Preprocessed},
        tokens::{self, Joined, Token},
    },
    initializer::{self, Definition},
    input::{self, File},
    support::Outcome,
};

/// Whether a variable of this name is one that is looked for.
pub type IsWanted = fn(&str) -> bool;

/// A C file whose directives have been followed.
pub struct Source<'a> {
    pub file: &'a File,
    /// As they are at the end of the file.
    pub macros: Macros,
    /// The whole file, with what conditions hide.
    pub written: Vec<Token>,
    pub seen: Preprocessed,
}

impl<'a> Source<'a> {
    /// If conditions hide every definition that is `wanted`, they are overruled so that the first is seen.
    pub fn new(file: &'a File, macros: &Macros, wanted: &[IsWanted]) -> Outcome<Self> {
        let written = tokens::split(&file.text)?;
        let header = |name: &str| {
            let path = file.path.as_ref()?.parent()?.join(name);
            Some(input::read(Some(path.is_file().then_some(&path)?)).ok()?.text)
        };
        let run = |choices: &Choices| {
            let input = Input { file: &file.name, tokens: &written, choices, header: &header };
            let mut macros = macros.clone();
            preprocessor::run(&input, &mut macros).map(|seen| (seen, macros))
        };
        let mut choices = Choices::new();
        let (mut seen, mut macros) = run(&choices)?;
        for &is_wanted in wanted {
            if initializer::find(&seen.tokens, is_wanted).is_empty()
                && let Some(first) = initializer::find(&written, is_wanted).first()
            {
                preprocessor::choose_branches_around(&written, first.name.line, &mut choices);
                (seen, macros) = run(&choices)?;
            }
        }
        Ok(Self { file, macros, written, seen })
    }

    pub fn find(&self, is_wanted: IsWanted) -> Vec<Definition<'_>> {
        initializer::find(&self.seen.tokens, is_wanted)
    }

    /// Warns of the guesses that `lines` rest on, and fails if one had nothing to go by.
    pub fn report(&self, lines: RangeInclusive<usize>, warnings: &mut Vec<String>) -> Outcome {
        warnings.extend_from_slice(&self.seen.warnings);
        let overlaps = |(other, _): &&(RangeInclusive<usize>, _)| {
            other.start() <= lines.end() && lines.start() <= other.end()
        };
        let guesses = self.seen.guesses.iter().filter(overlaps).map(|&(_, guess)| guess);
        Ok(guess::report(guesses, Some(&self.file.name), warnings)?)
    }
}

/// Whether `file` has such a definition, under any `#if`. Its name must begin with `prefix`.
pub fn has_definition(file: &File, prefix: &str, is_wanted: IsWanted) -> bool {
    // This spares most files the splitting, which is slow for megabytes of images.
    let text = Joined::new(&file.text).text;
    let is_named = text.contains(prefix)
        && text.split(|sign: char| !sign.is_alphanumeric() && sign != '_').any(is_wanted);
    // A file that cannot be split may still be the one, and is then refused with its line.
    let is_defined = |tokens: Vec<Token>| !initializer::find(&tokens, is_wanted).is_empty();
    is_named && tokens::split(&file.text).map_or(true, is_defined)
}
