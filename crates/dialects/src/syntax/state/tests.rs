use std::sync::Arc;

use mstudio_sandbox::{Entry, Files, Mount, Name, Source};

/// The text of `a.js`, which is the script, and of `b.js`.
struct Two(String, &'static str);

impl Source for Two {
    fn entry(&self, _: &Mount, path: &str) -> Entry {
        match path {
            "" => Entry::Folder(["a.js", "b.js"].map(|name| Name { name: name.into(), is_folder: false }).into()),
            "a.js" => Entry::File(self.0.as_bytes().into()),
            "b.js" => Entry::File(self.1.as_bytes().into()),
            _ => Entry::Missing,
        }
    }
}

fn keeps_state(top: &str, body: &str, other: &'static str) -> bool {
    let script = format!("{top};\nexports.migrate = function (item) {{ {body} }};");
    super::keeps_state(&Files::new(Arc::new(Two(script, other)), Mount::Own), &["a.js".to_owned()])
}

#[test]
fn a_write_that_outlives_the_call_is_state() {
    for (top, body) in [
        ("let count = 0", "item.n = ++count"),
        ("let last", "[last] = item.rows"),
        ("const seen = new Set()", "seen.add(item.title)"),
        ("const totals = {}", "totals[item.kind] = 1"),
        ("const totals = { a: 1 }", "delete totals.a"),
        ("const totals = {}", "Object.assign(totals, item)"),
        ("const state = { n: 0 }", "const own = state; own.n++"),
        ("const groups = new Map()", "groups.get(item.kind).push(1)"),
        ("", "globalThis.n = 1"),
        ("", "undeclared = 1"),
        ("", "exports.n = 1"),
        ("", "this.n = (this.n || 0) + 1"),
        ("function id() { return id.n++ }", "item.id = id()"),
        ("const next = (() => { let n = 0; return () => ++n })()", "item.n = next()"),
        ("function counter() { let n = 0; return () => ++n }; const next = counter()", "item.n = next()"),
        ("const all = {}; const put = (map) => { map.x = 1 }; function note(to) { put(to) }", "note(all)"),
        ("const DEFAULTS = { tags: [] }", "item.options = DEFAULTS; item.options.tags.push(1)"),
        ("const DEFAULTS = {}", "const options = item.options || DEFAULTS; options.size = 1"),
        ("const DIGIT = /\\d/g", "item.has = DIGIT.test(item.title)"),
        ("const _ = require('lodash')", "item.id = _.uniqueId()"),
        ("const _ = require('lodash'), cache = {}", "_.set(cache, item.id, 1)"),
    ] {
        assert!(keeps_state(top, body, ""), "{top} / {body}");
    }
}

#[test]
fn ordinary_scripts_keep_none() {
    for (top, body) in [
        ("", "let n = 0; item.rows.forEach((row) => { n++; row.n = n; row.cells.push(1) })"),
        ("let count = 0", "let count = 1; count++"),
        ("const NAMES = { a: 'b' }", "item.name = NAMES[item.name]; delete item.old"),
        ("const NAMES = { a: 'b' }", "let name = NAMES[item.name]; name = name || 'x'; item.name = name"),
        ("const BY_ID = {}; [1, 2].forEach((id) => { BY_ID[id] = true })", "item.known = BY_ID[item.id]"),
        ("const DEFAULTS = {}", "item.options = Object.assign({}, DEFAULTS, item.options); item.options.a = 1"),
        ("const ORDER = [2, 1]", "item.order = [...ORDER].sort()"),
        ("const DIGIT = /\\d/, ALL = /\\d/g", "item.has = DIGIT.test(item.title.replace(ALL, ''))"),
        ("const _ = require('lodash')", "_.set(item, 'a.b', 1); _.get(item, 'a').c = 2"),
        ("const KEY = 'a'; function put(to, key) { to[key] = 1 }", "put(item, KEY)"),
        ("class Row { constructor() { this.cells = [] } }", "item.row = new Row()"),
    ] {
        assert!(!keeps_state(top, body, ""), "{top} / {body}");
    }
}

#[test]
fn only_imported_modules_count() {
    let counter = "let n = 0; exports.next = () => ++n;";
    assert!(keeps_state("const { next } = require('./b')", "item.n = next()", counter));
    assert!(keeps_state("import { next } from './b.js'", "item.n = next()", counter));
    assert!(keeps_state("", "item.n = require('./' + item.kind).next()", counter));
    assert!(!keeps_state("", "item.n = 1", counter));
}
