//! The tokens of an `.lf` source.

use mstudio_document::ReadError;

#[derive(Clone, Debug, PartialEq)]
pub enum LfToken<'a> {
    Word(&'a str),
    Number(f64),
    /// A quoted string, or what stands between `@{` and `}@`.
    Text(String),
    Sign(&'a str),
    End,
}

/// Each token with its byte offset, and last of all [`LfToken::End`].
pub fn tokens(source: &str) -> Result<Vec<(LfToken<'_>, usize)>, ReadError> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = source[at..].chars().next() {
        let rest = &source[at..];
        let until = |ends: fn(char) -> bool| rest.find(ends).unwrap_or(rest.len());
        let unclosed = |what: &str| ReadError::at(source, at, format!("this {what} is never closed"));
        let (token, length) = if first.is_whitespace() {
            (None, first.len_utf8())
        } else if let Some(arrow) = ["-->", "<-", "->"].into_iter().find(|arrow| rest.starts_with(arrow)) {
            (Some(LfToken::Sign(arrow)), arrow.len())
        } else if rest.starts_with("--") {
            (None, until(|character| character == '\n' || character == '\r'))
        } else if let Some(raw) = rest.strip_prefix("@{") {
            let (text, _) = raw.split_once("}@").ok_or_else(|| unclosed("@{"))?;
            (Some(LfToken::Text(text.to_owned())), text.len() + "@{}@".len())
        } else if first == '"' || first == '\'' {
            let (text, length) = quoted(rest, first).ok_or_else(|| unclosed("string"))?;
            (Some(LfToken::Text(text)), length)
        } else if let Some((number, length)) = number(rest) {
            (Some(LfToken::Number(number)), length)
        } else if first.is_alphabetic() || first == '_' {
            let length = until(|character| !character.is_alphanumeric() && character != '_');
            (Some(LfToken::Word(&rest[..length])), length)
        } else {
            (Some(LfToken::Sign(&rest[..first.len_utf8()])), first.len_utf8())
        };
        tokens.extend(token.map(|token| (token, at)));
        at += length;
    }
    tokens.push((LfToken::End, source.len()));
    Ok(tokens)
}

fn quoted(rest: &str, quote: char) -> Option<(String, usize)> {
    let (mut text, mut characters) = (String::new(), rest.char_indices().skip(1));
    loop {
        text.push(match characters.next()? {
            (at, character) if character == quote => return Some((text, at + 1)),
            (_, '\\') => match characters.next()?.1 {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                escaped => escaped,
            },
            (_, character) => character,
        });
    }
}

/// `5`, `60.`, `.5`, `1e-3`.
fn number(rest: &str) -> Option<(f64, usize)> {
    let digits = |from: usize| from + rest[from..].bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(0);
    let mut end = if rest[whole..].starts_with('.') { digits(whole + 1) } else { whole };
    if end > 0 && rest[end..].starts_with(['e', 'E']) {
        let first = end + 1 + usize::from(rest[end + 1..].starts_with(['+', '-']));
        end = if digits(first) > first { digits(first) } else { end };
    }
    Some((rest[..end].parse().ok()?, end))
}
