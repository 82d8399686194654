//! In the fixtures `journal-1` and `journal-2`, named after their formats, the bundle `b` multiplies by ten.
//!
//! `journal-1` has three runs: `b` on `in`; `next`, which adds one, on `in/b.json`; and `b` on `half`, killed after one
//! file. `journal-2` has one, of `b` on `in`.

use crate::{harness::Scratch, stored_journal, times_ten::*};

const KILLED: &str = "32df3104";
const RESUME: &str = "migrate b half --in-place";

fn stored(format: u32) -> Scratch {
    stored_journal::restore(&format!("journal-{format}"))
}

fn all(scratch: &Scratch, paths: &[&str]) -> Vec<u64> {
    paths.iter().flat_map(|path| values(scratch, path)).collect()
}

const IN: [&str; 2] = ["in/a.jsonl", "in/b.json"];
const HALF: [&str; 3] = ["half/4.json", "half/5.json", "half/6.json"];

#[test]
fn a_killed_run_resumes_under_its_id_and_is_undone_whole() {
    let scratch = stored(1);
    scratch.run("history").exits(0).says("interrupted");
    assert_eq!(report(&scratch, RESUME, 0)["run"], KILLED);
    assert_eq!(statuses(&report(&scratch, RESUME, 0)), ["unchanged"; 3]);
    assert_eq!(all(&scratch, &HALF), [40, 50, 60]);
    scratch.run(&format!("undo {KILLED}")).exits(0);
    assert_eq!(all(&scratch, &HALF), [4, 5, 6]);
}

#[test]
fn its_results_get_just_an_added_script_also_under_a_new_version_and_in_a_new_place() {
    let scratch = stored(1);
    std::fs::rename(scratch.path("in"), scratch.path("moved")).unwrap();
    scratch.replace("b/package.json", "2.0.0", "2.0.1").run("migrate b moved --in-place").exits(0);
    scratch.write("b/migration-scripts/to-v4.0.0.js", q_script("item.v += 100"));
    for bundle in ["b", "b"] {
        scratch.run(&format!("migrate {bundle} moved --in-place")).exits(0);
    }
    scratch.run("migrate next moved/b.json --in-place").exits(0);
    assert_eq!(all(&scratch, &["moved/a.jsonl", "moved/b.json"]), [110, 120, 131]);
}

#[test]
fn a_mended_script_is_asked_about_and_redone() {
    let scratch = stored(1);
    scratch.replace(SCRIPT, "10", "20").run(RESUME).exits(2).says("the bundle has changed");
    assert_eq!(statuses(&report(&scratch, MIGRATE, 1)), ["conflict"; 3]);
    scratch.run(&format!("{MIGRATE} --redo")).exits(1).says("would be lost");
    assert_eq!(all(&scratch, &IN), [20, 40, 31]);
}

#[test]
fn an_edited_result_is_in_doubt() {
    let scratch = stored(1);
    scratch.write("in/b.json", items(&[("3", 32)]));
    assert_eq!(statuses(&report(&scratch, MIGRATE, 1)), ["unchanged", "unchanged", "conflict"]);
    assert_eq!(all(&scratch, &IN), [10, 20, 32]);
}

#[test]
fn its_script_is_known_after_another_was_put_before_it() {
    let scratch = stored(1);
    scratch
        .replace("b/package.json", "2.0.0", "3.0.0")
        .write("b/migration-scripts/to-v1.0.0.js", q_script("item.v += 1"));
    scratch.run(MIGRATE).exits(0);
    assert_eq!(all(&scratch, &IN), [11, 21, 32]);
}

#[test]
fn format_2_knows_its_results_by_their_values_and_is_redone_and_undone() {
    let scratch = stored(2);
    let result =
        r#"{ "v": 10, "long": 9007199254740993, "rows": [[null, true], {}], "title": "Z\u00fcrich", "_id": "1" }"#;
    scratch.write("copy.json", result).write("edited.json", result.replace("true", "false"));
    let preview = report(&scratch, "preview b in copy.json edited.json", 1);
    assert_eq!(statuses(&preview), ["unchanged", "unchanged", "unchanged", "conflict"]);
    scratch.write("b/factor.json", "20").run(&format!("{MIGRATE} --redo")).exits(0);
    assert_eq!(values(&scratch, "in/a.jsonl"), [20, 40]);
    (0..2).for_each(|_| _ = scratch.run("undo").exits(0));
    assert_eq!(values(&scratch, "in/a.jsonl"), [1, 2]);
}
