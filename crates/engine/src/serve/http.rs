//! One HTTP exchange on a connection, within limits on size and time.

use std::{
    io::{self, Read, Write},
    net::{Shutdown, TcpStream},
    time::{Duration, Instant},
};

use mstudio_dialects::server::Answer;
use ureq_proto::{
    http::{Request, StatusCode},
    server::{RecvRequestResult, Reply},
};

const HEAD_BYTES: usize = 16 << 10;
/// For a whole request to arrive, and for each part of an answer to leave.
const PATIENCE: Duration = Duration::from_secs(30);
/// Closing on a body that is still arriving would reset the connection, and lose the answer.
const LINGER: Duration = Duration::from_secs(2);

/// A status, and why.
pub(super) type Refusal = (u16, String);

pub(super) struct Connection {
    stream: TcpStream,
    deadline: Instant,
    input: Vec<u8>,
}

fn malformed(error: impl std::fmt::Display) -> Refusal {
    (400, format!("The request is malformed: {error}."))
}

impl Connection {
    pub fn new(stream: TcpStream) -> Self {
        Self { stream, deadline: Instant::now() + PATIENCE, input: Vec::new() }
    }

    fn fill(&mut self) -> Result<(), Refusal> {
        let (mut buffer, left) = ([0; 16 << 10], self.deadline.saturating_duration_since(Instant::now()));
        match self.stream.set_read_timeout(Some(left)).and_then(|()| self.stream.read(&mut buffer)) {
            Ok(0) => Err(malformed("it is cut short")),
            Ok(count) => self.input.write_all(&buffer[..count]).map_err(malformed),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => Ok(()),
            Err(_) => Err((408, format!("The request did not arrive within {} seconds.", PATIENCE.as_secs()))),
        }
    }

    pub fn request(&mut self, body_bytes: usize) -> Result<Request<Vec<u8>>, Refusal> {
        let mut reply = Reply::new().map_err(malformed)?;
        let head = loop {
            self.fill()?;
            match reply.try_request(&self.input).map_err(malformed)? {
                (used, Some(head)) => {
                    self.input.drain(..used);
                    break head;
                }
                _ if self.input.len() > HEAD_BYTES => return Err((431, "The headers are too long.".to_owned())),
                _ => {}
            }
        };
        let too_large = || (413, format!("Payload content length greater than maximum allowed: {body_bytes}"));
        let announced = head.headers().get("content-length").and_then(|own| own.to_str().ok()?.parse::<u64>().ok());
        if announced.is_some_and(|length| length > body_bytes as u64) {
            return Err(too_large());
        }
        let (mut body, mut buffer) = (Vec::new(), [0; 16 << 10]);
        let mut reader = match reply.proceed() {
            Some(RecvRequestResult::RecvBody(reader)) => reader,
            Some(RecvRequestResult::Send100(waiting)) => {
                let (length, reader) = waiting.accept(&mut buffer).map_err(malformed)?;
                self.stream.write_all(&buffer[..length]).map_err(malformed)?;
                reader
            }
            _ => return Ok(head.map(|()| body)),
        };
        while !reader.is_ended() {
            let (used, made) = reader.read(&self.input, &mut buffer).map_err(malformed)?;
            self.input.drain(..used);
            body.extend_from_slice(&buffer[..made]);
            if body.len() > body_bytes || self.input.len() > 4 * HEAD_BYTES {
                return Err(too_large());
            } else if used == 0 && !reader.is_ended() {
                self.fill()?;
            }
        }
        Ok(head.map(|()| body))
    }

    /// A caller who has gone is nobody's loss, so errors are dropped.
    pub fn answer(mut self, Answer { status, body }: &Answer, headers: &[(&str, String)]) {
        let reason = StatusCode::from_u16(*status).ok().and_then(|status| status.canonical_reason());
        let mut text = format!("HTTP/1.1 {status} {}\r\nconnection: close\r\n", reason.unwrap_or_default());
        text.extend(headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")));
        if !body.is_empty() {
            text += &format!("content-type: application/json; charset=utf-8\r\ncontent-length: {}\r\n", body.len());
        }
        text.extend(["cache-control: no-cache\r\n\r\n", body]);
        _ = self.stream.set_write_timeout(Some(PATIENCE));
        _ = self.stream.write_all(text.as_bytes()).and_then(|()| self.stream.shutdown(Shutdown::Write));
        self.deadline = Instant::now() + LINGER;
        while self.fill().is_ok() {
            self.input.clear();
        }
    }
}
