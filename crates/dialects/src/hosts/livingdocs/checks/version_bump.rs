//! A change between two designs leaves stored documents valid.

use super::{Design, DesignChange, DesignComparison, LivingdocsHook};
use crate::{
    Check, Code, Example, Finding, Guidance, Reason, Remedy, Scope, Severity, hosts::livingdocs::VERSION_BUMP,
};

pub const CODE: Code = Code {
    name: "version-bump",
    severity: Severity::Note,
    summary: "A change to a Livingdocs design that leaves stored documents valid.",
    advice: "It needs no script. When all changes are of this kind, a version bump lifts documents to the new version. Servers since release 2025-03 do that by themselves.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The design has changed in a way that needs no migration",
    guidance: Guidance::Message,
    remedies: &[Remedy::set_option(VERSION_BUMP)],
    // The note is true of a correct bundle too, so no pair of bundles tells wrong from right.
    example: Example::Story {
        wrong: "A component gets other HTML and the design keeps its version, so stored documents cannot be lifted to it.",
        right: "The design's version is raised, and a version bump sets it in each document. No script runs.",
    },
};

pub(super) const HOOKS: &[LivingdocsHook] =
    &[LivingdocsHook::DesignChange(of_change), LivingdocsHook::Comparison(verdict)];

fn of_change(DesignChange { what, reason, at, breaks }: &DesignChange, new: &Design) -> Vec<Finding> {
    let message = format!("The design {what}. This needs only a version bump. {reason}");
    Vec::from_iter(breaks.is_none().then(|| CODE.finding(message).at(new.place(at))))
}

fn verdict(comparison: &DesignComparison) -> Vec<Finding> {
    let finding = match comparison.is_same_version() {
        _ if comparison.scope != Scope::Everything || comparison.breaking().next().is_some() => return Vec::new(),
        true if comparison.changes.is_empty() => return Vec::new(),
        true => CODE.finding("In all, a version bump is enough, but the version is still the same. Raise it first."),
        false => CODE
            .finding("In all, a version bump is enough: no change touches stored content.")
            .with_remedies(CHECK.remedies),
    };
    vec![finding.because(Reason::Verdict).at(comparison.new.place("/version"))]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        hosts::livingdocs::checks::example_files::{BREAKING_DESIGN, DESIGN, FROM_OLD, OLD_DESIGN},
        shared::trial::Trial,
    };

    #[test]
    fn other_html_needs_a_bump_and_a_renamed_directive_needs_more() {
        let design =
            r#"{ »"version": "1.1.0", "components": [{ "name": "quote", »"html": "<p doc-editable=text>" }] }"#;
        let found = Trial::new(&CODE).with_all(&[FROM_OLD, OLD_DESIGN, (DESIGN, design)]).finds();
        assert_eq!(*found[1].remedies, *CHECK.remedies);
        Trial::new(&CODE).with_all(&[FROM_OLD, OLD_DESIGN, BREAKING_DESIGN]).finds_none();
    }
}
