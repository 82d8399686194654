//! A migration's name does not begin with its time.

use mstudio_document::Position;
use mstudio_sandbox::{Location, file_name};

use super::{
    TileHook,
    example_files::{RENAME_PORT, SCRIPT, SITE, TILE},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::tile::{bundle::TileBundle, clock::days_in, layout::timestamp},
};

pub const CODE: Code = Code {
    name: "migration-name",
    severity: Severity::Error,
    summary: "A migration's name does not begin with exactly 12 digits, YYYYMMDDHHMM. An impossible date is only a warning.",
    advice: "The digits decide the order of the chain, and a file without them does not run. Rename it, unless a released tile already holds it under that name.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A migration is misnamed, so it would never run",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[TILE, SITE],
        wrong: &[("migrations/v1/20240101_upgrade.js", RENAME_PORT)],
        right: &[(SCRIPT, RENAME_PORT)],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Bundle(check)];

fn check(TileBundle { new: tile, .. }: &TileBundle) -> Vec<Finding> {
    let at = |path: &str| Location::new(path, Position::START);
    let misnamed = |path: &String| {
        let name = file_name(path);
        CODE.finding(format!("'{name}' does not begin with exactly 12 digits, so it is no migration to Operations Manager. Name it YYYYMMDDHHMM_name.js.")).at(at(path))
    };
    let mut findings: Vec<_> = tile.misnamed.iter().map(misnamed).collect();
    findings.extend(tile.layout.packed_tests.iter().map(|path| {
        let message = format!(
            "Kiln packs each .js file here as a migration, also the test {}. Move it to a folder named tests.",
            file_name(path)
        );
        CODE.finding(message).with_severity(Severity::Warning).at(at(path))
    }));
    for path in &tile.layout.scripts {
        let finding = match timestamp(path) {
            // The user opened this script alone, and it runs whatever its name.
            None => misnamed(path),
            Some(digits) if is_possible(digits) => continue,
            Some(digits) => CODE.finding(format!("{digits} is no date and time, YYYYMMDDHHMM. Check that this migration runs in the order that you mean.")).at(at(path)),
        };
        findings.push(finding.with_severity(Severity::Warning));
    }
    findings
}

fn is_possible(digits: &str) -> bool {
    let [year, month, day, hour, minute] =
        [0..4, 4..6, 6..8, 8..10, 10..12].map(|part| digits[part].parse().unwrap_or(0));
    (1..=days_in(year, month)).contains(&day) && hour < 24 && minute < 60
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn an_impossible_date_is_only_a_warning() {
        let named = |digits, text| Trial::of(&CHECK).with(&format!("migrations/v1/{digits}_a.js"), text);
        assert_eq!(
            named("202302290000", "»exports.migrate = (input) => input;").finds()[0].severity,
            Severity::Warning
        );
        named("202402290000", RENAME_PORT).finds_none();
    }
}
