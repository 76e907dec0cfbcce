//! The value of a C expression that has only constants in it.

use super::tokens::{self, Kind, Token};

/// Deeper ones are refused, so that no file can use up the stack.
const MOST_NESTING: usize = 256;

/// The binary operators, those that bind least first.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// The value of a constant in an initializer, cut to an integer as C does, or why it has none.
pub fn evaluate(tokens: &[Token]) -> Result<i64, String> {
    Ok(Parser::read(tokens, false)?.real() as i64)
}

/// Whether the condition of an `#if` holds, once its names have become numbers.
pub(super) fn holds(tokens: &[Token]) -> Result<bool, String> {
    Ok(Parser::read(tokens, true)?.is_true())
}

#[derive(Clone, Copy)]
enum Number {
    Signed(i64),
    Unsigned(u64),
    Float(f32),
    Double(f64),
}

use Number::{Double, Float, Signed, Unsigned};

impl Number {
    fn real(self) -> f64 {
        match self {
            Signed(value) => value as f64,
            Unsigned(value) => value as f64,
            Float(value) => value.into(),
            Double(value) => value,
        }
    }

    fn integer(self) -> Option<i128> {
        match self {
            Signed(value) => Some(value.into()),
            Unsigned(value) => Some(value.into()),
            Float(_) | Double(_) => None,
        }
    }

    fn is_true(self) -> bool {
        self.real() != 0.0
    }

    /// It has the type that C gives both operands when the other is `other`.
    fn beside(self, other: Self) -> Self {
        match (self, other) {
            (Double(_), _) | (_, Double(_)) => Double(self.real()),
            (Float(_), _) | (_, Float(_)) => Float(self.real() as f32),
            (Signed(value), Unsigned(_)) => Unsigned(value as u64),
            _ => self,
        }
    }
}

struct Parser<'a> {
    rest: &'a [Token],
    /// A condition has integers of 64 bits, and no fractions.
    is_condition: bool,
    /// Whether `&&`, `||` or `?` skips this part, which then counts only for its type.
    is_skipped: bool,
    nesting: usize,
}

type Parsed = Result<Number, String>;

impl<'a> Parser<'a> {
    fn read(tokens: &'a [Token], is_condition: bool) -> Parsed {
        if let Some(cause) = tokens.iter().find_map(why_unreadable) {
            return Err(cause);
        }
        let mut parser = Self { rest: tokens, is_condition, is_skipped: false, nesting: 0 };
        let number = parser.choice()?;
        match parser.rest.first() {
            Some(token) => Err(format!("expected an operator, found `{}`", token.text)),
            None => Ok(number),
        }
    }

    fn take_if(&mut self, sign: &str) -> bool {
        self.rest.first().is_some_and(|token| token.text == sign)
            && self.rest.split_off_first().is_some()
    }

    fn expect(&mut self, sign: &str) -> Result<(), String> {
        if self.take_if(sign) { Ok(()) } else { Err(format!("a `{sign}` is missing")) }
    }

    fn operand(&mut self, is_skipped: bool, read: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.nesting == MOST_NESTING {
            return Err(format!("more than {MOST_NESTING} operations are nested"));
        }
        let outer = (self.is_skipped, self.nesting);
        (self.is_skipped, self.nesting) = (self.is_skipped || is_skipped, self.nesting + 1);
        let number = read(self);
        (self.is_skipped, self.nesting) = outer;
        number
    }

    /// Reads `a ? b : c`, or just `a`.
    fn choice(&mut self) -> Parsed {
        let condition = self.binary(0)?;
        if !self.take_if("?") {
            return Ok(condition);
        }
        let first = self.operand(!condition.is_true(), Self::choice)?;
        self.expect(":")?;
        let second = self.operand(condition.is_true(), Self::choice)?;
        self.portable(if condition.is_true() { first.beside(second) } else { second.beside(first) })
    }

