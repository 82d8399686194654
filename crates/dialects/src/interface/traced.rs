//! What an instrumented run adds to the record: the way from a place in the document to the line that wrote it.

use std::rc::Rc;

use mstudio_document::{Cause, ChangeKind, Edit, pointer};
use mstudio_sandbox::{Asked, Assignment, Handle, Location, Tracer};

use crate::{Run, Step};

/// In characters. A value is shown at the end of its line.
const LONGEST_VALUE: usize = 80;

pub struct Traced {
    tracer: Rc<Tracer>,
    /// What the present step read back from its script, each with its pointer from the document's root.
    results: Vec<(String, Handle)>,
    pub assignments: Vec<Assignment>,
    /// The pointer of each change that a script made, with the place that made it, in the order of the steps.
    pub writers: Vec<(String, Location)>,
}

pub(crate) fn asked_by(edit: &Edit) -> Asked<'_> {
    match (edit.kind, &edit.before) {
        (ChangeKind::Removed, Some(value)) => Asked::Removed(value),
        (ChangeKind::Moved, _) => Asked::Moved,
        _ => Asked::Written,
    }
}

impl Traced {
    /// The result that was read last is asked first, since it replaces the others.
    fn writer(&self, at: &str, asked: Asked<'_>) -> Option<Location> {
        self.results.iter().rev().find_map(|(base, handle)| handle.writer(pointer::below(at, base)?, asked))
    }

    /// `base` is the pointer of the value that was compared.
    pub(crate) fn cause_of(&mut self, edit: &Edit, base: &str) -> Option<Cause> {
        let at = [base, &edit.pointer].concat();
        let writer = self.writer(&at, asked_by(edit))?;
        let old = edit.old_pointer.as_ref().filter(|_| edit.kind == ChangeKind::Renamed);
        let pointers = old.map(|old| [base, old].concat()).into_iter().chain([at]);
        self.writers.extend(pointers.map(|at| (at, writer.clone())));
        Some(Cause::Line { file: writer.file, line: writer.line })
    }

    pub(crate) fn end_step(&mut self, index: u32) {
        self.results.clear();
        self.assignments.extend(self.tracer.end_step(index));
    }
}

impl Run<'_> {
    /// For a bundle that was loaded with this [`crate::Setup::tracer`].
    pub fn traced_by(mut self, tracer: Rc<Tracer>) -> Self {
        let (results, assignments, writers) = Default::default();
        self.traced = Some(Box::new(Traced { tracer, results, assignments, writers }));
        self
    }

    /// Call it after the last step, when all credentials are known.
    pub fn take_traced(&mut self) -> Option<Traced> {
        let mut traced = *self.traced.take()?;
        for text in traced
            .assignments
            .iter_mut()
            .flat_map(|assignment| [&mut assignment.before, &mut assignment.after])
            .flatten()
        {
            self.mask.text(text);
            *text = crate::cut(text, LONGEST_VALUE);
        }
        traced.writers.iter_mut().for_each(|(path, _)| self.mask.pointer(path));
        Some(traced)
    }
}

impl Step<'_, '_> {
    /// Says that a script's value becomes the part of the document at `base`. [`Self::export`] does
    /// so by itself. `value` is called only in a traced run.
    pub fn becomes(&mut self, base: &str, value: impl FnOnce() -> Option<Handle>) {
        if let Some(traced) = &mut self.run.traced {
            traced.results.extend(value().map(|handle| (base.to_owned(), handle)));
        }
    }

    /// In a traced run, the place that wrote the value at a pointer from the document's root.
    pub fn writer(&self, at: &str, asked: Asked<'_>) -> Option<Location> {
        self.run.traced.as_ref()?.writer(at, asked)
    }
}
