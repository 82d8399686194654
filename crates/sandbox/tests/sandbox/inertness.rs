//! Which modules may share a realm among documents.

use crate::bundle::{narrow_rules, scripts};

fn is_inert(top: &str, body: &str, other: &str) -> bool {
    let index = format!("{top}\nexport default {{ async a(app, parents) {{ {body} }} }}");
    scripts(narrow_rules(), &[("migrations/index.mjs", &index), ("migrations/other.mjs", other)])
        .is_inert("migrations/index.mjs")
}

#[test]
fn functions_that_change_only_what_they_are_given_are_inert() {
    for (top, body) in [
        ("", "let n = 0; for (const key of Object.keys(app)) app[key] = ++n"),
        ("const OLD = ['0.0', '1.0'], MM = -1 / 1000", "if (OLD.includes(app.version)) app.gap *= MM * Math.PI"),
        ("function put(to, key) { to[key] = Math.round(1.5) }", "put(app, 'a'); console.log(app)"),
        ("export const twice = (n) => Number(n) * 2", "if (app.n === undefined) throw new Error(twice(1))"),
        ("const list = [1]", "const list = []; list.push(new Map())"),
    ] {
        assert!(is_inert(top, body, ""), "{top} / {body}");
    }
}

#[test]
fn any_way_to_leave_something_behind_is_not() {
    for (top, body) in [
        ("let n = 0", "n++"),
        ("var n = 0", "n++"),
        ("const seen = new Set()", "seen.add(1)"),
        ("const all = {}", ""),
        ("const list = [1]", "list.push(1)"),
        ("const list = [1]", "app.list = list"),
        ("const list = [{}]", ""),
        ("const [first] = [1]", ""),
        ("const digit = /a/g", "digit.test('a')"),
        ("const next = (() => { let n = 0; return () => ++n })()", "next()"),
        ("const next = function own() { own.n++ }", "next()"),
        ("function next() {}", "next.n++"),
        ("function next() {}", "next = () => 1"),
        ("function next() {}", "[next] = app.list"),
        ("function next() {}", "({ next } = app)"),
        ("function next() {}", "new next()"),
        ("function next() {}; function mark(own) { own.n = 1 }", "mark(next)"),
        ("function next() {}", "app.own = { next }"),
        ("class Counter { static n = 0 }", ""),
        ("console.log('loaded')", ""),
        ("", "this.n = 1"),
        ("", "super.n = 1"),
        ("", "globalThis.n = 1"),
        ("", "Math.n = 1"),
        ("", "Object.assign(Math, app)"),
        ("", "Object.getPrototypeOf(app).n = 1"),
        ("", "app.constructor.n = 1"),
        ("", "app['__proto__'].n = 1"),
        ("", "const { constructor } = app"),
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
fn all_that_it_imports_must_be_inert_too() {
    let (top, body) = ("import { next } from './other.mjs'", "app.n = next()");
    assert!(is_inert(top, body, "import './index.mjs'\nexport const next = () => 1"));
    assert!(!is_inert(top, body, "let n = 0\nexport const next = () => ++n"));
    assert!(!is_inert("import { next } from './absent.mjs'", body, ""));
    assert!(!is_inert("import util from 'node:util'", "", ""));
}
