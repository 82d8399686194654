//! Splits a module's text into words, string literals and marks, and drops its comments.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenKind {
    /// An identifier, a keyword or a number. In metacode it may have pieces that `##` joins.
    Word,
    /// With its quotes. It may have joined pieces too.
    Literal,
    Mark,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: Cow<'a, str>,
    pub offset: usize,
}

/// Text that cannot be read, and that may hide declarations.
#[derive(Debug)]
pub struct TextFault {
    pub offset: usize,
    pub cause: &'static str,
}

/// Marks of two characters, so that none is taken for `=`, `@` or `<`.
const PAIRS: [&str; 8] = ["@@", "==", "=>", "+=", "<=", ">=", "!=", "<-"];

/// Ends at a comment or a literal that is never closed, and gives that as the fault.
pub fn scan(text: &str) -> (Vec<Token<'_>>, Option<TextFault>) {
    let (mut tokens, mut offset) = (Vec::new(), 0);
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    while let Some(first) = text[offset..].chars().next() {
        let rest = &text[offset..];
        let next = match first {
            _ if is_blank(first) => Ok((None, first.len_utf8())),
            '/' if rest.starts_with("//") => Ok((None, rest.find(line_end).unwrap_or(rest.len()))),
            '/' if rest.starts_with("/*") => {
                end_of(rest, 2, "*/").map(|end| (None, end)).ok_or("a comment is never closed")
            }
            '<' if rest.starts_with("<{") => {
                end_of(rest, 2, "}>").map(|end| (Some(TokenKind::Literal), end)).ok_or("Java code is never closed")
            }
            _ if first == '\'' || is_in_word(first) || rest.starts_with("##") => {
                joined(rest).map(|(kind, end)| (Some(kind), end)).ok_or("a string is never closed")
            }
            _ => Ok((Some(TokenKind::Mark), if PAIRS.iter().any(|pair| rest.starts_with(pair)) { 2 } else { 1 })),
        };
        match next {
            Ok((kind, length)) => {
                tokens.extend(kind.map(|kind| Token { kind, text: rest[..length].into(), offset }));
                offset += length;
            }
            Err(cause) => return (tokens, Some(TextFault { offset, cause })),
        }
    }
    (tokens, None)
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

/// The platform has only ASCII identifiers. Other letters count here, so that such a name is reported whole.
fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_' || !(character.is_ascii() || is_blank(character))
}

fn end_of(text: &str, start: usize, closer: &str) -> Option<usize> {
    Some(start + text[start..].find(closer)? + closer.len())
}

/// The kind and the length of a word or a literal, with all that is joined to it.
fn joined(text: &str) -> Option<(TokenKind, usize)> {
    if let Some(length) = raw_literal(text) {
        return Some((TokenKind::Literal, length?));
    }
    let (mut kind, mut end) = (TokenKind::Word, 0);
    loop {
        end += text[end..].bytes().take_while(|byte| *byte == b'#').count();
        if text[end..].starts_with('\'') {
            kind = TokenKind::Literal;
        }
        end += piece_length(&text[end..])?;
        if !text[end..].starts_with("##") {
            return Some((kind, end));
        }
    }
}

/// The length of the word or the plain literal that `text` begins with. `None` for a literal that is never closed.
pub fn piece_length(text: &str) -> Option<usize> {
    if !text.starts_with('\'') {
        return Some(text.find(|character| !is_in_word(character)).unwrap_or(text.len()));
    }
    // Within `${…}` a quote begins a literal of its own, and so ends nothing.
    let (bytes, mut at, mut depth) = (text.as_bytes(), 1, 0_usize);
    loop {
        match bytes.get(at)? {
            b'\\' => at += 1,
            b'\'' if depth == 0 => return Some(at + 1),
            b'$' if depth == 0 && bytes.get(at + 1) == Some(&b'{') => (at, depth) = (at + 1, 1),
            b'{' if depth > 0 => depth += 1,
            b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += 1;
    }
}

/// The length of `r'…'`, or of `r%'…'%` with any such sign. The inner `None` is one that is never closed.
fn raw_literal(text: &str) -> Option<Option<usize>> {
    match text.strip_prefix(['r', 'R'])?.as_bytes() {
        [b'\'', ..] => Some(end_of(text, 2, "'")),
        [sign, b'\'', ..] if sign.is_ascii_punctuation() && !b"_+*,=<>()[]{}#".contains(sign) => {
            Some(end_of(text, 3, &format!("'{}", char::from(*sign))))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(text: &str) -> Vec<String> {
        scan(text).0.iter().map(|token| token.text.to_string()).collect()
    }

    #[test]
    fn a_literal_hides_marks_and_comments() {
        for literal in [r"'a;\'//'", "'${f('x;')}'", r"r'c:\'", "r%'it's'%", "<{ a; }>"] {
            assert_eq!(texts(&format!("a {literal} /* ' */; // '")), ["a", literal, ";"]);
        }
    }

    #[test]
    fn joined_pieces_are_one_token() {
        assert_eq!(texts("###a##1 'x'##b###'y' c==d"), ["###a##1", "'x'##b###'y'", "c", "==", "d"]);
    }

    #[test]
    fn what_is_never_closed_is_a_fault_at_its_start() {
        for open in ["'a", "/* a", "<{ a", "r'a", "'${a'"] {
            assert_eq!(scan(&format!("x; {open}")).1.map(|fault| fault.offset), Some(3), "{open}");
        }
    }
}
