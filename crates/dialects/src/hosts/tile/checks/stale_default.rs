//! A default has changed, and installed tiles keep the old value.

use super::{
    FinishedChain, Metadata, TileHook, TileScript,
    example_files::{FROM_OLD, METADATA, OLD_METADATA, SCRIPT},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::tile::{blueprint::Blueprint, declaration::is_template},
};

pub const CODE: Code = Code {
    name: "stale-default",
    severity: Severity::Warning,
    summary: "A property's default has changed, and no migration gives installed tiles the new value.",
    advice: "A default applies only where a property is first installed, so upgraded and new installations would differ. Set the value in a migration. Where operators can set it themselves, this is only a note.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A fixed setting keeps its old value, where a new installation gets another",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[
            FROM_OLD,
            (
                OLD_METADATA,
                "product_version: 1.0.0\nproperty_blueprints: [{ name: quota, type: integer, default: 1024 }]",
            ),
        ],
        wrong: &[RAISED],
        right: &[
            RAISED,
            (
                SCRIPT,
                "
            exports.migrate = function (input) {
              input.properties['.properties.quota'].value = 4096;
              return input;
            };",
            ),
        ],
    },
};

const RAISED: (&str, &str) =
    (METADATA, "product_version: 2.0.0\nproperty_blueprints: [{ name: quota, type: integer, default: 4096 }]");

pub(super) const HOOKS: &[TileHook] = &[TileHook::Blueprints(of_tiles), TileHook::Chain(check)];

/// Each new blueprint whose default differs, with the old one.
fn changed<'m>(old: &'m Metadata, new: &'m Metadata) -> impl Iterator<Item = (&'m Blueprint, &'m Blueprint)> {
    let is_known = |blueprint: &Blueprint| !blueprint.default.is_null() && !is_template(&blueprint.default.to_json());
    let pairs = new.blueprints.iter().filter_map(|now| Some((old.blueprint(&now.key)?, now)));
    pairs.filter(move |(was, now)| {
        was.default != now.default
            && is_known(was)
            && is_known(now)
            && !now.is_credential()
            && !now.changes_shape_from(was)
    })
}

fn finding(new: &Metadata, was: &Blueprint, now: &Blueprint) -> Finding {
    let (key, old, default) = (&now.key, was.default.to_brief(), now.default.to_brief());
    let (severity, fix) = match now.configurable {
        true => (Severity::Note, "Operators can change it themselves."),
        false => (Severity::Warning, "Operators cannot change it, so set it in a migration."),
    };
    let message = format!(
        "The default of '{key}' changed from {old} to {default}, and installed tiles keep what they have. {fix}"
    );
    CODE.finding(message).with_severity(severity).at(new.locate(&format!("{}/default", now.pointer)))
}

fn of_tiles(old: &Metadata, new: &Metadata, due: &[&TileScript]) -> Vec<Finding> {
    let missed = changed(old, new).filter(|(_, now)| !due.iter().any(|script| script.may_name(&now.key)));
    missed.map(|(was, now)| finding(new, was, now)).collect()
}

fn check(chain: &FinishedChain) -> Vec<Finding> {
    let Some((old, new)) = chain.export.old.zip(chain.export.new) else { return Vec::new() };
    let is_stale = |(was, now): &(&Blueprint, &Blueprint)| {
        let key = now.key.as_str();
        !now.configurable
            && chain.writer(key).is_none()
            && (!was.configurable || chain.last()[key]["value"] == was.default)
            && chain.last()[key]["value"] != now.default
    };
    changed(old, new)
        .filter(is_stale)
        .map(|(was, now)| finding(new, was, now).on(chain.export.form.pointer(&now.key)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn only_a_value_that_operators_cannot_set_is_a_warning() {
        let severities = |more| {
            let tile = format!(
                "product_version: 2.0.0\nproperty_blueprints: [{{ name: quota, type: integer, »default: 1{more} }}]"
            );
            Vec::from_iter(Trial::of(&CHECK).with(METADATA, &tile).finds().iter().map(|finding| finding.severity))
        };
        // One is from the check of the bundle, and one from the preview.
        assert_eq!(severities(""), [Severity::Warning; 2]);
        assert_eq!(severities(", configurable: true"), [Severity::Note]);
    }
}
