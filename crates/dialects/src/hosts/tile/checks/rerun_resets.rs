//! A migration that runs on every upgrade overwrites what the operator has set since.

use crate::{
    Code, Finding, Severity,
    hosts::tile::{
        metadata::Metadata,
        script::{Script, Use},
    },
};

pub const CODE: Code = Code {
    name: "rerun-resets",
    severity: Severity::Warning,
    summary: "tile-generator's migration sets a property to a constant, whatever it holds.",
    advice: "Each build gives that migration a new timestamp, so it runs on every upgrade and undoes the operator's setting. Set the property only where it is missing.",
};

pub fn check(script: &Script, metadata: Option<&Metadata>) -> Vec<Finding> {
    if !script.runs_every_upgrade() {
        return Vec::new();
    }
    let is_operators = |key: &str| {
        metadata.and_then(|metadata| metadata.blueprint(key)).is_none_or(|blueprint| blueprint.configurable)
    };
    let resets = script.mentions().iter().filter(|mention| mention.usage == Use::Reset && is_operators(&mention.key));
    let found = resets.map(|mention| {
        let message = format!(
            "This runs on every upgrade, and so resets '{}' each time. Set it only where it is missing.",
            mention.key
        );
        CODE.finding(message).at(script.at(mention.offset))
    });
    found.collect()
}
