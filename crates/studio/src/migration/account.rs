//! What the view says about one document, or about all of them: problems first, then changes.

use mstudio_engine::{
    Finding, Severity,
    report::{Advice, InventoryRow, Recurring, Sentence, Standing, wording::counted},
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
    Holding {
        holding: InventoryRow,
    },
    /// Stands above the changes to one part of a document.
    Part {
        name: String,
        position: Option<String>,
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
    Holding(InventoryRow),
    Part(&'a Sentence),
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
        let Some(entry) = entry.and_then(|at| self.entries.list.get(at)) else { return self.overview() };
        let mut findings: Vec<_> = entry.report.findings.iter().collect();
        findings.sort_by_key(|finding| finding.severity);
        let told = entry.story.sentences.iter().enumerate().flat_map(|(at, sentence)| {
            entry
                .story
                .begins_part(at)
                .then_some(AccountItem::Part(sentence))
                .into_iter()
                .chain([AccountItem::Change(sentence)])
        });
        let changes = told.chain(entry.story.remarks().map(AccountItem::Remark));
        let (notes, problems): (Vec<_>, _) =
            findings.into_iter().partition(|finding| finding.severity == Severity::Note);
        let item = |finding| AccountItem::Finding(finding, Some(entry));
        titled("Problems", problems.into_iter().map(item))
            .chain(titled("Changes", changes))
            .chain(titled("Notes", notes.into_iter().map(item)))
            .collect()
    }

    fn overview(&self) -> Vec<AccountItem<'_>> {
        let (of_inputs, of_bundle): (Vec<_>, Vec<_>) =
            self.findings.iter().partition(|finding| finding.is_about_inputs());
        let [of_inputs, of_bundle] =
            [of_inputs, of_bundle].map(|all| all.into_iter().map(|finding| AccountItem::Finding(finding, None)));
        let partial = self.digest.is_partial.then(|| AccountItem::Remark("Rarer changes are not listed here.".into()));
        let changes = self.digest.kinds().into_iter().map(AccountItem::Recurring).chain(partial);
        let mut items: Vec<_> = titled("About the bundle", of_bundle)
            .chain(titled("Problems", of_inputs.chain(self.entries.problems.iter().map(AccountItem::Problem))))
            .chain(titled("The changes at a glance", changes))
            .collect();
        let holdings = self.inventory.rows(&self.bundle);
        if items.is_empty() && !holdings.is_empty() {
            let (nouns, withheld) =
                (self.bundle.dialect.nouns(), self.count(|entry| entry.standing == Standing::Withheld));
            let unwritten = format!("Not written: {}.", counted(withheld, nouns.document, nouns.documents));
            items.push(AccountItem::Remark(if withheld > 0 {
                unwritten
            } else {
                "No changes and no problems.".into()
            }));
        }
        let unconverted = self.inventory.unconverted(&self.bundle).map(|caveat| AccountItem::Remark(caveat.message));
        titled("What is there", holdings.into_iter().map(AccountItem::Holding).chain(unconverted))
            .chain(items)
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
            AccountItem::Holding(ref holding) => AccountRow::Holding { holding: holding.clone() },
            AccountItem::Part(Sentence { subject, position, .. }) => {
                AccountRow::Part { name: subject.clone().unwrap_or_default(), position: position.clone() }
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
