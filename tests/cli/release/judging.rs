//! What counts as handled, lost, invented and edited.

use serde_json::{Value, json};

use super::{differences, problems, story_in_git, texts, tool};
use crate::harness::Scratch;

const WIDTH: &str = r#"{ "width": { "type": ["number", "null"] } }"#;
const SIZE: &str = r#"{ "size": { "type": ["number", "null"] } }"#;

fn shown(release: &Value, problem: usize) -> Value {
    serde_json::from_str(release["problems"][problem]["document"]["text"].as_str().unwrap()).unwrap()
}

#[test]
fn a_value_is_followed_through_any_conversion_and_missed_wherever_it_is_lost() {
    let moved = |value: &str| {
        format!("if ('width' in item) {{ const {{ width }} = item; item.size = {value}; delete item.width }}")
    };
    for (script, expected) in [
        (moved("width"), &[][..]),
        (moved("width === null ? null : Math.sqrt(width) + 7"), &[]),
        (String::new(), &["lost width"]),
        ("delete item.width; item.size ??= 5".to_owned(), &["lost width"]),
        ("if ('width' in item) item.sise = item.width".to_owned(), &["lost width"]),
        (moved("width || null"), &["lost width"]),
        (moved("width * 100"), &["unset-became-value width"]),
        (moved("width ?? 9"), &["unset-became-value width"]),
        (moved("width.toFixed(1) / 1"), &["fails "]),
        (moved("width === null ? null : String(width)"), &["misfit size"]),
    ] {
        let release = tool(WIDTH, SIZE, &script).gate("new");
        assert_eq!(problems(&release), expected, "{script}");
        let status = if expected.is_empty() { "handled" } else { "unhandled" };
        assert!(differences(&release)[0].starts_with(&format!("{status} width")), "{script}: {release:#}");
    }
}

