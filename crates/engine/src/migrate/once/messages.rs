//! What the user is told about a document's past.

use mstudio_dialects::{Finding, codes};

use super::{Question, WayOut};
use crate::journal::Doubt;

/// More scripts than this are counted instead of named.
const NAMED_SCRIPTS: usize = 4;

/// How a command reaches one document and no other.
pub(in crate::migrate) struct Address {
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
    /// It has certainly had others of the bundle, which `--again` would repeat.
    pub has_had_others: bool,
    /// The run recorded no single scripts.
    pub is_vague: bool,
}

fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|character| character.is_alphanumeric() || "#/._-:@+,=".contains(character));
    if is_plain && !word.starts_with(['#', '-']) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

impl Address {
    fn with(&self, flag: &str) -> String {
        match &self.only {
            Some(only) => format!("--only{}{} {flag}", if only.starts_with('-') { "=" } else { " " }, quoted(only)),
            None => flag.to_owned(),
        }
    }

    fn lead(&self) -> String {
        self.copy.as_ref().map(|copy| format!(" Settle it by migrating {copy} with --in-place.")).unwrap_or_default()
    }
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
        match self.scripts.len().checked_sub(NAMED_SCRIPTS) {
            Some(more @ 1..) => format!("{} and {more} more", self.scripts[..NAMED_SCRIPTS].join(", ")),
            _ => self.scripts.join(", "),
        }
    }

    /// Without an address, it names no flag.
    pub fn finding(&self, address: Option<&Address>) -> Finding {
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
        let advice = address.map(|address| match is_bundles {
            true => format!(
                "{} If the bundle was mended, add {}, which starts from its original. If it needs nothing of {names}, \
                 add {}. If all of that is new work, add {}.",
                address.lead(),
                address.with("--redo"),
                address.with("--mark-migrated"),
                address.with("--as-new"),
            ),
            false => format!(
                "{} If it has not, add {}. If it has, add {}.",
                address.lead(),
                address.with(if self.has_had_others || address.only.is_none() { "--as-new" } else { "--again" }),
                address.with("--mark-migrated"),
            ),
        });
        let open =
            if is_bundles { String::new() } else { format!(", since it is not known whether it has had {names}") };
        codes::CONFLICT.finding(format!("{cause} It is not migrated now{open}.{}", advice.unwrap_or_default()))
    }
}

pub(super) fn not_redone(why: &str, names_flags: bool) -> Finding {
    let advice = if names_flags { " Run the command without --redo to see the other ways." } else { "" };
    codes::CONFLICT.finding(format!("It cannot be redone, and is left as it is: {why}.{advice}"))
}

pub(super) const EDITED: &str = "it is not exactly what a run wrote, so starting from an original could lose an edit";

pub(super) fn already_migrated(run: &str) -> Finding {
    codes::ALREADY_MIGRATED.finding(format!("Run {run} applied this bundle to it, so it is left as it is."))
}

pub(super) fn outdated(run: &str, names_flags: bool) -> Finding {
    let advice = if names_flags { " --redo applies the changed bundle to its original." } else { "" };
    codes::ALREADY_MIGRATED.finding(format!(
        "The bundle has changed: run {run} migrated it before the bundle was edited. It is left as it is.{advice}"
    ))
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
