//! Scripts ran, and changed nothing in any document. Only a whole run can tell.

use serde::{Deserialize, Serialize};

use crate::{Code, Finding, Run, Severity};

pub const CODE: Code = Code {
    name: "no-effect",
    severity: Severity::Warning,
    summary: "Scripts ran and changed nothing in any document.",
    advice: "Mostly a guard never holds: the scripts saw another version than they test for, or a name is misspelt. The message says what they saw. Where the documents are migrated already, nothing is wrong.",
};

/// What the scripts did to one document, or to all that were added.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Effect {
    #[default]
    NoneRan,
    /// With the finding for a run in which no document does better.
    Idle(Box<Finding>),
    /// A script changed something or failed, so it is plain that it ran.
    Seen,
}

impl Effect {
    pub fn add(&mut self, other: &Self) {
        if matches!((&*self, other), (Self::NoneRan, _) | (_, Self::Seen)) {
            self.clone_from(other);
        }
    }

    pub fn finding(&self) -> Option<&Finding> {
        if let Self::Idle(finding) = self { Some(finding) } else { None }
    }
}

pub fn check(run: &Run) -> Effect {
    let Some(idle) = run.idle.as_ref().filter(|_| !run.has_written && !run.has_failed()) else {
        return if run.has_written || run.has_failed() { Effect::Seen } else { Effect::NoneRan };
    };
    let reason = idle.reason.as_deref().unwrap_or(
        "Either all are migrated already, or a condition never holds: compare the names that it tests with a document.",
    );
    let finding = CODE.finding(format!("The scripts ran and changed nothing. {reason}"));
    Effect::Idle(finding.at(idle.location.clone()).into())
}
