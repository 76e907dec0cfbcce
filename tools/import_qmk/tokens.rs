//! Splits C into its words, signs, comments and directives.

use crate::support::Outcome;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A name, a number, a quotation or a sign.
    Code,
    Comment,
    /// A whole line for the preprocessor.
    Directive,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub line: usize,
}

const DOUBLE_SIGNS: [&str; 8] = ["&&", "||", "==", "!=", "<=", ">=", "<<", ">>"];

pub fn error_at<T>(line: usize, cause: impl std::fmt::Display) -> Outcome<T> {
    Err(format!("line {line}: {cause}").into())
}

pub fn split(mut rest: &str) -> Outcome<Vec<Token<'_>>> {
    let (mut tokens, mut line) = (Vec::new(), 1);
    while let Some(first) = rest.chars().next() {
        let (kind, length) = match first {
            _ if rest.starts_with("/*") => match rest[2..].find("*/") {
                Some(inside) => (Some(Kind::Comment), inside + 4),
                None => return error_at(line, "this comment never ends"),
            },
            _ if rest.starts_with("//") => (Some(Kind::Comment), joined_line(rest).len()),
            '#' => (Some(Kind::Directive), directive_length(rest)),
            '"' | '\'' => (Some(Kind::Code), quotation_length(rest, first)),
            '\\' if rest[1..].trim_start_matches([' ', '\t']).starts_with('\n') => (None, 1),
            _ if first.is_whitespace() => (None, first.len_utf8()),
            '0'..='9' => {
                let is_in_number = |next| is_in_word(next) || next == '.';
                (Some(Kind::Code), rest.find(|next| !is_in_number(next)).unwrap_or(rest.len()))
            }
            _ if DOUBLE_SIGNS.iter().any(|sign| rest.starts_with(sign)) => (Some(Kind::Code), 2),
            _ if is_in_word(first) => {
                (Some(Kind::Code), rest.find(|next| !is_in_word(next)).unwrap_or(rest.len()))
            }
            _ => (Some(Kind::Code), first.len_utf8()),
        };
        let text;
        (text, rest) = rest.split_at(length);
        tokens.extend(kind.map(|kind| Token { kind, text, line }));
        line += text.matches('\n').count();
    }
    Ok(tokens)
}

/// The words and signs of `text`, without its comments.
pub fn words(text: &str) -> Vec<&str> {
    // A directive ends before a comment that goes on past its line, so this cannot fail on one.
    let tokens = split(text).unwrap_or_default().into_iter();
    tokens.filter(|token| token.kind != Kind::Comment).map(|token| token.text).collect()
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The first line, and those that a backslash joins to it.
fn joined_line(text: &str) -> &str {
    let mut ends = text.match_indices('\n').map(|(end, _)| &text[..end]);
    ends.find(|line| !line.trim_end_matches([' ', '\t']).ends_with('\\')).unwrap_or(text)
}

/// A comment that goes on past the line is left for a token of its own.
fn directive_length(text: &str) -> usize {
    let line = joined_line(text);
    let code = line.split("//").next().unwrap_or(line);
    let is_open = |&start: &usize| !line[start..].contains("*/") && !line[start..].contains('"');
    code.rfind("/*").filter(is_open).unwrap_or(line.len())
}

/// One that is not closed, as in the prose under an `#if 0`, ends with its line.
fn quotation_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        if !is_escaped && (character == quote || character == '\n') {
            return at + 1;
        }
        is_escaped = !is_escaped && character == '\\';
    }
    text.len()
}
