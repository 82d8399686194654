//! After a worker has had a document: what its report says, and what the journal is to record.

use std::{collections::BTreeMap, sync::Arc};

use mstudio_dialects::{Effect, Finding, ScriptUse, Status};

use super::{
    Decision, DocumentSelector, Question, ScriptSet, WayOut,
    comparison::{Comparison, Relation, State},
    messages::{self, Unsettled},
    redo::Redo,
};
use crate::{
    Outcome,
    journal::{
        Doubt,
        applied::{Application, Applications, AppliedScript, AppliedWork},
        content::Content,
        format::Blake3,
        marks::Mark,
        recorder::NewMark,
    },
    migrate::walk::keep_stored,
    store::is_url,
    worker::protocol::{Hashes, Worked},
};

/// How many pairs of pasts stay in memory.
const CACHED_PASTS: usize = 64;

#[derive(Default)]
pub(in crate::migrate) struct Settled {
    /// Whether the document has had the bundle before.
    pub is_migrated: bool,
    pub question: Option<Question>,
    /// For every document with a past, so that the past stays known when its file is rewritten.
    pub mark: Option<NewMark>,
}

/// What a document's pasts before and after depend on.
#[derive(PartialEq)]
struct PastsKey {
    scripts: ScriptUse,
    had: Vec<u32>,
    has_had_doubtful: bool,
}

pub(in crate::migrate) struct Settler<'a> {
    scripts: &'a ScriptSet<'a>,
    run: &'a str,
    /// What the scripts have loaded so far that no checksum covers.
    reads: BTreeMap<String, Blake3>,
    pasts: Vec<(Arc<Comparison>, PastsKey, (Applications, Applications))>,
}

impl<'a> Settler<'a> {
    pub fn new(scripts: &'a ScriptSet<'a>, run: &'a str) -> Self {
        Self { scripts, run, reads: BTreeMap::new(), pasts: Vec::new() }
    }

    pub fn settle(
        &mut self,
        outcome: &mut Outcome,
        mut worked: Worked,
        decision: Decision,
        address: impl FnOnce() -> DocumentSelector,
    ) -> Settled {
        for path in std::mem::take(&mut worked.loaded).into_iter().filter(|path| !self.scripts.imports(path)) {
            if !self.reads.contains_key(&path) {
                self.reads.insert(path.clone(), self.scripts.digest_of(&path));
                self.pasts.clear();
            }
        }
        let original = decision
            .stored_text
            .clone()
            .and_then(|stored| std::mem::replace(&mut outcome.document.text, Ok(stored)).ok());
        let (index, (hash, id)) = (outcome.report.index.unwrap_or(0), decision.hashes);
        let (stored, mark) = (&decision.stored.past, Mark { index, before: hash, after: hash, id, ..Mark::default() });
        let mut settled = Settled {
            mark: (!stored.is_empty()).then(|| NewMark { mark, before: stored.clone(), after: stored.clone() }),
            ..Settled::default()
        };
        let is_unreadable = outcome.report.findings.iter().any(|finding| finding.in_input && finding.is_error());
        if outcome.document.is_passed_over || is_unreadable {
            return settled;
        }
        if !stored.is_empty() {
            // A run that finds the work done already must not warn that it had no effect.
            outcome.report.effect = Effect::Seen;
        }
        if decision.is_replayed {
            leave(outcome, Status::Unchanged, messages::already_migrated(self.run));
            return Settled { is_migrated: true, ..settled };
        }
        // Under `--strict`, a warning fails also a document that the scripts leave as it is.
        let is_idle = !worked.is_changed && !outcome.report.findings.iter().any(Finding::is_error);
        if let Some((finding, question)) = self.conflict(&decision, &worked.scripts, is_idle, address) {
            leave(outcome, Status::Conflict, finding);
            return Settled { question, ..settled };
        }
        // A filter has left it out, which is no reason to put its original back.
        if original.is_some() && is_idle && worked.scripts == ScriptUse::default() {
            outcome.report.values = None;
            return settled;
        }
        let asked = &worked.scripts.asked;
        let is_decided = asked.iter().any(|script| decision.start.is_doubtful(*script));
        let is_marked = is_decided && decision.way == Some(WayOut::MarkMigrated);
        let had = decision.counted.had(decision.way);
        let has_run = !worked.scripts.by_record.is_empty() || asked.iter().any(|script| !had.contains(script));
        if original.is_none()
            && is_idle
            && let Some((finding, question)) = self.note(&decision, is_marked)
        {
            if has_run {
                outcome.report.findings.push(finding);
            } else {
                leave(outcome, Status::Unchanged, finding);
            }
            (settled.is_migrated, settled.question) = (true, question);
        }
        if outcome.report.status == Status::Failed || !(worked.is_changed || is_marked || original.is_some()) {
            return settled;
        }
        let key = PastsKey { scripts: worked.scripts, had, has_had_doubtful: is_marked };
        let (before, after) = self.pasts(&decision.start, key);
        let changed = |hashes: Hashes| {
            let Hashes { before, after, id, traces } = hashes;
            Mark { index, before, after, id, traces, is_changed: true, is_decided, ..Mark::default() }
        };
        settled.mark = match (original, worked.hashes) {
            (Some(original), hashes) => {
                let is_same = redo(outcome, &original);
                settled.is_migrated = is_same;
                // The bundle may now leave the original as it is.
                let result = hashes.map_or_else(|| Mark { after: Content::read(&original).0.hash, ..mark }, changed);
                let mark = Mark { before: hash, is_changed: !is_same, is_decided: is_same, is_redone: true, ..result };
                Some(NewMark { mark, before: if is_same { after.clone() } else { stored.clone() }, after })
            }
            (None, Some(hashes)) => Some(NewMark { mark: changed(hashes), before, after }),
            (None, None) => Some(NewMark { mark: Mark { is_decided, ..mark }, after: before.clone(), before }),
        };
        settled
    }

