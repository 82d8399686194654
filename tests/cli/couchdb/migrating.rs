//! Preview, migrate and undo, where nothing goes wrong with the database.

use serde_json::json;

use super::{
    COUNTING, counts, item, item_with, items,
    relay::{Act, Relay},
    scratch,
    server::Database,
};
use crate::harness::{Scratch, codes, finding};

fn mixed() -> Database {
    let mut attached = item_with("a/ü ?.csv", "text", "Zürich \u{1F5F3} \"x\"");
    attached["_attachments"] = json!({ "note.txt": { "content_type": "text/plain", "data": "aGk=" } });
    Database::with_view(vec![attached, item_with("b", "done", true), item_with("c", "tool", "map"), item("d")])
}

#[test]
fn a_tools_items_are_migrated_once_and_undo_restores_them() {
    let (scratch, database) = (scratch(COUNTING), mixed());
    let (before, texts, url) = (database.all(), database.texts(), &database.url);
    let preview = scratch.report(&format!("preview tool {url}"));
    assert_eq!((counts(&preview), database.all()), ([2, 1, 0, 0], before.clone()));

    let report = scratch.report(&format!("migrate tool {url} --in-place"));
    assert_eq!((counts(&report), database.applied()), ([2, 1, 0, 0], vec![1, 0, 0, 1]));
    assert_eq!(report["documents"][2]["source"], format!("{url}/d"));
    assert_eq!(report["documents"][0]["patch"], preview["documents"][0]["patch"]);
    assert_eq!(database.get("b"), before["b"]);
    scratch.run("history").says(url).says("2 changed");

    let respelled = url.replace("127.0.0.1", "localhost");
    let again = scratch.report(&format!("migrate tool {respelled}/ {url} --in-place"));
    assert_eq!((counts(&again), database.applied()), ([0, 3, 0, 0], vec![1, 0, 0, 1]));
    assert_eq!(codes(&again), ["already-migrated"; 2]);

    scratch.run(&format!("migrate tool {url} --in-place --again")).exits(0);
    assert_eq!(database.applied(), [2, 0, 0, 2]);
    scratch.run("undo").exits(0).says("2 restored");
    scratch.run("undo").exits(0).says("2 restored");
    assert_eq!(database.texts(), texts);
    assert_eq!(counts(&scratch.report(&format!("migrate tool {url} --in-place"))), [2, 1, 0, 0]);
}

#[test]
fn out_gives_a_file_for_each_document_or_lines_and_leaves_the_database_alone() {
    let (scratch, database) = (scratch(COUNTING), mixed());
    let (before, url, name) = (database.all(), &database.url, &database.name);
    scratch.run(&format!("migrate tool {url} --out new")).exits(0);
    assert_eq!(scratch.read_json(&format!("new/{name}/a%2F%C3%BC%20%3F%2Ecsv.json"))["n"], 1);
    assert_eq!(scratch.read_json(&format!("new/{name}/b.json")), before["b"]);
    let lines = scratch.run(&format!("migrate tool {url} --out -")).exits(0).stdout;
    let applied: Vec<_> = lines.lines().map(|line| line.parse::<serde_json::Value>().unwrap()["n"].clone()).collect();
    assert_eq!(applied, [1, 0, 1]);
    assert_eq!(database.all(), before);
    scratch
        .run(&format!("migrate tool new --out {url}"))
        .exits(2)
        .says("not a database")
        .says("Use --in-place. Or use --out with a new folder.");
}

#[test]
fn ids_and_the_tool_can_be_chosen() {
    let (scratch, database) = (scratch(COUNTING), mixed());
    let url = &database.url;
    scratch.run(&format!("migrate tool {url}?id=d --in-place")).exits(0);
    scratch.run(&format!("migrate tool {url} --in-place --tool map")).exits(0);
    assert_eq!(database.applied(), [0, 0, 1, 1]);
    scratch.run(&format!("preview tool {url}?id=c")).exits(2).says("has no document 'c'");
    scratch
        .run(&format!("preview tool {url} --tool vote"))
        .exits(2)
        .says("It has: map, vote_count. Name one with --tool");
    scratch.run(&format!("preview tool {url}x")).exits(2).says("does not exist");
}

#[test]
fn a_missing_view_is_offered_and_added_beside_the_others() {
    let other = json!({ "map": "function (doc) { emit(doc.n); }" });
    let database = Database::of(vec![item("a"), json!({ "_id": "_design/items", "views": { "byCount": other } })]);
    let (scratch, url) = (scratch(COUNTING), &database.url);
    scratch.run(&format!("preview tool {url}")).exits(2).says(&format!("mstudio add-view BUNDLE {url}"));
    scratch.run(&format!("add-view tool {url}")).exits(0).says("Added");
    scratch.run(&format!("add-view tool {url}")).exits(0).says("already");
    assert_eq!(database.get("_design/items")["views"]["byCount"], other);
    assert_eq!(counts(&scratch.report(&format!("preview tool {url}"))), [1, 0, 0, 0]);
}

#[test]
fn a_host_with_no_view_takes_every_document_as_it_would_a_file() {
    let scratch = Scratch::with_sample("livingdocs");
    let mut article = scratch.read_json("magazine-2.0.0/samples/last-ferry.json");
    article["_id"] = "ferry".into();
    let database = Database::with_view(vec![article]);
    scratch.write("ferry.json", database.get("ferry").to_string());
    scratch.run(&format!("migrate magazine-2.0.0 {} ferry.json --in-place", database.url)).exits(0).says("2 changed");
    let mut stored = database.get("ferry");
    stored["_rev"] = scratch.read_json("ferry.json")["_rev"].take();
    assert_eq!(stored, scratch.read_json("ferry.json"));
    scratch.run("undo").exits(0).says("2 restored");
}

#[test]
fn a_script_cannot_touch_what_belongs_to_the_database_and_the_preview_says_so() {
    let database = mixed();
    let before = database.all();
    for change in ["item._id += 'x'", "delete item._rev", "item._deleted = true", "item._attachments = {}"] {
        let scratch =
            scratch(&format!("exports.migrate = (item) => {{ {change}; return {{ isChanged: true, item }}; }};"));
        for verb in ["preview", "migrate --in-place"] {
            let report = scratch.report(&format!("{verb} tool {}", database.url));
            assert_eq!(counts(&report), [0, 0, 3, 0], "{change}");
            assert!(change.contains(&finding(&report, "unwritable")["pointer"].as_str().unwrap()[1..]));
        }
    }
    assert_eq!(database.all(), before);
}

#[test]
fn all_or_nothing_writes_nothing_after_a_failure() {
    let (scratch, database) = (scratch(COUNTING), items(12));
    database.edit("i011", "broken", true);
    let before = database.all();
    let report = scratch.report(&format!("migrate tool {} --in-place --all-or-nothing", database.url));
    assert_eq!((counts(&report), database.all()), ([0, 11, 1, 0], before));
}

#[test]
fn reads_and_writes_go_in_batches() {
    let (scratch, database) = (scratch(COUNTING), items(300));
    let relay = Relay::to(&database, |_| Act::Pass);
    scratch.run(&format!("migrate tool {} --in-place", relay.url)).exits(0);
    assert_eq!(database.applied(), [1; 300]);
    assert!(relay.requests().len() < 30);
    scratch.run("undo").exits(0).says("300 restored");
    assert!(relay.requests().len() < 10);
}
