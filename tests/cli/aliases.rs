//! `paths` in `tsconfig.json`, in a confined worker and in the journal.

use crate::harness::Scratch;

#[test]
fn a_module_behind_an_alias_runs_and_counts_for_the_scripts_checksum() {
    let script = "import { factor } from '@lib/factor'; import type { Item } from '@lib/types';
        export function migrate(item: Item) { item.n *= factor; return { isChanged: true, item }; }";
    let scratch = Scratch::new();
    scratch
        .write("tool/package.json", r#"{"name": "q-tool", "version": "2.0.0"}"#)
        .write("tool/tsconfig.json", r#"{"extends": "./base.json"}"#)
        .write("tool/base.json", r#"{"compilerOptions": {"paths": {"@lib/*": ["./lib/*"]}}}"#)
        .write("tool/migration-scripts/to-v2.0.0.ts", script)
        .write("tool/lib/factor.ts", "export const factor: number = 10;")
        .write("tool/lib/types.ts", "export interface Item { n: number }")
        .write("items/a.json", r#"{"_id": "a", "n": 1}"#);
    let migrate = |exit| {
        let report = scratch.run("migrate tool items --in-place --format json").exits(exit).json();
        assert_eq!(scratch.read_json("items/a.json")["n"], 10);
        report["documents"][0]["status"].clone()
    };
    assert_eq!(migrate(0), "changed");
    scratch.replace("tool/lib/types.ts", "n: number", "n: number; title: string");
    assert_eq!(migrate(0), "unchanged");
    scratch.replace("tool/lib/factor.ts", "10", "20");
    assert_eq!(migrate(1), "conflict");
}
