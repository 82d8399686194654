//! An author at work on a small bundle, whose script multiplies each sample's `force`.

use serde_json::{Value, json};

use crate::{pause::PausedThread, window::Window};

pub const SCRIPT: &str = "migration-scripts/to-v2.0.0.js";

pub fn script(factor: u32) -> String {
    format!("exports.migrate = (item) => ({{ isChanged: true, item: {{ ...item, force: item.force * {factor} }} }});")
}

pub fn sample(force: u32) -> String {
    json!({ "_id": format!("force-{force}"), "force": force }).to_string()
}

/// The bundle `q` is open and gives 10 and 20. The bundle `other` would give 21.
pub fn opened() -> Window {
    let window = Window::with_files(&[
        (&format!("q/{SCRIPT}"), &script(10)),
        ("q/samples/a.json", &sample(1)),
        ("q/samples/b.json", &sample(2)),
        (&format!("other/{SCRIPT}"), &script(3)),
        ("other/samples/c.json", &sample(7)),
        ("exports/d.json", &sample(4)),
    ]);
    window.open("q");
    window
}

impl Window {
    /// Types into the newest version of a file.
    pub fn type_into(&self, path: &str, text: &str) {
        let version = self.query(json!({ "kind": "file", "path": path }))["version"].take();
        self.in_bundle(json!({ "kind": "edit", "path": path, "text": text, "version": version })).unwrap();
    }

    /// Changes the script's factor, and holds the run when it has shown the first sample and not yet run the second.
    pub fn pause_run_with(&self, factor: u32) -> PausedThread {
        let before = self.run_state()["pass"].take();
        self.pause_at(
            "run",
            move |run| run["pass"] != before && run["done"] == 1,
            || self.type_into(SCRIPT, &script(factor)),
        )
    }

    /// Without its revision, which counts every update.
    pub fn run_state(&self) -> Value {
        let mut state = self.query(json!({ "kind": "run" }));
        state["revision"].take();
        state
    }

    /// Each sample's new force, as the pane of changes has it now.
    pub fn shown_forces(&self) -> Vec<u32> {
        let (view, filter) = (json!({ "offset": 0, "limit": 99 }), json!({ "text": "", "status": "all", "folds": [] }));
        let rows = |query| self.query(query)["rows"].as_array().unwrap().clone();
        let force_of = |document: Value| {
            let changes =
                rows(json!({ "kind": "changes", "selection": document["selection"], "hidden": [], "view": view }));
            let force = changes.iter().find(|row| row["change"]["key"] == "force")?;
            force["change"]["after"].as_str()?.parse().ok()
        };
        let tree = rows(json!({ "kind": "tree", "filter": filter, "view": view }));
        tree.into_iter().filter(|row| row["depth"] == 0).filter_map(force_of).collect()
    }

    pub fn forces_when_done(&self) -> Vec<u32> {
        self.wait_for("run", |run| run["phase"] == "done");
        self.shown_forces()
    }

    /// Lets an outdated run go on to its end, and checks that nothing of it is shown.
    #[track_caller]
    pub fn assert_has_no_effect(&self, outdated: PausedThread) {
        let before = (self.run_state(), self.shown_forces());
        outdated.finish();
        assert_eq!((self.run_state(), self.shown_forces()), before);
    }
}
