//! The block that a script lacks, and a new bundle.

use mstudio_engine::{BundleRequest, Cancel, dialect_named};

use super::{assert_findings, model, open, renames, with_model};
use crate::harness::Scratch;

/// Drafts the script of a bundle, and saves it there.
fn draft(scratch: &Scratch, bundle: &str, from: &str) -> String {
    let mut request = BundleRequest::new(scratch.path(bundle));
    request.from = Some(scratch.path(from));
    let (engine, open) = open(&request);
    let draft = engine.draft(&open, &Cancel::default()).unwrap();
    scratch.write(&format!("{bundle}/{}", draft.path), &draft.text);
    draft.text
}

#[test]
fn the_draft_between_the_samples_versions_does_what_its_author_did() {
    let scratch = Scratch::with_sample("lsfusion");
    let result = |out: &str| {
        scratch.run(&format!("migrate rental-2.1 rental-2.1/samples/head-office.json --out {out}")).exits(0);
        let text = scratch.read(&format!("{out}/head-office.json"));
        // From modules, a draft has no guess about what holds no data, and it cannot know the release's number.
        let is_compared =
            |line: &&str| ["\"navigator", "\"form property", "\"version"].iter().all(|word| !line.contains(word));
        text.lines().filter(is_compared).map(str::to_owned).collect::<Vec<_>>()
    };
    let by_the_author = result("authored");
    let old_script = scratch.read("rental-1.4/migration.script");
    scratch.write("rental-2.1/migration.script", &old_script);
    let text = draft(&scratch, "rental-2.1", "rental-1.4");
    insta::assert_snapshot!(text.strip_prefix(&old_script).unwrap());
    assert_eq!(result("drafted"), by_the_author);
    let report = scratch.report("preview rental-2.1");
    assert!(
        crate::harness::codes(&report).iter().all(|code| code.contains("question") || *code == "not-renamed"),
        "{report:#}"
    );
}

#[test]
fn a_draft_adds_only_what_is_missing_and_asks_where_it_cannot_know() {
    let script = "V1 {\r\n  CLASS A.C -> A.D\r\n  PROPERTY A.s[] -> A.t\r\n}\r\n";
    let old = ["class: A.C", "object: A.C.x", "stored: A.fax[A.C]", "stored: A.note[TEXT]", "stored: A.s[]"];
    let new = ["class: A.D", "object: A.D.x", "stored: A.notes[TEXT]", "stored: A.t[]"];
    let scratch = with_model(script, "0", &old);
    let text = draft(scratch.write("model.json", model("1", &new).to_string()), ".", "old.json");
    let added: Vec<_> = text.strip_prefix(script).unwrap().split("\r\n").map(str::trim).collect();
    let starts = [
        "",
        "V2 {",
        "OBJECT A.C.x -> A.D.x",
        "// QUESTION: Was this stored property deleted? Then its data is set aside in the column _DELETED_A_fax_C.",
        "// dropped: A.fax[A.C]",
        "// QUESTION: The grammar cannot spell `STORED PROPERTY A.note[TEXT] -> A.notes`.",
        "// QUESTION: Should the PROPERTY change of A.s[] on line 3 be STORED?",
        "}",
        "",
    ];
    assert!(
        added.len() == starts.len() && added.iter().zip(starts).all(|(line, start)| line.starts_with(start)),
        "{added:#?}"
    );
    scratch.run("check . --from old.json").exits(0);
}

#[test]
fn a_first_script_is_drafted_from_two_models_and_a_complete_one_gets_no_block() {
    let scratch = Scratch::new();
    scratch.write("old.json", model("1", &["table: A.t"]).to_string());
    scratch.write("new/model.json", model("2", &["table: B.t"]).to_string());
    let first = draft(&scratch, "new", "old.json");
    assert_eq!(first, "V2 {\n    TABLE A.t -> B.t\n}\n");
    assert!(draft(&scratch, "new", "old.json").starts_with(&format!("{first}\n// Nothing is missing")));
}

#[test]
fn a_new_bundle_previews_at_once() {
    let scratch = Scratch::new();
    dialect_named("lsfusion")
        .unwrap()
        .skeleton("shop")
        .iter()
        .for_each(|file| _ = scratch.write(&file.path, &file.text));
    let report = scratch.report("preview .");
    assert_findings(&report, &[]);
    assert_eq!(renames(&report).len(), 1);
}

#[cfg(unix)]
#[test]
fn a_saved_draft_keeps_its_scripts_link_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::with_sample("lsfusion");
    let old = scratch.read("rental-1.4/migration.script");
    let (link, real) = (scratch.path("rental-2.1/migration.script"), scratch.path("rental-2.1/real.txt"));
    std::fs::write(&real, &old).unwrap();
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    std::fs::remove_file(&link).and_then(|()| symlink("real.txt", &link)).unwrap();
    scratch.run("draft rental-2.1 --from rental-1.4 --write").exits(0);
    assert!(link.is_symlink() && scratch.read("rental-2.1/real.txt").len() > old.len());
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}
