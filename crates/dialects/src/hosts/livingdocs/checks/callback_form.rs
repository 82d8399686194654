//! A data migration has the form with a callback, which servers no longer run.

use super::{
    LivingdocsHook,
    example_files::{ARTICLE, SCRIPT},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::livingdocs::loaded::{FunctionKind, LoadedScripts},
};

pub const CODE: Code = Code {
    name: "callback-form",
    severity: Severity::Warning,
    summary: "A Livingdocs data migration exports `migrate` with a callback, which no server since release 2021-09 runs.",
    advice: "The studio runs it as an older server would. For a current one, export `migrateAsync`, and return what you passed to the callback.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration has a form that current servers do not run",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[ARTICLE],
        wrong: &[(
            SCRIPT,
            "exports.migrate = ({ metadata }, callback) => callback(null, { metadata: { language: 'en', ...metadata } });",
        )],
        right: &[(
            SCRIPT,
            "exports.migrateAsync = async ({ metadata }) => ({ metadata: { language: 'en', ...metadata } });",
        )],
    },
};

pub(super) const HOOKS: &[LivingdocsHook] = &[LivingdocsHook::Scripts(check)];

fn check(scripts: &LoadedScripts) -> Vec<Finding> {
    let old = scripts.data.iter().filter(|migration| migration.functions[0].kind == FunctionKind::Callback);
    let found = old.map(|migration| {
        let message = format!(
            "{} exports migrate with a callback, which no server since release 2021-09 runs. Export migrateAsync, and return the parts.",
            migration.name
        );
        CODE.finding(message).at(migration.functions[0].location.clone())
    });
    found.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_script_may_keep_the_old_form_beside_the_new() {
        let old = "exports.migrate =\n»function (parts, done) { done(null) };";
        Trial::of(&CHECK).with(SCRIPT, old).finds();
        Trial::of(&CHECK).with(SCRIPT, &format!("{old}\nexports.migrateAsync = () => {{}};")).finds_none();
    }
}
