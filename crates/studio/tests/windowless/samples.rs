//! Samples that come, go or change while a run is under way.

use serde_json::{Value, json};

use crate::{
    author::{opened, sample},
    database::HeldDatabase,
};

tests![
    a_sample_added_during_a_run_is_run_and_selected,
    a_sample_removed_during_a_run_does_not_come_back,
    a_sample_edited_during_a_run_is_run_as_the_editor_has_it,
    a_sample_changed_on_disk_during_a_run_is_read_again,
    a_pasted_sample_stays_out_of_the_bundle,
    a_databases_samples_go_only_to_the_bundle_that_asked_for_them,
];

fn a_sample_added_during_a_run_is_run_and_selected() {
    let window = opened();
    let run = window.pause_run_with(100);
    window.act(json!({ "kind": "addSamples", "paths": [window.path("exports")] })).unwrap();
    assert_eq!(window.forces_when_done(), [100, 200, 400]);
    window.assert_has_no_effect(run);
    assert_eq!(window.run_state()["fallback"], json!(window.key("exports/d.json")));

    let place = json!({ "selection": { "document": window.key("q/samples/b.json") } });
    window.act(json!({ "kind": "moveTo", "opening": window.project()["opening"], "place": place })).unwrap();
    assert_eq!(window.run_state()["fallback"], Value::Null);
}

fn a_sample_removed_during_a_run_does_not_come_back() {
    let window = opened();
    let run = window.pause_run_with(100);
    window.in_bundle(json!({ "kind": "removeSample", "document": window.key("q/samples/b.json") })).unwrap();
    assert_eq!(window.forces_when_done(), [100]);
    window.assert_has_no_effect(run);
    window.in_bundle(json!({ "kind": "resetSamples" })).unwrap();
    assert_eq!(window.forces_when_done(), [100, 200]);
}

fn a_sample_edited_during_a_run_is_run_as_the_editor_has_it() {
    let window = opened();
    let run = window.pause_run_with(100);
    window.type_into("samples/b.json", &sample(5));
    assert_eq!(window.forces_when_done(), [100, 500]);
    window.assert_has_no_effect(run);
    assert_eq!(window.read("q/samples/b.json"), sample(2));
}

fn a_sample_changed_on_disk_during_a_run_is_read_again() {
    let window = opened();
    let run = window.pause_run_with(100);
    window.write("q/samples/b.json", &sample(5));
    window.wait_for("run", |run| run["phase"] == "done" && window.shown_forces() == [100, 500]);
    run.finish();
    assert_eq!(window.shown_forces(), [100, 500]);
}

fn a_pasted_sample_stays_out_of_the_bundle() {
    let window = opened();
    assert!(window.in_bundle(json!({ "kind": "pasteSample", "name": "ticket", "text": "{" })).is_err());
    window.in_bundle(json!({ "kind": "pasteSample", "name": "ticket", "text": sample(9) })).unwrap();
    assert_eq!(window.forces_when_done(), [10, 20, 90]);
    assert!(window.run_state()["fallback"].as_str().unwrap().starts_with(&window.key("home")));
}

fn a_databases_samples_go_only_to_the_bundle_that_asked_for_them() {
    for (opened_meanwhile, forces) in [(None, &[10, 20, 90][..]), (Some("other"), &[21])] {
        let (window, database) = (opened(), HeldDatabase::with_document("force-9", sample(9)));
        let add = json!({ "kind": "addSamples", "paths": [database.url] });
        std::thread::scope(|scope| {
            scope.spawn(|| window.act(add).unwrap());
            database.answer_after(|| opened_meanwhile.into_iter().for_each(|bundle| window.open(bundle)));
        });
        assert_eq!(window.forces_when_done(), forces);
    }
}
