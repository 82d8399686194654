//! What the parent and a worker say to each other. Both are the same program, so this has no version.

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use mstudio_dialects::{
    About, Finding, JournaledScript, Scope, ScriptUse, TextFile,
    checks::SecondOpinion,
    schemas::{Claim, Outline, Pick, ReleasedScripts},
};
use mstudio_document::{Encoding, ReadError};
use mstudio_sandbox::{Inspection, Location, Mount, chance::Moment};
use serde::{Deserialize, Deserializer, Serialize};

use crate::{Document, DocumentReport, RunOptions, Runtime, inspect::Inspected, journal::content::Traces};

#[derive(Serialize, Deserialize)]
pub(crate) enum Request {
    Load(Load),
    Check(Scope),
    Scripts,
    Migrate(Batch),
    Command {
        name: String,
        documents: Vec<Document>,
    },
    Draft,
    ContinuedDraft,
    FilesContinued,
    Variants(Document),
    Schemas(SchemaRequest),
    ReleasedScripts,
    /// The part of a document at a step's pointer, as a document of its own.
    Isolate(Document, String),
    /// The last of `documents` is inspected. `left_out` are its steps that ran away.
    Inspect {
        documents: Vec<Document>,
        left_out: Vec<u32>,
        inspection: Inspection,
    },
    Imports,
    Definition(Location),
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Reply {
    /// Asks for a file or a folder, in the middle of any request. The parent answers with its `Entry`.
    Need(Mount, String),
    /// As [`Self::Need`], for `Source::link_target`.
    NeedLinkTarget(Mount, String),
    Loaded(Result<Box<About>, Finding>),
    Checked(Vec<Finding>),
    Scripts(Vec<JournaledScript>),
    /// All of the batch, or with [`ScriptState::Lost`] its documents up to the one that lost the state.
    Migrated(Vec<Migrated>, ScriptState),
    Text(Result<String, Finding>),
    Drafted(Result<TextFile, Finding>),
    Files(Vec<TextFile>),
    /// Each variant's label, and its text in the form of its sample.
    Variants(Vec<(String, String)>),
    Schemas(Result<SchemaReply, Finding>),
    ReleasedScripts(ReleasedScripts),
    Inspected(Option<Inspected>),
    Imports(Vec<String>),
    Definition(Option<Location>),
    /// Sent just before a worker exits, because a script cannot be interrupted in the document after `migrated`.
    Stuck {
        migrated: Vec<Migrated>,
        step: Option<u32>,
    },
}

/// A question for [`mstudio_dialects::schemas::Schemas`], with the samples that lend it their values.
#[derive(Serialize, Deserialize)]
pub(crate) enum SchemaRequest {
    Outline(Vec<Document>),
    Generate(Vec<Document>, Vec<Vec<Pick>>),
    /// Each document, with the pointers in it to name.
    Read(Vec<(Document, Vec<String>)>),
}

#[derive(Serialize, Deserialize)]
pub(crate) enum SchemaReply {
    /// With a claim for each sample.
    Outline(Box<Outline>, Vec<Claim>),
    Generated(Vec<Option<GeneratedText>>),
    Read(Vec<Reading>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct GeneratedText {
    pub text: String,
    /// See [`mstudio_dialects::schemas::Generated::places`].
    pub places: Vec<Option<String>>,
}

/// A document as the new version reads it.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Reading {
    /// As JSON.
    pub kept: String,
    pub given: Vec<String>,
    pub names: Vec<Option<String>>,
}

/// What the scripts hold after a batch.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum ScriptState {
    Nothing,
    /// Later documents may see something of the earlier ones.
    State,
    /// A limit or a hang ended whatever state the scripts held.
    Lost,
}

/// A `Root` without its files.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct RootName {
    pub name: String,
    pub file: Option<String>,
}

/// A `Setup` without its files.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Load {
    pub dialect: String,
    pub root: RootName,
    pub from: Option<RootName>,
    pub from_version: Option<String>,
    pub lacks_old_version: bool,
    pub also: Vec<OtherLoad>,
    pub dependencies: Vec<String>,
    pub only_script: Option<String>,
    pub options: BTreeMap<String, String>,
    pub time_limit: Duration,
    pub repeatable: bool,
    pub reveal: bool,
    pub silence: Vec<String>,
    pub runtime: Runtime,
}

/// An `OtherBundle` without its files.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct OtherLoad {
    pub name: String,
    pub from: Option<RootName>,
    pub from_version: Option<String>,
}

impl Load {
    pub fn shares_chance(&self) -> bool {
        self.runtime == Runtime::Both && !self.repeatable
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Batch {
    /// Scripts keep their state for as long as this stays the same.
    pub run: u64,
    pub options: RunOptions,
    /// The steps of the first document that hung earlier workers.
    pub stuck: Vec<u32>,
    pub documents: Vec<Task>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Task {
    pub document: Document,
    pub orders: Orders,
}

impl From<Document> for Task {
    fn from(document: Document) -> Self {
        Self { document, orders: Orders::default() }
    }
}

/// The options that hold for one document alone.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Orders {
    /// See [`mstudio_dialects::Run::having`].
    pub had: Option<Vec<u32>>,
    /// Skip the document, unless its id is among the options' `only_ids`.
    pub needs_listed_id: bool,
    /// Return the document's new text, whatever the options say.
    pub wants_output: bool,
    /// Present under [`Runtime::Both`].
    pub comparison: Option<Box<Comparison>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Comparison {
    /// Under [`Load::shares_chance`].
    pub moment: Option<Moment>,
    /// `None` for Node, which goes first.
    pub opinion: Option<SecondOpinion>,
}

/// What the journal needs to know of one document's run.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Worked {
    pub scripts: ScriptUse,
    /// The scripts changed the document, whether or not that result may stand.
    pub is_changed: bool,
    /// Present where the new text is returned.
    pub hashes: Option<Hashes>,
    /// What the scripts have loaded that no earlier document of the batch has named.
    pub loaded: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Hashes {
    pub before: u64,
    pub after: u64,
    pub id: Option<u64>,
    pub traces: Traces,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Migrated {
    pub report: DocumentReport,
    #[serde(deserialize_with = "output_text")]
    pub output: Option<String>,
    /// Under [`RunOptions::conceal`], so that a test can mask an accepted result as the report was masked. Also for a
    /// second opinion, whose `output` is the result as JSON.
    pub mask: Option<Box<mstudio_dialects::Mask>>,
    pub worked: Worked,
}

impl From<DocumentReport> for Migrated {
    fn from(report: DocumentReport) -> Self {
        Self { report, output: None, mask: None, worked: Worked::default() }
    }
}

// Documents are most of what the pipe carries, and serde's own check of their UTF-8 is slow on accented text.

pub(crate) fn document_text<'de, D: Deserializer<'de>>(from: D) -> Result<Result<Arc<str>, ReadError>, D::Error> {
    Result::<&[u8], ReadError>::deserialize(from)?.map_or_else(|error| Ok(Err(error)), |bytes| text(bytes).map(Ok))
}

fn output_text<'de, D: Deserializer<'de>>(from: D) -> Result<Option<String>, D::Error> {
    Option::<&[u8]>::deserialize(from)?.map(text).transpose()
}

fn text<T: for<'a> From<&'a str>, E: serde::de::Error>(bytes: &[u8]) -> Result<T, E> {
    Encoding::Utf8.decode_part(bytes).map(|text| T::from(&text)).map_err(E::custom)
}
