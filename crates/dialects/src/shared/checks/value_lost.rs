//! A value that the user set is gone, and nothing in the result is made from it.
//!
//! No diff can tell a conversion from a loss beside an unrelated addition. So where a script wrote
//! something new, the value is altered and the scripts run again: a result that stays the same never used it.

use std::collections::{HashMap, HashSet};

use mstudio_document::{Cause, Change, ChangeKind, Edit, Rule, Value, diff, pointer};

use super::{
    Examined, Migration, Q_ITEM, Q_SCRIPT, SharedHook,
    rerun::{Rerun, When},
};
use crate::{Check, Code, Example, Finding, Guidance, Run, Severity, codes, markers::SILENCE};

pub const CODE: Code = Code {
    name: "value-lost",
    severity: Severity::Warning,
    summary: "A value that the user set is gone, and appears nowhere else in the result.",
    advice: "Mostly a rename was forgotten or misspelt. Copy or convert the value before it is deleted. A renamed, moved or converted value is not reported, nor one that a script removes because the new schema lacks it. Where another is meant to go, silence the warning on that line and say why.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A value that someone set will be lost",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "note": "Measured by hand" }"#)],
        wrong: &[(Q_SCRIPT, "exports.migrate = ({ note, ...item }) => ({ item, isChanged: Boolean(note) })")],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = ({ note, ...item }) =>
              ({ item: { caption: note, ...item }, isChanged: Boolean(note) })",
        )],
    },
};

pub(super) const HOOKS: &[SharedHook] = &[SharedHook::Result(check)];

/// How many keys of one document are tried with altered values. Further keys count as used.
const MOST_RERUNS: usize = 8;

/// The values of one key that one step removed.
struct Gone<'a> {
    step: Option<usize>,
    key: String,
    /// The edit that removed the first of them.
    edit: &'a Edit,
    is_by_host: bool,
    /// Each value with its pointer in the input.
    values: Vec<(String, &'a Value)>,
}

fn check(examined: &mut Examined<'_>) -> Vec<Finding> {
    let Examined { ref migration, run, sources, ref mut rerun, has_changed, .. } = *examined;
    let may_lose = |change: &Change| {
        change.kind == ChangeKind::Removed || change.kind == ChangeKind::Changed && !change.is_stamp()
    };
    let changes = || run.steps.iter().flat_map(|step| &step.changes);
    let is_silent = !has_changed || sources.silences.is_everywhere(CODE.name);
    if is_silent || !changes().any(may_lose) || changes().all(adds_or_converts) {
        return Vec::new();
    }
    let edits = diff(migration.before, migration.after);
    let (gone, has_new) = gone(migration, run, &edits);
    let (mut findings, mut verdicts, mut reported) = (Vec::new(), HashMap::new(), HashSet::new());
    for removed in &gone {
        if deciding_keys(removed, migration.before).iter().any(|key| sources.considers(key)) {
            continue;
        }
        let moved_to = new_place(removed, &edits);
        let is_retired = match &moved_to {
            Some(place) => migration.bundle.has_retired(migration.after, place),
            None => removed.values.iter().all(|(at, _)| migration.bundle.has_retired(migration.before, at)),
        };
        if is_retired && !removed.is_by_host {
            continue;
        }
        let is_due = verdicts.len() < MOST_RERUNS;
        let is_unused =
            || rerun.as_deref_mut().filter(|_| is_due).is_some_and(|rerun| is_unused(removed, migration, run, rerun));
        if (!has_new || *verdicts.entry(&removed.key).or_insert_with(is_unused))
            && reported.insert(&removed.edit.pointer)
        {
            findings.push(finding(removed, moved_to, run));
        }
    }
    findings
}

/// Where the first of the values would be, if what held it was moved and then lost it.
fn new_place(gone: &Gone<'_>, edits: &[Edit]) -> Option<String> {
    let (holder, old) = (gone.edit.before.as_ref()?, gone.edit.old_pointer.as_ref()?);
    let within = pointer::below(&gone.values[0].0, old).filter(|within| !within.is_empty())?;
    let is_moved_holder = |added: &Value| {
        let mut shares_a_value = false;
        each_leaf(holder, &mut String::new(), &mut |at, value| {
            // A host's description of a value is the same for many, so only text and numbers beside it count.
            let is_telling = !matches!(value, Value::Null | Value::Bool(_)) && !at.ends_with("/type");
            shares_a_value |= is_telling && added.at(at) == Some(value);
        });
        shares_a_value
    };
    let mut added = edits.iter().filter(|edit| edit.kind == ChangeKind::Added);
    added.find(|edit| edit.after.as_ref().is_some_and(is_moved_holder)).map(|edit| [&edit.pointer, within].concat())
}

