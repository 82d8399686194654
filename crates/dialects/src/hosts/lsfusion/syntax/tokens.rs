//! Splits a script into the platform's tokens, and reads past the blanks and comments that it refuses.

use mstudio_document::Position;

use super::SyntaxFault;

pub const KEYWORDS: &[&str] = &["STORED", "PROPERTY", "ACTION", "CLASS", "TABLE", "NAVIGATOR", "OBJECT", "FORM"];

/// The built-in classes that a signature can hold. The language has more, which this grammar lacks.
#[rustfmt::skip]
pub const TYPES: &[&str] = &[
    "INTEGER", "LONG", "DOUBLE", "NUMERIC", "BOOLEAN", "STRING", "DATE", "TIME", "DATETIME", "YEAR", "COLOR", "JSON",
    "FILE", "LINK", "NAMEDFILE",
    "WORDFILE", "IMAGEFILE", "PDFFILE", "VIDEOFILE", "DBFFILE", "RAWFILE", "EXCELFILE", "TEXTFILE", "CSVFILE",
    "HTMLFILE", "JSONFILE", "XMLFILE", "TABLEFILE",
    "WORDLINK", "IMAGELINK", "PDFLINK", "VIDEOLINK", "DBFLINK", "RAWLINK", "EXCELLINK", "TEXTLINK", "CSVLINK",
    "HTMLLINK", "JSONLINK", "XMLLINK", "TABLELINK",
];

pub const CONCAT: &str = "CONCAT(";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenClass {
    Version,
    Keyword,
    Type,
    Identifier,
    /// A word with a letter beyond ASCII.
    Foreign,
    /// Punctuation, and all that is nothing else.
    Sign,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct ScriptToken<'a> {
    pub class: TokenClass,
    pub text: &'a str,
    pub offset: usize,
    pub position: Position,
}

/// The last token is [`TokenClass::End`].
pub fn scan(text: &str) -> (Vec<ScriptToken<'_>>, Vec<SyntaxFault>) {
    let (mut tokens, mut faults) = (Vec::new(), Vec::new());
    let (mut offset, mut position) = (0, Position::START);
    while offset < text.len() {
        let rest = &text[offset..];
        let length = match skipped(rest) {
            Some((length, refusal)) => {
                faults.extend(refusal.map(|message| SyntaxFault { message, position }));
                length
            }
            None => {
                let (class, length) = token(rest);
                tokens.push(ScriptToken { class, text: &rest[..length], offset, position });
                length
            }
        };
        position = Position::of(&rest[..length], length).after(position);
        offset += length;
    }
    tokens.push(ScriptToken { class: TokenClass::End, text: "", offset, position });
    (tokens, faults)
}

/// The length of what is no token, and why the platform refuses it if it does.
fn skipped(rest: &str) -> Option<(usize, Option<String>)> {
    let refused = |length, message: &str| Some((length, Some(message.to_owned())));
    let first = rest.chars().next()?;
    match first {
        ' ' | '\t' | '\n' => Some((1, None)),
        '\r' if rest.starts_with("\r\n") => Some((2, None)),
        '\r' => refused(1, "A line ends with a carriage return alone. Save the file with LF or CRLF line ends"),
        '/' if rest.starts_with("//") => match rest.find('\n').or_else(|| rest.find('\r')) {
            Some(end) => Some((end, None)),
            None => refused(rest.len(), "The last comment has no line break after it. Add one"),
        },
        '/' if rest.starts_with("/*") => {
            let length = rest[2..].find("*/").map_or(rest.len(), |end| end + 4);
            refused(length, "There are no /* */ comments in this file's grammar. Begin each line with //")
        }
        ';' => refused(1, "A change does not end with ';'. Remove it"),
        '\u{a0}' => refused(2, "This is a no-break space (U+00A0), as copied from a web page. Type a plain space"),
        _ if first.is_whitespace() || matches!(first, '\u{feff}' | '\u{200b}') => {
            refused(first.len_utf8(), &format!("This is the invisible character U+{:04X}. Remove it", first as u32))
        }
        _ => None,
    }
}

fn token(rest: &str) -> (TokenClass, usize) {
    if let Some(sign) = ["->", CONCAT].into_iter().find(|sign| rest.starts_with(sign)) {
        return (TokenClass::Sign, sign.len());
    }
    let word = &rest[..rest.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(rest.len())];
    let class = match word.as_bytes() {
        [] => return (TokenClass::Sign, rest.ceil_char_boundary(1)),
        [b'V', number @ ..] if !number.is_empty() && number.iter().all(u8::is_ascii_digit) => {
            return (TokenClass::Version, word.len() + further_numbers(&rest[word.len()..]));
        }
        _ if !word.is_ascii() => TokenClass::Foreign,
        [b'0'..=b'9', ..] => TokenClass::Sign,
        _ if KEYWORDS.contains(&word) => TokenClass::Keyword,
        _ if TYPES.contains(&word) => TokenClass::Type,
        _ => TokenClass::Identifier,
    };
    (class, word.len())
}

/// The length of the `.2.3` that begins `rest`.
fn further_numbers(rest: &str) -> usize {
    let mut length = 0;
    while let Some(after) = rest[length..].strip_prefix('.') {
        match after.bytes().take_while(u8::is_ascii_digit).count() {
            0 => break,
            digits => length += 1 + digits,
        }
    }
    length
}
