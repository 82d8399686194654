//! Finds secrets in a text, in time that is linear in both.
//!
//! One automaton holds the secrets' spellings. The text is searched as it is, and again under each
//! encoding, so that any mix of encodings is found without a pattern for each.

use std::{
    collections::{BTreeSet, HashMap},
    ops::{Bound, Range},
    sync::{Arc, Mutex, PoisonError},
};

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use base64::{
    Engine,
    engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE, URL_SAFE_NO_PAD},
};

use super::{
    digits::{BASE64, ELLIPSIS, HEX},
    encoding::CharacterEncoding,
    spelling::spellings,
};

/// The fewest bytes of a secret that is masked inside other text. A shorter one is found only where it stands alone.
pub const SHORTEST_EMBEDDED: usize = 4;
/// A longer secret is searched in overlapping pieces. That bounds the matches that end at one place.
const LONGEST_PIECE: usize = 32;
/// How many encodings may be around a secret. A log line of a text that was stringified twice has three.
const MAX_LAYERS: usize = 4;
/// `JSON.parse` says this of a text that is no JSON, and then quotes its first word.
const UNEXPECTED_TOKEN: &[u8] = b"unexpected token: '";
/// A shorter text is searched again in about the time it takes to look it up.
const SHORTEST_CACHED: usize = 256;

type ByteRanges = Vec<Range<usize>>;

/// The encodings that were taken off to reach a text.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct EncodingDepth {
    layers: usize,
    /// Nobody reads words in Base64 or hex, so masking a part of one costs nothing there.
    is_in_digits: bool,
}

#[derive(Clone)]
pub struct SecretSearch {
    pieces: BTreeSet<Vec<u8>>,
    /// The pieces that do not count inside another word.
    words: BTreeSet<Vec<u8>>,
    /// `None` where the secrets are too large for an automaton. Every text is then masked as a whole.
    automaton: Option<AhoCorasick>,
    /// Decoding shortens a text, so one with fewer bytes than this holds no whole piece.
    shortest: usize,
    /// The bytes that a secret has in any spelling or encoding.
    alphabet: [bool; 256],
    /// Results by the hash of their text. A report shows one value in several places, and most decodings give the same
    /// text in any order.
    cache: Arc<Mutex<HashMap<(blake3::Hash, EncodingDepth), ByteRanges>>>,
}

impl SecretSearch {
    /// `words` are secrets that do not count inside another word.
    pub fn new<'s>(secrets: impl Iterator<Item = &'s str>, words: impl Iterator<Item = &'s str>) -> Self {
        let (mut pieces, mut word_pieces) = (BTreeSet::new(), BTreeSet::new());
        secrets.for_each(|secret| add_secret(secret, &mut pieces));
        words.for_each(|word| add_secret(word, &mut word_pieces));
        let words = &word_pieces - &pieces;
        pieces.extend(word_pieces);
        let shortest = pieces.iter().map(Vec::len).fold(UNEXPECTED_TOKEN.len(), usize::min).max(SHORTEST_EMBEDDED - 1);
        let mut alphabet = std::array::from_fn(|byte| matches!(byte as u8, b' '..=b'~' | b'\t' | b'\n' | b'\r' | 0));
        pieces.iter().flatten().chain(ELLIPSIS).for_each(|byte| alphabet[usize::from(*byte)] = true);
        let mut builder = AhoCorasick::builder();
        builder.kind(Some(AhoCorasickKind::NoncontiguousNFA)).prefilter(false).dense_depth(1);
        Self { automaton: builder.build(&pieces).ok(), pieces, words, shortest, alphabet, cache: Arc::default() }
    }

    /// The parts of `text` that give a secret away, in order, with no overlap.
    pub fn find(&self, text: &str) -> ByteRanges {
        match &self.automaton {
            Some(automaton) if !self.pieces.contains(text.as_bytes()) => {
                let found = self.find_cached(automaton, text.as_bytes(), EncodingDepth::default()).into_iter();
                merged(
                    found.map(|part| text.floor_char_boundary(part.start)..text.ceil_char_boundary(part.end)).collect(),
                )
            }
            _ => std::iter::once(0..text.len()).collect(),
        }
    }

    fn find_cached(&self, automaton: &AhoCorasick, text: &[u8], depth: EncodingDepth) -> ByteRanges {
        if text.len() < SHORTEST_CACHED {
            return self.find_uncached(automaton, text, depth);
        }
        let (key, cache) = ((blake3::hash(text), depth), || self.cache.lock().unwrap_or_else(PoisonError::into_inner));
        if let Some(found) = cache().get(&key) {
            return found.clone();
        }
        let found = self.find_uncached(automaton, text, depth);
        cache().insert(key, found.clone());
        found
    }

    /// Searches the text as it is, and then each decoding of it.
    fn find_uncached(&self, automaton: &AhoCorasick, text: &[u8], depth: EncodingDepth) -> ByteRanges {
        let counts = |range: &Range<usize>| match range.len() {
            ..SHORTEST_EMBEDDED => stands_alone(text, range),
            _ => depth.is_in_digits || !self.words.contains(&text[range.clone()]) || !is_inside_a_word(text, range),
        };
        let mut found: ByteRanges =
            automaton.find_overlapping_iter(text).map(|hit| hit.range()).filter(counts).collect();
        found.extend(ends_of(ELLIPSIS, text).filter_map(|end| self.cut_short(text, end - ELLIPSIS.len())));
        found.extend(ends_of(UNEXPECTED_TOKEN, text).filter_map(|end| self.first_word(text, end)));
        if depth.layers == MAX_LAYERS {
            return merged(found);
        }
        let depth = EncodingDepth { layers: depth.layers + 1, ..depth };
        for encoding in CharacterEncoding::ALL {
            let Some(decoded) = encoding.decode(text) else { continue };
            let parts = self.find_cached(automaton, &decoded, depth);
            if !parts.is_empty() {
                found.extend(encoding.sources(text, &parts));
            }
        }
        for reading in [&BASE64, &HEX].into_iter().flat_map(|digits| digits.readings(text, self.shortest)) {
            let decoded = reading.decode();
            for Range { start, end } in self.plausible(&decoded) {
                let parts =
                    self.find_cached(automaton, &decoded[start..end], EncodingDepth { is_in_digits: true, ..depth });
                found.extend(parts.into_iter().map(|part| reading.source(start + part.start..start + part.end)));
            }
        }
        merged(found)
    }

    /// The stretches of decoded bytes that may hold a secret. A misaligned or binary decoding has few, so it is cheap.
    fn plausible(&self, bytes: &[u8]) -> ByteRanges {
        let (mut stretches, mut start, length) = (Vec::new(), 0, bytes.len());
        let shortest = if bytes.contains(&ELLIPSIS[2]) {
            self.shortest.min(SHORTEST_EMBEDDED + ELLIPSIS.len())
        } else {
            self.shortest
        };
        while start + shortest <= length {
            // Scanning backward from the shortest possible end skips most bytes.
            let mut from = start + shortest;
            while from > start && self.alphabet[bytes[from - 1] as usize] {
                from -= 1;
            }
            if from > start {
                start = from;
                continue;
            }
            let mut end = start + shortest;
            while end < length && self.alphabet[bytes[end] as usize] {
                end += 1;
            }
            if end - start >= self.shortest || ends_of(ELLIPSIS, &bytes[start..end]).next().is_some() {
                stretches.push(start..end);
            }
            start = end + 1;
        }
        stretches
    }

    /// The beginning of a piece, with the ellipsis at `end` that stands for its rest.
    fn cut_short(&self, text: &[u8], end: usize) -> Option<Range<usize>> {
        let mut starts = end.saturating_sub(LONGEST_PIECE)..=end.checked_sub(SHORTEST_EMBEDDED)?;
        Some(starts.find(|start| self.begins_a_piece(&text[*start..end]))?..end + ELLIPSIS.len())
    }

    /// The beginning of a piece, as it is quoted from `start` after an [`UNEXPECTED_TOKEN`].
    fn first_word(&self, text: &[u8], start: usize) -> Option<Range<usize>> {
        let length = text[start..].iter().position(|byte| *byte == b'\'').filter(|length| *length > 0)?;
        self.begins_a_piece(&text[start..start + length]).then_some(start..start + length)
    }

    fn begins_a_piece(&self, text: &[u8]) -> bool {
        let mut later = self.pieces.range::<[u8], _>((Bound::Included(text), Bound::Unbounded));
        later.next().is_some_and(|piece| piece.starts_with(text))
    }
}

