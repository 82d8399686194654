//! Modules behind symbolic links, as workspaces and pnpm install them, beside Node's answers.

use std::process::Command;

use serde_json::{Value, json};

use crate::harness::Scratch;

const SCRIPT: &str = "tool/migration-scripts/to-v2.0.0.js";

fn link(scratch: &Scratch, path: &str, target: &str) {
    std::fs::create_dir_all(scratch.path(path).parent().unwrap()).unwrap();
    std::os::unix::fs::symlink(target, scratch.path(path)).unwrap();
}

/// A tool whose script at `path` stores an expression's value.
fn tool(path: &str, expression: &str) -> Scratch {
    let script = format!(
        "const found = {expression};
        exports.migrate = (item) => ({{ item: {{ ...item, found }}, isChanged: true }});"
    );
    let scratch = Scratch::new();
    scratch
        .write("tool/package.json", r#"{"name": "q-tool", "version": "2.0.0"}"#)
        .write("items/a.json", r#"{"_id": "a"}"#)
        .write(path, script);
    scratch
}

fn assert_both_find(scratch: &Scratch, expected: Value) {
    let print = format!("JSON.stringify(require('./{SCRIPT}').migrate({{}}).item.found)");
    let node = Command::new("node").args(["-p", &print]).current_dir(scratch.path("")).output().unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&node.stdout).unwrap(), expected);
    scratch.run("migrate tool items --out out").exits(0);
    assert_eq!(scratch.read_json("out/a.json")["found"], expected);
}

#[test]
fn a_workspace_package_imports_from_its_real_folder_and_loads_once() {
    let scratch = tool(SCRIPT, "[require('units'), require('units') === require('../packages/units')]");
    scratch
        .write("tool/packages/units/index.js", "module.exports = [require('factor'), require('../names')];")
        .write("tool/packages/node_modules/factor/index.js", "module.exports = 1000;")
        .write("tool/packages/names/index.js", "module.exports = 'mm';")
        .write("tool/node_modules/factor/index.js", "module.exports = 10;")
        .write("tool/node_modules/names/index.js", "module.exports = 'cm';");
    link(&scratch, "tool/node_modules/units", "../packages/units");
    assert_both_find(&scratch, json!([[1000, "mm"], true]));
}

#[test]
fn each_package_gets_the_version_that_pnpm_linked_for_it() {
    let scratch = tool(SCRIPT, "[require('a'), require('@org/b')]");
    let store = "tool/node_modules/.pnpm";
    scratch
        .write(&format!("{store}/a@1.0.0/node_modules/a/index.js"), "module.exports = require('@org/b');")
        .write(&format!("{store}/@org+b@1.0.0/node_modules/@org/b/index.js"), "module.exports = 1;")
        .write(&format!("{store}/@org+b@2.0.0/node_modules/@org/b/index.js"), "module.exports = 2;");
    link(&scratch, &format!("{store}/a@1.0.0/node_modules/@org/b"), "../../../@org+b@1.0.0/node_modules/@org/b");
    link(&scratch, "tool/node_modules/a", ".pnpm/a@1.0.0/node_modules/a");
    link(&scratch, "tool/node_modules/@org/b", "../.pnpm/@org+b@2.0.0/node_modules/@org/b");
    assert_both_find(&scratch, json!([1, 2]));
}

#[test]
fn a_script_that_is_a_link_sees_its_real_folder() {
    let is_real = "require('fs').realpathSync(`${__dirname}/../migration-scripts/to-v2.0.0.js`) === __filename";
    let expression = format!("[require('./unit'), require('path').basename(__dirname), {is_real}]");
    let scratch = tool("tool/shared/v2.js", &expression);
    scratch.write("tool/shared/unit.json", r#""mm""#).write("tool/migration-scripts/unit.json", r#""cm""#);
    link(&scratch, SCRIPT, "../shared/v2.js");
    assert_both_find(&scratch, json!(["mm", "shared", true]));
}

#[test]
fn a_script_that_is_a_link_and_its_target_are_one_module() {
    let count = "globalThis.loads = (globalThis.loads ?? 0) + 1";
    for specifier in ["./v2.js", "../migration-scripts/to-v2.0.0.js"] {
        let scratch = tool("tool/shared/v2.js", &format!("({count}, require('{specifier}'), globalThis.loads)"));
        link(&scratch, SCRIPT, "../shared/v2.js");
        assert_both_find(&scratch, json!(1));
    }
}
