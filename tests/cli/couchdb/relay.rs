//! Stands between the studio and a database, to count requests and to bring on faults.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex},
};

use super::server::{Database, http};

#[derive(Clone, Default)]
pub struct Request {
    pub method: String,
    pub path: String,
    pub authorization: String,
    pub body: String,
}

impl Request {
    pub fn is_write(&self) -> bool {
        self.path.ends_with("/_bulk_docs")
    }
}

pub enum Act {
    Pass,
    Answer(u16, &'static str),
    HangUp,
    /// The database carries it out, and the answer is lost.
    PassAndHangUp,
    StaySilent,
}

type Rule = Box<dyn FnMut(&Request) -> Act + Send>;

pub struct Relay {
    /// The database's URL, by way of the relay.
    pub url: String,
    state: Arc<Mutex<(Rule, Vec<Request>)>>,
}

impl Relay {
    pub fn to(database: &Database, rule: impl FnMut(&Request) -> Act + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/{}", listener.local_addr().unwrap(), database.name);
        let state = Arc::new(Mutex::new((Box::new(rule) as Rule, Vec::new())));
        let (shared, server) = (state.clone(), database.url.rsplit_once('/').unwrap().0.to_owned());
        std::thread::spawn(move || {
            let mut silent = Vec::new();
            for mut stream in listener.incoming().flatten() {
                let Some(request) = read(&stream) else { continue };
                let (rule, seen) = &mut *shared.lock().unwrap();
                seen.push(request.clone());
                let pass = || http(&request.method, &format!("{server}{}", request.path), &[], &request.body);
                let answer = match rule(&request) {
                    Act::Pass => Some(pass()),
                    Act::Answer(status, body) => Some((status, body.to_owned())),
                    Act::HangUp => None,
                    Act::PassAndHangUp => Some(pass()).filter(|_| false),
                    Act::StaySilent => {
                        silent.push(stream);
                        continue;
                    }
                };
                if let Some((status, body)) = answer {
                    let length = body.len();
                    _ = write!(
                        stream,
                        "HTTP/1.1 {status} \r\nconnection: close\r\ncontent-length: {length}\r\n\r\n{body}"
                    );
                }
            }
        });
        Self { url, state }
    }

    pub fn mend(&self) {
        self.state.lock().unwrap().0 = Box::new(|_| Act::Pass);
    }

    /// The requests since the last call.
    pub fn requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.state.lock().unwrap().1)
    }
}

fn read(stream: &TcpStream) -> Option<Request> {
    let mut reader = BufReader::new(stream);
    let head: Vec<_> = reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let header =
        |name: &str| head.iter().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap_or_default();
    let mut words = head.first()?.split(' ').map(str::to_owned);
    let mut request = Request { method: words.next()?, path: words.next()?, ..Request::default() };
    request.authorization = header("authorization").to_owned();
    reader.take(header("content-length").parse().unwrap_or(0)).read_to_string(&mut request.body).ok()?;
    Some(request)
}
