//! Time, memory and stack.

use std::time::Duration;

use mstudio_sandbox::{FailureKind, Rules, Wait};

use crate::bundle::{failure, json, line, node_rules, on_worker_stack, realm, run, run_with};

fn hasty() -> Rules {
    Rules { time_limit: Duration::from_secs(1), ..node_rules() }
}

#[test]
fn an_endless_loop_times_out_at_its_line() {
    for body in [
        "let n = 0;\nwhile (true) n++;",
        "const n = String(0);\nfor (;;) {}",
        "const step = (n) => Math.abs(n);\nfor (let n = 1; n > 0; ) {\nn = step(n);\n}",
        "await null;\nwhile (true) { try { while (true) {} } catch {} }",
        "\nnew Promise(() => { while (true) {} }).catch(() => {});",
    ] {
        let failure = failure(run_with(hasty(), body));
        assert_eq!((failure.kind, line(&failure.location)), (FailureKind::Timeout, "main.mjs:3".to_owned()), "{body}");
    }
}

#[test]
fn endless_waiting_times_out() {
    for body in ["while (true) await null;", "await new Promise((done) => setTimeout(done, 1e7));"] {
        assert_eq!(failure(run_with(hasty(), body)).kind, FailureKind::Timeout, "{body}");
    }
}

#[test]
fn a_promise_that_never_settles_fails_without_waiting() {
    let failure = failure(run("await new Promise(() => {});"));
    assert_eq!(failure.kind, FailureKind::Timeout);
    assert!(failure.message.contains("never settle"), "{failure}");
}

#[test]
fn an_allocation_loop_runs_out_of_memory_even_when_caught() {
    for body in [
        "const all = [];\nwhile (true) all.push(new Array(1e5).fill(1));",
        "const all = [];\nwhile (true) all.push({ n: all.length });",
        "const all = [];\ntry { while (true) all.push('x'.repeat(1e6)); } catch { return 1; }",
    ] {
        assert_eq!(failure(run(body)).kind, FailureKind::OutOfMemory, "{body}");
    }
}

#[test]
fn endless_recursion_is_an_error_and_the_realm_lives_on() {
    on_worker_stack(|| {
        let main = "export const deep = (n) => (n === 0 ? 0 : 1 + deep(n - 1));
            export const endless = () => 1 + endless();
            export const fair = () => deep(5000);";
        let realm = realm(node_rules(), &[("main.mjs", main)]);
        let exports = realm.load("main.mjs").result.unwrap();
        let failure = failure(realm.call(&exports.get("endless").unwrap(), None, &[], Wait::No));
        assert_eq!(failure.message, "RangeError: Maximum call stack size exceeded");
        assert_eq!(line(&failure.location), "main.mjs:2");
        assert_eq!(json(&realm.call(&exports.get("fair").unwrap(), None, &[], Wait::No).result.unwrap()), "5000");
    });
}
