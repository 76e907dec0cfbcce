//! Follows `#if` and `#define`, to find the lines that a compiler would see.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::RangeInclusive,
};

use crate::{
    expression,
    macros::Macros,
    support::Outcome,
    tokens::{self, Kind, Token, error_at},
};

const MOST_NESTING: usize = 64;

/// A condition that was settled without knowing all the macros in it, or was overruled.
pub struct Guess {
    /// From its `#if` to its `#endif`.
    pub lines: RangeInclusive<usize>,
    names: BTreeSet<String>,
    is_forced: bool,
}

impl Guess {
    pub fn warning(&self) -> String {
        let (line, names) = (self.lines.start(), Vec::from_iter(self.names.iter().cloned()));
        let taken = if self.is_forced {
            "so the lines with the LEDs were taken"
        } else {
            "which counts as not defined"
        };
        match names.first() {
            Some(first) => format!(
                "line {line}: nothing defines {}, {taken}; choose with --define {first} or --undefine {first}",
                names.join(" or ")
            ),
            None => format!("line {line}: this condition hides the only definition, {taken}"),
        }
    }
}

/// For the line of an `#if`, the line of the branch that must be taken.
pub type Choices = BTreeMap<usize, usize>;

/// An `#if` that has not ended.
struct Group {
    line: usize,
    is_active: bool,
    /// Whether no later branch can be taken.
    is_settled: bool,
    /// Whether a choice has overruled a condition.
    is_forced: bool,
    unknown: BTreeSet<String>,
}

pub struct Preprocessed<'a> {
    pub tokens: Vec<Token<'a>>,
    pub guesses: Vec<Guess>,
}

/// The name of a directive and the words after it. Other tokens have none.
pub fn directive<'a>(token: &Token<'a>) -> Option<(&'a str, Vec<&'a str>)> {
    let words =
        tokens::words(token.text.strip_prefix('#').filter(|_| token.kind == Kind::Directive)?);
    words.split_first().map(|(name, words)| (*name, words.to_vec()))
}

/// Adds to `choices` the branches around `line`, unless it already has others for their `#if`s.
pub fn choose_branches_around(tokens: &[Token], line: usize, choices: &mut Choices) {
    let mut open: Vec<(usize, usize)> = Vec::new();
    for token in tokens.iter().take_while(|token| token.line < line) {
        match (directive(token).map(|(name, _)| name), open.last_mut()) {
            (Some("if" | "ifdef" | "ifndef"), _) => open.push((token.line, token.line)),
            (Some("elif" | "else"), Some((_, branch))) => *branch = token.line,
            (Some("endif"), _) => drop(open.pop()),
            _ => {}
        }
    }
    for (group, branch) in open {
        choices.entry(group).or_insert(branch);
    }
}

/// `file` is for messages about the macros that it defines.
pub fn run<'a>(
    tokens: &[Token<'a>],
    file: &str,
    macros: &mut Macros,
    choices: &Choices,
) -> Outcome<Preprocessed<'a>> {
    let mut result = Preprocessed { tokens: Vec::new(), guesses: Vec::new() };
    let mut groups: Vec<Group> = Vec::new();
    for token in tokens {
        let (line, is_active) = (token.line, groups.last().is_none_or(|group| group.is_active));
        let (name, words) = directive(token).unwrap_or_default();
        if matches!(name, "if" | "ifdef" | "ifndef") {
            if groups.len() == MOST_NESTING {
                return error_at(line, format!("more than {MOST_NESTING} `#if`s are nested here"));
            }
            groups.push(Group {
                line,
                is_active: false,
                is_settled: !is_active,
                is_forced: false,
                unknown: BTreeSet::new(),
            });
        }
        match (name, words.as_slice()) {
            ("if" | "ifdef" | "ifndef" | "elif" | "else", _) => {
                // An excerpt of a file may lack the `#if`.
                let Some(group) = groups.last_mut() else { continue };
                group.enter_branch(
                    name,
                    &words,
                    macros,
                    choices.get(&group.line).map(|&chosen| chosen == line),
                );
            }
            ("endif", _) => {
                let Some(group) = groups.pop() else { continue };
                result.guesses.extend(group.into_guess(line, macros));
            }
            _ if !is_active => {}
            ("define", [name, body @ ..]) => {
                macros.define(name, body, format!("{file}: line {line}"), line)
            }
            ("undef", [name, ..]) => macros.undefine(name),
            ("pragma", _) => {}
            _ => result.tokens.push(*token),
        }
    }
    // An excerpt of a file may lack its last `#endif`s.
    result
        .guesses
        .extend(groups.into_iter().filter_map(|group| group.into_guess(usize::MAX, macros)));
    Ok(result)
}

impl Group {
    fn enter_branch(
        &mut self,
        directive: &str,
        words: &[&str],
        macros: &Macros,
        is_chosen: Option<bool>,
    ) {
        if self.is_settled {
            self.is_active = false;
            return;
        }
        let holds = match (directive, words) {
            ("ifdef", [name, ..]) => self.is_defined(name, macros),
            ("ifndef", [name, ..]) => !self.is_defined(name, macros),
            ("else", _) => true,
            _ => self.holds(words, macros),
        };
        self.is_active = is_chosen.unwrap_or(holds);
        self.is_forced |= self.is_active != holds;
        self.is_settled = self.is_active;
    }

    fn is_defined(&mut self, name: &str, macros: &Macros) -> bool {
        if !macros.knows(name) {
            self.unknown.insert(name.into());
        }
        macros.get(name).is_some()
    }

    fn holds(&mut self, mut words: &[&str], macros: &Macros) -> bool {
        let mut plain = Vec::new();
        while let [word, later @ ..] = words {
            let (word, later) = match words {
                ["defined", "(", name, ")", later @ ..] | ["defined", name, later @ ..] => {
                    (if self.is_defined(name, macros) { "1" } else { "0" }, later)
                }
                _ => (*word, later),
            };
            plain.push(word);
            words = later;
        }
        let mut numbers = macros.expand(&plain).unwrap_or_default();
        // As in C, a name that is left counts as 0.
        for word in &mut numbers {
            if word.starts_with(|first: char| first.is_alphabetic() || first == '_') {
                *word = if matches!(*word, "true" | "TRUE") || self.is_defined(word, macros) {
                    "1"
                } else {
                    "0"
                };
            }
        }
        let value = expression::evaluate(&numbers);
        if value.is_none() && self.unknown.is_empty() {
            self.unknown
                .extend(plain.iter().find(|word| macros.knows(word)).map(|name| name.to_string()));
        }
        value.is_some_and(|value| value != 0)
    }

    fn into_guess(mut self, last_line: usize, macros: &Macros) -> Option<Guess> {
        // `#ifndef A` around `#define A` gives a default, and is no choice between boards.
        self.unknown.retain(|name| macros.get(name).is_none_or(|found| found.line < self.line));
        let is_forced = self.is_forced;
        (is_forced || !self.unknown.is_empty()).then_some(Guess {
            lines: self.line..=last_line,
            names: self.unknown,
            is_forced,
        })
    }
}
