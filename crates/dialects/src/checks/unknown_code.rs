//! A comment or `studio.toml` silences a code that does not exist.

use mstudio_document::Position;
use mstudio_sandbox::{Files, Location};

use super::{comments, silence::codes_in};
use crate::{
    Code, Finding, Severity, codes,
    markers::{CONFIG, SILENCE},
};

pub const CODE: Code = Code {
    name: "unknown-code",
    severity: Severity::Warning,
    summary: "A comment or `studio.toml` silences a code that does not exist.",
    advice: "It silences nothing. Write the code as the finding shows it; `mstudio explain` lists them all.",
};

pub fn check(files: &Files, scripts: &[String], everywhere: &[String]) -> Vec<Finding> {
    let mut findings = Vec::new();
    for comment in scripts.iter().flat_map(|path| comments::marked(files, path, SILENCE)) {
        findings.extend(codes_in(&comment.text).filter_map(unknown).map(|own| own.at(comment.location.clone())));
    }
    for (name, finding) in everywhere.iter().filter_map(|name| Some((name, unknown(name)?))) {
        let text = files.text(CONFIG).unwrap_or_default();
        findings.push(finding.at(Location::new(CONFIG, Position::of(&text, text.find(name).unwrap_or_default()))));
    }
    findings
}

fn unknown(name: &str) -> Option<Finding> {
    let message = match codes::meant(name) {
        _ if codes::named(name).is_some() => return None,
        _ if name.is_empty() => "This names no code, so it silences nothing. Add the finding's code.".to_owned(),
        Some(meant) => format!("There is no finding '{name}' to silence. Did you mean {meant}?"),
        None => format!("There is no finding '{name}' to silence. `mstudio explain` lists them all."),
    };
    Some(CODE.finding(message))
}
