//! Kills commands at 200 seeded points between their steps on the disk.

use super::*;
use crate::paused::Paused;

/// Each file takes two steps to be written, and one to be restored.
const FILES: usize = 32;

/// `count` different steps from 1 to `most`.
fn points(mut seed: u64, count: usize, most: usize) -> Vec<usize> {
    let mut steps: Vec<_> = (1..=most).collect();
    let mut draw = || {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        steps.swap_remove((seed >> 33) as usize % steps.len())
    };
    (0..count).map(|_| draw()).collect()
}

/// The files, with the script applied `n` times.
fn store(n: u32) -> Files {
    let file = |at: usize| {
        let [first, second] = ["a", "b"].map(|letter| item(format!("{at}{letter}"), n));
        match at % 4 {
            0 => (format!("{at}.jsonl"), format!("{first}\r\n\r\n{{\"_id\":\"k\",\"keep\":1}}\r\n{second}")),
            1 => (format!("deep/{at}.json"), format!("\u{feff}[ {first},\n  {second} ]\n")),
            _ => (format!("{at}.json"), first),
        }
    };
    (0..FILES).map(file).map(|(name, text)| (name, text.into_bytes())).collect()
}

fn filled() -> Scratch {
    let scratch = counter();
    store(0).iter().for_each(|(name, bytes)| _ = scratch.write(&format!("in/{name}"), bytes));
    scratch
}

#[track_caller]
fn is_whole(scratch: &Scratch, folder: &str, old: &Files, new: &Files, point: usize) {
    let now = files_in(scratch, folder);
    for name in new.keys() {
        assert!([old.get(name), new.get(name)].contains(&now.get(name)), "{name} is torn at point {point}");
    }
}

/// Each round leaves `folder` as it found it, so the journal's earlier runs are part of the test.
fn survives(scratch: &Scratch, flags: &str, folder: &str, new: &Files, points: Vec<usize>) {
    let (line, old) = (format!("migrate t in --jobs 1 {flags}"), files_in(scratch, folder));
    for point in points {
        Paused::at(&point.to_string(), scratch, &line).kill();
        is_whole(scratch, folder, &old, new, point);
        scratch.run(&line).exits(0);
        assert!(files_in(scratch, folder) == *new, "the second run differs after point {point}");
        scratch.run("undo").exits(0);
        assert!(files_in(scratch, folder) == old, "undo differs after point {point}");
    }
}

#[test]
fn in_place() {
    // Small groups add steps of their own, and the last header's step is among these.
    survives(&filled(), "--in-place", "in", &store(1), points(1, 70, 2 * FILES + 10));
}

#[test]
fn to_a_folder() {
    let scratch = filled();
    survives(&scratch, "--out out", "out", &store(1), points(2, 40, 2 * FILES + 10));
    assert!(files_in(&scratch, "in") == store(0));
}

#[test]
fn all_or_nothing() {
    survives(&filled(), "--in-place --all-or-nothing", "in", &store(1), points(3, 40, 2 * FILES + 6));
}

#[test]
fn again() {
    let scratch = filled();
    scratch.run("migrate t in --in-place").exits(0);
    survives(&scratch, "--in-place --again", "in", &store(2), points(4, 30, 2 * FILES + 10));
}

#[test]
fn undoing() {
    let scratch = filled();
    for point in points(5, 20, FILES + 3) {
        scratch.run("migrate t in --in-place --jobs 1").exits(0);
        Paused::at(&point.to_string(), &scratch, "undo").kill();
        is_whole(&scratch, "in", &store(0), &store(1), point);
        scratch.run("undo").exits(0);
        assert!(files_in(&scratch, "in") == store(0), "undo differs after point {point}");
    }
}

#[test]
fn a_killed_run_is_listed_and_can_be_undone_without_finishing_it() {
    let scratch = counter_with_files(12);
    Paused::at("rename:4", &scratch, "migrate t in --in-place").kill();
    // As a power cut leaves it.
    let run = scratch.home().join("journal").read_dir().unwrap().map(|entry| entry.unwrap().path().join("log.jsonl"));
    let log = run.into_iter().find(|log| log.exists()).unwrap();
    std::fs::write(&log, [&std::fs::read(&log).unwrap()[..], b"{\"written\":{\"num\0\0"].concat()).unwrap();
    let listed = &runs(&scratch)[0];
    assert_eq!((listed["state"].as_str(), listed["changed"].as_u64()), (Some("interrupted"), Some(3)));
    scratch.run("history --prune 0").exits(0).says("Kept 1 unfinished run");
    scratch.run("undo").exits(0).says("3 restored");
    assert_eq!(numbers(&scratch, "in"), [0; 12]);
}

#[test]
fn all_or_nothing_that_is_killed_and_then_fails_leaves_nothing() {
    let scratch = counter_with_files(4);
    Paused::at("rename:3", &scratch, "migrate t in --in-place --all-or-nothing").kill();
    scratch.write("in/bad.json", bad_item("bad"));
    assert_eq!(counts(&scratch.report("migrate t in --in-place --all-or-nothing")), [0, 4, 1, 0]);
    assert_eq!(numbers(&scratch, "in"), [0; 5]);
}

#[test]
fn a_run_that_left_documents_out_is_not_taken_up_until_it_is_undone() {
    for line in ["migrate t in --in-place", "migrate t in --in-place --all-or-nothing"] {
        let scratch = counter_with_files(4);
        Paused::at("rename:3", &scratch, line).kill();
        let mut headers =
            scratch.home().join("journal").read_dir().unwrap().flatten().map(|run| run.path().join("run.json"));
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