    /// Reads as far as the operators are of the `lowest` of the [`LEVELS`], or above.
    fn binary(&mut self, lowest: usize) -> Parsed {
        let mut left = self.unary()?;
        while let Some(sign) = self.rest.first().map(|token| token.text)
            && let Some(level) = (lowest..LEVELS.len()).find(|&at| LEVELS[at].contains(&sign))
        {
            self.rest = &self.rest[1..];
            let is_skipped = matches!((sign, left.is_true()), ("&&", false) | ("||", true));
            let right = self.operand(is_skipped, |parser| parser.binary(level + 1))?;
            left = self.apply(left, sign, right)?;
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed {
        let word = self.rest.split_off_first().ok_or("a number is missing")?.text;
        let (left, sign) = match word {
            "(" => {
                let inside = self.operand(false, Self::choice)?;
                return self.expect(")").map(|()| inside);
            }
            "+" | "-" => (0, word),
            "!" => (0, "=="),
            "~" => (-1, "^"),
            _ if tokens::is_name(word) => return Err(format!("`{word}` has no known value")),
            _ => {
                let number = constant(word).filter(|n| !self.is_condition || n.integer().is_some());
                return self.portable(number.ok_or(format!("cannot take `{word}` as a number"))?);
            }
        };
        let right = self.operand(false, Self::unary)?;
        self.apply(Signed(left), sign, right)
    }

    fn apply(&self, left: Number, sign: &str, right: Number) -> Parsed {
        let (left, right) = match sign {
            "&&" => return Ok(Signed((left.is_true() && right.is_true()).into())),
            "||" => return Ok(Signed((left.is_true() || right.is_true()).into())),
            "<<" | ">>" => (left, right),
            _ => (self.portable(left.beside(right))?, self.portable(right.beside(left))?),
        };
        self.portable(match left.integer().zip(right.integer()) {
            Some((a, b)) => compare(a, sign, b)
                .map_or_else(|| integers(a, sign, b, left), Ok)
                .or_else(|cause| if self.is_skipped { Ok(left) } else { Err(cause) })?,
            None => {
                let (a, b) = (left.real(), right.real());
                compare(a, sign, b).map_or_else(|| reals(a, sign, b, left), Ok)?
            }
        })
    }

    /// Refuses a constant whose value would depend on the width of the keyboard's `int`.
    fn portable(&self, number: Number) -> Parsed {
        match self.is_condition || number.real().abs() <= i32::MAX.into() {
            true => Ok(number),
            false => Err("a part of it does not fit in an `int`".into()),
        }
    }
}

pub fn why_unreadable(token: &Token) -> Option<String> {
    let Kind::Unreadable(cause) = token.kind else { return None };
    Some(format!("cannot follow `{}`: {cause}", token.text))
}

fn compare<T: PartialOrd>(a: T, sign: &str, b: T) -> Option<Number> {
    let holds = match sign {
        "<" => a < b,
        "<=" => a <= b,
        ">" => a > b,
        ">=" => a >= b,
        "==" => a == b,
        "!=" => a != b,
        _ => return None,
    };
    Some(Signed(holds.into()))
}

/// The result has the type of `like`.
fn integers(a: i128, sign: &str, b: i128, like: Number) -> Parsed {
    let value = match sign {
        "/" | "%" if b == 0 => return Err("it divides by zero".into()),
        "<<" | ">>" if !(0..64).contains(&b) => return Err(format!("it shifts by {b} bits")),
        "+" => a + b,
        "-" => a - b,
        "*" => a.wrapping_mul(b),
        "/" => a / b,
        "%" => a % b,
        "<<" => a << b,
        ">>" => a >> b,
        "&" => a & b,
        "^" => a ^ b,
        _ => a | b,
    };
    match like {
        Unsigned(_) => Ok(Unsigned(value as u64)),
        _ => value.try_into().map(Signed).map_err(|_| "it overflows".into()),
    }
}

/// The result has the type of `like`.
fn reals(a: f64, sign: &str, b: f64, like: Number) -> Parsed {
    let value = match sign {
        "/" if b == 0.0 => return Err("it divides by zero".into()),
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        _ => return Err(format!("`{sign}` needs integers")),
    };
    Ok(if let Float(_) = like { Float(value as f32) } else { Double(value) })
}

fn constant(word: &str) -> Option<Number> {
    if let Some(quoted) = word.strip_prefix('\'') {
        return character(quoted.strip_suffix('\'')?).map(|code| Signed(code.into()));
    }
    let word = word.to_ascii_lowercase();
    if !word.starts_with("0x") && word.contains(['.', 'e']) {
        return match word.strip_suffix('f') {
            Some(digits) => digits.parse().ok().map(Float),
            None => word.parse().ok().map(Double),
        };
    }
    let (digits, suffix) = word.split_at(word.trim_end_matches(['u', 'l']).len());
    let (digits, radix) = match digits.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (digits, if digits.starts_with('0') { 8 } else { 10 }),
    };
    let value = u64::from_str_radix(digits, radix).ok()?;
    match suffix {
        "" | "l" | "ll" => Some(value.try_into().map_or(Unsigned(value), Signed)),
        "u" | "ul" | "lu" | "ull" | "llu" => Some(Unsigned(value)),
        _ => None,
    }
}

/// Only ASCII is taken, since the sign of other characters depends on the processor.
fn character(inside: &str) -> Option<u8> {
    let code = match inside.as_bytes() {
        &[code] | &[b'\\', code @ (b'\\' | b'\'' | b'"' | b'?')] => code,
        [b'\\', b'x', b'0'..=b'f', ..] => u8::from_str_radix(&inside[2..], 16).ok()?,
        [b'\\', b'0'..=b'7', more @ ..] if more.len() < 3 => {
            u8::from_str_radix(&inside[1..], 8).ok()?
        }
        // These have the codes from 7 on.
        [b'\\', letter] => 7 + b"abtnvfr".iter().position(|other| other == letter)? as u8,
        _ => return None,
    };
    code.is_ascii().then_some(code)
}
