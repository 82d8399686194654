//! What the documents are made of, and what a run leaves old or stamps unconverted.

use super::*;

const SCRIPT: &str =
    "export default { async press(app) { if (app.bundle.version === '1.0') app.parameter.force *= 10 } }";

fn mixed() -> Scratch {
    let (scratch, press) = (bundle(SCRIPT), || app("press", json!({ "force": 1 })));
    let foreign = of("c", "3", app("tool", json!({})));
    let link = json!({ "id": "l", "timelineLink": "other" });
    scratch
        .write("in/a.task", task(&[press(), group("cell", json!({}), &[press(), foreign.clone()]), link]).to_string());
    scratch
        .write("in/b.task", task(&[of("b", "1.1", press()), foreign, unstamped(app("wait", json!({})))]).to_string());
    scratch.write("in/c.task", task(&[unstamped(press())]).to_string());
    scratch
}

#[test]
fn elements_are_counted_by_bundle_and_version() {
    let report = mixed().report("migrate b in --from-version 1.0 --out out");
    let row =
        |row: &Value| json!(["bundle", "version", "count", "documents", "fate", "unconverted"].map(|key| &row[key]));
    let expected = [
        json!(["b", "1.0", 3, 1, "migrated", 1]),
        json!(["b", "1.1", 1, 1, "current", 0]),
        json!(["b", null, 1, 1, "unstamped", 0]),
        json!(["c", "3", 2, 2, "not-supplied", 0]),
        json!([null, null, 1, 1, "not-supplied", 0]),
    ];
    assert_eq!(Vec::from_iter(report["inventory"].as_array().unwrap().iter().map(row)), expected);
}

#[test]
fn the_terminal_begins_with_it_and_ends_with_what_stays_old() {
    let scratch = mixed();
    for command in ["preview b in", "migrate b in --out out"] {
        let text = scratch.run(command).exits(0).stdout;
        assert_eq!(text.lines().nth(2), Some("What is there"), "{text}");
        assert_eq!(text.matches("What is there").count(), 1);
        assert!(text.contains("2 Tasks have elements of c and an unknown bundle, which were not supplied."), "{text}");
        assert!(text.lines().last().unwrap().contains("2 with elements that were not migrated"), "{text}");
    }
    let piped = scratch.run_with(&["preview", "b", "-"], scratch.read("in/a.task").as_bytes());
    piped.exits(0).says("c  3    1 element in 1 Task   not supplied");
}

#[test]
fn a_version_that_no_script_converts_is_not_stamped_in_silence() {
    let scratch = mixed();
    scratch.write("in/d.task", task(&[of("b", "0.9", app("press", json!({ "force": 1 })))]).to_string());
    let ran = scratch.run("migrate b in --out out").exits(0);
    ran.says("Nothing was converted in the 1 element of b 0.9, which is marked as 1.1 all the same. The bundle names only 1.0, 0.0.")
        .says("Marked as up to date with nothing converted: 1 element of b 0.9, 1 element of b 1.0, 1 element of b with no version.");
    scratch.run("preview b in/a.task in/d.task --strict --again").exits(1);
}

#[test]
fn a_host_of_whole_documents_counts_those() {
    let report = Scratch::with_sample("tile").report("preview larder-2.4.0 larder-2.4.0/samples");
    let counted = report["inventory"].as_array().unwrap().iter().map(|row| row["documents"].as_u64().unwrap());
    assert_eq!((counted.sum::<u64>(), &report["inventory"][0]["bundle"]), (3, &json!("larder")));
}
