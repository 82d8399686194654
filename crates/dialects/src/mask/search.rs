//! Finds secrets in a text, in time that is linear in both.
//!
//! One automaton holds the secrets and their lines. The text is searched as it is, and again under each
//! encoding, so that any mix of encodings is found without a pattern for each.

use std::{
    collections::BTreeSet,
    ops::{Bound, Range},
};

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use base64::{
    Engine,
    engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE, URL_SAFE_NO_PAD},
};

use super::encoding::{ELLIPSIS, Encoding};

/// In bytes. A shorter secret may be part of any word, so it is found only where it stands alone.
pub const SHORTEST: usize = 4;
/// A longer secret is searched in overlapping pieces. That bounds the matches that end at one place.
const LONGEST_PIECE: usize = 32;
/// How many encodings may be around a secret. A log line of a text that was stringified twice has three.
const MOST_LAYERS: usize = 4;
/// `JSON.parse` says this of a text that is no JSON, and then quotes its first word.
const UNEXPECTED_TOKEN: &str = "unexpected token: '";

#[derive(Clone)]
pub struct Search {
    pieces: BTreeSet<String>,
    /// `None` where the secrets are too large for one.
    automaton: Option<AhoCorasick>,
}

impl Search {
    pub fn new<'s>(secrets: impl Iterator<Item = &'s str>) -> Self {
        let mut pieces = BTreeSet::new();
        for secret in secrets {
            let lines = || secret.split(['\r', '\n']).map(str::trim);
            let mut spellings = BTreeSet::from([secret, secret.trim()]);
            // A form's encoding writes a space as `+`.
            let (joined, in_form) = (String::from_iter(lines()), secret.replace(' ', "+"));
            spellings.extend(lines().chain([&*joined, &*in_form]));
            spellings.into_iter().for_each(|spelling| add_pieces(spelling, &mut pieces));
            // Its Base64 is too short for the decoder to tell from a word.
            if secret.len() < SHORTEST {
                pieces.extend([STANDARD, STANDARD_NO_PAD, URL_SAFE, URL_SAFE_NO_PAD].map(|form| form.encode(secret)));
            }
        }
        let mut builder = AhoCorasick::builder();
        builder.kind(Some(AhoCorasickKind::NoncontiguousNFA)).prefilter(false).dense_depth(1);
        Self { automaton: builder.build(&pieces).ok(), pieces }
    }

    /// The parts of `text` that give a secret away, in order, with no overlap.
    pub fn find(&self, text: &str) -> Vec<Range<usize>> {
        match &self.automaton {
            Some(automaton) if !self.pieces.contains(text) => self.find_under(automaton, text, MOST_LAYERS),
            _ => std::iter::once(0..text.len()).collect(),
        }
    }

    fn find_under(&self, automaton: &AhoCorasick, text: &str, layers: usize) -> Vec<Range<usize>> {
        let matches = automaton.find_overlapping_iter(text).map(|found| found.range());
        let mut found: Vec<_> = matches.filter(|range| range.len() >= SHORTEST || stands_alone(text, range)).collect();
        found.extend(text.match_indices(ELLIPSIS).filter_map(|(at, _)| self.cut_short(text, at)));
        found.extend(text.match_indices(UNEXPECTED_TOKEN).filter_map(|(at, _)| self.first_word(text, at)));
        for encoding in Encoding::ALL.into_iter().filter(|_| layers > 0) {
            let Some(decoded) = encoding.decode(text) else { continue };
            // A secret is text, so it lies within one stretch of UTF-8. A word read as Base64 has few of those.
            let (mut parts, mut offset) = (Vec::new(), 0);
            for chunk in decoded.utf8_chunks() {
                if chunk.valid().len() >= SHORTEST - 1 {
                    let inner = self.find_under(automaton, chunk.valid(), layers - 1);
                    parts.extend(inner.into_iter().map(|part| offset + part.start..offset + part.end));
                }
                offset += chunk.valid().len() + chunk.invalid().len();
            }
            if !parts.is_empty() {
                found.extend(encoding.sources(text, &parts));
            }
        }
        merged(found)
    }

    /// The beginning of a piece, with the ellipsis at `end` that stands for its rest.
    fn cut_short(&self, text: &str, end: usize) -> Option<Range<usize>> {
        let mut starts = end.saturating_sub(LONGEST_PIECE)..=end.checked_sub(SHORTEST)?;
        let start = starts.find(|start| text.get(*start..end).is_some_and(|kept| self.begins_a_piece(kept)))?;
        Some(start..end + ELLIPSIS.len())
    }

    /// The beginning of a piece, as it is quoted after the [`UNEXPECTED_TOKEN`] at `at`.
    fn first_word(&self, text: &str, at: usize) -> Option<Range<usize>> {
        let start = at + UNEXPECTED_TOKEN.len();
        let length = text[start..].find('\'').filter(|length| *length > 0)?;
        self.begins_a_piece(&text[start..start + length]).then_some(start..start + length)
    }

    fn begins_a_piece(&self, text: &str) -> bool {
        let mut later = self.pieces.range::<str, _>((Bound::Included(text), Bound::Unbounded));
        later.next().is_some_and(|piece| piece.starts_with(text))
    }
}

/// Each piece overlaps the one before, so that their matches merge into one.
fn add_pieces(spelling: &str, pieces: &mut BTreeSet<String>) {
    let mut start = 0;
    while spelling.len() - start > LONGEST_PIECE {
        let end = spelling.floor_char_boundary(start + LONGEST_PIECE);
        pieces.insert(spelling[start..end].to_owned());
        start = spelling.floor_char_boundary(end - 1);
    }
    if !spelling.is_empty() {
        pieces.insert(spelling[spelling.ceil_char_boundary(spelling.len().saturating_sub(LONGEST_PIECE))..].to_owned());
    }
}

/// Between quotes, or as a whole word where it has three bytes.
fn stands_alone(text: &str, range: &Range<usize>) -> bool {
    let sides = [text[..range.start].chars().next_back(), text[range.end..].chars().next()];
    let is_word = range.len() == SHORTEST - 1 && !sides.into_iter().flatten().any(char::is_alphanumeric);
    is_word || matches!(sides, [Some('"'), Some('"')] | [Some('\''), Some('\'')])
}

fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        if overlaps {
            kept.end = kept.end.max(next.end);
        }
        overlaps
    });
    ranges
}
