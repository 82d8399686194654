//! CouchDB. Each of its documents is an input of its own, so all that reads inputs reads a database too.

mod address;
mod client;
mod content;
mod listing;
mod paging;
mod password;
mod view;
pub(crate) mod writes;

pub(crate) use address::{DatabaseAddress, PASSWORD_VARIABLE, encoded};
pub use address::{is_url, with_password};
use client::Client;
pub(crate) use content::{content_of, touched_reserved};
pub use listing::Listed;
pub(crate) use listing::inputs;
use mstudio_sandbox::process::Cancel;
pub use password::{refuse_password, without_password};
use serde::{Deserialize, Serialize};
use serde_json::{json, value::RawValue};
use ureq::http::Method;

use crate::Error;

pub(crate) struct Database {
    client: Client,
    is_partitioned: bool,
    pub home: Home,
}

/// Which database it is, as the journal keeps it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Home {
    /// With its user, and never its password.
    pub url: String,
    /// The database's name and its server's id, which hold however the URL is spelled. Else the URL with no user.
    pub identity: String,
}

impl Home {
    pub fn place(&self) -> String {
        DatabaseAddress::parse(&self.url).map_or_else(|_| self.url.clone(), |address| address.url)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.identity == other.identity || self.url == other.url || self.place() == other.place()
    }

    /// How reports name one of its documents.
    pub fn source(&self, id: &str) -> String {
        format!("{}/{}", self.place(), encoded(id))
    }
}

/// A document as the database holds it now.
pub(crate) struct Current {
    pub revision: String,
    /// Empty where only the revision was asked for.
    pub text: String,
}

impl Database {
    pub fn open(address: DatabaseAddress, cancel: &Cancel) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct DatabaseInfo {
            #[serde(rename = "db_name")]
            _name: String,
            #[serde(default)]
            props: serde_json::Value,
        }
        #[derive(Deserialize)]
        struct ServerInfo {
            uuid: String,
        }
        let client = Client::new(address.completed()?);
        let info = match client.ask(Method::GET, "", "", cancel)? {
            reply if reply.status == 404 => return Err(client.error("does not exist. Check its name")),
            reply => client.read::<DatabaseInfo>(&reply)?,
        };
        let (server, name) = client.address.split();
        let greeting = client.once(Method::GET, &format!("{server}/"), "", cancel).and_then(Result::ok);
        let identity = match greeting.and_then(|reply| client.read::<ServerInfo>(&reply).ok()) {
            Some(ServerInfo { uuid }) => format!("the database {name} of the server {uuid}"),
            None => client.address.url.clone(),
        };
        Ok(Self {
            home: Home { url: client.address.with_user(), identity },
            client,
            is_partitioned: info.props["partitioned"] == true,
        })
    }

    pub fn address(&self) -> &DatabaseAddress {
        &self.client.address
    }

    /// Fetches in the order of `ids`. `None` stands for a document that is gone.
    pub fn fetch(&self, ids: &[&str], with_text: bool, cancel: &Cancel) -> Result<Vec<Option<Current>>, Error> {
        let mut documents = Vec::with_capacity(ids.len());
        while documents.len() < ids.len() {
            documents.extend(self.fetch_leading(&ids[documents.len()..], with_text, cancel)?);
        }
        Ok(documents)
    }

    /// One request, which gives at least the first. The server's `query_limit` may cut off the others.
    fn fetch_leading(&self, ids: &[&str], with_text: bool, cancel: &Cancel) -> Result<Vec<Option<Current>>, Error> {
        #[derive(Deserialize)]
        struct AllDocs {
            rows: Vec<AllDocsRow>,
        }
        #[derive(Deserialize)]
        struct AllDocsRow {
            key: String,
            value: Option<RevisionInfo>,
            doc: Option<Box<RawValue>>,
        }
        #[derive(Deserialize)]
        struct RevisionInfo {
            rev: String,
            #[serde(default)]
            deleted: bool,
        }
        let path = format!("/_all_docs?include_docs={with_text}");
        let reply = self.client.ask(Method::POST, &path, &json!({ "keys": ids }).to_string(), cancel)?;
        let AllDocs { rows } = self.client.read(&reply)?;
        if rows.is_empty() || !rows.iter().map(|row| row.key.as_str()).eq(ids.iter().copied().take(rows.len())) {
            return Err(self.client.error("gave other documents than were asked for"));
        }
        let current = |AllDocsRow { value, doc, .. }| {
            let revision = value.filter(|head: &RevisionInfo| !head.deleted && doc.is_some() == with_text)?.rev;
            Some(Current { revision, text: doc.map(|text| Box::<str>::from(text).into()).unwrap_or_default() })
        };
        Ok(rows.into_iter().map(current).collect())
    }
}
