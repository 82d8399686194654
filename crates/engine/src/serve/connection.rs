//! One client's connection: reads its requests within the limits, and hands each to a thread that may block.

use std::{
    future::poll_fn,
    io,
    pin::Pin,
    sync::{Arc, mpsc},
    time::{Duration, Instant},
};

use axum::{
    Router,
    body::{Body, HttpBody},
    extract::{Request, State},
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use hyper::server::conn::http1;
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    service::TowerToHyperService,
};
use tokio::{
    io::AsyncWrite,
    net::TcpStream,
    sync::{oneshot, watch},
    time::timeout,
};

use super::limits::Limits;

/// Closing on a body that is still arriving would reset the connection, and lose the answer.
const LINGER_TIMEOUT: Duration = Duration::from_secs(2);

/// A request with all of its body, or else the status that refuses it, and why.
pub(super) type Received = Result<Request<Vec<u8>>, (u16, String)>;

/// The thread that takes a job finishes it, whatever becomes of the connection.
pub(super) struct RequestJob {
    pub request: Received,
    pub reply: oneshot::Sender<Response>,
}

/// What a connection waits for, and since when. The lowest in this order is the first to be closed when room is needed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum WaitingFor {
    /// The client is to take its answer, if it has one, and to send the head of a request.
    Head(Instant),
    Body(Instant),
    Server,
}

impl WaitingFor {
    pub fn has_waited_for_client(self, time: Duration) -> bool {
        matches!(self, Self::Head(since) | Self::Body(since) if since.elapsed() >= time)
    }
}

pub(super) struct ClientConnection {
    pub limits: Limits,
    pub jobs: mpsc::Sender<RequestJob>,
    pub waiting: watch::Sender<WaitingFor>,
}

impl ClientConnection {
    /// Once `stopping` changes, the connection ends after the request in flight, or at once if there is none.
    pub async fn serve(self, stream: TcpStream, mut stopping: watch::Receiver<()>) {
        _ = stream.set_nodelay(true);
        let client = Arc::new(self);
        // The dialect knows the routes, so one handler takes them all.
        let router = Router::new().fallback(exchange).with_state(client.clone());
        let mut http = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(client.limits.head_timeout)
            .max_header_size(client.limits.head_bytes)
            // A client may close its sending side and still wait. One that has gone keeps its place until its job is
            // done, so the limit on connections also limits jobs.
            .half_close(true)
            .serve_connection(TokioIo::new(stream), TowerToHyperService::new(router));
        let ending = tokio::select! {
            biased;
            ending = &mut http => ending,
            _ = stopping.changed() => {
                Pin::new(&mut http).graceful_shutdown();
                _ = http.await;
                return;
            }
        };
        // hyper has answered these itself, and the job only logs them.
        match ending {
            Err(error) if error.is_parse_too_large() => {
                drop(client.submit(Err((431, "The headers are too long.".into()))))
            }
            Err(error) if error.is_parse() => drop(client.submit(Err(malformed(error)))),
            _ => {}
        }
        tokio::select! {
            _ = timeout(LINGER_TIMEOUT, linger(http.into_parts().io.into_inner())) => {}
            _ = stopping.changed() => {}
        }
    }

    fn submit(&self, request: Received) -> oneshot::Receiver<Response> {
        let (reply, response) = oneshot::channel();
        _ = self.jobs.send(RequestJob { request, reply });
        response
    }
}

async fn exchange(State(client): State<Arc<ClientConnection>>, request: Request) -> Response {
    let (Limits { body_bytes, body_timeout, .. }, (head, body)) = (client.limits, request.into_parts());
    client.waiting.send_replace(WaitingFor::Body(Instant::now()));
    let too_slow = |_| Err((408, format!("The request did not arrive within {} seconds.", body_timeout.as_secs())));
    let body = timeout(body_timeout, read_body(body, body_bytes)).await.unwrap_or_else(too_slow);
    let is_body_unread = body.is_err();

    client.waiting.send_replace(WaitingFor::Server);
    let response = client.submit(body.map(|body| Request::from_parts(head, body))).await;
    client.waiting.send_replace(WaitingFor::Head(Instant::now()));

    let mut response = response.unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response());
    if is_body_unread {
        response.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
    }
    response
}

async fn read_body(mut body: Body, limit: usize) -> Result<Vec<u8>, (u16, String)> {
    let mut bytes = Vec::new();
    // The hint is what remains of an announced length, so such a body is refused before any of it is read.
    while body.size_hint().lower().saturating_add(bytes.len() as u64) <= limit as u64 {
        let Some(frame) = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await else { return Ok(bytes) };
        bytes.extend_from_slice(&frame.map_err(malformed)?.into_data().unwrap_or_default());
    }
    Err((413, format!("Payload content length greater than maximum allowed: {limit}")))
}

fn malformed(error: impl std::fmt::Display) -> (u16, String) {
    (400, format!("The request is malformed: {error}."))
}

/// Ends our side, and drops what the client still sends until it ends its side.
async fn linger(mut stream: TcpStream) -> io::Result<()> {
    poll_fn(|context| Pin::new(&mut stream).poll_shutdown(context)).await?;
    loop {
        stream.readable().await?;
        match stream.try_read(&mut [0; 16 << 10]) {
            Ok(0) => return Ok(()),
            Err(error) if error.kind() != io::ErrorKind::WouldBlock => return Err(error),
            // A client that sends without a pause must not keep the thread from the others.
            _ => tokio::task::yield_now().await,
        }
    }
}
