//! Which modules may share a realm among documents, and what is noticed as they run.

use mstudio_sandbox::{Realm, Wait};

use crate::bundle::{narrow_rules, node_rules, scripts};

const INDEX: &str = "migrations/index.mjs";

fn index(top: &str, body: &str) -> String {
    format!("{top}\nexport default {{ async a(app, parents) {{ {body} }} }}")
}

fn is_inert(top: &str, body: &str, other: &str) -> bool {
    scripts(narrow_rules(), &[(INDEX, &index(top, body)), ("migrations/other.mjs", other)]).is_inert(INDEX)
}

fn is_commonjs_inert(top: &str, body: &str, others: &[(&str, &str)]) -> bool {
    let script = format!("{top};\nexports.migrate = function (item) {{ {body} }};");
    scripts(node_rules(), &[&[("a.js", script.as_str())], others].concat()).is_inert("a.js")
}

/// Calls a proved script, and asks its realm.
fn leaves_nothing(top: &str, body: &str) -> bool {
    let scripts = scripts(narrow_rules(), &[(INDEX, &index(top, body))]);
    assert!(scripts.is_inert(INDEX), "unproved: {top} / {body}");
    let realm = Realm::watched(&scripts, &[INDEX.to_owned()]).unwrap();
    let function = realm.load(INDEX).result.unwrap().get("default").unwrap().get("a").unwrap();
    let keys = r#"{"c":"constructor","p":"__proto__","t":"prototype","text":"a-b"}"#;
    let app = realm.import(&mstudio_document::parse(keys).unwrap()).unwrap();
    let result = realm.call(&function, None, &[&app], Wait::Promise).result;
    assert!(result.is_ok(), "{top} / {body}: {:?}", result.err());
    realm.is_as_loaded()
}

#[test]
fn ordinary_scripts_are_proved_and_leave_nothing() {
    for (top, body) in [
        ("", "let n = 0; for (const key of Object.keys(app)) app[key] = ++n"),
        ("const OLD = ['0.0', '1.0'], MM = -1 / 1000", "if (OLD.includes(app.version)) app.gap *= MM * Math.PI"),
        ("function put(to, key) { to[key] = Math.round(1.5) }", "put(app, 'a'); console.log(app, new Date(0))"),
        ("export const twice = (n) => Number(n) * 2", "if (app.n === 1) throw new Error(twice(1))"),
        ("const list = [1]", "const list = []; list.push(new Map())"),
        ("let count = 0", "let count = 1; count++"),
        ("const NAMES = { a: 'b' }", "let name = NAMES[app.name]; name = name || 'x'; app.name = name"),
        ("const DEFAULTS = Object.freeze({ a: 1 })", "app.o = Object.assign({}, DEFAULTS, { ...DEFAULTS }); app.o.a++"),
        ("const DEFAULTS = { tags: [] }", "app.o = structuredClone(DEFAULTS); app.o.tags.push(...DEFAULTS.tags, 1)"),
        ("const ORDER = [2, 1]", "app.order = [...ORDER].sort((a, b) => a - b); 'a'.localeCompare('b')"),
        ("const RULES = [{ from: 'a', to: 'b' }]", "for (const { from, to } of RULES) app[to] = app[from]"),
        ("const RULES = [{ from: 'a' }]", "RULES.forEach((rule) => delete app[rule.from]); RULES.find((r) => r.x)?.y"),
        ("const SIZES = { s: { width: 1 } }", "const size = SIZES[app.size] ?? SIZES.s; app.width = size.width"),
        ("const OLD = new Set(['a']), NEW = new Map([['a', 1]])", "if (OLD.has('a')) app.n = NEW.get('a')"),
        ("const DIGIT = /\\d/, DASH = /-/g", "app.has = DIGIT.test(app.text.replace(DASH, ''))"),
        ("const trim = (text) => text.trim(), BY = { trim }", "app.all = [' '].map(trim).map(Number); BY.trim('')"),
        ("class Row { cells = []; constructor() { this.n = 1 } }", "app.row = new Row()"),
        ("", "app.has = Object.prototype.hasOwnProperty.call(app, 'a'); app.kind = app[app.c].name"),
    ] {
        assert!(leaves_nothing(top, body), "{top} / {body}");
    }
}

