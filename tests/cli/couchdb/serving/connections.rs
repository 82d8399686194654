//! `mstudio serve`: keep-alive, idle clients, clients that hang up, and the stop. The limits on time are tested beside
//! the listener, where they can be short.

use std::{
    io::{BufRead, BufReader, ErrorKind, Read, Write},
    net::{Shutdown, TcpStream},
    sync::mpsc,
};

use serde_json::json;

use super::{Act, COUNTING, Database, Relay, Serving, item, scratch};

const CONNECTION_LIMIT: usize = 256;
const HEAD: &str = "POST /migration HTTP/1.1\r\nhost: studio\r\ncontent-length: 16\r\n";
const ITEM: &str = r#"{"item":{"n":1}}"#;
const MIGRATED: &str = r#"{"item":{"n":2}}"#;

/// The status and the body of the next answer.
fn read_answer(stream: &TcpStream) -> (u16, String) {
    let (mut reader, mut body) = (BufReader::new(stream), String::new());
    let head: Vec<_> = reader.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
    let length = head.iter().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
    reader.take(length.unwrap_or(0)).read_to_string(&mut body).unwrap();
    (head[0].split(' ').nth(1).unwrap().parse().unwrap(), body)
}

fn post_item(mut stream: &TcpStream) -> (u16, String) {
    stream.write_all(format!("{HEAD}\r\n{ITEM}").as_bytes()).unwrap();
    read_answer(stream)
}

fn is_open(stream: &TcpStream) -> bool {
    stream.set_nonblocking(true).unwrap();
    let is_silent = stream.peek(&mut [0]).is_err_and(|error| error.kind() == ErrorKind::WouldBlock);
    stream.set_nonblocking(false).unwrap();
    is_silent
}

#[test]
fn one_connection_serves_several_requests() {
    let scratch = scratch(COUNTING);
    let server = Serving::start(&scratch, "tool");
    let mut stream = server.connect();
    assert_eq!(post_item(&stream), (200, MIGRATED.to_owned()));
    stream.write_all(b"GET /other HTTP/1.1\r\nhost: studio\r\n\r\n").unwrap();
    assert_eq!(read_answer(&stream).0, 404);
    assert_eq!(post_item(&stream), (200, MIGRATED.to_owned()));
}

#[test]
fn a_client_that_has_closed_its_sending_side_is_answered() {
    let scratch = scratch(COUNTING);
    let server = Serving::start(&scratch, "tool");
    let mut stream = server.connect();
    write!(stream, "{HEAD}\r\n{ITEM}").unwrap();
    stream.shutdown(Shutdown::Write).unwrap();
    assert_eq!(read_answer(&stream), (200, MIGRATED.to_owned()));
}

#[test]
fn the_answer_comes_while_idle_and_slow_connections_are_still_open() {
    let scratch = scratch(COUNTING);
    let server = Serving::start(&scratch, "tool");
    let stall = |text: &str| {
        let mut stream = server.connect();
        stream.write_all(text.as_bytes()).unwrap();
        stream
    };
    let beginnings = ["", HEAD, &format!("{HEAD}\r\n{{")];
    let stalled: Vec<_> = beginnings.into_iter().flat_map(|text| [text; 32]).map(stall).collect();
    assert_eq!(post_item(&server.connect()), (200, MIGRATED.to_owned()));
    assert!(stalled.iter().all(is_open));
}

#[test]
#[cfg_attr(target_os = "macos", ignore = "a process there may have only 256 files open by default")]
fn at_the_limit_the_longest_idle_connection_makes_room() {
    let scratch = scratch(COUNTING);
    let server = Serving::start(&scratch, "tool");
    let idle: Vec<_> = (0..CONNECTION_LIMIT).map(|_| server.connect()).collect();
    assert_eq!(post_item(&server.connect()), (200, MIGRATED.to_owned()));
    let closed: Vec<_> = (0..CONNECTION_LIMIT).filter(|index| !is_open(&idle[*index])).collect();
    assert_eq!(closed, [0]);
}

#[test]
fn a_head_past_the_limit_is_refused() {
    let scratch = scratch(COUNTING);
    let server = Serving::start(&scratch, "tool");
    let padded = |bytes| server.raw(&format!("{HEAD}connection: close\r\npad: {}\r\n\r\n{ITEM}", "a".repeat(bytes)));
    assert!(padded(15 << 10).ends_with(MIGRATED));
    assert!(padded(17 << 10).starts_with("HTTP/1.1 431"));
}

#[test]
fn a_stop_closes_idle_connections_and_answers_the_request_in_flight() {
    let scratch = scratch(COUNTING);
    let mut server = Serving::start(&scratch, "tool");
    let (unused, used, mut in_flight) = (server.connect(), server.connect(), server.connect());
    assert_eq!(post_item(&used).0, 200);
    write!(in_flight, "{HEAD}expect: 100-continue\r\n\r\n").unwrap();
    assert_eq!(read_answer(&in_flight).0, 100);

    server.terminate();
    for mut idle in [unused, used] {
        assert_eq!(idle.read(&mut [0]).unwrap(), 0);
    }
    in_flight.write_all(ITEM.as_bytes()).unwrap();
    assert_eq!(read_answer(&in_flight), (200, MIGRATED.to_owned()));
    assert_eq!(server.process.wait().unwrap().code(), Some(0));
}

#[test]
fn a_stop_waits_for_a_script_that_never_ends_only_until_its_time_limit() {
    let scratch = scratch("exports.migrate = () => { for (;;); };");
    let mut server = Serving::start(&scratch, "tool --time-limit 1000");
    let mut stream = server.connect();
    write!(stream, "{HEAD}expect: 100-continue\r\n\r\n").unwrap();
    assert_eq!(read_answer(&stream).0, 100);
    stream.write_all(ITEM.as_bytes()).unwrap();

    server.terminate();
    let (status, body) = read_answer(&stream);
    assert!(status == 500 && body.contains("past the limit of 1000 ms"), "{status} {body}");
    assert_eq!(server.process.wait().unwrap().code(), Some(0));
}

#[test]
fn a_migration_whose_client_hangs_up_is_finished_and_recorded() {
    let (scratch, database) = (scratch(COUNTING), Database::with_view(vec![item("a"), item("b")]));
    let ((write_began, has_write_begun), (hang_up, has_hung_up)) = (mpsc::channel(), mpsc::channel::<()>());
    let relay = Relay::to(&database, move |request| {
        if request.is_write() {
            _ = write_began.send(());
            _ = has_hung_up.recv();
        }
        Act::Pass
    });
    let server = Serving::start(&scratch, &format!("tool --database {} --token open", relay.url));
    let mut stream = server.connect();
    write!(stream, "GET /admin/migration/vote_count HTTP/1.1\r\nhost: studio\r\nauthorization: Bearer open\r\n\r\n")
        .unwrap();
    has_write_begun.recv().unwrap();
    drop((stream, hang_up));

    // Migrations take turns, so this one starts when the first has ended.
    assert_eq!(server.admin("vote_count", "open"), (200, json!({ "not updated": ["a", "b"] })));
    assert_eq!(database.applied(), [1, 1]);
    scratch.run("undo").exits(0);
    assert_eq!(database.applied(), [0, 0]);
}
