//! The migrations folder has an index file under a name that Desk does not load.

use mstudio_document::Position;
use mstudio_sandbox::Location;

use super::{
    DeskHook, WholeBundle,
    example_files::{MANIFEST_1_1, PRESS_MACHINE, PRESS_SCRIPT, PRESS_TASK},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::desk::{INDEX, SCRIPTS},
};

pub const CODE: Code = Code {
    name: "misnamed-index",
    severity: Severity::Warning,
    summary: "The migrations folder has an index file, but not `index.mjs`.",
    advice: "Desk loads only that name, so no function runs and renamed parameters are deleted. Rename the file.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The bundle’s own instructions will not run, since their file is misnamed",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[MANIFEST_1_1, PRESS_MACHINE, PRESS_TASK],
        wrong: &[("migrations/index.js", PRESS_SCRIPT)],
        right: &[(INDEX, PRESS_SCRIPT)],
    },
};

pub(super) const HOOKS: &[DeskHook] = &[DeskHook::Bundle(check)];

fn check(WholeBundle { bundle, .. }: &WholeBundle) -> Vec<Finding> {
    let names = bundle.files.list(SCRIPTS);
    let is_index =
        |name: &str| ["index.js", "index.cjs", "index.ts", "index.mjs"].contains(&name.to_ascii_lowercase().as_str());
    let misnamed = names.iter().map(|entry| &entry.name).find(|name| is_index(name) && !bundle.files.is_file(INDEX));
    Vec::from_iter(misnamed.map(|name| {
        let message = format!("Desk loads only {INDEX}, so {name} never runs. Rename it.");
        CODE.finding(message).at(Location::new(format!("{SCRIPTS}/{name}"), Position::START))
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_source_is_misnamed_only_without_its_compiled_index() {
        let trial = || Trial::of(&CHECK).with("migrations/index.ts", "»export default {}");
        trial().finds();
        trial().with(INDEX, PRESS_SCRIPT).finds_none();
    }
}
