//! The metadata is a template, which is no YAML until the tile is built.

use super::{
    TileHook,
    example_files::{METADATA, SITE, TILE},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::tile::{declaration::is_template, generator},
};

pub const CODE: Code = Code {
    name: "unrendered-metadata",
    severity: Severity::Note,
    summary: "A tile's metadata is a template that its build has yet to fill in.",
    advice: "The migrations run, but their result is not checked against the blueprints. Open the built .pivotal for that.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The result cannot be checked, since this tile is not built",
    guidance: Guidance::Message,
    remedies: &[],
    example: Example::Bundle {
        given: &[SITE],
        wrong: &[(
            METADATA,
            "
            name: larder
            product_version: 2.0.0
            {% include 'blueprints.yml' %}",
        )],
        right: &[TILE],
    },
};

/// Loading the metadata raises it, in place of an error.
pub(super) const HOOKS: &[TileHook] = &[];

/// For metadata that could not be read as YAML.
pub fn of_unreadable(path: &str, text: &str) -> Option<Finding> {
    let message = format!(
        "{path} is not YAML as it stands, and looks like a template, so results are not checked against it. Open the built tile for that."
    );
    (is_template(text) && !generator::is_manifest(path)).then(|| CODE.finding(message))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_template_that_is_yaml_is_read() {
        Trial::of(&CHECK).with(METADATA, "product_version: 2.0.0\nname: »%{{ name }}").finds();
        Trial::of(&CHECK).with(METADATA, "product_version: $( version )\nname: larder").finds_none();
    }
}
