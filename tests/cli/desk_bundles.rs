//! Where a Desk bundle comes from, and what its scripts can reach.

use serde_json::json;

use crate::{
    desk::*,
    harness::{Scratch, codes, finding},
};

fn tar(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, content) in files {
        let mut header = tar::Header::new_ustar();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        header.set_size(content.len() as u64);
        header.set_cksum();
        builder.append(&header, *content).unwrap();
    }
    builder.into_inner().unwrap()
}

fn compiled(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut gzip, &tar(files)).unwrap();
    tar(&[("content", &gzip.finish().unwrap())])
}

fn name_after(scratch: &Scratch, flags: &str) -> serde_json::Value {
    let (report, result) = preview(scratch, &[app("a", json!({}))], flags);
    assert_eq!(codes(&report), [""; 0], "{report:#}");
    result[0]["name"].clone()
}

#[test]
fn a_compiled_bundle_gives_its_script_types_and_defaults() {
    let machine = json!({
        "parameter": { "struct": { "x": { "float": 120.0 }, "y": null, "l": { "array": [{ "string": "s" }] } } },
        "state": { "parameterType": { "structType": { "x": { "baseType": "float" }, "y": { "baseType": "int" }, "l": { "other": 1 } } } },
    });
    let scratch = Scratch::new();
    scratch.write(
        "b",
        compiled(&[
            ("manifest.json", br#"{"name":"b","version":"5.3.0","dependencies":["absent"]}"#),
            ("statemachines/a.json", machine.to_string().as_bytes()),
            ("migrations/index.mjs", b"export default { async a(element) { element.parameter.y = 2 } }"),
        ]),
    );
    let (report, result) = preview(&scratch, &[app("a", json!({}))], "");
    assert_eq!(report["bundle"], json!({ "name": "b", "version": "5.3.0" }));
    assert_eq!(result[0]["parameter"], json!({ "y": 2, "x": 120, "l": ["s"] }));
}

#[test]
fn a_damaged_archive_and_an_entry_that_leads_outside_are_refused() {
    let whole = compiled(&[("manifest.json", br#"{"version":"1"}"#)]);
    let scratch = Scratch::new();
    scratch.write("cut.bundle", &whole[..560]).write("out.bundle", compiled(&[("../evil", b"x")]));
    scratch.run("check cut.bundle").exits(2).says("damaged");
    scratch.run("check out.bundle").exits(2).says("'../evil' points outside");
}

#[test]
fn an_unreadable_source_is_a_finding_and_its_parameters_stay() {
    let scratch = bundle("export default {}");
    scratch.write("b/sources/a.lf", "a {\n  parameterType { float }\n}");
    let (report, result) = preview(&scratch, &[app("a", json!({ "kept": 1 }))], "");
    let found = finding(&report, "unreadable-bundle");
    assert_eq!((&found["file"], &found["line"], &found["column"]), (&json!("sources/a.lf"), &json!(2), &json!(25)));
    assert_eq!(result[0]["parameter"], json!({ "kept": 1 }));
}

#[test]
fn a_declared_dependency_is_found_beside_the_bundle_or_by_flag() {
    let scratch = bundle(
        "import { word } from 'A/migrations/words.mjs'\nexport default { async a(element) { element.name = word } }",
    );
    scratch.run("check b").exits(1).says("import-denied").says("not among the dependencies in manifest.json");
    scratch.write("b/manifest.json", r#"{"version":"1.1","dependencies":["A","never_imported"]}"#);
    scratch.run("check b").exits(1).says("The dependency 'A' was not found").says("with --with");
    for (folder, word) in [("a-2.0", "sibling"), ("far/away", "flag")] {
        scratch.write(&format!("{folder}/manifest.json"), r#"{"name":"A","version":"2.0"}"#);
        scratch.write(&format!("{folder}/migrations/words.mjs"), format!("export const word = '{word}'"));
    }
    assert_eq!(name_after(&scratch, ""), "sibling");
    assert_eq!(name_after(&scratch, "--with far/away"), "flag");
}

#[test]
fn a_script_imports_and_reads_its_migrations_and_manifest() {
    let scratch = bundle(
        "import { readFileSync } from 'node:fs'
         import one from '../manifest.json' with { type: 'json' }
         import two from './table.json' assert { type: 'json' }
         const three = readFileSync(new URL('./table.json', import.meta.url), 'utf8')
         export default { async a(element) { element.name = [one.version, two[0], three].join() } }",
    );
    assert_eq!(name_after(scratch.write("b/migrations/table.json", "[7]"), ""), "1.1,7,[7]");
}

#[test]
fn a_script_reaches_nothing_else() {
    let reaches = [
        "await import('../resources/secret.mjs')",
        "await import('../../secret.mjs')",
        "await import('./link.mjs')",
        "(await import('node:fs')).readFileSync(new URL('../resources/secret.mjs', import.meta.url))",
        "(await import('node:fs')).readFileSync(0)",
        "(await import('node:fs')).writeFileSync('x', 'x')",
        "await import('node:child_process')",
        "await import('node:net')",
        "await fetch('')",
    ];
    for reach in reaches {
        let scratch = bundle(&format!("export default {{ async a() {{ {reach} }} }}"));
        scratch.write("b/resources/secret.mjs", "").write("secret.mjs", "");
        #[cfg(unix)]
        std::os::unix::fs::symlink(scratch.path("secret.mjs"), scratch.path("b/migrations/link.mjs")).unwrap();
        assert_eq!(codes(&preview(&scratch, &[app("a", json!({}))], "").0), ["import-denied"], "{reach}");
    }
}

#[test]
fn studio_toml_remembers_samples_from_and_with() {
    let scratch = bundle(
        "import 'A/migrations/x.mjs'\nexport default { async a(element) { console.log(element.bundle.version) } }",
    );
    scratch
        .write("b/manifest.json", r#"{"version":"1.1","dependencies":["A"]}"#)
        .write("old/manifest.json", r#"{"version":"0.7"}"#);
    scratch.write("lib/A/manifest.json", "{}").write("lib/A/migrations/x.mjs", "");
    scratch.write("exports/t.task", task(&[unstamped(app("a", json!({})))]).to_string());
    scratch.write("b/studio.toml", "format = 1\nfrom = '../old'\nwith = ['../lib/A']\nsamples = ['../exports']\n");
    assert_eq!(logs(&scratch.report("preview b")), ["0.7"]);
    scratch
        .write("b/studio.toml", "format = 2\nnovel = true\n")
        .run("preview b")
        .exits(2)
        .says("newer Migration Studio");
    scratch.write("b/studio.toml", "\nform = '../old'\n").run("preview b").exits(2).says("studio.toml, line 2");
}

#[test]
fn extreme_settings_are_bounded_or_refused() {
    let scratch = Scratch::with_sample("desk");
    scratch.run(&format!("preview pick_and_place --jobs {}", usize::MAX)).exits(0);
    scratch.write("pick_and_place/studio.toml", "format = 1\ntime-limit = 0\n");
    scratch.run("preview pick_and_place").exits(2).says("line 2").says("time-limit is 0");
}
