//! Bounds how deep a script's syntax tree is, before it is parsed. The parser and all that walk its tree recurse
//! without a check of their own, and a stack overflow would end the process.
//!
//! Brackets nest, and so do chains that have none: `!!!a`, `a + b + c`, `else if`. So this reads tokens, and adds up
//! the weights of those in one expression or statement, with the heaviest pair of brackets among them.

use mstudio_document::Position;

use crate::{Failure, FailureKind, Location};

/// The weights go by the stack that one level takes in a debug build. [`crate::process::STACK_BYTES`] holds the most.
const MOST_WEIGHT: usize = 20_000;
const BRACKET_WEIGHT: usize = 10;
/// What the parser recurses for: a prefix, an assignment, an arrow, a condition, a statement.
const RECURSIVE_WEIGHT: usize = 4;
/// What it reads in a loop, and only the tree nests: `a + b`, `a.b`, `a()`.
const CHAINED_WEIGHT: usize = 1;

const MAY_BE_NAMES: [&str; 6] = ["as", "await", "keyof", "readonly", "satisfies", "yield"];

/// Fails for a text that the parser could not read within [`crate::process::STACK_BYTES`]. [`crate::parse_script`]
/// calls it first.
pub fn check_nesting(path: &str, text: &str) -> Result<(), Failure> {
    let has_types = super::paths::is_typescript(path);
    let mut scanner = Scanner { text: text.as_bytes(), has_types, ..Scanner::default() };
    if scanner.is_within_limit() {
        return Ok(());
    }
    let message = format!(
        "{path} is nested too deeply. The limit is about {} levels of brackets, or {MOST_WEIGHT} operators in one expression. Split it.",
        MOST_WEIGHT / BRACKET_WEIGHT
    );
    let position = Position::of(text, text.floor_char_boundary(scanner.at));
    Err(Failure::new(FailureKind::Limit, message).or_at(Some(Location::new(path, position))))
}

/// The kind of the last token.
#[derive(Clone, Copy, Default, PartialEq)]
enum Last {
    /// Also a keyword or a bracket: an operand or a statement must follow.
    #[default]
    Operator,
    Operand,
    Dot,
    /// `if`, `for`, `while` or `with`, whose brackets are no operand.
    Header,
    Semicolon,
    ClosingBrace,
}

/// The inside of one pair of brackets.
#[derive(Default)]
struct BracketLevel {
    /// What its closing bracket counts as.
    closes_as: Last,
    is_in_template: bool,
    /// The weight of the present statement's keywords, and of the present expression's operators.
    statement: usize,
    expression: usize,
    /// TypeScript's open `<`, which a comma does not end.
    angles: usize,
    /// The heaviest pair of brackets in the present expression.
    inner: usize,
    /// The heaviest expression that has ended.
    heaviest: usize,
}

impl BracketLevel {
    fn weight(&self) -> usize {
        self.heaviest.max(self.statement + self.expression + self.angles * BRACKET_WEIGHT + self.inner)
    }

    fn end_expression(&mut self) {
        (self.heaviest, self.expression, self.inner) = (self.weight(), 0, 0);
    }

    fn end_statement(&mut self) {
        self.end_expression();
        (self.statement, self.angles) = (0, 0);
    }
}

#[derive(Default)]
struct Scanner<'a> {
    text: &'a [u8],
    at: usize,
    has_types: bool,
    last: Last,
    level: BracketLevel,
    outer: Vec<BracketLevel>,
    /// What the text that was taken for regular expressions could weigh, where it may be a divisor.
    unsure: usize,
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'#' | b'\\' | 0x80..)
}

