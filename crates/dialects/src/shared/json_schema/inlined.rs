//! Replaces each `$ref` to another file of the bundle with what it names.

use mstudio_document::Value;
use mstudio_sandbox::{Files, folder_of};

/// Files may refer to each other, so this many references are followed in a row.
const MOST_REFERENCES: usize = 5;

pub fn of(schema: &Value, path: &str, files: &Files) -> Value {
    inline(schema, [path; 2], files, MOST_REFERENCES)
}

/// `part` stands in `file`, and `root` is the schema's own.
fn inline(part: &Value, [root, file]: [&str; 2], files: &Files, references: usize) -> Value {
    let target = part["$ref"].as_str().filter(|_| references > 0).and_then(|reference| {
        let (path, at) = reference.split_once('#').unwrap_or((reference, ""));
        let path = if path.is_empty() { (file != root).then(|| file.to_owned())? } else { joined(file, path) };
        Some(inline(files.json(&path).ok()?.at(at)?, [root, &path], files, references - 1))
    });
    let inner = |inner| inline(inner, [root, file], files, references);
    target.unwrap_or_else(|| match part {
        Value::Array(items) => items.iter().map(inner).collect(),
        Value::Object(members) => Value::object(members.iter().map(|(key, member)| (key.clone(), inner(member)))),
        plain => plain.clone(),
    })
}

/// As in a URL, which is how the validator reads it: a `..` at the top leads nowhere further.
fn joined(file: &str, relative: &str) -> String {
    let mut names: Vec<_> = folder_of(file).split('/').filter(|name| !name.is_empty()).collect();
    for name in relative.split('/').filter(|name| *name != ".") {
        if name == ".." { _ = names.pop() } else { names.push(name) }
    }
    names.join("/")
}
