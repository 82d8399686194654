//! What there is to say about whole inputs, apart from their documents.

use std::sync::{Mutex, PoisonError};

use mstudio_dialects::{Finding, Reason, Severity, codes};

use crate::{
    report::wording::{counted, grouped},
    store::{Input, Origin},
};

const MOST_NOTES: usize = 20;

/// The first findings, and how many more there were.
#[derive(Default)]
pub(super) struct InputNotes(Mutex<(Vec<Finding>, usize)>);

fn empty(message: String) -> Finding {
    codes::UNREADABLE_INPUT.finding(message).with_severity(Severity::Warning).because(Reason::Empty)
}

impl InputNotes {
    fn add(&self, finding: Finding) {
        let (findings, more) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if findings.len() < MOST_NOTES { findings.push(finding) } else { *more += 1 }
    }

    /// An export that broke off often holds nothing. A pipe may rightly do so.
    pub fn has_no_documents(&self, input: &Input) {
        let source = &input.source;
        match &input.origin {
            Origin::Archive(_) => {
                self.add(empty(format!("{source} holds nothing to migrate. Check that the export worked.")))
            }
            Origin::File(path) if !path.is_file() => {}
            Origin::File(_) | Origin::Member(_) => {
                self.add(empty(format!("{source} is empty. Check that the export worked, or leave the file out.")));
            }
            _ => {}
        }
    }

    pub fn has_left_aside(&self, input: &Input, count: usize) {
        let documents = counted(
            count,
            "document of another bundle, which stays as it is",
            "documents of other bundles, which stay as they are",
        );
        self.add(codes::LEFT_ASIDE.finding(format!("{} also holds {documents}.", input.source)));
    }

    pub fn findings(&self) -> Vec<Finding> {
        let (mut findings, more) = self.0.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let message = format!("{} more files are empty, or hold documents of other bundles.", grouped(more));
        findings.extend((more > 0).then(|| empty(message)));
        findings
    }
}
