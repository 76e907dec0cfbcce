//! Holds the importer's preprocessor to the C compiler, on generated files.

#[allow(dead_code, reason = "the importer uses the rest")]
#[path = "../../tools/import_qmk/c/mod.rs"]
mod c;

use std::process::Command;

use c::{
    expression, guess,
    macros::Macros,
    preprocessor::{self, Choices, Input},
    tokens,
};

use crate::{Run, pipe_through};

const PLAIN_MACROS: &[&str] = &["A", "B", "C", "AB", "L"];
/// Each with its parameters, and a number of arguments that fits.
const FUNCTIONS: &[(&str, &str, usize)] =
    &[("F", "x", 1), ("G", "x, y", 2), ("V", "x, ...", 3), ("N", "", 0)];
const OPERATORS: &str = "|| && | ^ & == != < <= > >= << >> + - * / %";
const INTEGERS: &str = r#"0 0 1 1 2 3 7 16 010 0x1F 0b11 1u 2UL 5ll 0xFFFFFFFF 0xFFFFFFFFFFFFFFFF
    9007199254740993 'B' '\n' '\'' '"' '\x41' '\0'"#;
const FRACTIONS: &str = "0.5 26.35 .1 3. 1e2 2.3f 0.7f 100 224";
const QUOTATIONS: &[&str] = &[
    r#""A /* B""#,
    r#""// \" A""#,
    r#""*/ \\""#,
    r#"'"'"#,
    r"'\''",
    r#"L"A""#,
    r#""it's""#,
    r##""#define A""##,
];
const COMMENTS: &[&str] = &[
    "/**/",
    "/* it's */",
    "/*/ \" // */",
    "/* a \"quoted\" word\n#define A 99\n*/",
    "/* \"\n#endif\n**/",
];
const LINE_COMMENTS: &[&str] = &["// /*", "// \" A", "// */ it's", "// \\\n#define B 98"];

/// Writes C at random, from a seed.
struct Writer(u64);

