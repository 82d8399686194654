//! A mended bundle on the journal's originals, and a run that is resumed after a mend.

use super::*;

const REDO: &str = "migrate b in --in-place --redo";

#[test]
fn a_redo_is_one_run_that_can_be_undone_and_refuses_what_was_edited() {
    let scratch = times_ten();
    scratch.write("in/a.jsonl", items(&[("1", 1), ("2", 2)])).write("in/b.json", "{\n  \"v\": 3.0\n}\n");
    scratch.run(MIGRATE).exits(0);
    scratch.write("in/a.jsonl", items(&[("new", 4), ("2", 21), ("1", 10)])).replace(SCRIPT, "*= 10", "*= 100");
    let stored = [scratch.read("in/a.jsonl"), scratch.read("in/b.json")];
    let expected = ["changed", "conflict", "changed", "changed"];
    assert_eq!(statuses(&report(&scratch, "preview b in --redo", 1)), expected);
    assert_eq!(statuses(&report(&scratch, REDO, 1)), expected);
    assert_eq!(
        (values(&scratch, "in/a.jsonl"), scratch.read("in/b.json")),
        (vec![400, 21, 100], "{\n  \"v\": 300\n}\n".into())
    );
    assert_eq!(statuses(&report(&scratch, MIGRATE, 1)), ["unchanged", "conflict", "unchanged", "unchanged"]);
    scratch.run("undo").exits(0);
    assert_eq!([scratch.read("in/a.jsonl"), scratch.read("in/b.json")], stored);
}

