//! Follows `#if` and `#define`, to find the code that a compiler would see.

use std::{
    collections::{BTreeMap, BTreeSet, HashSet},
    mem,
    ops::RangeInclusive,
};

use super::{
    error_at,
    expansion::Expander,
    expression,
    guess::{Guess, Message},
    keep,
    macros::{Macro, Macros},
    tokens::{self, Kind, Token},
};

const MOST_NESTING: usize = 64;
/// Each byte of a file adds so many to what macros may expand to.
const BUDGET_PER_BYTE: usize = 8;

/// For the line of an `#if`, the line of the branch that must be taken.
pub type Choices = BTreeMap<usize, usize>;

pub struct Input<'a> {
    pub file: &'a str,
    pub tokens: &'a [Token],
    pub choices: &'a Choices,
    /// Gives the text of a header, by its name in an `#include`, if it is at hand.
    pub header: &'a dyn Fn(&str) -> Option<String>,
}

#[derive(Default)]
pub struct Preprocessed {
    /// The code with its macros replaced, the comments, and what could not be followed.
    pub tokens: Vec<Token>,
    /// What each range of lines rests on.
    pub guesses: Vec<(RangeInclusive<usize>, &'static Guess)>,
    /// What a compiler would refuse, wherever in the file it is.
    pub warnings: Vec<String>,
}

/// An `#if` that has not ended, and the branch of it that is being read.
#[derive(Default)]
struct Group {
    line: usize,
    branch_line: usize,
    is_active: bool,
    /// Whether no later branch can be taken.
    is_settled: bool,
    has_else: bool,
    /// What it rests on that this branch is taken or skipped.
    guess: Option<&'static Guess>,
    /// The same for the next branch, before its own condition counts.
    guess_for_next: Option<&'static Guess>,
}

/// Adds to `choices` the branches around `line`, unless it already has others for their `#if`s.
pub fn choose_branches_around(tokens: &[Token], line: usize, choices: &mut Choices) {
    let mut open: Vec<(usize, usize)> = Vec::new();
    for token in tokens.iter().take_while(|token| token.line < line) {
        match (token.directive().map(|(name, _)| name), open.last_mut()) {
            (Some("if" | "ifdef" | "ifndef"), _) => open.push((token.line, token.line)),
            (Some("elif" | "elifdef" | "elifndef" | "else"), Some((_, branch))) => {
                *branch = token.line
            }
            (Some("endif"), _) => drop(open.pop()),
            _ => {}
        }
    }
    for (group, branch) in open {
        choices.entry(group).or_insert(branch);
    }
}

/// Leaves `macros` as they are at the end of the file.
pub fn run(input: &Input, macros: &mut Macros) -> Result<Preprocessed, String> {
    let words = input.tokens.iter().filter_map(Token::directive).flat_map(|(_, words)| words);
    let bytes: usize = input.tokens.iter().chain(words).map(|token| token.text.len() + 1).sum();
    *macros.budget.get_mut() += BUDGET_PER_BYTE * bytes;
    // A name that the file itself defines, as `#ifndef` does for a default, is no unknown.
    changed_names(input.tokens).for_each(|name| macros.mention(name, None));

    let mut preprocessor = Preprocessor {
        input,
        file: keep::<str>(input.file),
        macros,
        groups: Vec::new(),
        headers: HashSet::new(),
        waiting: Vec::new(),
        result: Preprocessed::default(),
    };
    input.tokens.iter().try_for_each(|&token| preprocessor.read(token))?;
    Ok(preprocessor.finish())
}

fn changed_names(tokens: &[Token]) -> impl Iterator<Item = &'static str> {
    tokens.iter().filter_map(|token| match token.directive()? {
        ("define" | "undef", [name, ..]) => Some(name.text),
        _ => None,
    })
}

struct Preprocessor<'a> {
    input: &'a Input<'a>,
    file: &'static str,
    macros: &'a mut Macros,
    groups: Vec<Group>,
    /// Those that have been included.
    headers: HashSet<&'static str>,
    /// The code since the last change of a macro. Arguments may go on past an `#if`.
    waiting: Vec<Token>,
    result: Preprocessed,
}

