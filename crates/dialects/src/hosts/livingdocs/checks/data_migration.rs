//! A change between two designs breaks stored documents.

use super::{
    Design, DesignChange, DesignComparison, LivingdocsHook,
    example_files::{ARTICLE, BREAKING_DESIGN, DESIGN, FROM_OLD, OLD_DESIGN},
};
use crate::{Check, Code, Example, Finding, Guidance, Reason, Remedy, Scope, Severity};

pub const CODE: Code = Code {
    name: "data-migration",
    severity: Severity::Note,
    summary: "A Livingdocs design removes, renames or retypes a component, a directive or a metadata property.",
    advice: "Stored documents no longer fit, so a data migration or an on-read migration must convert them.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The design has changed in a way that needs a migration",
    guidance: Guidance::Message,
    remedies: &[Remedy::Draft],
    example: Example::Bundle {
        given: &[FROM_OLD, OLD_DESIGN, ARTICLE],
        wrong: &[BREAKING_DESIGN],
        right: &[(
            DESIGN,
            r#"{ "version": "1.1.0", "components": [{ "name": "quote", "html": "<p doc-editable='text'></p>" }] }"#,
        )],
    },
};

pub(super) const HOOKS: &[LivingdocsHook] =
    &[LivingdocsHook::DesignChange(of_change), LivingdocsHook::Comparison(verdict)];

fn of_change(DesignChange { what, reason, at, breaks }: &DesignChange, new: &Design) -> Vec<Finding> {
    let message = format!("The design {what}. This needs a data migration. {reason}");
    Vec::from_iter(breaks.is_some().then(|| CODE.finding(message).at(new.place(at))))
}

fn verdict(comparison: &DesignComparison) -> Vec<Finding> {
    let (all, breaking) = (comparison.changes.len(), comparison.breaking().count());
    if comparison.scope != Scope::Everything || breaking == 0 {
        return Vec::new();
    }
    let version = if comparison.is_same_version() { ", although the version is the same" } else { "" };
    let count = match all {
        1 => "its one change breaks".to_owned(),
        _ => format!("{breaking} of its {all} changes would break"),
    };
    let message = format!("In all, the design needs a data migration{version}: {count} stored documents.");
    vec![CODE.finding(message).because(Reason::Verdict).at(comparison.new.place("/version"))]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_directive_in_a_comment_is_gone() {
        let design = r#"{ »"version": "2.0.0",
            "components": [{ "name": "quote", »"html": "<!-- <q doc-editable=text> -->" }] }"#;
        Trial::of(&CHECK).with(DESIGN, design).finds();
    }

    #[test]
    fn another_spelling_of_the_same_directive_breaks_nothing() {
        Trial::of(&CHECK).with_quote_html("<Q DOC-EDITABLE=t&#101;xt></Q>").finds_none();
    }
}
