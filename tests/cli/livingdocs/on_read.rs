//! On-read migrations, and the content types that list them.

use serde_json::{Value, json};

use super::{article, migrated, preview, with_script};
use crate::harness::{Scratch, codes};

const FUNCTIONS: &str = "[
  { handle: 'append', migrateMetadata: ({ metadata, context }) => ({ metadata: { title: metadata.title + context } }) },
  { handle: 'clear', migrateContent: ({ content }) => ({ content: content.slice(1) }) },
]";

fn design(migrations: &[(i32, &str, &str)]) -> String {
    let entry = |(sequence, handle, context): &(i32, &str, &str)| json!({ "sequence": sequence, "migrateFunctionHandle": handle, "context": context });
    let article = json!({ "handle": "article", "migrations": migrations.iter().map(entry).collect::<Value>() });
    json!({ "components": [], "contentTypes": [article] }).to_string()
}

const LISTED: [(i32, &str, &str); 3] = [(1, "append", "1"), (2, "clear", ""), (5, "append", "5")];

fn listing(migrations: &[(i32, &str, &str)]) -> Scratch {
    let scratch = with_script("functions.js", &format!("module.exports = {FUNCTIONS};"));
    scratch.write("project/design.json", design(migrations));
    scratch
}

#[test]
fn they_run_in_sequence_before_data_migrations() {
    for script in [
        format!("module.exports = {FUNCTIONS};"),
        format!("export const [append, clear] = {FUNCTIONS};"),
        format!("liServer.registerInitializedHook(() => liServer.registerMigrateFunctions({FUNCTIONS}));"),
        format!("module.exports = (server) => {FUNCTIONS}.forEach((entry) => server.registerMigrateFunction(entry));"),
    ] {
        let scratch = listing(&LISTED);
        scratch.write("project/data-migrations/functions.js", &script);
        scratch.write(
            "project/data-migrations/01.js",
            "exports.migrateAsync = ({ metadata }) => ({ metadata: { title: metadata.title + '!' } });",
        );
        let document = migrated(&scratch, "");
        assert_eq!(
            (&document["metadata"]["title"], &document["serializedLivingdoc"]["content"]),
            (&json!("Title15!"), &json!([])),
            "{script}"
        );
    }
}

#[test]
fn only_pending_ones_of_the_content_type_run() {
    let scratch = listing(&LISTED);
    scratch.write("old/design.json", design(&LISTED[..2]));
    assert_eq!(migrated(&scratch, "--from old")["metadata"]["title"], "Title5");
    let mut document = article();
    document["systemdata"]["migrationSequence"] = json!(1);
    scratch.write("doc.json", document.to_string());
    let result = migrated(&scratch, "");
    assert_eq!(
        (&result["metadata"]["title"], &result["systemdata"]["migrationSequence"]),
        (&json!("Title5"), &json!(5))
    );
    document["systemdata"]["content_type"] = json!("page");
    scratch.write("doc.json", document.to_string());
    assert_eq!(migrated(&scratch, ""), document);
}

#[test]
fn with_no_list_each_runs_once() {
    let scratch = with_script("functions.js", &format!("module.exports = {FUNCTIONS};"));
    assert_eq!(migrated(&scratch, "--context 9")["metadata"]["title"], "Title9");
}

#[test]
fn they_must_be_synchronous() {
    let scratch = with_script(
        "a.js",
        "module.exports = { handle: 'a', async migrateContent({ content }) { return { content } } };",
    );
    scratch.run("preview project doc.json").exits(1).says("must be synchronous");
}

#[test]
fn faults_in_the_list_are_found() {
    assert_eq!(codes(&listing(&LISTED).report("check project")), [""; 0]);
    listing(&[(2, "append", ""), (2, "clear", "")]).run("check project").exits(1).says("each above the one before");
    listing(&[(1, "append", "")]).run("check project").exits(0).says("No content type lists 'clear'");
    let misspelt = listing(&[(1, "apend", ""), (2, "clear", "")]);
    misspelt.run("check project").exits(1).says("Write 'append'");
    assert_eq!(preview(&misspelt)["summary"]["failed"], 1);
    let scratch = listing(&LISTED);
    scratch.write("old/design.json", design(&[(1, "append", "one")])).write("prefix/design.json", design(&LISTED[..1]));
    scratch.run("check project --from old").says("changes or removes its released migration 1");
    assert_eq!(codes(&scratch.report("check project --from prefix")), [""; 0]);
}

#[test]
fn an_export_with_no_record_is_never_replayed_in_silence() {
    let scratch = Scratch::new();
    let migrations = json!([{ "sequence": 1, "migrateFunctionHandle": "toCents" }]);
    let design =
        json!({ "v": 2, "components": [], "contentTypes": [{ "handle": "article", "migrations": migrations }] });
    let script = "module.exports = { handle: 'toCents', migrateMetadata: ({ metadata }) => ({ metadata: { price: metadata.price * 100 } }) };";
    scratch.write("project/design.json", design.to_string()).write("project/migrate-functions/to-cents.js", script);
    scratch.write(
        "doc.json",
        r#"{"systemdata":{"documentId":1,"contentType":"article"},"metadata":{"price":500},"content":[]}"#,
    );
    scratch.run("migrate project doc.json --out plain").says("warning[unknown-sequence]").says("--applied-sequence");
    scratch.run("migrate project doc.json --out strict --strict").exits(1);
    for (sequence, price) in [(1, 500), (0, 50000)] {
        let ran = scratch
            .run(&format!("migrate project doc.json --out out{sequence} --applied-sequence {sequence}"))
            .exits(0);
        assert!(!ran.stdout.contains("unknown-sequence"));
        assert_eq!(scratch.read_json(&format!("out{sequence}/doc.json"))["metadata"]["price"], price);
    }
}
