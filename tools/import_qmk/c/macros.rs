//! The macros that are defined at one point of a file.

use std::{cell::Cell, collections::HashMap};

use super::{
    expansion::Expander,
    guess::Guess,
    keep,
    tokens::{self, Token},
};

pub struct Macro {
    pub name: &'static str,
    /// The file that defined it, or else who did.
    pub file: &'static str,
    pub line: Option<usize>,
    /// It is `None` for a macro without parentheses.
    pub(super) parameters: Option<Parameters>,
    /// Each token has the number of the parameter that it names. An error says why it is unusable.
    pub(super) body: Result<Vec<(Token, Option<usize>)>, &'static str>,
}

#[derive(Clone, Copy)]
pub(super) struct Parameters {
    pub count: usize,
    /// Whether the last takes all the arguments that are left.
    pub is_variadic: bool,
}

impl Macro {
    /// Reads what follows `#define`. There is no macro if that is not a name.
    pub(super) fn parse(words: &[Token], file: &'static str, line: Option<usize>) -> Option<Self> {
        let (name, rest) = words.split_first().filter(|(name, _)| name.is_name())?;
        let (parameters, body) = match rest {
            [open, rest @ ..] if open.text == "(" && !open.follows_space => {
                match parse_parameters(rest) {
                    Some((names, is_variadic, body)) => (
                        Some(Parameters { count: names.len(), is_variadic }),
                        parse_body(body, Some(&names)),
                    ),
                    None => (None, Err("its parameters are not a list of names")),
                }
            }
            _ => (None, parse_body(rest, None)),
        };
        Some(Self { name: name.text, file, line, parameters, body })
    }

    /// Where it was defined, as the start of a message.
    pub fn place(&self) -> String {
        self.line.map_or(self.file.into(), |line| format!("{}: line {line}", self.file))
    }
}

type Numbers = HashMap<&'static str, usize>;

/// The number of each parameter, whether they end in `...`, and the tokens after them.
fn parse_parameters(tokens: &[Token]) -> Option<(Numbers, bool, &[Token])> {
    let (list, rest) = tokens.split_at(tokens.iter().position(|token| token.text == ")")?);
    let (mut numbers, mut is_variadic) = (Numbers::new(), false);
    for parameter in list.split(|token| token.text == ",").filter(|_| !list.is_empty()) {
        let name = match parameter {
            _ if is_variadic => return None,
            [dots] if dots.text == "..." => "__VA_ARGS__",
            [name] if name.is_name() => name.text,
            [name, dots] if name.is_name() && dots.text == "..." => name.text,
            _ => return None,
        };
        is_variadic = parameter.last()?.text == "...";
        if numbers.insert(name, numbers.len()).is_some() {
            return None;
        }
    }
    Some((numbers, is_variadic, &rest[1..]))
}

fn parse_body(
    body: &[Token],
    parameters: Option<&Numbers>,
) -> Result<Vec<(Token, Option<usize>)>, &'static str> {
    let words: Vec<&str> = body.iter().map(|token| token.text).collect();
    if let ["##", ..] | [.., "##"] = words[..] {
        Err("it begins or ends with `##`")
    } else if parameters.is_some() && words.contains(&"#") {
        Err("it makes a string with `#`")
    } else if words.contains(&"__VA_OPT__") || words.windows(2).any(|pair| pair == [",", "##"]) {
        Err("`__VA_OPT__` and `, ##` are not supported")
    } else {
        let number = |token: &Token| parameters?.get(token.text).copied();
        Ok(body.iter().map(|token| (*token, number(token))).collect())
    }
}

/// What is known of a name.
#[derive(Clone, Copy, Default)]
struct Entry {
    definition: Option<&'static Macro>,
    /// What its definition, or its lack of one, rests on.
    guess: Option<&'static Guess>,
    /// Whether the command line has settled it, so that no file can change it.
    is_fixed: bool,
}

#[derive(Clone)]
pub struct Macros {
    entries: HashMap<&'static str, Entry>,
    /// How many more bytes all expansions may give. Macros can double at each level, so only this
    /// keeps the time in proportion to the input.
    pub(super) budget: Cell<usize>,
}

impl Default for Macros {
    fn default() -> Self {
        Self { entries: HashMap::new(), budget: Cell::new(8 << 20) }
    }
}

impl Macros {
    /// Defines a macro for `whom`, from what would follow `#define`. Gives its name, if it has one.
    pub fn predefine(&mut self, definition: &str, whom: &'static str) -> Option<&'static str> {
        let mut words = tokens::split(definition).ok()?;
        words.retain(Token::is_code);
        let found: &Macro = keep(Macro::parse(&words, whom, None)?);
        self.set(found.name, Some(found), None);
        Some(found.name)
    }

    pub fn undefine(&mut self, name: &str) {
        self.set(keep::<str>(name), None, None);
    }

    /// Takes a flag, which no file can overrule. Without a `value`, the macro is not defined. As for
    /// a compiler, `head` may have parameters.
    pub fn fix(&mut self, head: &str, value: Option<&str>) -> Result<(), String> {
        let name = head.split('(').next().unwrap_or(head);
        self.entries.remove(name);
        let is_valid = tokens::is_name(name)
            && value.is_none_or(|value| {
                self.predefine(&format!("{head} {value}"), "--define").is_some()
            });
        self.entries.entry(keep::<str>(name)).or_default().is_fixed = true;
        if is_valid { Ok(()) } else { Err(format!("cannot make a macro of `{head}`")) }
    }

    /// Follows a `#define` or an `#undef`, which was reached by way of `guess`.
    pub(super) fn set(
        &mut self,
        name: &'static str,
        definition: Option<&'static Macro>,
        guess: Option<&'static Guess>,
    ) {
        let entry = self.entries.entry(name).or_default();
        if !entry.is_fixed {
            entry.definition = definition;
            entry.guess =
                guess.and_then(|guess| Guess::all(entry.guess.into_iter().chain([guess])));
        }
    }

    /// Notes that a file has a say in `name`, and that it stays as it is only by way of `guess`.
    pub(super) fn mention(&mut self, name: &'static str, guess: Option<&'static Guess>) {
        let entry = self.entries.entry(name).or_default();
        if !entry.is_fixed {
            entry.guess = Guess::all(entry.guess.into_iter().chain(guess));
        }
    }

    pub fn get(&self, name: &str) -> Option<&'static Macro> {
        self.entries.get(name)?.definition
    }

    /// The definition of `name`, and what that or the lack of it rests on.
    pub(super) fn look_up(&self, name: &str) -> (Option<&'static Macro>, Option<&'static Guess>) {
        self.entries.get(name).map_or((None, None), |entry| (entry.definition, entry.guess))
    }

    /// Whether a file or a flag has a say in `name`.
    pub(super) fn knows(&self, name: &str) -> bool {
        self.entries.contains_key(name)
    }

    pub fn is_fixed(&self, name: &str) -> bool {
        self.entries.get(name).is_some_and(|entry| entry.is_fixed)
    }

    /// All that are defined, by name.
    pub fn defined(&self) -> Vec<&'static Macro> {
        let mut all: Vec<_> = self.entries.values().filter_map(|entry| entry.definition).collect();
        all.sort_by_key(|found| found.name);
        all
    }

    /// What `name` stands for here. What that rests on is added to `guesses`.
    pub fn expand(&self, name: &str, guesses: &mut Vec<&'static Guess>) -> Vec<Token> {
        let mut expander = Expander::new(self);
        let expanded = expander.code(tokens::split(name).unwrap_or_default());
        guesses.extend(expander.guesses.into_iter().map(|(_, guess)| guess));
        expanded
    }
}
