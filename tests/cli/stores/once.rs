//! A bundle is applied to a document once, and to all documents or none where that is asked.

use super::*;
use crate::harness::{codes, copy, finding};

#[test]
fn a_second_run_changes_nothing_unless_it_says_again() {
    let scratch = counter_with_files(2);
    scratch.run("migrate t in --in-place").exits(0).says("mstudio undo");
    let report = scratch.run("migrate t in --in-place --format json").exits(0).says("--again").json();
    assert_eq!((counts(&report), codes(&report)), ([0, 2, 0, 0], vec!["already-migrated"; 2]));
    assert_eq!((numbers(&scratch, "in"), runs(&scratch).len()), (vec![1, 1], 1));
    scratch.run("migrate t in --in-place --again").exits(0);
    scratch.run("migrate t in --in-place").exits(0);
    assert_eq!(numbers(&scratch, "in"), [2, 2]);
}

#[test]
fn a_preview_says_what_a_migration_would_do_and_leaves_no_trace() {
    let scratch = counter_with_files(2);
    assert_eq!(counts(&scratch.report("preview t in")), [2, 0, 0, 0]);
    assert!(!scratch.home().join("journal").exists());
    scratch.run("migrate t in/00.json --in-place").exits(0);
    assert_eq!(counts(&scratch.report("preview t in")), [1, 1, 0, 0]);
    assert_eq!(counts(&scratch.report("preview t in --again")), [2, 0, 0, 0]);
    assert_eq!(counts(&scratch.report("migrate t in --in-place")), [1, 1, 0, 0]);
}

#[test]
fn results_are_known_after_they_were_moved_copied_or_unpacked() {
    let scratch = counter_with_files(2);
    scratch.run("migrate t in --out out").exits(0);
    copy(&scratch.path("out"), &scratch.path("copied"));
    std::fs::rename(scratch.path("out"), scratch.path("moved")).unwrap();
    let unpacked = std::fs::File::options().write(true).open(scratch.path("copied/01.json")).unwrap();
    // Not every system keeps the time at which a file was made apart from that of its last change.
    unpacked.set_modified(std::time::UNIX_EPOCH).unwrap();
    if !unpacked.metadata().unwrap().created().is_ok_and(|made| made > std::time::UNIX_EPOCH) {
        unpacked.set_modified(std::time::SystemTime::now()).unwrap();
    }
    drop(unpacked);
    assert_eq!(counts(&scratch.report("migrate t copied moved --in-place")), [0, 4, 0, 0]);
    scratch.run("migrate t moved --out twice").exits(0);
    assert_eq!(numbers(&scratch, "twice"), [1, 1]);
}

#[test]
fn a_mended_script_is_a_conflict_a_renamed_bundle_is_the_same_and_the_next_one_runs() {
    let scratch = counter_with_files(1);
    scratch.run("migrate t in --in-place").exits(0);
    copy(&scratch.path("t"), &scratch.path("renamed"));
    scratch.write(SCRIPT_PATH, format!("// mended\n{SCRIPT}"));
    scratch.run("migrate t in --in-place").exits(1).says("The bundle has changed");
    scratch.run("migrate renamed in --in-place").exits(0);
    assert_eq!(numbers(&scratch, "in"), [1]);
    scratch.write("next/migration-scripts/to-v3.0.0.js", SCRIPT.replace("+= 1", "+= 10"));
    scratch.run("migrate next in --in-place").exits(0);
    scratch.run("migrate renamed in --in-place").exits(0);
    assert_eq!(numbers(&scratch, "in"), [11]);
}

#[test]
fn a_result_that_was_edited_is_a_conflict_and_a_restored_backup_is_migrated() {
    let scratch = counter_with_files(2);
    scratch.run("migrate t in --in-place").exits(0);
    scratch.write("in/00.json", r#"{ "_id": "0", "n": 1, "note": "edited" }"#).write("in/01.json", item(1, 0));
    let report = scratch.report("migrate t in --in-place");
    assert_eq!((counts(&report), numbers(&scratch, "in")), ([1, 0, 0, 1], vec![1, 1]));
    assert_eq!(finding(&report, "conflict")["severity"], "error");
}

#[test]
fn in_a_file_of_many_only_the_failed_and_the_new_are_taken_up() {
    let scratch = counter();
    let lines = |lines: &[String]| lines.join("\n");
    scratch.write("all.jsonl", lines(&[item("a", 0), bad_item("b"), "{oops".into(), item("d", 0)]));
    assert_eq!(counts(&scratch.report("migrate t all.jsonl --in-place")), [2, 0, 2, 0]);
    assert_eq!(scratch.read("all.jsonl"), lines(&[item("a", 1), bad_item("b"), "{oops".into(), item("d", 1)]));
    scratch.write(SCRIPT_PATH, SCRIPT.replace("item.bad", "false"));
    assert_eq!(counts(&scratch.report("migrate t all.jsonl --in-place")), [1, 0, 1, 2]);
    assert_eq!(counts(&scratch.report("migrate t all.jsonl --in-place --redo")), [0, 3, 1, 0]);
    let edited = scratch.read("all.jsonl").replace("{oops", &item("c", 0));
    scratch.write("all.jsonl", lines(&[item("new", 0), edited]));
    assert_eq!(counts(&scratch.report("migrate t all.jsonl --in-place")), [2, 3, 0, 0]);
    assert_eq!(scratch.read("all.jsonl").matches(r#""n":1"#).count(), 5);
}

#[test]
fn all_or_nothing_writes_nothing_when_one_document_fails() {
    let scratch = counter_with_files(20);
    scratch.write("in/last.jsonl", format!("{}\n{}\n", item("good", 0), bad_item("bad")));
    let before = files_in(&scratch, "in");
    for destination in ["--in-place", "--out out"] {
        let report = scratch.run(&format!("migrate t in {destination} --all-or-nothing --format json")).exits(1).json();
        assert_eq!(counts(&report), [0, 21, 1, 0]);
    }
    assert_eq!(scratch.run("migrate t in --out - --all-or-nothing").exits(1).says("were not written").stdout, "");
    assert!(files_in(&scratch, "in") == before && !scratch.path("out").exists() && runs(&scratch).is_empty());
    scratch.write("in/last.jsonl", item("good", 0));
    scratch.run("migrate t in --in-place --all-or-nothing").exits(0);
    assert_eq!(numbers(&scratch, "in"), [1; 21]);
}
