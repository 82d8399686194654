//! Long text and long lists, cut short for people to read.

/// At most so many characters, and then an ellipsis.
pub fn cut(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// At most so many names, and then a count of the others.
pub fn first_few(names: &[impl std::borrow::Borrow<str>], most: usize) -> String {
    match names.len().checked_sub(most) {
        Some(more @ 1..) => format!("{} and {more} more", names[..most].join(", ")),
        _ => names.join(", "),
    }
}
