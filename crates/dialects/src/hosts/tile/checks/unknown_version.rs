//! A script asked for a version that the studio was not told.

use crate::{
    Code, Finding, Severity,
    hosts::tile::{
        host::{Answer, CURRENT_VERSION},
        script::Script,
    },
};

pub const CODE: Code = Code {
    name: "unknown-version",
    severity: Severity::Warning,
    summary: "A script asked for the installed or the new version, which is not known, and got a guess.",
    advice: "In Operations Manager it may take another branch. Give `--from` or `--from-version` for the installed version, and a tile with metadata for the new one.",
};

pub fn check(script: &Script, answers: &[Answer]) -> impl Iterator<Item = Finding> {
    answers.iter().filter(|answer| answer.is_guess && answer.was_asked.get()).map(
        |Answer { function, version, .. }| {
            let fix = if *function == CURRENT_VERSION {
                "Give --from or --from-version."
            } else {
                "Open a tile whose metadata has a product_version."
            };
            CODE.finding(format!("{function}() gave '{version}', a guess, since that version is not known. {fix}"))
                .at(script.find(function))
        },
    )
}
