//! Reads all rows of a view, page by page. A server may cut any reply at its `query_limit`, and does not say so.

use std::collections::HashSet;

use mstudio_sandbox::process::Cancel;
use serde::Deserialize;
use serde_json::json;
use ureq::http::Method;

use super::{Database, encoded};
use crate::Error;

#[derive(Deserialize)]
pub(super) struct ViewRows<T> {
    pub rows: Vec<T>,
}

#[derive(Deserialize)]
struct IdRow {
    id: String,
}

/// Rows in the order of their ids.
pub(super) enum IdQuery<'q> {
    AllDocuments,
    /// The view's path from the database, and the one key that is wanted.
    View {
        path: &'q str,
        key: &'q str,
    },
}

impl IdQuery<'_> {
    /// `start` is the least id that is wanted.
    fn page(&self, start: Option<&str>, skip: usize) -> String {
        let quoted = |text: &str| encoded(&json!(text).to_string());
        let (mut page, start) = match self {
            Self::AllDocuments => ("/_all_docs?".to_owned(), start.map(|id| format!("startkey={}&", quoted(id)))),
            Self::View { path, key } => {
                let first = format!("{path}?reduce=false&key={}&", quoted(key));
                (first, start.map(|id| format!("startkey_docid={}&", encoded(id))))
            }
        };
        page.extend(start);
        page + &format!("skip={skip}")
    }
}

impl Database {
    /// Each id once, without the design documents. `None` where there is no such view.
    ///
    /// Only an empty page is the end. Pages start just after the last id, so that a document which is deleted meanwhile
    /// shifts no other out of sight. A server that ignores that start is paged by the count of rows.
    pub(super) fn all_ids(&self, query: &IdQuery<'_>, cancel: &Cancel) -> Result<Option<Vec<String>>, Error> {
        let (mut ids, mut seen) = (Vec::<String>::new(), HashSet::new());
        let (mut row_count, mut is_by_count) = (0, false);
        loop {
            let after_last = ids.last().filter(|_| !is_by_count).map(|id| format!("{id}\0"));
            let page = query.page(after_last.as_deref(), if is_by_count { row_count } else { 0 });
            let reply = self.client.ask(Method::GET, &page, "", cancel)?;
            if reply.status == 404 && ids.is_empty() {
                return Ok(None);
            }
            let ViewRows::<IdRow> { rows } = self.client.read(&reply)?;
            let (known, length) = (ids.len(), rows.len());
            let is_from_start = rows.first().is_some_and(|row| ids.first() == Some(&row.id));
            ids.extend(rows.into_iter().map(|row| row.id).filter(|id| seen.insert(id.clone())));
            match ids.len() > known {
                _ if length == 0 => break,
                _ if is_from_start && !is_by_count => (is_by_count, row_count) = (true, length),
                true => row_count += length,
                false if !is_by_count => is_by_count = true,
                false => return Err(self.client.error("gives the same rows for each page, so some may be missing")),
            }
        }
        ids.retain(|id| !id.starts_with("_design/"));
        Ok(Some(ids))
    }
}
