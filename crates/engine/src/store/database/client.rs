//! HTTP to one database, with bounded retries of transient faults.

use std::{
    io,
    sync::{Arc, mpsc},
    time::Duration,
};

use base64::{Engine, prelude::BASE64_STANDARD};
use mstudio_sandbox::process::Cancel;
use serde::{Deserialize, de::DeserializeOwned};
use ureq::{
    Agent,
    http::{Method, Request},
    tls::{RootCerts, TlsConfig},
};

use super::address::DatabaseAddress;
use crate::{Error, error::cause_of};

const MOST_TRIES: u32 = 5;
/// The delay doubles after each try.
const FIRST_RETRY_DELAY: Duration = Duration::from_millis(200);
/// The most that `Retry-After` may ask for.
const LONGEST_RETRY_DELAY: Duration = Duration::from_secs(10);
const TIMEOUT_VARIABLE: &str = "MSTUDIO_COUCHDB_TIMEOUT";
const IO_TIMEOUT: Duration = Duration::from_secs(120);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const LARGEST_REPLY_BYTES: u64 = 2 << 30;
const CANCEL_POLL_INTERVAL: Duration = Duration::from_millis(50);

pub(crate) struct Client {
    pub address: DatabaseAddress,
    agent: Agent,
}

pub(crate) struct HttpReply {
    pub status: u16,
    pub body: Vec<u8>,
    /// An earlier try may have been carried out too.
    pub is_repeat: bool,
    wait: Option<Duration>,
}

pub(crate) struct RequestFailure {
    pub error: Error,
    /// The request may have been carried out all the same.
    pub is_doubtful: bool,
}

impl From<RequestFailure> for Error {
    fn from(fault: RequestFailure) -> Self {
        fault.error
    }
}

impl Client {
    pub fn new(address: DatabaseAddress) -> Self {
        let seconds = std::env::var(TIMEOUT_VARIABLE).ok().and_then(|text| text.parse::<std::num::NonZeroU32>().ok());
        let timeout = Some(seconds.map_or(IO_TIMEOUT, |seconds| Duration::from_secs(seconds.get().into())));
        #[allow(deprecated, reason = "ring has no post-quantum key exchange, but the alternative is a large C build")]
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
        let mut config = Agent::config_builder()
            .http_status_as_error(false)
            // A redirect would take the password, or a write, to a place that the user did not name.
            .max_redirects(0)
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .timeout_per_read(timeout)
            .timeout_per_write(timeout)
            .tls_config(tls.build());
        if address.is_local {
            config = config.proxy(None);
        }
        Self { address, agent: config.build().new_agent() }
    }

    /// `path` follows the database's URL. Every request here is safe to repeat: a write names the revision that
    /// it replaces. A refused login is never repeated, since a few of them lock the account.
    pub fn ask(&self, method: Method, path: &str, body: &str, cancel: &Cancel) -> Result<HttpReply, RequestFailure> {
        let (url, mut is_doubtful, mut tries) = (format!("{}{path}", self.address.url), false, 0);
        loop {
            let mut wait = FIRST_RETRY_DELAY * 2u32.pow(tries);
            tries += 1;
            let fault = |error| RequestFailure { error, is_doubtful };
            let cause = match self.once(method.clone(), &url, body, cancel) {
                None => return Err(RequestFailure { error: Error::Cancelled, is_doubtful: true }),
                Some(Ok(reply)) if matches!(reply.status, 408 | 429 | 500 | 502..=504) => {
                    is_doubtful |= reply.status >= 500;
                    wait = reply.wait.map_or(wait, |asked| asked.clamp(wait, LONGEST_RETRY_DELAY));
                    reply.complaint()
                }
                Some(Ok(reply)) if reply.status == 401 => return Err(fault(self.refused_login(&reply))),
                Some(Ok(reply)) => return Ok(HttpReply { is_repeat: is_doubtful, ..reply }),
                Some(Err(ureq::Error::Timeout(ureq::Timeout::Connect))) => "no connection".to_owned(),
                // Waiting as long again would seldom help.
                Some(Err(ureq::Error::Timeout(_))) => {
                    let error = self.error(&format!("did not answer in time. {TIMEOUT_VARIABLE} sets the seconds"));
                    return Err(RequestFailure { error, is_doubtful: true });
                }
                // A certificate that is not trusted.
                Some(Err(ureq::Error::Io(error))) if error.kind() == io::ErrorKind::InvalidData => {
                    return Err(fault(self.error(&format!("cannot be reached safely ({error})"))));
                }
                Some(Err(ureq::Error::Io(error))) => {
                    is_doubtful |= error.kind() != io::ErrorKind::ConnectionRefused;
                    cause_of(&error)
                }
                Some(Err(error @ (ureq::Error::ConnectionFailed | ureq::Error::HostNotFound))) => error.to_string(),
                Some(Err(error)) => {
                    let error = self.error(&format!("cannot be reached ({error})"));
                    return Err(RequestFailure { error, is_doubtful: true });
                }
            };
            if tries == MOST_TRIES {
                let error = self.error(&format!("does not answer, after {MOST_TRIES} tries ({cause})"));
                return Err(RequestFailure { error, is_doubtful });
            }
            std::thread::sleep(wait);
        }
    }

