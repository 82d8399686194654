//! The plain dialect: functions by version, on JSON and YAML.

mod documents;
mod layouts;
mod redux;
mod schemas;

use serde_json::Value;

use crate::harness::{Scratch, patched};

/// A folder with these files in `bundle`, and `doc.json`.
fn with_files(files: &[(&str, &str)], document: &Value) -> Scratch {
    let scratch = Scratch::new();
    for (path, text) in files {
        scratch.write(&format!("bundle/{path}"), text);
    }
    scratch.write("doc.json", document.to_string());
    scratch
}

/// `doc.json` after the previewed patch.
fn migrated(scratch: &Scratch, flags: &str) -> Value {
    let report = scratch.run(format!("preview bundle doc.json --format json {flags}").trim()).exits(0).json();
    patched(&scratch.read_json("doc.json"), &report["documents"][0])
}
