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

#[test]
fn a_checkout_with_crlf_line_ends_gives_the_same_results_and_findings() {
    fn with_crlf(folder: &std::path::Path) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            match std::fs::read_to_string(&path) {
                Ok(text) => std::fs::write(path, text.replace("\r\n", "\n").replace('\n', "\r\n")).unwrap(),
                Err(_) if path.is_dir() => with_crlf(&path),
                Err(_) => {}
            }
        }
    }
    for dialect in DIALECTS {
        let (scratch, bundle) = (Scratch::with_sample(dialect.name()), dialect.sample().bundle);
        let before = scratch.report(&format!("check {bundle}"));
        // The old versions keep their line ends, as those that git gives do.
        with_crlf(&scratch.path(bundle));
        assert_eq!(codes(&scratch.report(&format!("check {bundle}"))), codes(&before), "{bundle}");
        scratch.run(&format!("test {bundle}")).exits(0);
        scratch.run(&format!("release {bundle}")).exits(0);
    }
}
