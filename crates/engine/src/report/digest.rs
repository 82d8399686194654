//! The same change in many documents, said once, since nobody can read ten thousand of them.

use std::collections::HashMap;

use serde::Serialize;
use ts_rs::TS;

use super::{Sentence, Story, grouping::Topic};

/// Bounds memory where no two documents use the same keys.
const MOST_KINDS: usize = 2000;

#[derive(Clone, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Recurring {
    /// The first of its kind.
    pub sentence: Sentence,
    /// Whether the others have other values.
    pub is_example: bool,
    pub documents: usize,
    #[serde(skip)]
    last_document: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Digest {
    kinds: Vec<Recurring>,
    places: HashMap<Topic, usize>,
    documents: usize,
    /// Whether there were more kinds of change than it holds.
    pub is_partial: bool,
}

impl Digest {
    /// Counts one document. Returns the indexes of the kinds of change that it has, for [`Self::recount`].
    pub fn add(&mut self, story: &Story) -> Vec<usize> {
        let mut counted = Vec::new();
        self.documents += 1;
        for sentence in &story.sentences {
            if let Some(&at) = self.places.get(&sentence.topic) {
                let kind = &mut self.kinds[at];
                kind.is_example |= kind.sentence.phrases != sentence.phrases;
                kind.sentence.varies |= sentence.varies;
                if std::mem::replace(&mut kind.last_document, self.documents) != self.documents {
                    kind.documents += 1;
                    counted.push(at);
                }
            } else if self.kinds.len() < MOST_KINDS {
                counted.push(self.kinds.len());
                self.places.insert(sentence.topic.clone(), self.kinds.len());
                let mut sentence = Sentence { subject: None, position: None, ..sentence.clone() };
                sentence.stand_for(1);
                self.kinds.push(Recurring { sentence, is_example: false, documents: 1, last_document: self.documents });
            } else {
                self.is_partial = true;
            }
        }
        counted
    }

    /// Takes a document out of the kinds that [`Self::add`] gave for it, or puts it back.
    pub fn recount(&mut self, kinds: &[usize], by: isize) {
        kinds.iter().for_each(|&at| self.kinds[at].documents = self.kinds[at].documents.saturating_add_signed(by));
    }

    /// The kinds of change, the commonest first.
    pub fn kinds(&self) -> Vec<&Recurring> {
        let mut kinds: Vec<_> = self.kinds.iter().filter(|kind| kind.documents > 0).collect();
        kinds.sort_by_key(|kind| std::cmp::Reverse(kind.documents));
        kinds
    }
}
