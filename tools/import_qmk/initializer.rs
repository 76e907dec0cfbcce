//! Finds the initializers of C variables, and reads them with their comments.

use crate::{
    support::Outcome,
    tokens::{Kind, Token, error_at},
};

/// A variable with an initializer in braces.
pub struct Definition<'a> {
    pub name: Token<'a>,
    /// The words of its type.
    pub before: &'a [Token<'a>],
    /// What follows the opening brace.
    pub body: Reader<'a>,
}

impl Definition<'_> {
    /// The line of the `;` that ends it.
    pub fn last_line(&self) -> usize {
        self.body.rest.iter().find(|token| token.text == ";").map_or(usize::MAX, |token| token.line)
    }
}

/// Finds the definitions of the variables whose name `is_wanted`.
pub fn find<'a>(tokens: &'a [Token<'a>], is_wanted: impl Fn(&str) -> bool) -> Vec<Definition<'a>> {
    let mut found = Vec::new();
    let (mut start, mut name, mut previous) = (0, None, "");
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::Code) {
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
                        "cannot follow `{text}` inside `{name}`; put the lines that it stands for in its place"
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

    /// Takes the words up to the next `,` or brace that is not in parentheses, and gives their line.
    pub fn field(&mut self) -> Outcome<(Vec<&'a str>, usize)> {
        let (mut words, mut depth, line) = (Vec::new(), 0_usize, self.peek()?.line);
        loop {
            match self.peek()?.text {
                "{" | "}" | ";" => break,
                "," if depth == 0 => break,
                "(" => depth += 1,
                ")" => depth = depth.saturating_sub(1),
                _ => {}
            }
            words.push(self.take()?.text);
        }
        Ok((words, line))
    }
}

fn hides_code(comment: &str) -> bool {
    let is_code = |line: &str| !line.is_empty() && !line.starts_with("//");
    comment.starts_with("//") && comment.lines().map(str::trim).any(is_code)
}
