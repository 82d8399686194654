//! A script refuses a document, with a message for its user.

use super::{
    SharedHook,
    example_files::{TILE_CONFIG, TILE_SCRIPT, TILE_SITE},
};
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "aborted",
    severity: Severity::Error,
    summary: "The script stopped the migration on purpose.",
    advice: "The message is the author's own, and usually says what to change before trying again. The document is left as it was.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration stopped on purpose, with this message",
    guidance: Guidance::MessageAndStep("Do as it says, and try again."),
    remedies: &[],
    example: Example::Bundle {
        given: &[
            TILE_CONFIG,
            (
                TILE_SCRIPT,
                "
            exports.migrate = function (input) {
              var plan = input.properties['.properties.plan'];
              if (plan.value === 'trial') abortMigration('Choose a paid plan first.');
              if (plan.value === 'small') plan.value = 'standard';
              return input;
            };",
            ),
        ],
        wrong: &[(TILE_SITE.0, r#"{ "properties": { ".properties.plan": { "value": "trial" } } }"#)],
        right: &[TILE_SITE],
    },
};

/// The sandbox raises it.
pub(super) const HOOKS: &[SharedHook] = &[];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn the_message_is_the_authors() {
        let Example::Bundle { wrong, .. } = CHECK.example else { unreachable!() };
        assert!(Trial::of(&CHECK).with_all(wrong).finds()[0].message.contains("Choose a paid plan first."));
    }
}
