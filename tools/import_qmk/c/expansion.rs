//! Replaces macros by what they stand for.

use std::collections::HashSet;

use super::{
    guess::Guess,
    keep,
    macros::{Macro, Macros, Parameters},
    tokens::{self, Kind, Token},
};

/// Deeper arguments are refused, so that no file can use up the stack.
const MOST_NESTING: usize = 64;
/// Each use of a macro in a file may expand to so many bytes, whatever the others have spent.
const BUDGET_PER_USE: usize = 256;

/// The error says why a macro cannot be followed.
type Expanded<T = Vec<Token>> = Result<T, &'static str>;

/// What is still to be read, with the next at the end. A replacement is put back here, since it is
/// searched for macros together with what follows it.
type Input = Vec<Item>;

enum Item {
    Token(Token),
    EndOf(&'static str),
}

pub struct Expander<'a> {
    macros: &'a Macros,
    /// The macros whose replacements are being read, and which are not replaced again there.
    open: HashSet<&'static str>,
    /// The part of the budget that is kept for later uses of macros.
    reserve: usize,
    /// What the names that were read rest on, with their lines.
    pub guesses: Vec<(usize, &'static Guess)>,
}

impl<'a> Expander<'a> {
    pub fn new(macros: &'a Macros) -> Self {
        Self { macros, open: HashSet::new(), reserve: 0, guesses: Vec::new() }
    }

    pub fn code(&mut self, tokens: Vec<Token>) -> Vec<Token> {
        self.expand(tokens, false, 0)
    }

    /// Leaves the name after each `defined` as it is.
    pub fn condition(&mut self, tokens: Vec<Token>) -> Vec<Token> {
        self.expand(tokens, true, 0)
    }

    fn expand(&mut self, tokens: Vec<Token>, is_condition: bool, nesting: usize) -> Vec<Token> {
        let mut input: Input = tokens.into_iter().rev().map(Item::Token).collect();
        let mut output: Vec<Token> = Vec::new();
        while let Some(token) = self.take(&mut input) {
            let (found, guess) =
                if token.is_name() { self.macros.look_up(token.text) } else { (None, None) };
            self.guesses.extend(guess.map(|guess| (token.line, guess)));
            let is_replaced = |found: &&Macro| {
                !(token.is_final || is_condition && ends_in_defined(&output))
                    && (found.parameters.is_none() || begins_with_parenthesis(&input))
            };
            let Some(found) = found.filter(is_replaced) else {
                output.push(token);
                continue;
            };
            if token.origin.is_none() && nesting == 0 {
                // Macros that run away must not stop the others.
                self.reserve = self.macros.budget.get() / 2;
                self.macros.budget.update(|budget| budget + BUDGET_PER_USE);
            }
            let origin = token.origin.or(Some(found));
            match self.replacement(found, &mut input, nesting) {
                Ok(replacement) => {
                    self.open.insert(found.name);
                    input.push(Item::EndOf(found.name));
                    let placed = |new| Item::Token(Token { line: token.line, origin, ..new });
                    input.extend(replacement.into_iter().rev().map(placed));
                }
                Err(cause) => output.push(Token { kind: Kind::Unreadable(cause), origin, ..token }),
            }
        }
        output
    }

    fn take(&mut self, input: &mut Input) -> Option<Token> {
        loop {
            match input.pop()? {
                Item::EndOf(name) => drop(self.open.remove(name)),
                Item::Token(mut token) => {
                    token.is_final |= self.open.contains(token.text);
                    return Some(token);
                }
            }
        }
    }

    /// The body of `found`, with the arguments that it takes from `input`.
    fn replacement(&mut self, found: &Macro, input: &mut Input, nesting: usize) -> Expanded {
        let body = found.body.as_ref().map_err(|cause| *cause)?;
        let arguments = match found.parameters {
            Some(_) if nesting == MOST_NESTING => {
                return Err("its arguments are nested too deeply");
            }
            Some(parameters) => self.take_arguments(parameters, input)?,
            None => Vec::new(),
        };
        let is_paste = |at: usize| body.get(at).is_some_and(|(token, _)| token.text == "##");
        // What a `##` would paste to begins at `operand`. An empty argument leaves nothing there.
        let (mut replacement, mut operand) = (Vec::new(), 0);
        for (at, &(token, parameter)) in body.iter().enumerate() {
            self.spend(&[token])?;
            let follows_paste = at.checked_sub(1).is_some_and(is_paste);
            let mut part = match parameter.map(|number| &arguments[number]) {
                None if is_paste(at) => continue,
                None => vec![token],
                Some(argument) => {
                    self.spend(argument)?;
                    match follows_paste || is_paste(at + 1) {
                        true => argument.clone(),
                        false => self.expand(argument.clone(), false, nesting + 1),
                    }
                }
            };
            if !follows_paste {
                operand = replacement.len();
            } else if let ([.., left], [right, ..]) = (&replacement[operand..], &mut part[..]) {
                *right = paste(*left, *right)?;
                self.spend(&[*right])?;
                replacement.pop();
            }
            replacement.extend(part);
        }
        Ok(replacement)
    }

    fn take_arguments(
        &mut self,
        Parameters { count, is_variadic }: Parameters,
        input: &mut Input,
    ) -> Expanded<Vec<Vec<Token>>> {
        let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0);
        loop {
            let token = self
                .take(input)
                .ok_or("its arguments have no `)`, or have a `#define` or `#undef` among them")?;
            depth -= usize::from(token.text == ")");
            match (token.kind, token.text, depth) {
                (Kind::Comment | Kind::Directive(_), ..) | (_, "(", 0) => {}
                (_, ")", 0) => break,
                (_, ",", 1) if !is_variadic || arguments.len() + 1 < count => {
                    arguments.push(std::mem::take(&mut argument))
                }
                _ => argument.push(token),
            }
            depth += usize::from(token.text == "(");
        }
        if count > 0 || !arguments.is_empty() || !argument.is_empty() {
            arguments.push(argument);
        }
        if is_variadic && arguments.len() + 1 == count {
            arguments.push(Vec::new());
        }
        if arguments.len() == count {
            Ok(arguments)
        } else {
            Err("it takes another number of arguments")
        }
    }

    fn spend(&self, tokens: &[Token]) -> Expanded<()> {
        // A short token costs time too.
        let cost: usize = tokens.iter().map(|token| token.text.len().max(8)).sum();
        let budget = self.macros.budget.get();
        self.macros.budget.set(budget.saturating_sub(cost).max(self.reserve));
        match budget >= self.reserve + cost {
            true => Ok(()),
            false => Err("the macros up to here expand to many times the size of their files"),
        }
    }
}

fn ends_in_defined(tokens: &[Token]) -> bool {
    let mut words = tokens.iter().rev().take(2).map(|token| token.text);
    matches!((words.next(), words.next()), (Some("defined"), _) | (Some("("), Some("defined")))
}

fn begins_with_parenthesis(input: &Input) -> bool {
    let next = input.iter().rev().find_map(|item| match item {
        Item::Token(token) if !matches!(token.kind, Kind::Comment) => Some(token.text),
        _ => None,
    });
    next == Some("(")
}

fn paste(left: Token, right: Token) -> Expanded<Token> {
    let text = keep::<str>([left.text, right.text].concat());
    let is_one_token = left.is_code()
        && right.is_code()
        && !text.starts_with("//")
        && tokens::token_length(text) == Ok(text.len());
    let pasted = Token { text: tokens::without_digraph(text), is_final: false, ..left };
    if is_one_token { Ok(pasted) } else { Err("its `##` does not give one token") }
}
