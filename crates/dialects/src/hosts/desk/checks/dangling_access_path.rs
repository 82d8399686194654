//! After the migration, an access path leads nowhere, or to another value than before.

use mstudio_document::{Value, pointer};

use super::{
    DeskHook, MigratedElement,
    example_files::{MANIFEST_1_1, TASK},
};
use crate::{
    Check, Code, Example, Guidance, Severity, Step,
    hosts::desk::{
        INDEX, access,
        element::{link, title},
    },
};

pub const CODE: Code = Code {
    name: "dangling-access-path",
    severity: Severity::Warning,
    summary: "An access path leads nowhere after the migration, and did not before; or it leads to another value of the same name.",
    advice: "Mostly a Group's parameter was renamed or removed. In the Group's function, rewrite the paths of its children too.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A setting refers to another one that is no longer there",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[
            MANIFEST_1_1,
            (
                TASK,
                r#"
            { "containers": [{ "elements": [{
              "id": "a", "libraryItemId": "cell", "bundle": { "name": "tools", "version": "1.0" }, "parameter": { "speed": 5 },
              "containers": [{ "elements": [
                { "id": "b", "link": "move", "parameter": { "speed": { "access": ["parent", "parameter", "speed"] } } }
              ] }]
            }] }] }"#,
            ),
        ],
        wrong: &[(
            INDEX,
            r#"
            export default {
              async cell({ bundle, parameter }) {
                if (bundle.version !== "1.0") return
                parameter.velocity = parameter.speed
                delete parameter.speed
              },
            }"#,
        )],
        right: &[(
            INDEX,
            r#"
            export default {
              async cell({ bundle, parameter, containers }) {
                if (bundle.version !== "1.0") return
                parameter.velocity = parameter.speed
                delete parameter.speed
                for (const child of containers[0].elements) child.parameter.speed.access[2] = "velocity"
              },
            }"#,
        )],
    },
};

pub(super) const HOOKS: &[DeskHook] = &[DeskHook::Element(check)];

fn check(&MigratedElement { base, stored, after, ancestors, bundle }: &MigratedElement, step: &mut Step) {
    let is_same = |old: &Value, new: &Value| old["parameter"] == new["parameter"];
    if is_same(stored, after) && ancestors.iter().all(|ancestor| is_same(&ancestor.stored, &ancestor.migrated)) {
        return;
    }
    let now: Vec<_> = ancestors.iter().map(|ancestor| &ancestor.migrated["parameter"]).collect();
    let then: Vec<_> = ancestors.iter().map(|ancestor| &ancestor.stored["parameter"]).collect();
    for (within, path) in access::find(&after["parameter"], &access::is_path) {
        let was_stored = || !access::find(&stored["parameter"], &|value| value == path).is_empty();
        let problem = match access::resolves(path, &now) {
            false => (access::resolves(path, &then) || !was_stored()).then(|| "nowhere".to_owned()),
            true => shadowing_scope(path, &then, &now)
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
            let group = field
                .and_then(|field| ancestors.iter().rfind(|ancestor| ancestor.stored["parameter"].get(field).is_some()));
            let location =
                group.and_then(|group| bundle.owner(&group.stored)?.function(link(&group.stored))?.location.clone());
            step.report(CODE.finding(message).on(format!("{base}/parameter{within}")).at(location));
        }
    }
}

/// The scope that takes a path over, because a Group lost or gained a parameter of that name.
fn shadowing_scope(path: &Value, then: &[&Value], now: &[&Value]) -> Option<usize> {
    let (field, old, new) = (access::first_field(path)?, access::target(path, then)?, access::target(path, now)?);
    let (was, is) = (&then[old][field], &now[new][field]);
    // A path on either side may well lead on to the other.
    (old != new && was != is && !access::is_path(was) && !access::is_path(is)).then_some(new)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn the_function_of_the_group_that_lost_the_parameter_is_named() {
        let trial = |body| {
            Trial::of(&CHECK).with(INDEX, &format!("export default {{ cell:\n»async function (group) {{ {body} }} }}"))
        };
        trial("delete group.parameter.speed").finds();
        trial("group.parameter.speed = 50").finds_none();
    }
}