    /// Sends the request once, on a thread of its own so that a silent server cannot hold up a cancel. Gives `None`
    /// when cancelled.
    pub fn once(
        &self,
        method: Method,
        url: &str,
        body: &str,
        cancel: &Cancel,
    ) -> Option<Result<HttpReply, ureq::Error>> {
        let mut request = Request::builder().method(method).uri(url).header("accept", "application/json");
        if let Some(password) = &self.address.password {
            let login = BASE64_STANDARD.encode(format!("{}:{password}", self.address.user));
            request = request.header("authorization", format!("Basic {login}"));
        }
        let (agent, body, (sender, replies)) = (self.agent.clone(), body.to_owned(), mpsc::channel());
        let exchange = move || {
            let mut response = match body.is_empty() {
                true => agent.run(request.body(())?)?,
                false => agent.run(request.header("content-type", "application/json").body(body)?)?,
            };
            let wait = response.headers().get("retry-after").and_then(|header| header.to_str().ok()?.parse().ok());
            let body = response.body_mut().with_config().limit(LARGEST_REPLY_BYTES).read_to_vec()?;
            Ok(HttpReply {
                status: response.status().as_u16(),
                body,
                is_repeat: false,
                wait: wait.map(Duration::from_secs),
            })
        };
        std::thread::spawn(move || _ = sender.send(exchange()));
        loop {
            match replies.recv_timeout(CANCEL_POLL_INTERVAL) {
                Err(mpsc::RecvTimeoutError::Timeout) if !cancel.is_cancelled() => {}
                reply => return reply.ok(),
            }
        }
    }

    /// The body of a reply that must be a success.
    pub fn read<T: DeserializeOwned>(&self, reply: &HttpReply) -> Result<T, Error> {
        match reply.status {
            200..300 => serde_json::from_slice(&reply.body)
                .map_err(|_| self.error("does not answer as CouchDB does. Check the URL")),
            300..400 => Err(self.error("sends its callers elsewhere. Name the URL that it redirects to")),
            _ => Err(self.error(&format!("refused the request ({})", reply.complaint()))),
        }
    }

    pub fn error(&self, what: &str) -> Error {
        Error::Database(format!("The database {} {what}.", self.address.url))
    }

    fn refused_login(&self, reply: &HttpReply) -> Error {
        match self.address.password {
            None => Error::NeedsPassword(self.address.url.clone()),
            Some(_) => self.error(&format!("refused the user '{}' ({})", self.address.user, reply.complaint())),
        }
    }
}

impl HttpReply {
    /// The status, with CouchDB's own words where it gave any.
    pub fn complaint(&self) -> String {
        #[derive(Default, Deserialize)]
        struct ErrorBody {
            error: Option<String>,
            reason: Option<String>,
        }
        let ErrorBody { error, reason } = serde_json::from_slice(&self.body).unwrap_or_default();
        match refusal_words(error.as_deref(), reason.as_deref()) {
            words if words.is_empty() => format!("status {}", self.status),
            words => format!("status {}, {words}", self.status),
        }
    }
}

/// "document_too_large: big". The reason alone may be no more than an id.
pub(super) fn refusal_words(name: Option<&str>, reason: Option<&str>) -> String {
    let parts: Vec<_> = name.into_iter().chain(reason.filter(|reason| Some(*reason) != name)).collect();
    parts.join(": ").trim_end_matches('.').to_owned()
}
