//! `node:fs` reads what the dialect allows, and nothing else is open to a script.

use mstudio_sandbox::{Failure, FailureKind};

use crate::bundle::{line, narrow_rules, result};

/// The value of an expression on line 2 of a script.
fn value(expression: &str) -> Result<String, Failure> {
    let main = format!(
        "import fs from 'node:fs'; import {{ readFile, writeFile }} from 'fs/promises'; import path from 'path'; \
         import {{ fileURLToPath }} from 'url'; import {{ createRequire }} from 'module'; \
         import {{ sharedManifest }} from 'shared/migrations/reader.mjs';\nexport const result = {expression};"
    );
    let reader = "import { readFileSync } from 'fs';
        export const sharedManifest = () => readFileSync(new URL('../manifest.json', import.meta.url), 'utf8');";
    let files = [
        ("migrations/index.mjs", main.as_str()),
        ("migrations/é 1%.txt", "grüße"),
        ("manifest.json", "7"),
        ("sources/app.lf", "app {}"),
        ("../shared/manifest.json", "8"),
        ("../shared/migrations/reader.mjs", reader),
    ];
    result(narrow_rules(), &files)
}

#[test]
fn a_script_reads_its_own_files() {
    for (expression, expected) in [
        ("JSON.parse(fs.readFileSync(new URL('../manifest.json', import.meta.url)))", "7"),
        ("await readFile(new URL('é 1%25.txt', import.meta.url), { encoding: 'utf-8' })", r#""grüße""#),
        ("fs.readFileSync(path.join(path.dirname(fileURLToPath(import.meta.url)), '..', 'manifest.json'))[0]", "55"),
        ("await new Promise((done) => fs.readFile('manifest.json', 'utf8', (_, text) => done(text)))", r#""7""#),
        ("fs.readdirSync(import.meta.dirname)", r#"["index.mjs","é 1%.txt"]"#),
        ("[fs.existsSync('migrations/gone'), fs.statSync('migrations').isDirectory()]", "[false,true]"),
        ("await readFile('migrations/gone').catch((error) => error.code)", r#""ENOENT""#),
        ("createRequire(import.meta.url)('../manifest.json')", "7"),
        ("(await import(new URL('../manifest.json', import.meta.url))).default", "7"),
        ("sharedManifest()", r#""8""#),
        ("process.env", "{}"),
    ] {
        assert_eq!(value(expression).unwrap(), expected, "{expression}");
    }
}

#[test]
fn all_else_is_denied_at_its_line() {
    for expression in [
        "fs.readFileSync('sources/app.lf')",
        "fs.readFileSync('migrations/../sources/app.lf')",
        "fs.readFileSync('../shared/manifest.json')",
        "fs.readFileSync('/elsewhere/file')",
        "fs.readdirSync('.')",
        "fs.existsSync('/elsewhere')",
        "fs.readFileSync(0)",
        "fs.writeFileSync('manifest.json', '')",
        "await writeFile('manifest.json', '')",
        "fs.createReadStream('manifest.json')",
        "process.stdin.on('data', () => {})",
        "process.exit(1)",
        "await fetch('about:blank')",
        "createRequire('/bundles/shared/migrations/reader.mjs')('../manifest.json')",
    ] {
        let failure = value(expression).expect_err(expression);
        assert_eq!(failure.kind, FailureKind::ImportDenied, "{expression}: {failure}");
        assert_eq!(line(&failure.location), "migrations/index.mjs:2", "{expression}");
    }
}

#[test]
fn an_import_made_at_run_time_is_held_to_the_same_rules() {
    for expression in ["await import('child_process')", "await (0, eval)(\"import('sources/app.lf')\")"] {
        assert_eq!(value(expression).unwrap_err().kind, FailureKind::ImportDenied, "{expression}");
    }
}
