//! Reports each version block as a step.
//!
//! A step shows the elements that it touched by kind and name, `{"class": {"Shop.Order": {}}}`, and
//! not by their index in the model, which would tell a reader nothing. A new name is then a renamed key.

use mstudio_document::{Cause, Change, ChangeKind, Object, Rule, Value, pointer};

use super::{
    checks::renamed_twice,
    migration::{ModelMigration, Touch},
    model::Element,
    script::RenameLine,
    version::DbVersion,
};
use crate::{Run, StepHead};

/// Stops at a block that the platform could not fold.
pub fn run(migration: &mut ModelMigration, run: &mut Run) {
    for block in migration.blocks() {
        let (name, old_version) = (format!("V{}", block.version), migration.version.clone());
        let started = std::time::Instant::now();
        let applied = migration.apply(block);
        let time = started.elapsed();
        let touches = applied.as_deref().unwrap_or_default();
        let before = view(&old_version, touches.iter().map(|touch| &touch.before));
        let after = run.step(StepHead { name: &name, ..StepHead::default() }, &before, |step| {
            step.spent(time);
            if let Err(conflict) = &applied {
                return Err(renamed_twice::finding(migration.script, conflict, &format!("at {}", migration.start)));
            }
            let mut changes: Vec<_> = touches.iter().flat_map(|touch| changes(migration, touch)).collect();
            if changes.is_empty() {
                step.note("renames nothing in this model");
            }
            let versions = [&old_version, &block.version].map(|version| Some(version.to_string().into()));
            let pointers = ["/version"; 2].map(Into::into);
            changes.push(change(ChangeKind::Changed, pointers, versions, Cause::Rule(Rule::Stamp)));
            step.state(changes);
            Ok(view(&block.version, touches.iter().map(|touch| &migration.states[touch.at].element)))
        });
        if after.is_none() {
            return;
        }
    }
}

fn view<'a>(version: &DbVersion, elements: impl Iterator<Item = &'a Element>) -> Value {
    let mut elements: Vec<_> = elements.collect();
    elements.sort_by_key(|element| element.kind);
    let kinds = elements.chunk_by(|left, right| left.kind == right.kind).map(|same| {
        let named: Object = same.iter().map(|element| (element.name.as_str(), details(element))).collect();
        (same[0].kind.word(), named.into())
    });
    Value::object([("version", version.to_string().into())].into_iter().chain(kinds))
}

fn details(element: &Element) -> Value {
    Value::object(element.table.as_deref().map(|table| ("table", table.into())))
}

fn changes(migration: &ModelMigration, touch: &Touch) -> impl Iterator<Item = Change> {
    let sides = [&touch.before, &migration.states[touch.at].element];
    let pointers = sides.map(|element| pointer::join(&pointer::join("", element.kind.word()), &element.name));
    let line = |by: &RenameLine| Cause::Line { file: migration.script.path.clone(), line: by.position.line };
    // An element is its name, so a rename has no value to show.
    let renamed = touch.name_by.filter(|_| sides[0].name != sides[1].name);
    let renamed = renamed.map(|by| change(ChangeKind::Renamed, pointers.clone(), [None, None], line(by)));
    let moved = touch.table_by.filter(|_| sides[0].table != sides[1].table).map(|by| {
        let tables = sides.map(|element| element.table.as_deref().map(Value::from));
        change(ChangeKind::Changed, pointers.map(|pointer| pointer + "/table"), tables, line(by))
    });
    renamed.into_iter().chain(moved)
}

fn change(kind: ChangeKind, [old_pointer, pointer]: [String; 2], values: [Option<Value>; 2], cause: Cause) -> Change {
    let [before, after] = values.map(|value| value.as_ref().map(Value::to_json));
    Change { kind, pointer, old_pointer: Some(old_pointer), before, after, words: Vec::new(), cause: Some(cause) }
}
