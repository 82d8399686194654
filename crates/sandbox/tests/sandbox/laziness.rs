//! A document's objects are built as they are read, and no script can tell.

use std::{io::Write, process::Command};

use mstudio_document::{Value, parse};
use mstudio_sandbox::{Handle, Realm, Wait};
use proptest::{prelude::*, strategy::ValueTree, test_runner::TestRunner};

use crate::bundle::{json, node_rules, on_worker_stack, realm};

const MOVES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/sandbox/fixtures/moves.cjs");

fn documents() -> impl Strategy<Value = Value> {
    let object = |inner: BoxedStrategy<Value>| {
        let key = prop_oneof![12 => "[abc]", 2 => "(|1x|__proto__|constructor|ä)", 1 => "[07]"];
        prop::collection::vec((key, inner), 0..6).prop_map(Value::object)
    };
    let leaf = prop_oneof![Just(Value::Null), "[a€😀]{0,3}".prop_map(Value::from), (0..9i64).prop_map(Value::from)];
    let nested = leaf.prop_recursive(4, 40, 4, move |inner| {
        prop_oneof![3 => object(inner.clone()), 1 => prop::collection::vec(inner, 0..4).prop_map(Value::from)]
    });
    object(nested.boxed())
}

fn call(realm: &Realm, path: &str, arguments: &[&Handle]) -> Handle {
    realm.call(&realm.load(path).result.unwrap(), None, arguments, Wait::No).result.unwrap()
}

#[test]
fn seeded_scripts_see_and_leave_the_same_as_on_plain_data_and_in_node() {
    let mut runner = TestRunner::deterministic();
    let cases: Value = (0..2000).map(|_| documents().new_tree(&mut runner).unwrap().current()).collect();
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(cases.to_json().as_bytes()).unwrap();
    let script = "JSON.parse(fs.readFileSync(process.argv[2])).forEach((document, seed) =>
        console.log(JSON.stringify(require(process.argv[1])(document, seed)), JSON.stringify(document)))";
    let node = Command::new("node").args(["-e", script, MOVES]).arg(file.path()).output().expect("Node is installed");
    let printed = String::from_utf8(node.stdout).unwrap();
    assert_eq!(printed.lines().count(), cases.items().len(), "{}", String::from_utf8_lossy(&node.stderr));

    let moves = std::fs::read_to_string(MOVES).unwrap();
    let realm = realm(node_rules(), &[("moves.cjs", &moves), ("parse.cjs", "module.exports = JSON.parse")]);
    for (seed, (document, expected)) in cases.items().iter().zip(printed.lines()).enumerate() {
        let plain = call(&realm, "parse.cjs", &[&realm.import(&document.to_json().into()).unwrap()]);
        for (way, handle) in [("plain", plain), ("lazy", realm.import(document).unwrap())] {
            let seen = json(&call(&realm, "moves.cjs", &[&handle, &realm.import(&(seed as i64).into()).unwrap()]));
            let result = realm.export(&handle, Some(document)).unwrap().value.unwrap();
            // What was never read keeps the document's own order of keys, so results are compared as values.
            let expected_result = expected.strip_prefix(&seen).map(|rest| parse(rest).unwrap());
            assert_eq!(Some(result), expected_result, "{way}, seed {seed}, {document}\n{seen}\n{expected}");
        }
    }
}

fn edited(document: &str, body: &str) -> Result<Value, String> {
    let realm = realm(node_rules(), &[("main.js", &format!("module.exports = (d) => {{ {body} }};"))]);
    let document = parse(document).unwrap();
    let handle = realm.import(&document).unwrap();
    call(&realm, "main.js", &[&handle]);
    Ok(realm.export(&handle, Some(&document)).map_err(|failure| failure.message)?.value.unwrap())
}

#[test]
fn an_inherited_to_json_reaches_what_was_never_read() {
    let result = edited(r#"{"a":{"b":[1,2]}}"#, "Array.prototype.toJSON = function () { return this.length }");
    assert_eq!(result.unwrap().to_json(), r#"{"a":{"b":2}}"#);
}

#[test]
fn what_was_moved_unread_still_counts_for_the_limits() {
    on_worker_stack(|| {
        let deep = format!("{}1{}", r#"{"a":"#.repeat(500), "}".repeat(500));
        assert!(edited(&deep, "d.b = d.a").is_ok());
        assert!(edited(&deep, "d.b = [d.a]").is_err_and(|why| why.contains("nests deeper")));
        let wide = format!(r#"{{"a":{{"text":"{}"}}}}"#, "x".repeat(1 << 20));
        assert!(edited(&wide, "d.b = Array(1000).fill(d.a)").is_err_and(|why| why.contains("too large")));
    });
}

#[test]
fn cycles_through_a_document_are_collected() {
    let body = "module.exports = (d) => { d.a.back = d; d.ballast = new Uint8Array(1 << 20); }";
    let (realm, document) = (realm(node_rules(), &[("main.js", body)]), parse(r#"{"a":{}}"#).unwrap());
    for _ in 0..3 * (mstudio_sandbox::MEMORY_BYTES >> 20) {
        call(&realm, "main.js", &[&realm.import(&document).unwrap()]);
    }
    assert!(!realm.is_spent());
}
