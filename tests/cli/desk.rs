//! Builds small Desk bundles and Tasks.

use serde_json::{Value, json};

use crate::harness::{Scratch, patched};

/// A scratch folder with the bundle `b`, version 1.1, whose `index.mjs` is `script`.
pub fn bundle(script: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("b/manifest.json", r#"{"version":"1.1"}"#).write("b/migrations/index.mjs", script);
    scratch
}

/// Stored with version 1.0 of `b`.
pub fn app(link: &str, parameter: Value) -> Value {
    json!({ "id": link, "name": link, "link": link, "bundle": { "name": "b", "version": "1.0" }, "parameter": parameter })
}

pub fn group(link: &str, parameter: Value, elements: &[Value]) -> Value {
    json!({
        "id": link, "name": link, "libraryItemId": link, "bundle": { "name": "b", "version": "1.0" },
        "parameter": parameter, "containers": [{ "elements": elements, "relativePath": ["body"] }],
    })
}

pub fn with(mut element: Value, key: &str, value: Value) -> Value {
    element[key] = value;
    element
}

pub fn unstamped(mut element: Value) -> Value {
    element.as_object_mut().unwrap().shift_remove("bundle");
    element
}

pub fn path(field: &str) -> Value {
    json!({ "access": ["parent", "parameter", field] })
}

pub fn task(elements: &[Value]) -> Value {
    json!({ "id": "0_t", "containers": [{ "elements": elements }], "name": "T", "parameter": { "speed": 1, "poses": [{}, {}] } })
}

/// The report on a Task of these elements, and the elements of the result.
pub fn preview(scratch: &Scratch, elements: &[Value], flags: &str) -> (Value, Value) {
    let task = task(elements);
    let report = scratch.write("t.task", task.to_string()).report(&format!("preview b t.task {flags}"));
    let result = patched(&task, &report["documents"][0])["containers"][0]["elements"].clone();
    (report, result)
}

pub fn steps<'a>(report: &'a Value, field: &str) -> Vec<&'a Value> {
    report["documents"][0]["steps"].as_array().unwrap().iter().map(|step| &step[field]).collect()
}

pub fn logs(report: &Value) -> Vec<&str> {
    steps(report, "logs")
        .into_iter()
        .flat_map(|logs| logs.as_array().unwrap())
        .map(|log| log["text"].as_str().unwrap())
        .collect()
}
