//! What a run says about each document, and the one model from which the terminal, HTML and the window present it.
//!
//! A front end only lays out what it gets from here: [`labels`] for words and signs, [`ShownChange`] for authors,
//! [`Sentence`] for support staff, [`grouping`] for changes that recur, [`causes`] for findings that do, and [`TrimLimits`] for long texts.

mod advice;
mod agreement;
pub mod causes;
mod customer_summary;
mod digest;
mod flags;
pub mod grouping;
mod html;
mod inventory;
mod json;
pub mod labels;
mod page;
mod parts;
mod sentence;
mod shown_change;
mod standing;
mod trimming;
mod unchecked;
pub mod wording;

use std::sync::Arc;

pub use advice::Advice;
pub use agreement::Agreement;
pub use customer_summary::CustomerSummary;
pub use digest::{Digest, Recurring};
pub(crate) use flags::quoted;
pub use flags::{message_with_flags, with_flags};
pub use html::{HtmlReport, Occasion};
pub use inventory::{Caveat, Fate, Inventory, InventoryRow};
pub use json::JsonReport;
use mstudio_dialects::{Effect, Finding, Holding, Stamping, Status, StepReport, Tally, Values, checks::Conversion};
use mstudio_document::{Change, ChangeKind, Operation, pointer};
pub use sentence::{Phrase, Role, Sentence, Story};
use serde::{Deserialize, Serialize};
pub use shown_change::{Movement, ShownChange};
pub use standing::Standing;
pub use trimming::TrimLimits;
use ts_rs::TS;
pub use unchecked::Scrutiny;

use crate::{Document, OpenBundle, store::RelativeNames};

const LONGEST_NAME: usize = 200;

/// "my_bundle 1.0 → 1.1", and so for each further bundle.
pub fn title_of(bundle: &OpenBundle) -> String {
    let title = |OpenBundle { about, .. }: &OpenBundle| {
        let versions: Vec<_> =
            [&about.from_version, &about.version].into_iter().flatten().map(String::as_str).collect();
        format!("{} {}", about.name, versions.join(" → ")).trim_end().to_owned()
    };
    bundle.bundles().iter().map(title).collect::<Vec<_>>().join(", ")
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct DocumentReport {
    pub source: Arc<str>,
    /// Which document of a file of many, from 0.
    #[ts(type = "number | null")]
    pub index: Option<u64>,
    pub id: Option<String>,
    pub title: Option<String>,
    /// Whether the document holds credentials, which this report masks.
    pub masked: bool,
    pub status: Status,
    /// All the work on this document.
    #[ts(type = "number")]
    pub micros: u64,
    /// The scripts' share of `micros`.
    #[ts(type = "number")]
    pub script_micros: u64,
    pub findings: Vec<Finding>,
    /// A failed document keeps its steps, which show what the others would have done.
    pub steps: Vec<StepReport>,
    /// Turns the input into the output, so it is empty for a failed document.
    pub patch: Vec<Operation>,
    pub values: Option<Values>,
    /// With [`crate::Tracing::Everything`], unless the instrumented run gave another result than the plain run.
    #[ts(skip)]
    pub trace: Option<Box<mstudio_sandbox::Trace>>,
    /// The places in the result whose values come from the clock or from chance, and so differ in a real run.
    pub varying: Vec<String>,
    #[ts(skip)]
    pub effect: Effect,
    /// Under [`crate::Runtime::Both`], whether Node gave the same. `None` for a document that was not compared.
    #[ts(skip)]
    pub same_in_node: Option<bool>,
    /// This and `stamping` are filled in under [`crate::RunOptions::takes_inventory`].
    #[ts(skip)]
    pub holdings: Vec<Holding>,
    #[ts(skip)]
    pub stamping: Stamping,
    /// Under [`crate::RunOptions::finds_conversions`].
    #[ts(skip)]
    pub conversions: Vec<Conversion>,
}

impl DocumentReport {
    /// What people call the document: its title, or else its id, or else its file's name.
    pub fn name(&self) -> String {
        let given = [&self.title, &self.id].into_iter().flatten().find(|name| !name.trim().is_empty()).cloned();
        let name = given.unwrap_or_else(|| self.place().rsplit(['/', '\\']).next().unwrap_or_default().to_owned());
        wording::cut(&name, LONGEST_NAME)
    }

    /// The document's source, and its number in a file of many.
    pub fn place(&self) -> String {
        self.place_in(&self.source)
    }

    /// As [`Self::place`], for a page that leaves this computer.
    pub fn place_by(&self, names: &RelativeNames) -> String {
        self.place_in(names.of(&self.source))
    }

    fn place_in(&self, file: &str) -> String {
        self.index.map_or_else(|| file.to_owned(), |at| format!("{file} #{}", at + 1))
    }

    /// Whether a real run would write a different value than this change shows.
    pub fn varies(&self, change: &Change) -> bool {
        let is_near =
            |at: &String| pointer::below(at, &change.pointer).or(pointer::below(&change.pointer, at)).is_some();
        matches!(change.kind, ChangeKind::Added | ChangeKind::Changed) && self.varying.iter().any(is_near)
    }

    /// Counts the document for the report that the host would print.
    pub fn count_in(&self, tally: &mut Tally) {
        tally.count(self.status, || self.id.clone().unwrap_or_else(|| self.place()));
    }

    /// For a document that no script saw, or whose worker was lost.
    pub fn failed(document: &Document, finding: Finding) -> Self {
        Self { findings: vec![finding], ..Self::bare(document, Status::Failed) }
    }

    pub(crate) fn bare(document: &Document, status: Status) -> Self {
        Self {
            source: document.source.clone(),
            index: document.part.map(|part| part.index),
            id: None,
            title: None,
            masked: false,
            status,
            micros: 0,
            script_micros: 0,
            findings: Vec::new(),
            steps: Vec::new(),
            patch: Vec::new(),
            values: None,
            trace: None,
            varying: Vec::new(),
            effect: Effect::default(),
            same_in_node: None,
            holdings: Vec::new(),
            stamping: Stamping::default(),
            conversions: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
pub struct Summary {
    pub total: usize,
    pub changed: usize,
    pub unchanged: usize,
    pub failed: usize,
    pub conflict: usize,
}

impl Summary {
    pub fn count(&mut self, status: Status) {
        self.total += 1;
        *match status {
            Status::Changed => &mut self.changed,
            Status::Unchanged => &mut self.unchanged,
            Status::Failed => &mut self.failed,
            Status::Conflict => &mut self.conflict,
        } += 1;
    }

    pub fn is_success(&self) -> bool {
        self.failed + self.conflict == 0
    }
}
