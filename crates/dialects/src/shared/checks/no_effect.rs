//! Scripts ran, and changed nothing in any document. Only a whole run can tell.

use serde::{Deserialize, Serialize};

use super::{Q_ITEM, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Finding, Guidance, Run, Severity};

pub const CODE: Code = Code {
    name: "no-effect",
    severity: Severity::Warning,
    summary: "Scripts ran and changed nothing in any document.",
    advice: "Mostly a guard never holds: the scripts saw another version than they test for, or a name is misspelt. The message says what they saw. Where the documents are migrated already, nothing is wrong.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The bundle’s own instructions change nothing here",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "headline": "Rain" }"#)],
        wrong: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) => {
              if (!item.headLine) return { item, isChanged: false }
              item.title = item.headline
              delete item.headline
              return { item, isChanged: true }
            }",
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) => {
              if (!item.headline) return { item, isChanged: false }
              item.title = item.headline
              delete item.headline
              return { item, isChanged: true }
            }",
        )],
    },
};

/// Only a whole run can tell, so `Run::effect` raises it.
pub(super) const HOOKS: &[SharedHook] = &[];

const USUAL_REASON: &str =
    "Either all are migrated already, or a condition never holds: compare the names that it tests with a document.";

/// What the scripts did to one document, or to all that were added.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Effect {
    #[default]
    NoneRan,
    /// Scripts ran and changed nothing. The finding is reported if that holds for every document of the run.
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
    if run.has_written || run.has_failed() {
        return Effect::Seen;
    }
    let Some(idle) = &run.idle else { return Effect::NoneRan };
    let (reason, remedies) = match &idle.reason {
        Some((reason, remedies)) => (reason.as_str(), *remedies),
        None => (USUAL_REASON, CHECK.remedies),
    };
    let finding = CODE.finding(format!("The scripts ran and changed nothing. {reason}")).with_remedies(remedies);
    Effect::Idle(finding.at(idle.location.clone()).into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn one_changed_document_is_an_effect() {
        let trial = || Trial::of(&CHECK).with_q_body("if (item.old) item.old = false");
        trial().finds();
        trial().with("samples/old.json", r#"{ "old": true }"#).finds_none();
    }
}
