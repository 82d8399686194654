//! Builds the tree from the parser's events, within limits on depth and on what aliases expand to.

use std::collections::HashMap;

use mstudio_document::{Object, ReadError, ReadFault, Value};
use serde_saphyr::granit_parser::{Event, Marker, Parser, ScalarStyle, ScanError, Span, StructureStyle};

use super::{
    node::{MERGE_KEY, NodeKind, Quoting, YamlEntry, YamlNode, line_end},
    scalar::YamlVersion,
};

pub const MAX_DEPTH: usize = 100;
const MAX_ALIASED_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Duplicates {
    Refuse,
    /// As Ruby does.
    LastWins,
}

/// As [`read_as`], by YAML 1.1.
pub fn read(text: &str, duplicates: Duplicates) -> Result<YamlNode, ReadError> {
    read_as(text, duplicates, YamlVersion::V1_1)
}

/// How many nodes have a tag. A value does not keep its tag, so one that a script moves loses it.
pub fn count_tags(text: &str) -> usize {
    let has_tag = |(event, _): &(Event, Span)| {
        matches!(
            event,
            Event::Scalar { tag: Some(_), .. }
                | Event::SequenceStart { tag: Some(_), .. }
                | Event::MappingStart { tag: Some(_), .. }
        )
    };
    Parser::new_from_str(text).map_while(Result::ok).filter(has_tag).count()
}

pub fn read_as(text: &str, duplicates: Duplicates, version: YamlVersion) -> Result<YamlNode, ReadError> {
    let events = Box::new(Parser::new_from_str(text));
    let mut reader = YamlReader { text, events, duplicates, version, anchors: HashMap::new(), aliased_bytes: 0 };
    let mut root = None;
    while let Some((event, span)) = reader.next()? {
        if !event.is_node() {
            continue;
        }
        let node = reader.node(event, span, 0, 0)?;
        match &root {
            None => root = Some(node),
            Some(_) if node.value.is_null() => {}
            Some(_) => {
                let message = "A second YAML document begins here. Put each in a file of its own.";
                return Err(ReadError::at(text, node.span.start, message));
            }
        }
    }
    root.ok_or_else(|| ReadError::at(text, 0, "The file is empty. Export it again."))
}

type Events<'t> = Box<dyn Iterator<Item = Result<(Event<'t>, Span), ScanError>> + 't>;

struct YamlReader<'t> {
    text: &'t str,
    events: Events<'t>,
    duplicates: Duplicates,
    version: YamlVersion,
    anchors: HashMap<usize, Value>,
    aliased_bytes: usize,
}

impl<'t> YamlReader<'t> {
    fn offset(&self, marker: &Marker) -> usize {
        let by_characters = || self.text.char_indices().nth(marker.index()).map_or(self.text.len(), |(at, _)| at);
        self.text.floor_char_boundary(marker.byte_offset().unwrap_or_else(by_characters))
    }

    fn next(&mut self) -> Result<Option<(Event<'t>, Span)>, ReadError> {
        let event = self.events.find(|event| !matches!(event, Ok((Event::Comment { .. }, _))));
        event.transpose().map_err(|error| {
            let message = format!("This is not valid YAML: {}. Mend the file here.", error.info());
            self.error(self.offset(error.marker()), message)
        })
    }

    fn next_within(&mut self) -> Result<(Event<'t>, Span), ReadError> {
        self.next()?.ok_or_else(|| self.error(self.text.len(), "The YAML ends early. Export it again."))
    }

    fn error(&self, offset: usize, message: impl Into<String>) -> ReadError {
        ReadError::at(self.text, offset, message.into())
    }

    fn past_limit(&self, offset: usize, limit: String) -> ReadError {
        ReadError { fault: ReadFault::PastLimit, ..self.error(offset, limit) }
    }

    /// `slot` is where the text before this node ends.
    fn node(&mut self, event: Event<'t>, span: Span, slot: usize, depth: usize) -> Result<YamlNode, ReadError> {
        let (start, end) = (self.offset(&span.start), self.offset(&span.end));
        let leaf = |value, span, anchor, kind| YamlNode { value, span, anchor, kind, entries: Vec::new() };
        let node = match event {
            Event::Scalar { value, style, anchor_id, tag, .. } => {
                let quoting = quoting(&style);
                let is_text = tag.is_some_and(|tag| matches!(tag.suffix(), "str" | "" | "!" | "binary"));
                let is_absent = quoting == Quoting::Plain
                    && (value.is_empty() || !self.text[start..end].contains(&*value))
                    && matches!(&*value, "" | "~");
                let span = match quoting {
                    _ if is_absent => slot..slot,
                    Quoting::Literal | Quoting::Folded => {
                        let end = line_end(self.text, self.text[..end].trim_end().len().max(slot));
                        start.min(end)..end
                    }
                    _ => start..end,
                };
                let value =
                    if quoting == Quoting::Plain && !is_text { self.version.resolve(&value) } else { (*value).into() };
                leaf(value, span, anchor_id, NodeKind::Scalar(quoting))
            }
            Event::Alias { anchor_id, .. } => {
                leaf(self.alias(anchor_id, start, depth)?, start..end, 0, NodeKind::Alias(anchor_id))
            }
            _ if depth >= MAX_DEPTH => return Err(self.too_deep(start)),
            Event::SequenceStart { style, anchor_id, .. } => {
                YamlNode { anchor: anchor_id, ..self.sequence(style, start, slot, depth)? }
            }
            Event::MappingStart { style, anchor_id, .. } => {
                YamlNode { anchor: anchor_id, ..self.mapping(style, start, depth)? }
            }
            _ => return Err(self.error(start, "A value is missing here.")),
        };
        if node.anchor != 0 {
            self.anchors.insert(node.anchor, node.value.clone());
        }
        Ok(node)
    }

