//! Finds the ids of a bundle's documents, through its host's view where there is one, and adds a missing view.

use std::collections::HashSet;

use mstudio_dialects::server::View;
use mstudio_sandbox::process::Cancel;
use serde::Deserialize;
use serde_json::{Value, json};
use ureq::http::Method;

use super::{Database, DatabaseAddress, encoded};
use crate::{Error, OpenBundle, Remedy};

/// How many of a view's other keys an error names.
const MOST_NAMED_KEYS: usize = 20;

#[derive(Deserialize)]
struct ViewRows<T> {
    rows: Vec<T>,
}

impl Database {
    /// Lists all ids in one request, since not every server can page through the rows of one key.
    pub(super) fn ids(&self, view: Option<&View>, cancel: &Cancel) -> Result<Vec<String>, Error> {
        #[derive(Deserialize)]
        struct IdRow {
            id: String,
        }
        let path = view.map_or("/_all_docs".to_owned(), |view| {
            format!("/{}?reduce=false&key={}", path_of(view), encoded(&json!(view.key).to_string()))
        });
        let reply = self.client.ask(Method::GET, &path, "", cancel)?;
        if let Some(view) = view.filter(|_| reply.status == 404) {
            return Err(Error::NoView { database: self.home.url.clone(), view: path_of(view) });
        }
        let ViewRows::<IdRow> { rows } = self.client.read(&reply)?;
        let mut seen = HashSet::new();
        let ids = rows.into_iter().map(|row| row.id);
        Ok(ids.filter(|id| !id.starts_with("_design/") && seen.insert(id.clone())).collect())
    }

    /// Where the view has nothing under the bundle's key but has other keys, the key is probably wrong.
    pub(super) fn other_keys(&self, view: &View, cancel: &Cancel) -> Option<Error> {
        #[derive(Deserialize)]
        struct KeyRow {
            key: Value,
        }
        let path = format!("/{}?group=true&limit={MOST_NAMED_KEYS}", path_of(view));
        let ViewRows::<KeyRow> { rows } =
            self.client.read(&self.client.ask(Method::GET, &path, "", cancel).ok()?).ok()?;
        let keys: Vec<_> = rows.iter().filter_map(|row| row.key.as_str().map(str::to_owned)).collect();
        let View { key, option, .. } = view;
        let (url, listed) = (&self.home.url, keys.join(", "));
        let message = format!("The database {url} has nothing for the {option} '{key}'. It has: {listed}.");
        let remedy = Remedy::ChooseOption { name: (*option).to_owned(), values: keys.clone() };
        (!keys.is_empty()).then(|| Error::remediable(message, [remedy]))
    }
}

fn path_of(view: &View) -> String {
    format!("_design/{}/_view/{}", view.design, view.name)
}

impl OpenBundle {
    /// The view that lists this bundle's documents in a database, where its host has one.
    pub fn view(&self) -> Option<View> {
        self.dialect.view(&self.about, self.options())
    }

    /// Adds [`Self::view`] beside the design document's other views. Says whether it was missing.
    pub fn add_view(&self, url: &str) -> Result<bool, Error> {
        let host = self.dialect.title();
        let view = self.view().ok_or_else(|| Error::Refused(format!("{host} needs no view in a database.")))?;
        let (cancel, path) = (Cancel::default(), format!("/_design/{}", view.design));
        let Database { client, .. } = Database::open(DatabaseAddress::parse(url)?, &cancel)?;
        let mut design: serde_json::Map<String, Value> = match client.ask(Method::GET, &path, "", &cancel)? {
            reply if reply.status == 404 => Default::default(),
            reply => client.read(&reply)?,
        };
        let is_javascript = design.get("language").is_none_or(|language| language == "javascript");
        let Some(views) = design.entry("views").or_insert(json!({})).as_object_mut().filter(|_| is_javascript) else {
            return Err(client.error(&format!("has a {} that holds no JavaScript views. Rename it", &path[1..])));
        };
        if views.contains_key(view.name) {
            return Ok(false);
        }
        views.insert(view.name.to_owned(), json!({ "map": view.map, "reduce": view.reduce }));
        let reply = client.ask(Method::PUT, &path, &Value::from(design).to_string(), &cancel)?;
        client.read::<Value>(&reply).map(|_| true)
    }
}
