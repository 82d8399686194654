//! A value that nobody set has become a real one.

use super::SharedHook;
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "unset-became-value",
    severity: Severity::Warning,
    summary: "A value that was unset is a real one in the result, and not the new version's default.",
    advice: "Mostly a script computes with it: null * 100 is 0. Test for the value before you convert it. Exploring and the release gate find this, since they try each value both set and unset. Where it is meant, give the reason under `[intended]` in studio.toml.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A setting that nobody made gets a value",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Story {
        wrong: "The script says `parameter.force *= 100`. A force that was never taught is null, and becomes 0 newtons.",
        right: "The script converts the force only where `typeof parameter.force === 'number'`, so null stays null.",
    },
};

/// The engine raises it.
pub(super) const HOOKS: &[SharedHook] = &[];
