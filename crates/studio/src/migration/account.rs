//! What the view says about one document, or about all of them: problems first, then changes.

use mstudio_engine::{
    Finding, Severity,
    report::{Advice, Recurring, Sentence},
};
use serde::Serialize;
use ts_rs::TS;

use super::{
    entries::EntryRow,
    listing::{DocumentListing, ListedDocument, ListedProblem},
};
use crate::rows::{Page, Viewport};

/// Nobody pastes more findings than this into a message.
const MOST_FOR_AUTHOR: usize = 50;

#[derive(Debug, Serialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum AccountRow {
    Title {
        text: &'static str,
    },
    Advice {
        advice: Advice,
        /// Only in the overview.
        among: Option<Among>,
    },
    Change {
        sentence: Sentence,
    },
    Recurring {
        recurring: Recurring,
    },
    Remark {
        text: String,
    },
}

/// The documents that have a problem.
#[derive(Debug, Serialize, TS)]
pub struct Among {
    documents: usize,
    /// The first of them.
    entry: usize,
    name: String,
}

/// What stands above an account. The overview has no row and no place.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct AccountHeading {
    row: Option<EntryRow>,
    place: Option<String>,
    has_for_author: bool,
}

/// A row that has not been worded yet, since most are never in view.
enum AccountItem<'a> {
    Title(&'static str),
    Finding(&'a Finding, Option<&'a ListedDocument>),
    Problem(&'a ListedProblem),
    Change(&'a Sentence),
    Recurring(&'a Recurring),
    Remark(String),
}

fn titled<'a>(
    title: &'static str,
    items: impl IntoIterator<Item = AccountItem<'a>>,
) -> impl Iterator<Item = AccountItem<'a>> {
    let mut items = items.into_iter().peekable();
    items.peek().map(|_| AccountItem::Title(title)).into_iter().chain(items)
}

impl DocumentListing {
    fn items(&self, entry: Option<usize>) -> Vec<AccountItem<'_>> {
        let Some(entry) = entry.and_then(|at| self.entries.list.get(at)) else {
            let of_bundle = self.findings.iter().map(|finding| AccountItem::Finding(finding, None));
            let partial =
                self.digest.is_partial.then(|| AccountItem::Remark("Rarer changes are not listed here.".into()));
            let changes = self.digest.kinds().into_iter().map(AccountItem::Recurring).chain(partial);
            return titled("About the bundle", of_bundle)
                .chain(titled("Problems", self.entries.problems.iter().map(AccountItem::Problem)))
                .chain(titled("The changes at a glance", changes))
                .collect();
        };
        let mut findings: Vec<_> = entry.report.findings.iter().collect();
        findings.sort_by_key(|finding| finding.severity);
        let changes =
            entry.story.sentences.iter().map(AccountItem::Change).chain(entry.story.remarks().map(AccountItem::Remark));
        let (notes, problems): (Vec<_>, _) =
            findings.into_iter().partition(|finding| finding.severity == Severity::Note);
        let item = |finding| AccountItem::Finding(finding, Some(entry));
        titled("Problems", problems.into_iter().map(item))
            .chain(titled("Changes", changes))
            .chain(titled("Notes", notes.into_iter().map(item)))
            .collect()
    }

    fn word(&self, item: &AccountItem<'_>) -> AccountRow {
        let advice = |finding, entry: Option<&ListedDocument>| {
            Advice::new(&self.bundle, finding, entry.map(|entry| &entry.report))
        };
        match *item {
            AccountItem::Title(text) => AccountRow::Title { text },
            AccountItem::Finding(finding, entry) => AccountRow::Advice { advice: advice(finding, entry), among: None },
            AccountItem::Problem(&ListedProblem { first: (at, index), documents, .. }) => {
                let entry = &self.entries.list[at];
                let advice = advice(&entry.report.findings[index], Some(entry));
                AccountRow::Advice { advice, among: Some(Among { documents, entry: at, name: entry.name.clone() }) }
            }
            AccountItem::Change(sentence) => AccountRow::Change { sentence: sentence.clone() },
            AccountItem::Recurring(recurring) => AccountRow::Recurring { recurring: recurring.clone() },
            AccountItem::Remark(ref text) => AccountRow::Remark { text: text.clone() },
        }
    }

    pub fn heading(&self, entry: Option<usize>) -> AccountHeading {
        let entry = entry.filter(|at| *at < self.entries.list.len());
        let place = entry.map(|at| self.entries.list[at].report.place());
        AccountHeading { row: entry.map(|at| self.row(at)), place, has_for_author: !self.for_author(entry).is_empty() }
    }

    /// Without `entry`, the overview.
    pub fn account(&self, entry: Option<usize>, view: Viewport) -> Page<AccountRow> {
        view.page(&self.items(entry), |item| self.word(item))
    }

    /// All that an account has for the bundle's author, ready to paste. It may be empty.
    pub fn for_author(&self, entry: Option<usize>) -> String {
        let items = self.items(entry);
        let findings = items.iter().filter(|item| matches!(item, AccountItem::Finding(..) | AccountItem::Problem(_)));
        let messages = findings.filter_map(|item| match self.word(item) {
            AccountRow::Advice { advice, among: Some(Among { documents: count @ 2.., .. }) } => {
                Some(format!("{} (The same happens to {} more.)", advice.for_author?, count - 1))
            }
            AccountRow::Advice { advice, .. } => advice.for_author,
            _ => None,
        });
        messages.take(MOST_FOR_AUTHOR).collect::<Vec<_>>().join("\n\n")
    }
}
