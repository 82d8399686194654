//! Journals outlive releases. `fixtures/journal-1` was written in format 1, and must never be rewritten.

use super::*;
use crate::{
    harness::{copy, repository},
    paused::Paused,
};

/// With the stored journal, whose paths begin with `/STORE`, and the files as its run left them.
fn stored() -> (Scratch, std::path::PathBuf) {
    let (scratch, fixture) = (Scratch::new(), repository("tests/cli/stores/fixtures/journal-1"));
    let run = scratch.home().join("journal/0000f001");
    copy(&fixture.join("store"), &scratch.path(""));
    copy(&fixture.join("run"), &run);
    let store = scratch.path("").canonicalize().unwrap();
    for path in ["run.json", "log.jsonl"].map(|name| run.join(name)) {
        std::fs::write(&path, std::fs::read_to_string(&path).unwrap().replace("/STORE", store.to_str().unwrap()))
            .unwrap();
    }
    (scratch, run)
}

#[test]
fn a_format_1_journal_is_listed_keeps_its_bundle_from_running_twice_and_is_undone() {
    let (scratch, _) = stored();
    scratch.run("history").exits(0).says("0000f001").says("finished · 3 changed · 1 failed");
    assert_eq!(counts(&scratch.report("migrate t in --in-place")), [0, 3, 1, 0]);
    let migrated = scratch.read("in/b.jsonl");
    scratch.write("in/b.jsonl", format!("{}\n{migrated}", item("new", 0)));
    assert_eq!(counts(&scratch.report("preview t in")), [1, 3, 1, 0]);
    scratch.write("in/b.jsonl", migrated).run("undo").exits(0).says("2 restored");
    assert_eq!(scratch.read("in/a.json"), item("a", 0));
    assert_eq!(scratch.read("in/b.jsonl"), format!("{}\n{}\n{}\n", item("b", 0), bad_item("c"), item("d", 0)));
}

#[test]
fn a_newer_or_damaged_journal_stops_a_migration_and_says_what_to_do() {
    let (scratch, run) = stored();
    let before = files_in(&scratch, "in");
    std::fs::write(run.join("log.jsonl"), "nonsense\n").unwrap();
    scratch.run("migrate t in --in-place").exits(2).says("log.jsonl is damaged").says("Move its folder");
    std::fs::write(run.join("run.json"), r#"{"format":99}"#).unwrap();
    scratch.run("migrate t in --in-place").exits(2).says("format 99").says("Update Migration Studio");
    assert!(files_in(&scratch, "in") == before);
}

#[test]
fn a_run_that_left_documents_out_is_not_taken_up_until_it_is_undone() {
    for line in ["migrate t in --in-place", "migrate t in --in-place --all-or-nothing"] {
        let scratch = counter_with_files(4);
        Paused::at("rename:3", &scratch, line).kill();
        let mut headers =
            scratch.home().join("journal").read_dir().unwrap().flatten().map(|own| own.path().join("run.json"));
        let path = headers.find(|path| path.exists()).unwrap();
        let mut header: serde_json::Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        header["leftOut"] = serde_json::json!([{ "source": scratch.path("in/03.json"), "index": null, "id": null }]);
        std::fs::write(&path, header.to_string()).unwrap();

        scratch.run(line).exits(2).says("documents left out").says("mstudio undo");
        assert_eq!(numbers(&scratch, "in"), [1, 1, 0, 0]);
        scratch.run("undo").exits(0);
        scratch.run(line).exits(0);
        assert_eq!(numbers(&scratch, "in"), [1; 4]);
    }
}
