//! Writes a changed value over its old text. What is equal is copied as bytes, and what is new takes
//! the spacing of its neighbours.

use std::ops::Range;

use memchr::memchr;

use crate::{
    Text, Value,
    align::{align_items, align_members},
    order::written_order,
    parse::plain_run,
    write::{JsonSpacing, write_string},
};

/// The text of `new`. `old` must be what [`crate::parse`] gave for `text`.
pub fn rewrite(text: &str, old: &Value, new: &Value) -> String {
    let start = text.len() - text.trim_ascii_start().len();
    let end = text.trim_ascii_end().len();
    let style = style_of(&text[start..end]);
    let mut writer = Rewriter { text, style, out: String::with_capacity(text.len() + 128) };
    writer.out.push_str(&text[..start]);
    writer.value(start..end, old, new, (!style.indent.is_empty()).then_some(""));
    writer.out.push_str(&text[end..]);
    writer.out
}

fn style_of(text: &str) -> JsonSpacing<'_> {
    let mut style = JsonSpacing::COMPACT;
    if let Some((first_line, rest)) = memchr(b'\n', text.as_bytes()).map(|at| (&text[..at], &text[at + 1..])) {
        style.newline = if first_line.ends_with('\r') { "\r\n" } else { "\n" };
        // A document inside a list starts at a margin, which its last line shows.
        let margin = margin_of(text.rsplit('\n').next().unwrap_or_default());
        let second = rest.lines().find(|line| !line.trim_ascii().is_empty()).map_or("", margin_of);
        style.indent = second.strip_prefix(margin).unwrap_or(second);
    }
    if text.as_bytes().windows(3).find(|bytes| bytes.starts_with(b"\":")).is_some_and(|bytes| bytes[2] == b' ') {
        (style.colon, style.comma) = (": ", ", ");
    }
    style
}

fn margin_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Where one entry of a container stands. An array's entries have empty keys.
struct EntrySpan {
    key: Range<usize>,
    value: Range<usize>,
}

/// One entry of the new container, and the old entry that it continues.
struct Successor<'v> {
    key: Option<&'v Text>,
    value: &'v Value,
    origin: Option<(usize, Option<&'v Text>, &'v Value)>,
}

struct Rewriter<'a> {
    text: &'a str,
    style: JsonSpacing<'a>,
    out: String,
}

impl<'a> Rewriter<'a> {
    fn value(&mut self, span: Range<usize>, old: &Value, new: &Value, margin: Option<&str>) {
        match (old, new) {
            _ if old.eq_in_order(new) => self.out.push_str(&self.text[span]),
            (Value::Array(old), Value::Array(new)) if !old.is_empty() && !new.is_empty() => {
                let entries = self.scan(span.start, old.iter(), false);
                let successors = align_items(old, new).into_iter().zip(new.iter()).map(|(origin, value)| Successor {
                    key: None,
                    value,
                    origin: origin.map(|origin| (origin.index, None, &old[origin.index])),
                });
                self.container(span, &entries, successors);
            }
            (Value::Object(old), Value::Object(new)) if !old.is_empty() && !new.is_empty() => {
                let entries = self.scan(span.start, old.iter().map(|(_, value)| value), true);
                let origins = align_members(old, new);
                let successors = written_order(old, new, &origins).into_iter().map(|at| Successor {
                    key: Some(&new.members()[at].0),
                    value: &new.members()[at].1,
                    origin: origins[at].map(|at| (at, Some(&old.members()[at].0), &old.members()[at].1)),
                });
                self.container(span, &entries, successors);
            }
            _ => self.style.write(new, margin, &mut self.out),
        }
    }

    fn container<'v>(
        &mut self,
        span: Range<usize>,
        entries: &[EntrySpan],
        successors: impl Iterator<Item = Successor<'v>>,
    ) {
        let text = self.text;
        let opening = &text[span.start..entries[0].key.start];
        let gap_before =
            |at: usize| Some(&text[entries.get(at.checked_sub(1)?)?.value.end..entries.get(at)?.key.start]);
        let usual_gap = match gap_before(entries.len() - 1) {
            Some(gap) => gap.to_owned(),
            None if opening.contains('\n') => [",", &opening[1..]].concat(),
            None => self.style.comma.to_owned(),
        };
        let margin = usual_gap.rsplit_once('\n').map(|(_, last_line)| margin_of(last_line));

        self.out.push_str(opening);
        for (count, Successor { key, value, origin }) in successors.enumerate() {
            if count > 0 {
                self.out.push_str(origin.and_then(|(at, ..)| gap_before(at)).unwrap_or(&usual_gap));
            }
            let model = &entries[origin.map_or(entries.len() - 1, |(at, ..)| at)];
            if let Some(key) = key {
                match origin {
                    Some((_, old_key, _)) if old_key == Some(key) => self.out.push_str(&text[model.key.clone()]),
                    _ => write_string(key, &mut self.out),
                }
                self.out.push_str(&text[model.key.end..model.value.start]);
            }
            match origin {
                Some((_, _, old)) => self.value(model.value.clone(), old, value, margin),
                None => self.style.write(value, margin, &mut self.out),
            }
        }
        self.out.push_str(&text[entries[entries.len() - 1].value.end..span.end]);
    }

    /// Finds the entries of the container at `start`, which is known to be well formed.
    fn scan<'v>(&self, start: usize, values: impl Iterator<Item = &'v Value>, keyed: bool) -> Vec<EntrySpan> {
        let mut at = start + 1;
        let entry = |value: &Value| {
            let key_start = self.skip_gap(at);
            let key_end = if keyed { self.string_end(key_start) } else { key_start };
            let value_start = self.skip_gap(key_end);
            at = self.value_end(value_start, value);
            EntrySpan { key: key_start..key_end, value: value_start..at }
        };
        values.map(entry).collect()
    }

    fn rest(&self, at: usize) -> impl Iterator<Item = u8> + use<'a> {
        self.text.as_bytes()[at..].iter().copied()
    }

    fn skip_gap(&self, at: usize) -> usize {
        at + self.rest(at).take_while(|byte| matches!(byte, b',' | b':' | ..=b' ')).count()
    }

    fn value_end(&self, start: usize, value: &Value) -> usize {
        match value {
            Value::Array(array) => start + array.source_length as usize,
            Value::Object(object) => start + object.source_length as usize,
            Value::String(_) => self.string_end(start),
            _ => start + self.rest(start).take_while(|byte| !matches!(byte, b',' | b']' | b'}' | ..=b' ')).count(),
        }
    }

    fn string_end(&self, start: usize) -> usize {
        let mut at = start + 1;
        loop {
            at += plain_run(&self.text[at..]).len();
            if self.text.as_bytes()[at] == b'"' {
                return at + 1;
            }
            at += 2;
        }
    }
}
