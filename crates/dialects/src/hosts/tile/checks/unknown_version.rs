//! A script asked for a version that the studio was not told.

use super::{
    TileHook, TileScript, VersionAnswer,
    example_files::{SAMPLE, SCRIPT, SITE},
};
use crate::{Check, Code, Example, Finding, Guidance, Remedy, Severity, hosts::tile::host::CURRENT_VERSION};

pub const CODE: Code = Code {
    name: "unknown-version",
    severity: Severity::Warning,
    summary: "A script asked for the installed or the new version, which is not known, and got a guess.",
    advice: "In Operations Manager it may take another branch. The new version comes from the tile's metadata, and the installed one from the configuration or from you.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration depends on a version that is not known",
    guidance: Guidance::Message,
    remedies: &[Remedy::NameOldBundle, Remedy::NameStartingVersion],
    example: Example::Bundle {
        given: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              if (getCurrentProductVersion().startsWith('0.')) abortMigration('Upgrade to 1.0 first.');
              input.properties['.properties.replicas'] = { value: 1 };
              return input;
            };",
        )],
        wrong: &[(SAMPLE, r#"{ "applied_migrations": [], "properties": {} }"#)],
        right: &[SITE],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::CallEnded(check)];

fn check(script: &TileScript, answers: &[VersionAnswer]) -> Vec<Finding> {
    let guesses = answers.iter().filter(|answer| answer.is_guess && answer.was_asked.get());
    let found = guesses.map(|VersionAnswer { function, version, .. }| {
        let message = format!("{function}() gave '{version}', a guess, since that version is not known.");
        let finding = match *function {
            CURRENT_VERSION => CODE.finding(message).with_remedies(CHECK.remedies),
            _ => CODE.finding(message + " Open a tile whose metadata has a product_version."),
        };
        finding.at(script.find(function))
    });
    found.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{hosts::tile::checks::example_files::TILE, shared::trial::Trial};

    #[test]
    fn only_metadata_can_give_the_new_version() {
        let asking = |body| Trial::new(&CODE).with_all(&[SITE]).with_tile_body(body);
        assert_eq!(*asking("console.log(»getUpgradeProductVersion());").finds()[0].remedies, []);
        asking("console.log(getUpgradeProductVersion());").with_all(&[TILE]).finds_none();
    }
}
