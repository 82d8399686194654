//! A script's error has its stack, the expression at fault, and the variables at the throw.

use std::process::Command;

use serde_json::{Value, json};

use crate::harness::{Scratch, finding};

const SCRIPT: &str = "tool/migration-scripts/to-v2.0.0.js";

/// A Q tool whose script fails two calls deep, in a file that it imports.
fn failing_tool() -> Scratch {
    let scratch = Scratch::new();
    let helper = "function widthOf(column, unit) {\n  const scale = 2;\n  return column.size.width * scale + unit;\n}\n\
        exports.widen = function widen(item) {\n  for (const column of item.columns) widthOf(column, 'px');\n};\n";
    let script = "const { widen } = require('../helpers/columns');\n\
        exports.migrate = function migrate(item) {\n  widen(item);\n  return { isChanged: false, item };\n};\n";
    scratch.write("tool/helpers/columns.js", helper).write(SCRIPT, script);
    scratch.write("item.json", r#"{"_id":"a","columns":[{"size":{"width":1}},{"title":"second"}]}"#);
    scratch
}

fn frames(error: &Value) -> Vec<String> {
    let frame = |frame: &Value| {
        format!("{} {}:{}", frame["function"].as_str().unwrap(), frame["file"].as_str().unwrap(), frame["line"])
    };
    error["stack"].as_array().unwrap().iter().map(frame).collect()
}

#[test]
fn the_stack_is_that_of_node() {
    let scratch = failing_tool();
    let program = "Error.prepareStackTrace = (_, calls) => calls.slice(0, 3).map((call) =>
          `${call.getFunctionName()} ${call.getFileName().split(/tool./).at(-1).replaceAll('\\\\', '/')}:${call.getLineNumber()}`);
        try { require('./tool/migration-scripts/to-v2.0.0.js').migrate(require('./item.json')) }
        catch (error) { console.log(JSON.stringify(error.stack)) }";
    let node = Command::new("node").args(["-e", program]).current_dir(scratch.path("")).output().unwrap();
    let expected: Vec<String> = serde_json::from_slice(&node.stdout).unwrap();
    assert_eq!(expected.len(), 3);
    for command in ["preview tool item.json", "preview tool item.json --no-lines", "migrate tool item.json --out out"] {
        assert_eq!(frames(finding(&scratch.report(command), "script-error")), expected, "{command}");
    }
}

#[test]
fn the_terminal_and_json_have_the_expression_and_the_variables_of_the_failing_pass() {
    let scratch = failing_tool();
    let report = scratch.report("preview tool item.json");
    let error = finding(&report, "script-error");
    assert!(error["message"].as_str().unwrap().contains("column.size is undefined"), "{error}");
    for (name, value) in [("column", r#"{title: "second"}"#), ("unit", r#""px""#), ("scale", "2")] {
        assert!(error["locals"].as_array().unwrap().contains(&json!({ "name": name, "value": value })), "{error}");
    }
    let ran = scratch.run("preview tool item.json").exits(1);
    ran.says("at widthOf (tool/helpers/columns.js:3:").says("at migrate (").says(r#"column = {title: "second"}"#);
}

#[test]
fn each_way_to_use_what_is_not_there_names_it() {
    let cases = [
        ("1 + item.a.b.c.d", "item.a.b is undefined"),
        ("item.a[key][key]", "item.a[key] is undefined"),
        ("item.a.b.c = item.n", "item.a.b is undefined"),
        ("item.a.b.c += 1", "item.a.b is undefined"),
        ("delete item.a.b.c", "item.a.b is undefined"),
        ("item.a.none.x", "item.a.none is null"),
        ("item.a.c.x + item.a.b.x", "item.a.b is undefined"),
        ("item.a.go(item.n)", "item.a.go is not a function"),
        ("item.list.map((x) => x)\n.nope(3).filter((x) => x)", ".nope is not a function"),
        ("item.list.map(function inner(x) { return x.q.r })", "x.q is undefined"),
        ("const { x } = item.a.b", "item.a.b"),
        ("for (const x of item.a.b) {}", "item.a.b"),
    ];
    let branches = cases.iter().zip(0..).map(|((code, _), n)| format!("if (item.n === {n}) {{ {code} }}\n"));
    let scratch = Scratch::new();
    scratch.write(
        SCRIPT,
        format!("const key = 'zz';\nexports.migrate = (item) => {{\n{}}};", String::from_iter(branches)),
    );
    let item = |n| json!({ "_id": format!("item-{n}"), "n": n, "a": { "c": {}, "none": null }, "list": [1] });
    scratch.write("items.jsonl", String::from_iter((0..cases.len()).map(|n| format!("{}\n", item(n)))));
    let report = scratch.report("preview tool items.jsonl");
    for (at, (code, named)) in cases.iter().enumerate() {
        let message = report["documents"][at]["findings"][0]["message"].as_str().unwrap();
        assert!(message.contains(named), "{code}: {message}");
    }
}

#[test]
fn a_credential_among_the_variables_is_masked() {
    let scratch = Scratch::new();
    let script = "exports.migrate = function (input) {
        const secret = input.properties['.properties.smtp_password'].value, padded = 'x'.repeat(1990) + secret;
        const both = { list: [secret], [secret]: 1 };
        return input.nothing.here;
    };";
    scratch.write("tile/migrations/v1/202401010000_a.js", script);
    scratch.write("in.json", r#"{"properties":{".properties.smtp_password":{"value":"hush-hush-mail-password"}}}"#);
    let report = scratch.report("preview tile in.json");
    assert_eq!(finding(&report, "script-error")["locals"].as_array().unwrap().len(), 4);
    for shown in [report.to_string(), scratch.run("preview tile in.json").untimed()] {
        assert!(shown.contains("***") && !shown.contains("hush"), "{shown}");
    }
}
