//! Seeded expressions give in QuickJS what they give in Node itself, or say that they may not.

use super::*;
use crate::harness::repository;

const EXPRESSIONS: usize = 4000;

/// `MSTUDIO_SEED=N` makes other expressions.
fn compare_in(zone: &str, seed: u64) {
    let (scratch, count) = (Scratch::new(), EXPRESSIONS);
    let seed = seed + 3 * std::env::var("MSTUDIO_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap());
    let generator = serde_json::json!(repository("tests/cli/runtimes/expressions.cjs"));
    let sources =
        by_node(&scratch, &format!("console.log(JSON.stringify(require({generator})({seed}, {count})))"), zone);
    let sources: Vec<_> = sources.as_array().unwrap().iter().map(|source| source.as_str().unwrap()).collect();
    let script = format!(
        "const shown = (_, value) => typeof value === 'number' ? `number ${{Object.is(value, -0) ? '-0' : value}}`
           : typeof value === 'bigint' || value === undefined ? `${{typeof value}} ${{value}}`
           : typeof value === 'string' ? escape(value) : value;
         const all = [\n() => {}];
         exports.migrate = (item) => {{
           try {{ item.value = JSON.stringify(all[item.n](), shown) }} catch (error) {{ item.value = `threw ${{error.name}}` }}
           return {{ isChanged: true, item }} }}",
        sources.join(",\n() => ")
    );
    scratch.write(SCRIPT, script).write("in.jsonl", (0..count).map(|n| format!("{{\"n\":{n}}}\n")).collect::<String>());
    let all = format!("Array.from({{ length: {count} }}, (_, n) => require('./{SCRIPT}').migrate({{ n }}).item.value)");
    let expected = by_node(&scratch, &format!("console.log(JSON.stringify({all}))"), zone);

    for runtime in ["quickjs", "node"] {
        let arguments = ["migrate", "t", "in.jsonl", "--out", runtime, "--runtime", runtime, "--format", "json"];
        let report = ran(scratch.command(&arguments).args(["--time-limit", "60000"]).env("TZ", zone)).exits(0).json();
        let (mut announced, mut silent) = (0, Vec::new());
        for (n, line) in scratch.read(&format!("{runtime}/in.jsonl")).lines().enumerate() {
            let ours = &serde_json::from_str::<Value>(line).unwrap()["value"];
            if report["documents"][n]["findings"]
                .as_array()
                .unwrap()
                .iter()
                .any(|found| found["code"] == "engine-difference")
            {
                announced += 1;
            } else if *ours != expected[n] {
                let [ours, theirs] = [ours, &expected[n]].map(Value::to_string);
                silent.push(format!(
                    "{n}: {:.200}\n  {runtime}: {ours:.200}\n  Node itself: {theirs:.200}\n",
                    sources[n]
                ));
            }
        }
        assert!(silent.is_empty(), "{} in {zone}:\n{}", silent.len(), silent[..silent.len().min(25)].concat());
        assert!(announced <= if runtime == "node" { 0 } else { count / 4 }, "{announced} warnings would hide too much");
    }
}

#[test]
fn in_utc() {
    compare_in("UTC", 1);
}

#[test]
fn in_new_york() {
    compare_in("America/New_York", 2);
}

#[test]
fn on_lord_howe_island_whose_clocks_change_by_half_an_hour() {
    compare_in("Australia/Lord_Howe", 3);
}
