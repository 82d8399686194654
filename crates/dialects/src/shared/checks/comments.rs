//! The comments of a bundle's file that begin with a marker.

use mstudio_document::Position;
use mstudio_sandbox::{Files, Location};

use crate::shared::syntax;

/// What begins a comment line in scripts, and in the languages that schemas are written in.
const OPENERS: [&str; 5] = ["//", "/*", "*", "#", "--"];

pub struct Marked {
    /// Where the marker stands.
    pub location: Location,
    /// What follows the marker on its line.
    pub text: String,
    /// The comment's own line where code stands before it, and otherwise the next that holds code.
    pub about_line: u32,
}

pub fn marked(files: &Files, path: &str, marker: &str) -> Vec<Marked> {
    let Some(text) = files.text(path).ok().filter(|text| text.contains(marker)) else { return Vec::new() };
    // A string may hold what looks like a comment. Only a parser can tell.
    let spans = syntax::module_stem(path).and_then(|_| {
        syntax::inspect(files, path, |module| {
            module.program.comments.iter().map(|comment| comment.span).collect::<Vec<_>>()
        })
    });
    let is_comment = |line: &str| OPENERS.iter().any(|opener| line.trim_start().starts_with(opener));
    let found = text.match_indices(marker).filter_map(|(offset, _)| {
        let head = text[..offset].rsplit('\n').next()?;
        let is_opened = OPENERS.iter().any(|opener| head.trim_end().ends_with(opener));
        let is_inside =
            |spans: &Vec<oxc::span::Span>| spans.iter().any(|span| (span.start..span.end).contains(&(offset as u32)));
        if !is_opened || !spans.as_ref().is_none_or(is_inside) {
            return None;
        }
        let (position, mut lines) = (Position::of(&text, offset), text[offset + marker.len()..].lines());
        let rest_of_line = lines.next().unwrap_or_default().split("*/").next()?.trim().to_owned();
        let below = lines.take_while(|line| is_comment(line) || line.trim().is_empty()).count() as u32;
        let about_line = if is_comment(head) { position.line + below + 1 } else { position.line };
        Some(Marked { location: Location::new(path, position), text: rest_of_line, about_line })
    });
    found.collect()
}
