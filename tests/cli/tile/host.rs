//! What a migration is given, and what it must give back.

use serde_json::json;

use super::*;

fn run(body: &str) -> (Value, Value) {
    preview(&upgrade("", "", body), "new --from old", &document(json!({ "a": 1 })))
}

/// Asserts the four edits of the specification's example, on the properties that it names.
#[track_caller]
fn assert_edits_of_the_example(scratch: &Scratch) {
    let mut input = document(json!({ "legacy_property": true, "example_port": 22, "example_string_list": ["one"] }));
    input["properties"][".web_server.example_string"] = json!({ "value": "Hello" });
    let mut expected = document(
        json!({ "example_port_renamed": 22, "example_string_list": ["one", "new-string-append-by-migration"] }),
    );
    expected["properties"][".web_server.example_string"] = json!({ "value": "Hello!" });
    assert_eq!(preview(scratch, "new --from old", &input).1["properties"], expected["properties"]);
}

#[test]
fn the_specifications_example_runs() {
    let scratch = upgrade(
        "",
        "",
        "p['.web_server.example_string']['value'] += '!';
         delete p['.properties.legacy_property'];
         p['.properties.example_port_renamed'] = p['.properties.example_port'];
         delete p['.properties.example_port'];
         p['.properties.example_string_list']['value'].push('new-string-append-by-migration');",
    );
    assert_edits_of_the_example(&scratch);
}

#[test]
#[ignore = "needs STUDIO_REAL_DATA, with ../specs/tile.txt beside it"]
fn the_example_runs_as_the_specification_prints_it() {
    let text = std::fs::read_to_string(crate::harness::real_data("../specs/tile.txt")).unwrap();
    let (scratch, example) = (upgrade("", "", ""), &text[text.find("exports.migrate").unwrap()..]);
    scratch.write(SCRIPT, &example[..example.find("\n};").unwrap() + 3]);
    assert_edits_of_the_example(&scratch);
}

#[test]
fn a_script_can_log_both_versions() {
    let (report, _) = run("console.log(getCurrentProductVersion(), 'to', getUpgradeProductVersion());");
    quiet(&report);
    assert!(report["documents"][0]["steps"][0]["logs"].to_string().contains("1.0.0 to 2.0.0"), "{report:#}");
}

#[test]
fn a_version_that_is_not_known_is_a_warning() {
    let scratch = upgrade("", "", "p['.properties.a'].value = getCurrentProductVersion();");
    let input = document(json!({ "a": 1 }));
    only(&preview(&scratch, "new --applied-through 202001010000", &input).0, "unknown-version", "--from-version");
    let (report, result) = preview(&scratch, "new --applied-through 202001010000 --from-version 1.1.4-build.2", &input);
    quiet(&report);
    assert_eq!(result["properties"][".properties.a"]["value"], "1.1.4-build.2");
}

#[test]
fn a_file_gets_a_hundred_distinct_guids_and_no_more() {
    let body = |count| {
        format!(
            "var all = new Set(); while (all.size < {count}) try {{ all.add(generateGuid()); }} catch (e) {{ break; }}\np['.properties.a'].value = [...all][0];"
        )
    };
    let scratch = upgrade("", "", &body(100));
    scratch.write("new/migrations/v1/202402010000_more.js", script(&body(100)));
    let (report, result) = preview(&scratch, "new --from old", &document(json!({ "a": 1 })));
    quiet(&report);
    let guid = result["properties"][".properties.a"]["value"].as_str().unwrap();
    assert_eq!(guid.split('-').map(str::len).collect::<Vec<_>>(), [8, 4, 4, 4, 12]);
    only(&run(&body(101)).0, "script-error", "more than 100 times");
}

#[test]
fn guids_repeat_in_previews_and_not_in_migrations() {
    let scratch = upgrade("", "", "p['.properties.a'].value = generateGuid();");
    let previewed = || preview(&scratch, "new --from old", &document(json!({ "a": 1 }))).1;
    assert_eq!(previewed(), previewed());
    scratch.write("other.json", scratch.read("in.json"));
    scratch.run("migrate new in.json other.json --from old --out out").exits(0);
    assert_ne!(scratch.read("out/in.json"), scratch.read("out/other.json"));
}

#[test]
fn anything_but_the_input_as_a_result_is_an_error() {
    for (text, says) in [
        ("exports.migrate = function (input) {};", "return input"),
        ("exports.migrate = (input) => input.properties;", "no 'properties'"),
        ("exports.migrate = async (input) => input;", "promise"),
        ("exports.migrat = (input) => input;", "exports no function 'migrate'"),
    ] {
        let scratch = upgrade("", "", "");
        only(&preview(scratch.write(SCRIPT, text), "new --from old", &document(json!({}))).0, "script-error", says);
    }
}

#[test]
fn variable_migrations_and_syslog_reach_the_result() {
    let body = "input.variable_migrations.push({ from: p['.properties.a'], to_variable: 'v' }); input.syslog_configuration.port = 514;";
    // What moves into a variable is a credential.
    let (_, result) = preview(&upgrade("", "", body), "new --from old --reveal", &document(json!({ "a": 1 })));
    assert_eq!(result["variable_migrations"], json!([{ "from": { "value": 1 }, "to_variable": "v" }]));
    assert_eq!(result["syslog_configuration"], json!({ "port": 514 }));
}

#[test]
fn a_module_may_import_the_tiles_own_files() {
    let scratch = upgrade("", "", "");
    scratch.write("new/migrations/v1/double.js", "module.exports = (number) => number * 2;");
    scratch.write(SCRIPT, "import double from './double.js';\nexport function migrate(input) { input.properties['.properties.a'].value = double(21); return input; }");
    let (report, result) = preview(&scratch, "new --from old", &document(json!({ "a": 1 })));
    only(&report, "host-lacks", "`import` and `export`");
    assert_eq!(result["properties"][".properties.a"]["value"], 42);
}
