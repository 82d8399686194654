//! Nothing says which migrations already ran.

use super::{
    PendingUpgrade, TileHook,
    example_files::{RENAME_PORT, SAMPLE, SCRIPT, SITE},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Remedy, Severity,
    hosts::tile::{APPLIED_THROUGH, record},
};

pub const CODE: Code = Code {
    name: "unknown-record",
    severity: Severity::Warning,
    summary: "Nothing says which of the tile's migrations already ran, so all of them run.",
    advice: "Operations Manager runs each migration once, and a second run can undo the operator's settings. The installed tile, or the last migration that was applied, tells which are due.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "It is not known which migrations this {document} has had",
    guidance: Guidance::Message,
    remedies: &[Remedy::NameOldBundle, Remedy::set_option(APPLIED_THROUGH)],
    example: Example::Bundle {
        given: &[(SCRIPT, RENAME_PORT)],
        wrong: &[(SAMPLE, r#"{ "properties": { ".properties.port": { "value": 9000 } } }"#)],
        right: &[SITE],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Document(check)];

fn check(upgrade: &PendingUpgrade) -> Vec<Finding> {
    with_no_source(upgrade)
        .into_iter()
        .chain(of_other_version(upgrade))
        .map(|found| found.with_remedies(CHECK.remedies))
        .collect()
}

/// The old tile stands in for a record, and the configuration says that it is of another version.
fn of_other_version(PendingUpgrade { tile, document, start }: &PendingUpgrade) -> Option<Finding> {
    let has_record = record::applied(document).is_some() || tile.applied_through.is_some() || start.applied.is_none();
    let (old, new) = (tile.old.as_ref().filter(|_| !has_record)?.version()?, tile.new.version()?);
    let stated = record::version(document).filter(|stated| stated != old && stated != new)?;
    (tile.only_script.is_none() && !tile.new.layout.scripts.is_empty()).then(|| {
        CODE.finding(format!(
            "The configuration is of version {stated}, but the migrations that already ran are taken from the tile {old}."
        ))
    })
}

fn with_no_source(PendingUpgrade { tile, start, .. }: &PendingUpgrade) -> Option<Finding> {
    let is_unknown = start.applied.is_none() && tile.only_script.is_none() && !tile.new.layout.scripts.is_empty();
    let finding = match tile.lacks_old_version {
        // The author has said that some of them ran before, so running all is known to be wrong.
        true => CODE
            .finding("Only the installed tile says which migrations already ran, and it did not come with this one.")
            .with_severity(Severity::Error),
        false => CODE.finding("Nothing says which migrations already ran, so all of them run."),
    };
    is_unknown.then_some(finding)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        hosts::tile::checks::example_files::{FROM_OLD, METADATA, OLD_METADATA},
        shared::trial::Trial,
    };

    #[test]
    fn the_old_version_stands_in_for_a_record() {
        let unrecorded = || Trial::new(&CODE).with(SAMPLE, r#"{ "properties": {} }"#).with_tile_body("");
        assert_eq!(*unrecorded().finds()[0].remedies, *CHECK.remedies);
        unrecorded().with_all(&[FROM_OLD, (OLD_METADATA, "product_version: 1.0.0")]).finds_none();
    }

    #[test]
    fn but_only_for_a_configuration_of_its_version() {
        let of_version = |version: &str| {
            let tiles = [FROM_OLD, (OLD_METADATA, "product_version: 1.0.0"), (METADATA, "product_version: 2.0.0")];
            let sample = format!(r#"{{ "product_version": "{version}", "properties": {{}} }}"#);
            Trial::new(&CODE).with(SAMPLE, &sample).with_tile_body("").with_all(&tiles)
        };
        of_version("1.5.0").finds();
        of_version("1.0.0").finds_none();
    }
}
