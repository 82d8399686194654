//! A finding for someone who cannot mend it: what it means, what to do, and what to tell the bundle's author.

use std::fmt::Write;

use mstudio_dialects::{Finding, Severity};
use serde::Serialize;
use ts_rs::TS;

use super::{
    sentence::subject_of,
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
    /// To pass on as it is, where only the author can help.
    pub for_author: Option<String>,
}

enum Remedy {
    /// The message is in a programmer's words.
    Author,
    /// The message is for the user, who can do this.
    User(&'static str),
    /// The message is for the user, and says what to do.
    Told,
    /// Nothing is amiss, and these words stand in for a programmer's.
    Explained(&'static str),
    /// Nothing is known of the code, so its message must speak for it.
    Unknown,
}

/// `{}` stands for the host's word for a document.
fn meaning(code: &str, severity: Severity) -> (&'static str, Remedy) {
    use Remedy::{Author, Explained, Told, Unknown, User};
    match code {
        "script-error" | "not-async" => ("The migration ran into a mistake of its own", Author),
        "timeout" => ("The migration took too long, and was stopped", Author),
        "out-of-memory" => ("The migration needed too much memory, and was stopped", Author),
        "import-denied" => ("The migration asked for something that it may not use", Author),
        "crashed" => ("The migration ended unexpectedly", Author),
        "state-lost" => ("The migration could not go on after an earlier {} failed", Author),
        "unreadable-bundle" => ("Part of the bundle is missing or damaged", Author),
        "aborted" => ("The migration stopped on purpose, with this message", User("Do as it says, and try again.")),
        "unreadable-input" => {
            ("This {} cannot be read", User("Check that it is the right file, or get a fresh copy of it."))
        }
        "limit" if severity == Severity::Error => {
            ("This {} is past a limit of Migration Studio", User("Split it into smaller parts if you can."))
        }
        "conflict" => ("This {} is left as it is, so that nobody’s work is lost", Told),
        "unwritable" => ("This {} could not be written", User("Remove that cause, and try again.")),
        "already-migrated" => ("This {} was migrated before", Told),
        "redone" => ("This {} is migrated anew", Told),
        "withheld" => ("This {} was not written", Explained("It is as it was, and another try takes it up.")),
        "varies" => (
            "The migration uses the clock or chance",
            Explained("A value that is made from those differs each time, also when it is written."),
        ),
        "ignored-write" => ("The migration makes a change that will not be kept", Author),
        "not-json" => ("A value comes out unusable, and will be lost", Author),
        "value-lost" => ("A value that someone set will be lost", Author),
        "no-effect" => ("The bundle’s own instructions change nothing here", Unknown),
        "not-idempotent" => ("Migrating this {} a second time would change it again", Author),
        "schema-mismatch" => ("The result may not suit the new version", Author),
        "unparameterized" => ("A setting is left without a value, and someone must fill it in", Author),
        "dangling-access-path" => ("A setting refers to another one that is no longer there", Author),
        "false-change-flag" => ("The migration misreports whether it changed this {}", Author),
        "order-dependent" => ("The result depends on what was migrated before this {}", Author),
        "open-question" => ("The author has not finished this migration", Author),
        "engine-difference" => ("A result here may differ from the one in the real system", Author),
        _ => match severity {
            Severity::Error => ("The migration cannot be carried out", Unknown),
            Severity::Warning => ("Something here may not be as intended", Unknown),
            Severity::Note => ("Worth knowing", Unknown),
        },
    }
}

impl Advice {
    /// `report` is the document that the finding belongs to, unless it is the bundle's own.
    pub fn new(bundle: &OpenBundle, finding: &Finding, report: Option<&DocumentReport>) -> Self {
        let (headline, remedy) = meaning(&finding.code, finding.severity);
        let step = report.zip(finding.step).and_then(|(report, at)| report.steps.get(at as usize));
        let spot = finding.pointer.as_ref().map(|path| Spot::new(path, step.map_or("", |step| &step.pointer)).whole());
        let line = finding.location.as_ref().filter(|_| finding.in_input).map(|at| format!("line {}", at.line));
        let within = [step.and_then(subject_of), spot, line].into_iter().flatten().filter(|part| !part.is_empty());
        let within = within.collect::<Vec<_>>().join(" › ");
        let message = cut(&finding.message, LONGEST_MESSAGE);
        // A reader's own words are half a sentence.
        let is_fragment = *finding.code == *"unreadable-input" && !message.ends_with('.');
        let message = if is_fragment { format!("The cause: {message}.") } else { message };
        let asks_author = matches!(remedy, Remedy::Author | Remedy::Unknown) && finding.severity != Severity::Note;
        Self {
            severity: finding.severity,
            headline: headline.replace("{}", bundle.dialect.nouns().document),
            for_author: asks_author.then(|| for_author(bundle, finding, report, &within, &message)),
            within,
            next_step: if let Remedy::User(step) | Remedy::Explained(step) = remedy {
                Some(step.to_owned())
            } else {
                None
            },
            detail: (!matches!(remedy, Remedy::Author | Remedy::Explained(_))).then_some(message),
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
