//! What an instrumented run adds to the record: the way from a place in the document to the line that wrote it.

use std::{rc::Rc, sync::Arc};

use mstudio_document::{ChangeKind, Edit, pointer};
use mstudio_sandbox::{Asked, Assignment, Handle, Location, Tracer};

use crate::{Finding, Run, Step};

/// In characters. A value is shown at the end of its line.
const LONGEST_VALUE: usize = 80;

/// Equal for two runs of a step that made the same changes.
#[derive(Clone, Copy, PartialEq)]
pub struct StepDigest {
    /// Of the kind and the place of each change.
    pub places: u64,
    /// Of the new values.
    pub values: u64,
}

/// For each change of a step, the place in a script that made it.
pub type StepLines = Vec<Option<Arc<Location>>>;

pub struct Traced {
    tracer: Rc<Tracer>,
    /// What the present step read back from its script, each with its pointer from the document's root.
    results: Vec<(String, Handle)>,
    pub assignments: Vec<Assignment>,
    /// The pointer of each change that a script made, with the place that made it, in the order of the steps.
    /// Empty in a run that is [`Run::repeating`] another.
    pub writers: Vec<(String, Location)>,
    /// One for each step.
    pub lines: Vec<StepLines>,
    present_lines: StepLines,
    sought: Vec<SoughtLine>,
}

/// A finding of the plain run that wants the line behind its value.
pub(crate) struct SoughtLine {
    /// The finding's index.
    finding: usize,
    pointer: String,
    /// See [`Finding::written`].
    written: Option<String>,
    /// The last step that wrote the value, and where.
    found: Option<(usize, Arc<Location>)>,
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
    fn writer(&self, at: &str, asked: Asked<'_>) -> Option<Arc<Location>> {
        self.results.iter().rev().find_map(|(base, handle)| handle.shared_writer(pointer::below(at, base)?, asked))
    }

    /// Call it for each change of a step, with `None` for one that no script made. `base` is the step's pointer.
    pub(crate) fn line_of(&mut self, edit: Option<&Edit>, base: &str, lists_writers: bool) -> Option<Arc<Location>> {
        let writer = edit.and_then(|edit| self.writer(&[base, &edit.pointer].concat(), asked_by(edit)));
        if let (Some(edit), Some(writer), true) = (edit, &writer, lists_writers) {
            let old = edit.old_pointer.iter().filter(|_| edit.kind == ChangeKind::Renamed);
            self.writers.extend(old.chain([&edit.pointer]).map(|at| ([base, at].concat(), Location::clone(writer))));
        }
        if let Some(edit) = edit.filter(|_| !self.sought.is_empty()) {
            self.seek(edit, base, writer.as_ref());
        }
        self.present_lines.push(writer.clone());
        writer
    }

    /// `line` made the edit as a whole. A later line may have written the very value, inside what that one moved.
    fn seek(&mut self, edit: &Edit, base: &str, line: Option<&Arc<Location>>) {
        let at = [base, &edit.pointer].concat();
        let old =
            edit.old_pointer.as_ref().filter(|_| edit.kind == ChangeKind::Renamed).map(|old| [base, old].concat());
        for index in 0..self.sought.len() {
            let SoughtLine { pointer: place, written, .. } = &self.sought[index];
            let (value, is_within) =
                (written.as_ref().unwrap_or(place), |inner, outer| pointer::below(inner, outer).is_some());
            let found = if is_within(value, &at) && edit.kind != ChangeKind::Removed && *value != at {
                self.writer(value, Asked::Written).or(line.cloned())
            } else if is_within(value, &at)
                || old.as_ref().is_some_and(|old| is_within(value, old))
                || written.is_some() && is_within(&at, value)
            {
                line.cloned()
            } else if written.is_some() && is_within(&at, place) {
                self.writer(value, Asked::Written)
            } else {
                None
            };
            if let Some(found) = found {
                self.sought[index].found = Some((self.lines.len(), found));
            }
        }
    }

    /// Puts each finding that [`Run::seeking_lines_of`] was given at its line, if the step that wrote it `is_trusted`.
    pub fn place(&self, findings: &mut [Finding], is_trusted: impl Fn(usize) -> bool) {
        for sought in &self.sought {
            if let Some((_, line)) = sought.found.as_ref().filter(|(step, _)| is_trusted(*step)) {
                findings[sought.finding].location = Some(Box::new(Location::clone(line)));
            }
        }
    }

    pub(crate) fn end_step(&mut self, index: u32) {
        self.results.clear();
        self.lines.push(std::mem::take(&mut self.present_lines));
        self.assignments.extend(self.tracer.end_step(index));
    }
}

impl Run<'_> {
    /// For a bundle that was loaded with this [`crate::Setup::tracer`].
    pub fn traced_by(mut self, tracer: Rc<Tracer>) -> Self {
        let (results, assignments, writers, lines, present_lines) = Default::default();
        let sought = std::mem::take(&mut self.sought);
        self.traced = Some(Box::new(Traced { tracer, results, assignments, writers, lines, present_lines, sought }));
        self
    }

    /// Call it before [`Self::traced_by`]. The trace then looks for the line behind each of these findings that has none, or only a stand-in.
    pub fn seeking_lines_of(mut self, findings: &[Finding]) -> Self {
        let wanting =
            findings.iter().enumerate().filter(|(_, found)| found.location.is_none() || found.written.is_some());
        let sought = wanting.filter_map(|(index, finding)| {
            let written = finding.written.as_ref().map(|place| place.pointer.clone());
            Some(SoughtLine { finding: index, pointer: finding.pointer.clone()?, written, found: None })
        });
        self.sought = sought.collect();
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
        self.run.traced.as_ref()?.writer(at, asked).map(Arc::unwrap_or_clone)
    }
}
