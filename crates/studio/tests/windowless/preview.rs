//! What the panes show is the result of the text in the editor, whichever run ends first.

use serde_json::{Value, json};

use crate::author::{SCRIPT, opened, script};

tests![
    a_run_that_ends_after_a_newer_edit_is_not_shown,
    a_run_that_is_outdated_after_its_last_sample_is_not_shown,
    a_run_that_ends_after_the_bundle_closed_is_not_shown,
    a_run_that_ends_after_another_opening_is_not_shown,
    a_stopped_run_shows_nothing_more_until_it_is_run_again,
    while_paused_an_edit_waits_for_a_run,
    a_script_that_does_not_load_leaves_the_last_results,
    a_comparison_that_an_edit_outdated_is_not_accepted,
];

fn a_run_that_ends_after_a_newer_edit_is_not_shown() {
    let window = opened();
    let older = window.pause_run_with(100);
    assert_eq!(window.shown_forces(), [100, 20]);
    window.type_into(SCRIPT, &script(1000));
    assert_eq!(window.forces_when_done(), [1000, 2000]);
    window.assert_has_no_effect(older);
}

/// With no sample left to run, the thread does not notice by itself that it is outdated.
fn a_run_that_is_outdated_after_its_last_sample_is_not_shown() {
    let window = opened();
    window.in_bundle(json!({ "kind": "removeSample", "document": window.key("q/samples/b.json") })).unwrap();
    assert_eq!(window.forces_when_done(), [10]);
    let older = window.pause_run_with(100);
    window.type_into(SCRIPT, &script(1000));
    assert_eq!(window.forces_when_done(), [1000]);
    window.assert_has_no_effect(older);
}

fn a_run_that_ends_after_the_bundle_closed_is_not_shown() {
    let window = opened();
    let run = window.pause_run_with(100);
    window.act(json!({ "kind": "close" })).unwrap();
    window.assert_has_no_effect(run);
    assert_eq!((window.project(), &window.run_state()["loaded"]), (Value::Null, &json!(0)));
}

fn a_run_that_ends_after_another_opening_is_not_shown() {
    // The same bundle opens with its unsaved text.
    for (bundle, forces) in [("other", &[21][..]), ("q", &[100, 200])] {
        let window = opened();
        let run = window.pause_run_with(100);
        window.open(bundle);
        assert_eq!(window.shown_forces(), forces);
        window.assert_has_no_effect(run);
    }
}

fn a_stopped_run_shows_nothing_more_until_it_is_run_again() {
    let window = opened();
    let run = window.pause_run_with(100);
    window.act(json!({ "kind": "stop" })).unwrap();
    window.assert_has_no_effect(run);
    let state = window.run_state();
    assert_eq!((&state["phase"], &state["done"], &state["total"]), (&json!("stopped"), &json!(1), &json!(2)));
    window.act(json!({ "kind": "run" })).unwrap();
    assert_eq!(window.forces_when_done(), [100, 200]);
}

fn while_paused_an_edit_waits_for_a_run() {
    let window = opened();
    window.act(json!({ "kind": "setLive", "live": false })).unwrap();
    window.type_into(SCRIPT, &script(100));
    window.wait_for("run", |run| run["phase"] == "waiting");
    assert_eq!(window.shown_forces(), [10, 20]);
    window.act(json!({ "kind": "setLive", "live": true })).unwrap();
    assert_eq!(window.forces_when_done(), [100, 200]);
}

fn a_script_that_does_not_load_leaves_the_last_results() {
    let window = opened();
    window.type_into(SCRIPT, "exports.migrate = (");
    let blocked = window.wait_for("run", |run| run["phase"] == "blocked");
    assert_eq!((&blocked["blocker"]["location"]["file"], window.shown_forces()), (&json!(SCRIPT), vec![10, 20]));
    window.type_into(SCRIPT, &script(100));
    assert_eq!(window.forces_when_done(), [100, 200]);
}

fn a_comparison_that_an_edit_outdated_is_not_accepted() {
    let window = opened();
    window.act(json!({ "kind": "prefer", "preferences": { "bottomTab": "tests" } })).unwrap();
    let compared = || window.wait_for("run", |run| run["tests"]["pass"] == run["pass"])["pass"].take();
    let (seen, accept) = (compared(), |pass| window.in_bundle(json!({ "kind": "accept", "pass": pass })));
    let run = window.pause_run_with(100);
    assert!(accept(seen).is_err());
    assert!(!window.path("q").join(mstudio_engine::testing::FOLDER).exists());
    run.finish();
    accept(compared()).unwrap();
    window.wait_for("run", |run| run["tests"]["same"] == 2);
}
