//! What the view says about one document, or about all of them: problems first, then changes.

use mstudio_engine::{
    Finding, Severity,
    report::{Advice, Recurring, Sentence},
};
use serde::Serialize;
use ts_rs::TS;

use super::{
    entries::EntryRow,
    listing::{Entry, Listing, Problem},
};
use crate::{
    Result, Studio,
    rows::{Page, View},
};

/// Nobody pastes more into a message.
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
#[ts(rename = "AccountHeading")]
pub struct Heading {
    row: Option<EntryRow>,
    place: Option<String>,
    has_for_author: bool,
}

/// A row that has not been worded yet, since most are never in view.
enum Item<'a> {
    Title(&'static str),
    Finding(&'a Finding, Option<&'a Entry>),
    Problem(&'a Problem),
    Change(&'a Sentence),
    Recurring(&'a Recurring),
    Remark(String),
}

fn titled<'a>(title: &'static str, items: impl IntoIterator<Item = Item<'a>>) -> impl Iterator<Item = Item<'a>> {
    let mut items = items.into_iter().peekable();
    items.peek().map(|_| Item::Title(title)).into_iter().chain(items)
}

impl Listing {
    fn items(&self, entry: Option<usize>) -> Vec<Item<'_>> {
        let Some(entry) = entry.and_then(|at| self.entries.list.get(at)) else {
            let own = self.findings.iter().map(|finding| Item::Finding(finding, None));
            let partial = self.digest.is_partial.then(|| Item::Remark("Rarer changes are not listed here.".into()));
            let changes = self.digest.kinds().into_iter().map(Item::Recurring).chain(partial);
            return titled("About the bundle", own)
                .chain(titled("Problems", self.entries.problems.iter().map(Item::Problem)))
                .chain(titled("The changes at a glance", changes))
                .collect();
        };
        let mut findings: Vec<_> = entry.report.findings.iter().collect();
        findings.sort_by_key(|finding| finding.severity);
        let changes = entry.story.sentences.iter().map(Item::Change).chain(entry.story.remarks().map(Item::Remark));
        let (notes, problems): (Vec<_>, _) = findings.into_iter().partition(|own| own.severity == Severity::Note);
        let item = |finding| Item::Finding(finding, Some(entry));
        titled("Problems", problems.into_iter().map(item))
            .chain(titled("Changes", changes))
            .chain(titled("Notes", notes.into_iter().map(item)))
            .collect()
    }

    fn word(&self, item: &Item<'_>) -> AccountRow {
        let advice = |finding, entry: Option<&Entry>| Advice::new(&self.bundle, finding, entry.map(|own| &own.report));
        match *item {
            Item::Title(text) => AccountRow::Title { text },
            Item::Finding(finding, entry) => AccountRow::Advice { advice: advice(finding, entry), among: None },
            Item::Problem(&Problem { first: (at, index), documents, .. }) => {
                let entry = &self.entries.list[at];
                let advice = advice(&entry.report.findings[index], Some(entry));
                AccountRow::Advice { advice, among: Some(Among { documents, entry: at, name: entry.name.clone() }) }
            }
            Item::Change(sentence) => AccountRow::Change { sentence: sentence.clone() },
            Item::Recurring(recurring) => AccountRow::Recurring { recurring: recurring.clone() },
            Item::Remark(ref text) => AccountRow::Remark { text: text.clone() },
        }
    }
}

impl Studio {
    pub(crate) fn heading(&self, entry: Option<usize>) -> Result<Heading> {
        let listing = self.listing()?;
        let entry = entry.filter(|at| *at < listing.entries.list.len());
        let place = entry.map(|at| listing.entries.list[at].report.place());
        Ok(Heading { row: entry.map(|at| listing.row(at)), place, has_for_author: !self.for_author(entry)?.is_empty() })
    }

    /// Without `entry`, the overview.
    pub(crate) fn account(&self, entry: Option<usize>, view: View) -> Result<Page<AccountRow>> {
        let listing = self.listing()?;
        Ok(view.page(&listing.items(entry), |item| listing.word(item)))
    }

    /// All that an account has for the bundle's author, ready to paste. It may be empty.
    pub(crate) fn for_author(&self, entry: Option<usize>) -> Result<String> {
        let listing = self.listing()?;
        let items = listing.items(entry);
        let findings = items.iter().filter(|item| matches!(item, Item::Finding(..) | Item::Problem(_)));
        let messages = findings.filter_map(|item| match listing.word(item) {
            AccountRow::Advice { advice, among: Some(Among { documents: count @ 2.., .. }) } => {
                Some(format!("{} (The same happens to {} more.)", advice.for_author?, count - 1))
            }
            AccountRow::Advice { advice, .. } => advice.for_author,
            _ => None,
        });
        Ok(messages.take(MOST_FOR_AUTHOR).collect::<Vec<_>>().join("\n\n"))
    }
}
