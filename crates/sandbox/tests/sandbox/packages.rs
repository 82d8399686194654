//! Node's rules for finding packages, and what stands in for the modules that we lack.

use mstudio_sandbox::{Failure, FailureKind};

use crate::bundle::{line, node_rules, result};

const EXPORTS: &str = r#"{"exports": {
    ".": {"types": "./no.d.ts", "browser": "./no.js", "import": "./esm.mjs", "require": "./cjs.js"},
    "./parts/*": "./lib/*.js", "./parts/private/*": null}}"#;

fn with_packages(path: &str, main: &str) -> Result<String, Failure> {
    let files = [
        (path, main),
        (
            "package.json",
            r##"{"name": "tool", "exports": {"./local": "./local.js"}, "imports": {"#local": "./local.js"}}"##,
        ),
        ("local.js", "module.exports = 'local';"),
        ("node_modules/@org/mapped/package.json", EXPORTS),
        ("node_modules/@org/mapped/esm.mjs", "export default 'esm';"),
        ("node_modules/@org/mapped/cjs.js", "module.exports = 'cjs';"),
        ("node_modules/@org/mapped/lib/a.js", "module.exports = 'part';"),
        ("node_modules/@org/mapped/lib/private/b.js", ""),
        ("node_modules/old/package.json", r#"{"main": "lib"}"#),
        ("node_modules/old/lib/index.js", "module.exports = require('inner');"),
        ("node_modules/old/node_modules/inner.js", "module.exports = 'nested';"),
        ("node_modules/inner/index.js", "module.exports = 'hoisted';"),
        ("node_modules/typed/package.json", r#"{"type": "module"}"#),
        ("node_modules/typed/index.js", "globalThis.kind = typeof module;"),
        ("node_modules/native/index.node", "\u{7f}ELF"),
    ];
    result(node_rules(), &files)
}

#[test]
fn require_follows_nodes_rules() {
    for (specifier, expected) in [
        ("@org/mapped", "cjs"),
        ("@org/mapped/parts/a", "part"),
        ("old", "nested"),
        ("inner", "hoisted"),
        ("tool/local", "local"),
        ("#local", "local"),
        ("/bundles/self/local", "local"),
    ] {
        let main = format!("exports.result = require('{specifier}');");
        assert_eq!(with_packages("a/b/main.js", &main).unwrap(), format!("\"{expected}\""), "{specifier}");
    }
}

#[test]
fn import_takes_its_own_condition_and_the_packages_type() {
    let main = "import mapped from '@org/mapped'; import 'typed'; export const result = [mapped, kind];";
    assert_eq!(with_packages("main.js", main).unwrap(), r#"["esm","undefined"]"#);
}

#[test]
fn what_a_package_does_not_export_is_not_found() {
    for specifier in ["@org/mapped/cjs.js", "@org/mapped/parts/private/b", "gone", "#gone"] {
        let failure = with_packages("main.js", &format!("\nrequire('{specifier}');")).unwrap_err();
        assert!(failure.message.contains(specifier), "{failure}");
        assert_eq!(line(&failure.location), "main.js:2");
    }
    let optional = "try { require('gone'); } catch (error) { exports.result = error.code; }";
    assert_eq!(with_packages("main.js", optional).unwrap(), r#""MODULE_NOT_FOUND""#);
}

#[test]
fn a_module_that_we_lack_loads_and_fails_by_name_when_used() {
    for (path, load, used, name) in [
        ("main.js", "const { gzipSync } = require('zlib');", "gzipSync('')", "node:zlib.gzipSync"),
        ("main.mjs", "import { execSync } from 'child_process';", "execSync('')", "node:child_process.execSync"),
        ("main.js", "class Own extends require('stream').Readable {}", "new Own()", "node:stream.Readable"),
        ("main.js", "const native = require('native');", "native.run()", "node_modules/native/index.node.run"),
        ("main.js", "const { createSign } = require('crypto');", "createSign('md5')", "crypto.createSign"),
    ] {
        with_packages(path, load).expect(load);
        let failure = with_packages(path, &format!("{load}\n{used};")).unwrap_err();
        assert_eq!(failure.kind, FailureKind::ImportDenied);
        assert!(failure.message.contains(name), "{failure}");
    }
}

#[test]
fn the_stack_names_a_file_as_its_own_filename_does() {
    let main = "const [before, holder] = [Error.prepareStackTrace, {}];
        Error.prepareStackTrace = (_, sites) => sites[0].getFileName();
        Error.captureStackTrace(holder);
        const name = holder.stack;
        Error.prepareStackTrace = before;
        exports.result = [name === __filename, typeof new Error().stack];";
    assert_eq!(with_packages("a/main.js", main).unwrap(), r#"[true,"string"]"#);
}

#[test]
fn a_name_that_commonjs_does_not_export_is_placed_at_its_import() {
    let failure = with_packages("main.mjs", "\nimport { gone } from './local.js';").unwrap_err();
    assert_eq!(failure.message, "SyntaxError: Could not find export 'gone' in module 'local.js'");
    assert_eq!(line(&failure.location), "main.mjs:2");
}
