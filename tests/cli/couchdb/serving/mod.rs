//! `mstudio serve`: Q's status codes and bodies, and its guards.

mod connections;

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, Command, Stdio},
    time::Duration,
};

use serde_json::{Value, json};

use super::{
    COUNTING, item, item_with,
    relay::{Act, Relay},
    scratch,
    server::{Database, http},
};
use crate::harness::Scratch;

struct Serving {
    process: Child,
    url: String,
}

impl Serving {
    fn start(scratch: &Scratch, line: &str) -> Self {
        let mut command = scratch.command(&format!("serve {line} --port 0").split(' ').collect::<Vec<_>>());
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let first = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { process, url: first.strip_prefix("Listening on ").unwrap().to_owned() }
    }

    fn post(&self, path: &str, body: &str) -> (u16, String) {
        http("POST", &format!("{}{path}", self.url), &[], body)
    }

    fn admin(&self, path: &str, token: &str) -> (u16, Value) {
        let url = format!("{}/admin/migration/{path}", self.url);
        let (status, body) = http("GET", &url, &[("authorization", &format!("Bearer {token}"))], "");
        (status, body.parse().unwrap())
    }

    fn terminate(&self) {
        assert!(Command::new("sh").args(["-c", &format!("kill {}", self.process.id())]).status().unwrap().success());
    }

    fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(&self.url["http://".len()..]).unwrap();
        // A server that never answers fails the test, and does not hang it.
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        stream
    }

    fn raw(&self, request: &str) -> String {
        let (mut stream, mut answer) = (self.connect(), String::new());
        stream.write_all(request.as_bytes()).unwrap();
        stream.read_to_string(&mut answer).unwrap();
        answer
    }
}

impl Drop for Serving {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

#[test]
fn a_posted_item_comes_back_changed_or_not_modified() {
    let scratch = scratch(COUNTING);
    let mut server = Serving::start(&scratch, "tool");
    assert!(server.url.starts_with("http://127.0.0.1:"));
    let changed = server.post("/migration", r#"{"item": {"n": 1, "x": 1.0, "big": 12345678901234567890}}"#);
    assert_eq!(changed, (200, r#"{"item":{"n": 2, "x": 1.0, "big": 12345678901234567890}}"#.to_owned()));
    assert_eq!(server.post("/migration", r#"{"item": {"done": true}}"#), (304, String::new()));
    for body in ["{}", "", "[]", "{\"item\": 3}", "{\"item\": {"] {
        let (status, answer) = server.post("/migration", body);
        assert_eq!((status, &answer.parse::<Value>().unwrap()["error"]), (400, &"Bad Request".into()), "{body}");
    }
    let (status, answer) = server.post("/migration", r#"{"item": {"broken": true}}"#);
    assert!(status == 500 && answer.contains("to-v2.0.0.js, line 2") && answer.contains("cannot count"), "{answer}");
    assert_eq!(server.post("/other", "{}").0, 404);
    assert_eq!(server.admin("vote_count", "").0, 401);
    server.terminate();
    assert_eq!(server.process.wait().unwrap().code(), Some(0));
}

#[test]
fn several_tools_are_told_apart_and_the_flag_alone_decides() {
    let scratch = scratch(COUNTING);
    let claims = "exports.migrate = (item) => { while (item.hangs) {} return { isChanged: true, item }; };";
    scratch.write("q-map/migration-scripts/to-v2.0.0.js", claims);
    let server = Serving::start(&scratch, "tool q-map --time-limit 1000");
    assert_eq!(server.post("/map/migration", r#"{"item":{"hangs":true}}"#).0, 500);
    assert_eq!(server.post("/migration", r#"{"item":{"tool":"map"}}"#), (200, r#"{"item":{"tool":"map"}}"#.to_owned()));
    assert_eq!(server.post("/vote_count/migration", r#"{"item":{"n":0}}"#), (200, r#"{"item":{"n":1}}"#.to_owned()));
    assert_eq!(server.post("/migration", r#"{"item":{"tool":"chart"}}"#).0, 501);
    scratch.run("serve tool tool --port 0").exits(2).says("both 'vote_count'");
    Scratch::with_sample("desk").run("serve pick_and_place --port 0").exits(2).says("no endpoints");
}

#[test]
fn a_body_past_the_limit_is_refused_however_it_is_sent() {
    let scratch = scratch(COUNTING);
    let server = Serving::start(&scratch, "tool --max-body 16");
    let post = |rest: &str| server.raw(&format!("POST /migration HTTP/1.1\r\nhost: x\r\n{rest}"));
    assert_eq!(server.post("/migration", r#"{"item":{"n":1}}"#).0, 200);
    assert_eq!(server.post("/migration", &" ".repeat(1 << 20)).0, 413);
    assert!(post("content-length: 999999999999\r\n\r\n").starts_with("HTTP/1.1 413"));
    let chunks = "transfer-encoding: chunked\r\n\r\n8\r\n{\"item\":\r\n";
    assert!(post(&format!("{chunks}9\r\n{{\"n\":10}}}}\r\n0\r\n\r\n")).starts_with("HTTP/1.1 413"));
    assert!(
        post(&format!("connection: close\r\nexpect: 100-continue\r\n{chunks}8\r\n{{\"n\":1}}}}\r\n0\r\n\r\n"))
            .ends_with(r#"{"item":{"n":2}}"#)
    );
    assert!(server.raw("no request\r\n\r\n").starts_with("HTTP/1.1 400"));
}

#[test]
fn the_admin_route_needs_its_token_and_groups_the_ids() {
    let items = vec![item("a/1"), item("b"), item_with("c", "done", true), item_with("d", "broken", true), item("e")];
    let (scratch, database) = (scratch(COUNTING), Database::with_view(items));
    let relay = Relay::to(&database, |request| match request.is_write() && request.body.contains("\"e\"") {
        true => Act::Answer(413, ""),
        false => Act::Pass,
    });
    scratch.run(&format!("serve tool --port 0 --database {}", relay.url)).exits(2).says("needs a token");
    let server = Serving::start(&scratch, &format!("tool --database {} --token open", relay.url));
    assert_eq!(http("GET", &format!("{}/admin/migration/vote_count", server.url), &[], "").0, 401);
    assert_eq!(server.admin("vote_count", "opens").0, 401);
    assert_eq!(server.admin("chart", "open").0, 501);
    assert_eq!(server.admin("vote_count/z", "open").0, 404);
    assert_eq!(database.applied(), [0; 5]);

    assert_eq!(server.admin("vote_count/a%2F1", "open"), (200, json!({ "status": "updated" })));
    let groups = json!({ "updated": ["b"], "not updated": ["a/1", "c"], "failed": ["d", "e"] });
    assert_eq!(server.admin("vote_count", "open"), (200, groups));
    assert_eq!(server.admin("vote_count", "open").1, json!({ "not updated": ["a/1", "b", "c"], "failed": ["d", "e"] }));
    assert_eq!(database.applied(), [1, 1, 0, 0, 0]);
    scratch.run("undo").exits(0);
    assert_eq!(database.applied(), [1, 0, 0, 0, 0]);
}
