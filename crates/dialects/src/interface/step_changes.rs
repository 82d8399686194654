//! A step's changes, each with its cause: a rule of the host that the dialect named, or else a line of the script.

use std::hash::{DefaultHasher, Hash, Hasher};

use mstudio_document::{Cause, Change, ChangeKind, Edit, Rule, Value, each_edit_in_order, pointer};

use crate::{Run, StepDigest};

/// Each cause holds at and below its pointer, which counts from the step's own. A later one wins.
pub(crate) type NamedCauses = Vec<(String, Cause)>;

fn named<'c>(causes: &'c NamedCauses, at: &str) -> Option<&'c Cause> {
    causes.iter().rfind(|(above, _)| pointer::below(at, above).is_some()).map(|(_, cause)| cause)
}

/// A default that equals a value which is gone looks like a rename to the diff, and is none.
fn each_true_edit(before: &Value, after: &Value, causes: &NamedCauses, mut visit: impl FnMut(&Edit)) {
    let mut defaulted: Option<String> = None;
    each_edit_in_order(before, after, |edit| {
        if defaulted.as_ref().is_some_and(|added| pointer::below(&edit.pointer, added).is_some()) {
            return;
        }
        if edit.kind == ChangeKind::Renamed && named(causes, &edit.pointer) == Some(&Cause::Rule(Rule::Default)) {
            edit.as_removal_and_addition().iter().for_each(&mut visit);
            defaulted = Some(edit.pointer);
        } else {
            visit(&edit);
        }
    });
}

impl Run<'_> {
    /// `base` is the step's pointer.
    pub(crate) fn changes(&mut self, before: &Value, after: &Value, base: &str, causes: &NamedCauses) -> Vec<Change> {
        let (mut changes, mut places, mut values) = (Vec::new(), DefaultHasher::new(), DefaultHasher::new());
        let lists_changes = !(self.is_repeat && self.traced.is_some());
        each_true_edit(before, after, causes, |edit| {
            (edit.kind, &edit.pointer).hash(&mut places);
            edit.after.as_ref().map(Value::fingerprint).hash(&mut values);
            let named = named(causes, &edit.pointer);
            let traced = self.traced.as_mut();
            let line = traced.and_then(|traced| traced.line_of(named.is_none().then_some(edit), base, lists_changes));
            if lists_changes {
                let cause = named.cloned().or(line.map(|at| Cause::Line { file: at.file.clone(), line: at.line }));
                changes.push(Change { cause, ..Change::new(edit, base) });
            }
        });
        self.digests.push(StepDigest { places: places.finish(), values: values.finish() });
        changes.shrink_to_fit();
        changes
    }
}
