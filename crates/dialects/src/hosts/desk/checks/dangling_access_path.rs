use mstudio_document::{Value, pointer};

use crate::{
    Code, Severity, Step,
    hosts::desk::{
        access,
        bundle::DeskBundle,
        element::{link, title},
        walk::Ancestor,
    },
};

pub const CODE: Code = Code {
    name: "dangling-access-path",
    severity: Severity::Warning,
    summary: "An access path leads nowhere after the migration, and did not before; or it leads to another value of the same name.",
    advice: "Mostly a Group's parameter was renamed or removed. In the Group's function, rewrite the paths of its children too.",
};

pub fn check(
    stored: &Value,
    after: &Value,
    base: &str,
    ancestors: &[Ancestor],
    bundle: &DeskBundle,
    step: &mut Step<'_, '_>,
) {
    let is_same = |old: &Value, new: &Value| old["parameter"] == new["parameter"];
    if is_same(stored, after) && ancestors.iter().all(|own| is_same(&own.stored, &own.migrated)) {
        return;
    }
    let now: Vec<_> = ancestors.iter().map(|own| &own.migrated["parameter"]).collect();
    let then: Vec<_> = ancestors.iter().map(|own| &own.stored["parameter"]).collect();
    for (within, path) in access::find(&after["parameter"], &access::is_path) {
        let was_stored = || !access::find(&stored["parameter"], &|own| own == path).is_empty();
        let problem = match access::resolves(path, &now) {
            false => (access::resolves(path, &then) || !was_stored()).then(|| "nowhere".to_owned()),
            true => captor(path, &then, &now)
                .filter(|_| was_stored())
                .map(|at| format!("to another value, that of {}", title(&ancestors[at].stored))),
        };
        if let Some(problem) = problem {
            let message = format!(
                "{} of {} is the access path {}, which now leads {problem}. Where a Group renames or removes a parameter, rewrite its children's paths too.",
                pointer::readable(&format!("/parameter{within}")),
                title(after),
                path["access"].to_json()
            );
            // A path that no script touched is mended in the function of the Group that it led to.
            let field = access::first_field(path).filter(|_| stored["parameter"].at(&within) == Some(path));
            let group =
                field.and_then(|field| ancestors.iter().rfind(|own| own.stored["parameter"].get(field).is_some()));
            let location = group.and_then(|own| bundle.function(link(&own.stored))?.location.clone());
            step.report(CODE.finding(message).on(format!("{base}/parameter{within}")).at(location));
        }
    }
}

/// The scope that takes a path over, because a Group lost or gained a parameter of that name.
fn captor(path: &Value, then: &[&Value], now: &[&Value]) -> Option<usize> {
    let (field, old, new) = (access::first_field(path)?, access::target(path, then)?, access::target(path, now)?);
    let (was, is) = (&then[old][field], &now[new][field]);
    // A path on either side may well lead on to the other.
    (old != new && was != is && !access::is_path(was) && !access::is_path(is)).then_some(new)
}
