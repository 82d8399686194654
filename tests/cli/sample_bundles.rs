//! What an author starts from, for every dialect: the sample, and a new bundle.

use mstudio_engine::DIALECTS;

use crate::harness::{Scratch, codes, findings};

#[test]
fn each_sample_has_no_finding_no_failing_case_and_its_accepted_results() {
    for dialect in DIALECTS {
        let (scratch, bundle) = (Scratch::with_sample(dialect.name()), dialect.sample().bundle);
        for command in ["check", "preview", "test", "test --explore"] {
            let ran = scratch.run(&format!("{command} {bundle} --format json")).exits(0);
            let report = ran.json();
            let is_fact = |finding: &&serde_json::Value| command == "check" && finding["severity"] == "note";
            assert!(findings(&report).iter().all(is_fact), "{command} {bundle}: {:?}", codes(&report));
        }
    }
}

#[test]
fn a_new_bundle_previews_a_change_with_no_finding() {
    for dialect in DIALECTS {
        let scratch = Scratch::new();
        scratch.run(&format!("new {} deep/mine", dialect.name())).exits(0);
        let report = scratch.report("preview deep/mine");
        assert_eq!((&report["dialect"], codes(&report)), (&dialect.name().into(), Vec::new()));
        assert_eq!(report["summary"]["changed"], 1, "{}", dialect.name());
        for command in ["check --strict", "test --explore", "test --accept", "test"] {
            scratch.run(&format!("{command} deep/mine")).exits(0);
        }
    }
}

#[test]
fn a_new_bundle_needs_an_empty_folder() {
    let scratch = Scratch::new();
    scratch.write("mine/notes.txt", "mine").run("new desk mine").exits(2).says("is not empty");
    scratch.run("new desk mine/notes.txt").exits(2).says("notes.txt");
    assert_eq!((scratch.read("mine/notes.txt"), scratch.path("mine").read_dir().unwrap().count()), ("mine".into(), 1));
}
