//! Reads an `.lf` source: the root state's name, `clientData`, `parameterType` and final `where`.
//! All else, child states included, is passed over by its brackets.

mod lexer;
#[cfg(test)]
mod tests;
mod units;
mod values;

use lexer::LfToken;
use mstudio_document::{ReadError, Value};

use super::machine::{Machine, Type};

const MOST_DEPTH: usize = 100;

type LfResult<T> = Result<T, ReadError>;

pub fn parse(source: &str) -> LfResult<Machine> {
    LfParser { source, tokens: lexer::tokens(source)?, next: 0, depth: 0, units: Vec::new() }.root()
}

struct LfParser<'a> {
    source: &'a str,
    tokens: Vec<(LfToken<'a>, usize)>,
    next: usize,
    depth: usize,
    /// Of the fields read so far, each by its path within the innermost struct that is still open.
    units: Vec<(String, String)>,
}

impl<'a> LfParser<'a> {
    fn peek(&self) -> &LfToken<'a> {
        &self.tokens[self.next].0
    }

    fn advance(&mut self) {
        self.next += usize::from(*self.peek() != LfToken::End);
    }

    fn eat(&mut self, token: &LfToken<'_>) -> bool {
        let is_there = self.peek() == token;
        self.next += usize::from(is_there);
        is_there
    }

    fn sign(&mut self, sign: &str) -> bool {
        self.eat(&LfToken::Sign(sign))
    }

    fn expected<T>(&self, what: &str) -> LfResult<T> {
        let found = match self.peek() {
            LfToken::Word(text) | LfToken::Sign(text) => format!("'{text}'"),
            LfToken::Number(number) => number.to_string(),
            LfToken::Text(_) => "a string".to_owned(),
            LfToken::End => "the end of the file".to_owned(),
        };
        Err(ReadError::at(self.source, self.tokens[self.next].1, format!("expected {what}, but found {found}")))
    }

    fn expect(&mut self, sign: &str) -> LfResult<()> {
        if self.sign(sign) { Ok(()) } else { self.expected(&format!("'{sign}'")) }
    }

    fn word(&mut self, what: &str) -> LfResult<&'a str> {
        let LfToken::Word(word) = *self.peek() else { return self.expected(what) };
        self.next += 1;
        Ok(word)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> LfResult<T>) -> LfResult<T> {
        if self.depth >= MOST_DEPTH {
            return self.expected(&format!("at most {MOST_DEPTH} levels of brackets"));
        }
        self.depth += 1;
        let parsed = inner(self);
        self.depth -= 1;
        parsed
    }

    fn root(&mut self) -> LfResult<Machine> {
        while *self.peek() == LfToken::Word("require") && self.tokens[self.next + 1].0 != LfToken::Sign("{") {
            let start = self.tokens[self.next].1;
            let line_end = self.source[start..].find(['\n', '\r']).map_or(self.source.len(), |length| start + length);
            while self.tokens[self.next].1 < line_end {
                self.next += 1;
            }
        }
        let name = self.word("the state machine's name")?.to_owned();
        // A root that is another state machine under a new name has the other's parameters, which are not known here.
        let is_link = self.sign("<-") && self.word("a state machine's name").map(|_| true)?;
        let parameter = if is_link { Type::Any } else { Type::Struct(Vec::new()) };
        let mut machine =
            Machine { name, is_group: false, parameter, defaults: Value::Null, units: Default::default() };
        self.expect("{")?;
        while !self.sign("}") {
            if self.eat(&LfToken::Word("parameterType")) {
                machine.parameter = self.type_of()?;
                machine.units = self.units.drain(..).collect();
            } else if self.eat(&LfToken::Word("clientData")) {
                let start = self.next;
                self.skip()?;
                machine.is_group = self.says_group(start);
            } else {
                // The word after a dot is a field's name, even if it is spelt like a section.
                self.sign(".");
                self.skip()?;
            }
        }
        self.sign(";");
        if self.eat(&LfToken::Word("where")) {
            machine.defaults = self.value()?;
            self.sign(";");
        }
        if *self.peek() == LfToken::End { Ok(machine) } else { self.expected("'where' or the end of the file") }
    }

    /// Whether the tokens from `start` on hold `type: "group"`.
    fn says_group(&self, start: usize) -> bool {
        self.tokens[start..self.next].windows(3).any(|tokens| {
            let is_group = tokens[2].0 == LfToken::Word("group") || tokens[2].0 == LfToken::Text("group".to_owned());
            is_group && tokens[0].0 == LfToken::Word("type") && tokens[1].0 == LfToken::Sign(":")
        })
    }

    /// Passes one token, or one pair of brackets with all that is inside.
    fn skip(&mut self) -> LfResult<()> {
        let close = match self.peek() {
            LfToken::Sign("{") => "}",
            LfToken::Sign("[") => "]",
            LfToken::Sign("(") => ")",
            LfToken::Sign("}" | "]" | ")") | LfToken::End => {
                return self.expected("the bracket that closes the last open one");
            }
            _ => "",
        };
        self.advance();
        while !close.is_empty() && !self.sign(close) {
            self.nested(Self::skip)?;
        }
        Ok(())
    }

    fn type_of(&mut self) -> LfResult<Type> {
        if self.sign("[") {
            let length = if let LfToken::Number(length) = *self.peek() { Some(length as usize) } else { None };
            self.next += usize::from(length.is_some());
            self.expect("]")?;
            return Ok(Type::Array(length, self.nested(Self::type_of)?.into()));
        }
        if !self.sign("{") {
            return self.word("a type").map(Type::base);
        }
        let mut fields = Vec::new();
        while !self.sign("}") {
            let (start, known) = (self.next, self.units.len());
            let declared = self.nested(Self::type_of)?;
            let name = self.word("the field's name")?;
            self.units[known..].iter_mut().for_each(|(path, _)| *path = format!("{name}.{path}"));
            fields.retain(|(earlier, _)| earlier != name);
            fields.push((name.to_owned(), declared));
            if *self.peek() != LfToken::Sign("}") {
                self.expect(";")?;
            }
            self.units.extend(self.unit_of_field(start).map(|unit| (name.to_owned(), unit)));
        }
        Ok(Type::Struct(fields))
    }
}
