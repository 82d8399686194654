//! The list of a review's or an outcome's documents, as far as it is in view.

use mstudio_engine::{
    migrate::{Question, WayOut},
    report::Standing,
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::listing::DocumentListing;
use crate::rows::{Page, Viewport};

#[derive(Clone, Debug, Default, Deserialize, TS)]
pub struct EntryFilter {
    standing: Option<Standing>,
    text: String,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct EntryRow {
    entry: usize,
    name: String,
    /// Its file's name, where that says more than `name`.
    file: Option<String>,
    standing: Standing,
    is_left_out: bool,
    changes: usize,
    question: Option<Question>,
    answer: Option<WayOut>,
}

impl DocumentListing {
    /// An entry that is left out keeps its place, so that no row moves away under the pointer.
    pub fn matching(&self, filter: &EntryFilter) -> Vec<usize> {
        let text = filter.text.trim().to_lowercase();
        let matches = |at: &usize| {
            let entry = &self.entries.list[*at];
            let words = [&entry.name, &*entry.report.source, entry.report.id.as_deref().unwrap_or_default()];
            filter.standing.is_none_or(|wanted| wanted == entry.standing || wanted == self.standing(*at))
                && (text.is_empty() || words.iter().any(|word| word.to_lowercase().contains(&text)))
        };
        self.entries.order.iter().copied().filter(matches).collect()
    }

    pub fn row(&self, at: usize) -> EntryRow {
        let entry = &self.entries.list[at];
        let file = entry.report.place().rsplit(['/', '\\']).next().map(str::to_owned);
        EntryRow {
            entry: at,
            name: entry.name.clone(),
            file: file.filter(|file| *file != entry.name),
            standing: entry.standing,
            is_left_out: self.left_out[at],
            changes: entry.story.changes(),
            question: entry.question.clone(),
            answer: self.answers.of(entry),
        }
    }

    pub fn rows(&self, filter: &EntryFilter, chosen: Option<usize>, view: Viewport) -> Page<EntryRow> {
        let matching = self.matching(filter);
        let anchor = matching.iter().position(|at| Some(*at) == chosen);
        view.page(&matching, |&at| self.row(at)).anchored(anchor)
    }
}
