//! Where the journal cannot tell, the document is a conflict, and each way out touches it alone.

use super::*;

fn message(report: &Value) -> &str {
    finding(report, "conflict")["message"].as_str().unwrap()
}

/// Item 1 is another customer's, at the path and with the id of a result. Item 2 has just been migrated.
fn next_customer() -> (Scratch, Value) {
    let scratch = times_ten();
    scratch.write("in/e.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
    let asked = report(scratch.write("in/e.jsonl", items(&[("1", 5), ("2", 6)])), MIGRATE, 1);
    assert_eq!((statuses(&asked), values(&scratch, "in/e.jsonl")), (vec!["conflict", "changed"], vec![5, 60]));
    (scratch, asked)
}

#[test]
fn a_doubt_stays_until_it_is_settled_and_is_not_migrated_in_any_report() {
    let (scratch, _) = next_customer();
    for line in ["preview b in", MIGRATE, "migrate b in --out copy", "preview b copy"] {
        assert_eq!(statuses(&report(&scratch, line, 1)), ["conflict", "unchanged"], "{line}");
    }
    scratch.run(MIGRATE).exits(1).says("1 conflict").says("Not migrated: 1 item");
    scratch.run("preview b in --format html").exits(1).says("In conflict, not migrated");
}

#[test]
fn each_way_out_touches_only_its_document() {
    let (_, asked) = next_customer();
    let advised = advice(message(&asked), &["--again"]);
    for (flags, expected) in [
        (advised.as_str(), 50),
        ("--only 1 --again", 50),
        ("--as-new", 50),
        ("--only 1 --mark-migrated", 5),
        ("--mark-migrated", 5),
    ] {
        let (scratch, _) = next_customer();
        report(&scratch, &format!("preview b in {flags}"), 0);
        report(&scratch, &format!("{MIGRATE} {flags}"), 0);
        assert_eq!(statuses(&report(&scratch, MIGRATE, 0)), ["unchanged"; 2]);
        assert_eq!(values(&scratch, "in/e.jsonl"), [expected, 60], "{flags}");
        // An undo takes back the answer too.
        scratch.run("undo").exits(0);
        assert_eq!(statuses(&report(&scratch, MIGRATE, 1)), ["conflict", "unchanged"], "{flags}");
    }
}

#[test]
fn a_doubt_in_a_copy_is_settled_in_the_copy() {
    let (scratch, _) = next_customer();
    let asked = report(&scratch, "migrate b in --out copy", 1);
    scratch.run("migrate b in --out copy --only 1 --as-new").exits(1).says("Migrate it with --in-place");
    scratch.run(&format!("migrate b copy --in-place {}", advice(message(&asked), &["--again"]))).exits(0);
    assert_eq!((values(&scratch, "copy/e.jsonl"), values(&scratch, "in/e.jsonl")), (vec![50, 60], vec![5, 60]));
}

#[test]
fn a_document_in_doubt_is_not_copied_as_a_result() {
    let scratch = times_ten();
    scratch.write("in/t.json", items(&[("9", 1)])).run(MIGRATE).exits(0);
    scratch.write("in/t.json", items(&[("9", 7)])).run("migrate b in --out o").exits(1);
    assert!(!scratch.path("o/t.json").exists());
    scratch.write("elsewhere.json", items(&[("9", 7)])).run("migrate b elsewhere.json --in-place").exits(0);
    assert_eq!(values(&scratch, "elsewhere.json"), [70]);
}

#[test]
fn a_marked_document_still_gets_the_scripts_that_came_later() {
    let scratch = times_ten();
    scratch.write("in/a.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
    scratch.write("in/a.jsonl", items(&[("1", 20)])).write("b/migration-scripts/to-v3.0.0.js", q_script("item.v += 1"));
    scratch.run(MIGRATE).exits(1).says("whether it has had to-v2.0.0.js.");
    scratch.run(&format!("{MIGRATE} --mark-migrated")).exits(0);
    scratch.run(MIGRATE).exits(0);
    assert_eq!(values(&scratch, "in/a.jsonl"), [21]);
}

#[test]
fn other_work_on_a_document_in_doubt_keeps_the_doubt() {
    let scratch = times_ten();
    scratch.write("in/a.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
    scratch.write("next/migration-scripts/to-v3.0.0.js", q_script("item.v += 1"));
    scratch.write("in/a.jsonl", items(&[("1", 20)])).run("migrate next in --in-place").exits(0);
    scratch.run(MIGRATE).exits(1);
    assert_eq!(values(&scratch, "in/a.jsonl"), [21]);
}

#[test]
fn a_result_that_is_edited_elsewhere_is_in_doubt_and_another_customers_namesake_is_not() {
    let scratch = times_ten();
    scratch.write("in/a.json", items(&[("1", 1)])).write("in/b.json", r#"{"v":3}"#).run(MIGRATE).exits(0);
    scratch
        .write("copied.json", r#"{"_id":"1","v":10,"note":"edited"}"#)
        .run("migrate b copied.json --in-place")
        .exits(1);
    scratch.write("other.json", items(&[("1", 2)])).run("migrate b other.json --in-place").exits(0);
    std::fs::rename(scratch.path("in"), scratch.path("moved")).unwrap();
    scratch.write("moved/a.json", items(&[("1", 11)])).write("moved/b.json", r#"{"v":30,"note":"edited"}"#);
    assert_eq!(statuses(&report(&scratch, "migrate b moved --in-place", 1)), ["conflict"; 2]);
}

#[test]
fn there_is_no_doubt_where_the_scripts_would_change_nothing() {
    let scratch = times_ten();
    scratch.write(SCRIPT, q_script("item.v = 10")).write("in/a.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
    scratch.replace("in/a.jsonl", "}", r#","note":"edited"}"#).run(MIGRATE).exits(0);
    scratch.replace(SCRIPT, "item.v = 10", "item.v = 5 + 5").run(MIGRATE).exits(0);
}

#[test]
fn documents_without_an_id_are_known_in_their_place_and_asked_about_once_they_shift() {
    let lines = |values: &[u64]| values.iter().map(|v| format!("{{\"v\":{v}}}\n")).collect::<String>();
    for (first, then, exit, fresh, expected) in [
        (&[1, 2][..], &[10, 20, 3][..], 0, &[][..], &[10, 20, 30][..]),
        (&[1, 2], &[1, 2, 3], 0, &[], &[10, 20, 30]),
        (&[1, 2], &[3, 10, 21], 1, &[1], &[30, 10, 21]),
        (&[1, 2], &[20, 10], 1, &[], &[20, 10]),
        (&[1, 10], &[1, 10], 0, &[], &[10, 100]),
        (&[1, 10], &[1, 10, 3], 1, &[2, 3], &[10, 100, 30]),
    ] {
        let scratch = times_ten();
        scratch.write("in/a.jsonl", lines(first)).run(MIGRATE).exits(0);
        scratch.write("in/a.jsonl", lines(then)).run(MIGRATE).exits(exit);
        for number in fresh {
            scratch.run(&format!("{MIGRATE} --only in/a.jsonl#{number} --again")).exits(0);
        }
        scratch.run(&format!("{MIGRATE} --mark-migrated")).exits(0);
        scratch.run(MIGRATE).exits(0);
        assert_eq!(values(&scratch, "in/a.jsonl"), expected, "{first:?}, then {then:?}");
    }
}

#[test]
fn joined_results_are_known() {
    let scratch = times_ten();
    scratch.write("in/c.jsonl", items(&[("1", 1)])).write("in/d.jsonl", items(&[("2", 2)])).run(MIGRATE).exits(0);
    scratch.write("in/c.jsonl", scratch.read("in/d.jsonl") + &scratch.read("in/c.jsonl")).run(MIGRATE).exits(0);
    assert_eq!(values(&scratch, "in/c.jsonl"), [20, 10]);
}

#[test]
fn only_narrows_a_run_and_names_what_it_cannot_find() {
    let scratch = times_ten();
    scratch.write("in/a.jsonl", items(&[("x", 1), ("y", 2), ("z", 3)])).write("in/b.json", items(&[("w", 4)]));
    assert_eq!(report(&scratch, "preview b in --only z --only in/b.json#1", 0)["summary"]["total"], 2);
    assert_eq!(statuses(&report(&scratch, "migrate b in --out o --only w", 0)), ["changed"]);
    assert!(!scratch.path("o/a.jsonl").exists());
    assert_eq!(statuses(&report(&scratch, &format!("{MIGRATE} --only x --only ./in/a.jsonl#3"), 0)), ["changed"; 2]);
    assert_eq!((values(&scratch, "in/a.jsonl"), values(&scratch, "in/b.json")), (vec![10, 2, 30], vec![4]));
    for command in ["preview b in", MIGRATE] {
        scratch
            .run(&format!("{command} --only in/a.jsonl#4"))
            .exits(1)
            .says("No document among the inputs is 'in/a.jsonl#4'");
    }
    scratch.run(MIGRATE).exits(0);
    assert_eq!(values(&scratch, "in/a.jsonl"), [10, 20, 30]);
}

#[test]
fn a_result_whose_id_was_added_changed_or_removed_is_in_doubt() {
    let [no_id, with_id, other_id] = [r#"{"v":V}"#, r#"{"_id":"1","v":V}"#, r#"{"_id":"2","v":V}"#];
    for (first, then) in [(no_id, with_id), (with_id, other_id), (with_id, no_id)] {
        let scratch = times_ten();
        scratch.write("in/a.json", first.replace('V', "1")).run(MIGRATE).exits(0);
        scratch.write("in/a.json", then.replace('V', "10")).run(MIGRATE).exits(1);
    }
}

#[test]
fn a_document_that_is_older_than_the_result_that_it_equals_is_not_passed_over() {
    let scratch = times_ten();
    scratch.write("theirs.json", items(&[("1", 10)])).write("in/a.json", items(&[("1", 1)]));
    // Some file systems keep coarse times.
    std::thread::sleep(std::time::Duration::from_millis(50));
    scratch.run(MIGRATE).exits(0);
    scratch.run("migrate b theirs.json --in-place").exits(1).says("both before and after");
}

#[test]
fn a_copy_whose_migrated_value_was_edited_is_in_doubt_and_a_later_export_of_the_original_is_not() {
    let scratch = times_ten();
    scratch.write("in/a.json", r#"{"_id":"a long id, which namesakes share","title":"Rainfall","v":1}"#);
    let original = scratch.read("in/a.json");
    scratch.run(MIGRATE).exits(0);
    for (old, new, exit) in
        [(":1", r#":"10""#, 1), (":1", r#":1,"note":"later""#, 0), (r#"Rainfall","v":1"#, r#"Votes","v":2"#, 0)]
    {
        scratch.write("other.json", original.replace(old, new)).run("preview b other.json").exits(exit);
    }
}

#[test]
fn a_result_from_out_whose_migrated_value_was_edited_is_in_doubt_anywhere_but_in_its_originals_place() {
    for out in ["o", "-"] {
        let scratch = times_ten();
        let item = |v: u64| format!(r#"{{"_id":"1","title":"Rainfall","v":{v}}}"#);
        scratch.write("in/a.json", item(1)).run(&format!("migrate b in --out {out}")).exits(0);
        let edited = report(scratch.write("taken.json", item(11)), "migrate b taken.json --in-place", 1);
        assert_eq!((statuses(&edited), values(&scratch, "taken.json")), (vec!["conflict"], vec![11]));
        scratch.write("in/a.json", item(2)).run(MIGRATE).exits(0);
        assert_eq!(values(&scratch, "in/a.json"), [20]);
    }
}
