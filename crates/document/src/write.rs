//! Writes values that have no text of their own yet.

use std::fmt::{self, Write};

use crate::{Value, parse::plain_run, text::code_points};

/// How a document spaces its JSON.
#[derive(Clone, Copy)]
pub(crate) struct JsonSpacing<'a> {
    pub colon: &'a str,
    /// Between entries on one line.
    pub comma: &'a str,
    /// One level of indentation; empty in a document of one line.
    pub indent: &'a str,
    pub newline: &'a str,
}

impl JsonSpacing<'_> {
    pub const COMPACT: JsonSpacing<'static> = JsonSpacing { colon: ":", comma: ",", indent: "", newline: "\n" };
    const PRETTY: JsonSpacing<'static> = JsonSpacing { colon: ": ", comma: ", ", indent: "  ", newline: "\n" };

    /// Writes on one line, or with a `margin` over several that are indented from it.
    pub fn write(&self, value: &Value, margin: Option<&str>, out: &mut String) {
        match value {
            Value::Null => out.push_str("null"),
            Value::Bool(flag) => out.push_str(if *flag { "true" } else { "false" }),
            Value::Number(number) => number.write(out),
            Value::String(text) => write_string(text, out),
            Value::Array(array) => self.entries(array.iter().map(|item| (None, item)), ['[', ']'], margin, out),
            Value::Object(object) => {
                self.entries(object.iter().map(|(key, value)| (Some(key.as_str()), value)), ['{', '}'], margin, out);
            }
        }
    }

    fn entries<'v>(
        &self,
        entries: impl Iterator<Item = (Option<&'v str>, &'v Value)>,
        [open, close]: [char; 2],
        margin: Option<&str>,
        out: &mut String,
    ) {
        let inner = margin.map(|margin| [margin, self.indent].concat());
        let mut empty = true;
        out.push(open);
        for (key, value) in entries {
            match &inner {
                Some(inner) => out.extend([if empty { "" } else { "," }, self.newline, inner]),
                None if empty => {}
                None => out.push_str(self.comma),
            }
            if let Some(key) = key {
                write_string(key, out);
                out.push_str(self.colon);
            }
            self.write(value, inner.as_deref(), out);
            empty = false;
        }
        if let (Some(margin), false) = (margin, empty) {
            out.extend([self.newline, margin]);
        }
        out.push(close);
    }
}

/// Escapes what `JSON.stringify` escapes.
pub(crate) fn write_string(text: &str, out: &mut String) {
    out.push('"');
    if text.is_ascii() && plain_run(text).len() == text.len() {
        out.push_str(text);
    } else {
        for point in code_points(text) {
            match point {
                Ok('"') => out.push_str("\\\""),
                Ok('\\') => out.push_str(r"\\"),
                Ok('\u{8}') => out.push_str(r"\b"),
                Ok('\u{c}') => out.push_str(r"\f"),
                Ok('\n') => out.push_str(r"\n"),
                Ok('\r') => out.push_str(r"\r"),
                Ok('\t') => out.push_str(r"\t"),
                Ok(control @ ..' ') => _ = write!(out, r"\u{:04x}", u32::from(control)),
                Ok(character) => out.push(character),
                Err(surrogate) => _ = write!(out, r"\u{surrogate:04x}"),
            }
        }
    }
    out.push('"');
}

impl Value {
    /// As `JSON.stringify(value)` writes it, but for numbers, which keep their spelling.
    pub fn to_json(&self) -> String {
        let mut out = String::new();
        JsonSpacing::COMPACT.write(self, None, &mut out);
        out
    }

    /// Indented by two spaces.
    pub fn to_pretty_json(&self) -> String {
        let mut out = String::new();
        JsonSpacing::PRETTY.write(self, Some(""), &mut out);
        out
    }

    /// On one line and cut short, for a message.
    pub fn to_brief(&self) -> String {
        let mut out = String::new();
        JsonSpacing::PRETTY.write(self, None, &mut out);
        if let Some((cut, _)) = out.char_indices().nth(60) {
            out.replace_range(cut.., "…");
        }
        out
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.to_json())
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
