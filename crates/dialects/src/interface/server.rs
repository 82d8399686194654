//! A host's server side: how it finds a bundle's documents in a database, and what its endpoints answer.

use mstudio_document::Value;

use crate::{Finding, Status};

/// A CouchDB view that lists documents under a key for each bundle.
#[derive(Clone, Debug)]
pub struct View {
    /// Without `_design/`.
    pub design: &'static str,
    pub name: &'static str,
    pub map: &'static str,
    pub reduce: &'static str,
    /// The key of this bundle's documents.
    pub key: String,
    /// The dialect's option that chooses another key.
    pub option: &'static str,
}

/// An HTTP request.
pub struct Call<'a> {
    pub method: &'a str,
    /// The parts between the slashes, decoded.
    pub path: &'a [&'a str],
    pub body: &'a [u8],
}

/// What a call asks for. `key` is a [`View::key`], and chooses the bundle.
pub enum Wish {
    /// The result for one document, which is not stored. With a single bundle, a `key` that `is_guess` is ignored.
    Result { key: Option<String>, is_guess: bool, document: String },
    /// A migration in the database, of one document or of all. Only an administrator may ask.
    Migration { key: String, id: Option<String> },
}

pub struct Answer {
    pub status: u16,
    /// JSON, or empty.
    pub body: String,
}

/// The routes and bodies of a host. The engine does the listening and the migrating.
pub trait Endpoints: Sync {
    /// One line for each route, for people to read.
    fn routes(&self) -> &'static [&'static str];

    fn wish(&self, call: &Call<'_>) -> Result<Wish, Answer>;

    /// `document` is the result's text.
    fn result(&self, status: Status, document: &str, findings: &[Finding]) -> Answer;

    /// `documents` are ids, each with what became of it.
    fn migration(&self, is_of_one: bool, documents: &[(&str, Status)]) -> Answer;

    fn refusal(&self, status: u16, message: &str) -> Answer;
}

impl Answer {
    pub fn json(status: u16, body: &Value) -> Self {
        Self { status, body: body.to_json() }
    }
}
