//! An element names no bundle, and two bundles of the run know its state machine.

use mstudio_document::Value;

use super::DeskHook;
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::desk::element::{link, title},
};

pub const CODE: Code = Code {
    name: "ambiguous-bundle",
    severity: Severity::Error,
    summary: "An element names no bundle, and two bundles of the run have a state machine or a function for it.",
    advice: "Either bundle's defaults pass would delete the parameters of the other. Migrate the Task with only the bundle that it was made with.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "It is not known which bundle a part of this {document} belongs to",
    guidance: Guidance::Message,
    remedies: &[],
    example: Example::Story {
        wrong: "A Task from before 5.7.0 uses `press`, and is migrated with two bundles that each have a `press`.",
        right: "Migrate it with the one whose `press` it uses. That stamps the element, so the other bundle can follow.",
    },
};

/// The walk raises it, where it looks for an element's bundle.
pub(super) const HOOKS: &[DeskHook] = &[];

pub fn finding(element: &Value, [first, second]: [&str; 2]) -> Finding {
    let (name, link) = (title(element), link(element));
    CODE.finding(format!(
        "{name} names no bundle, and both {first} and {second} have {link}. Migrate it first with the right one alone."
    ))
}

#[cfg(test)]
mod tests {
    use super::{
        super::example_files::{MANIFEST_1_1, PRESS_MACHINE, TASK},
        *,
    };
    use crate::shared::trial::Trial;

    #[test]
    fn only_a_stamp_tells_two_machines_of_one_name_apart() {
        let trial = |stamp: &str| {
            let task = format!(r#"{{ "containers": [{{ "elements": [{{ "link": "press"{stamp} }}] }}] }}"#);
            let other =
                [("../other/manifest.json", r#"{ "version": "2" }"#), ("../other/sources/press.lf", PRESS_MACHINE.1)];
            let own = [MANIFEST_1_1, PRESS_MACHINE, ("studio.toml", "also = ['other']")];
            Trial::new(&CODE).with_all(&own).with_all(&other).with(TASK, &task)
        };
        trial("").finds_on(&["/containers/0/elements/0"]);
        trial(r#", "bundle": { "name": "other", "version": "1" }"#).finds_none();
    }
}
