//! Calls, promises, timers and the console.

use mstudio_document::Value;
use mstudio_sandbox::{Failure, FailureKind, LOG_LINES, Level, Wait};

use crate::bundle::{failure, json, line, node_rules, realm, run};

#[test]
fn jobs_run_before_timers_and_timers_in_order() {
    let call = run("const seen = [];
        setTimeout(() => seen.push('late'), 30);
        setTimeout((word) => seen.push(word), 1, 'early');
        clearTimeout(setTimeout(() => seen.push('cleared'), 1));
        Promise.resolve().then(() => seen.push('job'));
        await new Promise((resolve) => setTimeout(resolve, 40));
        return seen;");
    assert_eq!(json(&call.result.unwrap()), r#"["job","early","late"]"#);
}

#[test]
fn an_interval_repeats_until_cleared() {
    let call = run("let n = 0;
        await new Promise((done) => { const id = setInterval(() => ++n === 3 && done(clearInterval(id)), 1); });
        return n;");
    assert_eq!(json(&call.result.unwrap()), "3");
}

#[test]
fn console_lines_carry_their_level_and_line() {
    let call = run("console.log('force %d', 4, { a: [1, 'x'] });\nawait null;\nconsole.error(new Map([[1, 2]]));");
    let logs: Vec<_> = call.logs.iter().map(|log| (log.level, log.text.as_str(), line(&log.location))).collect();
    let expected = [
        (Level::Log, "force 4 { a: [ 1, 'x' ] }", "main.mjs:2".to_owned()),
        (Level::Error, "Map(1) { 1 => 2 }", "main.mjs:4".to_owned()),
    ];
    assert_eq!(logs, expected);
}

#[test]
fn console_output_is_capped() {
    let call = run("for (let n = 0; n < 1500; n++) console.log(n);");
    assert_eq!(call.logs.len(), LOG_LINES);
    assert_eq!(call.notices.iter().map(|notice| notice.code.as_str()).collect::<Vec<_>>(), ["limit"]);
}

#[test]
fn a_rejection_that_nothing_handles_fails_the_call() {
    let lost = failure(run("\n(async () => { throw new Error('lost'); })();"));
    assert_eq!((lost.message.as_str(), line(&lost.location)), ("Error: lost", "main.mjs:3".to_owned()));
    let caught = run("try { await Promise.reject(new Error('caught')); } catch { return 1; }");
    assert_eq!(json(&caught.result.unwrap()), "1");
}

#[test]
fn a_function_tells_its_kind_and_place() {
    let main = "export const plain = () => Promise.resolve();\nexport async function declared() {}";
    let exports = realm(node_rules(), &[("main.mjs", main)]).load("main.mjs").result.unwrap();
    let (plain, declared) = (exports.get("plain").unwrap(), exports.get("declared").unwrap());
    assert_eq!((plain.is_async().unwrap(), declared.is_async().unwrap()), (false, true));
    assert_eq!(line(&declared.location()), "main.mjs:2");
    assert!(plain.realm().call(&plain, None, &[], Wait::No).result.unwrap().is_promise());
}

#[test]
fn a_failure_of_the_host_cannot_be_caught() {
    let realm = realm(node_rules(), &[("main.js", "try {\nabort(twice(2));\n} catch (error) {}")]);
    realm.define("twice", |values| Ok(Value::from(values[0].as_f64().unwrap() * 2.0))).unwrap();
    realm.define("abort", |values| Err(Failure::new(FailureKind::Aborted, values[0].to_json()))).unwrap();
    let failure = failure(realm.load("main.js"));
    assert_eq!((failure.kind, failure.message.as_str()), (FailureKind::Aborted, "4"));
    assert_eq!(line(&failure.location), "main.js:2");
    assert!(realm.is_spent());
}
