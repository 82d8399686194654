//! Tasks that do nothing but wait for the test, so that each race happens in a known order.

use std::sync::{Mutex, mpsc};

use super::{
    task::{TaskEffect, TaskResult},
    *,
};
use crate::background::{TaskContext, lock};

type SharedMigration = Arc<Mutex<MigrationFlow>>;
type TaskEnding = TaskResult<TaskEffect>;

/// Gives a function that lets the task end and waits for that. The task passes `end` whether it was cancelled.
fn start(migration: &SharedMigration, doing: Doing, end: fn(bool) -> TaskEnding) -> impl FnOnce() + use<> {
    let ((release, released), (alive, ended)) = (mpsc::channel(), mpsc::channel::<()>());
    let context = TaskContext::of(migration);
    // The thread drops its context last, and with it `alive`.
    let context = TaskContext::new(context.engine.clone(), move |publish, change| {
        let _alive = &alive;
        context.update(publish, |migration| {
            change(migration);
            Some(())
        });
    });
    lock(migration)
        .start_task(context, doing, move |task| released.recv().map(|()| end(task.cancel.is_cancelled())).unwrap());
    move || {
        release.send(()).unwrap();
        ended.recv().unwrap_err();
    }
}

fn record_a_run(is_cancelled: bool) -> TaskEnding {
    match is_cancelled {
        true => Err(mstudio_engine::Error::Cancelled),
        false => Ok(Box::new(|migration| migration.runs.push("run".into()))),
    }
}

#[test]
fn nothing_changes_under_a_running_task() {
    let migration = SharedMigration::default();
    let changes: [fn(&mut MigrationFlow) -> Result<()>; 4] = [
        |migration| migration.add_sources(Vec::new()),
        |migration| migration.remove_source(0),
        MigrationFlow::dismiss_notices,
        MigrationFlow::start_over,
    ];
    let finish = start(&migration, Doing::Reviewing, record_a_run);
    assert_eq!(changes.map(|change| change(&mut lock(&migration)).is_ok()), [false; 4]);
    finish();
    assert_eq!(lock(&migration).runs, ["run"]);
    assert_eq!(changes.map(|change| change(&mut lock(&migration)).is_ok()), [true; 4]);
}

#[test]
fn only_a_review_lets_the_bundle_close() {
    for (doing, may_close) in [(Doing::Reviewing, true), (Doing::Writing, false), (Doing::Undoing, false)] {
        let migration = SharedMigration::default();
        let finish = start(&migration, doing, record_a_run);
        assert_eq!(lock(&migration).refuse_while_writing().is_ok(), may_close, "{doing:?}");
        finish();
        lock(&migration).refuse_while_writing().unwrap();
    }
}

#[test]
fn a_cancelled_task_is_busy_until_it_ends_and_is_no_trouble() {
    let migration = SharedMigration::default();
    let finish = start(&migration, Doing::Writing, record_a_run);
    lock(&migration).cancel();
    assert!(lock(&migration).refuse_while_busy().is_err());
    finish();
    let migration = lock(&migration);
    assert!(migration.task.is_none() && migration.trouble.is_none() && migration.runs.is_empty());
}

#[test]
fn a_write_that_ends_despite_a_cancel_keeps_its_outcome() {
    let migration = SharedMigration::default();
    let finish = start(&migration, Doing::Writing, |_| record_a_run(false));
    lock(&migration).cancel();
    finish();
    assert_eq!(lock(&migration).runs, ["run"]);
}

#[test]
fn a_task_that_panics_ends_as_trouble() {
    let migration = SharedMigration::default();
    start(&migration, Doing::Writing, |_| panic!("a fault of the engine"))();
    let migration = lock(&migration);
    assert!(migration.task.is_none() && migration.trouble.is_some());
}