/// Whether a change cannot lead to a removal: it adds, or it puts one plain value in place of another. Where all do, no
/// second diff of the document is needed.
fn adds_or_converts(change: &Change) -> bool {
    let is_plain = |json: &Option<String>| json.as_deref().is_some_and(|json| !json.starts_with(['{', '[']));
    let is_empty = matches!(change.after.as_deref(), Some("null" | "\"\""));
    change.kind == ChangeKind::Added
        || change.kind == ChangeKind::Changed && is_plain(&change.before) && is_plain(&change.after) && !is_empty
}

/// The keys by which a script may have chosen to remove these. An entry of a list is chosen by any that entries have.
fn deciding_keys(gone: &Gone<'_>, before: &Value) -> HashSet<String> {
    let old = gone.edit.old_pointer.as_deref().unwrap_or_default();
    let list = old.rsplit_once('/').and_then(|(parent, _)| before.at(parent)).map(Value::items).unwrap_or_default();
    let keys = list.iter().flat_map(Value::members).map(|(key, _)| key.to_string());
    keys.chain(pointer::segments(old).next_back().map(String::from)).chain([gone.key.clone()]).collect()
}

/// The values that are gone, and whether a script wrote something that is no plain copy of one of them.
fn gone<'a>(migration: &Migration<'_>, run: &Run, edits: &'a [Edit]) -> (Vec<Gone<'a>>, bool) {
    let steps = run.steps.iter().enumerate();
    let made: HashMap<&str, (usize, &Change)> = steps
        .flat_map(|(at, step)| step.changes.iter().map(move |change| (change.pointer.as_str(), (at, change))))
        .collect();
    let rule = |edit: &Edit| match made.get(edit.pointer.as_str()).and_then(|(_, change)| change.cause.as_ref()) {
        Some(Cause::Rule(rule)) => Some(*rule),
        _ => None,
    };
    let removals: Vec<_> = edits.iter().filter(|edit| is_removal(edit) && rule(edit) != Some(Rule::Stamp)).collect();
    let written = edits
        .iter()
        .filter(|edit| rule(edit).is_none() && !matches!(edit.kind, ChangeKind::Moved | ChangeKind::Renamed));
    let written = fingerprints(written.filter_map(|edit| edit.after.as_ref()));
    let has_new = !written.is_subset(&fingerprints(removals.iter().filter_map(|edit| edit.before.as_ref())));
    let (mut gone, mut groups, mut kept) = (Vec::<Gone>::new(), HashMap::new(), HashMap::new());
    for edit in removals {
        let (Some(before), Some(old)) = (&edit.before, &edit.old_pointer) else { continue };
        let is_known =
            |finding: &Finding| finding.is(&codes::NOT_JSON) && finding.pointer.as_ref() == Some(&edit.pointer);
        if run.findings.iter().any(is_known) {
            continue;
        }
        let step = made.get(edit.pointer.as_str()).map(|(at, _)| *at);
        let part = step.map_or("", |at| &run.steps[at].pointer);
        each_leaf(before, &mut old.clone(), &mut |at, value| {
            let is_set = !matches!(value, Value::Null | Value::Bool(false))
                && value.as_str().is_none_or(|text| !text.trim().is_empty());
            if !is_set || written.contains(&value.fingerprint()) || !migration.bundle.is_users(migration.before, at) {
                return;
            }
            // Some other `true` is no sign that this one was kept.
            let kept = kept.entry(part).or_insert_with(|| fingerprints(migration.after.at(part)));
            if value.as_bool().is_none() && kept.contains(&value.fingerprint()) {
                return;
            }
            let key = key_of(at).unwrap_or_default();
            let group = *groups.entry((step, key.clone())).or_insert_with(|| {
                gone.push(Gone { step, key, edit, is_by_host: rule(edit).is_some(), values: Vec::new() });
                gone.len() - 1
            });
            gone[group].values.push((at.to_owned(), value));
        });
    }
    (gone, has_new)
}

/// A replaced value counts as converted, unless its replacement is empty or too plain to hold it.
fn is_removal(edit: &Edit) -> bool {
    let is_plain = |value: &Value| value.members().is_empty() && value.items().is_empty();
    let is_empty =
        |value: &Value| !matches!(value, Value::Bool(_) | Value::Number(_)) && value.as_str().is_none_or(str::is_empty);
    match (edit.kind, &edit.before, &edit.after) {
        (ChangeKind::Changed, Some(before), Some(after)) => is_plain(after) && (is_empty(after) || !is_plain(before)),
        (kind, ..) => kind == ChangeKind::Removed,
    }
}

