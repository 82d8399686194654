//! The documents of a review or an outcome, with what needs attention first.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use mstudio_engine::{
    Detail, DocumentReport, Effect, Finding, OpenBundle, RunOptions, Severity, codes,
    migrate::Question,
    report::{Digest, Inventory, Standing, Story},
    store::Inputs,
};

use super::answers::Answers;

/// Bounds the window's memory. Past it, changes are counted and summed up, but not kept one by one.
const MOST_SENTENCES: usize = 300_000;

/// Tells a document from the others, also once its file has changed: its source, its id, and how many before it
/// there have the same id. With no id, its place stands for that number.
pub type DocumentKey = (Arc<str>, Option<String>, u64);

#[derive(Clone)]
pub struct ListedDocument {
    /// Without its changes, which `story` tells.
    pub report: DocumentReport,
    pub standing: Standing,
    pub story: Story,
    /// Its places in the digest.
    kinds: Vec<usize>,
    pub name: String,
    pub question: Option<Question>,
    /// How many entries before it have the same source and id.
    repeats: u64,
}

/// One finding, in however many documents.
#[derive(Clone)]
pub struct ListedProblem {
    pub severity: Severity,
    /// The first entry that has it, and which of its findings it is.
    pub first: (usize, usize),
    pub documents: usize,
    last: usize,
}

#[derive(Clone, Default)]
pub struct Entries {
    /// In input order.
    pub list: Vec<ListedDocument>,
    pub problems: Vec<ListedProblem>,
    /// What needs attention first.
    pub order: Vec<usize>,
}

/// Cheap enough to clone for each document that is left out.
#[derive(Clone)]
pub struct DocumentListing {
    pub bundle: Arc<OpenBundle>,
    pub inputs: Arc<Inputs>,
    pub inventory: Inventory,
    /// The findings that belong to no document.
    pub findings: Vec<Finding>,
    pub entries: Arc<Entries>,
    pub digest: Digest,
    pub left_out: Vec<bool>,
    /// What the user had answered when the listing was made.
    pub answers: Arc<Answers>,
}

pub struct ListingBuilder {
    bundle: Arc<OpenBundle>,
    inputs: Arc<Inputs>,
    inventory: Inventory,
    entries: Entries,
    digest: Digest,
    effect: Effect,
    sentences: usize,
    problems: HashMap<Finding, usize>,
    ids: HashMap<(Arc<str>, String), u64>,
}

impl ListedDocument {
    pub fn key(&self) -> DocumentKey {
        let DocumentReport { source, id, index, .. } = &self.report;
        (source.clone(), id.clone(), if id.is_some() { self.repeats } else { index.unwrap_or(0) })
    }
}

impl ListingBuilder {
    pub fn new(bundle: Arc<OpenBundle>, inputs: Arc<Inputs>) -> Self {
        let (inventory, entries, digest, effect, problems, ids) = Default::default();
        Self { bundle, inputs, inventory, entries, digest, effect, sentences: 0, problems, ids }
    }

    /// For reports with all that a listing shows.
    pub fn run_options() -> RunOptions {
        let mut options = RunOptions::new(Detail::Changes);
        (options.takes_inventory, options.finds_conversions) = (true, true);
        options
    }

    pub fn count(&self) -> usize {
        self.entries.list.len()
    }

    pub fn add(
        &mut self,
        mut report: DocumentReport,
        standing: Standing,
        mut story: Story,
        question: Option<Question>,
    ) {
        let (at, kinds) = (self.count(), self.digest.add(&story));
        self.effect.add(&report.effect);
        if standing != Standing::LeftOut {
            self.inventory.add(&self.bundle, &report);
        }
        self.sentences += story.sentences.len();
        if self.sentences > MOST_SENTENCES {
            story.drop_sentences();
        }
        // The overview is for what needs attention, and a note would bury that.
        let serious = report.findings.iter().enumerate().filter(|(_, finding)| finding.severity != Severity::Note);
        for (index, finding) in serious {
            // Findings of one code from one line are one problem, whatever values their messages quote.
            let cause = question.as_ref().map(|question| format!("{:?}", question.doubt)).unwrap_or_default();
            let location = finding.location.clone().filter(|_| !finding.in_input);
            // A doubt's remedies name its one document, and its question stands in for them.
            let remedies = if question.is_some() { Box::default() } else { finding.remedies.clone() };
            // A file that is damaged in no known way has only its message to tell its cause by.
            let is_unsorted = finding.is(&codes::UNREADABLE_INPUT) && finding.reason.is_none();
            let cause = if is_unsorted { finding.message.clone() } else { cause };
            let kind = Finding { message: cause, remedies, pointer: None, step: None, location, ..finding.clone() };
            let problems = &mut self.entries.problems;
            let place = *self.problems.entry(kind).or_insert_with(|| {
                problems.push(ListedProblem { severity: finding.severity, first: (at, index), documents: 1, last: at });
                problems.len() - 1
            });
            problems[place].documents += usize::from(std::mem::replace(&mut problems[place].last, at) != at);
        }
        (report.patch, report.conversions) = Default::default();
        if report.findings.is_empty() {
            report.steps = Vec::new();
        }
        report.steps.iter_mut().for_each(|step| (step.changes, step.logs) = Default::default());
        let seen = report.id.clone().filter(|_| report.index.is_some()).map(|id| (report.source.clone(), id));
        let repeats = seen.map_or(0, |seen| *self.ids.entry(seen).and_modify(|count| *count += 1).or_default());
        let name = report.name();
        self.entries.list.push(ListedDocument { name, report, standing, story, kinds, question, repeats });
    }

    /// `of_inputs` are the findings about whole inputs.
    pub fn end(mut self, of_inputs: &[Finding]) -> DocumentListing {
        let Entries { list, problems, order } = &mut self.entries;
        order.extend(0..list.len());
        order.sort_by_key(|&at| list[at].standing);
        problems.sort_by_key(|problem| (problem.severity, std::cmp::Reverse(problem.documents)));
        let idle = self.inventory.idle_findings(&self.bundle, &self.effect);
        let findings = self.bundle.findings.iter().chain(&idle).chain(of_inputs).cloned().collect();
        DocumentListing {
            bundle: self.bundle,
            inputs: self.inputs,
            inventory: self.inventory,
            findings,
            left_out: vec![false; list.len()],
            entries: self.entries.into(),
            digest: self.digest,
            answers: Arc::default(),
        }
    }
}

impl DocumentListing {
    pub fn standing(&self, at: usize) -> Standing {
        if self.left_out[at] { Standing::LeftOut } else { self.entries.list[at].standing }
    }

    pub fn counts(&self) -> BTreeMap<Standing, usize> {
        let mut counts = BTreeMap::new();
        (0..self.left_out.len()).for_each(|at| *counts.entry(self.standing(at)).or_default() += 1);
        counts
    }

    /// Counts only documents that are not left out.
    pub fn count(&self, counts: impl Fn(&ListedDocument) -> bool) -> usize {
        self.entries.list.iter().zip(&self.left_out).filter(|(entry, out)| !**out && counts(entry)).count()
    }

    /// Gives the document's key, unless it was in that state already.
    pub fn leave_out(&mut self, at: usize, out: bool) -> Option<DocumentKey> {
        let entry = self.entries.list.get(at).filter(|_| self.left_out[at] != out)?;
        self.left_out[at] = out;
        self.digest.recount(&entry.kinds, if out { -1 } else { 1 });
        Some(entry.key())
    }
}
