//! What happens between a review and its write, and while a review, a write or an undo runs.

use serde_json::{Value, json};

use crate::{migrating::MigrateView, pause::PausedThread};

tests![
    a_change_after_the_review_stops_the_write,
    a_review_that_was_replaced_is_not_written,
    unsaved_text_is_not_migrated,
    a_file_that_changes_as_the_write_begins_is_left_alone,
    a_running_write_refuses_all_else,
    a_running_undo_refuses_all_else,
    a_cancelled_write_writes_nothing_more,
    quitting_waits_for_the_write,
    a_review_that_ends_after_another_opening_is_not_shown,
];

const NAMES: [&str; 2] = ["a.json", "b.json"];

/// Two documents with a force of 1, and their review.
fn reviewed() -> (MigrateView, Value) {
    let view = MigrateView::new("q");
    NAMES.iter().for_each(|name| view.put(name, 1));
    let review = view.choose();
    (view, review)
}

impl MigrateView {
    fn forces(&self) -> [u64; 2] {
        NAMES.map(|name| self.force(name))
    }

    fn state(&self) -> Value {
        self.0.query(json!({ "kind": "migration" }))
    }

    /// Starts a task, and holds it at its first report of progress. A write has then written nothing.
    fn pause(&self, action: Value) -> PausedThread {
        self.0.pause_at("migration", |state| state["work"].is_object(), || self.0.migrate(action).unwrap())
    }

    #[track_caller]
    fn assert_refuses_all_else(&self, review: &Value, run: &Value) {
        for step in [
            Self::write_action(review),
            json!({ "step": "undo", "run": run }),
            json!({ "step": "undoOne", "run": run }),
            json!({ "step": "review", "again": true }),
            json!({ "step": "startOver" }),
            json!({ "step": "prune", "days": 0 }),
        ] {
            assert!(self.0.migrate(step.clone()).is_err(), "{step}");
        }
        for action in [
            json!({ "kind": "close" }),
            json!({ "kind": "open", "path": self.0.path("desk"), "inputs": [] }),
            json!({ "kind": "create", "dialect": "q", "sample": false, "parent": self.0.path(""), "name": "new" }),
        ] {
            assert!(self.0.act(action.clone()).is_err(), "{action}");
        }
        assert!(!self.0.path("new").exists());
        let history = mstudio_engine::journal::history().unwrap();
        assert!(history.iter().any(|record| record.id == *run), "a refused prune removed a run");
    }
}

fn a_change_after_the_review_stops_the_write() {
    let changes: [fn(&MigrateView); 4] = [
        |view| view.put("b.json", 77),
        |view| view.put("c.json", 1),
        |view| view.0.write("q/factor.js", "module.exports = 1000;"),
        |view| view.0.act(json!({ "kind": "choose", "choices": { "timeLimit": 60000 } })).unwrap(),
    ];
    for change in changes {
        let (view, review) = reviewed();
        change(&view);
        let state = view.step(MigrateView::write_action(&review));
        assert!(state["review"]["stale"].is_string() && state["outcome"].is_null(), "{state}");
        assert_eq!(view.force("a.json"), 1);
    }
}

fn a_review_that_was_replaced_is_not_written() {
    let (view, first) = reviewed();
    let second = view.review();
    assert!(view.0.migrate(MigrateView::write_action(&first)).is_err());
    assert_eq!(view.forces(), [1, 1]);
    view.write(&second);
    assert!(view.0.migrate(MigrateView::write_action(&second)).is_err());
    assert_eq!(view.forces(), [10, 10]);
}

fn unsaved_text_is_not_migrated() {
    let (view, _) = reviewed();
    view.0.type_into("factor.js", "module.exports = 1000;");
    view.write(&view.review());
    assert_eq!(view.forces(), [10, 10]);
}

fn a_file_that_changes_as_the_write_begins_is_left_alone() {
    let (view, review) = reviewed();
    let write = view.pause(MigrateView::write_action(&review));
    view.put("b.json", 7);
    write.finish();
    assert_eq!((view.forces(), &view.state()["outcome"]["counts"]["byStanding"]["conflict"]), ([10, 7], &json!(1)));
}

fn a_running_write_refuses_all_else() {
    let view = MigrateView::new("q");
    view.put("a.json", 1);
    let earlier_run = view.write(&view.choose())["receipt"]["run"].take();
    view.put("b.json", 1);
    let review = view.choose();
    let write = view.pause(MigrateView::write_action(&review));
    view.assert_refuses_all_else(&review, &earlier_run);
    write.finish();
    assert_eq!(view.forces(), [10, 10]);
    view.0.act(json!({ "kind": "close" })).unwrap();
}

fn a_running_undo_refuses_all_else() {
    let (view, review) = reviewed();
    let run = view.write(&review)["receipt"]["run"].take();
    let undo = view.pause(json!({ "step": "undo", "run": run }));
    view.assert_refuses_all_else(&review, &run);
    undo.finish();
    assert_eq!((view.forces(), &view.state()["outcome"]["undone"]["restored"]), ([1, 1], &json!(2)));
}

fn a_cancelled_write_writes_nothing_more() {
    let (view, review) = reviewed();
    let write = view.pause(MigrateView::write_action(&review));
    view.0.migrate(json!({ "step": "cancel" })).unwrap();
    assert_eq!(view.state()["work"]["isStopping"], true);
    write.finish();
    let state = view.state();
    assert_eq!((view.forces(), &state["work"], &state["trouble"]), ([1, 1], &Value::Null, &Value::Null));
}

fn quitting_waits_for_the_write() {
    let (view, review) = reviewed();
    let (release, has_ended) = view.pause(MigrateView::write_action(&review)).split();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            view.0.quit();
            assert!(has_ended());
        });
        view.0.wait_for("workspace", |workspace| workspace["project"].is_null());
        release();
    });
    assert_eq!(view.0.path("inbox").read_dir().unwrap().count(), NAMES.len(), "a temporary file is left");
}

fn a_review_that_ends_after_another_opening_is_not_shown() {
    let (view, _) = reviewed();
    let review = view.pause(json!({ "step": "review", "again": false }));
    view.0.open("q");
    review.finish();
    let state = view.state();
    assert!(["review", "work", "trouble"].iter().all(|part| state[part].is_null()), "{state}");
}
