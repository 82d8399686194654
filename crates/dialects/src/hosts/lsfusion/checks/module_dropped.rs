//! A module that the old version had and the new one lacks. The server records its modules by name.

use super::{
    LsFusionHook,
    example_files::{OLD_MODULE, SHOP, WITH_OLD_VERSION},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{gap::Gap, model::Source, settings::Droppable},
};

pub const CODE: Code = Code {
    name: "module-dropped",
    severity: Severity::Note,
    summary: "A module of the old version is deleted or renamed.",
    advice: "A production server that had the module does not start without it. No line of the script changes that: list the module in the setting db.allowDropModules.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The server needs a setting to start, since a module is gone",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[WITH_OLD_VERSION, (OLD_MODULE, "MODULE Shop;")],
        wrong: &[(SHOP, "MODULE Store; NAMESPACE Shop;")],
        right: &[(SHOP, "MODULE Store; NAMESPACE Shop;"), ("lsfusion.properties", "db.allowDropModules = Shop")],
    },
};

pub(super) const HOOKS: &[LsFusionHook] = &[LsFusionHook::Finished(|gap| check(gap).into_iter().collect())];

fn check(gap: &Gap) -> Option<Finding> {
    let new = &gap.new.filter(|new| new.is_from(Source::Modules))?.provenance;
    // A module whose header cannot be read may be any of them.
    if new.unresolved.iter().any(|unresolved| unresolved.namespace.is_empty()) {
        return None;
    }
    let is_gone = |name: &&String| {
        let may_be_there =
            new.modules.contains_key(*name) || new.missing_modules.contains(*name) || new.foreign.contains(*name);
        !may_be_there && !new.settings.may_drop(Droppable::Modules, name)
    };
    let gone: Vec<_> = gap.migration.model.provenance.modules.keys().filter(is_gone).map(String::as_str).collect();
    let [_, allowed] = Droppable::Modules.settings();
    let message = format!(
        "A production server does not start without a module that it had, and the new version lacks some. \
         Give it the setting `{allowed} = {}`.",
        gone.join(",")
    );
    (!gone.is_empty()).then(|| CODE.finding(message))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_module_that_is_required_and_elsewhere_is_not_gone() {
        Trial::of(&CHECK).with(SHOP, "MODULE Store;").finds();
        Trial::of(&CHECK).with(SHOP, "MODULE Store; REQUIRE Shop;").finds_none();
    }
}
