//! Every item is found, whatever the server's limits and the database's partitions.
//! `scripts/test` runs the ignored ones where it has Apache CouchDB.

use serde_json::json;

use super::{
    COUNTING, counts, item, item_with, items,
    relay::{Act, Relay},
    scratch,
    server::{Database, Server, view},
};
use crate::harness::{Scratch, findings};

#[test]
#[ignore = "needs Apache CouchDB"]
fn apache_query_limit_leaves_no_document_out() {
    let (scratch, server) = (scratch(COUNTING), Server::start());
    let articles = Scratch::with_sample("livingdocs");
    for (limit, count) in [(100, 150), (7, 21), (1, 3)] {
        let set_limit = |limit: usize| server.set("query_server_config", "query_limit", &format!("\"{limit}\""));
        let ids = || (0..count).map(|at| format!("{}{at}", ["a", "B", "ä", "a "][at % 4]));
        let database = server.database(ids().map(|id| item(&id)).chain([view()]).collect());
        let article = |id| json!({ "_id": id, "systemdata": {}, "metadata": {}, "content": [] });
        let without_view = server.database(ids().map(article).collect());
        set_limit(limit);
        scratch.run(&format!("migrate tool {} --in-place", database.url)).exits(0);
        scratch.run(&format!("preview tool {} --tool other", database.url)).exits(2).says("It has: vote_count");
        assert_eq!(articles.report(&format!("preview magazine-2.0.0 {}", without_view.url))["summary"]["total"], count);
        set_limit(1000);
        assert_eq!(database.applied(), vec![1; count]);
        set_limit(limit);
        scratch.run("undo").exits(0).says(&format!("{count} restored"));
    }
}

#[test]
fn a_server_that_cuts_its_reply_and_cannot_start_at_an_id_is_paged_by_count() {
    let (scratch, database) = (scratch(COUNTING), items(3));
    let relay = Relay::to(&database, |request| match &request.path {
        path if !path.contains("/_view/") => Act::Pass,
        path if path.contains("skip=3") => Act::Answer(200, r#"{"rows":[]}"#),
        path if path.contains("skip=2") => Act::Answer(200, r#"{"rows":[{"id":"i002"}]}"#),
        _ => Act::Answer(200, r#"{"rows":[{"id":"i000"},{"id":"i001"}]}"#),
    });
    assert_eq!(counts(&scratch.report(&format!("preview tool {}", relay.url))), [3, 0, 0, 0]);

    let stuck = Relay::to(&database, |request| match request.path.contains("/_view/") {
        true => Act::Answer(200, r#"{"rows":[{"id":"i000"}]}"#),
        false => Act::Pass,
    });
    scratch.run(&format!("migrate tool {} --in-place", stuck.url)).exits(2).says("gives the same rows");
}

#[test]
#[ignore = "needs Apache CouchDB"]
fn apache_partitioned_database_is_migrated_with_a_new_view_or_a_partitioned_one() {
    for has_view in [false, true] {
        let mut documents = vec![item("north:a"), item("north:b"), item("south:a"), item_with("west:a", "tool", "map")];
        documents.extend(has_view.then(view));
        let (scratch, database) = (scratch(COUNTING), Database::partitioned(documents));
        let url = &database.url;
        if !has_view {
            scratch.run(&format!("preview tool {url}")).exits(2).says("mstudio add-view");
            scratch.run(&format!("add-view tool {url}")).exits(0).says("Added");
            assert_eq!(database.get("_design/items")["options"]["partitioned"], false);
        }
        scratch.run(&format!("preview tool {url} --tool vote")).exits(2).says("It has: map, vote_count");
        scratch.run(&format!("migrate tool {url} --in-place")).exits(0);
        assert_eq!(database.applied(), [1, 1, 1, 0]);
        scratch.run("undo").exits(0).says("3 restored");
    }
}

#[test]
#[ignore = "needs Apache CouchDB"]
fn apache_refusals_have_their_own_names() {
    let scratch = scratch(
        "exports.migrate = (item) => ({ isChanged: true, item: { ...item, pad: 'x'.repeat(item.grow ?? 1) } })",
    );
    let mut large = item_with("large", "grow", 9_000_000);
    large["options"] = json!({});
    let database = Database::with_view(vec![item("crash"), large]);
    let guard = "function (doc) { if (doc.tool) doc.options.title }";
    database.put_all(vec![json!({ "_id": "_design/guard", "validate_doc_update": guard })]);
    let report = scratch.run(&format!("migrate tool {} --in-place --format json", database.url)).exits(1).json();
    let refusals = findings(&report).into_iter().filter(|finding| finding["code"] == "unwritable");
    let messages: Vec<_> = refusals.map(|finding| finding["message"].as_str().unwrap()).collect();
    assert!(messages[0].contains("TypeError") && messages[1].contains("document_too_large"), "{messages:?}");
}
