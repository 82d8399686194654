//! What the sandbox supplies gives Node's values, or says that it may not.

use std::process::Command;

use mstudio_document::parse;
use mstudio_sandbox::Wait;

use crate::bundle::{failure, json, line, node_rules, place, realm, run};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/sandbox/fixtures/like-node.cjs");

#[test]
fn each_case_gives_what_node_gives() {
    let print = "require(process.argv[1])().then((all) => console.log(JSON.stringify(all)))";
    let node = Command::new("node").args(["-e", print, CASES]).output().expect("Node runs the same cases");
    assert!(node.status.success(), "{}", String::from_utf8_lossy(&node.stderr));
    let expected = parse(&String::from_utf8(node.stdout).unwrap()).unwrap();

    let realm = realm(node_rules(), &[("cases.cjs", &std::fs::read_to_string(CASES).unwrap())]);
    let call = realm.call(&realm.load("cases.cjs").result.unwrap(), None, &[], Wait::Promise);
    let ours = parse(&json(&call.result.unwrap())).unwrap();
    let mut differences: Vec<_> =
        mstudio_document::diff(&expected, &ours).into_iter().map(|edit| edit.pointer).collect();
    differences.retain(|pointer| cfg!(target_os = "linux") || !pointer.starts_with("/os/"));
    let shown = |pointer: &String| {
        let [node, ours] = [&expected, &ours].map(|all| all.at(pointer).map(|value| value.to_json()));
        format!("{pointer}: Node {node:?}, here {ours:?}\n")
    };
    assert!(differences.is_empty(), "{}", differences.iter().take(40).map(shown).collect::<String>());
    assert_eq!(call.notices, []);
}

#[test]
fn what_may_differ_is_noticed_at_its_line() {
    for statement in [
        "'a'.localeCompare('B')",
        "['b', 'a'].sort(new Intl.Collator('de').compare)",
        "new Intl.NumberFormat('de-CH').format(1234.5)",
        "(1234.5).toLocaleString()",
        "[1234.5].toLocaleString()",
        "1234n.toLocaleString()",
        "new Date(0).toLocaleDateString('de')",
        "'I'.toLocaleLowerCase('tr')",
        "Math.cos(1)",
        "new Date('1.2.2020')",
        "Date.parse('March 7')",
        "Array.from({ length: 99 }, (_, n) => n % 7).sort((a, b) => a > b)",
        "(await import('util')).inspect({})",
        "Array.from({ length: 99 }, (_, n) => (n % 7 ? n : 'a')).sort((a, b) => a - b)",
        "1234 * 10 ** -4",
        "2 ** -0.5",
        "let root = 5; root **= 1 / 3",
        "try { (await import('crypto')).createHash('sha3-256') } catch {}",
        "const digits = -4; 1234 * 10 ** digits",
        "eval('10 ** -4')",
        "[3, 1, 2].sort(() => NaN)",
    ] {
        let notices = run(&format!("\n{statement};")).notices;
        let found: Vec<_> = notices.iter().map(|notice| (notice.code.as_str(), line(&notice.location))).collect();
        assert_eq!(found, [("engine-difference", "main.mjs:3".to_owned())], "{statement}");
    }
}

#[test]
fn an_exact_power_is_not_noticed_and_moves_no_column() {
    let call = run("const n = 3; return [10 ** n, 2 ** -n, n /* ** */ ** 2, 2n ** 64n > 0, missing];");
    assert_eq!(call.notices, []);
    assert_eq!(place(&failure(call).location), "main.mjs:2:72");
}

#[test]
fn the_last_match_is_refused_where_no_text_names_it() {
    let call = run("/(b)/.test('abc'); const { $1 } = RegExp; return $1;");
    assert!(failure(call).needs_node);
}

#[test]
fn latin_text_is_ordered_as_in_node() {
    let call = run("return ['z', 'B', 'ä', 'b', 'a', 'A'].sort((a, b) => a.localeCompare(b)).join('');");
    assert_eq!(json(&call.result.unwrap()), r#""aAäbBz""#);
}
