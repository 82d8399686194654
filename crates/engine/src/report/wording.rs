//! Values, places and counts in the words of someone who does not read JSON.

use mstudio_dialects::Dialect;
pub use mstudio_dialects::{cut, first_few};
use mstudio_document::{Span, SpanKind, Value, parse, pointer};

use super::{TrimLimits, shown_change::relative};

/// In characters. The command line's JSON report has each value whole.
const LONGEST_VALUE: usize = 160;
const LIMITS: TrimLimits =
    TrimLimits { longest_value: LONGEST_VALUE, context: 30, most_spans: usize::MAX, keeps_ends: false };

/// "1,204 documents".
pub fn counted(count: usize, singular: &str, plural: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { singular } else { plural })
}

/// "1,204".
pub fn grouped(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

/// One value, from its JSON text.
pub fn value(json: &str) -> String {
    let mut text = String::new();
    match parse(json) {
        Ok(value) => spell(&value, &mut text),
        Err(_) => text.push_str(json),
    }
    cut(&text, LONGEST_VALUE)
}

/// An old and a new value. Two long texts lose the ends that they share, so that the difference is in view.
pub fn values(before: &str, after: &str) -> (String, String) {
    let letters = |json: &str| Some(parse(json).ok()?.as_str()?.chars().collect::<Vec<_>>());
    let is_long = |(old, new): &(Vec<char>, Vec<char>)| old.len().max(new.len()) > 3 * LIMITS.context;
    let Some((old, new)) = letters(before).zip(letters(after)).filter(is_long) else {
        return (value(before), value(after));
    };
    let is_same = |(old, new): &(&char, &char)| old == new;
    let head = old.iter().zip(&new).take_while(is_same).count();
    let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(is_same).count();
    let excerpt = |text: &[char], kind| {
        let end = text.len() - tail;
        let parts = [(SpanKind::Kept, &text[..head]), (kind, &text[head..end]), (SpanKind::Kept, &text[end..])];
        let spans = LIMITS.trim(&parts.map(|(kind, letters)| Span { kind, text: String::from_iter(letters) }));
        format!("“{}”", cut(&spans.into_iter().map(|span| span.text).collect::<String>(), LONGEST_VALUE))
    };
    (excerpt(&old, SpanKind::Removed), excerpt(&new, SpanKind::Added))
}

fn spell(value: &Value, text: &mut String) {
    match value {
        Value::Null => text.push_str("no value"),
        Value::String(_) => text.extend(["“", &cut(value.as_str().unwrap_or_default(), LONGEST_VALUE), "”"]),
        Value::Array(items) if items.is_empty() => text.push_str("an empty list"),
        Value::Object(members) if members.is_empty() => text.push_str("an empty section"),
        Value::Array(items) => spell_all(items.iter().map(|item| (None, item)), text),
        Value::Object(members) => spell_all(members.iter().map(|(key, member)| (Some(key.to_string()), member)), text),
        _ => text.push_str(&value.to_json()),
    }
}

fn spell_all<'a>(entries: impl Iterator<Item = (Option<String>, &'a Value)>, text: &mut String) {
    text.push('(');
    for (at, (key, value)) in entries.enumerate() {
        if text.len() > 4 * LONGEST_VALUE {
            break;
        }
        text.push_str(if at > 0 { ", " } else { "" });
        text.extend(key.map(|key| key + ": "));
        spell(value, text);
    }
    text.push(')');
}

/// A place in a document: the last name on the way there, and what leads to it.
pub struct Spot {
    /// Empty for the whole of a step or a document.
    pub name: String,
    /// Which entry of the list `name`, from 1; several where lists are nested.
    pub entries: Vec<usize>,
    /// "answers 2 › style".
    pub within: String,
    /// The same without the numbers, which holds for every entry.
    pub within_any: String,
}

impl Spot {
    /// `path`, counted from `base` where it lies below it.
    pub fn new(path: &str, base: &str) -> Self {
        Self::in_words_of(None, path, base)
    }

    /// With the names that the host's users know.
    pub(super) fn in_words_of(dialect: Option<&dyn Dialect>, path: &str, base: &str) -> Self {
        let mut stops: Vec<(String, Vec<usize>)> = Vec::new();
        let segments = Vec::from_iter(pointer::segments(relative(path, base)));
        for (depth, segment) in segments.iter().enumerate() {
            let segment = match dialect.map_or(&**segment, |dialect| dialect.word_for(segment, depth)) {
                "" if segments.len() == 1 => segment,
                "" if !segment.is_empty() => continue,
                word => word,
            };
            let index = segment.parse::<u32>().ok().filter(|index| index.to_string() == segment);
            match (index, stops.last_mut()) {
                (Some(index), Some((_, entries))) => entries.push(index as usize + 1),
                (Some(index), None) => stops.push((String::new(), vec![index as usize + 1])),
                (None, _) => stops.push((cut(segment, LONGEST_VALUE), Vec::new())),
            }
        }
        let (name, entries) = stops.pop().unwrap_or_default();
        let numbered = |(name, entries): &(String, Vec<usize>)| format!("{name} {}", dotted(entries)).trim().to_owned();
        let within = stops.iter().map(numbered).collect::<Vec<_>>().join(" › ");
        let within_any = stops.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(" › ");
        Self { name, entries, within, within_any }
    }

    /// All of it in one line: "answers 2 › text".
    pub fn whole(&self) -> String {
        let last = format!("{} {}", self.name, dotted(&self.entries));
        [self.within.as_str(), last.trim()].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" › ")
    }
}

/// "2.1" for the first entry of the second entry.
pub fn dotted(entries: &[usize]) -> String {
    entries.iter().map(usize::to_string).collect::<Vec<_>>().join(".")
}

/// Whether a character would steer a terminal, or reorder the text around it.
pub fn steers(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
