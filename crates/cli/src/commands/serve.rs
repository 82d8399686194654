use std::{
    net::{IpAddr, Ipv4Addr},
    path::PathBuf,
};

use mstudio_engine::{
    Cancel, Error,
    serve::{Served, Server, Settings},
};

use crate::{
    Exit,
    arguments::BundleArgs,
    output::{self, notice},
    signals,
};

const TOKEN_VARIABLE: &str = "MSTUDIO_ADMIN_TOKEN";

/// Answer the host's HTTP endpoints for migrations
#[derive(clap::Args)]
#[command(after_help = "Examples:
  mstudio serve my_tool --port 3000
  MSTUDIO_ADMIN_TOKEN=secret mstudio serve my_tool other_tool --database http://localhost:5984/items

It prints its routes when it starts. Each migration in the database is a run that `mstudio undo` takes back.")]
pub struct Serve {
    #[command(flatten)]
    bundle: BundleArgs,
    /// Further bundles of the same dialect
    more: Vec<PathBuf>,
    /// The address to listen on; 0.0.0.0 lets other machines in
    #[arg(long, value_name = "ADDRESS", default_value_t = Ipv4Addr::LOCALHOST.into(), value_parser = address)]
    host: IpAddr,
    /// 0 takes a free one
    #[arg(long, default_value_t = 3000)]
    port: u16,
    /// The CouchDB database that the admin route migrates
    #[arg(long, value_name = "URL")]
    database: Option<String>,
    /// What callers of the admin route must send as a Bearer token [default: $MSTUDIO_ADMIN_TOKEN]
    #[arg(long, requires = "database")]
    token: Option<String>,
    /// The largest request body
    #[arg(long, value_name = "BYTES", default_value_t = 16 << 20)]
    max_body: usize,
}

fn address(text: &str) -> Result<IpAddr, std::net::AddrParseError> {
    if text == "localhost" { Ok(Ipv4Addr::LOCALHOST.into()) } else { text.parse() }
}

impl Serve {
    pub fn run(self) -> Result<Exit, Error> {
        let token = self.token.or_else(|| std::env::var(TOKEN_VARIABLE).ok()).map(|token| token.trim().to_owned());
        let admin = match (self.database, token.filter(|token| !token.is_empty())) {
            (Some(_), None) => {
                let message =
                    format!("The admin route writes, so it needs a token. Set {TOKEN_VARIABLE}, or give --token.");
                return Err(Error::Refused(message));
            }
            (database, token) => database.zip(token),
        };
        let (engine, mut bundles) = (self.bundle.engine(), Vec::new());
        for path in [&self.bundle.bundle].into_iter().chain(&self.more) {
            let mut request = self.bundle.request();
            request.path.clone_from(path);
            let bundle = engine.open(&request, &Cancel::default())?;
            output::findings_aside(&bundle, &bundle.findings.iter().collect::<Vec<_>>());
            bundles.push(bundle);
        }
        let settings = Settings { address: (self.host, self.port).into(), admin, body_bytes: self.max_body };
        let server = Server::bind(&engine, &bundles, settings)?;
        let cancel = signals::cancel_on_interrupt();
        output::print(&format!("Listening on http://{}\n", server.address))?;
        notice(&format!("Serving {}", server.keys().collect::<Vec<_>>().join(", ")));
        server.routes().iter().for_each(|route| notice(&format!("  {route}")));
        if !self.host.is_loopback() {
            notice("Other machines can connect, and nothing here is encrypted. Put a proxy with TLS in front.");
        }
        server.run(&cancel, log);
        Ok(Exit::Success)
    }
}

fn log(Served { call, answer, run, failures }: Served<'_>) {
    let refusal = if answer.status >= 400 { format!(" {}", answer.body) } else { String::new() };
    let undo = run.map(|run| format!(" To take it back: mstudio undo {run}")).unwrap_or_default();
    notice(&format!("{call}: {}{refusal}.{undo}", answer.status));
    failures.iter().for_each(|failure| notice(&format!("  {failure}")));
}