#[test]
fn any_way_to_leave_something_behind_is_unproved() {
    for (top, body) in [
        ("let n = 0", "n++"),
        ("var n = 0", "for (n of [1]);"),
        ("let last", "[last] = app.rows"),
        ("let last", "({ last = 1 } = app)"),
        ("const seen = new Set()", "seen.add(1)"),
        ("const seen = new Set([])", "seen.add(1)"),
        ("const groups = new Map([['a', []]])", "groups.get('a').push(1)"),
        ("const all = {}", "all[app.id] = 1"),
        ("const all = { a: 1 }", "delete all?.a"),
        ("const all = { a: 1 }", "(app.x || all).a = 2"),
        ("const all = {}", "Object.assign(all, app)"),
        ("const all = {}", "Object.assign(...[], all, app)"),
        ("const all = { n: 0 }", "const alias = all; alias.n++"),
        ("const all = { n: 0 }", "all.valueOf().n++"),
        ("const all = { n: 0 }, get = () => all", "get().n++"),
        ("const all = { n: 0 }; function add(to = all) { to.n++ }", "add()"),
        ("const all = { n: 0 }", "try { throw all } catch (caught) { caught.n++ }"),
        ("const all = { n: 0 }", "JSON.stringify(all, (key, value) => value)"),
        ("const list = [1]", "list.push(1)"),
        ("const list = [1]", "list[app.method](1)"),
        ("const list = [1]", "app.list = list"),
        ("const list = [1]", "list.forEach((item, at, same) => same.pop())"),
        ("const list = [1]", "list.forEach(function () { arguments[2].pop() })"),
        ("const DEFAULTS = { tags: [] }", "const o = { ...DEFAULTS }; o.tags.push(1)"),
        ("const DEFAULTS = { tags: [] }", "const { tags } = DEFAULTS; tags.push(1)"),
        ("const DEFAULTS = { tags: [] }", "const { ...rest } = DEFAULTS; rest.tags.push(1)"),
        ("const DEFAULTS = { tags: [] }", "app.o = Object.assign({}, DEFAULTS)"),
        ("const DEFAULTS = { tags: [] }", "Object.values(DEFAULTS)[0].push(1)"),
        ("const R = [{ i: 0 }]", "R.forEach((r) => r.i++)"),
        ("const R = [{ i: 0 }]", "for (const r of R) r.i++"),
        ("const R = [{ i: 0 }]", "R.filter(() => true)[0].i++"),
        ("const R = [{ i: 0 }]", "app.copy = R.map((r) => r)"),
        ("const R = [{ i: 0 }]", "app.copy = R.slice()"),
        ("const day = new Date(0)", "day.setDate(day.getDate() + 1)"),
        ("const digit = /a/g", "digit.test('a')"),
        ("const digit = /a/y", "'a'.match(digit)"),
        ("const next = (() => { let n = 0; return () => ++n })()", "next()"),
        ("function* count() { yield 1 }; const ids = count()", "ids.next()"),
        ("const next = function named() { named.n++ }", "next()"),
        ("const box = { n: 0, next() { return ++this.n } }", "box.next()"),
        ("const box = { get n() { return 1 } }", ""),
        ("const text = `${{ toString: () => 'a' }}`", ""),
        ("function next() {}", "next.n++"),
        ("function next() {}", "next = () => 1"),
        ("function next() {}", "({ next } = app)"),
        ("class Counter { static n = 0 }", ""),
        ("class Counter { static next() { this.n++ } }", ""),
        ("class Counter { #n = 0 }", ""),
        ("console.log('loaded')", ""),
        ("const started = Date.now()", ""),
        ("const tag = (parts) => parts", "tag`a`"),
        ("", "this.n = 1"),
        ("", "super.n = 1"),
        ("", "globalThis.n = 1"),
        ("", "Math.n = 1"),
        ("", "Object.assign(Math, app)"),
        ("", "Object.getPrototypeOf(app).n = 1"),
        ("", "Array.prototype.n = 1"),
        ("", "app.constructor.n = 1"),
        ("", "app['__proto__'].n = 1"),
        ("", "app.last = RegExp.$1"),
        ("", "console.count()"),
        ("", "setTimeout(() => {})"),
        ("", "eval('1')"),
        ("", "import.meta.n = 1"),
        ("", "await import('./other.mjs')"),
    ] {
        assert!(!is_inert(top, body, ""), "{top} / {body}");
    }
}

#[test]
fn what_no_text_shows_is_noticed_as_it_happens() {
    for (top, body) in [
        ("", "({})[app.p].seen = 1"),
        ("", "app[app.c].seen = 1"),
        ("", "const { constructor } = []; constructor.seen = 1"),
        ("", "[].values.seen = 1"),
        ("", "delete [][app.p].at"),
        ("", "[][app.p].push(1)"),
        ("", "''[app.p].trim = () => ''"),
        ("", "Object.freeze([].map)"),
        ("", "[].map[app.p] = null"),
        ("", "[].keys()[app.p][app.p].seen = 1"),
        ("", "[].keys().drop(1)[app.p].seen = 1"),
        ("", "(function* () {})()[app.p][app.p].seen = 1"),
        ("", "try { null.a } catch (error) { error[app.c].seen = 1 }"),
        ("", "new Error()[app.c].stackTraceLimit = 1"),
        ("", "new Date(0)[app.c][app.t].seen = 1"),
        ("", "Math.valueOf().seen = 1"),
        ("", "app[app.c][app.c]('seen = 1')()"),
        ("", "(async () => {})[app.c][app.p]('seen = 1')()"),
        ("function next() {}; function mark(target) { target.n = 1 }", "mark(next)"),
        ("function Row() {}", "new Row()[app.p].n = 1"),
        ("const BY = new Map([['a', () => 1]])", "BY.get('a').n = 1"),
        ("const DIGIT = /a/", "const alias = DIGIT; alias.lastIndex = 1"),
        ("const DIGIT = /a/", "DIGIT.compile('b')"),
        ("const ALL = /a/g", "({ replace: (pattern) => pattern.test('a') }).replace(ALL)"),
    ] {
        assert!(!leaves_nothing(top, body), "{top} / {body}");
    }
}

