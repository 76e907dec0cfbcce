//! One C file, as a compiler would see it.

use std::ops::RangeInclusive;

use crate::{
    initializer::{self, Definition},
    input::File,
    macros::Macros,
    preprocessor::{self, Choices, Preprocessed},
    support::Outcome,
    tokens::{self, Token},
};

/// Whether a variable of this name is one that is looked for.
pub type IsWanted = fn(&str) -> bool;

/// A C file in which `#if` has been followed.
pub struct Source<'a> {
    pub macros: Macros,
    seen: Preprocessed<'a>,
}

impl<'a> Source<'a> {
    /// If conditions hide every definition that is `wanted`, they are overruled so that the first is seen.
    pub fn new(file: &'a File, macros: &Macros, wanted: &[IsWanted]) -> Outcome<Self> {
        let (tokens, mut choices) = (tokens::split(&file.text)?, Choices::new());
        let mut source = Self::with_choices(&tokens, file, macros, &choices)?;
        for &is_wanted in wanted {
            if let ([], [first, ..]) =
                (&source.find(is_wanted)[..], &initializer::find(&tokens, is_wanted)[..])
            {
                preprocessor::choose_branches_around(&tokens, first.name.line, &mut choices);
                source = Self::with_choices(&tokens, file, macros, &choices)?;
            }
        }
        Ok(source)
    }

    fn with_choices(
        tokens: &[Token<'a>],
        file: &File,
        macros: &Macros,
        choices: &Choices,
    ) -> Outcome<Self> {
        let mut macros = macros.clone();
        Ok(Self { seen: preprocessor::run(tokens, &file.name, &mut macros, choices)?, macros })
    }

    pub fn find(&self, is_wanted: IsWanted) -> Vec<Definition<'_>> {
        initializer::find(&self.seen.tokens, is_wanted)
    }

    /// The warnings for the guesses that bear on `lines`.
    pub fn guesses_at(&self, lines: RangeInclusive<usize>) -> impl Iterator<Item = String> {
        let guesses = self.seen.guesses.iter();
        guesses
            .filter(move |guess| {
                guess.lines.start() <= lines.end() && lines.start() <= guess.lines.end()
            })
            .map(|guess| guess.warning())
    }
}

/// Whether `file` has such a definition, under any `#if`.
pub fn has_definition(file: &File, is_wanted: IsWanted) -> bool {
    // A file that cannot be split may still be the one, and is then refused with its line.
    match tokens::split(&file.text) {
        Ok(tokens) => !initializer::find(&tokens, is_wanted).is_empty(),
        Err(_) => {
            file.text.split(|sign: char| !sign.is_alphanumeric() && sign != '_').any(is_wanted)
        }
    }
}
