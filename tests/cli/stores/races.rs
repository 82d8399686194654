//! Somebody else edits a file, or starts another run, while a run is going.

use super::*;
use crate::harness::finding;
use crate::paused::Paused;

#[test]
fn a_file_edited_between_read_and_write_is_a_conflict_and_the_next_run_takes_up_just_that() {
    for step in ["temporary:2", "sync:1", "rename:2"] {
        let scratch = counter_with_files(3);
        let run = Paused::at(step, &scratch, "migrate t in --in-place --format json");
        scratch.write("in/01.json", item(1, 7));
        let report = run.finish().exits(1).json();
        assert_eq!((counts(&report), numbers(&scratch, "in")), ([2, 0, 0, 1], vec![1, 7, 1]), "{step}");
        assert!(finding(&report, "conflict")["message"].as_str().unwrap().contains("01.json"));
        assert_eq!(counts(&scratch.report("migrate t in --in-place")), [1, 2, 0, 0]);
        assert_eq!(numbers(&scratch, "in"), [1, 8, 1]);
    }
}

#[test]
fn a_file_deleted_meanwhile_is_not_brought_back() {
    let scratch = counter_with_files(2);
    let run = Paused::at("rename:1", &scratch, "migrate t in --in-place");
    std::fs::remove_file(scratch.path("in/00.json")).unwrap();
    run.finish().exits(1).says("1 conflict");
    assert_eq!(numbers(&scratch, "in"), [1]);
}

#[test]
fn a_file_that_appears_in_the_output_folder_is_not_overwritten() {
    let scratch = counter_with_files(2);
    let run = Paused::at("rename:1", &scratch, "migrate t in --out out");
    scratch.write("out/01.json", item("theirs", 7));
    run.finish().exits(1).says("1 conflict");
    assert_eq!(numbers(&scratch, "out"), [1, 7]);
}

#[test]
fn a_late_conflict_under_all_or_nothing_takes_back_what_was_written() {
    let scratch = counter_with_files(4);
    let run = Paused::at("rename:3", &scratch, "migrate t in --in-place --all-or-nothing --format json");
    scratch.write("in/03.json", item(3, 7));
    assert_eq!(counts(&run.finish().exits(1).json()), [0, 3, 0, 1]);
    assert_eq!(numbers(&scratch, "in"), [0, 0, 0, 7]);
    assert!(runs(&scratch).is_empty());
}

#[test]
fn a_second_run_on_the_same_files_is_refused_and_one_on_others_is_not() {
    let scratch = counter_with_files(2);
    let first = Paused::at("rename:2", &scratch, "migrate t in --in-place");
    std::thread::scope(|scope| {
        for line in ["migrate t in/01.json --in-place --again", "migrate t in --out out", "undo"] {
            scope.spawn(|| scratch.run(line).exits(2).says("Another run"));
        }
    });
    assert_eq!(runs(&scratch)[0]["state"], "running");
    scratch.write("other.json", item("other", 0)).run("migrate t other.json --in-place").exits(0);
    first.finish().exits(0);
    assert_eq!(numbers(&scratch, "in"), [1, 1]);
}

#[test]
fn runs_that_start_together_apply_the_bundle_once() {
    let scratch = counter_with_files(40);
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| assert_ne!(scratch.run("migrate t in --in-place").code, 1));
        }
    });
    assert_eq!(numbers(&scratch, "in"), [1; 40]);
}
