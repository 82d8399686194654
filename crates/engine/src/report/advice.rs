//! A finding for someone who cannot mend it: what it means, what to do, and what to tell the bundle's author.

use std::fmt::Write;

use mstudio_dialects::{Finding, Guidance, Reason, Remedy, Severity, codes};
use serde::Serialize;
use ts_rs::TS;

use super::{
    parts::distinct_subject,
    wording::{Spot, cut},
};
use crate::{DocumentReport, OpenBundle};

/// A script chooses its own message, of any length.
const LONGEST_MESSAGE: usize = 2000;

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Advice {
    pub severity: Severity,
    pub headline: String,
    /// Where in the document: "Header › style › width".
    pub within: String,
    /// The finding's own message, where it is meant for the user.
    pub detail: Option<String>,
    pub next_step: Option<String>,
    pub remedies: Vec<Remedy>,
    /// To pass on as it is, where only the author can help.
    pub for_author: Option<String>,
}

/// A finding that is milder than its code gets general words, since the check's words speak of the worse case.
pub(super) fn words_for(finding: &Finding) -> (&'static str, Guidance) {
    let check = codes::check_of(&finding.code).filter(|check| finding.severity <= check.code.severity);
    let general = match finding.severity {
        Severity::Error => "The migration cannot be carried out",
        Severity::Warning => "Something here may not be as intended",
        Severity::Note => "Worth knowing",
    };
    check.map_or((general, Guidance::MessageAndAuthor), |check| (check.headline, check.guidance))
}

impl Advice {
    /// `report` is the document that the finding belongs to, unless it is the bundle's own.
    pub fn new(bundle: &OpenBundle, finding: &Finding, report: Option<&DocumentReport>) -> Self {
        let (headline, guidance) = words_for(finding);
        let step = report.zip(finding.step).and_then(|(report, at)| report.steps.get(at as usize));
        let spot = finding.pointer.as_ref().map(|path| Spot::new(path, step.map_or("", |step| &step.pointer)).whole());
        let line = finding.location.as_ref().filter(|_| finding.in_input).map(|at| format!("line {}", at.line));
        let subject = report.zip(finding.step).and_then(|(report, at)| distinct_subject(&report.steps, at as usize));
        let within = [subject, spot, line].into_iter().flatten().filter(|part| !part.is_empty());
        let within = within.collect::<Vec<_>>().join(" › ");
        let message = cut(&finding.message, LONGEST_MESSAGE);
        let (shows_message, asks_author, next_step) = match guidance {
            Guidance::AskAuthor => (false, true, None),
            Guidance::MessageAndAuthor => (true, true, None),
            Guidance::Message => (true, false, None),
            Guidance::MessageAndStep(step) => (true, false, Some(step)),
            Guidance::Reassurance(words) => (false, false, Some(words)),
        };
        let plain_cause = finding.reason.and_then(Reason::summary).filter(|_| finding.is(&codes::UNREADABLE_INPUT));
        let message = match plain_cause {
            Some(cause) if finding.in_input => cause.to_owned(),
            // A parser says what is wrong with a document in half a sentence.
            None if finding.in_input => format!("The cause: {}.", message.trim_end_matches('.')),
            _ => message,
        };
        let asks_author = asks_author && finding.severity != Severity::Note;
        Self {
            severity: finding.severity,
            headline: headline.replace("{document}", bundle.dialect.nouns().document),
            for_author: asks_author.then(|| for_author(bundle, finding, report, &within, &message)),
            within,
            next_step: next_step.map(str::to_owned),
            detail: shows_message.then_some(message),
            remedies: finding.remedies.to_vec(),
        }
    }

    /// Errors first.
    pub fn all(bundle: &OpenBundle, findings: &[Finding], report: Option<&DocumentReport>) -> Vec<Self> {
        let mut all: Vec<_> = findings.iter().map(|finding| Self::new(bundle, finding, report)).collect();
        all.sort_by_key(|advice| advice.severity);
        all
    }
}

fn for_author(
    bundle: &OpenBundle,
    finding: &Finding,
    report: Option<&DocumentReport>,
    within: &str,
    message: &str,
) -> String {
    let mut text = format!("{} reports {}", super::title_of(bundle), finding.code);
    if let Some(at) = finding.location.as_ref().filter(|_| !finding.in_input) {
        _ = write!(text, " at {}, line {}", at.file, at.line);
    }
    if let Some(report) = report {
        _ = write!(text, ", for {} “{}”", bundle.dialect.nouns().document, report.name());
    }
    if !within.is_empty() {
        _ = write!(text, " ({within})");
    }
    format!("{text}: {message}")
}
