//! NZZ Q tools.

quickjs_only! { mod authoring; }
mod checks;
mod order;
mod rules;
mod schema;

use serde_json::Value;

use crate::harness::{Scratch, patched};

/// A tool in `tool/` whose scripts, from `to-v2.0.0.js` on, have these bodies, and an item in `item.json`.
fn tool(bodies: &[&str], item: &Value) -> Scratch {
    let scratch = Scratch::new();
    for (index, body) in bodies.iter().enumerate() {
        let script = format!("module.exports.migrate = function (item) {{\n{body}\n}};\n");
        scratch.write(&format!("tool/migration-scripts/to-v{}.0.0.js", index + 2), script);
    }
    scratch.write("item.json", item.to_string());
    scratch
}

fn preview(scratch: &Scratch) -> Value {
    scratch.report("preview tool item.json")
}

/// What `migrate` writes, which must be what the preview shows.
#[track_caller]
fn migrated(scratch: &Scratch) -> Value {
    let _ = std::fs::remove_dir_all(scratch.path("out"));
    scratch.run("migrate tool item.json --out out").exits(0);
    let written = scratch.read_json("out/item.json");
    assert_eq!(patched(&scratch.read_json("item.json"), &preview(scratch)["documents"][0]), written);
    written
}
