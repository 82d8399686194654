//! Finds the ids of a bundle's documents, through its host's view where there is one, and adds a missing view.

use std::collections::BTreeSet;

use mstudio_dialects::server::View;
use mstudio_sandbox::process::Cancel;
use serde::Deserialize;
use serde_json::{Value, json};
use ureq::http::Method;

use super::{
    Database, DatabaseAddress, encoded,
    paging::{IdQuery, ViewRows},
};
use crate::{Error, OpenBundle, Remedy};

/// How many of a view's other keys an error names.
const MOST_NAMED_KEYS: usize = 20;

impl Database {
    pub(super) fn ids(&self, view: Option<&View>, cancel: &Cancel) -> Result<Vec<String>, Error> {
        let Some(view) = view else {
            let ids = self.all_ids(&IdQuery::AllDocuments, cancel)?;
            return ids.ok_or_else(|| self.client.error("does not list its documents. Check the URL"));
        };
        let mut ids = Vec::new();
        for path in self.paths_of(view, cancel)? {
            let missing = || Error::NoView { database: self.home.url.clone(), view: path_of(view) };
            ids.extend(self.all_ids(&IdQuery::View { path: &path, key: &view.key }, cancel)?.ok_or_else(missing)?);
        }
        Ok(ids)
    }

    /// Where to ask the view. In a partitioned database, a design document answers for one partition at a time, unless
    /// its options say otherwise.
    fn paths_of(&self, view: &View, cancel: &Cancel) -> Result<Vec<String>, Error> {
        let design = if self.is_partitioned { self.design(view, cancel)? } else { None };
        if design.is_none_or(|design| Value::from(design)["options"]["partitioned"] == false) {
            return Ok(vec![format!("/{}", path_of(view))]);
        }
        let ids = self.ids(None, cancel)?;
        let partitions: BTreeSet<_> = ids.iter().filter_map(|id| Some(id.split_once(':')?.0)).collect();
        Ok(partitions.into_iter().map(|name| format!("/_partition/{}/{}", encoded(name), path_of(view))).collect())
    }

    fn design(&self, view: &View, cancel: &Cancel) -> Result<Option<serde_json::Map<String, Value>>, Error> {
        match self.client.ask(Method::GET, &format!("/_design/{}", view.design), "", cancel)? {
            reply if reply.status == 404 => Ok(None),
            reply => self.client.read(&reply).map(Some),
        }
    }

    /// Where the view has nothing under the bundle's key but has other keys, the key is probably wrong.
    pub(super) fn other_keys(&self, view: &View, cancel: &Cancel) -> Option<Error> {
        #[derive(Deserialize)]
        struct KeyRow {
            key: Value,
        }
        let mut keys = BTreeSet::new();
        for path in self.paths_of(view, cancel).ok()? {
            let reply = self.client.ask(Method::GET, &format!("{path}?group=true"), "", cancel).ok()?;
            let ViewRows::<KeyRow> { rows } = self.client.read(&reply).ok()?;
            keys.extend(rows.iter().filter_map(|row| row.key.as_str().map(str::to_owned)));
        }
        let keys: Vec<_> = keys.into_iter().take(MOST_NAMED_KEYS).collect();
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
        let database = Database::open(DatabaseAddress::parse(url)?, &cancel)?;
        // The host asks the view for all partitions at once.
        let options = database.is_partitioned.then(|| ("options".to_owned(), json!({ "partitioned": false })));
        let (client, mut design) =
            (&database.client, database.design(&view, &cancel)?.unwrap_or_else(|| options.into_iter().collect()));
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
