//! Somebody else writes to the database, during a run or after it.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{COUNTING, counts, items, scratch};
use crate::{harness::finding, paused::Paused};

#[test]
fn an_edit_between_read_and_write_is_a_conflict_that_the_next_run_takes_up() {
    let (scratch, database) = (scratch(COUNTING), items(3));
    let line = format!("migrate tool {} --in-place --format json", database.url);
    let run = Paused::at("send:1", &scratch, &line);
    database.edit("i001", "title", "theirs");
    scratch.run(&line.replace("127.0.0.1", "localhost")).exits(2).says("Another run");
    let report = run.finish().exits(1).json();
    assert_eq!((counts(&report), database.applied()), ([2, 0, 0, 1], vec![1, 0, 1]));
    assert_eq!(report["documents"][1]["status"], "conflict");
    assert_eq!(counts(&scratch.run(&line).exits(0).json()), [1, 2, 0, 0]);
    assert_eq!((database.applied(), &database.get("i001")["title"]), (vec![1; 3], &"theirs".into()));
}

#[test]
fn a_writer_that_never_stops_loses_no_edit() {
    const ITEM_COUNT: usize = 60;
    let (scratch, database, has_ended) = (scratch(COUNTING), items(ITEM_COUNT), AtomicBool::new(false));
    let (line, mut random) = (format!("migrate tool {} --in-place", database.url), fastrand::Rng::with_seed(6));
    let edits = std::thread::scope(|scope| {
        let writer = scope.spawn(|| {
            let ids = std::iter::repeat_with(|| format!("i{:03}", random.usize(..ITEM_COUNT)));
            let ids = ids.take_while(|_| !has_ended.load(Ordering::Relaxed)).enumerate();
            ids.inspect(|(edit, id)| database.edit(id, &format!("edit{edit}"), true)).collect::<Vec<_>>()
        });
        let codes = [scratch.run(&line).code, scratch.run(&line).code];
        has_ended.store(true, Ordering::Relaxed);
        assert!(codes.iter().all(|code| matches!(code, 0 | 1)));
        writer.join().unwrap()
    });
    scratch.run(&line).exits(0);
    let stored = database.all();
    assert!(!edits.is_empty() && edits.iter().all(|(edit, id)| stored[id][format!("edit{edit}")] == true));
    assert_eq!(database.applied(), [1; ITEM_COUNT]);
}

#[test]
fn an_edit_after_the_run_is_neither_migrated_again_nor_undone() {
    let (scratch, database) = (scratch(COUNTING), items(3));
    let line = format!("migrate tool {} --in-place", database.url);
    scratch.run(&line).exits(0);
    database.edit("i000", "title", "theirs");
    database.edit("i002", "_deleted", true);
    assert_eq!(
        finding(&scratch.run(&format!("{line} --format json")).exits(0).json(), "already-migrated")["severity"],
        "note"
    );
    let undo = scratch.run("undo").exits(1).says("1 restored").says("i002 is left alone: it was deleted");
    undo.says(&format!("{}/i000 is left alone: it was edited", database.url));
    assert_eq!((database.applied(), &database.get("i000")["title"]), (vec![1, 0], &"theirs".into()));
}

#[test]
fn a_descendant_gets_only_new_scripts_and_a_recreated_document_is_in_doubt() {
    let (scratch, database) = (scratch(COUNTING), items(3));
    let line = format!("migrate tool {} --in-place", database.url);
    let mut original = database.get("i001");
    scratch.run(&line).exits(0);
    database.edit("i000", "title", "theirs");
    database.edit("i001", "_deleted", true);
    original.as_object_mut().unwrap().remove("_rev");
    original["title"] = "another".into();
    database.put_all(vec![original]);
    let added =
        "module.exports.migrate = (item) => ({ isChanged: true, item: { ...item, added: (item.added ?? 0) + 1 } });";
    scratch.write("tool/migration-scripts/to-v9.0.0.js", added).run(&line).exits(1).says("--only i001 --again");
    assert_eq!((database.applied(), &database.get("i000")["added"]), (vec![1, 0, 1], &1.into()));
    scratch.run(&format!("{line} --only i001 --again")).exits(0);

    scratch.replace("tool/migration-scripts/to-v9.0.0.js", "+ 1", "+ 5").run(&line).exits(1);
    database.edit("i001", "title", "edited");
    scratch.run(&format!("{line} --redo")).exits(1).says("cannot be redone");
    scratch.run(&format!("{line} --mark-migrated")).exits(0);
    database.edit("i001", "title", "edited again");
    scratch.run(&line).exits(0);
    let added: Vec<_> = database.all().values().map(|item| item["added"].clone()).collect();
    assert_eq!(
        (database.applied(), added, &database.get("i000")["title"]),
        (vec![1; 3], vec![5.into(), 1.into(), 5.into()], &"theirs".into())
    );
}

#[test]
fn a_write_that_only_reorders_keys_is_undone() {
    let sorting = "module.exports.migrate = (item) => ({ isChanged: true, item: { ...item, pair: { a: 2, b: 1 } } });";
    let (scratch, database) = (scratch(sorting), items(1));
    database.edit("i000", "pair", serde_json::json!({ "b": 1, "a": 2 }));
    let pair = || database.get("i000")["pair"].to_string();
    scratch.run(&format!("migrate tool {} --in-place", database.url)).exits(0);
    assert_eq!(pair(), r#"{"a":2,"b":1}"#);
    scratch.run("undo").exits(0);
    assert_eq!(pair(), r#"{"b":1,"a":2}"#);
}

#[test]
fn an_edit_during_an_undo_stays() {
    let (scratch, database) = (scratch(COUNTING), items(2));
    scratch.run(&format!("migrate tool {} --in-place", database.url)).exits(0);
    let undo = Paused::at("restore:1", &scratch, "undo");
    database.edit("i001", "title", "theirs");
    undo.finish().exits(1).says("i001 is left alone");
    assert_eq!(database.applied(), [0, 1]);
}

#[test]
fn all_or_nothing_takes_its_writes_back_after_a_late_conflict() {
    let (scratch, database) = (scratch(COUNTING), items(3));
    let line = format!("migrate tool {} --in-place --all-or-nothing --format json", database.url);
    let run = Paused::at("send:1", &scratch, &line);
    database.edit("i001", "title", "theirs");
    assert_eq!(counts(&run.finish().exits(1).json()), [0, 2, 0, 1]);
    assert_eq!((database.applied(), &database.get("i001")["title"]), (vec![0; 3], &"theirs".into()));
    scratch.run(&line).exits(0);
    assert_eq!(database.applied(), [1; 3]);
}

#[test]
fn all_or_nothing_writes_no_revision_after_an_early_conflict() {
    let (scratch, database) = (scratch(COUNTING), items(3));
    let run = Paused::at("header:1", &scratch, &format!("migrate tool {} --in-place --all-or-nothing", database.url));
    database.edit("i002", "title", "theirs");
    let before = database.all();
    run.finish().exits(1);
    assert_eq!(database.all(), before);
}
