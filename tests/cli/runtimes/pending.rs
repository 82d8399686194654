//! Work that a script leaves pending is a finding in either runtime, and work that it awaits is none.

use super::*;

fn codes_of(script: &str, runtime: &str) -> Vec<String> {
    let scratch = Scratch::new();
    scratch.write("t/data-migrations/01.js", script);
    scratch.write("a.json", r#"{"systemdata":{"documentId":7},"content":[],"metadata":{"list":[{"text":"a"}]}}"#);
    let report = scratch.report(&format!("migrate t a.json --out out --runtime {runtime}"));
    codes(&report).into_iter().map(str::to_owned).collect()
}

#[test]
fn in_a_function_that_the_host_awaits() {
    const LATER: &str = "new Promise((done) => setTimeout(done, 5, 'B'))";
    let write = |value: &str| format!("async (row) => {{ row.text = await {value} }}");
    for (body, is_pending) in [
        (format!("metadata.list.forEach({})", write(LATER)), true),
        (format!("metadata.list.forEach({})", write("'B'")), true),
        (
            format!("await null; metadata.list.forEach({})", write("Promise.resolve('b').then((text) => text + 1)")),
            true,
        ),
        (format!("await Promise.all(metadata.list.map({}))", write(LATER)), false),
        ("setInterval(() => {}, 1000).unref(); metadata.n = await Promise.race([1, 2])".to_owned(), false),
    ] {
        let script = format!(
            "exports.migrateAsync = async ({{ metadata }}) => {{ metadata.v = 2; {body}; return {{ metadata }} }}"
        );
        for runtime in ["quickjs", "node", "both"] {
            assert_eq!(
                codes_of(&script, runtime),
                Vec::from_iter(is_pending.then_some("pending-work")),
                "{runtime}: {body}"
            );
        }
    }
}

#[test]
fn a_catch_after_the_callback_is_no_pending_work() {
    let script = "exports.migrate = ({ metadata }, done) =>
        void Promise.resolve(2).then((v) => done(null, { metadata: { ...metadata, v } })).catch(done)";
    for runtime in ["quickjs", "node"] {
        assert_eq!(codes_of(script, runtime), ["callback-form"], "{runtime}");
    }
}

#[test]
fn in_a_function_that_the_host_does_not_await_for_each_document_alone() {
    let scratch = tool("item.keys.forEach(async (key) => { item[key] = await 1 })", "");
    scratch.write("in.jsonl", "{\"keys\":[\"a\"]}\n{\"keys\":[]}\n{\"keys\":[\"b\"]}\n");
    for runtime in ["quickjs", "node"] {
        let report = scratch.report(&format!("preview t in.jsonl --jobs 1 --runtime {runtime}"));
        let documents = report["documents"].as_array().unwrap().iter();
        let pending: Vec<_> = documents.map(|document| document["findings"][0]["code"] == "pending-work").collect();
        assert_eq!(pending, [true, false, true], "{runtime}");
        assert_eq!(finding(&report, "pending-work")["line"], 1);
    }
}
