//! The macros that are defined, and what they stand for.

use std::collections::{BTreeMap, BTreeSet};

use crate::{expression, tokens};

/// An expansion that takes more steps is given up, since macros can double at each level.
const MOST_STEPS: usize = 2_000;

#[derive(Clone)]
pub struct Macro {
    body: Vec<String>,
    /// Where it was defined, as the start of a message.
    pub place: String,
    /// It is 0 unless a file defined it.
    pub line: usize,
}

#[derive(Clone, Default)]
pub struct Macros {
    defined: BTreeMap<String, Macro>,
    undefined: BTreeSet<String>,
    /// The names that the command line has settled, which no file can change.
    fixed: BTreeSet<String>,
}

impl Macros {
    pub fn define(&mut self, name: &str, body: &[&str], place: String, line: usize) {
        if !self.fixed.contains(name) {
            let body = body.iter().map(|word| word.to_string()).collect();
            self.defined.insert(name.into(), Macro { body, place, line });
        }
    }

    pub fn undefine(&mut self, name: &str) {
        if !self.fixed.contains(name) {
            self.defined.remove(name);
            self.undefined.insert(name.into());
        }
    }

    /// Takes the `value` of a flag. `None` means that `name` is not defined.
    pub fn fix(&mut self, name: &str, value: Option<&str>) {
        self.fixed.remove(name);
        match value {
            Some(value) => self.define(name, &tokens::words(value), "--define".into(), 0),
            None => self.undefine(name),
        }
        self.fixed.insert(name.into());
    }

    pub fn get(&self, name: &str) -> Option<&Macro> {
        self.defined.get(name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&String, &Macro)> {
        self.defined.iter()
    }

    /// Whether a file or a flag has said that `name` is defined, or that it is not.
    pub fn knows(&self, name: &str) -> bool {
        self.defined.contains_key(name) || self.undefined.contains(name)
    }

    /// `words`, with each macro replaced by what it stands for.
    pub fn expand<'a>(&'a self, words: &[&'a str]) -> Option<Vec<&'a str>> {
        let (mut left, mut expanded): (Vec<&str>, _) =
            (words.iter().rev().copied().collect(), Vec::new());
        for _ in 0..MOST_STEPS {
            let Some(word) = left.pop() else { return Some(expanded) };
            match self.get(word) {
                Some(found) => left.extend(found.body.iter().rev().map(String::as_str)),
                None => expanded.push(word),
            }
            if left.len() > MOST_STEPS {
                break;
            }
        }
        None
    }

    pub fn evaluate(&self, words: &[&str]) -> Option<i64> {
        expression::evaluate(&self.expand(words)?)
    }
}
