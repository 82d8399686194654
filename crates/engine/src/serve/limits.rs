//! What one client may take of the server. `docs/serve.md` lists the same figures.

use std::time::Duration;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub connections: usize,
    pub head_bytes: usize,
    pub body_bytes: usize,
    /// For the head of the next request, which makes it the limit on idle time too.
    pub head_timeout: Duration,
    pub body_timeout: Duration,
    /// For the client to take an answer, on top of `head_timeout`.
    pub answer_timeout: Duration,
    /// For a client to send the rest of its request or to take its answer, once the server is told to stop.
    pub stop_timeout: Duration,
}

impl Limits {
    pub fn new(body_bytes: usize) -> Self {
        Self {
            connections: 256,
            head_bytes: 16 << 10,
            body_bytes,
            head_timeout: Duration::from_secs(30),
            body_timeout: Duration::from_secs(30),
            answer_timeout: Duration::from_secs(30),
            stop_timeout: Duration::from_secs(2),
        }
    }
}
