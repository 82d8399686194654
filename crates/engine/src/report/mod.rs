//! What a run says about each document, and its counts.

mod json;

use std::sync::Arc;

pub use json::JsonReport;
use mstudio_dialects::{Finding, Status, StepReport, Tally, Values};
use mstudio_document::Operation;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Document;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct DocumentReport {
    pub source: Arc<str>,
    /// Which document of a file of many, from 0.
    #[ts(type = "number | null")]
    pub index: Option<u64>,
    pub id: Option<String>,
    pub title: Option<String>,
    pub status: Status,
    /// All the work on this document.
    #[ts(type = "number")]
    pub micros: u64,
    /// The scripts' share of that.
    #[ts(type = "number")]
    pub script_micros: u64,
    pub findings: Vec<Finding>,
    /// A failed document keeps its steps, which show what the others would have done.
    pub steps: Vec<StepReport>,
    /// Turns the input into the output, so it is empty for a failed document.
    pub patch: Vec<Operation>,
    pub values: Option<Values>,
}

impl DocumentReport {
    /// Counts it for the host's own report.
    pub fn count_in(&self, tally: &mut Tally) {
        let source = || self.index.map_or_else(|| self.source.to_string(), |at| format!("{} #{}", self.source, at + 1));
        tally.count(self.status, || self.id.clone().unwrap_or_else(source));
    }

    /// For a document that no script saw, or whose worker was lost.
    pub fn failed(document: &Document, finding: Finding) -> Self {
        Self {
            source: document.source.clone(),
            index: document.part.map(|part| part.index),
            id: None,
            title: None,
            status: Status::Failed,
            micros: 0,
            script_micros: 0,
            findings: vec![finding],
            steps: Vec::new(),
            patch: Vec::new(),
            values: None,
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
