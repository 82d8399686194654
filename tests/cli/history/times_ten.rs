//! A Q tool that multiplies by ten, so that a value shows how often it was migrated.

use serde_json::Value;

use crate::harness::Scratch;

pub const SCRIPT: &str = "b/migration-scripts/to-v2.0.0.js";
pub const MIGRATE: &str = "migrate b in --in-place";

pub fn q_script(body: &str) -> String {
    format!("module.exports.migrate = (item) => {{ {body}; return {{ isChanged: true, item }}; }};\n")
}

/// Holding the Q tool `b`, which multiplies each item's `v` by ten.
pub fn times_ten() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("b/package.json", r#"{"name":"q-t","version":"2.0.0"}"#).write(SCRIPT, q_script("item.v *= 10"));
    scratch
}

/// JSON Lines of items, each with its id and its `v`.
pub fn items(items: &[(&str, u64)]) -> String {
    items.iter().map(|(id, v)| format!("{{\"_id\":\"{id}\",\"v\":{v}}}\n")).collect()
}

/// The `v` of each line of a file.
pub fn values(scratch: &Scratch, path: &str) -> Vec<u64> {
    let value = |line: &str| serde_json::from_str::<Value>(line).unwrap()["v"].as_u64().unwrap();
    scratch.read(path).lines().map(value).collect()
}

/// Runs a command, and gives its JSON report.
#[track_caller]
pub fn report(scratch: &Scratch, line: &str, exit: i32) -> Value {
    scratch.run(&format!("{line} --format json")).exits(exit).json()
}

pub fn statuses(report: &Value) -> Vec<&str> {
    report["documents"].as_array().unwrap().iter().map(|document| document["status"].as_str().unwrap()).collect()
}
