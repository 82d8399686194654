//! `--runtime node`: finding Node, and what scripts have there.

use serde_json::json;

use super::*;
use crate::desk;

#[test]
fn scripts_have_nodes_own_globals_and_modules() {
    let body = "item.label = new Intl.DateTimeFormat('de-CH', { dateStyle: 'long', timeZone: 'UTC' }).format(0);
        item.packed = require('zlib').inflateSync(require('zlib').deflateSync('abc')).toString();
        item.isArray = structuredClone([]) instanceof Array && item.list instanceof Array;
        item.stream = typeof new (require('stream').PassThrough)().pipe;
        item.version = process.version;
        item.globals = Object.getOwnPropertyNames(globalThis).filter((name) => !/^(WebSocket|__mstudio)/.test(name)).sort()";
    let scratch = tool(body, r#"{"list":[]}"#);
    let program = format!("console.log(JSON.stringify(require('./{SCRIPT}').migrate(require('./a.json')).item))");
    assert_eq!(migrated(&scratch, "node"), by_node(&scratch, &program, "UTC"));
}

#[test]
fn what_quickjs_lacks_offers_node_and_what_no_runtime_allows_does_not() {
    for (body, offers) in [
        ("new (require('stream').PassThrough)()", true),
        ("new Intl.PluralRules('de').select(1)", true),
        ("new Blob([])", true),
        ("require('crypto').createHash('sha3-256')", true),
        ("require('child_process').execSync('true')", false),
    ] {
        let scratch = tool(body, "{}");
        assert_eq!(scratch.run("preview t a.json").exits(1).stdout.contains("--runtime node"), offers, "{body}");
        scratch.run("preview t a.json --runtime node").exits(i32::from(!offers));
    }
}

#[test]
fn with_no_node_the_default_works_and_the_messages_say_how_to_get_one() {
    let scratch = tool("if (item.lacks) new Blob([])", "{}");
    scratch.write("lacks.json", r#"{"lacks":true}"#);
    let run = |line: &str| {
        ran(scratch.command(&line.split(' ').collect::<Vec<_>>()).env("PATH", "").env_remove("MSTUDIO_NODE"))
    };
    run("preview t a.json").exits(0);
    run("preview t lacks.json").exits(1).says("--runtime node").says("nodejs.org");
    run("preview t a.json --runtime both").exits(2).says("Node is not installed").says("nodejs.org");
}

#[cfg(unix)]
#[test]
fn the_variable_names_node_also_behind_a_version_managers_script() {
    use std::os::unix::fs::PermissionsExt;
    let scratch = tool("item.a = 1", "{}");
    let node = by_node(&scratch, "console.log(JSON.stringify(process.execPath))", "UTC");
    let old = json!({ "path": node, "version": "18.19.0", "libraries": [] });
    let run = |script: String| {
        scratch.write("shim", format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(scratch.path("shim"), std::fs::Permissions::from_mode(0o755)).unwrap();
        let mut command = scratch.command(&["preview", "t", "a.json", "--runtime", "node"]);
        ran(command.env("PATH", "").env("MSTUDIO_NODE", scratch.path("shim")))
    };
    run(format!("exec {node} \"$@\"")).exits(0).says("Ran in Node");
    run(format!("echo '{old}'")).exits(2).says("Node 18.19.0, which is too old");
    run("echo 'no version is set' >&2".to_owned()).exits(2).says("does not run as Node: no version is set");
}

#[test]
fn studio_toml_chooses_a_runtime_and_the_flag_overrides_it() {
    let scratch = tool("item.engine = typeof InternalError", "{}");
    scratch.write("t/studio.toml", "runtime = \"node\"\n");
    let engine =
        |flags: &str| scratch.report(&format!("preview t a.json {flags}"))["documents"][0]["patch"][0]["value"].clone();
    assert_eq!([engine(""), engine("--runtime quickjs")], ["undefined", "function"]);
    scratch.run("preview t a.json --coverage").exits(2).says("Only QuickJS measures coverage");
    Scratch::with_sample("lsfusion").run("check rental-2.1 --runtime node").exits(2).says("no JavaScript");
}

#[test]
fn the_journal_knows_a_result_whichever_runtime_made_it() {
    let scratch = Scratch::new();
    let script = "const { ten } = require('../ten.js')\nexports.migrate = (item) => ({ isChanged: true, item: { ...item, n: item.n * ten } })";
    scratch.write(SCRIPT, script).write("t/ten.js", "exports.ten = 10").write("a.json", r#"{"_id":"a","n":1}"#);
    for runtime in ["node", "quickjs", "both", "node"] {
        scratch.run(&format!("migrate t a.json --in-place --runtime {runtime}")).exits(0);
        assert_eq!(scratch.read_json("a.json")["n"], 10, "{runtime}");
    }
}

#[test]
fn untouched_bytes_stay_and_a_long_integer_that_was_copied_is_refused() {
    let item = r#"{ "a": 1.0, "rows": [{"id": 1234567890123456789}, {"id": 1234567890123456790}], "t": {"2": 1e2, "1": "\u00e9"} }"#;
    let scratch = tool("item.rows.reverse(); item.t.x = 1", item);
    migrated(&scratch, "node");
    let rows = r#"[{"id": 1234567890123456790}, {"id": 1234567890123456789}]"#;
    let expected = format!(r#"{{ "a": 1.0, "rows": {rows}, "t": {{"2": 1e2, "1": "\u00e9", "x": 1}}, "done": true }}"#);
    assert_eq!(scratch.read("node/a.json"), expected);
    for body in ["item.rows[0].id++", "item.rows[0].id = item.rows[1].id", "item.copy = { ...item.rows[0] }"] {
        let ran = tool(body, item).run("migrate t a.json --in-place --runtime node").exits(1);
        ran.says("error[uncertain-integer]").says("--runtime both");
    }
}

#[test]
fn no_task_sees_what_an_earlier_one_left() {
    for leave in [
        "seen = state.count++",
        "seen = globalThis.left ?? 0; globalThis.left = 1",
        "seen = [].left ?? 0; Array.prototype.left = 1",
        "seen = Number(Object.isFrozen(JSON)); Object.freeze(JSON)",
        "seen = events.defaultMaxListeners - 10; events.defaultMaxListeners = 11",
        "seen = Number(RegExp.$1 === 'left'); /(left)/.test('left')",
    ] {
        let scratch = desk::bundle(&format!(
            "import events from 'node:events'\nconst state = {{ count: 0 }}\n\
             export default {{ async a(app) {{ let seen; {leave}; app.name = `saw ${{seen}}` }} }}"
        ));
        scratch.write("in.jsonl", format!("{}\n", desk::task(&[desk::app("a", json!({}))])).repeat(3));
        let ran = scratch.run("migrate b in.jsonl --out - --jobs 1 --runtime node").exits(0);
        assert_eq!(ran.stdout.matches("saw 0").count(), 3, "{leave}: {}", ran.stdout);
    }
}

#[test]
fn each_format_imports_the_others_in_nodes_order() {
    let scratch = tool("item.all = [require('../first.mjs').all, require('../typed.ts').typed]", "{}");
    scratch.write("t/first.mjs", "import './setup.mjs'\nimport { seen } from './reads.cjs'\nimport data from './data.json' with { type: 'json' }\nexport const all = [seen, data.n]");
    scratch.write("t/setup.mjs", "globalThis.isSetUp = true").write("t/reads.cjs", "exports.seen = globalThis.isSetUp");
    scratch.write("t/data.json", r#"{"n":1}"#).write("t/typed.ts", "export const typed: number = 2");
    assert_eq!(migrated(&scratch, "node")["all"], json!([[true, 1], 2]));
}

#[test]
fn garbage_does_not_count_against_the_memory_limit() {
    let body =
        "const kept = []; for (let n = 0; n < 600; n++) kept[n % 30] = new Array(3e5).fill(n); item.n = kept.length";
    tool(body, "{}").run("migrate t a.json --in-place --runtime node --time-limit 120000").exits(0);
}

#[test]
fn a_script_that_replaces_built_ins_does_not_break_the_runtime() {
    let body = "JSON.parse = JSON.stringify = Array.prototype.map = Map.prototype.get = Promise.prototype.then = null; item.a = [1]";
    assert_eq!(migrated(&tool(body, "{}"), "node"), json!({ "a": [1], "done": true }));
}
