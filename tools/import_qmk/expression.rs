//! The value of a C expression that has only numbers in it.

/// Deeper ones are refused, so that no file can use up the stack.
const MOST_NESTING: usize = 32;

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

#[derive(Clone, Copy)]
struct Number {
    value: f64,
    /// The quotient of two integers is cut to an integer.
    is_integer: bool,
}

impl Number {
    fn integer(value: impl Into<i64>) -> Self {
        Self { value: value.into() as f64, is_integer: true }
    }
}

/// The value of `words`, cut to an integer as C does, or `None` if they are no such expression.
pub fn evaluate(mut words: &[&str]) -> Option<i64> {
    let number = binary(&mut words, 0, 0)?;
    (words.is_empty() && number.value.is_finite()).then_some(number.value as i64)
}

fn binary(words: &mut &[&str], level: usize, nesting: usize) -> Option<Number> {
    let Some(signs) = LEVELS.get(level) else { return unary(words, nesting) };
    let mut left = binary(words, level + 1, nesting)?;
    while let Some(sign) = words.first().copied().filter(|word| signs.contains(word)) {
        words.split_off_first();
        left = apply(left, sign, binary(words, level + 1, nesting)?)?;
    }
    Some(left)
}

fn unary(words: &mut &[&str], nesting: usize) -> Option<Number> {
    if nesting > MOST_NESTING {
        return None;
    }
    match *words.split_off_first()? {
        "(" => binary(words, 0, nesting + 1).filter(|_| words.split_off_first() == Some(&")")),
        "+" => unary(words, nesting + 1),
        "-" => unary(words, nesting + 1).map(|number| Number { value: -number.value, ..number }),
        "!" => unary(words, nesting + 1).map(|number| Number::integer(number.value == 0.0)),
        word => literal(&word.to_lowercase()),
    }
}

fn literal(word: &str) -> Option<Number> {
    if word.contains('.') {
        return Some(Number { value: word.trim_end_matches('f').parse().ok()?, is_integer: false });
    }
    let digits = word.trim_end_matches(['u', 'l']);
    let (digits, radix) = match digits.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (digits, if digits.starts_with('0') { 8 } else { 10 }),
    };
    u32::from_str_radix(digits, radix).ok().map(Number::integer)
}

fn apply(left: Number, sign: &str, right: Number) -> Option<Number> {
    let (a, b, is_integer) = (left.value, right.value, left.is_integer && right.is_integer);
    let (bits, other_bits) = (a as i64, b as i64);
    Some(match sign {
        "+" => Number { value: a + b, is_integer },
        "-" => Number { value: a - b, is_integer },
        "*" => Number { value: a * b, is_integer },
        "/" if !is_integer => Number { value: a / b, is_integer },
        "/" => Number::integer(bits.checked_div(other_bits)?),
        "%" => Number::integer(bits.checked_rem(other_bits)?),
        "<<" => Number::integer(bits.checked_shl(other_bits.try_into().ok()?)?),
        ">>" => Number::integer(bits.checked_shr(other_bits.try_into().ok()?)?),
        "&" => Number::integer(bits & other_bits),
        "^" => Number::integer(bits ^ other_bits),
        "|" => Number::integer(bits | other_bits),
        "<" => Number::integer(a < b),
        "<=" => Number::integer(a <= b),
        ">" => Number::integer(a > b),
        ">=" => Number::integer(a >= b),
        "==" => Number::integer(a == b),
        "!=" => Number::integer(a != b),
        "&&" => Number::integer(a != 0.0 && b != 0.0),
        "||" => Number::integer(a != 0.0 || b != 0.0),
        _ => return None,
    })
}
