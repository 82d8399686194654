//! The editor against other programs, and against messages for a bundle that has closed.

use serde_json::{Value, json};

use crate::author::{SCRIPT, opened, script};

tests![
    a_change_on_disk_is_run,
    a_change_on_disk_under_unsaved_text_is_a_conflict_that_the_user_ends,
    messages_for_an_earlier_opening_change_nothing,
];

fn a_change_on_disk_is_run() {
    let window = opened();
    window.write(&format!("q/{SCRIPT}"), &script(5));
    window.wait_for("run", |_| window.shown_forces() == [5, 10]);
}

fn a_change_on_disk_under_unsaved_text_is_a_conflict_that_the_user_ends() {
    let (window, file) = (opened(), format!("q/{SCRIPT}"));
    window.type_into(SCRIPT, &script(100));
    window.write(&file, &script(5));
    window.wait_for("workspace", |workspace| workspace["project"]["buffers"][0]["conflict"] == true);
    assert_eq!(window.forces_when_done(), [100, 200]);
    assert!(window.in_bundle(json!({ "kind": "save", "path": SCRIPT })).is_err());
    assert_eq!(window.read(&file), script(5));
    for kind in ["keepUnsaved", "save"] {
        window.in_bundle(json!({ "kind": kind, "path": SCRIPT })).unwrap();
    }
    assert_eq!(window.read(&file), script(100));
}

fn messages_for_an_earlier_opening_change_nothing() {
    for bundle in ["other", "q"] {
        let window = opened();
        let (opening, document) = (window.project()["opening"].take(), window.key("q/samples/b.json"));
        window.open(bundle);
        let before = (window.project(), window.run_state());
        for action in [
            json!({ "kind": "edit", "path": SCRIPT, "text": script(100), "version": 0 }),
            json!({ "kind": "deleteScript", "path": SCRIPT }),
            json!({ "kind": "removeSample", "document": document }),
        ] {
            assert!(window.act(json!({ "kind": "inBundle", "opening": opening, "action": action })).is_err());
        }
        let place = json!({ "selection": { "document": document } });
        window.act(json!({ "kind": "moveTo", "opening": opening, "place": place })).unwrap();
        assert_eq!(window.query(json!({ "kind": "workspace" }))["place"]["selection"], Value::Null);
        assert_eq!((window.project(), window.run_state()), before);
        assert!(window.path(bundle).join(SCRIPT).exists());
    }
}
