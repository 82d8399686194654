//! `--runtime`: Node as the second runtime, and how QuickJS compares with it.

mod both;
#[cfg(target_os = "linux")]
mod confinement;
mod generated;
mod node;
mod packages;
mod pending;

use serde_json::Value;

use crate::harness::{Ran, Scratch, codes, finding, findings};

const SCRIPT: &str = "t/migration-scripts/to-v2.0.0.js";

/// Holding a Q tool `t`, whose one script runs `body` from line 3 on an item that is not done, and the item `a.json`.
fn tool(body: &str, item: &str) -> Scratch {
    let scratch = Scratch::new();
    let script = format!(
        "exports.migrate = (item) => {{\nif (item.done) return {{ isChanged: false, item }};\n{body};\n\
         item.done = true; return {{ isChanged: true, item }} }}\n"
    );
    scratch.write(SCRIPT, script).write("a.json", item);
    scratch
}

/// The item after a migration that succeeds.
#[track_caller]
fn migrated(scratch: &Scratch, runtime: &str) -> Value {
    scratch.run(&format!("migrate t a.json --out {runtime} --runtime {runtime}")).exits(0);
    scratch.read_json(&format!("{runtime}/a.json"))
}

fn ran(command: &mut std::process::Command) -> Ran {
    command.output().unwrap().into()
}

/// What Node itself prints as JSON, with no studio around it.
#[track_caller]
fn by_node(scratch: &Scratch, program: &str, zone: &str) -> Value {
    scratch.write("oracle.cjs", program);
    let mut node = std::process::Command::new("node");
    ran(node.arg("oracle.cjs").current_dir(scratch.path("")).env("TZ", zone).env_remove("LANG")).exits(0).json()
}
