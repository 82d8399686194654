//! Writes a changed value over the YAML that the old one came from.

use std::collections::HashSet;

use mstudio_document::Value;

use super::{
    Duplicates,
    emit::{YamlStyle, flow, flow_entry, has_entries},
    node::{MERGE_KEY, NodeKind, Quoting, YamlEntry, YamlNode, line_end, line_start},
    pair::{self, Pair},
    read_as,
    scalar::{self, YamlVersion},
};

/// The text of `new`, where `root` was read from `text`. The result is read back, and is `None`
/// unless it means exactly `new`.
pub fn rewrite(text: &str, root: &YamlNode, new: &Value) -> Option<String> {
    rewrite_as(text, root, new, YamlVersion::V1_1)
}

pub fn rewrite_as(text: &str, root: &YamlNode, new: &Value, version: YamlVersion) -> Option<String> {
    // A `|` block takes in what is indented below it, so the second try does without them.
    [true, false].into_iter().find_map(|literals| {
        let style = YamlStyle { literals, ..style_of(text, root) };
        let written = YamlWriter { text, style, intact: HashSet::new() }.root(root, new)?;
        read_as(&written, Duplicates::Refuse, version).is_ok_and(|again| again.value == *new).then_some(written)
    })
}

fn column(text: &str, offset: usize) -> usize {
    offset - line_start(text, offset)
}

fn style_of(text: &str, root: &YamlNode) -> YamlStyle {
    fn indent(text: &str, node: &YamlNode, of_sequence: bool) -> Option<usize> {
        node.entries.iter().find_map(|entry| {
            let child = &entry.node;
            let is_nested = entry.key.is_some() && child.kind == NodeKind::Block;
            match is_nested && child.value.as_array().is_some() == of_sequence {
                true => column(text, child.span.start).checked_sub(column(text, entry.head.start)),
                false => indent(text, child, of_sequence),
            }
        })
    }
    YamlStyle {
        newline: if text.contains("\r\n") { "\r\n" } else { "\n" },
        mapping_indent: indent(text, root, false).unwrap_or(2).max(1),
        sequence_indent: indent(text, root, true).unwrap_or(0),
        literals: true,
    }
}

/// Each method gives `None` where offsets do not fit, as with the `?` form of a key.
struct YamlWriter<'t> {
    text: &'t str,
    style: YamlStyle,
    /// The anchors that were written again as they were, and that aliases may therefore still name.
    intact: HashSet<usize>,
}

