//! The user's answers to the journal's questions. Each answer starts a new review, which shows what it leads to.

use std::{collections::HashMap, sync::Arc};

use mstudio_engine::{
    journal::Doubt,
    migrate::{Plan, Question, WayOut},
};
use serde::Deserialize;
use ts_rs::TS;

use super::{MigrationFlow, TaskRequest, listing::ListedDocument};
use crate::{Error, Result};

/// Answers name documents by their places, so they hold only for as long as the inputs are those that were reviewed.
#[derive(Clone, Default)]
pub struct Answers {
    pub ways_out: HashMap<(Arc<str>, Option<u64>), WayOut>,
    /// Apply the bundle also to documents that it was applied to before.
    pub again: bool,
    /// Go on after an interrupted run although the bundle has changed since.
    pub resumes_changed: bool,
}

/// Whom an answer is for.
#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "Asked")]
pub enum AnswerTarget {
    Entry(usize),
    /// All that the bundle migrated before it changed.
    Outdated,
    /// All whose past is in doubt for another cause.
    Unsure,
}

pub fn is_outdated(question: &Question) -> bool {
    matches!(question.doubt, Doubt::ScriptChanged | Doubt::ScriptReplaced)
}

impl Answers {
    pub fn of(&self, entry: &ListedDocument) -> Option<WayOut> {
        self.ways_out.get(&(entry.report.source.clone(), entry.report.index)).copied()
    }

    pub fn apply_to(&self, plan: &mut Plan) {
        (plan.ways_out, plan.asks_about_each) = (self.ways_out.clone(), true);
        (plan.again, plan.resumes_changed) = (self.again, self.resumes_changed);
    }
}

impl MigrationFlow {
    /// With no `way`, the earlier answer is taken back.
    pub fn answer(&mut self, request: TaskRequest, asked: AnswerTarget, way: Option<WayOut>) -> Result<()> {
        self.review_with_answers(request, |answers, entries| {
            let is_asked = |(at, entry): &(usize, &ListedDocument)| match asked {
                AnswerTarget::Entry(chosen) => *at == chosen,
                AnswerTarget::Outdated => entry.question.as_ref().is_some_and(is_outdated),
                AnswerTarget::Unsure => entry.question.as_ref().is_some_and(|question| !is_outdated(question)),
            };
            for (_, entry) in entries.iter().enumerate().filter(is_asked) {
                let place = (entry.report.source.clone(), entry.report.index);
                match way {
                    None => _ = answers.ways_out.remove(&place),
                    Some(way) if entry.question.as_ref().is_some_and(|question| question.ways.contains(&way)) => {
                        answers.ways_out.insert(place, way);
                    }
                    Some(_) => {}
                }
            }
            // Redoing what an interrupted run wrote also answers whether to go on.
            answers.resumes_changed |= matches!((asked, way), (AnswerTarget::Outdated, Some(WayOut::Redo)));
        })
    }

    pub fn resume_changed(&mut self, request: TaskRequest) -> Result<()> {
        self.review_with_answers(request, |answers, _| answers.resumes_changed = true)
    }

    fn review_with_answers(
        &mut self,
        request: TaskRequest,
        change: impl FnOnce(&mut Answers, &[ListedDocument]),
    ) -> Result<()> {
        self.begin_change()?;
        let review = self.review.as_ref().ok_or_else(|| Error::new("Only a review asks questions."))?;
        if review.stale.is_some() {
            // The review on show says why it no longer holds.
            return Ok(());
        }
        let mut answers = Answers::clone(&review.listing.answers);
        change(&mut answers, &review.listing.entries.list);
        self.start_review(request, answers)
    }
}