    fn conflict(
        &self,
        decision: &Decision,
        used: &ScriptUse,
        is_idle: bool,
        address: impl FnOnce() -> DocumentSelector,
    ) -> Option<(Finding, Option<Question>)> {
        // A document whose own record says that it lacks the bundle is no edited result of it.
        let is_fresh = !is_idle && used.asked.is_empty();
        let refusal = match &decision.redo {
            Redo::Edited if !is_fresh => Some(messages::EDITED),
            Redo::Refused(why) if !is_fresh => Some(why.as_str()),
            _ => None,
        };
        if let Some(why) = refusal {
            return Some((messages::not_redone(why), None));
        } else if is_idle || matches!(decision.way, Some(WayOut::AsNew | WayOut::MarkMigrated)) {
            return None;
        }
        let Comparison { states, applied, relations, .. } = &*decision.counted;
        let states = || used.asked.iter().map(|index| (&self.scripts.list[*index as usize], states[*index as usize]));
        let doubts = states().filter_map(|(script, state)| match state {
            State::Doubtful(doubt, at) => Some((doubt, &applied[at], script.name.as_str())),
            _ => None,
        });
        let (doubt, cause, _) = doubts.clone().min_by_key(|(doubt, ..)| *doubt)?;
        let unsettled = Unsettled {
            doubt,
            run: &cause.run,
            scripts: doubts.map(|(.., name)| name).collect(),
            applied: cause.script().map_or("it", |script| &script.name),
            is_vague: relations.contains(&Relation::Vague),
            has_had_others: states().any(|(_, state)| matches!(state, State::Had(_))),
        };
        Some((unsettled.finding(address()), Some(unsettled.question())))
    }

    /// Explains a document that the scripts leave as it is.
    fn note(&self, decision: &Decision, is_marked: bool) -> Option<(Finding, Option<Question>)> {
        let Comparison { applied, relations, .. } = &*decision.counted;
        if is_marked {
            return Some((messages::marked(), None));
        } else if let Some(outdated) = decision.counted.outdated().filter(|_| decision.way.is_none()) {
            let question = Question { doubt: Doubt::ScriptChanged, ways: vec![WayOut::Redo] };
            return Some((messages::outdated(&outdated.run), Some(question)));
        }
        let (last, _) = applied.iter().zip(relations).rfind(|(_, relation)| matches!(relation, Relation::Is(_)))?;
        Some((messages::already_migrated(&last.run), None))
    }

    fn pasts(&mut self, start: &Arc<Comparison>, key: PastsKey) -> (Applications, Applications) {
        if let Some((.., pasts)) = self.pasts.iter().find(|known| Arc::ptr_eq(&known.0, start) && known.1 == key) {
            return pasts.clone();
        }
        let ScriptUse { asked, by_record } = &key.scripts;
        let all = Vec::from_iter(0..self.scripts.list.len() as u32);
        let by_record = if self.scripts.is_whole_bundle && asked.is_empty() { &all } else { by_record };
        let mut before = start.settled(self.scripts, asked, key.has_had_doubtful);
        let ran: Vec<_> = asked.iter().filter(|script| !key.had.contains(script)).chain(by_record).collect();
        let ran = ran.into_iter().map(|index| {
            let may_read = self.scripts.may_read(*index as usize);
            let reads = self.reads.clone().into_iter().filter(|_| may_read).collect();
            let work = AppliedWork::Script(AppliedScript { reads, ..self.scripts.list[*index as usize].clone() });
            Application { work, run: self.run.to_owned(), doubt: None }
        });
        let ran: Vec<_> = ran.collect();
        // The document's own record has said that it lacked these.
        let is_disproved =
            |old: &AppliedScript| by_record.iter().any(|index| self.scripts.list[*index as usize].name == old.name);
        before.retain(|old| old.doubt.is_none() || !old.script().is_some_and(is_disproved));
        let kept = before.iter().filter(|old| !ran.iter().any(|new| new.is_same_work(old)));
        let pasts = (before.as_slice().into(), kept.chain(&ran).cloned().collect());
        self.pasts.truncate(CACHED_PASTS);
        self.pasts.insert(0, (start.clone(), key, pasts));
        self.pasts[0].2.clone()
    }
}

/// Drops all that the scripts did and said.
fn leave(outcome: &mut Outcome, status: Status, finding: Finding) {
    outcome.output = None;
    outcome.report.findings.clear();
    outcome.report.steps.clear();
    outcome.report.trace = None;
    keep_stored(&mut outcome.report, status, finding);
}

/// Compares a result that was made from an original with what is stored, and says whether they are the same.
fn redo(outcome: &mut Outcome, original: &str) -> bool {
    let stored = outcome.document.text.as_deref().unwrap_or_default();
    let result = outcome.output.take().unwrap_or_else(|| original.to_owned());
    // A database rewrites spacing and numbers, so its documents are compared by value.
    let is_same = match is_url(&outcome.document.source) {
        true => Content::read(&result).0.hash == Content::read(stored).0.hash,
        false => result.trim_ascii() == stored.trim_ascii(),
    };
    if is_same {
        leave(outcome, Status::Unchanged, messages::redone(true));
    } else {
        (outcome.output, outcome.report.status) = (Some(result), Status::Changed);
        outcome.report.findings.push(messages::redone(false));
    }
    is_same
}
