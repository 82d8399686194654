//! The queries that the window follows, one for each pane. Their new answers go out with the event that changes them,
//! so that a keystroke costs the window no question, and a pane whose answer is the same no redraw.

use std::{collections::BTreeMap, sync::Mutex};

use serde::Serialize;
use ts_rs::TS;

use super::{Answer, Query, Studio, query::Snapshot};
use crate::{background::lock, editor::hash_of};

/// Of two for one topic, that with the higher `revision` is the newer.
#[derive(Clone, Serialize, TS)]
pub struct TopicAnswer {
    topic: u32,
    revision: u32,
    #[ts(as = "Option<Answer>")]
    answer: Option<serde_json::Value>,
    failure: Option<String>,
}

#[derive(Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct TopicAnswers {
    pub answers: Vec<TopicAnswer>,
    /// The run that waits to hear that these are painted.
    pub waiting_pass: Option<u32>,
}

struct Topic {
    query: Query,
    /// The revision of the results that it was last answered from, or is being.
    results: u32,
    /// The revision and the hash of the last answer that went out.
    sent: (u32, String),
}

#[derive(Default)]
pub struct Topics(Mutex<BTreeMap<u32, Topic>>);

/// Which topics a change may have touched.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Those of the selected diff. The others follow with the next change.
    Diff,
    /// Those that were last answered from older results.
    Results,
    All,
}

impl Topics {
    pub fn unfollow(&self, topic: u32) {
        lock(&self.0).remove(&topic);
    }

    pub fn is_empty(&self) -> bool {
        lock(&self.0).is_empty()
    }

    /// Call it under the lock that `snapshot` was taken under, so that no change falls between the two.
    pub fn follow(&self, topic: u32, query: Query, snapshot: &Snapshot) {
        lock(&self.0).insert(topic, Topic { query, results: snapshot.results.revision, sent: Default::default() });
    }

    /// The topics to answer again from the results of this revision. The same holds for the lock.
    pub fn take_due(&self, results: u32, reach: Reach) -> Vec<(u32, Query)> {
        let is_due = |topic: &Topic| match reach {
            Reach::Diff => matches!(topic.query, Query::Subject { .. } | Query::Changes { .. }),
            Reach::Results => topic.results != results,
            Reach::All => true,
        };
        let mut topics = lock(&self.0);
        let due = topics.iter_mut().filter(|(_, topic)| is_due(topic)).map(|(id, topic)| {
            topic.results = results;
            (*id, topic.query.clone())
        });
        due.collect()
    }

    /// Says whether the window needs this answer: it is newer than the last, and differs from it.
    fn note_sent(&self, answer: &TopicAnswer) -> bool {
        let hash = hash_of(&serde_json::to_vec(&(&answer.answer, &answer.failure)).unwrap_or_default());
        let mut topics = lock(&self.0);
        let topic = topics.get_mut(&answer.topic).filter(|topic| topic.sent.0 <= answer.revision);
        topic.is_some_and(|topic| std::mem::replace(&mut topic.sent, (answer.revision, hash)).1 != topic.sent.1)
    }
}

impl Studio {
    fn answer_topic(&self, topic: u32, query: Query, snapshot: &Snapshot) -> TopicAnswer {
        let (answer, failure) = match self.answer(query, snapshot) {
            Ok(answer) => (serde_json::to_value(answer).ok(), None),
            Err(error) => (None, Some(error.message)),
        };
        TopicAnswer { topic, revision: snapshot.revision, answer, failure }
    }

    /// `replaces` is the topic that the same pane followed before.
    pub(super) fn follow(&self, topic: u32, replaces: Option<u32>, query: Query) -> TopicAnswer {
        let mut state = self.state();
        let snapshot = Snapshot::of(&mut state);
        replaces.into_iter().for_each(|old| self.0.topics.unfollow(old));
        self.0.topics.follow(topic, query.clone(), &snapshot);
        drop(state);
        let answer = self.answer_topic(topic, query, &snapshot);
        self.0.topics.note_sent(&answer);
        answer
    }

    /// Those that the window does not have yet.
    pub(super) fn new_answers(&self, due: Vec<(u32, Query)>, snapshot: &Snapshot) -> Vec<TopicAnswer> {
        let answers = due.into_iter().map(|(topic, query)| self.answer_topic(topic, query, snapshot));
        answers.filter(|answer| self.0.topics.note_sent(answer)).collect()
    }
}
