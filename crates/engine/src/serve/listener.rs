//! Accepts connections, makes room among them at the limit, and ends them when the server stops.
//!
//! One async thread serves all connections. Each request is answered on a thread of its own, since the engine blocks.

use std::{
    io,
    net::SocketAddr,
    sync::mpsc,
    thread,
    time::{Duration, Instant},
};

use axum::response::Response;
use mstudio_sandbox::process::Cancel;
use tokio::{
    net::TcpListener,
    runtime::{Builder, Runtime},
    sync::watch,
    task::JoinHandle,
    time::sleep,
};

use super::{
    connection::{ClientConnection, Received, RequestJob, WaitingFor},
    limits::Limits,
};

/// How often the listener looks for a stop, which cannot wake it, and for connections to close.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// No connection is closed to make room before its client has had this long to send.
const EVICTION_DELAY: Duration = Duration::from_millis(250);

pub(super) struct HttpListener {
    socket: TcpListener,
    runtime: Runtime,
    limits: Limits,
}

impl HttpListener {
    /// Also gives the address, with the port that the system chose.
    pub fn bind(address: SocketAddr, limits: Limits) -> io::Result<(Self, SocketAddr)> {
        let runtime = Builder::new_current_thread().enable_all().build()?;
        let socket = runtime.block_on(TcpListener::bind(address))?;
        let address = socket.local_addr()?;
        Ok((Self { socket, runtime, limits }, address))
    }

    /// Serves until `stop`, and returns once every call of `answer` has.
    pub fn run(&self, stop: &Cancel, answer: impl Fn(Received) -> Response + Sync) {
        let ((jobs, queue), answer) = (mpsc::channel(), &answer);
        thread::scope(|scope| {
            scope.spawn(move || {
                for RequestJob { request, reply } in queue {
                    // Where no thread can start, `reply` is dropped, which the connection answers with a 500.
                    _ = thread::Builder::new().spawn_scoped(scope, move || _ = reply.send(answer(request)));
                }
            });
            self.runtime.block_on(self.serve(jobs, stop));
        });
    }

    async fn serve(&self, jobs: mpsc::Sender<RequestJob>, stop: &Cancel) {
        let (limits, stopping, mut open) = (self.limits, watch::Sender::new(()), OpenConnections::default());
        // Accepted, and without a place so far. Those behind it wait in the system's queue.
        let mut newcomer = None;
        while !stop.is_cancelled() {
            open.close_waiting_for(limits.answer_timeout + limits.head_timeout).await;
            if newcomer.is_some() && open.0.len() >= limits.connections {
                open.evict().await;
            }
            if let Some(stream) = newcomer.take_if(|_| open.0.len() < limits.connections) {
                let (waiting, watched) = watch::channel(WaitingFor::Head(Instant::now()));
                let connection = ClientConnection { limits, jobs: jobs.clone(), waiting };
                open.0.push((tokio::spawn(connection.serve(stream, stopping.subscribe())), watched));
            }
            tokio::select! {
                accepted = self.socket.accept(), if newcomer.is_none() => match accepted {
                    Ok((stream, _)) => newcomer = Some(stream),
                    // The process may have run out of file descriptors before it reached the limit.
                    Err(_) => {
                        open.evict().await;
                        sleep(POLL_INTERVAL).await;
                    }
                },
                () = sleep(POLL_INTERVAL) => {}
            }
        }

        drop((newcomer, stopping));
        let stopped = Instant::now();
        while !open.0.is_empty() {
            sleep(POLL_INTERVAL).await;
            // A client that was slow before the stop gets the whole time too.
            let is_overdue = stopped.elapsed() >= limits.stop_timeout;
            open.close_waiting_for(if is_overdue { limits.stop_timeout } else { Duration::MAX }).await;
        }
    }
}

#[derive(Default)]
struct OpenConnections(Vec<(JoinHandle<()>, watch::Receiver<WaitingFor>)>);

impl OpenConnections {
    /// Closes those that have waited this long for their client, and forgets those that have ended.
    async fn close_waiting_for(&mut self, time: Duration) {
        while let Some(index) =
            self.0.iter().position(|(task, waiting)| task.is_finished() || waiting.borrow().has_waited_for_client(time))
        {
            self.close(index).await;
        }
    }

    /// Closes the connection that has been idle for longest, or else the oldest that is still sending a body.
    async fn evict(&mut self) {
        let states = self.0.iter().map(|(_, waiting)| *waiting.borrow()).zip(0..);
        if let Some((_, index)) = states.filter(|(waiting, _)| waiting.has_waited_for_client(EVICTION_DELAY)).min() {
            self.close(index).await;
        }
    }

    async fn close(&mut self, index: usize) {
        let (task, _) = self.0.swap_remove(index);
        task.abort();
        _ = task.await;
    }
}

/// The limits that take too long to reach through `mstudio serve`, whose tests cover the rest.
#[cfg(test)]
mod tests {
    use std::{
        io::{Read, Write},
        net::TcpStream,
        sync::atomic::{AtomicBool, Ordering},
    };

    use axum::{http::StatusCode, response::IntoResponse};

    use super::*;

    const SHORT: Duration = Duration::from_millis(50);
    const NEVER: Duration = Duration::from_secs(3600);
    /// More than the system buffers for a client that does not read.
    const LARGE_ANSWER_BYTES: usize = 64 << 20;
    const UNLIMITED: Limits = Limits {
        connections: 100,
        head_bytes: 1000,
        body_bytes: 1000,
        head_timeout: NEVER,
        body_timeout: NEVER,
        answer_timeout: NEVER,
        stop_timeout: NEVER,
    };

