//! Serves a host's endpoints. The dialect knows the routes and the bodies; this listens, and guards the database.

mod connection;
mod handlers;
mod limits;
mod listener;

use std::{
    net::SocketAddr,
    sync::{Mutex, mpsc},
};

use limits::Limits;
use listener::HttpListener;
use mstudio_dialects::server::{Answer, Endpoints};
use mstudio_sandbox::process::Cancel;

use crate::{
    Engine, Error, OpenBundle, ShownPath,
    error::cause_of,
    store::database::{Database, DatabaseAddress},
};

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
    /// Each bundle, after the key by which routes name it.
    bundles: Vec<(String, &'a OpenBundle)>,
    endpoints: &'static dyn Endpoints,
    listener: HttpListener,
    pub address: SocketAddr,
    admin: Option<(DatabaseAddress, blake3::Hash)>,
    /// Migrations in the database take turns.
    migrating: Mutex<()>,
    /// A semaphore with one permit for each worker that callers may keep busy.
    worker_permits: (mpsc::Sender<()>, Mutex<mpsc::Receiver<()>>),
}

impl<'a> Server<'a> {
    /// Listens, and has answered nobody yet.
    pub fn bind(engine: &'a Engine, open: &'a [OpenBundle], settings: Settings) -> Result<Self, Error> {
        let refuse = |message: String| Err(Error::Refused(message));
        let Some(dialect) = open.first().map(|bundle| bundle.dialect) else { return refuse("Name a bundle.".into()) };
        let host = dialect.title();
        let Some(endpoints) = dialect.endpoints() else {
            return refuse(format!("{host} has no endpoints for migrations. Use `mstudio migrate`."));
        };
        let mut bundles: Vec<(String, &OpenBundle)> = Vec::new();
        for bundle in open {
            let (key, path) = (bundle.view().map_or(bundle.about.name.clone(), |view| view.key), bundle.path().shown());
            if bundle.dialect.name() != dialect.name() {
                return refuse(format!("{path} is not for {host}, and one server stands in for one host."));
            } else if let Some((_, other)) = bundles.iter().find(|(taken, _)| *taken == key) {
                return refuse(format!("{} and {path} are both '{key}'. Serve one of them.", other.path().shown()));
            }
            bundles.push((key, bundle));
        }
        let connect = |(url, token): (String, String)| {
            let database = Database::open(DatabaseAddress::parse(&url)?, &Cancel::default())?;
            Ok::<_, Error>((database.address().clone(), blake3::hash(token.as_bytes())))
        };
        let Settings { address, admin, body_bytes } = settings;
        let admin = admin.map(connect).transpose()?;
        let cannot_listen =
            |error| Error::Refused(format!("Cannot listen on {address}: {}. Choose another --port.", cause_of(&error)));
        let (listener, address) = HttpListener::bind(address, Limits::new(body_bytes)).map_err(cannot_listen)?;
        let (release, acquire) = mpsc::channel();
        (0..engine.jobs).for_each(|_| _ = release.send(()));
        let (worker_permits, migrating) = ((release, Mutex::new(acquire)), Mutex::new(()));
        Ok(Self { engine, bundles, endpoints, listener, address, admin, migrating, worker_permits })
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.bundles.iter().map(|(key, _)| key.as_str())
    }

    pub fn routes(&self) -> &'static [&'static str] {
        self.endpoints.routes()
    }

    /// Serves until `cancel`, and then finishes the requests in flight.
    pub fn run(&self, cancel: &Cancel, log: impl Fn(Served<'_>) + Sync) {
        self.listener.run(cancel, |request| self.respond(request, &log));
    }
}
