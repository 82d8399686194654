//! The database fails, or the run is killed.

use super::{
    COUNTING, counts, item, items,
    relay::{Act, Relay},
    scratch,
    server::{Server, view},
};
use crate::{harness::finding, paused::Paused};

#[test]
fn passing_faults_are_retried_and_a_lost_answer_is_no_conflict() {
    let (scratch, database) = (scratch(COUNTING), items(3));
    let mut reads = [Act::Answer(503, ""), Act::HangUp, Act::Answer(429, "")].into_iter();
    let mut writes = [Act::Answer(502, "<html>"), Act::PassAndHangUp].into_iter();
    let relay = Relay::to(&database, move |request| {
        if request.is_write() { writes.next() } else { reads.next() }.unwrap_or(Act::Pass)
    });
    assert_eq!(counts(&scratch.report(&format!("migrate tool {} --in-place", relay.url))), [3, 0, 0, 0]);
    assert_eq!(database.applied(), [1; 3]);
    scratch.run("undo").exits(0).says("3 restored");
}

#[test]
fn a_database_that_stops_inside_a_write_is_resumed_and_undone_exactly() {
    let (scratch, database) = (scratch(COUNTING), items(50));
    let (texts, mut writes) = (database.texts(), 0);
    let relay = Relay::to(&database, move |request| {
        writes += u32::from(request.is_write());
        match writes {
            ..2 => Act::Pass,
            2 if request.is_write() => Act::PassAndHangUp,
            _ => Act::HangUp,
        }
    });
    let line = format!("migrate tool {} --in-place --format json", relay.url);
    let report = scratch.run(&line).exits(1).says("does not answer, after 5 tries").says("Stopped after").json();
    let ([changed, _, doubtful, _], written) = (counts(&report), database.applied().iter().sum::<u64>());
    assert!(changed > 0 && doubtful > 0 && changed + doubtful == written, "{report}");
    assert!(finding(&report, "unwritable")["message"].as_str().unwrap().contains("never confirmed"));
    scratch.run("undo").exits(2).says("does not answer");

    relay.mend();
    assert_eq!(counts(&scratch.run(&line).exits(0).says("Resumed").json()), [50 - written, written, 0, 0]);
    assert_eq!(database.applied(), [1; 50]);
    scratch.run("undo").exits(0).says("50 restored");
    assert_eq!(database.texts(), texts);
}

#[test]
fn a_database_that_stops_answering_reads_ends_a_preview_and_a_migration_with_true_counts() {
    let (scratch, database) = (scratch(COUNTING), items(40));
    for (verb, is_written) in
        [("preview", false), ("migrate --in-place --all-or-nothing", false), ("migrate --in-place", true)]
    {
        let relay = Relay::to(&database, |request| if request.body.contains("i039") { Act::HangUp } else { Act::Pass });
        let ran = scratch.run(&format!("{verb} tool {} --format json", relay.url)).exits(1).says("does not answer");
        let ([changed, _, failed, _], written) = (counts(&ran.json()), database.applied().iter().sum::<u64>());
        assert_eq!((failed, written > 0), (0, is_written), "{verb}");
        assert!(verb == "preview" || changed == written, "{verb}");
    }
}

#[test]
fn all_or_nothing_says_so_when_the_database_is_gone_before_it_can_take_a_write_back() {
    let (scratch, database, mut is_gone) = (scratch(COUNTING), items(3), false);
    let relay = Relay::to(&database, move |request| match is_gone {
        true => Act::HangUp,
        false if request.is_write() => {
            is_gone = true;
            Act::PassAndHangUp
        }
        false => Act::Pass,
    });
    scratch.run(&format!("migrate tool {} --in-place --all-or-nothing", relay.url)).exits(1).says("Undo run");
    relay.mend();
    scratch.run("undo").exits(0).says("3 restored");
    assert_eq!(database.applied(), [0; 3]);
}

#[test]
fn a_server_that_ends_mid_run_gives_true_counts() {
    let (scratch, server) = (scratch(COUNTING), Server::start());
    let database = server.database((0..20).map(|at| item(&at.to_string())).chain([view()]).collect());
    let run = Paused::at("sent:1", &scratch, &format!("migrate tool {} --in-place --format json", database.url));
    let written = database.applied().iter().sum::<u64>();
    server.stop();
    let report = run.finish().exits(1).says("Connection refused").json();
    assert!(written < 20 && counts(&report)[0] == written, "{report}");
    scratch.run("history").says("interrupted");
}

#[test]
fn a_run_that_is_killed_around_a_write_applies_nothing_twice_whatever_is_edited_meanwhile() {
    for step in ["send:1", "sent:1", "send:2", "sent:2"] {
        let (scratch, database) = (scratch(COUNTING), items(12));
        let line = format!("migrate tool {} --in-place", database.url);
        Paused::at(step, &scratch, &line).kill();
        let was_written = database.applied()[8] == 1;
        database.edit("i008", "title", "theirs");
        scratch.run(&line).exits(0);
        assert_eq!(database.applied(), [1; 12], "{step}");
        scratch.run("history").says("12 changed");
        scratch.run("undo").exits(i32::from(was_written));
        assert_eq!(database.applied().iter().sum::<u64>(), u64::from(was_written), "{step}");
        assert_eq!(database.get("i008")["title"], "theirs");
    }
}

#[test]
fn a_killed_run_can_be_undone_without_being_resumed() {
    for (step, restored) in [("send:1", "0 restored"), ("sent:1", "3 restored")] {
        let (scratch, database) = (scratch(COUNTING), items(3));
        Paused::at(step, &scratch, &format!("migrate tool {} --in-place", database.url)).kill();
        scratch.run("undo").exits(0).says(restored);
        assert_eq!(database.applied(), [0; 3]);
    }
}

#[test]
fn a_document_that_the_database_refuses_fails_alone() {
    let (scratch, database) = (scratch(COUNTING), items(6));
    let guard = "function (doc) { if (doc._id === 'i004') throw { forbidden: 'it is locked' }; }";
    database.put_all(vec![serde_json::json!({ "_id": "_design/guard", "validate_doc_update": guard })]);
    let relay = Relay::to(&database, |request| match request.is_write() && request.body.contains("i001") {
        true => Act::Answer(413, r#"{"error":"document_too_large","reason":"i001"}"#),
        false => Act::Pass,
    });
    scratch.run(&format!("migrate tool {} --in-place", relay.url)).exits(1).says("status 413").says("it is locked");
    assert_eq!(database.applied(), [1, 0, 1, 1, 0, 1]);
}

#[test]
fn a_silent_or_strange_server_ends_in_a_message() {
    let (scratch, database) = (scratch(COUNTING), items(1));
    let relay = Relay::to(&database, |_| Act::StaySilent);
    let silent =
        scratch.command(&["preview", "tool", &relay.url]).env("MSTUDIO_COUCHDB_TIMEOUT", "1").output().unwrap();
    assert!(String::from_utf8_lossy(&silent.stderr).contains("did not answer in time"));
    for (status, body, message) in
        [(200, "<html>", "not answer as CouchDB does"), (302, "", "redirects"), (403, "{}", "403")]
    {
        let relay = Relay::to(&database, move |_| Act::Answer(status, body));
        scratch.run(&format!("preview tool {}", relay.url)).exits(2).says(message);
        assert_eq!(relay.requests().len(), 1);
    }
}
