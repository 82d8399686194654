//! What comes back when the window starts again.

use serde_json::{Value, json};

use crate::{
    author::{SCRIPT, opened, script},
    window::wait_until,
};

tests![
    quitting_right_after_a_keystroke_keeps_it,
    unsaved_text_comes_back_after_a_crash,
    a_closed_bundle_is_recent_and_stays_closed,
    settings_of_a_newer_format_are_reported_and_left_alone,
];

fn quitting_right_after_a_keystroke_keeps_it() {
    let window = opened();
    window.act(json!({ "kind": "choose", "choices": { "reveal": true, "timeLimit": 60000 } })).unwrap();
    window.type_into(SCRIPT, &script(100));
    window.quit();
    let window = window.start_another();
    assert_eq!(window.forces_when_done(), [100, 200]);
    let choices = window.project()["choices"].take();
    assert_eq!((&choices["timeLimit"], &choices["reveal"]), (&json!(60000), &json!(false)));
}

fn unsaved_text_comes_back_after_a_crash() {
    let crashed = opened();
    crashed.type_into(SCRIPT, &script(100));
    let read = |path: std::path::PathBuf| std::fs::read_to_string(path).unwrap_or_default();
    wait_until(|| {
        let mut folders = crashed.path("home/window/bundles").read_dir().into_iter().flatten();
        folders.any(|folder| read(folder.unwrap().path().join("session.json")).contains("* 100"))
            && read(crashed.path("home/window/settings.json")).contains("dialectTitle")
    });
    // The first window never quits, so the second has only what autosave wrote.
    let window = crashed.start_another();
    assert_eq!(window.forces_when_done(), [100, 200]);
    assert_eq!(
        window.project()["buffers"],
        json!([{ "path": SCRIPT, "version": 0, "unsaved": true, "conflict": false }])
    );
    assert_eq!(window.read(&format!("q/{SCRIPT}")), script(10));
}

fn a_closed_bundle_is_recent_and_stays_closed() {
    let window = opened();
    window.open("other");
    window.act(json!({ "kind": "close" })).unwrap();
    window.quit();
    let workspace = window.start_another().query(json!({ "kind": "workspace" }));
    let recent: Vec<_> = workspace["recent"].as_array().unwrap().iter().map(|bundle| &bundle["path"]).collect();
    assert_eq!(json!(recent), json!([window.key("other"), window.key("q")]));
    assert_eq!(workspace["project"], Value::Null);
}

fn settings_of_a_newer_format_are_reported_and_left_alone() {
    let (window, settings) = (opened(), r#"{"format":2,"recent":{}}"#);
    window.quit();
    window.write("home/window/settings.json", settings);
    let window = window.start_another();
    window.open("q");
    assert!(window.query(json!({ "kind": "workspace" }))["notice"].as_str().unwrap().contains("format 2"));
    window.quit();
    assert_eq!(window.read("home/window/settings.json"), settings);
}
