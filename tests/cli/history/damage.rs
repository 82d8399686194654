//! A damaged run, a later run, and pruning: none may cost an original or a second application.

use std::path::PathBuf;

use super::*;

/// Six files of one item each, migrated. Gives the run's folder too.
fn migrated() -> (Scratch, PathBuf) {
    let scratch = times_ten();
    (1..=6).for_each(|id| _ = scratch.write(&format!("in/{id}.json"), items(&[(&id.to_string(), id)])));
    let run = report(&scratch, MIGRATE, 0)["run"].as_str().unwrap().to_owned();
    let folder = scratch.home().join("journal").join(run);
    (scratch, folder)
}

fn all_values(scratch: &Scratch) -> Vec<u64> {
    (1..=6).flat_map(|id| values(scratch, &format!("in/{id}.json"))).collect()
}

/// Where the log's line about a file begins.
fn line_of(log: &[u8], file: &str) -> usize {
    let text = str::from_utf8(log).unwrap();
    text[..text.find(file).unwrap()].rfind('\n').unwrap() + 1
}

#[test]
fn undo_names_damage_restores_the_rest_and_never_shortens_the_log() {
    type Spoil = fn(&mut Vec<u8>);
    let zero: Spoil = |log| {
        let at = line_of(log, "2.json") + 5;
        log[at] = 0;
    };
    let cut: Spoil = |log| log.truncate(line_of(log, "6.json"));
    let cut_within: Spoil = |log| log.truncate(line_of(log, "6.json") + 9);
    for (spoil, lost) in [(zero, 2), (cut, 6), (cut_within, 6)] {
        let (scratch, run) = migrated();
        let mut log = std::fs::read(run.join("log.jsonl")).unwrap();
        spoil(&mut log);
        std::fs::write(run.join("log.jsonl"), &log).unwrap();
        for _ in 0..2 {
            scratch.run("undo").exits(1).says("log.jsonl is damaged");
            assert!(std::fs::read(run.join("log.jsonl")).unwrap().starts_with(&log));
        }
        assert_eq!(all_values(&scratch), (1..=6).map(|id| if id == lost { id * 10 } else { id }).collect::<Vec<_>>());
        scratch.run("history --prune 0").exits(0).says("Kept 1");
        scratch.run("undo --out saved").exits(0);
        assert_eq!(values(&scratch, "saved/unnamed-1"), [lost]);
        assert_eq!(report(&scratch, MIGRATE, 1)["summary"]["conflict"], 1);
        assert_eq!(all_values(&scratch), [10, 20, 30, 40, 50, 60]);
    }
}

#[test]
fn a_damaged_header_stops_neither_the_history_nor_other_runs_and_its_results_stay_known() {
    let (scratch, run) = migrated();
    scratch.write("a.json", items(&[("7", 7)])).run("migrate b a.json --in-place").exits(0);
    std::fs::write(run.join("run.json"), "").unwrap();
    scratch.run("history").exits(0).says("run.json is damaged").says("finished");
    scratch.run("undo").exits(0);
    assert_eq!(values(&scratch, "a.json"), [7]);
    assert_eq!(statuses(&report(&scratch, MIGRATE, 0)), ["unchanged"; 6]);
    scratch.run(&format!("undo {}", run.file_name().unwrap().display())).exits(1).says("run.json is damaged");
    assert_eq!(all_values(&scratch), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn whichever_file_of_a_run_is_lost_nothing_is_migrated_twice_and_other_files_still_are() {
    for names in
        [&["index"][..], &["documents"], &["originals"], &["log.jsonl"], &["run.json"], &["index", "documents"]]
    {
        for is_zeroed in [false, true] {
            let (scratch, run) = migrated();
            for path in names.iter().map(|name| run.join(name)) {
                match is_zeroed {
                    true => std::fs::write(&path, vec![0; path.metadata().unwrap().len() as usize]),
                    false => std::fs::remove_file(path),
                }
                .unwrap();
            }
            let is_harmless = ["index", "originals", "run.json"].contains(names.last().unwrap());
            assert_eq!(scratch.run(MIGRATE).code == 0, is_harmless, "{names:?}");
            scratch.run(&format!("{MIGRATE} --mark-migrated")).exits(0);
            assert_eq!(all_values(&scratch), [10, 20, 30, 40, 50, 60], "{names:?}");
            scratch.write("a.json", items(&[("7", 7)])).run("migrate b a.json --in-place").exits(0);
        }
    }
}

#[test]
fn a_partly_undone_run_is_not_pruned() {
    let scratch = times_ten();
    scratch.write("in/a.json", items(&[("a", 7)])).run(MIGRATE).exits(0);
    scratch.replace("in/a.json", "\n", "\n\n").run("undo").exits(1);
    scratch.run("history --prune 0").exits(0).says("Kept 1").says("Pruned 0");
    scratch.run("undo --out saved").exits(0);
    assert_eq!(values(&scratch, "saved/a.json"), [7]);
}

#[test]
fn undo_leaves_what_a_later_run_wrote_even_where_the_bytes_are_the_same() {
    let (scratch, first) = migrated();
    let first = format!("undo {}", first.file_name().unwrap().display());
    scratch.write("in/1.json", items(&[("1", 1)])).run(MIGRATE).exits(0);
    scratch.run(&first).exits(1).says("wrote it later").says("5 restored");
    assert_eq!(all_values(&scratch), [10, 2, 3, 4, 5, 6]);
    scratch.run("undo").exits(0);
    scratch.run(&first).exits(0);
}

#[test]
fn a_copy_of_a_result_is_still_one_after_its_run_is_undone_and_pruned() {
    let (scratch, _) = migrated();
    scratch.write("copy.json", scratch.read("in/1.json")).run("undo").exits(0);
    scratch.run("history --prune 0").exits(0);
    scratch.run("migrate b in copy.json --in-place").exits(0);
    assert_eq!((values(&scratch, "copy.json"), all_values(&scratch)), (vec![10], vec![10, 20, 30, 40, 50, 60]));
}
