//! What scripts keep between documents is what they would keep in their host, also after a failure.

use serde_json::{Value, json};

use crate::{
    checks::tool,
    desk,
    harness::{Ran, Scratch, codes},
};

const COUNTER: (&str, &str) = ("let count = 0", "item.n = ++count");
/// The same, in a place that the proof cannot see.
const HIDDEN_COUNTER: (&str, &str) = ("", "const base = [][item.key]; item.n = base.count = (base.count ?? 0) + 1");

fn with_items(top: &str, body: &str, count: usize) -> Scratch {
    let scratch = tool(top, body, &[]);
    let item = |id| format!("{}\n", json!({ "_id": format!("{id}"), "key": "__proto__" }));
    scratch.write("in.jsonl", (1..=count).map(item).collect::<String>());
    scratch
}

/// `None` for an item that came out as it went in.
fn numbers(ran: &Ran) -> Vec<Option<u64>> {
    ran.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["n"].as_u64()).collect()
}

#[test]
fn a_list_in_copied_defaults_is_shared_as_in_the_host() {
    let body = "const o = { ...DEFAULTS }; o.tags.push(1); item.n = o.tags.length";
    let scratch = with_items("const DEFAULTS = { tags: [] };", body, 3001);
    for jobs in [1, 2] {
        let ran = scratch.run(&format!("migrate t in.jsonl --out - --jobs {jobs}")).exits(0);
        assert!(numbers(&ran).into_iter().eq((1..=3001).map(Some)), "--jobs {jobs}");
    }
    assert!(codes(&scratch.report("preview t in.jsonl --jobs 2")).contains(&"order-dependent"));
}

#[test]
fn no_task_sees_a_built_in_that_another_changed() {
    let scratch = desk::bundle(
        "export default { async g(e) { const o = {}, k = e.parameter.k; if (k) o[k].seen = 1; e.parameter.leak = ({}).seen ?? 0 } }",
    );
    let task = |key| format!("{}\n", desk::task(&[desk::app("g", json!({ "k": key }))]));
    let ran =
        scratch.write("in.jsonl", ["", "__proto__", ""].map(task).concat()).run("migrate b in.jsonl --out - --jobs 1");
    let leak =
        |line| serde_json::from_str::<Value>(line).unwrap()["containers"][0]["elements"][0]["parameter"]["leak"].take();
    assert_eq!(ran.exits(0).stdout.lines().map(leak).collect::<Vec<_>>(), [0, 1, 0]);
}

#[test]
fn state_in_a_package_or_in_json_is_kept_in_order() {
    for (top, body) in
        [("const next = require('next')", "item.n = next()"), ("const D = require('../d.json')", "item.n = ++D.n")]
    {
        let scratch = with_items(top, body, 500);
        scratch
            .write("t/node_modules/next/index.js", "let n = 0; module.exports = () => ++n")
            .write("t/d.json", r#"{"n":0}"#);
        let ran = scratch.run("migrate t in.jsonl --out - --jobs 4").exits(0);
        assert!(numbers(&ran).into_iter().eq((1..=500).map(Some)), "{top}");
    }
}

#[test]
fn the_checks_find_state_in_a_built_in_and_leave_it_alone() {
    let report = with_items(HIDDEN_COUNTER.0, HIDDEN_COUNTER.1, 20).report("preview t in.jsonl --jobs 4");
    let documents = report["documents"].as_array().unwrap();
    assert!(documents.iter().map(|document| document["patch"][0]["value"].as_u64()).eq((1..=20).map(Some)));
    assert_eq!(codes(&report).iter().filter(|code| **code == "order-dependent").count(), 19);
}

#[test]
fn a_script_that_is_merely_unproved_gets_no_warning() {
    let scratch = with_items("const one = (() => 1)(), path = require('path')", "item.n = one", 20);
    assert_eq!(codes(&scratch.report("preview t in.jsonl --jobs 4")), [""; 0]);
    scratch.run("migrate t in.jsonl --out - --strict").exits(0);
}

#[test]
fn the_count_goes_on_after_an_item_that_hits_a_limit() {
    // The second ends its worker. The third must not lose a race with the clock.
    for (failure, limit) in [
        ("for (;;);", 1000),
        (crate::harness::endless_built_in(), 1000),
        ("for (const all = []; ; ) all.push(new Array(1e5).fill(1))", 60_000),
    ] {
        for (top, body) in [COUNTER, HIDDEN_COUNTER] {
            let scratch =
                with_items(top, &format!("{body}; if (item._id === '5' || item._id === '7') {{ {failure} }}"), 9);
            let ran = scratch.run(&format!("migrate t in.jsonl --out - --jobs 2 --time-limit {limit}")).exits(1);
            let expected = [Some(1), Some(2), Some(3), Some(4), None, Some(5), None, Some(6), Some(7)];
            assert_eq!(numbers(&ran), expected, "{body} / {failure}");
        }
    }
}

#[test]
fn state_that_cannot_be_rebuilt_fails_the_later_items() {
    let body = "item.n = ++count; item.batch = BATCH; while (item._id === '3');";
    let scratch = with_items("let count = 0; const BATCH = Math.random()", body, 5);
    let ran = scratch.run("migrate t in.jsonl --out - --time-limit 1000").exits(1).says("state-lost");
    assert_eq!(numbers(&ran), [Some(1), Some(2), None, None, None]);
}

#[test]
fn chance_alone_does_not_stop_a_proved_script_after_a_limit() {
    let scratch = with_items("", "item.n = 1; item.id = Math.random(); while (item._id === '6');", 8);
    let ran = scratch.run("migrate t in.jsonl --out - --jobs 1 --time-limit 1000").exits(1);
    assert_eq!(numbers(&ran).iter().flatten().count(), 7);
}

// Node's size is sampled, so there the count of failures varies.
quickjs_only! {
    #[test]
    fn state_that_fills_the_memory_is_not_rebuilt_for_ever() {
        let scratch = with_items("const all = []", "item.n = all.push(new ArrayBuffer(50e6))", 40);
        let report = scratch.report("migrate t in.jsonl --out out --time-limit 60000");
        assert_eq!(codes(&report), [vec!["out-of-memory"; 21], vec!["state-lost"; 17]].concat());
    }
}
