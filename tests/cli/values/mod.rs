//! What a script does to values is what is written, or the document fails: long integers, key order and limits.

mod key_order;
mod limits;
// `runtimes/` has what Node does with these.
quickjs_only! {
    mod local_time;
    mod long_integers;
    mod seeded;
}

use crate::harness::{Ran, Scratch};

const SCRIPT: &str = "t/migration-scripts/to-v2.0.0.js";

/// Holding a Q tool `t`, whose one script runs `body` on `item` and claims a change.
fn tool(body: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write(SCRIPT, format!("exports.migrate = (item) => {{\n{body};\nreturn {{ isChanged: true, item }} }}\n"));
    scratch
}

/// Holding a tile `t`, whose one migration runs `body` on `value`, that of the property `.a.b`.
fn tile(body: &str) -> Scratch {
    let scratch = Scratch::new();
    let script = format!(
        "exports.migrate = function (input) {{ let {{ value }} = input.properties['.a.b'];\n{body};\n\
         input.properties['.a.b'].value = value; return input }}"
    );
    scratch.write("t/migrations/v1/202401010000_a.js", script);
    scratch
}

/// A tile's configuration, where `value` has the lines below the `value:` of `.a.b`.
fn yaml(value: &str) -> String {
    let lines: String = value.lines().map(|line| format!("      {line}\n")).collect();
    format!("product-name: t\nproduct-properties:\n  .a.b:\n    value:\n{lines}")
}

/// Holding a Livingdocs project `t`, whose one migration returns `metadata` as `expression`.
fn livingdocs(expression: &str) -> Scratch {
    let scratch = Scratch::new();
    let script = format!("exports.migrateAsync = async ({{ metadata }}) => ({{ metadata: {expression} }})");
    scratch.write("t/data-migrations/01.js", script);
    scratch
}

fn article(metadata: &str) -> String {
    format!(r#"{{"systemdata":{{"documentId":7}},"content":[],"metadata":{metadata}}}"#)
}

/// Migrates a file in place, and gives what it holds afterwards too.
fn migrate(scratch: &Scratch, name: &str, text: &str) -> (Ran, String) {
    let ran = scratch.write(name, text).run(&format!("migrate t {name} --in-place --format json"));
    (ran, scratch.read(name))
}

#[track_caller]
fn migrated(scratch: &Scratch, name: &str, text: &str) -> String {
    let (ran, written) = migrate(scratch, name, text);
    ran.exits(0);
    written
}

/// Asserts that the document fails with `code`, in a preview too, and stays as it is. Gives the finding.
#[track_caller]
fn refused(scratch: &Scratch, name: &str, text: &str, code: &str) -> serde_json::Value {
    let (ran, written) = migrate(scratch, name, text);
    assert!(written == text, "{name} was written");
    let preview = scratch.run(&format!("preview t {name} --format text")).exits(1);
    preview.says(&format!("error[{code}]"));
    crate::harness::finding(&ran.exits(1).json(), code).clone()
}