impl Writer {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % count
    }

    fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn word_of(&mut self, words: &str) -> String {
        self.one_of(&Vec::from_iter(words.split_whitespace())).into()
    }

    fn several(&mut self, most: usize, mut write: impl FnMut(&mut Self) -> String) -> String {
        (0..self.below(most + 1)).map(|_| write(self)).collect()
    }

    fn space(&mut self) -> String {
        if self.below(8) == 0 { format!(" {}", self.one_of(COMMENTS)) } else { " ".into() }
    }

    fn call(&mut self, mut argument: impl FnMut(&mut Self) -> String) -> String {
        let (name, _, count) = self.one_of(FUNCTIONS);
        let arguments: Vec<String> = (0..count).map(|_| argument(self)).collect();
        format!("{name}{}({})", self.space(), arguments.join(","))
    }

    /// `leaf` writes the operands.
    fn expression(&mut self, depth: usize, leaf: fn(&mut Self) -> String) -> String {
        let inner = |writer: &mut Self| writer.expression(depth - 1, leaf);
        match if depth == 0 { 0 } else { self.below(8) } {
            0 | 1 => leaf(self),
            2 => format!("({})", inner(self)),
            3 => format!("{} {}", self.word_of("- + ! ~"), inner(self)),
            4 => format!("({} ? {} : {})", inner(self), inner(self), inner(self)),
            _ => format!(
                "{} {}{}{}",
                inner(self),
                self.word_of(OPERATORS),
                self.space(),
                inner(self)
            ),
        }
    }

    fn operand_of_condition(&mut self) -> String {
        match self.below(12) {
            0 => format!("defined {}", self.one_of(PLAIN_MACROS)),
            1 => format!("defined({})", self.word_of("A B F G")),
            2 => self.one_of(PLAIN_MACROS).into(),
            _ => self.word_of(INTEGERS),
        }
    }

    /// `names` are those that may occur beside the macros, such as parameters.
    fn code(&mut self, depth: usize, names: &str) -> String {
        self.several(3, |writer| {
            let word = match writer.below(if depth == 0 { 8 } else { 10 }) {
                0..3 => writer.one_of(PLAIN_MACROS).into(),
                3..6 => writer.word_of(names),
                6 => writer.word_of("F G N 1e+A 0x1 1.A +A -- A$ {A}"),
                7 => writer.one_of(QUOTATIONS).into(),
                8 => format!("({})", writer.code(depth - 1, names)),
                _ => writer.call(|writer| writer.code(depth - 1, names)),
            };
            word + &writer.space()
        })
    }

    fn definition(&mut self) -> String {
        let (function, parameters, _) = self.one_of(FUNCTIONS);
        let names = format!("A B {}", parameters.replace("...", "__VA_ARGS__").replace(',', ""));
        match self.below(8) {
            0..3 => format!(
                "{} {}",
                self.one_of(PLAIN_MACROS),
                self.expression(1, Self::operand_of_condition)
            ),
            3 | 4 => format!("{} {}", self.one_of(PLAIN_MACROS), self.code(1, "x 1")),
            5 => format!(
                "{function}({parameters}) {} ## {}",
                self.word_of(&names),
                self.word_of(&names)
            ),
            _ => format!("{function}({parameters}){}", self.code(2, &names)),
        }
    }

    fn directive(&mut self, name: &str, rest: &str) -> String {
        let comment = if self.below(5) == 0 { self.one_of(LINE_COMMENTS) } else { "" };
        let (sign, [a, b, c, d]) = (self.word_of("# # # %:"), [(); 4].map(|()| self.space()));
        format!("{a}{sign}{b}{name}{c}{rest}{d} {comment}\n")
    }

    fn branch(&mut self, directive: &str, depth: usize) -> String {
        let (ending, condition) = match self.below(4) {
            0 => (self.word_of("def ndef"), self.one_of(PLAIN_MACROS).into()),
            1 => (String::new(), self.call(Self::operand_of_condition)),
            _ => (String::new(), self.expression(3, Self::operand_of_condition)),
        };
        self.directive(&format!("{directive}{ending}"), &condition) + &self.lines(depth - 1)
    }

    fn lines(&mut self, depth: usize) -> String {
        self.several(3 + 3 * depth, |writer| match writer.below(if depth == 0 { 9 } else { 10 }) {
            0..4 => {
                let definition = writer.definition();
                writer.directive("define", &definition)
            }
            4 => {
                let name = writer.one_of(PLAIN_MACROS);
                writer.directive("undef", name)
            }
            5..9 => writer.code(2, "x 1") + writer.one_of(&["\n", "\n", "; # A\n", "// it's\n"]),
            _ => {
                let mut text = writer.branch("if", depth);
                text += &writer.several(1, |writer| writer.branch("elif", depth));
                text += &writer
                    .several(1, |writer| writer.directive("else", "") + &writer.lines(depth - 1));
                text + &writer.directive("endif", "")
            }
        })
    }

    /// A backslash may break a line anywhere, even within a word.
    fn file(&mut self) -> String {
        let mut text = format!("#define F(x) x\n#define G(x, y) y - x\n{}", self.lines(2));
        text += "A B C AB F(A) G(B, C)\n";
        for _ in 0..self.below(4) {
            let at = self.below(text.len() - 1);
            if !text[..at].ends_with('\\') {
                text.insert_str(at, "\\\n");
            }
        }
        text
    }
}

fn cases() -> u64 {
    if std::env::var_os("IS31FL_THOROUGH").is_some() { 2000 } else { 200 }
}

fn cc(mode: &[&str], source: &str) -> Run {
    let mut cc = Command::new("cc");
    pipe_through(
        cc.args(mode).args(["-std=gnu11", "-w", "-fmax-errors=9", "-x", "c", "-"]),
        source.as_bytes(),
    )
}

