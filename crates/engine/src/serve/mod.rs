//! Serves a host's endpoints. The dialect knows the routes and the bodies; this listens, and guards the database.

mod http;
mod wishes;

use std::{
    net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, TcpStream},
    sync::{Mutex, mpsc},
    time::Duration,
};

use http::Connection;
use mstudio_dialects::server::{Answer, Endpoints};
use mstudio_sandbox::process::Cancel;

use crate::{
    Engine, Error, OpenBundle,
    error::cause_of,
    store::database::{Address, Database},
};

/// Further callers wait in the system's queue.
const CONNECTIONS: usize = 32;
const GLANCE: Duration = Duration::from_millis(100);

pub struct Settings {
    pub address: SocketAddr,
    /// The URL of the database that an administrator may migrate, and the token that they must show.
    pub admin: Option<(String, String)>,
    pub body_bytes: usize,
}

/// One request that was answered.
pub struct Served<'a> {
    /// The method and the path. A query is left out, since it may hold a secret.
    pub call: &'a str,
    pub answer: &'a Answer,
    /// The journal's run, where something was written.
    pub run: Option<&'a str>,
    /// Why documents failed, each with its id.
    pub failures: &'a [String],
}

pub struct Server<'a> {
    engine: &'a Engine,
    /// Each with its key.
    bundles: Vec<(String, &'a OpenBundle)>,
    endpoints: &'static dyn Endpoints,
    listener: TcpListener,
    pub address: SocketAddr,
    admin: Option<(Address, blake3::Hash)>,
    body_bytes: usize,
    /// Migrations in the database take turns.
    migrating: Mutex<()>,
    /// One ticket for each worker that callers may keep busy.
    tickets: (mpsc::Sender<()>, Mutex<mpsc::Receiver<()>>),
}

impl<'a> Server<'a> {
    /// Listens, and has answered nobody yet.
    pub fn bind(engine: &'a Engine, open: &'a [OpenBundle], settings: Settings) -> Result<Self, Error> {
        let refuse = |message: String| Err(Error::Refused(message));
        let Some(dialect) = open.first().map(|bundle| bundle.dialect) else { return refuse("Name a bundle.".into()) };
        let Some(endpoints) = dialect.endpoints() else {
            return refuse(format!("{} has no endpoints for migrations. Use `mstudio migrate`.", dialect.title()));
        };
        let mut bundles: Vec<(String, &OpenBundle)> = Vec::new();
        for bundle in open {
            let (key, path) =
                (bundle.view().map_or(bundle.about.name.clone(), |view| view.key), bundle.path().display());
            if bundle.dialect.name() != dialect.name() {
                return refuse(format!(
                    "{path} is not for {}, and one server stands in for one host.",
                    dialect.title()
                ));
            } else if let Some((_, other)) = bundles.iter().find(|(own, _)| *own == key) {
                return refuse(format!("{} and {path} are both '{key}'. Serve one of them.", other.path().display()));
            }
            bundles.push((key, bundle));
        }
        let connect = |(url, token): (String, String)| {
            let database = Database::open(Address::parse(&url)?, &Cancel::default())?;
            Ok::<_, Error>((database.address().clone(), blake3::hash(token.as_bytes())))
        };
        let admin = settings.admin.map(connect).transpose()?;
        let bound = TcpListener::bind(settings.address).and_then(|listener| Ok((listener.local_addr()?, listener)));
        let (address, listener) = bound.map_err(|error| {
            Error::Refused(format!(
                "Cannot listen on {}: {}. Choose another --port.",
                settings.address,
                cause_of(&error)
            ))
        })?;
        let (office, tickets) = mpsc::channel();
        (0..engine.jobs).for_each(|_| _ = office.send(()));
        let (tickets, migrating, body_bytes) = ((office, Mutex::new(tickets)), Mutex::new(()), settings.body_bytes);
        Ok(Self { engine, bundles, endpoints, listener, address, admin, body_bytes, migrating, tickets })
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.bundles.iter().map(|(key, _)| key.as_str())
    }

    pub fn routes(&self) -> &'static [&'static str] {
        self.endpoints.routes()
    }

    /// Until `cancel`, which also stops a migration, in the way that an interrupt does.
    pub fn run(&self, cancel: &Cancel, log: impl Fn(Served<'_>) + Sync) {
        let attend = || {
            for stream in self.listener.incoming().take_while(|_| !cancel.is_cancelled()) {
                match stream {
                    Ok(stream) => self.exchange(Connection::new(stream), cancel, &log),
                    Err(_) => std::thread::sleep(GLANCE),
                }
                if cancel.is_cancelled() {
                    break;
                }
            }
        };
        std::thread::scope(|scope| {
            (0..CONNECTIONS).for_each(|_| _ = scope.spawn(attend));
            while !cancel.is_cancelled() {
                std::thread::sleep(GLANCE);
            }
            // Only a caller wakes a thread that waits for one.
            let mut own = self.address;
            if own.ip().is_unspecified() {
                own.set_ip(if own.is_ipv4() { Ipv4Addr::LOCALHOST.into() } else { Ipv6Addr::LOCALHOST.into() });
            }
            (0..CONNECTIONS).for_each(|_| _ = TcpStream::connect_timeout(&own, GLANCE));
        });
    }

    fn exchange(&self, mut connection: Connection, cancel: &Cancel, log: impl Fn(Served<'_>)) {
        let mut notes = wishes::Notes::default();
        let (call, answer) = match connection.request(self.body_bytes) {
            Ok(request) => {
                let answer = self.answer(&request, cancel, &mut notes).unwrap_or_else(|refusal| refusal);
                (format!("{} {}", request.method(), request.uri().path()), answer)
            }
            Err((status, why)) => ("A request".to_owned(), self.endpoints.refusal(status, &why)),
        };
        log(Served { call: &call, answer: &answer, run: notes.run.as_deref(), failures: &notes.failures });
        let challenge = (answer.status == 401).then(|| ("www-authenticate", "Bearer".to_owned()));
        let headers: Vec<_> = notes.run.map(|run| ("x-migration-run", run)).into_iter().chain(challenge).collect();
        connection.answer(&answer, &headers);
    }
}
