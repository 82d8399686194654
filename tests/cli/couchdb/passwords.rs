//! A password reaches the database, and nothing else.

use std::path::Path;

use super::{
    COUNTING, items,
    relay::{Act, Relay},
    scratch,
};

/// `ops:hunter@2/x`.
const LOGIN: &str = "Basic b3BzOmh1bnRlckAyL3g=";

fn guarded(database: &super::Database) -> Relay {
    Relay::to(database, |request| match request.authorization == LOGIN {
        true => Act::Pass,
        false => Act::Answer(401, r#"{"error":"unauthorized","reason":"Name or password is incorrect."}"#),
    })
}

fn all_in(folder: &Path) -> String {
    let text = |path: &Path| match path.is_dir() {
        true => all_in(path),
        false => String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned(),
    };
    folder.read_dir().unwrap().map(|entry| text(&entry.unwrap().path())).collect()
}

#[test]
fn it_is_in_no_output_and_no_journal() {
    let (scratch, database) = (scratch(COUNTING), items(2));
    database.edit("i001", "broken", true);
    let relay = guarded(&database);
    let url = relay.url.replace("://", "://ops:hunter@2%2Fx@");
    let lines = [
        (format!("preview tool {url} --format html"), 1),
        (format!("migrate tool {url} --out new --format json"), 1),
        (format!("migrate tool {url} --in-place"), 1),
        ("history --format json".to_owned(), 0),
        ("undo".to_owned(), 2),
        (format!("undo --database {url}"), 0),
        (format!("preview {url}"), 2),
        (format!("preview tool {url}x"), 2),
        (format!("preview tool {url}?limit=1"), 2),
        (format!("preview tool {}", url.replace("%2F", "/")), 2),
        (format!("preview tool {}", url.replace("http://", "")), 2),
        (format!("preview tool {}", url.replace("http://", "http:/")), 2),
        (format!("preview tool {}", url.replace("http", "htp")), 2),
        (format!("migrate tool new --out {url}"), 2),
        (format!("history {url}"), 2),
        (format!("preview tool --format={url}"), 2),
    ];
    for (line, code) in lines {
        let ran = scratch.run(&line).exits(code);
        let all = [ran.stdout, ran.stderr, all_in(scratch.home()), all_in(&scratch.path("."))].concat();
        assert!(!all.contains("hunter") && !all.contains(&LOGIN[6..]), "{line}\n{all}");
    }
    assert_eq!(database.applied(), [0, 0]);
}

#[test]
fn a_bundle_cannot_name_a_database_to_send_it_to() {
    let (scratch, database) = (scratch(COUNTING), items(1));
    let relay = guarded(&database);
    scratch.write("tool/studio.toml", format!("samples = ['{}']", relay.url.replace("://", "://ops:hunter@")));
    let ran = scratch.run("preview tool").exits(2).says("line 1").says("Name a database as an input");
    assert!(relay.requests().is_empty() && !ran.stderr.contains("hunter"));
}

#[test]
fn it_can_come_from_the_environment_and_a_refused_login_is_never_repeated() {
    let (scratch, database) = (scratch(COUNTING), items(1));
    let relay = guarded(&database);
    let url = relay.url.replace("://", "://ops@");
    scratch.run(&format!("preview tool {url}")).exits(2).says("MSTUDIO_COUCHDB_PASSWORD");
    assert_eq!(relay.requests().len(), 0);
    scratch.run(&format!("preview tool {}", url.replace('@', ":wrong@"))).exits(2).says("refused the user 'ops'");
    assert_eq!(relay.requests().len(), 1);
    for (arguments, applied) in [(&["migrate", "tool", &url, "--in-place"][..], 1), (&["undo"], 0)] {
        let output = scratch.command(arguments).env("MSTUDIO_COUCHDB_PASSWORD", "hunter@2/x").output().unwrap();
        assert_eq!((output.status.code(), database.applied()), (Some(0), vec![applied]));
    }
}
