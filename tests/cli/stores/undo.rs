//! History, undo, pruning, and who may read the journal.

use super::*;

#[test]
fn runs_are_listed_and_undone_newest_first() {
    let scratch = counter_with_files(2);
    scratch.run("undo").exits(2).says("no run to undo");
    let first = scratch.report("migrate t in --in-place")["run"].as_str().unwrap().to_owned();
    scratch.run("migrate t in --in-place --again").exits(0);
    scratch.run("history").exits(0).says(&first).says("finished · 2 changed").says("in place");
    scratch.run(&format!("undo {first}")).exits(1).says("2 refused");
    scratch.run("undo").exits(0).says("2 restored");
    assert_eq!(numbers(&scratch, "in"), [1, 1]);
    scratch.run(&format!("undo {}", &first[..7])).exits(0);
    assert_eq!(numbers(&scratch, "in"), [0, 0]);
    assert!(runs(&scratch).iter().map(|run| &run["state"]).eq(["undone"; 2]));
    scratch.run(&format!("undo {first}")).exits(2).says("undone already");
    scratch.run("undo nonsense").exits(2).says("no run 'nonsense'");
    assert_eq!(counts(&scratch.report("migrate t in --in-place")), [2, 0, 0, 0]);
}

#[test]
fn a_file_edited_since_is_refused_by_name_and_its_original_can_be_had() {
    let scratch = counter_with_files(2);
    scratch.write("in/deep/a.json", item("a", 0)).run("migrate t in --in-place").exits(0);
    scratch.write("in/01.json", item(1, 7));
    std::fs::remove_file(scratch.path("in/deep/a.json")).unwrap();
    let ran = scratch.run("undo").exits(1).says("01.json is left alone: it was edited after the run");
    ran.says("a.json is left alone: it was moved or deleted").says("1 restored");
    assert_eq!(numbers(&scratch, "in"), [0, 7]);
    scratch.run("undo --out in").exits(2).says("not empty");
    scratch.run("undo --out originals").exits(0).says("Copied 2 originals");
    assert_eq!([scratch.read("originals/01.json"), scratch.read("originals/deep/a.json")], [item(1, 0), item("a", 0)]);
}

#[test]
fn undo_removes_a_runs_copies_unless_they_are_the_only_ones() {
    let scratch = counter_with_files(2);
    scratch.run("migrate t in --out new/out").exits(0);
    scratch.run("undo").exits(0).says("2 removed");
    assert!(!scratch.path("new").exists());
    scratch.run("migrate t in --out out").exits(0);
    std::fs::remove_file(scratch.path("in/00.json")).unwrap();
    scratch.run("undo").exits(1).says("may be the only copy");
    assert_eq!(scratch.read("out/00.json"), item(0, 1));
}

#[test]
fn a_damaged_original_is_not_restored() {
    let scratch = counter_with_files(1);
    let run = scratch.report("migrate t in --in-place")["run"].as_str().unwrap().to_owned();
    std::fs::write(scratch.home().join("journal").join(run).join("originals"), item(0, 9)).unwrap();
    scratch.run("undo").exits(1).says("damaged");
    assert_eq!(numbers(&scratch, "in"), [1]);
}

#[test]
fn pruning_removes_the_originals_and_still_applies_nothing_twice() {
    let scratch = counter();
    scratch.write("in/a.json", r#"{"_id":"a","n":0,"text":"confidential"}"#).run("migrate t in --in-place").exits(0);
    let is_kept = || {
        let journal = files_in(&scratch, scratch.home().to_str().unwrap());
        journal.values().any(|bytes| String::from_utf8_lossy(bytes).contains("confidential"))
    };
    scratch.run("history --prune 1").exits(0).says("Pruned 0 runs");
    assert!(is_kept());
    scratch.run("history --prune 0").exits(0).says("Pruned 1 run");
    assert!(!is_kept() && runs(&scratch).is_empty());
    scratch.run("undo").exits(2);
    assert_eq!(counts(&scratch.report("migrate t in --in-place")), [0, 1, 0, 0]);
}

#[cfg(unix)]
#[test]
fn files_keep_their_permissions_and_the_journal_is_private() {
    use std::os::unix::fs::PermissionsExt;
    let scratch = counter_with_files(3);
    let modes = [0o600, 0o444, 0o775];
    let paths = |folder: &str| [0, 1, 2].map(|id| scratch.path(&format!("{folder}/0{id}.json")));
    let mode = |path: std::path::PathBuf| path.metadata().unwrap().permissions().mode() & 0o7777;
    for (path, mode) in paths("in").into_iter().zip(modes) {
        std::fs::set_permissions(path, PermissionsExt::from_mode(mode)).unwrap();
    }
    for (line, folder) in [("migrate t in --out out", "out"), ("migrate t in --in-place", "in"), ("undo", "in")] {
        scratch.run(line).exits(0);
        assert_eq!(paths(folder).map(mode), modes, "{line}");
    }
    let journal = scratch.home().join("journal");
    for name in files_in(&scratch, journal.to_str().unwrap()).keys() {
        assert_eq!([mode(journal.join(name)), mode(journal.join(name).parent().unwrap().into())], [0o600, 0o700]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_in_a_legacy_code_page_is_migrated_and_restored() {
    use std::os::unix::ffi::OsStrExt;
    let scratch = counter_with_files(1);
    let name = scratch.path("in").join(std::ffi::OsStr::from_bytes(b"caf\xE9.json"));
    std::fs::rename(scratch.path("in/00.json"), &name).unwrap();
    for (line, n) in [("migrate t in --in-place", 1), ("migrate t in --in-place", 1), ("undo", 0)] {
        scratch.run(line).exits(0);
        assert_eq!(std::fs::read_to_string(&name).unwrap(), item(0, n));
    }
}

#[test]
fn a_run_of_many_groups_is_written_and_undone() {
    let scratch = counter_with_files(700);
    scratch.run("migrate t in --in-place").exits(0).says("700 changed");
    assert_eq!(numbers(&scratch, "in"), [1; 700]);
    scratch.run("undo").exits(0).says("700 restored");
    assert_eq!(numbers(&scratch, "in"), [0; 700]);
}
