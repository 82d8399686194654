//! `fixtures/journal-1-one-run` has a run in format 1 that changed three items and failed on a fourth.

use crate::{counter::*, harness::Scratch, stored_journal};

fn stored() -> (Scratch, std::path::PathBuf) {
    let scratch = stored_journal::restore("journal-1-one-run");
    let run = scratch.home().join("journal/0000f001");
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
