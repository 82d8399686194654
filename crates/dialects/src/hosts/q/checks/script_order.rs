//! Finds a route whose `migrationScripts` leaves a script out or misorders it. The host runs that list and never looks
//! in the folder, and so does the studio. List every script once, the smallest version first.

use mstudio_document::Position;
use mstudio_sandbox::{Files, Location};

use crate::{
    Code, Finding, Severity, codes,
    hosts::q::order::{FOLDERS, LIST, Order, version_of},
    shared::syntax,
};

pub const CODE: Code = Code {
    name: "script-order",
    severity: Severity::Warning,
    summary: "A Q tool's route leaves out a script, lists it twice or out of version order, or cannot be read.",
    advice: "The host runs exactly the `migrationScripts` array in `routes/migration.js`, and the studio follows it. List every script there once, the smallest version first.",
};

pub fn missing(order: &Order) -> impl Iterator<Item = Finding> {
    order.listed().into_iter().flatten().filter(|own| own.path.is_none()).map(|own| {
        let message = format!("{LIST} names '{}', which is no file of the tool, so the tool cannot start. Correct the path, or add the script.", own.specifier);
        codes::SCRIPT_ERROR.finding(message).at(own.location.clone())
    })
}

/// A script such as `to-2.0.0.js`, which nothing lists or imports.
pub fn misnamed(files: &Files, order: &Order) -> Vec<Finding> {
    let mut paths: Vec<_> =
        FOLDERS.iter().filter(|own| !own.is_empty()).flat_map(|folder| syntax::modules_in(files, folder)).collect();
    paths.retain(|path| {
        let has_number = syntax::module_stem(path).is_some_and(|stem| stem.contains(|own: char| own.is_ascii_digit()));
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

pub fn check(order: &Order) -> Vec<Finding> {
    let Some(route) = &order.route else { return Vec::new() };
    let Some(listed) = &route.listed else {
        let message = format!(
            "The route has no plain array named {LIST}, so its order cannot be read. The scripts run in version order here, which may not be the host's. List them in such an array."
        );
        return vec![CODE.finding(message).at(route.location.clone())];
    };
    let mut findings: Vec<_> = missing(order).collect();
    let mut earlier: Vec<&String> = Vec::new();
    for (path, location) in listed.iter().filter_map(|own| Some((own.path.as_ref()?, &own.location))) {
        let later = earlier.iter().find(|own| version_of(path).is_some() && version_of(own) > version_of(path));
        let message = match later {
            _ if earlier.contains(&path) => Some(format!("{LIST} lists {path} twice, so it runs twice. Remove one.")),
            Some(later) => Some(format!(
                "{LIST} runs {path} after {later}, which expects its result. List the smallest version first."
            )),
            None => None,
        };
        findings.extend(message.map(|message| CODE.finding(message).at(location.clone())));
        earlier.push(path);
    }
    let stem = syntax::module_stem;
    for path in order.by_version.iter().filter(|path| earlier.iter().all(|own| stem(own) != stem(path))) {
        let message = format!("{LIST} leaves out {path}, so it never runs. Add it to the array.");
        findings.push(CODE.finding(message).at(route.location.clone()));
    }
    findings
}