impl Preprocessor<'_> {
    fn read(&mut self, token: Token) -> Result<(), String> {
        let (is_active, guess) =
            self.groups.last().map_or((true, None), |group| (group.is_active, group.guess));
        let Some((directive, words)) = token.directive() else {
            self.waiting.extend(is_active.then_some(token));
            return Ok(());
        };
        let (line, mut kind) = (token.line, token.kind);
        match (directive, words) {
            ("if" | "ifdef" | "ifndef", _) if self.groups.len() == MOST_NESTING => {
                return error_at(line, format!("more than {MOST_NESTING} `#if`s are nested here"));
            }
            ("if" | "ifdef" | "ifndef", _) => {
                let group = Group {
                    line,
                    is_settled: !is_active,
                    guess_for_next: guess,
                    ..Group::default()
                };
                self.enter_branch(group, directive, words, line);
            }
            ("elif" | "elifdef" | "elifndef" | "else", _) => match self.leave_branch(line) {
                Some(group) if group.has_else => {
                    return error_at(line, format!("this `#{directive}` follows an `#else`"));
                }
                Some(group) => self.enter_branch(group, directive, words, line),
                None => self.warn(line, "this branch has no `#if`, so both sides of it were read"),
            },
            // An excerpt of a file may lack the `#if`.
            ("endif", _) => drop(self.leave_branch(line)),
            ("define" | "undef", [name, ..]) if name.is_name() => {
                self.expand_waiting();
                let found = Macro::parse(words, self.file, Some(line));
                match (is_active, directive) {
                    (true, "define") => self.macros.set(name.text, found.map(keep), guess),
                    (true, _) => self.macros.set(name.text, None, guess),
                    (false, _) => self.macros.mention(name.text, guess),
                }
            }
            _ if !is_active => {}
            ("pragma", [pragma, _, name, ..]) if pragma.text == "pop_macro" => {
                self.expand_waiting();
                let guess = self.guess(line, "`pop_macro` is not supported".into(), true);
                self.macros.mention(name.text.trim_matches('"'), Some(guess));
            }
            ("" | "pragma" | "warning" | "line" | "ident", _) => {}
            ("include" | "include_next" | "embed", _) => {
                self.doubt_macros_of(words, line);
                kind = Kind::Unreadable("put the lines that it stands for in its place");
            }
            _ => {
                if guess.is_none() {
                    self.warn(line, &format!("a compiler would stop at `{}`", token.text));
                }
                kind = Kind::Unreadable("a compiler would stop there");
            }
        }
        // Any directive parts a macro's name from a `(` after it.
        self.waiting.push(Token { kind, ..token });
        Ok(())
    }

    fn finish(mut self) -> Preprocessed {
        // An excerpt of a file may lack its last `#endif`s.
        while let Some(group) = self.leave_branch(usize::MAX) {
            if !group.is_active {
                self.warn(
                    group.line,
                    "this `#if` has no `#endif`, so it hides the rest of the file",
                );
            }
        }
        self.expand_waiting();
        self.result
    }

    fn expand_waiting(&mut self) {
        let mut expander = Expander::new(self.macros);
        let code = expander.code(mem::take(&mut self.waiting));
        self.result.tokens.extend(code.into_iter().filter(|token| token.directive().is_none()));
        let guesses = expander.guesses.into_iter().map(|(line, guess)| (line..=line, guess));
        self.result.guesses.extend(guesses);
    }

    /// A header is not followed, so whatever it would define becomes a guess.
    fn doubt_macros_of(&mut self, words: &[Token], line: usize) {
        let name = words.first().map_or("", |name| name.text.trim_matches('"'));
        if self.headers.insert(name)
            && let Some(header) = (self.input.header)(name)
        {
            self.expand_waiting();
            for changed in changed_names(&tokens::split(&header).unwrap_or_default()) {
                let text = format!(
                    "`#include` is not followed, so what {name} says of `{changed}` was left out; give it with --define"
                );
                self.macros.mention(changed, Some(self.guess(line, text, false)));
            }
        }
    }

    fn leave_branch(&mut self, line: usize) -> Option<Group> {
        let group = self.groups.pop()?;
        self.result.guesses.extend(group.guess.map(|guess| (group.branch_line..=line, guess)));
        Some(group)
    }

    fn enter_branch(&mut self, mut group: Group, directive: &str, words: &[Token], line: usize) {
        (group.branch_line, group.has_else) = (line, directive == "else");
        (group.is_active, group.guess) = (false, group.guess_for_next);
        if !group.is_settled {
            let is_chosen = self.input.choices.get(&group.line).map(|&chosen| chosen == line);
            let (is_active, own) = self.decide(directive, words, line, is_chosen);
            let both = Guess::all(group.guess_for_next.into_iter().chain(own));
            // A condition that is sure rules out its branch or the later ones, whatever came before.
            (group.guess, group.guess_for_next) = match (own, is_active) {
                (Some(_), _) => (both, both),
                (None, true) => (both, None),
                (None, false) => (None, both),
            };
            (group.is_active, group.is_settled) = (is_active, is_active);
        }
        self.groups.push(group);
    }

    /// Whether a branch is taken, and what that rests on.
    fn decide(
        &self,
        directive: &str,
        words: &[Token],
        line: usize,
        is_chosen: Option<bool>,
    ) -> (bool, Option<&'static Guess>) {
        let mut condition =
            Condition { macros: self.macros, unknown: BTreeSet::new(), guesses: Vec::new() };
        let holds = match directive {
            "else" => Ok(true),
            "ifdef" | "elifdef" => condition.is_defined(words.first()),
            "ifndef" | "elifndef" => condition.is_defined(words.first()).map(|is| !is),
            _ => condition.holds(words),
        };
        let is_active = is_chosen.unwrap_or(holds == Ok(true));
        let is_overruled = holds != Ok(is_active);
        let taken = match is_overruled {
            true => "so the lines with the LEDs were taken",
            false => "which counts as not defined",
        };
        let names = Vec::from_iter(condition.unknown);
        let text = match (&holds, names.first()) {
            (Err(cause), _) => Some(format!("cannot work out this `#{directive}`: {cause}")),
            (_, Some(first)) => Some(format!(
                "nothing defines {}, {taken}; choose with --define {first} or --undefine {first}",
                names.join(" or ")
            )),
            _ => is_overruled.then(|| format!("this condition hides the only definition, {taken}")),
        };
        let own = text.map(|text| self.guess(line, text, holds.is_err()));
        (is_active, Guess::all(condition.guesses.into_iter().chain(own)))
    }

    fn guess(&self, line: usize, text: String, is_error: bool) -> &'static Guess {
        Guess::new(Message { file: self.file, line, text, is_error })
    }

    fn warn(&mut self, line: usize, text: &str) {
        self.result.warnings.push(format!("line {line}: {text}"));
    }
}

