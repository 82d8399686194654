//! The order of scripts: the route's, or else by version.

use serde_json::json;

use super::{migrated, preview, tool};
use crate::harness::{Scratch, codes, finding};

/// Each script appends its version to `item.ran`.
fn with_route(route: Option<&str>) -> Scratch {
    let scratch = tool(&[], &json!({ "ran": [] }));
    for version in ["2.0.0", "2.10.0", "2.9.0", "10.0.0"] {
        let script = format!("exports.migrate = (item) => ({{ isChanged: item.ran.push('{version}'), item }});");
        scratch.write(&format!("tool/migration-scripts/to-v{version}.js"), script);
    }
    route.map(|route| scratch.write("tool/routes/migration.js", route));
    scratch
}

fn listing(versions: &[&str]) -> String {
    let lines: String =
        versions.iter().map(|version| format!("  require('../migration-scripts/to-v{version}'),\n")).collect();
    format!("throw new Error('never run');\nconst migrationScripts = [\n{lines}];")
}

#[test]
fn versions_are_ordered_as_numbers() {
    for route in [None, Some(listing(&["2.0.0", "2.9.0", "2.10.0", "10.0.0"]))] {
        let scratch = with_route(route.as_deref());
        assert_eq!(migrated(&scratch)["ran"], json!(["2.0.0", "2.9.0", "2.10.0", "10.0.0"]));
        assert_eq!(codes(&scratch.report("check tool")), [""; 0]);
    }
}

#[test]
fn the_route_is_followed_and_its_faults_are_reported() {
    let scratch = with_route(Some(&listing(&["2.10.0", "2.9.0", "2.10.0", "10.0.0"])));
    assert_eq!(migrated(&scratch)["ran"], json!(["2.10.0", "2.9.0", "2.10.0", "10.0.0"]));
    let report = scratch.report("check tool");
    assert_eq!(codes(&report), ["script-order"; 3]);
    assert_eq!(finding(&report, "script-order")["line"], 4);
    scratch
        .run("check tool")
        .says("to-v2.9.0.js after")
        .says("to-v2.10.0.js twice")
        .says("leaves out migration-scripts/to-v2.0.0.js");
}

#[test]
fn a_listed_script_that_is_missing_fails_every_item() {
    let scratch = with_route(Some(&listing(&["2.0.0", "3.0.0"])));
    assert_eq!(preview(&scratch)["summary"]["failed"], 1);
    scratch.run("check tool").exits(1).says("to-v3.0.0', which is no file");
}

#[test]
fn a_computed_list_is_not_guessed_silently() {
    for route in [
        "const migrationScripts = names.map(require);".to_owned(),
        listing(&["2.0.0"]) + "migrationScripts.push(more);",
    ] {
        with_route(Some(&route)).run("check tool").exits(0).says("order cannot be read");
    }
}

#[test]
fn a_typescript_tool_follows_its_imports() {
    let scratch = tool(&[], &json!({ "ran": [] }));
    for version in [2, 3] {
        let script = format!(
            "interface Item {{ ran: number[] }}\nexport function migrate(given: unknown) {{\n  const item = given as Item;\n  item.ran.push({version});\n  return {{ isChanged: true, item }};\n}}"
        );
        scratch.write(&format!("tool/src/migration-scripts/to-v{version}.0.0.ts"), script);
    }
    let route = "import * as two from '../migration-scripts/to-v2.0.0.js';\nimport * as three from '../migration-scripts/to-v3.0.0.js';\nconst migrationScripts: unknown[] = [three, two];";
    scratch.write("tool/src/routes/migration.ts", route);
    assert_eq!(migrated(&scratch)["ran"], json!([3, 2]));
}
