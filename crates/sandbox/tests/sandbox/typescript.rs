//! TypeScript runs as its compiled form would, and its errors are placed in what the user wrote.

use crate::bundle::{node_rules, place, result};

#[test]
fn types_go_and_enums_stay() {
    let main = "import { Shape, Kind } from './shapes.js';
        import type { Gone } from './gone';
        import { Box } from './lib';
        const shape = { kind: Kind.Round } satisfies Shape as Shape;
        export const result: unknown[] = [shape.kind!, Kind[0], new Box<number>(3).size];";
    let files = [
        ("main.ts", main),
        ("shapes.ts", "export enum Kind { Flat, Round }\nexport interface Shape { kind?: Kind }"),
        ("lib/index.ts", "export class Box<T> { constructor(public size: T) {} }"),
    ];
    assert_eq!(result(node_rules(), &files).unwrap(), r#"[1,"Flat",3]"#);
}

#[test]
fn commonjs_is_imported_as_the_compiler_would() {
    let main = "import compiled from './compiled'; import * as plain from './plain'; import { n } from './data.json';
        import data from './data.json' assert { type: 'json' };
        export const result = [compiled, plain.n, n, data.n, require('./plain').n, __dirname];";
    let files = [
        ("main.ts", main),
        ("compiled.js", "exports.__esModule = true; exports.default = 1;"),
        ("plain.js", "exports.n = 2;"),
        ("data.json", r#"{"n":3}"#),
    ];
    assert_eq!(result(node_rules(), &files).unwrap(), r#"[1,2,3,3,2,"/bundles/self"]"#);
}

#[test]
fn typescript_may_be_commonjs() {
    for main in ["import type { A } from './a'; module.exports = { result: 1 as A };", "export = { result: 1 };"] {
        assert_eq!(result(node_rules(), &[("main.ts", main)]).unwrap(), "1", "{main}");
    }
}

#[test]
fn errors_are_placed_in_the_source() {
    for (main, expected) in [
        ("interface A {\n  n: number\n}\n\nexport const a: A = ['😀' as string, missing];", "main.ts:5:37"),
        ("type A = 1;\r\nconst a: A = 1;\r\n    missing(require, a);\r\nexport {};", "main.ts:3:5"),
        ("type A = 1;\nconst a: = 1;", "main.ts:2:10"),
    ] {
        assert_eq!(place(&result(node_rules(), &[("main.ts", main)]).unwrap_err().location), expected, "{main}");
    }
}