/// Works out one condition, and notes what it had to guess.
struct Condition<'a> {
    macros: &'a Macros,
    /// The names in which no file or flag has a say.
    unknown: BTreeSet<&'static str>,
    guesses: Vec<&'static Guess>,
}

impl Condition<'_> {
    fn is_defined(&mut self, name: Option<&Token>) -> Result<bool, String> {
        let name = name.filter(|name| name.is_name()).ok_or("a macro's name is missing")?.text;
        if !self.macros.knows(name) {
            self.unknown.insert(name);
        }
        let (found, guess) = self.macros.look_up(name);
        self.guesses.extend(guess);
        Ok(found.is_some())
    }

    fn holds(&mut self, words: &[Token]) -> Result<bool, String> {
        let mut expander = Expander::new(self.macros);
        let expanded = expander.condition(words.to_vec());
        self.guesses.extend(expander.guesses.into_iter().map(|(_, guess)| guess));
        let (mut rest, mut numbers) = (&expanded[..], Vec::new());
        while let Some(&token) = rest.split_off_first() {
            let opens = rest.first().is_some_and(|next| next.text == "(");
            let text = match token.text {
                _ if !token.is_name() => token.text,
                "defined" => {
                    rest = &rest[usize::from(opens)..];
                    let is_defined = self.is_defined(rest.split_off_first())?;
                    if opens && rest.split_off_first().is_none_or(|next| next.text != ")") {
                        return Err("a `)` is missing".into());
                    }
                    if is_defined { "1" } else { "0" }
                }
                name if opens => {
                    return Err(format!(
                        "`{name}` is no known macro with arguments; give it with --define '{name}(...)=N'"
                    ));
                }
                // As in C, a name that is left counts as 0.
                _ => self.is_defined(Some(&token)).map(|_| "0")?,
            };
            numbers.push(Token { text, ..token });
        }
        expression::holds(&numbers)
    }
}
