//! Loading ES modules, CommonJS and JSON, from the bundle and from its dependencies.

use mstudio_sandbox::{FailureKind, Packages, Realm, Rules};

use crate::bundle::{json, line, narrow_rules, node_rules, place, result, scripts};

#[test]
fn an_es_module_imports_its_neighbours() {
    let files = [
        ("migrations/index.mjs", "import { twice } from './lib/twice.mjs'; export const result = twice(21);"),
        ("migrations/lib/twice.mjs", "import two from '../two.mjs'; export const twice = (n) => n * two;"),
        ("migrations/two.mjs", "export default await Promise.resolve(2);"),
    ];
    assert_eq!(result(narrow_rules(), &files).unwrap(), "42");
}

#[test]
fn commonjs_is_sloppy_and_requires_files_and_json() {
    let main = "leaked = 010; exports.result = [leaked, require('./lib/a').a, require('./d').n, this === exports];";
    let files = [("main.js", main), ("lib/a.js", "module.exports = { a: __filename };"), ("d.json", r#"{"n":1}"#)];
    assert_eq!(result(node_rules(), &files).unwrap(), r#"[8,"/bundles/self/lib/a.js",1,true]"#);
}

#[test]
fn commonjs_modules_may_require_each_other() {
    let files = [
        ("a.js", "exports.early = 1; exports.result = require('./b.js').seen; exports.late = 2;"),
        ("b.js", "exports.seen = Object.keys(require('./a.js'));"),
    ];
    assert_eq!(result(node_rules(), &files).unwrap(), r#"["early"]"#);
}

#[test]
fn the_two_formats_load_each_other() {
    let files = [
        ("main.mjs", "import all, { n } from './b.cjs'; export const result = [all.n, n];"),
        ("b.cjs", "exports.n = require('./c.mjs').n;"),
        ("c.mjs", "export const n = 3;"),
    ];
    assert_eq!(result(node_rules(), &files).unwrap(), "[3,3]");
}

#[test]
fn json_is_imported_with_either_keyword() {
    for statement in [
        "import m from '../manifest.json' with { type: 'json' };",
        "import m from '../manifest.json' assert { type: 'json' };",
        "import m from '../manifest.json' assert{type:'json'}",
        "const m = (await import('../manifest.json', { with: { type: 'json' } })).default;",
        "const m = (await import('../manifest.json', { assert: { type: 'json' } })).default;",
    ] {
        let main = format!("{statement}\nexport const result = m.version;");
        let files = [("migrations/index.mjs", main.as_str()), ("manifest.json", r#"{"version":"1.1"}"#)];
        assert_eq!(result(narrow_rules(), &files).unwrap(), r#""1.1""#, "{statement}");
    }
}

#[test]
fn a_dependency_imports_its_own_files_and_dependencies() {
    let files = [
        ("migrations/index.mjs", "export { result } from 'shared/migrations/a.mjs';"),
        ("../shared/needs.txt", "base"),
        ("../shared/migrations/a.mjs", "export * from './b.mjs';"),
        ("../shared/migrations/b.mjs", "export * from 'base/migrations/c.mjs';"),
        ("../base/migrations/c.mjs", "export const result = import.meta.url;"),
    ];
    assert_eq!(result(narrow_rules(), &files).unwrap(), r#""file:///bundles/base/migrations/c.mjs""#);
}

#[test]
fn what_is_out_of_reach_is_denied_at_its_import() {
    for specifier in [
        "../secret.mjs",
        "../../shared/migrations/a.mjs",
        "/secret.mjs",
        "file:///secret.mjs",
        "other/migrations/a.mjs",
        "shared/secret.mjs",
        "node:child_process",
        "net",
        "studio:prelude",
    ] {
        let main = format!("\nimport '{specifier}';");
        let files = [
            ("migrations/index.mjs", main.as_str()),
            ("secret.mjs", ""),
            ("../shared/secret.mjs", ""),
            ("../shared/migrations/a.mjs", ""),
            ("../other/migrations/a.mjs", ""),
        ];
        let failure = result(narrow_rules(), &files).unwrap_err();
        assert_eq!(failure.kind, FailureKind::ImportDenied, "{specifier}: {failure}");
        assert_eq!(place(&failure.location), "migrations/index.mjs:2:8", "{specifier}");
    }
}

#[test]
fn a_missing_module_or_dependency_is_named() {
    for (specifier, named) in [("./gone.mjs", "'./gone.mjs'"), ("absent/migrations/a.mjs", "'absent' was not found")] {
        let main = format!("import '{specifier}';");
        let failure = result(narrow_rules(), &[("migrations/index.mjs", &main)]).unwrap_err();
        assert!(failure.message.contains(named), "{failure}");
        assert_eq!(line(&failure.location), "migrations/index.mjs:1");
    }
}

#[test]
fn a_realm_names_the_dependency_whose_absence_failed_it() {
    for (main, expected) in [
        ("import 'absent/migrations/a.mjs';", Some("absent")),
        ("await import('absent/migrations/a.mjs');", Some("absent")),
        ("import './required.cjs';", Some("absent")),
        ("import './gone.mjs';", None),
        ("await import('absent/migrations/a.mjs').catch(() => {}); throw new Error('another cause');", None),
    ] {
        let files = [("migrations/index.mjs", main), ("migrations/required.cjs", "require('absent/migrations/a');")];
        let realm = Realm::new(&scripts(narrow_rules(), &files)).unwrap();
        assert!(realm.load("migrations/index.mjs").result.is_err(), "{main}");
        assert_eq!(realm.missing_dependency().as_deref(), expected, "{main}");
    }
}

#[test]
fn a_missing_export_is_placed_at_its_import() {
    let files = [("main.mjs", "\nimport { gone } from './b.mjs';"), ("b.mjs", "export const here = 1;")];
    let failure = result(node_rules(), &files).unwrap_err();
    assert!(failure.message.contains("gone"), "{failure}");
    assert_eq!(place(&failure.location), "main.mjs:2:10");
}

#[test]
fn a_host_without_modules_denies_require() {
    let rules = Rules { packages: Packages::None, ..node_rules() };
    let failure = result(rules, &[("main.js", "\nrequire('./b.js');"), ("b.js", "")]).unwrap_err();
    assert_eq!((failure.kind, line(&failure.location)), (FailureKind::ImportDenied, "main.js:2".to_owned()));
}

#[test]
fn each_realm_starts_with_fresh_module_state() {
    let files = [
        ("main.mjs", "import b from './b.cjs'; import c from './c.mjs'; export const result = [++b.n, ++c.n];"),
        ("b.cjs", "exports.n = 0;"),
        ("c.mjs", "export default { n: 0 };"),
    ];
    let scripts = scripts(node_rules(), &files);
    for _ in 0..3 {
        let exports = Realm::new(&scripts).unwrap().load("main.mjs").result.unwrap();
        assert_eq!(json(&exports.get("result").unwrap()), "[1,1]");
    }
}
