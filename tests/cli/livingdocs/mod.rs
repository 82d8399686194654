//! Livingdocs bundles.

quickjs_only! { mod authoring; }
mod checks;
mod data_migrations;
mod designs;
mod filters;
mod framework;
mod on_read;
mod sources;

use serde_json::{Value, json};

use crate::harness::{Scratch, patched};

fn article() -> Value {
    let content = json!([{ "identifier": "p:1:1.paragraph", "id": "doc-1", "content": { "text": "Hello" } }]);
    json!({
        "systemdata": { "document_id": 7, "content_type": "article" },
        "metadata": { "title": "Title" },
        "serializedLivingdoc": { "design": { "name": "p:1:1", "version": "1.0.0" }, "content": content },
    })
}

/// A bundle in `project/` with one `migrateAsync` of this body, and an article in `doc.json`.
fn project(body: &str) -> Scratch {
    let parameters = "{ serializedLivingdoc, metadata, systemdata, metadataSource, translations }";
    with_script("01.js", &format!("module.exports = {{\n  async migrateAsync({parameters}) {{\n{body}\n}} }};"))
}

fn with_script(name: &str, script: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write(&format!("project/data-migrations/{name}"), script).write("doc.json", article().to_string());
    scratch
}

fn preview(scratch: &Scratch) -> Value {
    scratch.report("preview project doc.json")
}

/// What `migrate` writes, which must be what the preview shows.
#[track_caller]
fn migrated(scratch: &Scratch, flags: &str) -> Value {
    let _ = std::fs::remove_dir_all(scratch.path("out"));
    scratch.run(&format!("migrate project doc.json --out out {flags}")).exits(0);
    let (written, report) =
        (scratch.read_json("out/doc.json"), scratch.report(&format!("preview project doc.json {flags}")));
    assert_eq!(patched(&scratch.read_json("doc.json"), &report["documents"][0]), written);
    written
}
