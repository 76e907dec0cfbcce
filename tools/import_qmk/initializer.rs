//! Finds the initializers of C variables, and reads them with their comments.

use std::ops::RangeInclusive;

use crate::{
    c::{
        error_at, expression,
        tokens::{self, Kind, Token},
    },
    support::Outcome,
};

/// A variable with an initializer in braces.
pub struct Definition<'a> {
    pub name: Token,
    /// The words of its type.
    pub before: &'a [Token],
    /// What follows the opening brace.
    pub body: Reader<'a>,
}

impl Definition<'_> {
    /// From its type to the `;` that ends it.
    pub fn lines(&self) -> RangeInclusive<usize> {
        let first = self.before.iter().find(|token| token.is_code()).unwrap_or(&self.name);
        let last = self.body.rest.iter().find(|token| token.text == ";");
        first.line..=last.map_or(usize::MAX, |token| token.line)
    }
}

/// Finds the definitions of the variables whose name `is_wanted`.
pub fn find(tokens: &[Token], is_wanted: impl Fn(&str) -> bool) -> Vec<Definition<'_>> {
    let mut found = Vec::new();
    let (mut start, mut name, mut previous) = (0, None, "");
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| token.is_code()) {
        if let (Some(index), "=", "{") = (name, previous, token.text) {
            let name: Token = tokens[index];
            let body = Reader { name, rest: &tokens[at + 1..], comments: Vec::new() };
            found.push(Definition { name, before: &tokens[start..index], body });
        }
        match token.text {
            ";" | "{" | "}" | "," => (start, name) = (at + 1, None),
            text if name.is_none() && is_wanted(text) => name = Some(at),
            _ => {}
        }
        previous = token.text;
    }
    found
}

/// Takes the one definition of the variable `name` out of `definitions`.
pub fn take_only<'a>(
    definitions: &mut Vec<Definition<'a>>,
    name: &str,
) -> Outcome<Option<Definition<'a>>> {
    let mut named = definitions.extract_if(.., |definition| definition.name.text == name);
    match (named.next(), named.next()) {
        (Some(first), Some(second)) => error_at(
            second.name.line,
            format!(
                "`{name}` is a second definition, after line {}; remove one, or hide it with --undefine NAME",
                first.name.line
            ),
        ),
        (only, _) => Ok(only),
    }
}

/// Reads an initializer.
pub struct Reader<'a> {
    name: Token,
    rest: &'a [Token],
    /// Those that have been passed.
    pub comments: Vec<Token>,
}

impl Reader<'_> {
    pub fn peek(&mut self) -> Outcome<Token> {
        let name = self.name.text;
        while let [token, later @ ..] = self.rest {
            if let Some(cause) = expression::why_unreadable(token) {
                return error_at(token.line, cause);
            }
            match token.kind {
                Kind::Comment if hides_code(token.text) => {
                    let cause =
                        "a backslash ends this comment, so C skips the next line; remove it";
                    return error_at(token.line, cause);
                }
                Kind::Comment => self.comments.push(*token),
                _ => return Ok(*token),
            }
            self.rest = later;
        }
        error_at(self.name.line, format!("the file ends before `{name}` does"))
    }

    pub fn take(&mut self) -> Outcome<Token> {
        let token = self.peek()?;
        self.rest = &self.rest[1..];
        Ok(token)
    }

    /// Takes a `sign`, which the message calls `role` if it is not there.
    pub fn expect(&mut self, sign: &str, role: &str) -> Outcome<Token> {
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
            self.expect_end()?;
        }
        self.take()?;
        Ok(items)
    }

    /// Reads a list with both its braces, and gives its line too.
    pub fn braced<T>(
        &mut self,
        item: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<(usize, Vec<T>)> {
        Ok((self.expect("{", "a list in braces")?.line, self.list(item)?))
    }

    /// Passes the next item of a list, whatever is in it, and gives a reader that begins there.
    pub fn split_off_item(&mut self) -> Option<Self> {
        let item = Self { name: self.name, rest: self.rest, comments: Vec::new() };
        if self.rest.iter().find(|token| !matches!(token.kind, Kind::Comment))?.text == "}" {
            return None;
        }
        let mut depth = 0;
        while let Some(token) = self.rest.first().filter(|token| depth > 0 || token.text != "}") {
            self.rest = &self.rest[1..];
            match token.text {
                "{" | "(" => depth += 1,
                "}" | ")" => depth -= 1,
                "," if depth == 0 => break,
                _ => {}
            }
        }
        Some(item)
    }

    /// Checks that an item of a list ends here.
    pub fn expect_end(&mut self) -> Outcome {
        if self.peek()?.text != "}" {
            self.expect(",", "`,` or `}`")?;
        }
        Ok(())
    }

    pub fn number(&mut self) -> Outcome<i64> {
        let (words, line) = self.field()?;
        expression::evaluate(&words).or_else(|cause| {
            error_at(line, format!("`{}` is not a number ({cause})", tokens::spell(&words)))
        })
    }

    /// Takes the tokens up to the next `,` or brace that is not in parentheses, and gives their line.
    pub fn field(&mut self) -> Outcome<(Vec<Token>, usize)> {
        let (mut words, mut depth, line) = (Vec::new(), 0_usize, self.peek()?.line);
        loop {
            match self.peek()?.text {
                "{" | "}" | ";" => break,
                "," if depth == 0 => break,
                "(" => depth += 1,
                ")" => depth = depth.saturating_sub(1),
                _ => {}
            }
            words.push(self.take()?);
        }
        Ok((words, line))
    }
}

fn hides_code(comment: &str) -> bool {
    let is_code = |line: &str| !line.is_empty() && !line.starts_with("//");
    comment.starts_with("//") && comment.lines().map(str::trim).any(is_code)
}
