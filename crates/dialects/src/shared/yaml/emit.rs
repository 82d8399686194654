//! Writes new YAML, in the style of the file that it goes into.

use mstudio_document::Value;

use super::{node::Quoting, scalar};

#[derive(Clone, Copy)]
pub struct YamlStyle {
    pub newline: &'static str,
    /// How far a mapping is indented below its key.
    pub mapping_indent: usize,
    /// The same for a sequence. `om` does not indent them.
    pub sequence_indent: usize,
    /// Whether text of several lines may be a `|` block.
    pub literals: bool,
}

/// A mapping or a sequence as lines, with no newline at the end.
pub fn emit(value: &Value) -> String {
    YamlStyle { newline: "\n", mapping_indent: 2, sequence_indent: 0, literals: false }.block(value, 0)
}

pub fn has_entries(value: &Value) -> bool {
    !value.items().is_empty() || !value.members().is_empty()
}

impl YamlStyle {
    pub fn line(self, column: usize) -> String {
        format!("{}{}", self.newline, " ".repeat(column))
    }

    /// The entries as lines. The first is not indented, since it continues the caller's.
    pub fn block(self, value: &Value, column: usize) -> String {
        let items = value.items().iter().map(|item| self.entry(None, item, column));
        let members = value.members().iter().map(|(key, member)| self.entry(Some(key), member, column));
        items.chain(members).collect::<Vec<_>>().join(&self.line(column))
    }

    pub fn entry(self, key: Option<&str>, value: &Value, column: usize) -> String {
        let head = key.map_or("-".to_owned(), |key| scalar::write(key, Quoting::Plain, false) + ":");
        head + &self.after_head(key.is_some(), value, column, Quoting::Plain)
    }

    /// What follows the colon or the dash of an entry that stands at `column`.
    pub fn after_head(self, has_key: bool, value: &Value, column: usize, quoting: Quoting) -> String {
        match value {
            _ if has_entries(value) && !has_key => format!(" {}", self.block(value, column + 2)),
            _ if has_entries(value) => {
                let inner =
                    column + if value.as_array().is_some() { self.sequence_indent } else { self.mapping_indent };
                self.line(inner) + &self.block(value, inner)
            }
            Value::String(text) if self.literals && fits_literal(text) => {
                let lines = text.lines().map(|line| match line {
                    "" => self.newline.to_owned(),
                    _ => self.line(column + self.mapping_indent.max(2)) + line,
                });
                format!(" |{}{}", if text.ends_with('\n') { "" } else { "-" }, lines.collect::<String>())
            }
            Value::String(text) => format!(" {}", scalar::write(text, quoting, false)),
            _ => format!(" {}", flow(value, quoting)),
        }
    }
}

fn fits_literal(text: &str) -> bool {
    text.contains('\n')
        && !text.starts_with(char::is_whitespace)
        && text.lines().last().is_some_and(|last| !last.trim().is_empty())
        && text.chars().all(|character| character == '\n' || scalar::is_printable(character))
}

/// On one line, as it may stand inside brackets.
pub fn flow(value: &Value, quoting: Quoting) -> String {
    let items = value.items().iter().map(|item| flow(item, quoting));
    let members = value.members().iter().map(|(key, member)| flow_entry(Some(key), member, quoting));
    match value {
        Value::String(text) => scalar::write(text, quoting, true),
        Value::Array(_) => format!("[{}]", Vec::from_iter(items).join(", ")),
        Value::Object(_) => format!("{{{}}}", Vec::from_iter(members).join(", ")),
        _ => value.to_json(),
    }
}

pub fn flow_entry(key: Option<&str>, value: &Value, quoting: Quoting) -> String {
    key.map_or(String::new(), |key| scalar::write(key, quoting, true) + ": ") + &flow(value, quoting)
}
