//! Long text, cut short for people to read.

/// At most so many characters, and then an ellipsis.
pub fn cut(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
