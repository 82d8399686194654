//! Values cross into a script and back as JSON would carry them, and keep their spelling.

use mstudio_document::parse;
use mstudio_sandbox::{Failure, Wait};

use crate::bundle::{node_rules, on_worker_stack, realm};

/// The document after a script changed it, and each loss as "pointer: what".
fn edit(document: &str, body: &str) -> Result<(String, Vec<String>), Failure> {
    let realm = realm(node_rules(), &[("main.js", &format!("module.exports = (d) => {{ {body} }};"))]);
    let (document, function) = (parse(document).unwrap(), realm.load("main.js").result?);
    let handle = realm.import(&document)?;
    realm.call(&function, None, &[&handle], Wait::No).result?;
    let exported = realm.export(&handle, Some(&document))?;
    let losses = exported.losses.iter().map(|loss| format!("{}: {}", loss.pointer, loss.what));
    Ok((exported.value.unwrap().to_json(), losses.collect()))
}

#[test]
fn what_is_untouched_keeps_its_spelling() {
    let document = r#"{"a":1.0,"id":9007199254740993,"s":"\ud83d","__proto__":{"x":1e2},"n":1}"#;
    assert_eq!(edit(document, "d.n++").unwrap(), (document.replace(r#""n":1"#, r#""n":2"#), vec![]));
}

#[test]
fn a_long_integer_keeps_its_digits_when_moved() {
    let (moved, _) = edit(r#"{"a":[9007199254740993]}"#, "d.b = d.a.pop()").unwrap();
    assert_eq!(moved, r#"{"a":[],"b":9007199254740993}"#);
}

#[test]
fn the_result_is_what_json_stringify_writes() {
    let body =
        "d.a = [new Date(0), -0, 1e21, new String('s'), { toJSON: (key) => key }, '😀'.slice(0, 1)]; d.u = undefined;";
    let expected = r#"{"a":["1970-01-01T00:00:00.000Z",0,1e+21,"s","4","\ud83d"]}"#;
    assert_eq!(edit("{}", body).unwrap(), (expected.to_owned(), vec![]));
}

#[test]
fn what_json_cannot_hold_is_a_loss() {
    let body = "d.a = undefined; d.b = { n: NaN, list: [1 / 0, undefined], map: new Map(), f() {} };";
    let (result, losses) = edit(r#"{"a":1}"#, body).unwrap();
    assert_eq!(result, r#"{"b":{"n":null,"list":[null,null],"map":{}}}"#);
    let expected = [
        "/a: undefined",
        "/b/n: NaN",
        "/b/list/0: Infinity",
        "/b/list/1: undefined",
        "/b/map: a Map",
        "/b/f: a function",
    ];
    assert_eq!(losses, expected);
}

#[test]
fn a_cycle_or_a_bigint_fails() {
    on_worker_stack(|| {
        assert!(edit("{}", "d.d = d").unwrap_err().message.contains("contains itself"));
        assert!(edit("{}", "d.n = 1n").unwrap_err().message.contains("BigInt"));
    });
}
