//! Seeded scripts give what they give under Node, down to the order of keys and the digits of each id.
//!
//! Node rounds long integers, so it gets a small stand-in for each. Where a stand-in ends up, its integer must.

use std::process::Command;

use serde_json::{Value, json};

use super::*;
use crate::{desk, harness::repository};

const DOCUMENTS: u64 = 600;

/// The first four round alike, and so do the next two, of which one is a double.
const IDS: [&str; 7] = [
    "1234567890123456789",
    "1234567890123456790",
    "1234567890123456791",
    "1234567890123456800",
    "9007199254740992",
    "9007199254740993",
    "-18446744073709551615",
];
const FIRST_STAND_IN: usize = 7_000_000;

fn swap_ids(text: &str, swap: impl Fn(&str, &str, &str) -> String) -> String {
    IDS.iter()
        .zip(FIRST_STAND_IN..)
        .fold(text.to_owned(), |text, (id, stand_in)| swap(&text, id, &stand_in.to_string()))
}

fn data(seed: u64) -> Value {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut keys = ["b", "a", "10", "2", "c"];
    random.shuffle(&mut keys);
    let mut id = || FIRST_STAND_IN + random.usize(..IDS.len());
    json!({
        "rows": (["cy", "bob", "dee", "ann"].map(|name| json!({ "id": id(), "name": name }))),
        "ids": [id(), id(), id()],
        "table": Value::from_iter(keys.map(|key| (key, id()))),
        "owner": id(),
        "seed": seed,
        "throughText": seed.is_multiple_of(5),
    })
}

/// Runs JavaScript on each line of a file, as `data`, and prints that again.
fn under_node(scratch: &Scratch, lines: &str, code: &str) -> Vec<String> {
    scratch.write("node.jsonl", lines);
    let program = format!(
        "for (const line of fs.readFileSync('node.jsonl', 'utf8').trim().split('\\n')) {{
           let data = JSON.parse(line); {code}; console.log(JSON.stringify(data)) }}"
    );
    let output = Command::new("node").args(["-e", &program]).current_dir(scratch.path("")).output();
    let output = output.expect("Node is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

/// `wrap` makes a document of the data, and the JavaScript `path` leads from the document back to it.
fn agree(scratch: &Scratch, bundle: &str, moves: &str, wrap: impl Fn(Value) -> Value, path: &str) {
    scratch.write(moves, std::fs::read(repository("tests/cli/values/moves.cjs")).unwrap());
    let lines: String = (0..DOCUMENTS).map(|seed| format!("{}\n", wrap(data(seed)))).collect();
    let expected = under_node(scratch, &lines, &format!("data = data{path}; require('./{moves}')(data)"));

    scratch.write("in.jsonl", swap_ids(&lines, |text, id, stand_in| text.replace(stand_in, id)));
    let report = scratch.report(&format!("migrate {bundle} in.jsonl --out out --time-limit 60000"));
    let written = swap_ids(&scratch.read("out/in.jsonl"), |text, id, stand_in| text.replace(id, stand_in));
    // Node puts integer-like keys first, and leaves the order of the others.
    let ours = under_node(scratch, &written, &format!("data = data{path}"));
    assert_eq!(ours.len() as u64, DOCUMENTS);

    let mut refused = 0;
    for (seed, (before, after)) in lines.lines().zip(written.lines()).enumerate() {
        let document = &report["documents"][seed];
        if document["status"] != "failed" {
            assert_eq!(ours[seed], expected[seed], "seed {seed}: {before}");
            continue;
        }
        refused += 1;
        assert!(before == after && before.contains(r#""throughText":true"#), "seed {seed}: {document:#}");
        assert_eq!(document["findings"][0]["code"], "uncertain-integer");
    }
    assert_eq!(refused, DOCUMENTS / 5, "each that went through edited text is refused");
}

#[test]
fn q() {
    agree(&tool("require('../moves.cjs')(item)"), "t", "t/moves.cjs", |data| data, "");
}

#[test]
fn desk() {
    let scratch =
        desk::bundle("import move from './moves.cjs'\nexport default { async a(app) { move(app.parameter) } }");
    let task = |data| json!({ "containers": [{ "elements": [desk::group("g", json!({}), &[desk::app("a", data)])] }] });
    let path = ".containers[0].elements[0].containers[0].elements[0].parameter";
    agree(&scratch, "b", "b/migrations/moves.cjs", task, path);
}
