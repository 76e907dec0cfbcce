//! Splits C into its words, signs, comments and directives.

use super::{error_at, keep, macros::Macro};

#[derive(Clone, Copy)]
pub enum Kind {
    /// A name, a number, a quotation or a sign.
    Code,
    Comment,
    /// A whole line for the preprocessor, with the code after its `#`.
    Directive(&'static [Token]),
    /// What could not be followed, and why.
    Unreadable(&'static str),
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub text: &'static str,
    /// For what a macro gave, it is the line on which that macro was used.
    pub line: usize,
    pub follows_space: bool,
    /// The macro that gave it, as it was named on that line.
    pub origin: Option<&'static Macro>,
    /// Whether it is the name of a macro that was found inside itself, and so stays as it is.
    pub(super) is_final: bool,
}

impl Token {
    pub fn is_code(&self) -> bool {
        matches!(self.kind, Kind::Code)
    }

    pub fn is_name(&self) -> bool {
        self.is_code() && is_name(self.text)
    }

    /// The name of a directive, and the code after that.
    pub fn directive(&self) -> Option<(&'static str, &'static [Token])> {
        let Kind::Directive(words) = self.kind else { return None };
        Some(words.split_first().map_or(("", words), |(name, rest)| (name.text, rest)))
    }
}

/// Each comes before those that it begins with.
const LONG_SIGNS: [&str; 29] = [
    "%:%:", "...", "<<=", ">>=", "&&", "||", "==", "!=", "<=", ">=", "<<", ">>", "++", "--", "->",
    "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##", "<%", "%>", "<:", ":>", "%:",
];

pub fn split(source: &str) -> Result<Vec<Token>, String> {
    let (source, joined) = (keep::<str>(source), Joined::new(source));
    let mut tokens = Vec::new();
    // The place in `tokens` of the `#`, while a directive is being read.
    let mut directive = None;
    let (mut starts_line, mut follows_space) = (true, false);
    let (mut at, mut line, mut counted) = (0, 1, 0);
    while let Some(first) = joined.text[at..].chars().next() {
        if first.is_whitespace() || first == '\0' {
            if first == '\n' {
                gather_directive(&mut tokens, directive.take());
                starts_line = true;
            }
            (at, follows_space) = (at + first.len_utf8(), true);
            continue;
        }
        let (rest, start) = (&joined.text[at..], joined.place_in_source(at));
        line += source[counted..start].bytes().filter(|&byte| byte == b'\n').count();
        counted = start;
        let length = token_length(rest).or_else(|cause| error_at::<_, String>(line, cause))?;
        at += length;

        let is_comment = rest.starts_with("/*") || rest.starts_with("//");
        let (kind, text) = match is_comment {
            true => (Kind::Comment, &source[start..joined.place_in_source(at)]),
            false => (Kind::Code, without_digraph(&rest[..length])),
        };
        if starts_line && text == "#" {
            directive = Some(tokens.len());
        }
        tokens.push(Token { kind, text, line, follows_space, origin: None, is_final: false });
        starts_line &= is_comment;
        follows_space = is_comment;
    }
    gather_directive(&mut tokens, directive);
    Ok(tokens)
}

/// Makes one token of those from the `#` at `start` on.
fn gather_directive(tokens: &mut Vec<Token>, start: Option<usize>) {
    if let Some(start) = start {
        let words: Vec<Token> = tokens.drain(start + 1..).filter(Token::is_code).collect();
        tokens[start].text = keep::<str>(format!("#{}", spell(&words)));
        tokens[start].kind = Kind::Directive(keep::<[Token]>(words));
    }
}

/// The start of `tokens` as they were written, for a message.
pub fn spell(tokens: &[Token]) -> String {
    const MOST_TOKENS: usize = 16;
    let mut text = String::new();
    for token in tokens.iter().take(MOST_TOKENS) {
        text.extend([if token.follows_space && !text.is_empty() { " " } else { "" }, token.text]);
    }
    text + if tokens.len() > MOST_TOKENS { " ..." } else { "" }
}

/// A text in which each line that ends in a backslash has been joined to the next.
pub struct Joined {
    pub text: &'static str,
    /// The place in `text` of each joint, and how many bytes have been dropped up to there.
    joints: Vec<(usize, usize)>,
}

impl Joined {
    pub fn new(source: &str) -> Self {
        let (mut text, mut joints, mut dropped) = (String::new(), Vec::new(), 0);
        for line in source.split_inclusive('\n') {
            let end = line.strip_suffix('\n').map(|line| line.trim_end_matches([' ', '\t']));
            let kept = end.and_then(|line| line.strip_suffix('\\')).unwrap_or(line);
            text.push_str(kept);
            if kept.len() < line.len() {
                dropped += line.len() - kept.len();
                joints.push((text.len(), dropped));
            }
        }
        Self { text: keep::<str>(text), joints }
    }

    fn place_in_source(&self, at: usize) -> usize {
        let passed = &self.joints[..self.joints.partition_point(|&(joint, _)| joint <= at)];
        at + passed.last().map_or(0, |&(_, dropped)| dropped)
    }
}

/// The length of the token that `text` begins with.
pub(super) fn token_length(text: &str) -> Result<usize, &'static str> {
    Ok(match text.as_bytes() {
        [b'/', b'*', ..] => text[2..].find("*/").ok_or("this comment never ends")? + 4,
        [b'/', b'/', ..] => text.find('\n').unwrap_or(text.len()),
        [b'"' | b'\'', ..] => quotation_length(text),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number_length(text),
        [b',' | b'{' | b'}' | b'(' | b')', ..] => 1,
        _ if text.starts_with(is_in_name) => {
            let (name, rest) =
                text.split_at(text.find(|next| !is_in_name(next)).unwrap_or(text.len()));
            name.len()
                + match (name, rest.bytes().next()) {
                    ("L" | "u" | "U" | "u8", Some(b'"' | b'\'')) => quotation_length(rest),
                    ("R" | "LR" | "uR" | "UR" | "u8R", Some(b'"')) => {
                        raw_string_length(rest).ok_or("this raw string never ends")?
                    }
                    _ => 0,
                }
        }
        _ => match LONG_SIGNS.iter().find(|sign| text.starts_with(**sign)) {
            Some(sign) => sign.len(),
            None => text.chars().next().map_or(0, char::len_utf8),
        },
    })
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit()) && text.chars().all(is_in_name)
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

fn number_length(text: &str) -> usize {
    let mut previous = ' ';
    let end = text.find(|next| {
        let is_exponent = matches!((previous, next), ('e' | 'E' | 'p' | 'P', '+' | '-'));
        previous = next;
        !(is_in_name(next) || next == '.' || is_exponent)
    });
    end.unwrap_or(text.len())
}

/// One that is not closed, as in the prose under an `#if 0`, ends with its line.
fn quotation_length(text: &str) -> usize {
    let (quote, mut is_escaped) = (text.as_bytes()[0], false);
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' => return at,
            _ if byte == quote && !is_escaped => return at + 1,
            _ => is_escaped = !is_escaped && byte == b'\\',
        }
    }
    text.len()
}

/// GCC has C++'s `R"tag(text)tag"` in C too.
fn raw_string_length(text: &str) -> Option<usize> {
    let (tag, inside) = text[1..].split_once('(')?;
    let end = format!("){tag}\"");
    Some(text.len() - inside.len() + inside.find(&end)? + end.len())
}

pub(super) fn without_digraph(sign: &str) -> &str {
    match sign {
        "<%" => "{",
        "%>" => "}",
        "<:" => "[",
        ":>" => "]",
        "%:" => "#",
        "%:%:" => "##",
        _ => sign,
    }
}
