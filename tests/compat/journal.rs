//! The journal of b973b51 has seven runs: each dialect's bundle in place on `migrated/DIALECT`, a copy of its samples;
//! `q/count` from `items` to `out`; and `q/count` on `half`, killed after one of three files.

use serde_json::{Value, json};

use crate::{
    BUNDLES,
    counter::{counts, files_in, numbers, runs},
    harness::Scratch,
    stored_journal,
};

fn stored() -> Scratch {
    stored_journal::restore("b973b51")
}

#[track_caller]
fn id_of_run_on(scratch: &Scratch, input: &str) -> String {
    let is_wanted = |run: &Value| run["inputs"][0].as_str().unwrap().ends_with(input);
    runs(scratch).into_iter().find(is_wanted).unwrap()["id"].as_str().unwrap().to_owned()
}

#[test]
fn history_lists_every_run_with_no_damage() {
    let row =
        |run: &Value| json!([run["dialect"], run["state"], run["changed"], run["out"].is_string(), run["damage"]]);
    let expected = json!([
        ["q", "interrupted", 1, false, null],
        ["q", "finished", 3, true, null],
        ["lsfusion", "finished", 2, false, null],
        ["livingdocs", "finished", 1, false, null],
        ["q", "finished", 1, false, null],
        ["tile", "finished", 2, false, null],
        ["desk", "finished", 1, false, null],
    ]);
    assert_eq!(runs(&stored()).iter().map(row).collect::<Value>(), expected);
}

#[test]
fn no_result_is_migrated_again_and_undo_restores_the_bytes() {
    let scratch = stored();
    for (dialect, bundle) in BUNDLES {
        let (folder, originals) = (format!("migrated/{dialect}"), files_in(&scratch, &format!("{bundle}/samples")));
        let (results, run) = (files_in(&scratch, &folder), id_of_run_on(&scratch, &folder));
        assert!(results != originals, "{dialect}");
        let again = scratch.run(&format!("migrate {bundle} {folder} --in-place --format json")).exits(0).json();
        assert_eq!(counts(&again), [0, results.len() as u64, 0, 0], "{dialect}");
        assert!(files_in(&scratch, &folder) == results, "{dialect}");
        scratch.run(&format!("undo {run}")).exits(0);
        assert!(files_in(&scratch, &folder) == originals, "{dialect}");
    }
}

#[test]
fn copies_in_the_output_folder_are_known_as_results_and_undo_removes_them() {
    let scratch = stored();
    let run = id_of_run_on(&scratch, "items");
    assert_eq!(counts(&scratch.report("migrate q/count out --in-place")), [0, 3, 0, 0]);
    assert_eq!(numbers(&scratch, "out"), [1; 3]);
    assert_eq!(scratch.report(&format!("undo {run}"))["undo"]["removed"], 3);
    assert!(!scratch.path("out").exists());
    assert_eq!(numbers(&scratch, "items"), [0; 3]);
}

#[test]
fn the_killed_run_resumes_under_its_id_and_is_undone_whole() {
    let scratch = stored();
    let run = id_of_run_on(&scratch, "half");
    assert_eq!(numbers(&scratch, "half"), [1, 0, 0]);
    assert_eq!(scratch.run("migrate q/count half --in-place --format json").exits(0).json()["run"], run.as_str());
    assert_eq!(numbers(&scratch, "half"), [1; 3]);
    scratch.run(&format!("undo {run}")).exits(0);
    for id in ["d", "e", "f"] {
        assert_eq!(scratch.read(&format!("half/{id}.json")), format!("{{ \"_id\": \"{id}\", \"n\": 0 }}\n"));
    }
}
