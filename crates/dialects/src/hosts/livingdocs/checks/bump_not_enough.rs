//! A design has a breaking change, and documents get only its version.

use super::{
    DesignComparison, LivingdocsHook,
    example_files::{ARTICLE, BREAKING_DESIGN, FROM_OLD, OLD_DESIGN, SCRIPT},
};
use crate::{Check, Code, Example, Finding, Guidance, Remedy, Severity};

pub const CODE: Code = Code {
    name: "bump-not-enough",
    severity: Severity::Warning,
    summary: "A Livingdocs design has a breaking change, and no script runs.",
    advice: "A version bump only sets the version, so documents keep content that the new design cannot show. Write a migration.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Documents would keep content that the new design cannot show",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[Remedy::Draft],
    example: Example::Bundle {
        given: &[FROM_OLD, OLD_DESIGN, ARTICLE],
        wrong: &[BREAKING_DESIGN],
        right: &[
            BREAKING_DESIGN,
            (
                SCRIPT,
                "
            exports.migrateAsync = async ({ serializedLivingdoc }) => {
              for (const { content } of serializedLivingdoc.content) {
                content.quoteText ??= content.text;
                delete content.text;
              }
              return { serializedLivingdoc };
            };",
            ),
        ],
    },
};

pub(super) const HOOKS: &[LivingdocsHook] = &[LivingdocsHook::Comparison(check)];

fn check(comparison: &DesignComparison) -> Vec<Finding> {
    let Some(first) = comparison.breaking().next().filter(|_| comparison.runs_no_script) else { return Vec::new() };
    let message =
        format!("No script runs, but the design {}. A version bump is not enough: write a data migration.", first.what);
    vec![CODE.finding(message).with_remedies(CHECK.remedies).at(comparison.new.place(&first.at))]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{hosts::livingdocs::checks::example_files::DESIGN, shared::trial::Trial};

    #[test]
    fn a_design_may_add_but_not_remove() {
        let found = Trial::of(&CHECK).with(DESIGN, r#"{ "version": "2.0.0", »"components": [] }"#).finds();
        assert_eq!(*found[0].remedies, [Remedy::Draft]);
        Trial::of(&CHECK).with_quote_html("<q doc-editable=text></q><cite doc-editable=source></cite>").finds_none();
    }
}
