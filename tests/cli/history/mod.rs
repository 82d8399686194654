//! Each document has each script exactly once, or is untouched and named.

mod damage;
mod doubts;
#[cfg(unix)]
mod formats;
#[cfg(debug_assertions)]
mod model;
#[cfg(unix)]
mod pipes;
mod redo;
mod scripts;

use serde_json::Value;

use crate::harness::{Scratch, codes, finding};

const SCRIPT: &str = "b/migration-scripts/to-v2.0.0.js";
const MIGRATE: &str = "migrate b in --in-place";

fn q_script(body: &str) -> String {
    format!("module.exports.migrate = (item) => {{ {body}; return {{ isChanged: true, item }}; }};\n")
}

/// Holding the Q tool `b`, which multiplies each item's `v` by ten.
fn times_ten() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("b/package.json", r#"{"name":"q-t","version":"2.0.0"}"#).write(SCRIPT, q_script("item.v *= 10"));
    scratch
}

/// JSON Lines of items, each with its id and its `v`.
fn items(items: &[(&str, u64)]) -> String {
    items.iter().map(|(id, v)| format!("{{\"_id\":\"{id}\",\"v\":{v}}}\n")).collect()
}

/// The `v` of each line of a file.
fn values(scratch: &Scratch, path: &str) -> Vec<u64> {
    let value = |line: &str| serde_json::from_str::<Value>(line).unwrap()["v"].as_u64().unwrap();
    scratch.read(path).lines().map(value).collect()
}

/// Runs a command, and gives its JSON report.
#[track_caller]
fn report(scratch: &Scratch, line: &str, exit: i32) -> Value {
    scratch.run(&format!("{line} --format json")).exits(exit).json()
}

fn statuses(report: &Value) -> Vec<&str> {
    report["documents"].as_array().unwrap().iter().map(|document| document["status"].as_str().unwrap()).collect()
}

/// The flags that a conflict's message gives, of the advice that ends in one of `ways`.
#[track_caller]
fn advice(message: &str, ways: &[&str]) -> String {
    let sentences = message.split(" add ").skip(1);
    let mut flags = sentences
        .map(|rest| rest.split(' ').take(3).collect::<Vec<_>>().join(" ").trim_end_matches([',', '.']).to_owned());
    flags
        .find(|flags| ways.iter().any(|way| flags.ends_with(way)))
        .unwrap_or_else(|| panic!("no {ways:?} in {message}"))
}

/// Holding the Desk bundle `b` 1.1, which multiplies a force by the constant in an imported file.
fn desk() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("b/manifest.json", r#"{"name":"b","version":"1.1"}"#);
    scratch.write("b/migrations/factor.mjs", "export const FACTOR = 100;");
    let script = "import { FACTOR } from './factor.mjs'; export default { async g(e) { e.parameter.force *= FACTOR } }";
    scratch.write("b/migrations/index.mjs", script);
    scratch
}

fn task(force: u64) -> String {
    format!(
        r#"{{"id":"0_pick","name":"Pick","parameter":{{}},"containers":[{{"elements":[{{"id":"g","link":"g","name":"g","bundle":{{"name":"b","version":"1.0"}},"parameter":{{"force":{force}}}}}]}}]}}"#
    )
}

fn force(scratch: &Scratch, path: &str) -> Value {
    scratch.read_json(path)["containers"][0]["elements"][0]["parameter"]["force"].clone()
}
