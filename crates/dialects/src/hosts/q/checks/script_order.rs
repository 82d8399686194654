//! The route's `migrationScripts` leaves a script out or misorders it. Q runs that list and never looks in the folder.

use mstudio_document::Position;
use mstudio_sandbox::Location;

use super::{QHook, ToolLayout};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    checks::{Q_ADD_UNIT, Q_RAIN},
    hosts::q::order::{FOLDERS, LIST, version_of},
    shared::syntax,
};

pub const CODE: Code = Code {
    name: "script-order",
    severity: Severity::Warning,
    summary: "A Q tool's route leaves out a script, lists it twice or out of version order, or cannot be read.",
    advice: "The host runs exactly the `migrationScripts` array in `routes/migration.js`, and the studio follows it. List every script there once, the smallest version first.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Some of the migration’s steps may be left out, or run in the wrong order",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[
            Q_RAIN,
            Q_ADD_UNIT,
            (
                "migration-scripts/to-v3.0.0.js",
                "exports.migrate = (item) => ({ item: { width: 600, ...item }, isChanged: !item.width })",
            ),
        ],
        wrong: &[(ROUTE, r#"const migrationScripts = [require("../migration-scripts/to-v2.0.0.js")]"#)],
        right: &[(
            ROUTE,
            r#"
            const migrationScripts = [
              require("../migration-scripts/to-v2.0.0.js"),
              require("../migration-scripts/to-v3.0.0.js"),
            ]"#,
        )],
    },
};

pub(super) const HOOKS: &[QHook] = &[QHook::Layout(check), QHook::Layout(misnamed)];

const ROUTE: &str = "routes/migration.js";

fn check(ToolLayout { order, .. }: &ToolLayout) -> Vec<Finding> {
    let Some(route) = &order.route else { return Vec::new() };
    let Some(listed) = &route.listed else {
        let message = format!(
            "The route has no plain array named {LIST}, so its order cannot be read. The scripts run in version order here, which may not be the host's. List them in such an array."
        );
        return vec![CODE.finding(message).at(route.location.clone())];
    };
    let mut findings = Vec::new();
    let mut earlier: Vec<&String> = Vec::new();
    for (path, location) in listed.iter().filter_map(|entry| Some((entry.path.as_ref()?, &entry.location))) {
        let later = earlier.iter().find(|other| version_of(path).is_some() && version_of(other) > version_of(path));
        let mut report = |message| findings.push(CODE.finding(message).at(location.clone()));
        if earlier.contains(&path) {
            report(format!("{LIST} lists {path} twice, so it runs twice. Remove one."));
        } else if let Some(later) = later {
            report(format!(
                "{LIST} runs {path} after {later}, which expects its result. List the smallest version first."
            ));
        }
        earlier.push(path);
    }
    let stem = syntax::module_stem;
    for path in order.by_version.iter().filter(|path| earlier.iter().all(|listed| stem(listed) != stem(path))) {
        let message = format!("{LIST} leaves out {path}, so it never runs. Add it to the array.");
        findings.push(CODE.finding(message).at(route.location.clone()));
    }
    findings
}

/// A script such as `to-2.0.0.js`, which nothing lists or imports.
fn misnamed(ToolLayout { files, order }: &ToolLayout) -> Vec<Finding> {
    let folders = FOLDERS.iter().filter(|folder| !folder.is_empty());
    let mut paths: Vec<_> = folders.flat_map(|folder| syntax::modules_in(files, folder)).collect();
    paths.retain(|path| {
        let has_number =
            syntax::module_stem(path).is_some_and(|stem| stem.contains(|character: char| character.is_ascii_digit()));
        has_number && version_of(path).is_none() && files.text(path).is_ok_and(|text| text.contains("isChanged"))
    });
    if !paths.is_empty() {
        let used = syntax::with_imports(files, &order.scripts());
        paths.retain(|path| !used.contains(path));
    }
    let finding = |path: &String| {
        let message = format!("{path} never runs. Name it to-v<version>.js, and list it in the route's {LIST}.");
        CODE.finding(message).at(Location::new(path.as_str(), Position::START))
    };
    paths.iter().map(finding).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    fn with_list(list: &str) -> Trial {
        let imports =
            "import v2 from '../migration-scripts/to-v2.0.0.js'; import v3 from '../migration-scripts/to-v3.0.0.js'";
        Trial::of(&CHECK).with(ROUTE, &format!("{imports}\nconst {list}"))
    }

    #[test]
    fn each_script_is_listed_once_and_in_order() {
        with_list("migrationScripts = [v3, »v2]").finds();
        with_list("migrationScripts = [v2, v3, »v3]").finds();
        with_list("»migrationScripts = [v2, v3].sort()").finds();
        with_list("migrationScripts = [v2, v3]").finds_none();
    }

    #[test]
    fn a_misnamed_script_is_told_from_a_library() {
        let trial = |text| Trial::of(&CHECK).with("migration-scripts/to-4.0.0.js", text);
        trial("»exports.migrate = (item) => ({ item, isChanged: false })").finds();
        trial("exports.units = ['mm']").finds_none();
    }
}
