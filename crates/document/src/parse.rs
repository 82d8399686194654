//! The JSON reader. It is our own because libraries lose what a migration must keep: how a number
//! was written, lone surrogates, and the first of two equal keys.

use std::sync::Arc;

use foldhash::HashSet;

use crate::{
    Array, Damage, MAX_DEPTH, MAX_VALUES, Number, Object, ReadError, ReadFault, Text, Value, text::has_escape,
};

pub fn parse(text: &str) -> Result<Value, ReadError> {
    let (items, members) = (Vec::with_capacity(32), Vec::with_capacity(32));
    let mut parser = JsonParser { text, at: 0, values: 0, is_plain: !has_escape(text), items, members };
    parser.document().map_err(|error| *error)
}

/// The error is boxed, so that the usual result stays small.
type ParseResult<T> = Result<T, Box<ReadError>>;

struct JsonParser<'a> {
    text: &'a str,
    at: usize,
    /// The items and members so far.
    values: usize,
    /// Whether any part of the text can become a [`Text`] as it is.
    is_plain: bool,
    // Stacks shared by all open containers, so that each is allocated once, at its final size.
    items: Vec<Value>,
    members: Vec<(Text, Value)>,
}

impl JsonParser<'_> {
    fn document(&mut self) -> ParseResult<Value> {
        self.skip_space();
        if self.peek().is_none() {
            return Err(self.error("there is no JSON here: the text is empty").because(Damage::Empty).into());
        }
        let value = self.value(0)?;
        self.skip_space();
        match self.peek() {
            None => Ok(value),
            Some(b'{') => Err(self.error("a second document begins here. Give each a line that ends in LF or CRLF")),
            Some(_) => Err(self.expected("the end of the document")),
        }
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn skip_space(&mut self) {
        while matches!(self.peek(), Some(b' ' | b'\n' | b'\r' | b'\t')) {
            self.at += 1;
        }
    }

    #[cold]
    fn error(&self, message: impl Into<String>) -> Box<ReadError> {
        ReadError::at(self.text, self.at, message).into()
    }

    #[cold]
    fn past_limit(&self, message: String) -> Box<ReadError> {
        ReadError { fault: ReadFault::PastLimit, ..ReadError::at(self.text, self.at, message) }.into()
    }

    #[cold]
    fn too_many_values(&self) -> Box<ReadError> {
        let millions = MAX_VALUES / 1_000_000;
        self.past_limit(format!("the document is past the limit of {millions} million values. Split it"))
    }

    #[cold]
    fn expected(&self, what: &str) -> Box<ReadError> {
        let rest = &self.text[self.at..];
        let is_cut_word =
            ["true", "false", "null"].iter().any(|word| word.len() > rest.len() && word.starts_with(rest));
        self.error(match rest.chars().next().filter(|_| !is_cut_word) {
            None => {
                let message = format!("the text ends where {what} should be; it may be cut short");
                return self.error(message).because(Damage::CutShort).into();
            }
            Some(_) if rest.starts_with("//") || rest.starts_with("/*") => {
                "JSON does not allow comments. Remove this one".to_owned()
            }
            Some('\'' | '“' | '”') => format!("expected {what}; JSON strings need straight double quotes"),
            Some(_) if rest.starts_with("NaN") || rest.starts_with("Infinity") => {
                "JSON has no NaN and no Infinity. Write null, or a number".to_owned()
            }
            Some(found) if self.text[..self.at].trim().is_empty() => {
                format!("this is not JSON: it begins with {found:?}")
            }
            Some(found) => format!("expected {what}, found {found:?}"),
        })
    }

    #[inline(always)]
    fn value(&mut self, depth: usize) -> ParseResult<Value> {
        match self.peek() {
            Some(b'"') => self.string().map(Value::String),
            Some(b'{' | b'[') if depth >= MAX_DEPTH => {
                Err(self.past_limit(format!("the document nests deeper than the limit of {MAX_DEPTH} levels")))
            }
            Some(b'{') => self.object(depth + 1),
            Some(b'[') => self.array(depth + 1),
            Some(b'-' | b'0'..=b'9') => self.number(),
            Some(b't') => self.word("true", Value::Bool(true)),
            Some(b'f') => self.word("false", Value::Bool(false)),
            _ => self.word("null", Value::Null),
        }
    }

    fn word(&mut self, word: &str, value: Value) -> ParseResult<Value> {
        if !self.text[self.at..].starts_with(word) {
            return Err(self.expected("a value"));
        }
        self.at += word.len();
        Ok(value)
    }

    /// Steps over a comma or the closing bracket, and says whether another entry follows.
    #[inline(always)]
    fn more(&mut self, close: u8) -> ParseResult<bool> {
        self.values += 1;
        if self.values > MAX_VALUES {
            return Err(self.too_many_values());
        }
        self.skip_space();
        if self.eat(close) {
            return Ok(false);
        }
        let comma = self.at;
        if !self.eat(b',') {
            return Err(self.expected(&format!("',' or '{}'", char::from(close))));
        }
        self.skip_space();
        if self.peek() == Some(close) {
            return Err(ReadError::at(self.text, comma, "JSON does not allow a trailing comma. Remove it").into());
        }
        Ok(true)
    }

    fn array(&mut self, depth: usize) -> ParseResult<Value> {
        let (start, base) = (self.at, self.items.len());
        self.at += 1;
        self.skip_space();
        let mut more = !self.eat(b']');
        while more {
            if self.push_short_string().is_none() {
                let item = self.value(depth)?;
                self.items.push(item);
            }
            more = self.more(b']')?;
        }
        let items = take_from(&mut self.items, base);
        Ok(Value::Array(Arc::new(Array { items, source_length: self.length_from(start) })))
    }

    /// For the cells of a table. A copy of a fixed length that is then cut in its place is quicker than one
    /// that is moved there, since the processor stalls on a wide read of narrow writes.
    #[inline(always)]
    fn push_short_string(&mut self) -> Option<()> {
        let window = self.text.get(self.at + 1..self.at + 17).filter(|_| self.is_plain && self.peek() == Some(b'"'))?;
        let length = first_stop(window.as_bytes().first_chunk()?).filter(|at| window.as_bytes()[*at] == b'"')?;
        self.items.push(Value::String(Text::verbatim(window)));
        if let Some(Value::String(text)) = self.items.last_mut() {
            text.truncate(length);
        }
        self.at += length + 2;
        Some(())
    }

    fn object(&mut self, depth: usize) -> ParseResult<Value> {
        let (start, base) = (self.at, self.members.len());
        let mut many_keys = None;
        self.at += 1;
        self.skip_space();
        let mut more = !self.eat(b'}');
        while more {
            let key_start = self.at;
            if self.peek() != Some(b'"') {
                return Err(self.expected("a key in double quotes"));
            }
            let key = self.string()?;
            if repeats(&key, &self.members[base..], &mut many_keys) {
                let message = format!("the key {key:?} appears twice in one object. Remove the one that is wrong");
                return Err(ReadError::at(self.text, key_start, message).into());
            }
            self.skip_space();
            if !self.eat(b':') {
                return Err(self.expected("':'"));
            }
            self.skip_space();
            let value = self.value(depth)?;
            self.members.push((key, value));
            more = self.more(b'}')?;
        }
        let mut object = Object::from_unique(take_from(&mut self.members, base));
        object.source_length = self.length_from(start);
        Ok(object.into())
    }

    fn length_from(&self, start: usize) -> u32 {
        (self.at - start).try_into().unwrap_or(0)
    }

    fn digits(&mut self) -> ParseResult<()> {
        let start = self.at;
        while matches!(self.peek(), Some(b'0'..=b'9')) {
            self.at += 1;
        }
        if self.at == start { Err(self.expected("a digit")) } else { Ok(()) }
    }

    fn number(&mut self) -> ParseResult<Value> {
        let start = self.at;
        let is_negative = self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        }
        if !is_negative && self.at - start < 16 && !matches!(self.peek(), Some(b'.' | b'e' | b'E')) {
            let digits = self.text.as_bytes()[start..self.at].iter();
            return Ok((digits.fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0')) as f64).into());
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _ = self.eat(b'+') || self.eat(b'-');
            self.digits()?;
        }
        let written = &self.text[start..self.at];
        let value = written.parse().map_err(|_| self.expected("a number"))?;
        Ok(Value::Number(Number::written(written, value)))
    }

    #[inline(always)]
    fn string(&mut self) -> ParseResult<Text> {
        let first = plain_run(&self.text[self.at + 1..]);
        self.at += 1 + first.len();
        if self.is_plain && self.eat(b'"') { Ok(Text::verbatim(first)) } else { self.rest_of_string(first.into()) }
    }

    fn rest_of_string(&mut self, mut text: Text) -> ParseResult<Text> {
        loop {
            match self.peek() {
                Some(b'"') => {
                    self.at += 1;
                    return Ok(text);
                }
                Some(b'\\') => self.escape(&mut text)?,
                Some(b'\n' | b'\r') => return Err(self.error("the string has no closing quote on its line")),
                Some(_) => return Err(self.error("a string holds a raw control character; JSON needs it escaped")),
                None => return Err(self.expected("a closing quote")),
            }
            let run = plain_run(&self.text[self.at..]);
            self.at += run.len();
            text.push_str(run);
        }
    }

    fn escape(&mut self, text: &mut Text) -> ParseResult<()> {
        let character = match self.text.as_bytes().get(self.at + 1) {
            Some(b'"') => '"',
            Some(b'\\') => '\\',
            Some(b'/') => '/',
            Some(b'b') => '\u{8}',
            Some(b'f') => '\u{c}',
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            _ => return self.unicode_escape(text),
        };
        self.at += 2;
        text.push(character);
        Ok(())
    }

    fn unicode_escape(&mut self, text: &mut Text) -> ParseResult<()> {
        let unit = self.unit().ok_or_else(|| self.error(r"this is no JSON escape; a backslash is written \\"))?;
        self.at += 6;
        match char::decode_utf16([unit, self.unit().unwrap_or(0)]).next() {
            Some(Ok(character)) => {
                self.at += 6 * (character.len_utf16() - 1);
                text.push(character);
            }
            _ => text.push_surrogate(unit),
        }
        Ok(())
    }

    /// The value of a `\uXXXX` that begins here.
    fn unit(&self) -> Option<u16> {
        let digits = self.text.get(self.at..self.at + 6)?.strip_prefix(r"\u")?;
        digits.chars().try_fold(0, |unit, digit| Some(unit << 4 | digit.to_digit(16)? as u16))
    }
}

fn take_from<T>(stack: &mut Vec<T>, base: usize) -> Vec<T> {
    if base == stack.len() { Vec::new() } else { stack.split_off(base) }
}

/// The start of `text`, up to a quote, a backslash or a control character.
#[inline(always)]
pub(crate) fn plain_run(text: &str) -> &str {
    let first = text.as_bytes().first_chunk().and_then(first_stop);
    &text[..first.unwrap_or_else(|| long_run(text.as_bytes()))]
}

fn long_run(bytes: &[u8]) -> usize {
    let is_stop = |byte: &u8| (*byte == b'"') | (*byte == b'\\') | (*byte < 0x20);
    // With no early exit inside a block, the compiler tests all of its bytes at once.
    let is_clean = |block: &&[u8; 16]| !block.iter().fold(false, |any, byte| any | is_stop(byte));
    let mut at = 16 * bytes.as_chunks().0.iter().take_while(is_clean).count();
    while let Some(word) = bytes[at..].first_chunk() {
        match first_stop(word) {
            Some(stop) => return at + stop,
            None => at += 8,
        }
    }
    bytes[at..].iter().position(is_stop).map_or(bytes.len(), |stop| at + stop)
}

#[inline(always)]
fn first_stop(bytes: &[u8; 8]) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let below = |word: u64, bound: u8| word.wrapping_sub(ONES * u64::from(bound)) & !word;
    let word = u64::from_le_bytes(*bytes);
    let (quote, backslash) = (word ^ (ONES * u64::from(b'"')), word ^ (ONES * u64::from(b'\\')));
    let stops = (below(quote, 1) | below(backslash, 1) | below(word, 0x20)) & (ONES * 0x80);
    (stops != 0).then(|| stops.trailing_zeros() as usize / 8)
}

fn repeats(key: &Text, earlier: &[(Text, Value)], many_keys: &mut Option<HashSet<Text>>) -> bool {
    if earlier.len() < 32 {
        return earlier.iter().any(|(name, _)| name == key);
    }
    !many_keys.get_or_insert_with(|| earlier.iter().map(|(name, _)| name.clone()).collect()).insert(key.clone())
}
