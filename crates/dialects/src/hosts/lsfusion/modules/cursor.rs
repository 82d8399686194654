//! Walks the tokens of one statement.

use super::tokens::{Token, TokenKind};

#[derive(Clone, Copy)]
pub struct Cursor<'t, 'a> {
    pub rest: &'t [Token<'a>],
}

/// How a token changes the depth of brackets.
pub fn nesting(token: &Token) -> isize {
    match token.text.as_bytes() {
        [b'(' | b'[' | b'{'] => 1,
        [b')' | b']' | b'}'] => -1,
        _ => 0,
    }
}

impl<'t, 'a> Cursor<'t, 'a> {
    pub fn new(rest: &'t [Token<'a>]) -> Self {
        Self { rest }
    }

    /// The text of a coming token, which is empty past the end.
    pub fn ahead(&self, count: usize) -> &'t str {
        self.rest.get(count).map_or("", |token| &token.text)
    }

    pub fn peek(&self) -> &'t str {
        self.ahead(0)
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.eat_any(&[text])
    }

    pub fn eat_any(&mut self, texts: &[&str]) -> bool {
        self.rest.first().is_some_and(|token| texts.contains(&&*token.text)) && self.advance().is_some()
    }

    pub fn advance(&mut self) -> Option<&'t Token<'a>> {
        self.rest.split_off_first()
    }

    fn take(&mut self, kind: TokenKind) -> Option<&'t str> {
        self.rest.first().filter(|token| token.kind == kind)?;
        self.advance().map(|token| &*token.text)
    }

    pub fn word(&mut self) -> Option<&'t str> {
        self.take(TokenKind::Word)
    }

    /// Without its quotes.
    pub fn literal(&mut self) -> Option<&'t str> {
        self.take(TokenKind::Literal).map(|text| text.trim_matches('\''))
    }

    /// A caption is a literal or, as metacode may leave it, an identifier.
    pub fn caption(&mut self) -> Option<&'t str> {
        self.literal().or_else(|| self.peek().contains(char::is_lowercase).then(|| self.word())?)
    }

    /// `name` or `Namespace.name`.
    pub fn compound(&mut self) -> Option<String> {
        let first = self.word()?;
        Some(if self.eat(".") { format!("{first}.{}", self.word()?) } else { first.to_owned() })
    }

    /// A class as it is written, such as `Shop.Order` or `NUMERIC[10,2]`.
    pub fn class(&mut self) -> Option<String> {
        let name = self.compound()?;
        Some(self.group("[").map_or_else(|| name.clone(), |size| format!("{name}[{}]", size.text())))
    }

    /// Takes brackets that begin with `opener`, and gives what is between them.
    pub fn group(&mut self, opener: &str) -> Option<Self> {
        (self.peek() == opener)
            .then(|| self.skip())
            .map(|taken| Self::new(taken.get(1..taken.len() - 1).unwrap_or(&[])))
    }

    /// Takes one token, or one pair of brackets with all that it holds.
    pub fn skip(&mut self) -> &'t [Token<'a>] {
        let mut depth = 0;
        let last = self.rest.iter().position(|token| {
            depth += nesting(token);
            depth <= 0
        });
        let (taken, rest) = self.rest.split_at(last.map_or(self.rest.len(), |last| last + 1));
        self.rest = rest;
        taken
    }

    /// Takes all before the first token outside brackets at which `stops` holds.
    pub fn until(&mut self, stops: impl Fn(&Self) -> bool) -> Self {
        let all = self.rest;
        while !self.is_done() && !stops(self) {
            self.skip();
        }
        Self::new(&all[..all.len() - self.rest.len()])
    }

    /// The rest, from after the first such keyword outside brackets.
    pub fn after(mut self, keyword: &str) -> Option<Self> {
        self.until(|cursor| cursor.peek() == keyword);
        self.eat(keyword).then_some(self)
    }

    /// The parts between commas. An empty list has one empty part.
    pub fn parts(mut self) -> Vec<Self> {
        let mut parts = vec![self.until(|cursor| cursor.peek() == ",")];
        while self.eat(",") {
            parts.push(self.until(|cursor| cursor.peek() == ","));
        }
        parts
    }

    /// Reads each part of a list that may be empty. `None` if one cannot be read.
    pub fn list<T>(self, read: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        if self.is_done() { Some(Vec::new()) } else { self.parts().iter_mut().map(read).collect() }
    }

    /// The tokens with nothing between them.
    pub fn text(&self) -> String {
        self.rest.iter().map(|token| &*token.text).collect()
    }
}
