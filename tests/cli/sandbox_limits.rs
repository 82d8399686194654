//! A script that runs away fails one step, and the next runs normally.

use serde_json::json;

use crate::{
    desk::*,
    harness::{codes, endless_built_in, finding},
};

fn fails_alone(body: &str, code: &str) {
    let scratch = bundle(&format!(
        "export default {{\n  async bad() {{ {body} }},\n  async good(element) {{ element.name = 'ran' }},\n}}"
    ));
    // Filling the memory must not lose a race with the clock on a busy machine.
    let flags = if code == "timeout" { "" } else { "--time-limit 60000" };
    let (report, _) =
        preview(&scratch, &[app("good", json!({})), app("bad", json!({})), app("good", json!({}))], flags);
    assert_eq!(steps(&report, "status"), ["changed", "failed", "changed"], "{report:#}");
    assert_eq!(codes(&report), [code]);
    let found = finding(&report, code);
    assert_eq!((&found["line"], &found["pointer"]), (&json!(2), &json!("/containers/0/elements/1")));
}

#[test]
fn an_endless_loop() {
    fails_alone("for (;;) try { for (;;); } catch {}", "timeout");
}

#[test]
fn a_built_in_that_cannot_be_interrupted() {
    fails_alone(endless_built_in(), "timeout");
}

#[test]
fn endless_recursion() {
    fails_alone("(function down() { down() })()", "script-error");
}

#[test]
fn an_allocation_loop() {
    fails_alone("const all = []; for (;;) all.push(new Array(1e5).fill(1))", "out-of-memory");
}

#[test]
fn a_promise_that_never_settles() {
    fails_alone("await new Promise(() => {})", "timeout");
}

#[test]
fn a_script_that_hangs_while_it_loads_fails_each_document() {
    let scratch = bundle(&format!("{}\nexport default {{}}", endless_built_in()));
    let text = task(&[]).to_string();
    let report = scratch.write("in/1.task", &text).write("in/2.task", &text).report("preview b in");
    assert_eq!(codes(&report), ["timeout"; 3]);
}

#[test]
fn the_documents_around_a_hung_one_are_reported_once_and_in_order() {
    let scratch =
        bundle(&format!("export default {{ async a(app) {{ if (app.parameter.n === 20) {} }} }}", endless_built_in()));
    for n in 10..40 {
        scratch.write(
            &format!("in/{n}.task"),
            with(task(&[app("a", json!({ "n": n }))]), "id", json!(n.to_string())).to_string(),
        );
    }
    let report = scratch.report("preview b in");
    let documents = report["documents"].as_array().unwrap().iter();
    let seen: Vec<_> = documents
        .map(|document| (document["id"].as_str().unwrap().parse().unwrap(), document["status"] == "failed"))
        .collect();
    assert_eq!(seen, (10..40).map(|n| (n, n == 20)).collect::<Vec<_>>());
}