#[test]
fn a_redo_goes_back_through_several_runs_and_earlier_redos() {
    let scratch = times_ten();
    scratch.write("in/a.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
    scratch.write("b/migration-scripts/to-v3.0.0.js", q_script("item.v += 1")).run(MIGRATE).exits(0);
    for (body, expected) in [("item.v *= 20", 21), ("item.v *= 10 + 10", 21), ("item.v *= 30", 31), ("", 2)] {
        scratch.write(SCRIPT, q_script(body)).run(REDO).exits(0);
        scratch.run(MIGRATE).exits(0);
        assert_eq!(values(&scratch, "in/a.jsonl"), [expected], "{body}");
    }
}

#[test]
fn results_that_are_alike_each_get_their_own_original() {
    let scratch = times_ten();
    scratch.write(SCRIPT, q_script("item.v = 0")).write("in/a.jsonl", "{\"v\":1}\n{\"v\":2}\n");
    scratch.write("in/b.jsonl", items(&[("1", 3)])).write("in/c.jsonl", items(&[("1", 4)])).run(MIGRATE).exits(0);
    scratch.write(SCRIPT, q_script("item.v *= 10")).write("in/d.jsonl", items(&[("1", 0), ("2", 5)]));
    scratch.run(REDO).exits(1);
    let all = ["a", "b", "c", "d"].map(|name| values(&scratch, &format!("in/{name}.jsonl")));
    assert_eq!(all, [vec![10, 20], vec![30], vec![40], vec![0, 50]]);
}

#[test]
fn a_redo_refuses_to_lose_other_work_and_says_when_the_original_is_gone() {
    let scratch = times_ten();
    scratch.write("in/a.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
    scratch
        .write("next/migration-scripts/to-v3.0.0.js", q_script("item.v += 1"))
        .run("migrate next in --in-place")
        .exits(0);
    scratch.replace(SCRIPT, "10", "20").run(REDO).exits(1).says("would be lost");
    scratch.run("undo").exits(0);
    scratch.run("history --prune 0").exits(0);
    scratch.run(REDO).exits(1).says("was pruned");
    assert_eq!(values(&scratch, "in/a.jsonl"), [10]);
}

#[test]
fn a_redo_serves_stamped_documents() {
    let scratch = desk();
    scratch.write("in/a.task", task(1)).write("in/b.task", task(2)).write("in/c.task", task(3)).run(MIGRATE).exits(0);
    scratch
        .replace("b/migrations/factor.mjs", "100", "10")
        .replace("in/b.task", "200", "7")
        .write("in/c.task", task(4));
    scratch.run("preview b in/a.task").exits(0).says("The bundle has changed").says("--redo");
    assert_eq!(statuses(&report(&scratch, REDO, 1)), ["changed", "conflict", "changed"]);
    assert_eq!(["a", "b", "c"].map(|name| force(&scratch, &format!("in/{name}.task"))), [10, 7, 40]);
}

#[test]
fn a_redo_replaces_its_own_copies_and_finds_their_originals() {
    let scratch = times_ten();
    scratch.write("in/a.jsonl", items(&[("1", 1)])).run("migrate b in --out o").exits(0);
    scratch.replace(SCRIPT, "10", "20").run("migrate b in --out o").exits(1);
    scratch.run("migrate b in --out o --redo").exits(0);
    assert_eq!(values(&scratch, "o/a.jsonl"), [20]);
    scratch.replace(SCRIPT, "20", "30").run("migrate b o --in-place --redo").exits(0);
    assert_eq!(values(&scratch, "o/a.jsonl"), [30]);
}

#[cfg(debug_assertions)]
#[test]
fn a_resume_with_a_changed_bundle_asks_first() {
    for (flag, exit, expected) in [("--redo", 0, [20, 20, 20]), ("--resume", 1, [10, 20, 20])] {
        let scratch = times_ten();
        let all = || ["a", "b", "c"].map(|name| values(&scratch, &format!("in/{name}.json"))[0]);
        ["a", "b", "c"].into_iter().for_each(|name| _ = scratch.write(&format!("in/{name}.json"), items(&[(name, 1)])));
        crate::paused::Paused::at("rename:2", &scratch, MIGRATE).kill();
        scratch.replace(SCRIPT, "10", "20").run(MIGRATE).exits(2).says("the bundle has changed since").says(flag);
        assert_eq!(all(), [10, 1, 1]);
        scratch.run(&format!("{MIGRATE} {flag}")).exits(exit);
        assert_eq!(all(), expected);
        let history = scratch.report("history");
        let states: Vec<_> = history["runs"].as_array().unwrap().iter().map(|run| &run["state"]).collect();
        assert_eq!(states, ["finished"; 2]);
    }
}

#[cfg(debug_assertions)]
#[test]
fn a_resumed_run_goes_on_with_the_state_that_its_scripts_had() {
    let scratch = times_ten();
    scratch.write(SCRIPT, format!("let count = 0; {}", q_script("item.v = ++count")));
    (1..=4).for_each(|id| _ = scratch.write(&format!("in/{id}.json"), items(&[(&id.to_string(), 0)])));
    crate::paused::Paused::at("rename:3", &scratch, MIGRATE).kill();
    assert_eq!(statuses(&report(&scratch, MIGRATE, 0)), ["unchanged", "unchanged", "changed", "changed"]);
    assert_eq!([1, 2, 3, 4].map(|id| values(&scratch, &format!("in/{id}.json"))[0]), [1, 2, 3, 4]);
}

#[test]
fn a_redo_never_starts_from_the_original_of_a_result_that_only_looks_the_same() {
    let lossy = |files: &[(&str, &str)]| {
        let scratch = times_ten();
        files.iter().for_each(|(path, text)| _ = scratch.write(path, text));
        scratch.write(SCRIPT, q_script("item.v = 0")).run(MIGRATE).exits(0);
        scratch
    };
    let mend = |scratch: &Scratch, line: &str| scratch.write(SCRIPT, q_script("item.v *= 10")).run(line);
    let moved = lossy(&[("in/a.json", r#"{"v":1}"#), ("in/b.json", r#"{"v":2}"#)]);
    std::fs::rename(moved.path("in"), moved.path("moved")).unwrap();
    mend(&moved, "migrate b moved --in-place --redo").exits(1).says("several originals").says("2 conflicts");

    let shortened = lossy(&[("in/a.jsonl", "{\"v\":1}\n{\"v\":2}\n")]);
    mend(shortened.write("in/a.jsonl", "{\"v\":0}\n"), REDO).exits(1).says("several originals");

    let namesakes = lossy(&[("in/a.jsonl", &items(&[("1", 1), ("1", 2)]))]);
    namesakes.write("b/migration-scripts/to-v3.0.0.js", q_script("item.v += 1")).run(MIGRATE).exits(0);
    mend(&namesakes, REDO).exits(0);
    assert_eq!(values(&namesakes, "in/a.jsonl"), [11, 21]);
}

#[test]
fn a_redo_does_not_drop_the_work_of_a_script_that_was_removed() {
    let scratch = times_ten();
    scratch.write("b/migration-scripts/to-v3.0.0.js", q_script("item.v += 1"));
    scratch.write("in/a.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
    std::fs::remove_file(scratch.path(SCRIPT)).unwrap();
    scratch.run(REDO).exits(1).says("would be lost");
    assert_eq!(values(&scratch, "in/a.jsonl"), [11]);
}
