//! Writes a page of the crate's `templates/`, where every value is escaped.

use std::io::{self, Write};

use askama::Template;

use super::wording;

/// Also replaces the characters that HTML escaping lets through, but that would reverse the words after them or steer a
/// terminal. The whole page passes through here, so no template can forget it.
pub(super) fn write(page: &impl Template, mut out: impl Write) -> io::Result<()> {
    let is_unprintable = |character| wording::steers(character) && !matches!(character, '\n' | '\t');
    // A checkout on Windows gives the templates CRLF line ends.
    let text = page.render().map_err(io::Error::other)?.replace("\r\n", "\n");
    out.write_all(text.replace(is_unprintable, "\u{fffd}").as_bytes()).and_then(|()| out.flush())
}
