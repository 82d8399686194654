//! The Migrate view where the journal has a say: its questions, their answers, and undo.

use serde_json::{Value, json};

use crate::window::Window;

tests![
    a_mended_import_is_redone_from_the_originals,
    another_customers_files_are_asked_about_one_by_one,
    a_resume_after_a_mend_asks_first,
    undo_takes_back_every_write_since_the_choice,
    undo_leaves_a_later_customers_identical_file,
    one_of_two_with_the_same_id_stays_left_out,
];

const Q_SCRIPT: &str = "const factor = require('../factor.js');
exports.migrate = (item) => ({ isChanged: true, item: { ...item, force: item.force * factor } });";
const DESK_SCRIPT: &str =
    "import factor from './factor.mjs'; export default { async g(element) { element.parameter.force *= factor } }";
const BUNDLES: [(&str, &str); 5] = [
    ("q/migration-scripts/to-v2.0.0.js", Q_SCRIPT),
    ("q/factor.js", "module.exports = 10;"),
    ("desk/manifest.json", r#"{"name":"desk","version":"1.1"}"#),
    ("desk/migrations/index.mjs", DESK_SCRIPT),
    ("desk/migrations/factor.mjs", "export default 10;"),
];

/// All tests share one journal, so each has documents of its own.
pub struct MigrateView(pub Window);

impl MigrateView {
    pub fn new(bundle: &str) -> Self {
        let window = Window::with_files(&BUNDLES);
        std::fs::create_dir(window.path("inbox")).unwrap();
        window.open(bundle);
        Self(window)
    }

    fn document(&self, id: &str, force: u64) -> String {
        let id = format!("{}-{id}", self.0.path("").display());
        let element = json!({ "id": "g", "link": "g", "name": "g", "bundle": { "name": "desk", "version": "1.0" }, "parameter": { "force": force } });
        json!({ "_id": id, "id": id, "name": "T", "force": force, "parameter": {}, "containers": [{ "elements": [element] }] }).to_string()
    }

    pub fn put(&self, name: &str, force: u64) {
        std::fs::write(self.0.path(&format!("inbox/{name}")), self.document(name, force)).unwrap();
    }

    /// Whichever of its two forces the bundle changes.
    pub fn force(&self, name: &str) -> u64 {
        let text = std::fs::read_to_string(self.0.path(&format!("inbox/{name}"))).unwrap();
        let document: Value = serde_json::from_str(&text).unwrap();
        let forces = [&document["force"], &document["containers"][0]["elements"][0]["parameter"]["force"]];
        forces.iter().map(|force| force.as_u64().unwrap()).max().unwrap()
    }

    fn mend(&self, path: &str) {
        let text = std::fs::read_to_string(self.0.path(path)).unwrap();
        std::fs::write(self.0.path(path), text.replace("10", "20")).unwrap();
    }

    /// Gives the state once the work is over.
    pub fn step(&self, action: Value) -> Value {
        self.0.migrate(action).unwrap();
        let state = self.0.wait_for("migration", |state| state["work"].is_null());
        assert_eq!(state["trouble"], Value::Null);
        state
    }

    pub fn choose(&self) -> Value {
        self.step(json!({ "step": "startOver" }));
        self.step(json!({ "step": "add", "sources": [self.0.path("inbox")] }));
        self.review()
    }

    pub fn review(&self) -> Value {
        self.step(json!({ "step": "review", "again": false }))["review"].take()
    }

    fn answer(&self, asked: Value, way: Value) -> Value {
        self.step(json!({ "step": "answer", "asked": asked, "way": way }))["review"].take()
    }

    pub fn write_action(review: &Value) -> Value {
        json!({ "step": "write", "review": review["number"], "choices": { "folder": null, "allOrNothing": false, "overwrite": false } })
    }

    pub fn write(&self, review: &Value) -> Value {
        self.step(Self::write_action(review))["outcome"].take()
    }

    fn row(&self, entry: usize) -> Value {
        self.0.query(json!({ "kind": "heading", "entry": entry }))["row"].take()
    }
}

fn a_mended_import_is_redone_from_the_originals() {
    for (bundle, name, constant) in [("q", "a.json", "q/factor.js"), ("desk", "a.task", "desk/migrations/factor.mjs")] {
        let view = MigrateView::new(bundle);
        view.put(name, 3);
        view.write(&view.choose());
        view.mend(constant);
        let review = view.review();
        assert_eq!((&review["counts"]["outdated"], &review["counts"]["changed"]), (&json!(1), &json!(0)));
        let account =
            view.0.query(json!({ "kind": "account", "entry": 0, "view": { "offset": 0, "limit": 9, "cursor": null } }));
        assert!(
            account.to_string().contains("The bundle has changed") && !account.to_string().contains("--"),
            "{account}"
        );
        view.write(&view.answer(json!("outdated"), json!("redo")));
        assert_eq!((view.force(name), &view.review()["counts"]["outdated"]), (60, &json!(0)));
    }
}

fn another_customers_files_are_asked_about_one_by_one() {
    let (view, names) = (MigrateView::new("q"), ["a.json", "b.json", "c.json"]);
    names[..2].iter().for_each(|name| view.put(name, 1));
    view.write(&view.choose());
    names.iter().for_each(|name| view.put(name, 3));
    let outcome = view.write(&view.choose());
    assert_eq!(outcome["counts"]["byStanding"], json!({ "conflict": 2, "warned": 1 }));
    assert_eq!(view.review()["counts"]["unsure"], 2);
    assert_eq!(view.row(0)["question"], json!({ "doubt": "edited", "ways": ["as-new", "mark-migrated"] }));
    view.answer(json!({ "entry": 1 }), json!("as-new"));
    view.answer(json!({ "entry": 1 }), Value::Null);
    view.answer(json!({ "entry": 1 }), json!("mark-migrated"));
    view.write(&view.answer(json!("unsure"), json!("as-new")));
    assert_eq!(names.map(|name| view.force(name)), [30, 3, 30]);
    assert_eq!(view.review()["counts"]["byStanding"], json!({ "migratedBefore": 3 }));
}

fn a_resume_after_a_mend_asks_first() {
    let answers = [json!({ "step": "answer", "asked": "outdated", "way": "redo" }), json!({ "step": "resumeChanged" })];
    for (answer, first) in answers.into_iter().zip([20, 10]) {
        let view = MigrateView::new("q");
        view.put("a.json", 1);
        let run = view.write(&view.choose())["receipt"]["run"].take();
        // As a run that was stopped before it came to the second file.
        let header = mstudio_engine::journal::folder().unwrap().join(run.as_str().unwrap()).join("run.json");
        std::fs::write(&header, std::fs::read_to_string(&header).unwrap().replace("finished", "interrupted")).unwrap();
        view.put("b.json", 2);
        view.mend("q/factor.js");
        view.step(json!({ "step": "startOver" }));
        view.step(json!({ "step": "takeUp", "run": run, "database": null }));
        let review = view.review();
        assert_eq!(review["hasChangedSinceStop"], true);
        assert!(view.0.migrate(MigrateView::write_action(&review)).is_err());
        let outcome = view.write(&view.step(answer)["review"]);
        assert_ne!(outcome["receipt"]["run"], run);
        assert_eq!([view.force("a.json"), view.force("b.json")], [first, 40]);
    }
}

fn undo_takes_back_every_write_since_the_choice() {
    let (view, names) = (MigrateView::new("q"), ["a.json", "b.json", "c.json"]);
    view.put("b.json", 9);
    view.write(&view.choose());
    names.iter().for_each(|name| view.put(name, 1));
    assert_eq!(view.write(&view.choose())["counts"]["byStanding"]["conflict"], 1);
    view.review();
    let receipt = view.write(&view.answer(json!("unsure"), json!("as-new")))["receipt"].take();
    assert_eq!((names.map(|name| view.force(name)), &receipt["earlierRuns"]), ([10; 3], &json!(1)));
    let undone =
        view.step(json!({ "step": "undo", "run": receipt["run"], "database": null }))["outcome"]["undone"].take();
    assert_eq!((&undone["isWhole"], &undone["restored"]), (&json!(true), &json!(3)));
    assert_eq!(names.map(|name| view.force(name)), [1; 3]);
}

fn undo_leaves_a_later_customers_identical_file() {
    let view = MigrateView::new("desk");
    view.put("a.task", 1);
    let first = view.write(&view.choose())["receipt"]["run"].take();
    view.put("a.task", 1);
    view.write(&view.choose());
    let undone = view.step(json!({ "step": "undoOne", "run": first, "database": null }))["undone"].take();
    assert_eq!((&undone["isWhole"], view.force("a.task")), (&json!(false), 10));
}

fn one_of_two_with_the_same_id_stays_left_out() {
    let view = MigrateView::new("desk");
    let lines = |documents: &[(&str, u64)]| {
        let lines: Vec<_> = documents.iter().map(|(id, force)| view.document(id, *force)).collect();
        std::fs::write(view.0.path("inbox/all.jsonl"), lines.join("\n")).unwrap();
    };
    lines(&[("same", 1), ("same", 2)]);
    view.choose();
    view.step(json!({ "step": "leaveOut", "entry": 1, "out": true }));
    lines(&[("new", 3), ("same", 1), ("same", 2)]);
    assert_eq!(view.review()["counts"]["byStanding"], json!({ "warned": 2, "leftOut": 1 }));
    assert_eq!(view.row(2)["isLeftOut"], true);
}
