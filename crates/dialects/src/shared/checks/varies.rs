//! A preview holds values from the clock or from chance, which differ in a real run.

use mstudio_document::diff;

use super::{
    BundleSources, Migration, Q_ITEM, Q_SCRIPT, SharedHook,
    rerun::{Rerun, When},
};
use crate::{Bundle, Check, Code, Example, Finding, Guidance, Mask, Severity};

pub const CODE: Code = Code {
    name: mstudio_sandbox::VARIES,
    severity: Severity::Note,
    summary: "The script uses the clock or random numbers, which previews and tests fix so that they repeat.",
    advice: "A migration uses the real ones, so the values made from them will not be those shown. Nothing needs mending, unless the result should be the same each time.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration uses the clock or chance",
    guidance: Guidance::Reassurance("A value that is made from those differs each time, also when it is written."),
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "_id": "rain" }"#)],
        wrong: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { key: Math.random().toString(36), ...item }, isChanged: !item.key })",
        )],
        right: &[(
            Q_SCRIPT,
            r#"
            exports.migrate = (item) =>
              ({ item: { key: item._id + "-key", ...item }, isChanged: !item.key })"#,
        )],
    },
};

/// The sandbox raises it.
pub(super) const HOOKS: &[SharedHook] = &[];

/// A date that is only logged changes no result. Ask only where no value of the result is seen to vary.
pub(super) fn is_about_a_log(finding: &Finding, bundle: &dyn Bundle, sources: &BundleSources) -> bool {
    finding.is(&CODE) && finding.location.as_ref().is_some_and(|at| sources.is_only_logged(bundle, at))
}

/// The pointers of the values in the result that come from the clock or from chance.
pub fn places(migration: &Migration<'_>, mask: &Mask, rerun: &mut Rerun) -> Vec<String> {
    // What earlier documents left behind is a difference of another kind.
    let now = if rerun.keeps_state { rerun.result(migration.before, When::Now) } else { Some(migration.after.clone()) };
    let Some((now, later)) = now.zip(rerun.result(migration.before, When::Later)) else { return Vec::new() };
    let mut places: Vec<_> = diff(&now, &later).into_iter().filter_map(|edit| edit.old_pointer).collect();
    places.iter_mut().for_each(|path| mask.pointer(path));
    places.dedup();
    places
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn the_clock_varies_and_a_given_date_does_not() {
        Trial::of(&CHECK).with_q_body("item.seen = Date.now()").finds();
        Trial::of(&CHECK).with_q_body("item.seen = new Date(0).toISOString()").finds_none();
    }

    #[test]
    fn a_date_that_is_only_logged_does_not_vary() {
        let running = |body| Trial::of(&CHECK).with_q_body(&format!("item.unit = 'mm'; {body}"));
        running("console.log('start', new Date().toISOString())").finds_none();
        running("const start = Date.now(); const took = Date.now() - start; console.log(`${took} ms`)").finds_none();
        running("console.log(Date.now()); item.seen = Date.now()").finds();
        running("const now = Date.now(); console.log(now); item.isOld = now > 4e12").finds();
    }
}
