//! Instrumented runs: which line wrote each value, what each assignment did, and which branches ran.
//!
//! [`probes`] chooses where a script gets calls to `js/trace/probes.js`, and [`splice`] inserts them
//! without moving a line. The script's values stay plain data, so it cannot tell that it is watched.
//! A run under [`Tracer::debugging`] gets the probes of [`debug`] in their place.

mod debug;
mod ledger;
mod parameters;
mod probes;
mod record;
mod splice;
mod writer;

use std::{
    cell::{Cell, RefCell},
    collections::BTreeMap,
    sync::Arc,
};

use debug::Debugger;
pub use debug::{Inspection, Repeat, Sighting, Target};
pub(crate) use ledger::Ledger;
use mstudio_document::Position;
use oxc::{allocator::Allocator, span::SourceType};
use probes::{Owner, Site, SiteRole};
pub use record::{Assignment, FileReach, Reach, SiteKind, Trace};
use splice::Spliced;
pub use writer::Asked;

use crate::{Location, modules::syntax};

/// Shared by all realms of one loaded bundle.
#[derive(Default)]
pub struct Tracer {
    files: RefCell<Vec<TracedFile>>,
    /// By a site's id.
    counts: RefCell<Vec<u32>>,
    /// The assignments of the present step, by id.
    seen: RefCell<BTreeMap<usize, SeenAssignment>>,
    /// Realms forget who wrote what when this changes.
    steps: Cell<u32>,
    debugger: Option<RefCell<Debugger>>,
}

struct TracedFile {
    path: String,
    text: String,
    spliced: Spliced,
    /// The id of the first site.
    first: usize,
    sites: Vec<Site>,
    /// The sites that are reported, with their ids.
    counted: Vec<(usize, Reach)>,
}

#[derive(Default)]
struct SeenAssignment {
    count: u32,
    values: [Option<String>; 2],
    has_changed: bool,
}

impl Tracer {
    /// What `prepare` makes of the script with its probes. `None` for a script that does not parse.
    pub(crate) fn instrument<T>(
        &self,
        path: &str,
        text: &str,
        kind: SourceType,
        prepare: impl FnOnce(String) -> Option<T>,
    ) -> Option<T> {
        let allocator = Allocator::default();
        let parsed =
            syntax::parse_as(&allocator, path, text, kind).ok().filter(|parsed| parsed.diagnostics.is_empty())?;
        let (owner, first) = (Owner::of(path), self.counts.borrow().len());
        let (sites, wraps) = match &self.debugger {
            Some(_) if owner == Owner::Package => return None,
            Some(debugger) => (Vec::new(), debugger.borrow_mut().choose(path, &parsed.program)),
            None => probes::choose(&parsed.program, owner, first),
        };
        let spliced = Spliced::new(text, &wraps);
        let prepared = prepare(spliced.text.clone())?;

        let counted = sites.iter().enumerate().filter_map(|(index, site)| match (site.role, owner) {
            (SiteRole::Counted(kind), Owner::Bundle) => Some((first + index, reach(kind, site, text))),
            _ => None,
        });
        let mut counted: Vec<_> = counted.collect();
        counted.sort_by_key(|(_, site)| (site.line, site.column, std::cmp::Reverse((site.end_line, site.end_column))));
        self.counts.borrow_mut().resize(first + sites.len(), 0);
        self.files.borrow_mut().push(TracedFile {
            path: path.into(),
            text: text.into(),
            spliced,
            first,
            sites,
            counted,
        });
        Some(prepared)
    }

    /// A position in a script with its probes, as one in the script.
    pub(crate) fn without_probes(&self, path: &str, position: Position) -> Position {
        let files = self.files.borrow();
        let Some(TracedFile { text, spliced, .. }) = files.iter().find(|file| file.path == path) else {
            return position;
        };
        Position::of(text, spliced.original_offset(position.offset_in(&spliced.text)))
    }

    /// The reverse of [`Self::without_probes`].
    pub(crate) fn with_probes(&self, at: &Location) -> Position {
        let files = self.files.borrow();
        let Some(TracedFile { text, spliced, .. }) = files.iter().find(|file| file.path == at.file) else {
            return at.position();
        };
        Position::of(&spliced.text, spliced.spliced_offset(at.position().offset_in(text)))
    }

    pub(crate) fn hit(&self, id: usize) {
        if let Some(count) = self.counts.borrow_mut().get_mut(id) {
            *count = count.saturating_add(1);
        }
    }

    /// Counts an assignment, and says whether its values are still wanted.
    pub(crate) fn assigned(&self, id: usize, is_change: bool) -> bool {
        self.hit(id);
        let mut all = self.seen.borrow_mut();
        let seen = all.entry(id).or_default();
        let is_wanted = seen.count == 0 || (is_change && !seen.has_changed);
        seen.count = seen.count.saturating_add(1);
        seen.has_changed |= is_change;
        is_wanted
    }

    pub(crate) fn show(&self, id: usize, values: [Option<String>; 2]) {
        self.seen.borrow_mut().entry(id).or_default().values = values;
    }

    /// Gives the assignments since the last step ended. Their values are neither masked nor cut short.
    pub fn end_step(&self, step: u32) -> Vec<Assignment> {
        self.steps.set(self.steps.get().wrapping_add(1));
        self.debugger.iter().for_each(|debugger| debugger.borrow_mut().present_step = step + 1);
        let (mut seen, mut assignments) = (self.seen.take(), Vec::new());
        for file in self.files.borrow().iter().filter(|_| !seen.is_empty()).collect::<Vec<_>>() {
            for (id, Reach { line, column, .. }) in &file.counted {
                if let Some(SeenAssignment { count, values: [before, after], .. }) = seen.remove(id) {
                    let location = Location::new(&file.path, Position { line: *line, column: *column });
                    assignments.push(Assignment { step, location, before, after, count });
                }
            }
        }
        assignments
    }

    /// Gives the counts since the last document ended.
    pub fn end_document(&self) -> Vec<FileReach> {
        let (files, mut counts) = (self.files.borrow(), self.counts.borrow_mut());
        let reached = files.iter().filter(|file| Owner::of(&file.path) == Owner::Bundle).map(|file| FileReach {
            file: file.path.clone(),
            sites: file.counted.iter().map(|(id, reach)| Reach { count: counts[*id], ..*reach }).collect(),
        });
        let reached = reached.collect();
        counts.fill(0);
        reached
    }

    /// `chain` is a write, then the calls that led to it. A write whose key or value came from a parameter is
    /// attributed to the call that passed it.
    pub(crate) fn blame(&self, chain: impl Iterator<Item = usize>) -> Option<Arc<Location>> {
        let files = self.files.borrow();
        let site = |id: usize| files.iter().find_map(|file| Some((file, file.sites.get(id.checked_sub(file.first)?)?)));
        let mut sites = chain.filter_map(site);
        let first = sites.next()?;
        let defers = first.1.defers && first.1.role != SiteRole::Call;
        let (file, site) = sites.take_while(|_| defers).find(|(_, site)| !site.defers).unwrap_or(first);
        let locate = || Location::new(&file.path, Position::of(&file.text, site.span.start as usize)).into();
        Some(site.location.get_or_init(locate).clone())
    }
}

fn reach(kind: SiteKind, &Site { span, is_guard, .. }: &Site, text: &str) -> Reach {
    let (start, end) = (span.start as usize, span.end as usize);
    let start_position = Position::of(text, start);
    let end = Position::of(&text[start..], end - start).after(start_position);
    let Position { line, column } = start_position;
    Reach { kind, line, column, end_line: end.line, end_column: end.column, count: 0, is_guard }
}
