//! A preview's clock and random numbers repeat, and a migration's are real.

use std::time::{SystemTime, UNIX_EPOCH};

use mstudio_sandbox::{Call, Handle, Mode, Realm, Scripts, VARIES, Wait, chance};

use crate::bundle::{files, json, line, node_rules};

const ALL: &str = "export default async () =>\n[Date.now(), new Date(), Math.random(), crypto.randomUUID()];";

fn function(main: &str, repeatable: bool) -> Handle {
    let bundle = files(&[("main.mjs", main), ("node_modules/keyed.js", "exports.key = Math.random();")]);
    let scripts = Scripts::in_mode(bundle, node_rules(), Mode { repeatable, tracer: None });
    Realm::new(&scripts).unwrap().load("main.mjs").result.unwrap().get("default").unwrap()
}

fn call(function: &Handle) -> Call {
    function.realm().call(function, None, &[], Wait::Promise)
}

fn value(function: &Handle) -> String {
    json(&call(function).result.unwrap())
}

#[test]
fn a_document_gets_the_same_values_whatever_ran_before() {
    let main = format!("const early = Math.random();{ALL}");
    chance::begin_document(&1i64.into(), false);
    let used = function(&main, true);
    let first = value(&used);
    assert!(first.starts_with(r#"[1767268800000,"2026-01-01T12:00:00.000Z","#), "{first}");
    assert_ne!(value(&used), first);
    chance::begin_document(&2i64.into(), false);
    assert_ne!(value(&used), first);
    chance::begin_document(&1i64.into(), false);
    assert_eq!(value(&used), first);
}

#[test]
fn each_use_is_noticed_at_its_line() {
    let notices = call(&function(ALL, true)).notices;
    let found: Vec<_> = notices.iter().map(|notice| (notice.code.as_str(), line(&notice.location))).collect();
    assert_eq!(found, [(VARIES, "main.mjs:2".to_owned()), (VARIES, "main.mjs:2".to_owned())]);
    assert_eq!(call(&function("import 'keyed'; export default () => new Date(0);", true)).notices, []);
}

#[test]
fn a_use_at_the_top_level_is_noticed_in_every_call() {
    let function = function("const now = Date.now(); export default () => now;", true);
    assert_eq!([call(&function).notices.len(), call(&function).notices.len()], [1, 1]);
}

#[test]
fn waiting_moves_the_fixed_clock() {
    let main = "export default async () => {
        const start = Date.now();
        await new Promise((done) => setTimeout(done, 20));
        const slept = Date.now() - start;
        while (Date.now() - start < 25);
        return slept;
    };";
    assert_eq!(value(&function(main, true)), "20");
}

#[test]
fn a_migration_gets_the_real_ones() {
    let start = SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_millis() as f64;
    let [first, second] = [(); 2].map(|()| {
        chance::begin_document(&1i64.into(), false);
        let call = call(&function(ALL, false));
        assert_eq!(call.notices, []);
        mstudio_document::parse(&json(&call.result.unwrap())).unwrap()
    });
    assert!(first.items()[0].as_f64().unwrap() >= start);
    assert!(first.items()[2] != second.items()[2] && first.items()[3] != second.items()[3]);
}
