//! A change near a name that cannot be resolved. The studio cannot tell whether it loses data, and says so.

use std::{
    cell::LazyCell,
    collections::{HashMap, HashSet},
};

use super::{
    LsFusionHook,
    example_files::{OLD_MODULE, SHOP, WITH_OLD_VERSION},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Remedy, Severity,
    hosts::lsfusion::{
        SCRIPT,
        gap::{Doubt, Doubts, Gap, may_declare},
        model::{self, Element, Model, Source, Subject, Unresolved},
        name::{self, NameKind},
        script::DROPPED,
    },
};

pub const CODE: Code = Code {
    name: "name-unresolved",
    severity: Severity::Warning,
    summary: "Stored data may have changed its name, but a declaration cannot be resolved, so that is not known.",
    advice: "A class or metacode is in a module that the studio does not have. Name the project or the platform's sources that hold it as a dependency, or compare the two declarations yourself.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "It is not known whether some data keeps its place",
    guidance: Guidance::AskAuthor,
    remedies: &[Remedy::AddDependency],
    example: Example::Bundle {
        given: &[
            WITH_OLD_VERSION,
            (OLD_MODULE, "MODULE Shop; REQUIRE Stock;\ntitle = DATA STRING (Item);"),
            (SHOP, "MODULE Shop; REQUIRE Stock;\nname = DATA STRING (Item);"),
        ],
        wrong: &[(SCRIPT, "V1.1 {}")],
        right: &[(SCRIPT, "V1.1 { STORED PROPERTY Shop.title[Stock.Item] -> Shop.name }")],
    },
};

pub(super) const HOOKS: &[LsFusionHook] = &[LsFusionHook::Finished(findings)];

pub fn findings(gap: &Gap) -> Vec<Finding> {
    [not_listed(gap), no_longer_written(gap)].concat()
}

/// Old names that the new modules may have all the same.
fn not_listed(gap: &Gap) -> Vec<Finding> {
    let migration = gap.migration;
    let of_data = gap.doubted.iter().filter(|(at, _)| {
        let element = &migration.states[*at].element;
        element.holds_data() && !migration.script.is_dropped(&element.name)
    });
    // A database has all the platform's names too, and a script may rename those.
    let (own, others): (Vec<_>, Vec<_>) =
        of_data.partition(|(at, _)| migration.model.elements[*at].details.module.is_some());
    let findings = own.into_iter().map(|&(at, doubt)| {
        let element = &migration.states[at].element;
        let (cause, place) = match doubt {
            Doubt::Foreign => ("It may now be one of the platform's".to_owned(), None),
            Doubt::MissingModule => ("It may be in a required module that is not there".to_owned(), None),
            Doubt::Unresolved(Unresolved { subject: Subject::Text, location, .. }) => {
                ("It may be in text that cannot be read".to_owned(), location.clone())
            }
            Doubt::Unresolved(other) => {
                (format!("`{}` may declare it, but {}", other.written, other.cause), other.location.clone())
            }
        };
        let message = format!(
            "The {} {} is not among the new names that could be resolved. {cause}.",
            element.kind.noun(),
            element.name
        );
        CODE.finding(message).on(model::pointer(at)).at(place)
    });
    let unexplained = others.iter().filter(|(_, doubt)| !matches!(doubt, Doubt::Foreign));
    let (foreign, example) = (others.len() - unexplained.clone().count(), unexplained.clone().next());
    let of_others = example.map(|(at, _)| {
        let (count, name) = (unexplained.count(), &migration.states[*at].element.name);
        CODE.finding(format!(
            "Names of stored data that the modules may declare where they cannot be resolved: {count}, such as {name}."
        ))
    });
    let of_platform = (foreign > 0 && !migration.model.is_partial).then(|| {
        let message = format!("Names of stored data in the platform's namespaces, which were not checked: {foreign}.");
        CODE.finding(message).with_severity(Severity::Note)
    });
    let of_others = of_others.filter(|_| !migration.model.is_partial);
    findings
        .chain(of_others)
        .chain(of_platform)
        .map(|finding| finding.with_remedies(&[Remedy::AddDependency]))
        .collect()
}

