//! A document with no version where one is looked for. To run every migration on it would be a guess.

use mstudio_document::{Value, pointer};

use super::{PlainHook, SAMPLE, TO_2};
use crate::{
    Check, Code, Example, Finding, Guidance, Remedy, Severity,
    hosts::plain::{
        stamp::{OPTION, Stamp},
        version::Version,
    },
};

pub const CODE: Code = Code {
    name: "no-version",
    severity: Severity::Error,
    summary: "The document has no version at the place where the bundle looks for one.",
    advice: "It is not known which migrations it lacks. Say where documents have their version or, for those from before there were versions, which one they are at.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} does not say which version it is at",
    guidance: Guidance::Message,
    remedies: &[Remedy::set_option(OPTION.name), Remedy::NameStartingVersion],
    example: Example::Bundle {
        given: &[TO_2],
        wrong: &[(SAMPLE, r#"{ "text": "Milk" }"#)],
        right: &[(SAMPLE, r#"{ "version": 1, "text": "Milk" }"#)],
    },
};

/// The chain raises it before any migration runs.
pub(super) const HOOKS: &[PlainHook] = &[];

pub fn finding(document: &Value, stamp: &Stamp) -> Finding {
    let at = &stamp.pointer;
    if let Some(stored) = stamp.stored(document) {
        let message =
            format!("The document has {} at {at}, which is neither an integer nor semver as text.", stored.to_brief());
        return CODE.finding(message).on(at).with_remedies(&[Remedy::set_option(OPTION.name)]);
    }
    if is_packed(document) {
        return CODE
            .finding("The document is redux-persist's storage, in which each key is JSON text. Parse each key first.")
            .with_remedies(&[]);
    }
    let other = likely_place(document);
    let hint = other.as_ref().map_or(String::new(), |other| format!(" It has one at {other}."));
    let message = format!("The document has no version at {at}, so it is not known which migrations it lacks.{hint}");
    let elsewhere = Remedy::SetOption { name: OPTION.name.into(), value: other.clone() };
    let remedies = if other.is_some() {
        [elsewhere, Remedy::NameStartingVersion]
    } else {
        [Remedy::NameStartingVersion, elsewhere]
    };
    CODE.finding(message).with_remedies(&remedies)
}

/// Whether the document has a version of its own under a usual name, which a starting version must not overrule.
pub fn is_elsewhere(document: &Value) -> bool {
    let usual = ["/version", "/schemaversion", "/dataversion", "/formatversion", "/persist/version"];
    is_packed(document)
        || likely_place(document).is_some_and(|at| usual.contains(&&*at.to_lowercase().replace(['_', '-'], "")))
}

/// redux-persist stores each key of the state as JSON text, also the one that holds the version.
fn is_packed(document: &Value) -> bool {
    document.get("_persist").and_then(Value::as_str).is_some()
}

/// A key at the top or just below it that is named like a version, and holds one.
fn likely_place(document: &Value) -> Option<String> {
    let members = |(at, object): (String, &Value)| {
        let is_version =
            |key: &str, value| (key.to_lowercase().contains("version") || key == "v") && Version::of(value).is_some();
        object.members().iter().find(|(key, value)| is_version(key, value)).map(|(key, _)| pointer::join(&at, key))
    };
    let inner = document.members().iter().map(|(key, value)| (pointer::join("", key), value));
    [(String::new(), document)].into_iter().chain(inner).find_map(members)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{markers::CONFIG, shared::trial::Trial};

    #[test]
    fn another_place_is_proposed_and_a_starting_version_will_do() {
        let found = Trial::of(&CHECK).with(SAMPLE, r#"{ "_persist": { "version": -1 } }"#).finds();
        assert_eq!(
            found[0].remedies[0],
            Remedy::SetOption { name: OPTION.name.into(), value: Some("/_persist/version".into()) }
        );
        Trial::of(&CHECK).with(SAMPLE, "{}").with(CONFIG, "from-version = '1'").finds_none();
        Trial::of(&CHECK).with(SAMPLE, r#"{ "version": 1.10 }"#).with(CONFIG, "from-version = '1'").finds();
    }

    #[test]
    fn a_starting_version_does_not_pass_a_state_whose_keys_are_json_text() {
        let stored = r#"{ "ui": "{}", "_persist": "{\"version\":1}" }"#;
        let found = Trial::of(&CHECK).with(SAMPLE, stored).with(CONFIG, "from-version = '1'").finds();
        assert!(found[0].message.contains("Parse each key first"));
    }
}
