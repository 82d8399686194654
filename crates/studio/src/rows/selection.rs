//! The window's selection, and what the preview's results say of it.

use mstudio_engine::{Status, StepReport, report::wording::cut};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::limits::LONGEST_NAME;
use crate::preview::Results;

/// What all panes show: a document, or one of its steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Selection {
    /// The sample's key.
    pub document: String,
    pub step: Option<usize>,
}

/// A selection as indexes: of the sample, and of one of its steps.
pub type SelectionIndex = (usize, Option<usize>);

#[derive(Debug, Serialize, TS)]
pub struct Names {
    pub document: String,
    pub step: Option<String>,
}

impl Results {
    /// A step that the document no longer has stands for the whole document.
    pub fn find(&self, selection: &Selection) -> Option<SelectionIndex> {
        let at = self.samples.place_of(&selection.document)?;
        Some((at, selection.step.filter(|step| *step < self.steps(at).len())))
    }

    pub(super) fn selection(&self, at: usize, step: Option<usize>) -> Selection {
        Selection { document: self.samples.list[at].key.to_string(), step }
    }

    pub(super) fn step(&self, at: usize, step: Option<usize>) -> Option<&StepReport> {
        self.steps(at).get(step?)
    }

    pub(super) fn names(&self, at: usize, step: Option<usize>) -> Names {
        let whole = |step| match self.name(at, step) {
            (name, Some(qualifier)) => format!("{name} · {qualifier}"),
            (name, None) => name,
        };
        Names { document: whole(None), step: self.step(at, step).map(|_| whole(step)) }
    }

    /// What a document or a step is called, and what tells it from others of that name.
    pub(super) fn name(&self, at: usize, step: Option<usize>) -> (String, Option<String>) {
        let Some((index, name)) = step.zip(self.step(at, step).map(|step| &step.name)) else {
            let sample = &self.samples.list[at];
            // Samples from different folders may have one file name too.
            let place = if sample.name == self.title(at) { &*sample.key } else { &sample.name };
            return (cut(self.title(at), LONGEST_NAME), self.has_twin(at).then(|| cut(place, LONGEST_NAME)));
        };
        let count = |steps: &[StepReport]| steps.iter().filter(|other| other.name == *name).count();
        let (earlier, later) = (count(&self.steps(at)[..index]), count(&self.steps(at)[index + 1..]));
        (cut(name, LONGEST_NAME), (earlier + later > 0).then(|| format!("#{}", earlier + 1)))
    }

    /// The status and the script's time, of the step or else of the whole document.
    pub(super) fn status_and_micros(&self, at: usize, step: Option<usize>) -> (Option<Status>, u64) {
        match self.step(at, step) {
            Some(step) => (Some(step.status), step.micros),
            None => self.report(at).map_or((None, 0), |report| (Some(report.status), report.script_micros)),
        }
    }

    /// Whether a sample's report is from an earlier run than the latest.
    pub fn is_outdated(&self, at: usize) -> bool {
        self.reports[at].as_ref().is_some_and(|reported| reported.pass != self.pass)
    }
}