/// The code of `source`, or why the importer would refuse some part of it.
fn preprocess(source: &str) -> Result<Vec<&'static str>, String> {
    let (tokens, choices) = (&tokens::split(source)?, &Choices::new());
    let input = Input { file: "test.c", tokens, choices, header: &|_| None };
    let seen = preprocessor::run(&input, &mut Macros::default())?;
    guess::report(seen.guesses.iter().map(|&(_, guess)| guess), None, &mut Vec::new())?;
    let code = seen.tokens.iter().filter(|token| token.is_code()).map(|token| token.text);
    let refusal = seen.tokens.iter().find_map(expression::why_unreadable);
    refusal.or(seen.warnings.first().cloned()).map_or(Ok(code.collect()), Err)
}

/// Says whether the importer accepts `source`.
#[track_caller]
fn assert_reads_as_cc(source: &str) -> bool {
    let theirs = cc(&["-E", "-P"], source);
    match preprocess(source) {
        Ok(ours) => {
            assert_eq!(theirs.code, Some(0), "{source}\n{}", theirs.err);
            // The first comparison owes nothing to our tokenizer. The second sees where words end.
            let letters = |text: &str| text.split_whitespace().collect::<String>();
            assert_eq!(letters(&ours.concat()), letters(&theirs.out), "\n{source}");
            assert_eq!(Ok(ours), preprocess(&theirs.out), "\n{source}");
            true
        }
        Err(cause) => {
            let is_undefined_in_c = cause.contains("it shifts by") || cause.contains("overflows");
            assert!(theirs.code != Some(0) || is_undefined_in_c, "{source}\n{cause}");
            false
        }
    }
}

#[test]
fn generated_files_are_read_as_the_compiler_reads_them() {
    let accepted = (0..cases()).filter(|&seed| assert_reads_as_cc(&Writer(seed).file())).count();
    assert!(accepted as u64 > cases() / 2, "only {accepted} files were compared");
}

#[test]
fn the_odd_corners_of_c_are_read_as_the_compiler_reads_them() {
    for source in [
        "#if 0\nit's /* prose\n#else\nA\n#endif\n",
        "R\"x(\n#define A 1 )\" /* )x\" A\n",
        "#define A \\ \t\n1\nA\n",
        "#define F(x) x\nF(\n#if 0\n1\n#else\n2\n#endif\n) F\n#if 1\n(3)\n#endif\n",
        "#define F(a) a*G\n#define G(a) F(a)\nF(2)(9)\n",
        "#define F(x) [x]\n#define A F(A\nA)\n",
        "#define J(x, y, z) x ## y ## z\nJ(1,2,3) J(,4,5) J(6,,7) J(8,9,) J(,,) J(a b,,c d)\n",
        "#define V(x, rest...) rest x\nV(1) V(1, (2, 3), 4)\n",
        "#define A defined(B) && -1 > 0u\n#define B\n#if A || 1 / 0\nyes\n#endif\n",
    ] {
        assert!(assert_reads_as_cc(source), "{source}");
    }
}

#[test]
fn generated_constants_have_the_value_that_the_compiler_gives_them() {
    let mut checks = Vec::new();
    for seed in 0..10 * cases() {
        let operand = |writer: &mut Writer| {
            let words = writer.one_of(&[INTEGERS, INTEGERS, FRACTIONS]);
            writer.word_of(words)
        };
        let text = Writer(seed).expression(3, operand);
        let mut tokens = tokens::split(&text).unwrap();
        tokens.retain(|token| token.is_code());
        if let Ok(value) = expression::evaluate(&tokens) {
            checks.push(format!("_Static_assert((long long)({text}) == {value}, {text:?});\n"));
        }
    }
    assert!(checks.len() as u64 > 4 * cases(), "only {} were compared", checks.len());
    let run = cc(&["-fsyntax-only"], &checks.concat());
    assert_eq!(run.code, Some(0), "{}", run.err);
}
