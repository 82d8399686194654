//! Masks the parts of a finished run. Only then are all secrets known: a later step may turn a string into one.

use mstudio_document::{Change, Edit, parse};
use mstudio_sandbox::ValueTree;

use super::Mask;
use crate::{Finding, StepReport};

impl Mask {
    /// Masking follows the diff, so a credential that changed still shows as a change.
    pub(crate) fn edit(&self, mut edit: Edit) -> Edit {
        edit.pointers_mut().for_each(|path| self.pointer(path));
        [&mut edit.before, &mut edit.after].into_iter().flatten().for_each(|side| *side = self.value(side));
        edit
    }

    pub(crate) fn finding(&self, finding: &mut Finding) {
        self.text(&mut finding.message);
        finding.pointer.iter_mut().for_each(|path| self.pointer(path));
        finding.written.iter_mut().for_each(|place| self.pointer(&mut place.pointer));
        finding.thrown.iter_mut().flat_map(|thrown| &mut thrown.locals).for_each(|local| self.tree(local));
    }

    pub fn tree(&self, tree: &mut ValueTree) {
        if !self.is_empty() {
            tree.each_text(&|name| *name = self.key(name).into_owned(), &|text| self.quoted(text));
        }
    }

    /// A string is masked as its script has it, and not as JSON spells it.
    fn quoted(&self, text: &mut String) {
        if text.starts_with('"') { self.json(text) } else { self.text(text) }
    }

    pub(crate) fn step(&self, step: &mut StepReport) {
        self.pointer(&mut step.pointer);
        step.logs.iter_mut().map(|log| &mut log.text).chain(&mut step.note).for_each(|text| self.text(text));
        step.changes.iter_mut().for_each(|change| self.change(change));
        if let Some(values) = &mut step.values {
            self.json(&mut values.before);
            self.json(&mut values.after);
        }
    }

    fn change(&self, change: &mut Change) {
        change.old_pointer.iter_mut().chain([&mut change.pointer]).for_each(|path| self.pointer(path));
        [&mut change.before, &mut change.after].into_iter().flatten().for_each(|side| self.json(side));
        change.compare_words_again();
    }

    fn json(&self, text: &mut String) {
        match parse(text) {
            Ok(value) => *text = self.value(&value).to_json(),
            Err(_) => self.text(text),
        }
    }
}