fn add_secret(secret: &str, pieces: &mut BTreeSet<Vec<u8>>) {
    for spelling in spellings(secret).into_iter().filter(|spelling| !spelling.is_empty()) {
        // Each piece overlaps the one before, so that their matches merge into one.
        let last = spelling.len().saturating_sub(LONGEST_PIECE);
        let starts = (0..last).step_by(LONGEST_PIECE - 1).chain([last]);
        pieces.extend(starts.map(|start| spelling[start..spelling.len().min(start + LONGEST_PIECE)].to_vec()));
        // Its Base64 is too short for the decoder to tell from a word.
        if spelling.len() < SHORTEST_EMBEDDED && secret.chars().count() < SHORTEST_EMBEDDED {
            let forms = [STANDARD, STANDARD_NO_PAD, URL_SAFE, URL_SAFE_NO_PAD];
            pieces.extend(forms.map(|form| form.encode(&spelling).into_bytes()));
        }
    }
}

/// Where each `mark` in `text` ends.
fn ends_of<'t>(mark: &'t [u8], text: &'t [u8]) -> impl Iterator<Item = usize> + 't {
    memchr::memchr_iter(mark[mark.len() - 1], text).map(|last| last + 1).filter(|end| text[..*end].ends_with(mark))
}

/// The characters before and after `range`.
fn sides(text: &[u8], range: &Range<usize>) -> [Option<char>; 2] {
    let before = String::from_utf8_lossy(&text[range.start.saturating_sub(4)..range.start]);
    let after = String::from_utf8_lossy(&text[range.end..text.len().min(range.end + 4)]);
    [before.chars().next_back(), after.chars().next()]
}

fn is_inside_a_word(text: &[u8], range: &Range<usize>) -> bool {
    sides(text, range).into_iter().flatten().any(|side| side.is_lowercase() || side.is_uppercase())
}

/// Between quotes, or as a whole word where it has three bytes.
fn stands_alone(text: &[u8], range: &Range<usize>) -> bool {
    let sides = sides(text, range);
    let is_word = range.len() == SHORTEST_EMBEDDED - 1 && !sides.into_iter().flatten().any(char::is_alphanumeric);
    is_word || matches!(sides, [Some('"'), Some('"')] | [Some('\''), Some('\'')])
}

fn merged(mut ranges: ByteRanges) -> ByteRanges {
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