    /// Set by the one test that holds a request open.
    static MAY_FINISH: AtomicBool = AtomicBool::new(false);

    fn answer(request: Received) -> Response {
        match request.as_ref().map(|request| request.uri().path()) {
            Ok("/large") => vec![b'a'; LARGE_ANSWER_BYTES].into_response(),
            Ok("/slow") => {
                while !MAY_FINISH.load(Ordering::SeqCst) {
                    thread::sleep(SHORT);
                }
                "finished".into_response()
            }
            Ok(_) => "answered".into_response(),
            Err((status, _)) => StatusCode::from_u16(*status).unwrap().into_response(),
        }
    }

    struct TestServer {
        address: SocketAddr,
        stop: Cancel,
        thread: thread::JoinHandle<()>,
    }

    impl TestServer {
        fn start(limits: Limits) -> Self {
            let (listener, address) = HttpListener::bind(([127, 0, 0, 1], 0).into(), limits).unwrap();
            let stop = Cancel::default();
            let watched = stop.clone();
            Self { address, stop, thread: thread::spawn(move || listener.run(&watched, answer)) }
        }

        fn send(&self, text: &str) -> TcpStream {
            let mut stream = TcpStream::connect(self.address).unwrap();
            stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
            stream.write_all(text.as_bytes()).unwrap();
            stream
        }

        /// Sends a head that announces one byte, and returns once the server waits for that byte.
        fn begin_upload(&self, path: &str) -> TcpStream {
            let head = "content-length: 1\r\nexpect: 100-continue\r\nconnection: close";
            let mut stream = self.send(&format!("POST {path} HTTP/1.1\r\n{head}\r\n\r\n"));
            stream.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();
            stream
        }

        fn assert_answers(&self) {
            assert!(until_closed(self.send("GET / HTTP/1.1\r\nconnection: close\r\n\r\n")).ends_with("answered"));
        }

        fn stop(self) {
            self.stop.cancel();
            self.thread.join().unwrap();
        }
    }

    fn until_closed(mut stream: TcpStream) -> String {
        let mut text = String::new();
        stream.read_to_string(&mut text).unwrap();
        text
    }

    #[test]
    fn a_connection_that_sends_no_whole_head_in_time_is_closed() {
        let server = TestServer::start(Limits { head_timeout: SHORT, ..UNLIMITED });
        assert_eq!(until_closed(server.send("")), "");
        assert_eq!(until_closed(server.send("GET / HTTP/1.1\r\n")), "");
        server.stop();
    }

    #[test]
    fn a_connection_that_stays_idle_after_an_answer_is_closed() {
        let server = TestServer::start(Limits { head_timeout: Duration::from_secs(2), ..UNLIMITED });
        assert!(until_closed(server.send("GET / HTTP/1.1\r\n\r\n")).ends_with("answered"));
        server.stop();
    }

    #[test]
    fn a_body_that_does_not_arrive_in_time_is_refused() {
        let server = TestServer::start(Limits { body_timeout: SHORT, ..UNLIMITED });
        assert!(until_closed(server.begin_upload("/")).starts_with("HTTP/1.1 408"));
        server.stop();
    }

    #[test]
    fn a_client_that_does_not_take_its_answer_in_time_is_cut_off() {
        let limits = Limits { head_timeout: Duration::from_secs(2), answer_timeout: SHORT, ..UNLIMITED };
        let server = TestServer::start(limits);
        let mut stream = server.send("GET /large HTTP/1.1\r\nconnection: close\r\n\r\n");
        stream.read_exact(&mut [0]).unwrap();
        // Writing fails once the server has closed the connection.
        while stream.write_all(b" ").is_ok() {
            thread::sleep(SHORT);
        }
        assert!(io::copy(&mut stream, &mut io::sink()).unwrap_or(0) < LARGE_ANSWER_BYTES as u64);
        server.stop();
    }

    #[test]
    fn at_the_limit_a_slow_sender_or_reader_makes_room() {
        let server = TestServer::start(Limits { connections: 1, ..UNLIMITED });
        let sender = server.begin_upload("/");
        server.assert_answers();
        assert_eq!(until_closed(sender), "");

        let mut reader = server.send("GET /large HTTP/1.1\r\n\r\n");
        reader.read_exact(&mut [0]).unwrap();
        server.assert_answers();
        assert!(until_closed(reader).len() < LARGE_ANSWER_BYTES);
        server.stop();
    }

    #[test]
    fn a_stop_waits_for_the_servers_work_and_not_for_a_stalled_client() {
        let server = TestServer::start(Limits { connections: 2, stop_timeout: Duration::from_secs(2), ..UNLIMITED });
        let mut working = server.begin_upload("/slow");
        working.write_all(b"a").unwrap();
        // Room for a third connection is not made at the cost of one that is being answered.
        let idle = server.send("");
        server.assert_answers();
        assert_eq!(until_closed(idle), "");

        let stalled = server.begin_upload("/");
        server.stop.cancel();
        assert_eq!(until_closed(stalled), "");
        MAY_FINISH.store(true, Ordering::SeqCst);
        assert!(until_closed(working).ends_with("finished"));
        server.stop();
    }
}
