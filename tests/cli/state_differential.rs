//! Generated scripts that keep state give what they give under Node, whatever `--jobs` says.

use std::{fs::File, process::Command};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::{
    desk,
    harness::{Scratch, repository},
};

/// What stands at the top of the module, what runs for a document with `data.on`, and what each document then reads.
/// `#` makes the names of one part its own. The keys in `data` are such as no text of the script shows.
const PARTS: &[[&str; 3]] = &[
    ["let n# = 0", "n#++", "n#"],
    ["const D# = { tags: [] }", "({ ...D# }).tags.push(1)", "D#.tags.length"],
    ["const D# = { tags: [] }", "data.options# = D#; data.options#.tags.push(data.id)", "D#.tags.length"],
    ["const R# = [{ i: 0 }]", "R#.forEach((r) => r.i++)", "R#[0].i"],
    ["const R# = [{ i: 0 }]", "for (const r of R#) r.i++", "R#[0].i"],
    ["const S# = { n: 0 }; function add#(to = S#) { to.n++ }", "add#()", "S#.n"],
    ["const S# = { n: 0 }, get# = () => S#", "get#().n++", "S#.n"],
    ["const day# = new Date(0)", "day#.setUTCDate(day#.getUTCDate() + 1)", "day#.getTime()"],
    ["const A# = /a/g", "A#.test('aaaaa')", "A#.lastIndex"],
    ["const A# = /a/", "const alias = A#; alias.lastIndex++", "A#.lastIndex"],
    ["const seen# = new Set(['a'])", "seen#.add(data.id)", "seen#.size"],
    ["const next# = (() => { let n = 0; return (by) => (n += by) })()", "next#(1)", "next#(0)"],
    ["class C# { static n = 0 }", "C#.n++", "C#.n"],
    ["function f#() {}; const mark# = (f) => { f.n = (f.n ?? 0) + 1 }", "mark#(f#)", "f#.n"],
    ["function Row#() {}", "new Row#()[data.proto].n = data.id", "new Row#().n"],
    ["", "globalThis.n# = data.id", "globalThis.n#"],
    ["", "({})[data.proto].seen# = data.id", "({}).seen#"],
    ["", "const base = [][data.proto]; base.n# ? delete base.n# : (base.n# = 1)", "[].n#"],
    ["", "const by = {}; by[data.maker] ??= {}; by[data.maker].n# = data.id", "({})[data.maker].n#"],
    ["", "[].flat.n# = data.id", "[].flat.n#"],
    ["", "Math.valueOf().n# = data.id", "Math.n#"],
    ["", "data[data.maker][data.maker]('id', 'g# = id')(data.id)", "data[data.maker][data.maker]('return this.g#')()"],
    // These keep none.
    ["const D# = { size: 1 }", "data.copy# = { ...D# }; data.copy#.size++", "D#.size"],
    ["const R# = [{ to: 'a' }]", "for (const { to } of R#) data[to] = 1", "R#.length"],
];

const MIXTURES: usize = 8;

/// Each part alone, and then mixtures. Each gives the top of a module that has the function `change(data)`.
fn scripts(random: &mut Rng) -> Vec<String> {
    let mixtures = (0..MIXTURES).map(|_| random.choose_multiple(PARTS, 3)).collect::<Vec<_>>();
    let script = |parts: Vec<&[&str; 3]>| {
        let (mut top, mut body) = (String::new(), String::new());
        for (index, [declared, change, read]) in parts.into_iter().enumerate() {
            top += &format!("{declared};\n").replace('#', &index.to_string());
            body += &format!("if (data.on) {{ {change} }}\ndata.read# = {read} ?? null;\n")
                .replace('#', &index.to_string());
        }
        format!("{top}function change(data) {{\n{body}}}\n")
    };
    PARTS.iter().map(|part| vec![part]).chain(mixtures).map(script).collect()
}

struct Host {
    name: &'static str,
    script: &'static str,
    export: &'static str,
    documents: usize,
    document: fn(Value) -> Value,
    data: fn(&Value) -> Value,
}

fn agrees_with_node(host: &Host, scratch: &Scratch) {
    let mut random = Rng::with_seed(12);
    for top in scripts(&mut random) {
        // State may first appear when every worker is well under way.
        let first = random.usize(..host.documents * 3 / 4);
        let mut line = |id: usize| {
            let is_on = id == first || id > first && random.u8(..5) == 0;
            format!(
                "{}\n",
                (host.document)(json!({ "id": id + 1, "on": is_on, "proto": "__proto__", "maker": "constructor" }))
            )
        };
        let lines: String = (0..host.documents).map(&mut line).collect();
        scratch.write(host.script, format!("{top}{}", host.export)).write("in.jsonl", lines);

        let mut node = Command::new("node");
        node.arg("--experimental-vm-modules").arg(repository("tests/cli/state-under-node.cjs")).arg(host.name);
        node.arg(scratch.path(host.script)).stdin(File::open(scratch.path("in.jsonl")).unwrap());
        let output = node.output().expect("Node is installed");
        assert!(output.status.success(), "{top}{}", String::from_utf8_lossy(&output.stderr));
        let parsed = |text: &str| text.lines().map(|line| serde_json::from_str(line).unwrap()).collect::<Vec<Value>>();
        let expected = parsed(str::from_utf8(&output.stdout).unwrap());

        for jobs in [1, 2, 5] {
            let ran =
                scratch.run(&format!("migrate b in.jsonl --out - --dialect {} --jobs {jobs}", host.name)).exits(0);
            let found: Vec<_> = parsed(&ran.stdout).iter().map(host.data).collect();
            assert_eq!(found.len(), host.documents);
            for (found, expected) in found.iter().zip(&expected) {
                assert_eq!(found, expected, "--jobs {jobs}\n{top}");
            }
        }
    }
}

#[test]
fn q() {
    let host = Host {
        name: "q",
        script: "b/migration-scripts/to-v2.0.0.js",
        export: "exports.migrate = (item) => { change(item.data); return { isChanged: true, item } }",
        documents: 200,
        document: |data| json!({ "data": data }),
        data: |item| item["data"].clone(),
    };
    agrees_with_node(&host, &Scratch::new());
}

#[test]
fn livingdocs() {
    let host = Host {
        name: "livingdocs",
        script: "b/data-migrations/01.js",
        export: "exports.migrateAsync = async ({ metadata }) => { change(metadata.data); return { metadata } }",
        documents: 100,
        document: |data| json!({ "serializedLivingdoc": { "content": [] }, "metadata": { "data": data } }),
        data: |document| document["metadata"]["data"].clone(),
    };
    agrees_with_node(&host, &Scratch::new());
}

#[test]
fn desk() {
    let host = Host {
        name: "desk",
        script: "b/migrations/index.mjs",
        export: "export default { async a(app) { change(app.parameter.data) } }",
        documents: 24,
        document: |data| desk::task(&vec![desk::app("a", json!({ "data": data })); 2]),
        data: |task| {
            let elements = task["containers"][0]["elements"].as_array().unwrap();
            elements.iter().map(|element| element["parameter"]["data"].clone()).collect()
        },
    };
    agrees_with_node(&host, &desk::bundle(""));
}
