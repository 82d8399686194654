//! Before a document goes to a worker: which scripts it is to get, and from which text.

use std::{path::Path, sync::Arc};

use super::{
    ScriptSet, WayOut,
    comparison::Comparison,
    originals::Originals,
    redo::{Redo, Redoer},
};
use crate::{
    Document, Error,
    journal::{
        applied::{Application, Applications},
        format::Blake3,
        ledger::Ledger,
        recall::Past,
        revisions::{at_revision, revision_of},
    },
    store::is_url,
    worker::protocol::Orders,
};

/// How many comparisons stay in memory.
const CACHED_COMPARISONS: usize = 64;

pub(in crate::migrate) struct Decision {
    /// See [`Past::hashes`].
    pub(super) hashes: (u64, Option<u64>),
    /// The stored document's past, compared with the bundle.
    pub(super) stored: Arc<Comparison>,
    /// The same for the text that the scripts are given, which in a redo is the original.
    pub(super) start: Arc<Comparison>,
    /// As much of `start` as counts: with `--again`, only this run's own work.
    pub(super) counted: Arc<Comparison>,
    pub(super) way: Option<WayOut>,
    pub(super) redo: Redo,
    /// During a redo, the text that is stored. The document itself then holds its original.
    pub(super) stored_text: Option<Arc<str>>,
    /// The scripts get the original only so that they reach the state that they had when the run was interrupted.
    pub(super) is_replayed: bool,
}

pub(in crate::migrate) struct Decider<'a> {
    scripts: &'a ScriptSet<'a>,
    redoer: Redoer<'a>,
    run: &'a str,
    /// Only the run's own work counts.
    again: bool,
    comparisons: Vec<Arc<Comparison>>,
}

impl<'a> Decider<'a> {
    pub fn new(ledger: &'a Ledger, scripts: &'a ScriptSet<'a>, run: &'a str, again: bool) -> Self {
        let redoer = Redoer { ledger, scripts, originals: Originals::new(scripts.bundle.reading()) };
        Self { scripts, redoer, run, again, comparisons: Vec::new() }
    }

    pub fn use_ledger(&mut self, ledger: &'a Ledger) {
        self.redoer.ledger = ledger;
    }

    fn compare(&mut self, past: &Applications) -> Arc<Comparison> {
        let shared = self.comparisons.iter().find(|known| Arc::ptr_eq(&known.past, past));
        if let Some(known) = shared.or_else(|| self.comparisons.iter().find(|known| known.past == *past)) {
            return known.clone();
        }
        let comparison = Arc::new(Comparison::new(self.scripts, past));
        self.comparisons.truncate(CACHED_COMPARISONS);
        self.comparisons.insert(0, comparison.clone());
        comparison
    }

    /// For a redo, this puts the original in the document's place. `file` is the document's real path and digest.
    pub fn decide(
        &mut self,
        document: &mut Document,
        past: &Past,
        way: Option<WayOut>,
        file: Option<(&Path, Blake3)>,
    ) -> Result<(Decision, Orders), Error> {
        let stored = self.compare(&past.applied);
        let (mut start, mut redo, mut stored_text) = (stored.clone(), Redo::Needless, None);
        let is_ours = |applied: &Application| applied.run == self.run;
        let is_replayed = self.scripts.bundle.about.keeps_state && past.applied.iter().any(is_ours);
        let is_redone = is_replayed || way == Some(WayOut::Redo);
        if let Some(text) = document.text.as_mut().ok().filter(|_| is_redone) {
            redo = self.redoer.start(text, &stored, (file, document.part.map_or(0, |part| part.index)))?;
            if let Redo::From(original, before) = &mut redo {
                let mut original = std::mem::take(original);
                if is_url(&document.source) {
                    original = at_revision(&original, &revision_of(text)).map_err(Error::Refused)?;
                } else if document.part.is_some() {
                    original = original.trim_ascii().to_owned();
                }
                start = self.compare(before);
                stored_text = Some(std::mem::replace(text, original.into()));
            }
        }
        if way != Some(WayOut::Redo) {
            redo = Redo::Needless;
        }
        let counted = match self.again {
            true => {
                let ours = start.past.iter().filter(|applied| applied.run == self.run).cloned().collect();
                self.compare(&ours)
            }
            false => start.clone(),
        };
        let had = counted.had(way);
        let had = (!self.again || !had.is_empty()).then_some(had);
        let orders = Orders { had, wants_output: stored_text.is_some(), ..Orders::default() };
        let is_replayed = is_replayed && stored_text.is_some();
        Ok((Decision { hashes: past.hashes, stored, start, counted, way, redo, stored_text, is_replayed }, orders))
    }
}