fn each_leaf<'a>(value: &'a Value, at: &mut String, visit: &mut impl FnMut(&str, &'a Value)) {
    if !matches!(value, Value::Array(_) | Value::Object(_)) {
        return visit(at, value);
    }
    let (length, members) = (at.len(), value.members().iter().map(|(key, member)| (key.to_string(), member)));
    let items = value.items().iter().enumerate().map(|(index, item)| (index.to_string(), item));
    for (segment, inner) in members.chain(items) {
        pointer::push(at, &segment);
        each_leaf(inner, at, visit);
        at.truncate(length);
    }
}

/// The fingerprints of all plain values within these.
fn fingerprints<'a>(values: impl IntoIterator<Item = &'a Value>) -> HashSet<u64> {
    let (mut found, mut waiting) = (HashSet::new(), Vec::from_iter(values));
    while let Some(value) = waiting.pop() {
        match value {
            Value::Array(items) => waiting.extend(items.iter()),
            Value::Object(members) => waiting.extend(members.iter().map(|(_, member)| member)),
            _ => _ = found.insert(value.fingerprint()),
        }
    }
    found
}

/// The last segment that is a name: no index, and not the `value` in which some hosts wrap each.
fn key_of(at: &str) -> Option<String> {
    pointer::segments(at).rfind(|segment| segment.parse::<usize>().is_err() && segment != "value").map(String::from)
}

fn is_unused(gone: &Gone<'_>, migration: &Migration<'_>, run: &Run, rerun: &mut Rerun) -> bool {
    let altered = |sign: &f64| {
        let mut altered = migration.before.clone();
        for (at, value) in &gone.values {
            let Some(slot) = altered.at_mut(at) else { continue };
            *slot = match value {
                Value::Bool(flag) => (!flag).into(),
                Value::Number(number) => (sign * (number.as_f64().abs() * 3.0 + 7001.0)).into(),
                _ => format!("7{}7", value.as_str().unwrap_or_default()).into(),
            };
        }
        altered
    };
    // A number that is held to a narrower range shows its use only when it moves the other way.
    let has_number = gone.values.iter().any(|(_, value)| matches!(value, Value::Number(_)));
    let signs: &[f64] = if has_number { &[1.0, -1.0] } else { &[1.0] };
    let is_steady = !rerun.keeps_state && !run.uses_chance();
    let usual = if is_steady { Some(migration.after.clone()) } else { rerun.result(migration.before, When::Later) };
    usual.is_some() && signs.iter().all(|sign| rerun.result(&altered(sign), When::Later) == usual)
}

fn finding(gone: &Gone<'_>, moved_to: Option<String>, run: &Run) -> Finding {
    let ((at, value), part) = (&gone.values[0], gone.step.map_or("", |at| &run.steps[at].pointer));
    let others = match gone.values.len() - 1 {
        0 => String::new(),
        count => format!(", like {count} more of its kind"),
    };
    let fix = match gone.is_by_host {
        true => "The new version does not declare it, so the host deletes it. If it has a new name, copy it there in the script.".to_owned(),
        false => format!("Copy or convert it first. If it is meant to go, say so with `// {SILENCE} {}`.", CODE.name),
    };
    let (path, value) = (pointer::readable(pointer::below(at, part).unwrap_or(at)), run.mask.value(value).to_brief());
    let finding = CODE.finding(format!("{path} was {value}, and is gone from the result{others}. {fix}"));
    Finding {
        step: gone.step.map(|step| step as u32),
        ..finding.on(moved_to.unwrap_or_else(|| gone.edit.pointer.clone()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_value_that_nothing_is_made_from_is_lost() {
        Trial::of(&CHECK).with_q_body("delete item.note").finds_on(&["/note"]);
    }

    #[test]
    fn a_value_may_go_with_its_place_in_the_schema_unless_that_has_only_a_new_name() {
        let declaring = |name| {
            let schema = format!(r#"{{ "properties": {{ "{name}": {{ "type": "string" }} }} }}"#);
            Trial::of(&CHECK).with("resources/schema.json", &schema).with_q_body("delete item.note; item.unit = 'mm'")
        };
        declaring("unit").finds_none();
        declaring("note").finds_on(&["/note"]);
        declaring("footnote").finds_on(&["/note"]);
    }

    #[test]
    fn what_the_server_keeps_in_an_item_is_in_no_schema_and_must_stay() {
        let rebuilding =
            "exports.migrate = (item) => ({ item: { title: item.title }, isChanged: 'createdBy' in item })";
        let trial = Trial::of(&CHECK).with("resources/schema.json", r#"{ "properties": { "title": {} } }"#);
        let item = r#"{ "title": "Rain", "createdBy": "", "department": "News" }"#;
        trial.with(Q_ITEM, item).with(Q_SCRIPT, rebuilding).finds_on(&["/department"]);
    }

    #[test]
    fn a_converted_value_is_kept() {
        Trial::of(&CHECK).with_q_body("item.caption = item.note?.toUpperCase(); delete item.note").finds_none();
    }
}
