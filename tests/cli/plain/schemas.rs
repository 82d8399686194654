//! What a JSON Schema adds.

use serde_json::json;

use super::{migrated, with_files};
use crate::harness::{Scratch, codes};

#[test]
fn a_result_is_validated_and_the_schema_need_not_declare_the_version() {
    let schema = r#"{ "properties": { "n": { "type": "number" } }, "additionalProperties": false }"#;
    for (value, expected) in [("2", vec![]), ("'two'", vec!["schema-mismatch"])] {
        let script = format!("export default {{ 2(d) {{ d.n = {value} }} }}");
        let scratch = with_files(&[("migrations.js", &script), ("schema.json", schema)], &json!({ "version": 1 }));
        assert_eq!(codes(&scratch.report("preview bundle doc.json")), expected);
    }
}

#[test]
fn a_draft_joins_the_other_migrations_and_brings_the_old_version_through_the_gate() {
    let schema = |name| format!(r#"{{ "type": "object", "properties": {{ "{name}": {{ "type": "string" }} }} }}"#);
    for (path, text) in [
        ("migrations.js", "export const version = 2;\r\nexport default { 2: (d) => d // last\r\n};\r\n"),
        ("migrations.js", "module.exports = {\n  2: (d) => d,\n};\n"),
        (
            "migrations.js",
            "const V = 2, labels = { 1: String(1), 5: String(5) };\nconst migrations = { 2(d) {} /* a */, };\nmodule.exports = { version: V, migrations };",
        ),
        ("migrations/2.ts", "export default (d: any) => d"),
    ] {
        let scratch =
            with_files(&[(path, text), ("schema.json", &schema("titles"))], &json!({ "version": 2, "title": "Soup" }));
        scratch.write(&format!("old/{path}"), text).write("old/schema.json", schema("title"));
        scratch.run("release bundle --from old").exits(1).says("title");
        scratch.run("draft bundle --from old --write").exits(0);
        assert_eq!(migrated(&scratch, ""), json!({ "version": 3, "titles": "Soup" }), "{text}");
        scratch.run("release bundle --from old").exits(0);
        scratch.run("draft bundle --from old --write").exits(2).says("a migration to 3 already");
    }
}

#[test]
fn a_generated_sample_is_at_the_old_version() {
    let scratch = Scratch::with_sample("plain");
    let sample = scratch.run("sample recipes-3").exits(0).json();
    assert!(sample["version"] == 1 && sample["tag"].is_string(), "{sample}");
}

#[test]
fn the_gate_finds_a_lost_zero_and_a_function_below_the_released_version() {
    let scratch = Scratch::with_sample("plain");
    scratch.run("release recipes-3").exits(0);
    scratch.replace("recipes-3/migrations.js", "cookMinutes !== undefined", "cookMinutes");
    scratch.run("release recipes-3").exits(1).says("cookMinutes");
    scratch.replace("recipes-3/migrations.js", "export default {", "export default {\n  1() {},");
    scratch.run("release recipes-3").exits(1).says("the migration to 1");
}
