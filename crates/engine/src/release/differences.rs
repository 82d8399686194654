//! Lists how the new schema differs from an old one, and what the runs showed of each difference.

use std::collections::{HashMap, HashSet};

use mstudio_dialects::schemas::{Declared, Role};

use super::{
    direct::Judgement,
    report::{Difference, Handling},
};
use crate::generated::{Survey, Trial, is_within};

/// By name. Where alternatives share a name, their words are joined.
fn words_of<'d>(all: impl Iterator<Item = &'d Declared>) -> HashMap<&'d str, String> {
    let mut words = HashMap::<&str, String>::new();
    for declared in all {
        let known = words.entry(&declared.name).or_insert_with(|| declared.words.clone());
        if !known.contains(&declared.words) {
            *known += &format!(", or {}", declared.words);
        }
    }
    words
}

/// A rename is never guessed: a field becomes the one where its value was seen to land.
pub fn between(row: &str, trial: &Trial<'_>, survey: &Survey, judgement: &Judgement) -> Vec<Difference> {
    let (fields, declared) = (&trial.outline.old, &trial.outline.new);
    let (old, new) = (words_of(fields.iter().map(|field| &field.declared)), words_of(declared.iter()));
    let at_fault: HashSet<_> = judgement.at_fault.iter().map(String::as_str).collect();
    let difference = |name: &str, change, status, reason| Difference {
        name: name.to_owned(),
        change,
        status,
        reason,
        versions: vec![row.to_owned()],
    };
    let has_inside = |name: &str| old.keys().any(|inner| *inner != name && is_within(inner, name));
    let (mut differences, mut listed) = (Vec::new(), HashSet::new());
    for (index, field) in fields.iter().enumerate() {
        let name = field.declared.name.as_str();
        if new.get(name) == old.get(name) || !listed.insert(name) {
            continue;
        }
        let holds_a_value = field.settings.iter().any(|setting| [Role::Value, Role::Presence].contains(&setting.role));
        let is_container = !holds_a_value && has_inside(name);
        let target = survey.new_names.get(&index).filter(|target| *target != name);
        let change = match (new.get(name), target) {
            // What lay within it has rows of its own.
            (None, _) if is_container => continue,
            (Some(now), _) => format!("was {}, and is now {now}", old[name]),
            (None, Some(target)) => match new.get(target.as_str()).filter(|now| **now != old[name]) {
                Some(now) => format!("becomes {target}, which is {now} and not {}", old[name]),
                None => format!("becomes {target}"),
            },
            (None, None) => "is gone".to_owned(),
        };
        let declared = judgement
            .reasons
            .get(&index)
            .or(trial.bundle.config.reason_for_removal(name))
            .or(field.removed_because.as_ref());
        let is_inner_tested = || {
            (0..fields.len())
                .any(|inner| survey.is_tested[inner] && inner != index && is_within(trial.name(inner), name))
        };
        let is_tested = if is_container { is_inner_tested() } else { survey.is_tested[index] && holds_a_value };
        let (status, reason) = match declared {
            _ if at_fault.contains(name) || target.is_some_and(|target| at_fault.contains(target.as_str())) => {
                (Handling::Unhandled, None)
            }
            Some(reason) => (Handling::Handled, Some(reason.clone())),
            None if is_tested => (Handling::Handled, None),
            None if holds_a_value || is_container => {
                (Handling::Untested, Some("No document that sets it came through.".to_owned()))
            }
            None => (
                Handling::Untested,
                Some("The schema does not say what it holds. Add a sample that has it.".to_owned()),
            ),
        };
        differences.push(difference(name, change, status, reason));
    }

    let is_target = |name: &str| {
        survey.new_names.iter().any(|(field, target)| target == name && !new.contains_key(trial.name(*field)))
    };
    let added: Vec<_> = declared
        .iter()
        .map(|new| new.name.as_str())
        .filter(|name| !old.contains_key(name) && listed.insert(name))
        .collect();
    let has_run = survey.documents().any(|tried| tried.kept.is_some());
    for &name in &added {
        let holds_a_target = survey.new_names.values().any(|target| target != name && is_within(target, name));
        let is_inner = added.iter().any(|outer| {
            *outer != name
                && is_within(name, outer)
                && !survey.new_names.values().any(|target| is_within(target, outer))
        });
        let status = match () {
            () if at_fault.contains(name) && !is_target(name) => Handling::Unhandled,
            () if is_target(name) || holds_a_target || is_inner => continue,
            () if has_run => Handling::Handled,
            () => Handling::Untested,
        };
        let reason = (status == Handling::Untested).then(|| "No document came through.".to_owned());
        differences.push(difference(name, format!("is new: {}", new[name]), status, reason));
    }
    differences
}
