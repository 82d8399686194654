//! Finds the original that a mended bundle is to start from: back through the runs that made the document, to where
//! it had none of the scripts that have changed.

use std::{path::Path, sync::Arc};

use super::{
    ScriptSet,
    comparison::{Comparison, Relation, State},
    originals::Originals,
};
use crate::{
    Error,
    error::cause_of,
    journal::{
        Doubt,
        applied::Applications,
        format::Blake3,
        ledger::{Earlier, Fact, Ledger},
        marks::{Mark, MarkLayout},
        recall::DocumentHashes,
    },
    store::database::content_of,
};

pub(super) enum Redo {
    /// The document has had nothing of this bundle.
    Needless,
    From(String, Applications),
    Edited,
    /// Why there is no original, worded as the end of a sentence.
    Refused(String),
}

pub(super) struct Redoer<'a> {
    pub ledger: &'a Ledger,
    pub scripts: &'a ScriptSet<'a>,
    pub originals: Originals,
}

/// Where a document is: its file, with the digest of that, and its index there.
pub(in crate::migrate) type Place<'p> = (Option<(&'p Path, Blake3)>, u64);

impl Redoer<'_> {
    pub fn start(&mut self, text: &str, now: &Comparison, place: Place<'_>) -> Result<Redo, Error> {
        let ours = || now.applied.iter().zip(&now.relations).filter(|(_, relation)| **relation != Relation::Foreign);
        if ours().next().is_none() {
            return Ok(Redo::Needless);
        } else if ours().any(|(application, _)| application.doubt.is_some_and(|doubt| doubt != Doubt::ScriptChanged)) {
            return Ok(Redo::Edited);
        }
        let mut maker = self.maker(text, &now.past, place, None)?;
        loop {
            let (earlier, mark, before) = match maker {
                Ok(Fact { earlier: Some(earlier), mark, before, .. }) => (earlier, mark, before),
                Ok(_) => return Ok(Redo::Edited),
                Err(refusal) => return Ok(refusal),
            };
            let original = match self.originals.text(&earlier, mark.index) {
                Ok(original) => original,
                Err(error) => {
                    let (run, cause) = (&earlier.run.id, cause_of(&error));
                    return Ok(Redo::Refused(format!("its original from run {run} cannot be had, since {cause}")));
                }
            };
            if !mark.is_redone && Comparison::new(self.scripts, &before).outdated().is_none() {
                return Ok(lost_work(now, &before).map_or(Redo::From(original, before), |run| {
                    Redo::Refused(format!(
                        "what run {run} applied to it is not in this bundle, and would be lost. Undo that run first"
                    ))
                }));
            }
            maker = self.maker(&original, &before, (earlier.record.input(), mark.index), Some(&earlier))?;
        }
    }

    /// The change that put a document in its place, where its file has the very bytes that runs left there.
    fn placed_maker(&self, (file, index): Place<'_>, later: Option<&Arc<Earlier>>) -> Result<Option<Fact>, Error> {
        let Some((path, digest)) = file else { return Ok(None) };
        let is_source = |earlier: &Arc<Earlier>| earlier.record.after == digest && is_before(earlier, later);
        let Some(earlier) = self.ledger.written_to(path)?.into_iter().find(is_source) else { return Ok(None) };
        match earlier.run.mark_at(&earlier.record, index) {
            Some(mark) if mark.is_changed => self.ledger.fact(&earlier, mark).map(Some),
            Some(_) => self.placed_maker((earlier.record.input().or(file), index), Some(&earlier)),
            None => Ok(None),
        }
    }

    /// The mark of the change that made a text. Several originals may give one result, and then only its place tells.
    fn maker(
        &self,
        text: &str,
        past: &Applications,
        place: Place<'_>,
        later: Option<&Arc<Earlier>>,
    ) -> Result<Result<Fact, Redo>, Error> {
        if let Some(fact) = self.placed_maker(place, later)? {
            return Ok(Ok(fact));
        }
        let seen = DocumentHashes::new(text, self.scripts.bundle.dialect);
        let mut facts = self.ledger.with_content(seen.content.hash, MarkLayout::Format2)?;
        let older = self.ledger.with_content(seen.text, MarkLayout::Format1)?;
        facts.list.extend(older.list);
        let is_older = |earlier: &Arc<Earlier>| is_before(earlier, later);
        facts.list.retain(|fact| {
            fact.mark.is_changed && seen.is_result_of(&fact.mark) && fact.earlier.as_ref().is_some_and(is_older)
        });
        facts.list.sort_by_key(|fact| !fact.is_standing());
        if let Some(first) = facts.list.first() {
            let mut rivals = facts.list.iter().filter(|fact| fact.is_standing() == first.is_standing());
            let is_sole =
                !facts.is_partial && !older.is_partial && rivals.all(|fact| fact.mark.before == first.mark.before);
            let several = "several originals gave this same result, and its file has changed or moved since";
            return Ok(if is_sole { Ok(first.clone()) } else { Err(Redo::Refused(several.to_owned())) });
        }
        // In format 1, a database's documents had no marks.
        let id = mstudio_document::parse(text).ok().and_then(|value| Some(value["_id"].as_str()?.to_owned()));
        let writes = id.map_or(Ok(Vec::new()), |id| self.ledger.stored_as(&id))?;
        let is_maker =
            |write: &Arc<Earlier>| write.is_format_1() && is_older(write) && write.record.after == content_of(text);
        Ok(writes.into_iter().find(is_maker).ok_or(Redo::Edited).map(|write| {
            let before = past.iter().filter(|application| application.run != write.run.id).cloned().collect();
            Fact { earlier: Some(write), mark: Mark::default(), before, after: past.clone() }
        }))
    }
}

fn is_before(earlier: &Earlier, later: Option<&Arc<Earlier>>) -> bool {
    later.is_none_or(|later| earlier.order() < later.order())
}

/// The id of a run that applied work since `before` which the bundle would not apply again.
fn lost_work<'c>(now: &'c Comparison, before: &Applications) -> Option<&'c str> {
    let since = |wanted: Relation| {
        let with_relation = now.applied.iter().zip(&now.relations).filter(move |(_, relation)| **relation == wanted);
        let certain =
            with_relation.map(|(application, _)| application).filter(|application| application.doubt.is_none());
        certain.filter(|application| !before.iter().any(|older| older.is_same_work(application)))
    };
    // Each new script may be the mended form of one that is gone.
    let new = now.states.iter().filter(|state| matches!(state, State::Doubtful(Doubt::ScriptReplaced, _))).count();
    since(Relation::Foreign).chain(since(Relation::Gone).skip(new)).next().map(|application| application.run.as_str())
}
