//! Nothing says which on-read migrations a document has had, so all of them run.

use super::{
    LivingdocsHook,
    example_files::{DESIGN, SCRIPT},
};
use crate::{Check, Code, Example, Finding, Guidance, Remedy, Severity, hosts::livingdocs::APPLIED_SEQUENCE};

pub const CODE: Code = Code {
    name: "unknown-sequence",
    severity: Severity::Warning,
    summary: "A Livingdocs document does not say which on-read migrations it has had, so all of them run.",
    advice: "The server applies them before it hands a document out, so an export has had all that were deployed, and a second run can convert a value twice. The deployed design, or the last sequence that was applied, tells which are due.",
};

const SAMPLE: &str = "samples/article.json";

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "It is not known which migrations this {document} has had",
    guidance: Guidance::Message,
    remedies: &[Remedy::NameOldBundle, Remedy::set_option(APPLIED_SEQUENCE)],
    example: Example::Bundle {
        given: &[
            (
                DESIGN,
                r#"{ "components": [], "contentTypes": [{ "handle": "offer", "migrations": [{ "sequence": 1, "migrateFunctionHandle": "toCents" }] }] }"#,
            ),
            (
                SCRIPT,
                "
            module.exports = {
              handle: 'toCents',
              migrateMetadata: ({ metadata }) => ({ metadata: { price: metadata.price * 100 } }),
            };",
            ),
        ],
        wrong: &[(SAMPLE, r#"{ "systemdata": { "contentType": "offer" }, "metadata": { "price": 5 } }"#)],
        right: &[(
            SAMPLE,
            r#"{ "systemdata": { "contentType": "offer", "migrationSequence": null }, "metadata": { "price": 5 } }"#,
        )],
    },
};

/// The chain raises it, before the first entry.
pub(super) const HOOKS: &[LivingdocsHook] = &[];

pub fn finding() -> Finding {
    let message = "Nothing says which on-read migrations this document has had, so all of them run. An export from the server has had all that were deployed then.";
    CODE.finding(message).with_remedies(CHECK.remedies)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{markers::CONFIG, shared::trial::Trial};

    #[test]
    fn the_option_stands_in_for_a_record() {
        let unrecorded = || {
            Trial::of(&CHECK)
                .with(SAMPLE, r#"{ "systemdata": { "contentType": "offer" }, "metadata": { "price": 5 } }"#)
        };
        assert_eq!(*unrecorded().finds()[0].remedies, *CHECK.remedies);
        unrecorded().with(CONFIG, "[options]\napplied-sequence = '0'").finds_none();
    }
}