#[test]
fn an_unset_value_may_become_the_default_or_what_the_schema_demands() {
    let script = "if ('width' in item) item.size = item.width ?? 9; delete item.width";
    assert_eq!(tool(WIDTH, r#"{ "size": { "type": "number", "default": 9 } }"#, script).gate("new")["passed"], true);
    let (old, new) = (r#"{ "show": { "type": "boolean", "default": true } }"#, r#"{ "hide": { "type": "boolean" } }"#);
    let flipped = |hide: &str| tool(old, new, &format!("item.hide ??= {hide}; delete item.show")).gate("new");
    assert_eq!(flipped("item.show === false")["passed"], true);
    assert_eq!(problems(&flipped("!item.show")), ["unset-became-value show"]);
}

#[test]
fn a_loss_in_a_later_entry_or_beside_another_value_is_found_with_the_smallest_item() {
    let rows = |name: &str| {
        format!(
            r#"{{ "note": {{ "type": "string" }}, "rows": {{ "type": "array", "items": {{ "type": "object", "properties": {{ "{name}": {{ "type": "string" }} }} }} }} }}"#
        )
    };
    let rename = "if (row && 'text' in row) { row.label = row.text; delete row.text }";
    let gate = |script: String| tool(&rows("text"), &rows("label"), &script).gate("new");
    assert_eq!(
        differences(&gate(format!("for (const row of item.rows ?? []) {rename}"))),
        ["handled rows[].text becomes rows[].label"]
    );

    let first_only = gate(format!("const row = item.rows?.[0]; {rename}"));
    assert_eq!(problems(&first_only), ["lost rows[].text"]);
    assert_eq!((shown(&first_only, 0)["rows"].as_array().unwrap().len(), shown(&first_only, 0).get("note")), (2, None));

    let needs_note = gate(format!("if (item.note) for (const row of item.rows ?? []) {rename}"));
    assert!(
        texts(&needs_note["problems"], "message")[0].starts_with("rows[].text is lost in a document without note."),
        "{needs_note:#}"
    );
    assert_eq!(differences(&needs_note), ["unhandled rows[].text becomes rows[].label"]);
}

#[test]
fn narrower_rules_are_tried_at_their_edges() {
    for (old, new, value) in [
        (r#""type": "number""#, r#""type": "number", "maximum": 500"#, json!(501)),
        (r#""type": "number""#, r#""type": "integer""#, json!(1.5)),
        (r#""type": "string""#, r#""type": "string", "maxLength": 60"#, json!("x".repeat(61))),
        (r#""enum": ["bar", "line", "pie"]"#, r#""enum": ["bar", "line"]"#, json!("pie")),
        (r#""type": ["string", "null"]"#, r#""type": "string""#, Value::Null),
    ] {
        let release =
            tool(&format!(r#"{{ "a": {{ {old} }} }}"#), &format!(r#"{{ "a": {{ {new} }} }}"#), "").gate("new");
        assert_eq!(
            (problems(&release), shown(&release, 0).get("a")),
            (vec!["misfit a".to_owned()], Some(&value)),
            "{new}"
        );
    }
}

#[test]
fn alternatives_and_other_files_of_the_schema_are_compared_too() {
    let kinds = |name: &str| {
        format!(
            r#"{{ "shape": {{ "oneOf": [
        {{ "type": "object", "properties": {{ "kind": {{ "const": "dot" }} }}, "required": ["kind"] }},
        {{ "type": "object", "properties": {{ "kind": {{ "const": "bar" }}, "{name}": {{ "type": "integer" }} }}, "required": ["kind"] }}
    ] }}, "part": {{ "$ref": "part.json" }} }}"#
        )
    };
    let scratch = tool(&kinds("width"), &kinds("size"), "");
    scratch.write(
        "old/resources/part.json",
        r#"{ "properties": { "code": { "type": "string", "pattern": "^[A-Z]{3}-\\d+$" } } }"#,
    );
    scratch.write("new/resources/part.json", r#"{ "properties": { "key": { "type": "string" } } }"#);
    let release = scratch.gate("new");
    assert_eq!(problems(&release), ["lost shape.width", "lost part.code"]);
    assert_eq!(shown(&release, 0)["shape"]["kind"], "bar");
}

#[test]
fn a_removal_is_declared_once_with_its_reason_whatever_it_was_called_before() {
    let scratch = story_in_git("q");
    scratch.replace("bundle/resources/schema.json", "\"respondents\"", "\"weighted\"");
    let release = scratch.gate("bundle");
    assert_eq!(problems(&release), ["lost respondents", "lost survey.respondents"]);
    let declaration = json!({ "table": "removed", "key": "survey.respondents" });
    assert_eq!([&release["problems"][0]["declaration"], &release["problems"][1]["declaration"]], [&declaration; 2]);

    scratch
        .write("bundle/studio.toml", "[removed]\n'survey.respondents' = ' '")
        .run("release bundle")
        .exits(2)
        .says("has no reason");
    scratch.write("bundle/studio.toml", "[removed]\n'survey.respondents' = 'The count is weighted now.'");
    let release = scratch.gate("bundle --strict");
    assert_eq!(
        texts(&release["differences"], "reason").iter().filter(|reason| reason.contains("weighted now")).count(),
        2
    );
}

#[test]
fn what_is_lost_as_a_whole_is_one_problem_and_one_declaration() {
    let scratch = story_in_git("desk");
    scratch.remove("bundle/sources/move_to.lf").remove("bundle/samples");
    let release = scratch.gate("bundle");
    assert_eq!(
        (problems(&release), &release["problems"][0]["declaration"]["key"]),
        (vec!["lost move_to".to_owned()], &"move_to".into())
    );
    scratch.write("bundle/studio.toml", "[removed]\nmove_to = 'The workcell has it now.'");
    assert_eq!(scratch.gate("bundle")["passed"], true);
}

#[test]
fn two_choices_that_become_one_are_a_removal() {
    let choices = |all: &str| format!(r#"{{ "kind": {{ "enum": [{all}] }} }}"#);
    let scratch = tool(
        &choices(r#""bar", "line", "pie""#),
        &choices(r#""bar", "line""#),
        "if (item.kind === 'pie') item.kind = 'bar'",
    );
    assert_eq!(scratch.gate("new")["problems"][0]["declaration"]["key"], "kind = pie");
    scratch.write("new/studio.toml", "from = '../old'\n[removed]\n'kind = pie' = 'Bars read better.'");
    assert_eq!(scratch.gate("new")["passed"], true);
}

#[test]
fn a_new_unit_needs_a_conversion_and_an_access_path_must_survive() {
    const INDEX: &str = "bundle/migrations/index.mjs";
    let scratch = story_in_git("desk");
    scratch.replace("bundle/sources/grasp.lf", "float gap; -- [m]", "float gap; -- [mm]");
    assert_eq!(problems(&scratch.gate("bundle")), ["unconverted grasp.width"]);
    scratch.replace(
        INDEX,
        "rename(parameter, 'width', 'gap')",
        "if (typeof parameter.width === 'number') parameter.gap = parameter.width * 1000",
    );
    assert_eq!(scratch.gate("bundle")["problems"][0]["declaration"]["key"], "grasp.width as an access path");

    let scratch = story_in_git("desk");
    scratch.replace(INDEX, "repoint(group, 'speed', 'travel_speed')", "0");
    assert!(texts(&scratch.gate("bundle")["problems"], "code").contains(&"dangling-access-path"));
}

#[test]
fn a_script_that_skips_nested_components_loses_them() {
    let scratch = Scratch::with_sample("livingdocs");
    scratch.remove("magazine-2.0.0/samples").remove("magazine-2.0.0/accepted");
    scratch.replace("magazine-2.0.0/data-migrations/lib/tree.js", "eachComponent(container, visit);", "");
    let release = scratch.gate("magazine-2.0.0 --from magazine-1.3.0");
    assert!(problems(&release).contains(&"lost photo.photoCredit".to_owned()), "{release:#}");
}

#[test]
fn comments_layout_and_types_are_no_edit_and_one_edit_is_accepted_alone() {
    const SCRIPT: &str = "bundle/migration-scripts/to-v2.0.0.js";
    let scratch = story_in_git("q");
    scratch.write(
        SCRIPT,
        format!("/* Reworded. */\n{}", scratch.read(SCRIPT).replace("  ", "\t").replace(';', "").replace('\n', "\r\n")),
    );
    assert_eq!(scratch.gate("bundle")["passed"], true);
    scratch.replace(SCRIPT, "= answer.text", "= answer.text.trim()");
    let problem = scratch.gate("bundle")["problems"][0].clone();
    assert_eq!(
        scratch.read(SCRIPT).lines().nth(problem["line"].as_u64().unwrap() as usize - 1).unwrap().trim(),
        "answer.label = answer.text.trim()"
    );
    scratch
        .write("bundle/studio.toml", format!("[intended]\n{} = 'Blanks do no harm.'", problem["declaration"]["key"]));
    assert_eq!(scratch.gate("bundle")["passed"], true);
    scratch.replace(SCRIPT, "trim()", "trimEnd()");
    assert_eq!(problems(&scratch.gate("bundle")), ["edited to-v2.0.0.js"]);

    let typed = tool(WIDTH, WIDTH, "");
    typed.remove("new/migration-scripts");
    for (folder, kind) in [("old", "any"), ("new", "object")] {
        typed.write(
            &format!("{folder}/migration-scripts/to-v1.0.0.ts"),
            format!("export const migrate = (item: {kind}) => ({{ item, isChanged: false }})"),
        );
    }
    assert_eq!(typed.gate("new")["passed"], true);
}

#[test]
fn a_generated_credential_may_go_but_not_take_a_new_name() {
    let scratch = story_in_git("tile");
    scratch.remove("bundle/samples").replace(
        "bundle/metadata/larder.yml",
        "name: credentials",
        "name: admin_credentials",
    );
    assert_eq!(problems(&scratch.gate("bundle")), ["lost .broker.credentials"]);
    scratch.replace("bundle/metadata/larder.yml", "  - name: admin_credentials\n    type: simple_credentials\n", "");
    assert_eq!(scratch.gate("bundle")["passed"], true);
}

#[test]
fn a_renamed_migration_would_run_again() {
    let scratch = story_in_git("tile");
    let [old, new] = ["202409020930", "202409020931"]
        .map(|time| scratch.path(&format!("bundle/migrations/v1/{time}_memory_and_eviction.js")));
    std::fs::rename(old, new).unwrap();
    scratch.run("release bundle").exits(1).says("will run it again");
    assert_eq!(texts(&scratch.gate("bundle")["versions"], "scripts"), ["passed", "failed"]);
}

#[test]
fn a_block_below_a_released_one_is_never_applied() {
    let scratch = story_in_git("lsfusion");
    scratch.replace("bundle/migration.script", "V2.0 {", "V1.9 { NAVIGATOR Rental.a -> Rental.b }\nV2.0 {");
    assert_eq!(problems(&scratch.gate("bundle")), ["edited V1.9"]);
}

#[test]
fn what_no_document_can_show_is_untested_and_fails_only_a_strict_gate() {
    let scratch = Scratch::with_sample("livingdocs");
    scratch.replace(
        "magazine-1.3.0/design.json",
        "\"teaserText\"",
        "\"authors\", \"type\": \"li-reference-list\" }, { \"handle\": \"teaserText\"",
    );
    let release = scratch.gate("magazine-2.0.0");
    assert_eq!(
        (&release["passed"], &differences(&release)[0]),
        (&true.into(), &"untested article.metadata.authors is gone".to_owned())
    );
    scratch.run("release magazine-2.0.0 --strict").exits(1).says("not all could be tested");
    scratch.replace(
        "magazine-2.0.0/samples/last-ferry.json",
        "\"teaserText\"",
        "\"authors\": { \"ids\": [\"7\"] }, \"teaserText\"",
    );
    assert!(problems(&scratch.gate("magazine-2.0.0")).contains(&"lost article.metadata.authors".to_owned()));
}

#[test]
fn a_difference_between_the_runtimes_fails_and_a_missing_node_is_said() {
    let scratch = tool(
        WIDTH,
        r#"{ "label": { "type": "string" } }"#,
        "if (typeof item.width === 'number') item.label = (item.width * 1e4).toLocaleString('de'); delete item.width",
    );
    assert_eq!(texts(&scratch.gate("new")["problems"], "kind"), ["runtimes"]);
    let without = scratch.command(&["release", "new"]).env("MSTUDIO_NODE", scratch.path("none")).output().unwrap();
    crate::harness::Ran::from(without).exits(0).says("Not checked: whether Node gives the same results");
}

#[test]
fn a_new_version_number_alone_fails_no_accepted_test() {
    for (dialect, bundle, file, old, new) in [
        ("desk", "pick_and_place", "manifest.json", "\"1.1\"", "\"1.2\""),
        ("tile", "larder-2.4.0", "metadata/larder.yml", "2.4.0", "2.4.1"),
        ("q", "poll-3.0.0", "package.json", "3.0.0", "3.1.0"),
        ("livingdocs", "magazine-2.1.0", "design.json", "\"2.1.0\"", "\"2.2.0\""),
    ] {
        let scratch = Scratch::with_sample(dialect);
        scratch.replace(&format!("{bundle}/{file}"), old, new).run(&format!("test {bundle}")).exits(0);
        assert_eq!(scratch.gate(bundle)["tests"]["different"], 0, "{dialect}");
    }
    let scratch = Scratch::with_sample("desk");
    scratch.replace("pick_and_place/manifest.json", "\"1.1\"", "\"1.2\"").replace(
        "pick_and_place/migrations/gripper.mjs",
        "0.03",
        "0.04",
    );
    assert!(texts(&scratch.gate("pick_and_place")["problems"], "kind").iter().all(|kind| *kind == "test"));
    scratch.run("release pick_and_place").exits(1).says("bin-picking.task differs from accepted/bin-picking.task.json");
}

#[test]
fn a_samples_credentials_stay_out_of_every_format() {
    let scratch = Scratch::with_sample("tile");
    let script = "larder-2.4.0/migrations/v1/202409161400_backup_key_as_secret.js";
    scratch.replace(
        script,
        "if (key &&",
        "if (String(key?.value).includes('staging')) throw new Error(key.value);\nif (key &&",
    );
    for format in ["text", "json", "markdown", "github"] {
        let ran = scratch.run(&format!("release larder-2.4.0 --format {format}")).exits(1).says("staging.json");
        assert!(!ran.stdout.contains("example-key-for-staging"), "{}", ran.stdout);
    }
}
