//! Which file a specifier means: beside Node's own answers, through `tsconfig.json`, and what is read to find out.

use std::{
    process::Command,
    sync::{Arc, Mutex},
};

use mstudio_sandbox::{Entry, Failure, FailureKind, Files, Mount, Realm, Rules, Scripts, Source};

use crate::bundle::{files, narrow_rules, node_rules, place, result, scripts};

const MANIFESTS: &[(&str, &str)] = &[
    (
        "package.json",
        r##"{"name": "tool", "exports": {"./self": "./a.js"}, "imports": {"#a": "./a.js", "#lib/*": "./lib/*.js", "#old": "old"}}"##,
    ),
    ("entry/package.json", r#"{"main": "./start"}"#),
    ("node_modules/old/package.json", r#"{"main": "lib", "browser": "./no.js", "module": "./no.js"}"#),
    ("node_modules/unset/package.json", r#"{"exports": null, "main": "main.js"}"#),
    (
        "node_modules/@org/new/package.json",
        r#"{"exports": {".": [{"browser": "./no.js"}, {"node": {"import": "./no.js", "default": "./yes.js"}}],
            "./p/*": "./parts/*.js", "./p/hidden/*": null, "./up": "../../old/no.js", "./gone": "./gone.js",
            "./off": {"node": null, "default": "./no.js"}, "./next": [{"node": null, "default": "./no.js"}, "./yes.js"]}}"#,
    ),
    ("node_modules/twice/package.json", r#"{"//": "a", "main": "index.js", "//": "b", "main": "main.js"}"#),
    ("node_modules/listed/package.json", r#"{"exports": "./index.js"}"#),
];
const MODULES: &str = "a.js a.json data.json lib.js lib/index.js lib/b.js entry/start.js entry/index.js only/index.json \
    c#/d.js e#f.js dotted.name.js node_modules/old/lib/index.js node_modules/old/no.js node_modules/single.js \
    node_modules/unset/main.js node_modules/@org/new/yes.js node_modules/@org/new/no.js node_modules/@org/new/parts/a.js \
    node_modules/@org/new/parts/hidden/a.js lib/node_modules/near/index.js node_modules/near/index.js \
    node_modules/near/far.js node_modules/twice/index.js node_modules/twice/main.js node_modules/both.js \
    node_modules/both/index.js node_modules/listed.js node_modules/listed/index.js";
/// As written in `lib/main.js`.
const SPECIFIERS: &str = ". ./ .. ./b ./b.js ./b/ ../a ../a.json ../data ../lib ../lib/ ../lib/. ../entry ../entry/ \
    ../only ../c#/d ../e#f ../dotted.name ../a?query ../a#part ../gone old old/ old/no old/gone single unset near near/far \
    @org/new @org/new/p/a @org/new/p/hidden/a @org/new/yes.js @org/new/up @org/new/gone @org/new/off @org tool/self tool/a.js #a \
    #lib/b #old #gone gone @org/new/next twice both both/ both/index listed";

#[test]
fn require_finds_what_node_finds() {
    let main = format!(
        "const root = __dirname.slice(0, -'lib'.length);
        const find = (name) => {{ try {{ return require.resolve(name).slice(root.length); }} catch {{ return null; }} }};
        exports.result = '{SPECIFIERS}'.split(' ').map((name) => name + ': ' + find(name)?.replaceAll('\\\\', '/'));"
    );
    let mut bundle = vec![("lib/main.js", main.as_str())];
    bundle.extend(MODULES.split(' ').map(|path| (path, "{}")).chain(MANIFESTS.iter().copied()));
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in &bundle {
        let path = folder.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let print = "JSON.stringify(require('./lib/main.js').result)";
    let node = Command::new("node").args(["-p", print]).env_remove("NODE_PATH").current_dir(&folder).output().unwrap();
    let expected: Vec<String> = serde_json::from_slice(&node.stdout).unwrap();
    let found: Vec<String> = serde_json::from_str(&result(node_rules(), &bundle).unwrap()).unwrap();
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(&expected) {
        assert_eq!(found, expected);
    }
}

#[test]
fn imports_can_lead_to_a_module_of_node() {
    let bundle = [
        ("main.mjs", "export { sep as result } from '#path';"),
        ("package.json", r##"{"imports": {"#path": {"node": "path", "default": "./no.js"}}}"##),
        ("node_modules/path/index.js", "exports.sep = 'the package';"),
    ];
    assert_eq!(result(node_rules(), &bundle).unwrap(), r#""/""#);
}

#[test]
fn a_folders_main_cannot_lead_out_of_reach() {
    let load = |main: &str| {
        let manifest = format!(r#"{{"main": "{main}"}}"#);
        let bundle = [
            ("migrations/index.cjs", "exports.result = require('shared/migrations/lib');"),
            ("../shared/migrations/lib/package.json", &manifest),
            ("../shared/migrations/near.js", "module.exports = 1;"),
            ("../shared/secret.js", ""),
            ("../other/migrations/a.js", ""),
        ];
        result(narrow_rules(), &bundle).map_err(|failure| failure.kind)
    };
    assert_eq!(load("../near"), Ok("1".to_owned()));
    assert_eq!(load("../../secret"), Err(FailureKind::ImportDenied));
    assert_eq!(load("../../../other/migrations/a"), Err(FailureKind::ScriptError));
}

const ALIASES: &str = r#"{
    // As `tsc --init` writes it: with comments and trailing commas.
    "compilerOptions": { "paths": {
        "@/*": ["./generated/*", "./src/*"], /* The first that exists counts. */
        "@/deep/*": ["./deeper/*"],
        "exact": ["./src/a.ts"],
        "installed": ["./src/a.ts"],
        "outside": ["../a.ts", "./src/a.ts"],
    }, },
}"#;

/// What `path` gets when it imports the default of a specifier.
fn imported(rules: Rules, path: &str, specifier: &str, configs: &[(&str, &str)]) -> Result<String, Failure> {
    let main = format!("\nexport {{ default as result }} from '{specifier}';");
    let mut bundle = vec![
        (path, main.as_str()),
        ("src/a.ts", "export default 'a' as string;"),
        ("src/b.ts", "export default 'b';"),
        ("src/folder/index.ts", "export default 'index';"),
        ("generated/b.js", "module.exports = 'generated';"),
        ("deeper/a.ts", "export default 'deeper';"),
        ("node_modules/installed/index.js", "module.exports = 'package';"),
    ];
    bundle.extend(configs);
    result(rules, &bundle).map(|json| json.trim_matches('"').to_owned())
}

#[test]
fn paths_lead_where_typescript_says() {
    for (specifier, expected) in [
        ("@/a", "a"),
        ("@/a.js", "a"),
        ("@/b", "generated"),
        ("@/folder", "index"),
        ("@/deep/a", "deeper"),
        ("exact", "a"),
    ] {
        let found = imported(node_rules(), "scripts/main.ts", specifier, &[("tsconfig.json", ALIASES)]);
        assert_eq!(found.unwrap(), expected, "{specifier}");
    }
}

#[test]
fn a_name_that_is_a_package_and_an_alias_is_refused() {
    let import = |path, config| {
        imported(node_rules(), path, "installed", &[("tsconfig.json", config), ("types/installed.d.ts", "")])
    };
    let failure = import("main.ts", ALIASES).unwrap_err();
    assert!(failure.message.contains("both an installed package and an alias of src/a.ts"), "{failure}");
    assert_eq!(import("main.mjs", ALIASES).unwrap(), "package");
    for only_types in [
        r#"{"compilerOptions": {"paths": {"*": ["./types/*", "./node_modules/*"]}}}"#,
        r#"{"compilerOptions": {"paths": {"installed": ["./types/installed.d.ts"]}}}"#,
    ] {
        assert_eq!(import("main.ts", only_types).unwrap(), "package");
    }
}

#[test]
fn typescript_takes_a_source_before_data_of_the_same_name() {
    let files = [("tsconfig.json", ALIASES), ("src/a.json", r#""data""#), ("src/folder/index.json", r#""data""#)];
    for (specifier, expected) in [("./src/a", "a"), ("@/a", "a"), ("./src/folder", "index"), ("./src/a.json", "data")] {
        assert_eq!(imported(node_rules(), "main.ts", specifier, &files).unwrap(), expected, "{specifier}");
    }
}

#[test]
fn the_nearest_tsconfig_counts_with_all_that_it_extends() {
    let configs = [
        ("tsconfig.json", r#"{"compilerOptions": {"baseUrl": "deeper"}}"#),
        ("scripts/tsconfig.json", r#"{"extends": ["preset", "../config/base"]}"#),
        ("config/base.json", r#"{"compilerOptions": {"baseUrl": "../src"}}"#),
        ("node_modules/preset/tsconfig.json", r#"{"compilerOptions": {"paths": {"~*": ["folder/*"]}}}"#),
    ];
    for (path, specifier, expected) in
        [("main.ts", "a", "deeper"), ("scripts/main.ts", "a", "a"), ("scripts/main.ts", "~index", "index")]
    {
        assert_eq!(imported(node_rules(), path, specifier, &configs).unwrap(), expected, "{path} {specifier}");
    }
}

#[test]
fn javascript_and_packages_have_no_aliases() {
    for path in ["main.mjs", "node_modules/package/main.ts"] {
        let failure = imported(node_rules(), path, "@/a", &[("tsconfig.json", ALIASES)]).unwrap_err();
        assert!(failure.message.contains("not in the bundle's node_modules"), "{failure}");
    }
}

#[test]
fn an_alias_reaches_no_further_than_a_path() {
    let configs = [("tsconfig.json", ALIASES)];
    let only_scripts = Rules { reach: vec!["migrations".to_owned()], ..node_rules() };
    for (rules, specifier) in [(node_rules(), "outside"), (only_scripts, "@/a"), (narrow_rules(), "@/a")] {
        let failure = imported(rules, "migrations/main.ts", specifier, &configs).unwrap_err();
        assert_eq!(failure.kind, FailureKind::ImportDenied, "{specifier}: {failure}");
    }
}

#[test]
fn an_alias_that_leads_to_nothing_says_where_it_looked() {
    let failure = imported(node_rules(), "main.ts", "@/gone", &[("tsconfig.json", ALIASES)]).unwrap_err();
    assert!(failure.message.contains("generated/gone or src/gone"), "{failure}");
    assert_eq!(place(&failure.location), "main.ts:2:35");
}

#[test]
fn a_broken_tsconfig_fails_only_the_imports_that_need_it() {
    for (config, cause) in [
        ("{\n\"compilerOptions\": ]", "line 2"),
        (r#"{"extends": "@gone/base", "compilerOptions": {"paths": {"@/*": ["./src/*"]}}}"#, "extends '@gone/base'"),
        (r#"{"extends": "./tsconfig.json"}"#, "extends itself"),
    ] {
        let import = |specifier| imported(node_rules(), "main.ts", specifier, &[("tsconfig.json", config)]);
        assert_eq!([import("./src/a").unwrap(), import("installed").unwrap()], ["a", "package"]);
        let failure = import("@/a").unwrap_err();
        assert!(failure.message.contains("tsconfig.json") && failure.message.contains(cause), "{failure}");
        assert_eq!(place(&failure.location), "main.ts:2:35");
    }
}

#[test]
fn the_analyses_follow_an_alias() {
    for (module, is_inert) in
        [("export const next = () => 1;", true), ("let n = 0; export const next = () => ++n;", false)]
    {
        let main = "import { next } from '@/next'; export function migrate(item) { item.n = next(); }";
        let scripts = scripts(node_rules(), &[("main.ts", main), ("src/next.ts", module), ("tsconfig.json", ALIASES)]);
        assert_eq!(scripts.is_inert("main.ts"), is_inert, "{module}");
        assert_eq!(scripts.files_named("@/next", "main.ts"), ["src/next.ts"; 2]);
        assert_eq!(scripts.module_named("@/next", "main.ts").as_deref(), Some("src/next.ts"));
    }
}

/// Records each path that is asked for, and whether it is a file.
struct RecordingSource(Files, Mutex<Vec<(String, bool)>>);

impl Source for RecordingSource {
    fn entry(&self, _: &Mount, path: &str) -> Entry {
        let entry = self.0.entry(path);
        self.1.lock().unwrap().push((path.to_owned(), matches!(entry, Entry::File(_))));
        entry
    }
}

/// A journal holds a checksum of the files that were read, so one more would make a bundle look changed.
#[test]
fn resolving_reads_only_the_files_that_decide_and_only_once() {
    let main = "import type { A } from '@/types'; import { B } from '@/types';
        import './lib'; import './sub/a'; import 'installed'; export const b: B = 1;";
    let bundle = [
        ("scripts/main.ts", main),
        ("scripts/package.json", "{}"),
        ("scripts/lib/index.ts", ""),
        ("scripts/sub/a.ts", ""),
        ("scripts/sub/package.json", "{}"),
        ("node_modules/installed/package.json", r#"{"main": "main.cjs"}"#),
        ("node_modules/installed/main.cjs", ""),
        ("src/types.ts", ""),
        ("package.json", "{}"),
        ("tsconfig.json", r#"{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}}"#),
    ];
    let recorder = Arc::new(RecordingSource(files(&bundle), Mutex::default()));
    let scripts = Scripts::new(Files::new(recorder.clone(), Mount::Own), node_rules());
    let load = || drop(Realm::new(&scripts).unwrap().load("scripts/main.ts").result.unwrap());
    load();
    assert!(scripts.files_named("@/types", "scripts/main.ts").is_empty());
    assert_eq!(scripts.module_named("@/types", "scripts/main.ts"), None);

    let asked = std::mem::take(&mut *recorder.1.lock().unwrap());
    let is_read = |path: &&str| asked.contains(&((*path).to_owned(), true));
    let unread: Vec<_> = bundle.iter().map(|(path, _)| *path).filter(|path| !is_read(path)).collect();
    assert_eq!(unread, ["scripts/sub/package.json", "src/types.ts", "package.json"]);
    load();
    assert_eq!(*recorder.1.lock().unwrap(), []);
}
