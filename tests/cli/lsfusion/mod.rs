//! lsFusion's `migration.script`. A model is written here as lines of `kind: name`, or `kind: name in table`.

mod checks;
#[cfg(unix)]
mod database;
mod drafts;
mod editor;
mod folding;
mod models;
mod modules;
#[cfg(unix)]
mod postgres;
mod real;
#[cfg(unix)]
mod sql;
mod syntax;

use mstudio_engine::{BundleRequest, Cancel, Engine, OpenBundle};
use serde_json::{Value, json};

use crate::harness::{Scratch, findings, patched};

fn model(version: &str, elements: &[&str]) -> Value {
    let element = |line: &&str| {
        let (kind, rest) = line.split_once(": ").unwrap();
        let kind = if kind == "stored" { "stored property" } else { kind };
        match rest.split_once(" in ") {
            Some((name, table)) => json!({ "kind": kind, "name": name, "table": table }),
            None => json!({ "kind": kind, "name": rest }),
        }
    };
    json!({ "version": version, "elements": elements.iter().map(element).collect::<Value>() })
}

/// A folder that holds `migration.script`.
fn with_script(script: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("migration.script", script);
    scratch
}

/// A folder that holds `migration.script` and `old.json`.
fn with_model(script: &str, version: &str, elements: &[&str]) -> Scratch {
    let scratch = with_script(script);
    scratch.write("old.json", model(version, elements).to_string());
    scratch
}

fn preview(scratch: &Scratch) -> Value {
    scratch.report("preview migration.script old.json")
}

/// `old.json` after the previewed patch.
fn migrated(scratch: &Scratch) -> Value {
    patched(&scratch.read_json("old.json"), &preview(scratch)["documents"][0])
}

fn steps(report: &Value) -> &[Value] {
    report["documents"][0]["steps"].as_array().unwrap()
}

/// Each rename of the first document, as `line: kind/old -> kind/new`.
fn renames(report: &Value) -> Vec<String> {
    let changes = steps(report).iter().flat_map(|step| step["changes"].as_array().unwrap());
    let name = |pointer: &Value| pointer.as_str().unwrap()[1..].to_owned();
    let renamed = changes.filter(|change| change["kind"] == "renamed");
    renamed
        .map(|change| format!("{}: {} -> {}", change["line"], name(&change["from"]), name(&change["pointer"])))
        .collect()
}

/// Asserts all findings of a report: the code, the line, and a part of the message.
#[track_caller]
fn assert_findings(report: &Value, expected: &[(&str, u64, &str)]) {
    let found = findings(report);
    let heads: Vec<_> = found
        .iter()
        .map(|finding| (finding["code"].as_str().unwrap(), finding["line"].as_u64().unwrap_or(0)))
        .collect();
    assert_eq!(heads, expected.iter().map(|(code, line, _)| (*code, *line)).collect::<Vec<_>>(), "{found:#?}");
    for (finding, (.., part)) in found.iter().zip(expected) {
        assert!(finding["message"].as_str().unwrap().contains(part), "no {part:?} in {}", finding["message"]);
    }
}

/// Opens a bundle as the window does.
fn open(request: &BundleRequest) -> (Engine, OpenBundle) {
    let engine = Engine::with_program(env!("CARGO_BIN_EXE_mstudio").into(), None);
    let bundle = engine.open(request, &Cancel::default()).unwrap();
    (engine, bundle)
}
