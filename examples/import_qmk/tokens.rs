//! As much of C as it takes to find an initializer, and to read it with its comments.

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

/// A variable with an initializer in braces.
pub struct Definition<'a> {
    pub name: Token<'a>,
    /// The words of its type.
    pub before: &'a [Token<'a>],
    /// What follows the opening brace.
    pub body: Reader<'a>,
}

/// Finds the one definition of a variable whose name `is_wanted`.
pub fn find_definition<'a>(
    tokens: &'a [Token<'a>],
    is_wanted: impl Fn(&str) -> bool,
) -> Outcome<Option<Definition<'a>>> {
    let mut found: Option<Definition> = None;
    let (mut start, mut name, mut previous) = (0, None, "");
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::Code) {
        if let (Some(index), "=", "{") = (name, previous, token.text) {
            let name: Token = tokens[index];
            if let Some(first) = found {
                let (text, first) = (name.text, first.name.line);
                let cause =
                    format!("`{text}` is a second definition, after line {first}; remove one");
                return error_at(name.line, cause);
            }
            let body = Reader { name, rest: &tokens[at + 1..], comments: Vec::new() };
            found = Some(Definition { name, before: &tokens[start..index], body });
        }
        match token.text {
            ";" | "{" | "}" | "," => (start, name) = (at + 1, None),
            text if name.is_none() && is_wanted(text) => name = Some(at),
            _ => {}
        }
        previous = token.text;
    }
    Ok(found)
}

/// Reads an initializer.
pub struct Reader<'a> {
    name: Token<'a>,
    rest: &'a [Token<'a>],
    /// Those that have been passed.
    pub comments: Vec<Token<'a>>,
}

impl<'a> Reader<'a> {
    pub fn peek(&mut self) -> Outcome<Token<'a>> {
        let name = self.name.text;
        while let [token, later @ ..] = self.rest {
            match token.kind {
                Kind::Code => return Ok(*token),
                Kind::Directive => {
                    let text = token.text.lines().next().unwrap_or_default().trim_end();
                    let cause = format!(
                        "cannot follow `{text}` inside `{name}`; keep only the lines of your board"
                    );
                    return error_at(token.line, cause);
                }
                Kind::Comment if hides_code(token.text) => {
                    let cause =
                        "a backslash ends this comment, so C skips the next line; remove it";
                    return error_at(token.line, cause);
                }
                Kind::Comment => self.comments.push(*token),
            }
            self.rest = later;
        }
        error_at(self.name.line, format!("the file ends before `{name}` does"))
    }

    pub fn take(&mut self) -> Outcome<Token<'a>> {
        let token = self.peek()?;
        self.rest = &self.rest[1..];
        Ok(token)
    }

    /// Takes a `sign`, which the message calls `role` if it is not there.
    pub fn expect(&mut self, sign: &str, role: &str) -> Outcome<Token<'a>> {
        match self.take()? {
            token if token.text == sign => Ok(token),
            token => {
                error_at(token.line, format!("expected {role}, found `{}`", token.text.trim()))
            }
        }
    }

    /// Reads the items of a list whose opening brace has been taken, and its closing brace.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let mut items = Vec::new();
        while self.peek()?.text != "}" {
            items.push(item(self)?);
            if self.peek()?.text != "}" {
                self.expect(",", "`,` or `}`")?;
            }
        }
        self.take()?;
        Ok(items)
    }

    /// Reads an integer of at most `highest`, which the message calls `role`.
    pub fn number(&mut self, role: &str, highest: u8) -> Outcome<u8> {
        let Token { text, line, .. } = self.take()?;
        let digits = text.trim_end_matches(['u', 'U']);
        let value = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
            Some(digits) => u8::from_str_radix(digits, 16),
            None => u8::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }),
        };
        match value {
            Ok(value) if value <= highest => Ok(value),
            _ => error_at(line, format!("`{text}` is not {role} from 0 to {highest}")),
        }
    }
}

fn hides_code(comment: &str) -> bool {
    let is_code = |line: &str| !line.is_empty() && !line.starts_with("//");
    comment.starts_with("//") && comment.lines().map(str::trim).any(is_code)
}