#[test]
fn all_that_it_imports_must_be_inert_too() {
    let (top, body) = ("import { next } from './other.mjs'", "app.n = next()");
    assert!(is_inert(top, body, "export const next = () => 1"));
    assert!(!is_inert(top, body, "let n = 0\nexport const next = () => ++n"));
    assert!(!is_inert(top, body, "import './index.mjs'\nexport const next = () => 1"));
    let (top, table) = ("import * as other from './other.mjs'", "export { list }\nconst list = [1]");
    assert!(is_inert(top, "app.n = other.list[0]", table));
    assert!(!is_inert(top, "other.list.pop()", table));
    assert!(!is_inert("import { next } from './absent.mjs'", body, ""));
    assert!(!is_inert("import util from 'node:util'", "", ""));
}

#[test]
fn commonjs_is_held_to_the_same() {
    let mark =
        "'use strict'; Object.defineProperty(exports, '__esModule', { value: true }); exports.a = exports.b = void 0";
    assert!(is_commonjs_inert(mark, "item.a = exports.a", &[]));
    for (top, body) in [
        ("", "exports.n = 1"),
        ("", "module.exports.n = 1"),
        ("", "this.n = 1"),
        ("", "undeclared = 1"),
        ("", "with (item) n = 1"),
        ("", "arguments.callee.n = 1"),
        ("", "require('./' + item.kind)"),
        ("exports.all = []", "exports.all.push(1)"),
        ("var require", "require('./b')"),
        ("var all = 1; var all = []", "all.push(1)"),
        ("{ let n = 0; exports.next = () => ++n }", ""),
    ] {
        assert!(!is_commonjs_inert(top, body, &[]), "{top} / {body}");
    }
    let starts_up = "module.exports = (server) => { let n = 0; server.register(() => ++n) }";
    assert!(!scripts(node_rules(), &[("a.js", starts_up)]).is_inert("a.js"));
}

#[test]
fn packages_and_json_are_not_taken_on_trust() {
    let with_package =
        |code| is_commonjs_inert("const id = require('id')", "id()", &[("node_modules/id/index.js", code)]);
    assert!(with_package("module.exports = () => 1"));
    assert!(!with_package("let n = 0; module.exports = () => ++n"));
    let with_json = |body| is_commonjs_inert("const D = require('./d.json')", body, &[("d.json", r#"{"a":[1]}"#)]);
    assert!(with_json("item.a = [...D.a]"));
    assert!(!with_json("item.a = D.a"));
}

#[test]
fn typescript_is_proved_as_it_runs() {
    let is_inert = |code| scripts(node_rules(), &[("a.ts", code)]).is_inert("a.ts");
    assert!(is_inert("interface Item { n: number }\nexport function migrate(item: Item) { (item as Item).n++ }"));
    assert!(!is_inert("const all: number[] = []\nexport function migrate() { (all as number[])!.push(1) }"));
}

/// The benchmark's figures are those of proved scripts, and the samples show how to write one.
#[test]
fn the_bundles_of_the_benchmark_and_the_samples_are_proved() {
    let read = |path: &str| std::fs::read_to_string(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    for (bundle, paths) in [
        ("bench/bundles/chart", &["migration-scripts/to-v2.0.0.js"][..]),
        ("bench/bundles/hashing", &["migration-scripts/to-v2.0.0.js"]),
        ("bench/bundles/reversing", &["migration-scripts/to-v2.0.0.js"]),
        ("bench/bundles/newsroom", &["data-migrations/01-credits.js"]),
        ("bench/bundles/motion", &[INDEX]),
        ("sample-bundles/q/poll-3.0.0/migration-scripts", &["to-v2.0.0.js", "to-v3.0.0.js"]),
        (
            "sample-bundles/livingdocs/magazine-2.0.0/data-migrations",
            &["01-quotes-and-credits.js", "02-teaser.js", "lib/tree.js"],
        ),
        (
            "sample-bundles/desk/pick_and_place",
            &[INDEX, "migrations/gripper.mjs", "../workcell/migrations/parameters.mjs"],
        ),
    ] {
        let texts: Vec<_> = paths.iter().map(|path| read(&format!("{bundle}/{path}"))).collect();
        let mut files: Vec<_> = paths.iter().copied().zip(texts.iter().map(String::as_str)).collect();
        files.push(("needs.txt", "workcell"));
        let scripts = scripts(if paths[0] == INDEX { narrow_rules() } else { node_rules() }, &files);
        assert!(paths.iter().all(|path| scripts.is_inert(path)), "{bundle}");
    }
}
