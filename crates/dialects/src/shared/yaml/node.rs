//! The tree of a YAML text, with byte offsets.

use std::ops::Range;

use mstudio_document::{Value, pointer};

pub struct YamlNode {
    /// With aliases and merge keys resolved.
    pub value: Value,
    /// Without its anchor and tag.
    pub span: Range<usize>,
    /// The parser's id of its anchor, or 0 where it has none.
    pub anchor: usize,
    pub kind: NodeKind,
    pub entries: Vec<YamlEntry>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum NodeKind {
    Scalar(Quoting),
    Alias(usize),
    /// A mapping or a sequence, an entry a line.
    Block,
    /// The same in brackets.
    Flow,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Quoting {
    Plain,
    Single,
    Double,
    Literal,
    Folded,
}

/// A mapping's member or a sequence's item.
pub struct YamlEntry {
    pub key: Option<String>,
    /// 0 where the key has none.
    pub key_anchor: usize,
    /// The key; empty at an item's dash.
    pub head: Range<usize>,
    /// Just after the colon or the dash.
    pub slot: usize,
    pub node: YamlNode,
}

pub const MERGE_KEY: &str = "<<";

impl YamlNode {
    pub fn entry(&self, key: &str) -> Option<&YamlEntry> {
        match self.value {
            Value::Array(_) => self.entries.get(key.parse::<usize>().ok()?),
            _ => self.entries.iter().rfind(|entry| entry.key.as_deref() == Some(key)),
        }
    }

    /// Where the entry at a pointer begins, or its nearest ancestor that is written out.
    pub fn offset_of(&self, path: &str) -> usize {
        let (mut node, mut offset) = (self, self.span.start);
        for segment in pointer::segments(path) {
            let Some(entry) = node.entry(&segment) else { break };
            (node, offset) = (&entry.node, entry.head.start);
        }
        offset
    }

    /// Whether this is a `|` block, whose lines are its value's lines.
    pub fn is_literal(&self) -> bool {
        self.kind == NodeKind::Scalar(Quoting::Literal)
    }
}

pub fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(['\n', '\r']).map_or(0, |newline| newline + 1)
}

pub fn line_end(text: &str, offset: usize) -> usize {
    text[offset..].find(['\n', '\r']).map_or(text.len(), |length| offset + length)
}
