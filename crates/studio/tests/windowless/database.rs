//! A CouchDB of one document on a loopback port, which answers only once the test lets it.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    sync::mpsc::{self, Receiver, Sender},
};

use serde_json::{Value, json};

use crate::window::HANG_TIMEOUT;

pub struct HeldDatabase {
    pub url: String,
    asked: Receiver<()>,
    release: Sender<()>,
}

impl HeldDatabase {
    pub fn with_document(id: &str, text: String) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/items", listener.local_addr().unwrap());
        let document: Value = serde_json::from_str(&text).unwrap();
        // One body serves as the database's description, as its list of ids, and as its documents.
        let row = json!({ "id": id, "key": id, "value": { "rev": "1-a" }, "doc": document });
        let body = json!({ "db_name": "items", "rows": [row] }).to_string();
        let ((ask, asked), (release, released)) = (mpsc::channel(), mpsc::channel());
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                _ = ask.send(());
                _ = released.recv();
                answer(stream.unwrap(), &body);
            }
        });
        Self { url, asked, release }
    }

    /// Waits for the first request, and holds back its answer until `meanwhile` has returned.
    pub fn answer_after(self, meanwhile: impl FnOnce()) {
        self.asked.recv_timeout(HANG_TIMEOUT).expect("no request came");
        meanwhile();
        drop(self.release);
    }
}

fn answer(mut stream: TcpStream, body: &str) {
    let mut request = BufReader::new(&stream);
    let head: Vec<_> = (&mut request).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
    let length = head.iter().find_map(|line| line.to_lowercase().strip_prefix("content-length: ")?.parse().ok());
    request.read_exact(&mut vec![0; length.unwrap_or(0)]).unwrap();
    let body = if head[0].contains("startkey") { r#"{"rows":[]}"# } else { body };
    write!(stream, "HTTP/1.1 200 OK\r\nconnection: close\r\ncontent-length: {}\r\n\r\n{body}", body.len()).unwrap();
}
