//! The word, sign and tone of each kind of change, rule, status, severity and standing.
//!
//! The terminal and the HTML report call these functions. The window imports a file that is generated from them.

use mstudio_dialects::{Severity, Status};
use mstudio_document::{Cause, ChangeKind, Rule};
use serde::Serialize;

use super::Standing;
use crate::testing::Verdict;

/// Marks a value that comes from the clock or from chance.
pub const VARIES: &str = "differs in a real run";
/// Marks a change that stands for others with other values.
pub const EXAMPLE: &str = "an example";
/// Leads in the text that support staff pass on.
pub const TELL_AUTHOR: &str = "Tell the bundle’s author:";
/// Follows the name of an accepted result whose sample was deleted.
pub const ORPHAN: &str = "has no sample any more";

/// What a colour means. Each front end chooses the colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Tone {
    Neutral,
    Accent,
    Success,
    Warning,
    Danger,
}

impl Tone {
    /// The tone's class in the HTML report's style sheet.
    pub(super) fn class(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Label {
    pub text: &'static str,
    pub tone: Tone,
    /// One character that tells it from its siblings without colour, or empty.
    #[serde(skip_serializing_if = "str::is_empty")]
    pub sign: &'static str,
    /// An explanation for a tooltip or a subheading, or empty.
    #[serde(skip_serializing_if = "str::is_empty")]
    pub meaning: &'static str,
}

impl Label {
    fn signed(sign: &'static str, text: &'static str, tone: Tone) -> Self {
        Self { text, tone, sign, meaning: "" }
    }

    fn explained(text: &'static str, tone: Tone, meaning: &'static str) -> Self {
        Self { text, tone, sign: "", meaning }
    }
}

pub fn change(kind: ChangeKind) -> Label {
    match kind {
        ChangeKind::Added => Label::signed("+", "added", Tone::Success),
        ChangeKind::Removed => Label::signed("-", "removed", Tone::Danger),
        ChangeKind::Changed => Label::signed("~", "changed", Tone::Warning),
        ChangeKind::Renamed => Label::signed("→", "renamed", Tone::Accent),
        ChangeKind::Moved => Label::signed("↕", "moved", Tone::Accent),
    }
}

pub fn status(status: Status) -> Label {
    match status {
        Status::Changed => Label::signed("●", "changed", Tone::Accent),
        Status::Unchanged => Label::signed("○", "unchanged", Tone::Neutral),
        Status::Failed => Label::signed("✗", "failed", Tone::Danger),
        Status::Conflict => Label::signed("!", "conflict", Tone::Danger),
    }
}

pub fn rule(rule: Rule) -> Label {
    let (text, meaning) = match rule {
        Rule::Default => ("default", "The new schema declares it, so the host gave it its default"),
        Rule::Undeclared => ("no longer declared", "The new schema does not declare it, so the host deleted it"),
        Rule::Stamp => ("stamp", "The record that keeps this from being migrated twice"),
    };
    Label::explained(text, Tone::Neutral, meaning)
}

pub fn severity(severity: Severity) -> Label {
    match severity {
        Severity::Error => Label::explained("Error", Tone::Danger, ""),
        Severity::Warning => Label::explained("Warning", Tone::Warning, ""),
        Severity::Note => Label::explained("Note", Tone::Neutral, ""),
    }
}

/// `is_written` is false for a preview or a review, and true after a migration.
pub fn standing(standing: Standing, is_written: bool) -> Label {
    let (text, tone, meaning) = match (standing, is_written) {
        (Standing::Failed, false) => ("Cannot be migrated", Tone::Danger, "These stay as they are."),
        (Standing::Failed, true) => ("Not migrated", Tone::Danger, "These are as they were."),
        (Standing::Conflict, _) => ("In conflict, not migrated", Tone::Warning, "These were left alone."),
        (Standing::Warned, _) => ("With warnings", Tone::Warning, "A warning does not stop a migration."),
        (Standing::Withheld, _) => ("Not written", Tone::Neutral, "These are as they were."),
        (Standing::Changed, false) => ("Will change", Tone::Accent, ""),
        (Standing::Changed, true) => ("Migrated", Tone::Success, ""),
        (Standing::MigratedBefore, _) => ("Migrated before", Tone::Neutral, "The bundle is not applied twice."),
        (Standing::Unchanged, _) => ("No change needed", Tone::Neutral, ""),
        (Standing::LeftOut, _) => ("Left out", Tone::Neutral, "These are not touched."),
    };
    Label::explained(text, tone, meaning)
}

/// "index.mjs:12", or the word for the host's rule.
pub fn cause(cause: &Cause) -> String {
    match cause {
        Cause::Line { file, line } => format!("{}:{line}", file.rsplit('/').next().unwrap_or(file)),
        Cause::Rule(host_rule) => rule(*host_rule).text.to_owned(),
    }
}

/// Follows a sample's name. `accepted` is what to call its accepted result.
pub fn verdict(verdict: Verdict, accepted: &str) -> String {
    match verdict {
        Verdict::Same => "as accepted".to_owned(),
        Verdict::Differs => format!("differs from {accepted}"),
        Verdict::New => "has no accepted result".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The labels as the TypeScript module that the window imports.
    fn typescript() -> String {
        fn table<Key: Copy + Serialize>(name: &str, keys: &[Key], label: impl Fn(Key) -> Label) -> String {
            let row = |key: &Key| format!("  {}: {},\n", serde_json::json!(key), serde_json::json!(label(*key)));
            format!("\nexport const {name} = {{\n{}}} as const;\n", keys.iter().map(row).collect::<String>())
        }
        use ChangeKind::{Added, Changed, Moved, Removed, Renamed};
        let words = [("VARIES", VARIES), ("EXAMPLE", EXAMPLE), ("TELL_AUTHOR", TELL_AUTHOR), ("ORPHAN", ORPHAN)];
        [
            words.map(|(name, text)| format!("\nexport const {name} = {};\n", serde_json::json!(text))).concat(),
            table("CHANGE_LABELS", &[Added, Removed, Changed, Renamed, Moved], change),
            table("STATUS_LABELS", &[Status::Changed, Status::Unchanged, Status::Failed, Status::Conflict], status),
            table("RULE_LABELS", &[Rule::Default, Rule::Undeclared, Rule::Stamp], rule),
            table("SEVERITY_LABELS", &[Severity::Error, Severity::Warning, Severity::Note], severity),
            table("REVIEW_LABELS", &Standing::ALL, |key| standing(key, false)),
            table("OUTCOME_LABELS", &Standing::ALL, |key| standing(key, true)),
        ]
        .concat()
    }

    #[test]
    fn a_cause_is_a_line_of_a_file_or_a_rule() {
        assert_eq!(cause(&Cause::Line { file: "migrations/index.mjs".into(), line: 12 }), "index.mjs:12");
        assert_eq!(cause(&Cause::Rule(Rule::Undeclared)), "no longer declared");
    }

    #[test]
    fn no_two_standings_share_a_heading() {
        for is_written in [false, true] {
            let headings = std::collections::HashSet::from(Standing::ALL.map(|key| standing(key, is_written).text));
            assert_eq!(headings.len(), Standing::ALL.len());
        }
    }

    /// The UI indexes each table with the generated enum, so its type check notices a variant that is missing here.
    #[test]
    fn the_labels_of_the_window_are_up_to_date() {
        let text = format!(
            "// Generated from crates/engine/src/report/labels.rs by `UPDATE_TYPES=1 cargo test --lib labels`.\n\
             // biome-ignore-all format: generated\n{}",
            typescript()
        );
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../ui/src/backend/labels.ts");
        if std::env::var_os("UPDATE_TYPES").is_some() {
            std::fs::write(path, &text).unwrap();
        }
        let is_current = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n") == text;
        assert!(is_current, "ui/src/backend/labels.ts is stale. Run `UPDATE_TYPES=1 cargo test --lib labels`.");
    }
}