    fn too_deep(&self, offset: usize) -> ReadError {
        self.past_limit(offset, format!("The YAML is nested more than {MAX_DEPTH} levels deep, which is the limit."))
    }

    fn alias(&mut self, anchor: usize, offset: usize, depth: usize) -> Result<Value, ReadError> {
        let Some(value) = self.anchors.get(&anchor).cloned() else {
            return Err(self.error(offset, "This alias stands inside its own anchor. Write the value out."));
        };
        self.aliased_bytes += value.to_json().len();
        if self.aliased_bytes > MAX_ALIASED_BYTES {
            let limit = format!("The aliases expand to more than {} MB, which is the limit.", MAX_ALIASED_BYTES >> 20);
            return Err(self.past_limit(offset, limit));
        }
        if depth + value.extent().depth > MAX_DEPTH { Err(self.too_deep(offset)) } else { Ok(value) }
    }

    fn sequence(
        &mut self,
        style: StructureStyle,
        start: usize,
        slot: usize,
        depth: usize,
    ) -> Result<YamlNode, ReadError> {
        let mut entries: Vec<YamlEntry> = Vec::new();
        loop {
            let (event, span) = self.next_within()?;
            if !event.is_node() {
                let value = entries.iter().map(|entry| entry.node.value.clone()).collect();
                return Ok(self.collection(style, start, span, value, entries));
            }
            let (head, slot) = match (style, entries.last()) {
                (StructureStyle::Flow, last) => {
                    let head = self.next_token(last.map_or(start + 1, |last| last.node.span.end), true);
                    (head, head)
                }
                (_, last) => {
                    let dash = self.next_token(last.map_or(slot, |last| last.node.span.end), false);
                    (dash, self.text.ceil_char_boundary(dash + 1))
                }
            };
            let node = self.node(event, span, slot, depth + 1)?;
            entries.push(YamlEntry { key: None, key_anchor: 0, head: head..head, slot, node });
        }
    }

    /// Skips blanks, comments and commas, and outside brackets anchors and tags too.
    fn next_token(&self, from: usize, in_flow: bool) -> usize {
        let mut rest = &self.text[self.text.ceil_char_boundary(from)..];
        loop {
            rest = rest.trim_start_matches([' ', '\t', '\r', '\n', ',']);
            let length = match rest.chars().next() {
                Some('#') => line_end(rest, 0),
                Some('&' | '!') if !in_flow => rest.find(char::is_whitespace).unwrap_or(rest.len()),
                _ => return self.text.len() - rest.len(),
            };
            rest = &rest[length..];
        }
    }

    fn mapping(&mut self, style: StructureStyle, start: usize, depth: usize) -> Result<YamlNode, ReadError> {
        let (mut entries, mut members, mut merged) = (Vec::new(), Object::default(), Vec::new());
        loop {
            let (event, span) = self.next_within()?;
            let head = self.offset(&span.start)..self.offset(&span.end);
            let key = match event {
                Event::Scalar { ref value, .. } => value.to_string(),
                _ if event.is_node() => {
                    return Err(self.error(head.start, "This key is not text. Write it as a plain name."));
                }
                _ => {
                    for (key, value) in merged.iter().flat_map(Value::members) {
                        if !members.contains(key) {
                            members.insert(key.clone(), value.clone());
                        }
                    }
                    return Ok(self.collection(style, start, span, members.into(), entries));
                }
            };
            let is_merge = self.text[head.clone()] == *MERGE_KEY;
            let YamlNode { anchor: key_anchor, span: written, .. } = self.node(event, span, head.start, depth + 1)?;
            if written.is_empty() {
                return Err(self.error(head.start, "A key is missing here. Give the entry a name."));
            }
            if self.duplicates == Duplicates::Refuse && members.contains(&key) {
                let message = format!("The key '{key}' appears twice in one mapping. Remove one of them.");
                return Err(self.error(head.start, message));
            }
            let colon = self.next_token(head.end, true);
            let slot = if self.text[colon..].starts_with(':') { colon + 1 } else { head.end };
            let (event, span) = self.next_within()?;
            let node = self.node(event, span, slot, depth + 1)?;
            match &node.value {
                Value::Array(sources) if is_merge => merged.extend(sources.iter().cloned()),
                Value::Object(_) if is_merge => merged.push(node.value.clone()),
                value => members.insert(key.as_str(), value.clone()),
            }
            entries.push(YamlEntry { key: Some(key), key_anchor, head, slot, node });
        }
    }

    fn collection(
        &self,
        style: StructureStyle,
        start: usize,
        close: Span,
        value: Value,
        entries: Vec<YamlEntry>,
    ) -> YamlNode {
        let (kind, span) = match (style, entries.first().zip(entries.last())) {
            (StructureStyle::Block, Some((first, last))) => (NodeKind::Block, first.head.start..last.node.span.end),
            _ => {
                let close = self.offset(&close.start);
                (NodeKind::Flow, start..close + usize::from(self.text[close..].starts_with([']', '}'])))
            }
        };
        YamlNode { value, span, anchor: 0, kind, entries }
    }
}

fn quoting(style: &ScalarStyle) -> Quoting {
    match style {
        ScalarStyle::SingleQuoted { .. } => Quoting::Single,
        ScalarStyle::DoubleQuoted { .. } => Quoting::Double,
        ScalarStyle::Literal { .. } => Quoting::Literal,
        ScalarStyle::Folded { .. } => Quoting::Folded,
        _ => Quoting::Plain,
    }
}
