//! A renamed class whose properties or static objects have no line. `CLASS` rewrites no signature. The
//! manual says that it renames static objects, but the platform's source has no such code.

use std::collections::{HashMap, HashSet};

use super::{
    LsFusionHook,
    example_files::{CLIENT_SCRIPT, DATABASE, model_json},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{
        SCRIPT,
        gap::Gap,
        migration::ModelMigration,
        missing_line::MissingLine,
        model::{self, Model, Source},
        name::{self, NameKind},
        script::{RenameLine, RenameScript},
    },
};

pub const CODE: Code = Code {
    name: "forgotten-rename",
    severity: Severity::Warning,
    summary: "A class is renamed, but a property, an action or a static object that names it is not.",
    advice: "The class is part of those names, and the server does not change them by itself. Add the line that the message gives.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A class is renamed without something that belongs to it, which may be lost",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(DATABASE, model_json!("1.0", "class" "Shop.Client", "stored property" "Shop.name[Shop.Client]"))],
        wrong: &[CLIENT_SCRIPT],
        right: &[(
            SCRIPT,
            "
            V1.1 {
                CLASS Shop.Client -> Shop.Customer
                STORED PROPERTY Shop.name[Shop.Client] -> Shop.name[Shop.Customer]
            }",
        )],
    },
};

pub(super) const HOOKS: &[LsFusionHook] =
    &[LsFusionHook::Cause(check), LsFusionHook::NewModelOnly(check_without_old_model)];

fn check(gap @ &Gap { migration, new, .. }: &Gap) -> Vec<Finding> {
    if migration.renames(NameKind::Class).next().is_none() {
        return Vec::new();
    }
    let retired = retired(migration);
    let kept = new.map(Model::names).unwrap_or_default();
    let successors: HashMap<_, _> = gap.missing.iter().map(|gone| (gone.at, gone.successor)).collect();
    // Modules show each lost name by itself, at its declaration.
    let has_modules = new.is_some_and(|new| new.is_from(Source::Modules));
    let finding = |at: usize| {
        let (state, from) = (&migration.states[at], migration.folded_name(at));
        let kind = state.element.kind;
        let (class, expected, outcome) = if has_modules && (kind != NameKind::Object || gap.absent.contains(&at)) {
            return None;
        } else if kind == NameKind::Object {
            let outcome = "The preview takes it along, as the manual says, but the server's source does not".to_owned();
            (state.carried_by.filter(|_| from != state.element.name)?, state.element.name.clone(), outcome)
        } else {
            // A line above the class's own version speaks of a new class that took the name.
            let is_stale = |class: &&RenameLine| state.by.is_none_or(|by| by.version <= class.version);
            let class =
                kind.classes_in(from).into_iter().filter_map(|class| Some(retired.get(class)?.0)).find(is_stale)?;
            let expected = kind.with_classes(from, |class| Some(retired.get(class)?.1));
            (class, expected, format!("CLASS rewrites no signature, so {}", gap.fate(at)))
        };
        if kept.contains(&(kind, from)) || migration.script.is_dropped(from) {
            return None;
        }
        // An element with no successor in the new model was deleted, which another check reports.
        let to = successors.get(&at).copied().unwrap_or(Some(&expected))?;
        let (fix, remedies) = match state.by.filter(|by| by.version == class.version) {
            Some(by) => {
                (format!("On line {}, write `{}`", by.position.line, name::line(kind, &by.from.name, to)), Vec::new())
            }
            None => MissingLine { kind, from, newest: None, successor: Some(to), is_sure: true }.proposal(gap),
        };
        let message =
            format!("{} is renamed, but its {} {from} is not. {outcome}. {fix}.", class.from.name, kind.noun());
        Some(
            CODE.finding(message)
                .on(model::pointer(at))
                .at(migration.script.place(class.position))
                .with_remedies(&remedies),
        )
    };
    (0..migration.states.len()).filter_map(finding).collect()
}

/// The class names that are out of use in the end, each with the change that retired it and the last name.
fn retired<'a>(migration: &ModelMigration<'a>) -> HashMap<&'a str, (&'a RenameLine, &'a str)> {
    let mut retired = HashMap::<&str, (&RenameLine, &str)>::new();
    for block in migration.blocks() {
        let renamed: HashMap<_, _> =
            block.of(NameKind::Class).map(|class| (&*class.from.name, &*class.to.name)).collect();
        for (_, last) in retired.values_mut() {
            *last = renamed.get(last).unwrap_or(last);
        }
        retired.extend(block.of(NameKind::Class).map(|class| (&*class.from.name, (class, &*class.to.name))));
        for name in renamed.values() {
            retired.remove(name);
        }
    }
    retired
}

/// The new model cannot say which members a class had at the time, so only a class with no line at all for them is reported.
fn check_without_old_model(script: &RenameScript, new: &Model) -> Vec<Finding> {
    let renames = || script.blocks.iter().flat_map(|block| &block.renames);
    // Modules have all that a class has gained over the years, so they are held only against the newest block.
    let is_recent = |rename: &&RenameLine| !new.is_from(Source::Modules) || Some(&rename.version) == script.highest();
    let mut findings = Vec::new();
    for kind in [NameKind::Object, NameKind::Stored] {
        let of_kind = renames().filter(|rename| rename.kind == kind);
        let served: HashSet<_> = of_kind.flat_map(|rename| kind.classes_in(&rename.to.name)).collect();
        for class in renames()
            .filter(is_recent)
            .filter(|rename| rename.kind == NameKind::Class && rename.from.key != rename.to.key)
        {
            let (from, to) = (class.from.name.as_str(), class.to.name.as_str());
            let of_kind = new.elements.iter().filter(|element| element.kind == kind && element.holds_data());
            let mut members = of_kind.filter(|element| kind.classes_in(&element.name).contains(&to));
            if !served.contains(to)
                && let Some(member) = members.next()
            {
                let old = kind.with_classes(&member.name, |class| (class == to).then_some(from));
                let message = format!(
                    "{from} is renamed, but no {} of it is, and the new model has {}. Add a line for each that it had before, such as `{}`.",
                    kind.noun(),
                    1 + members.count(),
                    name::line(kind, &old, &member.name)
                );
                findings.push(CODE.finding(message).at(script.place(class.position)));
            }
        }
    }
    findings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{hosts::lsfusion::MODEL, shared::trial::Trial};

    fn trial(path: &str, model: &str) -> Trial {
        Trial::new(&CODE).with(SCRIPT, "V1.1 { »CLASS A.Old -> A.New }").with(path, model)
    }

    #[test]
    fn a_static_object_needs_a_line_if_its_class_is_renamed() {
        trial(DATABASE, model_json!("1.0", "class" "A.Old", "object" "A.Old.paid")).finds();
        trial(DATABASE, model_json!("1.0", "class" "A.Old", "object" "A.Older.paid")).finds_none();
    }

    #[test]
    fn the_new_model_alone_can_show_it() {
        trial(MODEL, model_json!("1.1", "class" "A.New", "stored property" "A.name[A.New]")).finds();
    }
}