/// Old declarations and calls that could not be resolved, and that the new modules no longer have.
fn no_longer_written(gap: &Gap) -> Vec<Finding> {
    let Some(new) = gap.new.filter(|new| new.is_from(Source::Modules)) else { return Vec::new() };
    let (migration, script) = (gap.migration, gap.migration.script);
    let kept: HashSet<_> = new.provenance.unresolved.iter().map(|new| (new.key(), new.is_left_out)).collect();
    let is_kept =
        |old: &Unresolved| [false, old.is_left_out].iter().any(|is_left_out| kept.contains(&(old.key(), *is_left_out)));
    let settled = LazyCell::new(|| settled_names(gap, new));
    let finding = |old: &Unresolved| {
        let (is_call, comment) = (old.subject == Subject::Call, old.written.replace(char::is_whitespace, ""));
        let key = if is_call { &old.namespace } else { name::local(&old.written) };
        let has_line =
            settled.get(&(is_call, key)).into_iter().flatten().any(|&(kind, name)| may_declare(old, kind, name));
        if script.is_dropped(&comment) || (has_line && !is_call) {
            return None;
        }
        let advice = match has_line {
            true => "The script has lines for what it may declare, which may not be all".to_owned(),
            false => format!("If nothing is to be kept, add `{DROPPED} {comment}`"),
        };
        let finding = CODE.finding(format!(
            "The old version has `{}`{}, and the new one does not. Whether that loses data is not known, since {}. {advice}.",
            old.written,
            old.place(),
            old.cause
        ));
        Some(
            finding
                .with_severity(if has_line { Severity::Note } else { CODE.severity })
                .with_remedies(&[Remedy::AddDependency]),
        )
    };
    let of_data = migration
        .model
        .provenance
        .unresolved
        .iter()
        .filter(|old| old.subject.may_hold_data() && old.subject != Subject::Text);
    of_data.filter(|old| !is_kept(old)).filter_map(finding).collect()
}

/// The names that the old model does not list, and that the script drops or leads to a name which may be there. Each
/// is under its namespace, for calls, and under its last identifier.
fn settled_names<'a>(gap: &Gap<'a>, new: &Model) -> HashMap<(bool, &'a str), Vec<(NameKind, &'a str)>> {
    let (migration, doubts) = (gap.migration, Doubts::new(new, &Model::default()));
    let kinds = [NameKind::Class, NameKind::Object, NameKind::Stored];
    let chains = kinds.into_iter().flat_map(|kind| migration.fold.chains(kind).iter().map(move |chain| (kind, chain)));
    let arriving = chains.filter(|(kind, chain)| {
        let to = Element::named(*kind, &chain.last.to.name);
        gap.namesake(&to).is_some() || doubts.about(&to, true).is_some()
    });
    let dropped = migration.script.dropped().flat_map(|name| kinds.map(|kind| (kind, name)));
    let names = arriving.map(|(kind, chain)| (kind, chain.first.from.name.as_str())).chain(dropped);
    let mut settled = HashMap::<_, Vec<_>>::new();
    for (kind, name) in names.filter(|(_, name)| !kinds.iter().any(|kind| migration.had(*kind, &kind.key(name)))) {
        for key in [(true, name::namespace(name)), (false, name::local(name))] {
            settled.entry(key).or_default().push((kind, name));
        }
    }
    settled
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{hosts::lsfusion::checks::data_lost, shared::trial::Trial};

    #[test]
    fn a_call_that_cannot_be_expanded_may_declare_a_name_made_of_its_arguments() {
        let old = "MODULE Shop; CLASS Item; CLASS Box; note = DATA TEXT (Item);";
        let trial = |code| Trial::new(code).with_all(&[WITH_OLD_VERSION, (OLD_MODULE, old)]);
        trial(&CODE).with(SHOP, "MODULE Shop; CLASS Item; CLASS Box; »@defineNote(item);").finds();
        trial(&data_lost::CODE).with(SHOP, "MODULE Shop; CLASS Item; CLASS Box; @defineNote(item);").finds_none();
        trial(&data_lost::CODE).with(SHOP, "MODULE Shop; CLASS Item; CLASS Box; @defineNote(box);").finds();
    }

    #[test]
    fn only_a_line_from_that_name_to_one_that_is_there_settles_it() {
        Trial::of(&CHECK).with(SCRIPT, "V1.1 { STORED PROPERTY Shop.title[Stock.Item] -> Shop.typo }").finds();
        let trial = || {
            Trial::of(&CHECK)
                .with(OLD_MODULE, "MODULE Shop; CLASS Item; x = DATA DATE (Item); @defineNote(item);")
                .with(SHOP, "MODULE Shop; CLASS Item;")
        };
        let found = trial().with(SCRIPT, "// dropped: Shop.x[Shop.Item]").finds();
        assert_eq!(found[0].severity, Severity::Warning);
        trial().with(SCRIPT, "// dropped: Shop.x[Shop.Item]\n// dropped: @defineNote(item)").finds_none();
    }

    #[test]
    fn what_is_unresolved_and_unchanged_is_no_finding() {
        Trial::of(&CHECK)
            .with(SHOP, "MODULE Shop; REQUIRE Stock;\n\ntitle 'Title' = DATA TEXT (Item);")
            .with(SCRIPT, "")
            .finds_none();
    }
}
