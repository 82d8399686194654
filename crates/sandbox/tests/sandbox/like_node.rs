//! What the sandbox supplies gives Node's values, or says that it may not.

use std::process::Command;

use mstudio_document::parse;
use mstudio_sandbox::Wait;

use crate::bundle::{json, line, node_rules, realm, run};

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
    let differences: Vec<_> = mstudio_document::diff(&expected, &ours).into_iter().map(|edit| edit.pointer).collect();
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
        "try { (await import('crypto')).createHash('md5') } catch {}",
    ] {
        let notices = run(&format!("\n{statement};")).notices;
        let found: Vec<_> = notices.iter().map(|notice| (notice.code.as_str(), line(&notice.location))).collect();
        assert_eq!(found, [("engine-difference", "main.mjs:3".to_owned())], "{statement}");
    }
}

#[test]
fn a_timer_that_is_left_pending_is_noticed_and_one_that_was_awaited_or_cleared_is_not() {
    let wait = "new Promise((done) => setTimeout(done, 1))";
    let notices = run(&format!("[1].forEach(async () => {{ await {wait} }})")).notices;
    assert!(matches!(&notices[..], [only] if only.message.contains("timer was pending")), "{notices:?}");
    assert_eq!(run(&format!("await {wait}; clearTimeout(setTimeout(() => 10 ** 3 + 2 ** -4))")).notices, []);
}

#[test]
fn the_last_match_fails_where_it_would_be_undefined() {
    for name in ["$1", "$9", "$&", "lastMatch", "leftContext", "input"] {
        let call = run(&format!("/(b)/.test('abc'); return RegExp['{name}'];"));
        assert!(call.result.is_err_and(|failure| failure.message.contains(&format!("RegExp.{name}"))), "{name}");
        assert_eq!(call.notices[0].code, "engine-difference");
    }
}

#[test]
fn latin_text_is_ordered_as_in_node() {
    let call = run("return ['z', 'B', 'ä', 'b', 'a', 'A'].sort((a, b) => a.localeCompare(b)).join('');");
    assert_eq!(json(&call.result.unwrap()), r#""aAäbBz""#);
}
