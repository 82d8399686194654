//! A change as a plain sentence: "Header: width 0.4 becomes 40".

use std::{collections::HashMap, fmt};

use mstudio_dialects::StepReport;
use mstudio_document::{Cause, Change, ChangeKind, Rule};
use serde::Serialize;
use ts_rs::TS;

use super::{
    grouping::Topic,
    shown_change::origin_of,
    wording::{self, Spot},
};
use crate::DocumentReport;

const LONGEST_SUBJECT: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Role {
    Words,
    /// What the value is called.
    Name,
    Old,
    New,
}

/// A stretch of a sentence. Only `Role::Words` is ours: the rest is the user's text.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, TS)]
pub struct Phrase {
    pub role: Role,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct Sentence {
    pub kind: ChangeKind,
    /// The part of the document that it is about. A step that works on all of it is a script, and is not named.
    pub subject: Option<String>,
    pub phrases: Vec<Phrase>,
    /// What leads to the value, from the subject.
    pub within: String,
    /// In how many entries of a list the same thing happens.
    pub times: usize,
    /// The new value comes from the clock or from chance, so the one shown is an example.
    pub varies: bool,
    /// `times` and `within` in words: "4 times in answers".
    pub scope: String,
    /// `within` without the numbers of entries, which holds for every entry.
    #[serde(skip)]
    pub(super) within_any: String,
    #[serde(skip)]
    pub(super) topic: Topic,
}

fn scope_of(times: usize, within: &str) -> String {
    let times = (times > 1).then(|| format!("{} times", wording::grouped(times)));
    let within = (!within.is_empty()).then(|| format!("in {within}"));
    times.into_iter().chain(within).collect::<Vec<_>>().join(" ")
}

impl Sentence {
    /// Makes it speak of `times` entries of its lists, in place of one particular entry.
    pub(super) fn stand_for(&mut self, times: usize) {
        self.within.clone_from(&self.within_any);
        (self.times, self.scope) = (times, scope_of(times, &self.within));
    }

    fn new(step: &StepReport, change: &Change, varies: bool) -> Self {
        let (spot, end) = (Spot::new(origin_of(change), &step.pointer), Spot::new(&change.pointer, &step.pointer));
        let (before, after) =
            (change.before.as_deref().unwrap_or_default(), change.after.as_deref().unwrap_or_default());
        let mut phrases = Vec::new();
        let mut say = |role, text: &str| phrases.push(Phrase { role, text: text.to_owned() });
        match (spot.name.as_str(), spot.entries.as_slice()) {
            ("", []) => say(Role::Words, "the whole content"),
            ("", entries) => say(Role::Words, &format!("entry {}", wording::dotted(entries))),
            (name, []) => say(Role::Name, name),
            (name, entries) => {
                say(Role::Words, &format!("entry {} of ", wording::dotted(entries)));
                say(Role::Name, name);
            }
        }
        let by_rule = |rule| change.cause == Some(Cause::Rule(rule));
        match change.kind {
            ChangeKind::Changed => {
                let (old, new) = wording::values(before, after);
                if before == "null" {
                    say(Role::Words, " had no value, and");
                } else {
                    say(Role::Words, " ");
                    say(Role::Old, &old);
                }
                if after == "null" {
                    say(Role::Words, " is emptied");
                } else {
                    say(Role::Words, " becomes ");
                    say(Role::New, &new);
                }
            }
            ChangeKind::Added if after == "null" => say(Role::Words, " is added, with no value"),
            ChangeKind::Added => {
                say(Role::Words, if by_rule(Rule::Default) { " is added, with the default " } else { " is added as " });
                say(Role::New, &wording::value(after));
            }
            ChangeKind::Removed => {
                say(Role::Words, " is removed");
                if by_rule(Rule::Undeclared) {
                    say(Role::Words, ", since the new version no longer has it");
                }
                if before == "null" {
                    say(Role::Words, "; it had no value");
                } else {
                    say(Role::Words, "; it was ");
                    say(Role::Old, &wording::value(before));
                }
            }
            ChangeKind::Renamed => {
                say(Role::Words, " is renamed to ");
                say(Role::Name, &end.name);
            }
            ChangeKind::Moved if change.is_moved_key() => say(Role::Words, " moves to another place in the order"),
            ChangeKind::Moved => say(Role::Words, &format!(" moves to position {}", wording::dotted(&end.entries))),
        }
        Self {
            kind: change.kind,
            subject: subject_of(step),
            phrases,
            scope: scope_of(1, &spot.within),
            within: spot.within,
            within_any: spot.within_any,
            times: 1,
            varies,
            topic: Topic::of(change, &step.pointer),
        }
    }
}

pub(super) fn subject_of(step: &StepReport) -> Option<String> {
    (!step.pointer.is_empty()).then(|| wording::cut(&step.name, LONGEST_SUBJECT))
}

impl fmt::Display for Sentence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.subject.iter().try_for_each(|subject| write!(out, "{subject}: "))?;
        self.phrases.iter().try_for_each(|phrase| out.write_str(&phrase.text))
    }
}

/// All that happens to one document.
#[derive(Clone, Debug, Default)]
pub struct Story {
    pub sentences: Vec<Sentence>,
    /// Whether the host's record of the version is brought up to date.
    pub is_stamped: bool,
    /// How many changes lost their sentences to [`Self::drop_sentences`].
    untold: usize,
}

impl Story {
    pub fn changes(&self) -> usize {
        self.untold + self.sentences.iter().map(|sentence| sentence.times).sum::<usize>()
    }

    /// Frees the sentences' memory, and keeps the count of changes.
    pub fn drop_sentences(&mut self) {
        (self.untold, self.sentences) = (self.changes(), Vec::new());
    }

    /// What is to be said after the sentences.
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        let untold = (self.untold > 0).then(|| {
            let changes = wording::counted(self.untold, "change", "changes");
            format!("With this many documents, its {changes} can be shown only in the overview.")
        });
        untold.into_iter().chain(self.is_stamped.then(|| "The record of its version is brought up to date.".to_owned()))
    }

    /// A failed document's story is empty, since none of its changes is written.
    pub fn of(report: &DocumentReport) -> Self {
        let mut story = Self::default();
        // A step may change a part that another step works on. The sentence then takes that other step's name.
        let parts: HashMap<_, _> = report.steps.iter().map(|step| (step.pointer.as_str(), step)).collect();
        let owner = |path: &str| {
            let above = path.rmatch_indices('/').map(|(end, _)| &path[..end]);
            above.filter(|above| !above.is_empty()).find_map(|above| parts.get(above).copied())
        };
        let steps = report.steps.iter().filter(|_| report.status == mstudio_dialects::Status::Changed);
        for step in steps {
            let mut index_of = HashMap::new();
            for change in &step.changes {
                if change.is_stamp() {
                    story.is_stamped = true;
                    continue;
                }
                let sentence = Sentence::new(owner(&change.pointer).unwrap_or(step), change, report.varies(change));
                let next_index = story.sentences.len();
                let at = *index_of
                    .entry((sentence.subject.clone(), sentence.topic.clone(), sentence.phrases.clone()))
                    .or_insert(next_index);
                match story.sentences.get_mut(at) {
                    Some(first) => first.stand_for(first.times + 1),
                    None => story.sentences.push(sentence),
                }
            }
        }
        story
    }
}