impl YamlWriter<'_> {
    fn root(&mut self, root: &YamlNode, new: &Value) -> Option<String> {
        let (body, end) = match root.kind {
            NodeKind::Block if can_edit(root, new) => (self.block(root, new)?, line_end(self.text, root.span.end)),
            _ => (self.inline(root, new)?, root.span.end),
        };
        Some([&self.text[..root.span.start], &body, &self.text[end..]].concat())
    }

    /// Whether the node's text can stay. If so, its anchors count as written.
    fn keeps(&mut self, node: &YamlNode, new: &Value) -> bool {
        let mut anchors = Vec::new();
        let keeps = node.value.eq_in_order(new) && self.is_still_valid(node, &mut anchors);
        if keeps {
            self.intact.extend(anchors);
        }
        keeps
    }

    /// Collects the node's anchors, and tells whether each alias still has its anchor and each `|` block is allowed.
    fn is_still_valid(&self, node: &YamlNode, anchors: &mut Vec<usize>) -> bool {
        anchors.extend(Some(node.anchor).filter(|anchor| *anchor != 0));
        match node.kind {
            NodeKind::Alias(anchor) => self.intact.contains(&anchor) || anchors.contains(&anchor),
            NodeKind::Scalar(Quoting::Literal | Quoting::Folded) => self.style.literals,
            _ => node.entries.iter().all(|entry| {
                anchors.extend(Some(entry.key_anchor).filter(|anchor| *anchor != 0));
                self.is_still_valid(&entry.node, anchors)
            }),
        }
    }

    fn pairs<'v>(&self, node: &'v YamlNode, new: &'v Value) -> Vec<Pair<'v>> {
        let can_merge = node.entry(MERGE_KEY).is_some_and(|merge| self.is_still_valid(&merge.node, &mut Vec::new()));
        new.as_array().map_or_else(|| pair::members(node, new, can_merge), |items| pair::items(node, items))
    }

    /// From the first entry to the end of the last one's line.
    fn block(&mut self, node: &YamlNode, new: &Value) -> Option<String> {
        let (text, column) = (self.text, column(self.text, node.span.start));
        // The comments and blank lines above an entry, each with the newline before it.
        let above = |index: usize| match index.checked_sub(1) {
            None => Some(""),
            Some(previous) => {
                let from = line_end(text, node.entries[previous].node.span.end);
                let lines = text.get(from..line_start(text, node.entries[index].head.start))?;
                lines.strip_suffix("\r\n").or(lines.strip_suffix(['\n', '\r']))
            }
        };
        // The line break and margin that the entry had, since a file may mix kinds of line break.
        let opening = |index: usize| {
            let from = line_end(text, node.entries[index.checked_sub(1)?].node.span.end);
            text.get(from + above(index)?.len()..node.entries[index].head.start).map(str::to_owned)
        };
        let pairs = self.pairs(node, new);
        let kept: HashSet<usize> = pairs.iter().filter_map(|pair| pair.old).collect();
        let mut gone = (0..node.entries.len()).filter(|index| !kept.contains(index)).peekable();
        let mut out = String::new();
        for pair in pairs.iter().map(Some).chain([None]) {
            // A comment above a removed entry may speak of its neighbours too, so it stays.
            while let Some(index) = gone.next_if(|index| pair.is_none_or(|pair| Some(*index) < pair.old)) {
                out.extend(Some(above(index)?).filter(|lines| lines.contains('#')));
            }
            let Some(pair) = pair else { break };
            out += pair.old.map_or(Some(""), above)?;
            out += &pair.old.and_then(opening).unwrap_or_else(|| self.style.line(column));
            out += &match pair.old {
                Some(index) => self.block_entry(&node.entries[index], pair, column)?,
                None => self.style.entry(pair.key, pair.value, column),
            };
        }
        Some(out.trim_ascii_start().to_owned())
    }

    fn head(&mut self, entry: &YamlEntry, pair: &Pair, in_flow: bool) -> Option<String> {
        let Some(key) = pair.key.filter(|key| Some(*key) != entry.key.as_deref()) else {
            self.intact.insert(entry.key_anchor);
            return self.text.get(entry.head.start..entry.slot).map(str::to_owned);
        };
        let key = scalar::write(key, quoting_at(self.text, entry.head.start), in_flow);
        Some(key + self.text.get(entry.head.end..entry.slot)?)
    }

    fn block_entry(&mut self, entry: &YamlEntry, pair: &Pair, column: usize) -> Option<String> {
        let (node, new, text) = (&entry.node, pair.value, self.text);
        let (head, end) = (self.head(entry, pair, false)?, line_end(text, node.span.end));
        if self.keeps(node, new) {
            return Some(head + text.get(entry.slot..end)?);
        }
        let (lead, comment) = (text.get(entry.slot..node.span.start)?, &text[node.span.end..end]);
        let body = match node.kind {
            NodeKind::Block if can_edit(node, new) => lead.to_owned() + &self.block(node, new)?,
            NodeKind::Flow if can_edit(node, new) => [lead, &self.inline(node, new)?, comment].concat(),
            kind => {
                let quoting = if let NodeKind::Scalar(quoting) = kind { quoting } else { Quoting::Plain };
                let mut body = self.style.after_head(pair.key.is_some(), new, column, quoting);
                let beside_head = &text[entry.slot..line_end(text, entry.slot)];
                let head_comment = lead.get(..beside_head.len()).and_then(|lead| Some(&lead[lead.find(" #")?..]));
                let is_below_head = kind == NodeKind::Block || lead.contains('\n');
                let comment = if is_below_head { head_comment.unwrap_or_default() } else { comment };
                body.insert_str(line_end(&body, 0), comment);
                let is_padding = !lead.is_empty() && lead.trim_matches(' ').is_empty();
                if is_padding && body.starts_with(' ') && !body.contains('\n') {
                    body.replace_range(..1, lead);
                }
                body
            }
        };
        Some(head + &body)
    }

    /// A node that stands inside brackets, or has its own.
    fn inline(&mut self, node: &YamlNode, new: &Value) -> Option<String> {
        let text = self.text;
        if self.keeps(node, new) {
            return text.get(node.span.clone()).map(str::to_owned);
        }
        let Some((first, last)) = node.entries.first().zip(node.entries.last()).filter(|_| can_edit(node, new)) else {
            return Some(flow(new, quoting_at(text, node.span.start)));
        };
        let separator = |index: usize| text.get(node.entries[index - 1].node.span.end..node.entries[index].head.start);
        let usual = (node.entries.len() > 1).then(|| separator(1)).flatten().filter(|between| !between.contains('#'));
        let mut out = text.get(node.span.start..first.head.start)?.to_owned();
        for (index, pair) in self.pairs(node, new).iter().enumerate() {
            if index > 0 {
                out += if index < node.entries.len() { separator(index)? } else { usual.unwrap_or(", ") };
            }
            match pair.old.map(|index| &node.entries[index]).filter(|entry| !entry.node.span.is_empty()) {
                Some(entry) => {
                    out += &self.head(entry, pair, true)?;
                    let lead = text.get(entry.slot..entry.node.span.start)?;
                    let is_bare = lead.trim().is_empty() || lead.contains('#') || self.keeps(&entry.node, pair.value);
                    let usual_lead = if pair.key.is_some() { " " } else { "" };
                    out += if is_bare && !lead.is_empty() { lead } else { usual_lead };
                    out += &self.inline(&entry.node, pair.value)?;
                }
                None => out += &flow_entry(pair.key, pair.value, quoting_at(text, first.head.start)),
            }
        }
        Some(out + text.get(last.node.span.end..node.span.end)?)
    }
}

/// Whether both are mappings or both sequences, and neither is empty.
fn can_edit(node: &YamlNode, new: &Value) -> bool {
    !node.entries.is_empty() && has_entries(new) && node.value.kind() == new.kind()
}

fn quoting_at(text: &str, offset: usize) -> Quoting {
    match text.as_bytes().get(offset) {
        Some(b'\'') => Quoting::Single,
        Some(b'"') => Quoting::Double,
        _ => Quoting::Plain,
    }
}
