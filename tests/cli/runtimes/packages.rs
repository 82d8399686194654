//! Real packages from npm give the result that they give in Node itself.

use super::*;
use crate::harness::{copy, with_packages};

#[test]
fn the_sdk_cheerio_and_uuid_run_in_both_runtimes_and_luxon_in_node() {
    const SDK: &str = "require('@livingdocs/node-sdk').document.create({
        content: [{ id: 'a', identifier: 'd.p', content: { text: 'Hello' } }],
        design: { name: 'd', version: '1.0.0', components: [{ name: 'p', html: '<p doc-editable=\"text\"></p>' }] },
    }).serialize().content";
    let scratch = Scratch::new();
    copy(&with_packages("tests/packages").join("node_modules"), &scratch.path("t/node_modules"));
    scratch.write("a.json", r#"{"systemdata":{"documentId":7},"content":[],"metadata":{}}"#);
    for (index, (expression, needs_node)) in [
        (SDK, false),
        ("require('cheerio').load('<b>a &amp; b</b>')('b').addClass('c').prop('outerHTML')", false),
        ("['v3', 'v5'].map((version) => require('uuid')[version]('a', require('uuid').v5.URL))", false),
        ("require('luxon').DateTime.fromISO('2020-03-29T01:30', { zone: 'Europe/Zurich' }).plus({ hours: 1 }).toISO()", true),
    ]
    .into_iter()
    .enumerate()
    {
        let script = format!("exports.migrateAsync = async () => ({{ metadata: {{ out: {expression} }} }})");
        scratch.write("t/data-migrations/01.js", script);
        let program = "require('./t/data-migrations/01.js').migrateAsync().then((all) => console.log(JSON.stringify(all.metadata)))";
        let expected = by_node(&scratch, program, "UTC");
        for runtime in ["quickjs", "node"] {
            let out = format!("{runtime}-{index}");
            let ran = scratch.run(&format!("migrate t a.json --out {out} --runtime {runtime} --time-limit 120000 --format json"));
            if needs_node && runtime == "quickjs" {
                ran.exits(1).says("--runtime node");
                continue;
            }
            assert_eq!(codes(&ran.exits(0).json()), [""; 0], "{runtime}: {expression}");
            assert_eq!(scratch.read_json(&format!("{out}/a.json"))["metadata"], expected, "{runtime}");
        }
    }
}

#[test]
fn a_package_that_computes_or_looks_at_the_system_as_it_loads_raises_nothing() {
    let package = "exports.table = [Math.cos(1), 2 ** 0.3, require('os').type()]; exports.cos = (x) => Math.cos(x)";
    for (top, body, warnings) in [
        ("const geo = require('geo')", "item.n = geo.table.length", 0),
        ("", "item.n = require('geo').table.length", 0),
        ("const geo = require('geo')", "item.n = geo.cos(1)", 1),
    ] {
        let scratch = tool(body, "{}");
        scratch.write(SCRIPT, format!("{top};{}", scratch.read(SCRIPT))).write("t/node_modules/geo/index.js", package);
        assert_eq!(codes(&scratch.report("preview t a.json")), vec!["engine-difference"; warnings], "{body}");
    }
}