impl Scanner<'_> {
    fn is_within_limit(&mut self) -> bool {
        loop {
            let is_new_line = self.skip_space();
            match self.text.get(self.at) {
                Some(&byte) if is_word(byte) => self.word(is_new_line),
                Some(&byte) => self.punctuation(byte),
                None if self.outer.is_empty() => return true,
                None => _ = self.close(),
            }
            if self.outer.len() * BRACKET_WEIGHT + self.level.weight() + self.unsure > MOST_WEIGHT {
                return false;
            }
        }
    }

    /// Steps over comments too, and says whether a line ended.
    fn skip_space(&mut self) -> bool {
        let start = self.at;
        loop {
            self.at += match &self.text[self.at..] {
                [..=b' ', ..] => 1,
                rest @ ([b'/', b'/', ..] | [b'#', b'!', ..]) => {
                    rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len())
                }
                [b'/', b'*', rest @ ..] => {
                    2 + rest.windows(2).position(|two| two == b"*/").map_or(rest.len(), |at| at + 2)
                }
                _ => return self.text[start..self.at].iter().any(|byte| matches!(byte, b'\n' | b'\r')),
            };
        }
    }

    fn word(&mut self, is_new_line: bool) {
        let rest = &self.text[self.at..];
        let word = &rest[..rest.iter().take_while(|byte| is_word(**byte)).count()];
        self.at += word.len();
        let may_begin =
            matches!(self.last, Last::Semicolon | Last::ClosingBrace) || self.last == Last::Operand && is_new_line;
        let level = &mut self.level;
        match word {
            _ if self.last == Last::Dot => return self.last = Last::Operand,
            b"else" => level.end_expression(),
            b"in" | b"instanceof" | b"as" | b"satisfies" | b"extends" => {}
            _ if may_begin || word == b"case" => level.end_statement(),
            _ => {}
        }
        let (last, statement, expression) = match word {
            b"if" | b"for" | b"while" | b"with" => (Last::Header, RECURSIVE_WEIGHT, 0),
            b"do" => (Last::Operator, RECURSIVE_WEIGHT, 0),
            b"else" | b"case" | b"return" | b"throw" => (Last::Operator, 0, 0),
            b"in" | b"instanceof" | b"as" | b"satisfies" => (Last::Operator, 0, CHAINED_WEIGHT),
            b"await" | b"delete" | b"extends" | b"keyof" | b"new" | b"readonly" | b"typeof" | b"void" | b"yield" => {
                (Last::Operator, 0, RECURSIVE_WEIGHT)
            }
            _ => (Last::Operand, 0, 0),
        };
        (self.last, level.statement, level.expression) =
            (last, level.statement + statement, level.expression + expression);
    }

    fn punctuation(&mut self, byte: u8) {
        self.at += 1;
        let start = self.at;
        if self.last == Last::Semicolon {
            self.level.end_statement();
        }
        let (follows_operand, is_doubled) = (self.last == Last::Operand, self.text.get(self.at) == Some(&byte));
        self.last = match byte {
            b'(' if self.last == Last::Header => self.open(Last::Operator),
            b'(' | b'[' => self.open(Last::Operand),
            b'{' => self.open(Last::ClosingBrace),
            b')' | b']' | b'}' => self.close(),
            b'`' => self.template(),
            b'"' | b'\'' if self.skip_literal(byte) => Last::Operand,
            b'/' if !follows_operand && self.skip_literal(byte) => {
                // Only a parser knows whether a brace ends a block or an object, and whether these words are names.
                let before = self.text[..start - 1].trim_ascii_end();
                let is_after = |word: &&str| before.ends_with(word.as_bytes());
                if self.last == Last::ClosingBrace || MAY_BE_NAMES.iter().any(is_after) {
                    self.unsure += (self.at - start) * BRACKET_WEIGHT;
                }
                Last::Operand
            }
            b';' => Last::Semicolon,
            b',' => {
                self.level.end_expression();
                Last::Operator
            }
            b'.' => self.add(CHAINED_WEIGHT, Last::Dot),
            b'+' | b'-' if follows_operand && is_doubled => {
                self.at += 1;
                self.add(CHAINED_WEIGHT, Last::Operand)
            }
            b'=' | b'!' if self.text.get(self.at) == Some(&b'=') => {
                self.at += if self.text[self.at..].starts_with(b"==") { 2 } else { 1 };
                self.add(CHAINED_WEIGHT, Last::Operator)
            }
            // TypeScript's `a!`.
            b'!' if follows_operand => self.add(CHAINED_WEIGHT, Last::Operand),
            b'+' | b'-' if follows_operand => self.add(CHAINED_WEIGHT, Last::Operator),
            b'*' if is_doubled => self.add(RECURSIVE_WEIGHT, Last::Operator),
            b'<' | b'>' if self.has_types => {
                self.level.heaviest = self.level.weight();
                self.level.angles =
                    if byte == b'<' { self.level.angles + 1 } else { self.level.angles.saturating_sub(1) };
                self.add(RECURSIVE_WEIGHT, Last::Operator)
            }
            b'*' | b'/' | b'%' | b'&' | b'|' | b'^' | b'<' | b'>' => self.add(CHAINED_WEIGHT, Last::Operator),
            _ => self.add(RECURSIVE_WEIGHT, Last::Operator),
        };
    }

    fn add(&mut self, weight: usize, last: Last) -> Last {
        self.level.expression += weight;
        last
    }

    fn open(&mut self, closes_as: Last) -> Last {
        self.outer.push(std::mem::replace(&mut self.level, BracketLevel { closes_as, ..BracketLevel::default() }));
        Last::Operator
    }

    fn close(&mut self) -> Last {
        let Some(outer) = self.outer.pop() else { return Last::Operand };
        let closed = std::mem::replace(&mut self.level, outer);
        self.level.inner = self.level.inner.max(closed.weight() + BRACKET_WEIGHT);
        if closed.is_in_template { self.template() } else { self.add(CHAINED_WEIGHT, closed.closes_as) }
    }

    /// Goes to the end of a template, or into its next `${`.
    fn template(&mut self) -> Last {
        loop {
            match self.text[self.at..] {
                [] => return Last::Operand,
                [b'`', ..] => {
                    self.at += 1;
                    return self.add(CHAINED_WEIGHT, Last::Operand);
                }
                [b'$', b'{', ..] => {
                    self.at += 2;
                    let last = self.open(Last::Operand);
                    self.level.is_in_template = true;
                    return last;
                }
                [b'\\', _, ..] => self.at += 2,
                _ => self.at += 1,
            }
        }
    }

    /// Steps over a string or a regular expression, if it ends on its line.
    fn skip_literal(&mut self, quote: u8) -> bool {
        let (mut at, mut is_in_class) = (self.at, false);
        loop {
            match self.text[at..] {
                [] | [b'\n' | b'\r', ..] => return false,
                [b'\\', b'\r', b'\n', ..] => at += 2,
                [b'\\', _, ..] => at += 1,
                [byte @ (b'[' | b']'), ..] if quote == b'/' => is_in_class = byte == b'[',
                [byte, ..] if byte == quote && !is_in_class => {
                    self.at = at + 1;
                    return true;
                }
                _ => {}
            }
            at += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::check_nesting;

    #[test]
    fn a_long_script_is_not_a_deep_one() {
        let parts = [
            "a = b + c;",
            "a = b + c\n",
            "a.if++\n",
            "a = b < c,",
            "function f(){}",
            "if (a) { b() } else c()\n",
            "case 1:",
            "a('(', \"[\\\"\", `{${b}(`);",
            "a = /[/(]\\(/;",
            "if (a) /\\(/.test(b);",
            "a = b / (c) / d; // (\n /* [ */",
        ];
        for part in parts {
            assert!(check_nesting("a.js", &part.repeat(30_000)).is_ok(), "{part}");
        }
    }

    #[test]
    fn a_divisor_is_not_passed_over_as_a_regular_expression() {
        for dividend in ["{}", "function () {}", "yield", "as"] {
            let script = |depth| format!("x = {dividend} / {}1{} / 2", "(".repeat(depth), ")".repeat(depth));
            assert!(check_nesting("a.js", &script(10)).is_ok(), "{dividend}");
            assert!(check_nesting("a.js", &script(200_000)).is_err(), "{dividend}");
        }
    }

    #[test]
    fn brackets_in_a_literal_close_nothing() {
        for part in ["(')',", "(/[)]/,", "(`)`,", "(/*)*/", "(a/b+(c/"] {
            assert!(check_nesting("a.js", &part.repeat(3000)).is_err(), "{part}");
        }
    }
}
