//! The parser's place among the tokens, and the words for what it did not expect there.

use mstudio_document::Position;

use super::{
    SyntaxFault,
    tokens::{KEYWORDS, ScriptToken, TokenClass},
};

pub struct TokenCursor<'a> {
    text: &'a str,
    tokens: Vec<ScriptToken<'a>>,
    at: usize,
}

impl<'a> TokenCursor<'a> {
    pub fn new(text: &'a str, tokens: Vec<ScriptToken<'a>>) -> Self {
        Self { text, tokens, at: 0 }
    }

    pub fn ahead(&self, count: usize) -> ScriptToken<'a> {
        self.tokens[(self.at + count).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> ScriptToken<'a> {
        self.ahead(0)
    }

    pub fn advance(&mut self) -> ScriptToken<'a> {
        let token = self.peek();
        self.at += usize::from(token.class != TokenClass::End);
        token
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.peek().text == text;
        self.at += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, text: &str, wanted: &str) -> Result<(), SyntaxFault> {
        if self.eat(text) { Ok(()) } else { Err(self.unfinished(wanted)) }
    }

    /// The text from `first` to the last token taken, with its blanks and comments.
    pub fn since(&self, first: ScriptToken<'a>) -> &'a str {
        let last = self.tokens[self.at - 1];
        &self.text[first.offset..last.offset + last.text.len()]
    }

    /// A fault inside a change. Where the line ends too early, the fault stands at its end, and not on the next line.
    pub fn unfinished(&self, wanted: &str) -> SyntaxFault {
        match self.tokens[..self.at].last() {
            Some(last) if last.position.line < self.peek().position.line => SyntaxFault {
                message: format!("Expected {wanted}, but the line ends"),
                position: Position { column: last.position.column + last.text.chars().count() as u32, ..last.position },
            },
            _ => self.unexpected(wanted),
        }
    }

    pub fn unexpected(&self, wanted: &str) -> SyntaxFault {
        let ScriptToken { class, text, position, .. } = self.peek();
        let shown: String = text.chars().take(40).flat_map(char::escape_debug).collect();
        let found = match class {
            TokenClass::End => "the file ends".to_owned(),
            TokenClass::Foreign => format!("found '{shown}'. A name has only Latin letters, digits and '_'"),
            TokenClass::Identifier if KEYWORDS.contains(&text.to_uppercase().as_str()) => {
                format!("found '{shown}'. Keywords are written in capitals")
            }
            _ => format!("found '{shown}'"),
        };
        SyntaxFault { message: format!("Expected {wanted}, but {found}"), position }
    }
}
