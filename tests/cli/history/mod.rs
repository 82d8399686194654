//! Each document has each script exactly once, or is untouched and named.

mod damage;
mod doubts;
#[cfg(debug_assertions)]
mod model;
#[cfg(unix)]
mod pipes;
mod redo;
mod scripts;
mod times_ten;

use serde_json::Value;
use times_ten::*;

use crate::harness::{Scratch, codes, finding};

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
