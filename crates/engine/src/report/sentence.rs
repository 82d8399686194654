//! A change as a plain sentence: "Header: width 0.4 becomes 40".

use std::{
    collections::{HashMap, HashSet},
    fmt,
};

use mstudio_dialects::{Dialect, Status, StepReport};
use mstudio_document::{Cause, Change, ChangeKind, Rule, parse};
use serde::Serialize;
use ts_rs::TS;

use super::{
    grouping::Topic,
    parts::{positions, subject_of},
    shown_change::origin_of,
    wording::{self, Spot},
};
use crate::DocumentReport;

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
    /// Where the subject stands, which tells it from others of its name: "App 3.2, in Pick cycle".
    pub position: Option<String>,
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
    /// Only the order of keys changes, which no user sees.
    #[serde(skip)]
    pub(super) is_reordering: bool,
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

    /// `successor` is the addition that a removed value was turned into.
    fn new(
        dialect: Option<&dyn Dialect>,
        step: &StepReport,
        change: &Change,
        successor: Option<&Change>,
        varies: bool,
    ) -> Self {
        let spot_of = |path| Spot::in_words_of(dialect, path, &step.pointer);
        let (spot, end) = (spot_of(origin_of(change)), spot_of(&successor.unwrap_or(change).pointer));
        let (before, after) =
            (change.before.as_deref().unwrap_or_default(), change.after.as_deref().unwrap_or_default());
        let hosts_words = |json: &str| dialect?.words_for_object(&json.starts_with('{').then(|| parse(json).ok())??);
        let value = |json: &str| hosts_words(json).unwrap_or_else(|| wording::value(json));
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
            _ if let Some(successor) = successor => {
                say(Role::Words, " ");
                say(Role::Old, &value(before));
                say(Role::Words, " becomes ");
                say(
                    Role::Name,
                    &if end.within == spot.within && end.entries.is_empty() { end.name.clone() } else { end.whole() },
                );
                say(Role::Words, " ");
                say(Role::New, &value(successor.after.as_deref().unwrap_or_default()));
            }
            ChangeKind::Changed => {
                let (old, new) = wording::values(before, after);
                let (old, new) = (hosts_words(before).unwrap_or(old), hosts_words(after).unwrap_or(new));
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
                say(Role::New, &value(after));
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
                    say(Role::Old, &value(before));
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
            kind: if successor.is_some() { ChangeKind::Changed } else { change.kind },
            subject: subject_of(step),
            position: None,
            is_reordering: change.is_moved_key(),
            phrases,
            scope: scope_of(1, &spot.within),
            within: spot.within,
            within_any: spot.within_any,
            times: 1,
            varies,
            topic: successor.map_or_else(
                || Topic::of(change, &step.pointer),
                |new| Topic::of_conversion(change, new, &step.pointer),
            ),
        }
    }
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
    /// Says how many parts were stamped although their script changed nothing.
    unconverted: Option<String>,
}

impl Story {
    pub fn changes(&self) -> usize {
        self.untold + self.sentences.iter().map(|sentence| sentence.times).sum::<usize>()
    }

    /// Whether the sentence at this index is the first about its part, and so needs a heading.
    pub fn begins_part(&self, at: usize) -> bool {
        let (sentence, previous) = (&self.sentences[at], self.sentences[..at].last());
        sentence.subject.is_some() && previous.is_none_or(|previous| previous.position != sentence.position)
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
        let stamped = self.is_stamped.then(|| "The record of its version is brought up to date.".to_owned());
        untold.into_iter().chain(stamped).chain(self.unconverted.clone())
    }

    /// A failed document's story is empty, since none of its changes is written.
    pub fn of(report: &DocumentReport) -> Self {
        Self::new(report, None)
    }

    /// As [`Self::of`], in the words that the host's users know.
    pub fn in_words_of(dialect: &dyn Dialect, report: &DocumentReport) -> Self {
        let count: usize = report.stamping.passed_over.iter().map(|held| held.count as usize).sum();
        let unconverted = (count > 0 && report.status == Status::Changed).then(|| {
            let parts = wording::counted(count, dialect.nouns().step, dialect.nouns().steps);
            format!("That includes {parts} in which the bundle converted nothing.")
        });
        Self { unconverted, ..Self::new(report, Some(dialect)) }
    }

    fn new(report: &DocumentReport, dialect: Option<&dyn Dialect>) -> Self {
        let mut story = Self::default();
        let steps = if report.status == Status::Changed { &report.steps[..] } else { &[] };
        // A step may change a part that another step works on. The sentence then stands under that other step.
        let parts: HashMap<_, _> = steps.iter().enumerate().map(|(at, step)| (step.pointer.as_str(), at)).collect();
        let owner = |path: &str| {
            let above = path.rmatch_indices('/').map(|(end, _)| &path[..end]);
            above.filter(|above| !above.is_empty()).find_map(|above| parts.get(above).copied())
        };
        let successors: HashMap<_, _> =
            report.conversions.iter().map(|pair| ((pair.step, pair.removed), pair.added)).collect();
        let told: HashSet<_> = report.conversions.iter().map(|pair| (pair.step, pair.added)).collect();
        let mut by_step = vec![Vec::<Sentence>::new(); steps.len()];
        for (step, number) in steps.iter().zip(0..) {
            let mut index_of = HashMap::new();
            for (change, index) in step.changes.iter().zip(0..).filter(|(_, index)| !told.contains(&(number, *index))) {
                if change.is_stamp() {
                    story.is_stamped = true;
                    continue;
                }
                let successor = successors.get(&(number, index)).and_then(|added| step.changes.get(*added as usize));
                let part = owner(&change.pointer).unwrap_or(number as usize);
                let sentence =
                    Sentence::new(dialect, &steps[part], change, successor, report.varies(successor.unwrap_or(change)));
                let sentences = &mut by_step[part];
                let at = *index_of
                    .entry((part, sentence.topic.clone(), sentence.phrases.clone()))
                    .or_insert(sentences.len());
                match sentences.get_mut(at) {
                    Some(first) => first.stand_for(first.times + 1),
                    None => sentences.push(sentence),
                }
            }
        }
        for (sentences, position) in by_step.into_iter().zip(positions(steps)) {
            story
                .sentences
                .extend(sentences.into_iter().map(|sentence| Sentence { position: position.clone(), ..sentence }));
        }
        story
    }
}
