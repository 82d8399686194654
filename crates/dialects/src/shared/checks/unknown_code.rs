//! A comment or `studio.toml` silences a code that does not exist.

use mstudio_document::Position;
use mstudio_sandbox::Location;

use super::{BundleSources, Q_ITEM, Q_SCRIPT, SharedHook, comments, silence::codes_in};
use crate::{
    Check, Code, Example, Finding, Guidance, Remedy, Severity, codes,
    markers::{CONFIG, SILENCE},
};

pub const CODE: Code = Code {
    name: "unknown-code",
    severity: Severity::Warning,
    summary: "A comment or `studio.toml` silences a code that does not exist.",
    advice: "It silences nothing. Write the code as the finding shows it.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The author meant to hide a warning, and misnamed it",
    guidance: Guidance::AskAuthor,
    remedies: &[Remedy::ListCodes],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "note": "Old" }"#)],
        wrong: &[(
            Q_SCRIPT,
            "
            // mstudio-ignore value-lots: version 2 has no notes
            exports.migrate = ({ note, ...item }) => ({ item, isChanged: Boolean(note) })",
        )],
        right: &[(
            Q_SCRIPT,
            "
            // mstudio-ignore value-lost: version 2 has no notes
            exports.migrate = ({ note, ...item }) => ({ item, isChanged: Boolean(note) })",
        )],
    },
};

pub(super) const HOOKS: &[SharedHook] = &[SharedHook::Bundle(check)];

fn check(BundleSources { files, scripts, silences, .. }: &BundleSources) -> Vec<Finding> {
    let mut findings = Vec::new();
    for comment in scripts.iter().flat_map(|path| comments::marked(files, path, SILENCE)) {
        let unknowns = codes_in(&comment.text).filter_map(unknown);
        findings.extend(unknowns.map(|finding| finding.at(comment.location.clone())));
    }
    for (name, finding) in silences.everywhere.iter().filter_map(|name| Some((name, unknown(name)?))) {
        let text = files.text(CONFIG).unwrap_or_default();
        findings.push(finding.at(Location::new(CONFIG, Position::of(&text, text.find(name).unwrap_or_default()))));
    }
    findings
}

fn unknown(name: &str) -> Option<Finding> {
    let message = format!("There is no finding '{name}' to silence.");
    Some(match codes::meant(name) {
        _ if codes::named(name).is_some() => return None,
        _ if name.is_empty() => CODE.finding("This names no code, so it silences nothing. Add the finding's code."),
        Some(meant) => CODE.finding(format!("{message} Did you mean {meant}?")),
        None => CODE.finding(message).with_remedies(CHECK.remedies),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_code_in_the_settings_is_placed_there() {
        let found = Trial::of(&CHECK).with_q_body("").with(CONFIG, r#"silence = ["not-json", "»nothing"]"#).finds();
        assert_eq!(*found[0].remedies, [Remedy::ListCodes]);
    }

    #[test]
    fn the_reason_is_no_code() {
        Trial::of(&CHECK).with_q_body("// mstudio-ignore not-json: old, unused").finds_none();
    }
}
