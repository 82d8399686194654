//! What the user is told about a document's past.

use mstudio_dialects::{Finding, Remedy, codes};

use super::{Question, WayOut};
use crate::journal::Doubt;

/// More scripts than this are counted instead of named.
const NAMED_SCRIPTS: usize = 4;

/// How a command reaches one document and no other.
pub(in crate::migrate) struct DocumentSelector {
    /// What `--only` takes. None where the output would then hold the other documents unmigrated.
    pub only: Option<String>,
    /// The copy in `--out` that it is in, where the doubt has to be settled there.
    pub copy: Option<String>,
}

pub(super) struct Unsettled<'a> {
    pub doubt: Doubt,
    pub run: &'a str,
    /// The scripts in doubt, and the name of the one that was applied.
    pub scripts: Vec<&'a str>,
    pub applied: &'a str,
    /// The document has certainly had other scripts of the bundle, which `--again` would repeat.
    pub has_had_others: bool,
    /// The run recorded no single scripts.
    pub is_vague: bool,
}

impl Unsettled<'_> {
    pub fn question(&self) -> Question {
        use WayOut::{AsNew, MarkMigrated, Redo};
        let ways = match self.doubt {
            Doubt::ScriptChanged | Doubt::ScriptReplaced => vec![Redo, MarkMigrated, AsNew],
            _ => vec![AsNew, MarkMigrated],
        };
        Question { doubt: self.doubt, ways }
    }

    fn names(&self) -> String {
        mstudio_dialects::first_few(&self.scripts, NAMED_SCRIPTS)
    }

    pub fn finding(&self, DocumentSelector { only, copy }: DocumentSelector) -> Finding {
        let (Self { run, applied, .. }, names) = (self, self.names());
        let cause = match self.doubt {
            Doubt::Edited => {
                format!("It may be a result of run {run} that was edited since, or another document in its place.")
            }
            Doubt::Shifted => {
                format!("It has no id, and the results of run {run} are no longer where that run left them.")
            }
            Doubt::Ambiguous => format!("The same content was seen both before and after run {run}."),
            Doubt::Damaged => format!("The journal of run {run}, which may have migrated it, is damaged."),
            Doubt::ScriptChanged if self.is_vague => {
                format!("The bundle has changed since run {run} migrated it, or that run had other options.")
            }
            Doubt::ScriptChanged => format!("The bundle has changed since run {run} applied {applied} to it."),
            Doubt::ScriptReplaced => {
                format!("The bundle has changed since run {run} applied {applied} to it, which is gone.")
            }
        };
        let is_bundles = self.question().ways.contains(&WayOut::Redo);
        let settle = |when: &str, way| Remedy::Settle { when: when.to_owned().into(), way, only: only.clone() };
        let mut remedies = Vec::from_iter(copy.map(|path| Remedy::MigrateCopy { path }));
        let open = if is_bundles {
            remedies.extend([
                settle("the bundle was mended", WayOut::Redo),
                settle(&format!("it needs nothing of {names}"), WayOut::MarkMigrated),
                settle("all of that is new work", WayOut::AsNew),
            ]);
            String::new()
        } else {
            remedies.push(match self.has_had_others || only.is_none() {
                true => settle("it has not", WayOut::AsNew),
                false => Remedy::Again { when: "it has not".into(), only: only.clone() },
            });
            remedies.push(settle("it has", WayOut::MarkMigrated));
            format!(", since it is not known whether it has had {names}")
        };
        codes::CONFLICT.finding(format!("{cause} It is not migrated now{open}.")).with_remedies(&remedies)
    }
}

pub(super) fn not_redone(why: &str) -> Finding {
    codes::CONFLICT
        .finding(format!("It cannot be redone, and is left as it is: {why}."))
        .with_remedies(&[Remedy::SkipRedo])
}

pub(super) const EDITED: &str = "it is not exactly what a run wrote, so starting from an original could lose an edit";

pub(super) fn already_migrated(run: &str) -> Finding {
    codes::ALREADY_MIGRATED.finding(format!("Run {run} applied this bundle to it, so it is left as it is."))
}

pub(super) fn outdated(run: &str) -> Finding {
    let message =
        format!("The bundle has changed: run {run} migrated it before the bundle was edited. It is left as it is.");
    codes::ALREADY_MIGRATED
        .finding(message)
        .with_remedies(&[Remedy::settle("it is to get the changed bundle", WayOut::Redo)])
}

pub(super) fn marked() -> Finding {
    codes::ALREADY_MIGRATED.finding("You said that it has had the scripts in doubt, so they are not applied.")
}

pub(super) fn redone(is_same: bool) -> Finding {
    match is_same {
        true => codes::ALREADY_MIGRATED.finding("Starting from its original, the bundle gives what is stored already."),
        false => {
            codes::REDONE.finding("It is made anew from its original in the journal. The changes count from there.")
        }
    }
}
