//! The page to send back to a customer: what was migrated, what failed, and what they must set by hand.
//!
//! It is built from headlines and sentences alone. A finding's message is for the author, and may name a path.

use std::{
    collections::BTreeMap,
    io::{self, Write},
};

use askama::Template;
use mstudio_dialects::{Finding, Nouns, Reason, Severity, Status, codes};

use super::{
    Digest, Fate, Inventory, InventoryRow, Occasion, Recurring, Role, Standing, Story,
    advice::words_for,
    labels, page,
    parts::distinct_subject,
    wording::{self, Spot, counted, cut, grouped},
};
use crate::{
    DocumentReport, OpenBundle,
    store::{Inputs, RelativeNames},
};

const MOST_KINDS_SHOWN: usize = 40;
const MOST_MATTERS: usize = 40;
/// Of one matter.
const MOST_PLACES: usize = 50;
const LONGEST_MESSAGE: usize = 300;

pub struct CustomerSummary<'a> {
    bundle: &'a OpenBundle,
    is_written: bool,
    names: RelativeNames,
    /// The files that were skipped: how many, and the first few.
    skipped: (usize, Vec<String>),
    counts: BTreeMap<Standing, usize>,
    changed: usize,
    inventory: Inventory,
    failures: Matters,
    by_hand: Matters,
    to_check: Matters,
    /// Counted from the documents. A caller whose stories have dropped their sentences puts a full digest here.
    pub digest: Digest,
    /// The run broke off, so the page does not cover all that was sent.
    pub has_stopped: bool,
    /// The folder of the returned zip that has the originals of those that failed.
    pub failed_folder: Option<String>,
}

/// By their titles and explanations.
#[derive(Default)]
struct Matters {
    all: BTreeMap<(String, String), Places>,
    has_more: bool,
}

#[derive(Default)]
struct Places {
    documents: usize,
    /// A document's name, its file, and the parts of it that are meant.
    first: Vec<(String, Option<String>, Vec<String>)>,
}

#[derive(Template)]
#[template(path = "summary.html")]
struct SummaryTemplate<'a> {
    summary: &'a CustomerSummary<'a>,
    verdict: String,
    updates: String,
    notices: Vec<String>,
    inventory: Vec<InventoryRow>,
    kinds: Vec<&'a Recurring>,
    nouns: Nouns,
}

impl Matters {
    /// `found` holds each matter of one document, with the part that has it.
    fn add(&mut self, found: Vec<((String, String), Option<String>)>, name: &(String, Option<String>)) {
        let mut by_matter = BTreeMap::<_, Vec<_>>::new();
        for (matter, part) in found {
            let parts = by_matter.entry(matter).or_default();
            parts.extend(part.filter(|part| !parts.contains(part)));
        }
        for (matter, parts) in by_matter {
            if self.all.len() >= MOST_MATTERS && !self.all.contains_key(&matter) {
                self.has_more = true;
                continue;
            }
            let places = self.all.entry(matter).or_default();
            places.documents += 1;
            places.first.extend((places.documents <= MOST_PLACES).then(|| (name.0.clone(), name.1.clone(), parts)));
        }
    }
}

/// Why a document failed, beyond its headline.
fn explanation(finding: &Finding, nouns: Nouns) -> String {
    let is_unreadable = finding.is(&codes::UNREADABLE_INPUT);
    match finding.reason.and_then(Reason::summary) {
        Some(cause) if is_unreadable => cause.to_owned(),
        _ if is_unreadable && finding.in_input => {
            "The file is damaged, or has a mistake from being edited by hand.".to_owned()
        }
        _ if is_unreadable => format!("It does not hold what each {} must.", nouns.document),
        // The author wrote this one for the host's users.
        _ if finding.is(&codes::ABORTED) => cut(&finding.message, LONGEST_MESSAGE),
        _ => String::new(),
    }
}

impl<'a> CustomerSummary<'a> {
    pub fn new(bundle: &'a OpenBundle, inputs: &Inputs, occasion: Occasion) -> Self {
        let (counts, inventory, failures, by_hand, to_check, digest) = Default::default();
        Self {
            bundle,
            is_written: occasion == Occasion::Migration,
            names: inputs.names.clone(),
            skipped: (inputs.skipped, inputs.relative_skipped_names()),
            counts,
            changed: 0,
            inventory,
            failures,
            by_hand,
            to_check,
            digest,
            has_stopped: false,
            failed_folder: None,
        }
    }

    pub fn document(&mut self, report: &DocumentReport) {
        self.document_as(Standing::of(report), report, &Story::in_words_of(self.bundle.dialect, report));
    }

    pub fn document_as(&mut self, standing: Standing, report: &DocumentReport, story: &Story) {
        *self.counts.entry(standing).or_default() += 1;
        if standing == Standing::LeftOut {
            return;
        }
        self.changed += usize::from(report.status == Status::Changed);
        self.digest.add(story);
        self.inventory.add(self.bundle, report);
        // Its warnings are about a result that was not written.
        if standing == Standing::Withheld {
            return;
        }
        let (dialect, place) = (self.bundle.dialect, report.place_by(&self.names));
        let name = if report.title.is_some() { (report.name(), Some(place)) } else { (place, None) };
        let headline = |finding: &Finding| words_for(finding).0.replace("{document}", dialect.nouns().document);
        let part = |finding: &Finding| distinct_subject(&report.steps, finding.step? as usize);
        if matches!(standing, Standing::Failed | Standing::Conflict) {
            let cause = report.findings.iter().min_by_key(|finding| finding.severity);
            let matter = |finding| ((headline(finding), explanation(finding, dialect.nouns())), part(finding));
            return self.failures.add(Vec::from_iter(cause.map(matter)), &name);
        }
        let setting = |finding: &Finding| {
            let step = finding.step.and_then(|step| report.steps.get(step as usize));
            let spot =
                Spot::in_words_of(Some(dialect), finding.pointer.as_ref()?, step.map_or("", |step| &step.pointer));
            Some(
                [spot.within_any, spot.name]
                    .into_iter()
                    .filter(|part| !part.is_empty())
                    .collect::<Vec<_>>()
                    .join(" › "),
            )
        };
        let warnings = report.findings.iter().filter(|finding| finding.severity == Severity::Warning);
        let (unset, others): (Vec<_>, Vec<_>) =
            warnings.partition(|finding| finding.reason == Some(Reason::RequiredUnset));
        let to_set = |finding| ((setting(finding).unwrap_or_else(|| headline(finding)), String::new()), part(finding));
        let to_check = |finding| ((headline(finding), setting(finding).unwrap_or_default()), part(finding));
        self.by_hand.add(unset.into_iter().map(to_set).collect(), &name);
        self.to_check.add(others.into_iter().map(to_check).collect(), &name);
    }

    /// `findings` are those about the bundle or about whole inputs.
    pub fn end(&self, out: impl Write, findings: &[Finding]) -> io::Result<()> {
        let (bundle, nouns) = (self.bundle, self.bundle.dialect.nouns());
        let update = |OpenBundle { about, .. }: &OpenBundle| {
            [Some(&about.name), about.version.as_ref()].into_iter().flatten().cloned().collect::<Vec<_>>().join(" ")
        };
        let total = counted(self.counts.values().sum(), nouns.document, nouns.documents);
        let verb = match (self.is_written, self.changed) {
            (false, _) => "will be",
            (true, 1) => "was",
            (true, _) => "were",
        };
        let mut kinds = self.digest.kinds();
        kinds.retain(|kind| !kind.sentence.is_reordering);
        let template = SummaryTemplate {
            summary: self,
            verdict: match self.has_stopped {
                true => format!("{} {verb} migrated.", counted(self.changed, nouns.document, nouns.documents)),
                false => format!("{} of {total} {verb} migrated.", grouped(self.changed)),
            },
            updates: bundle.bundles().iter().map(update).collect::<Vec<_>>().join(", "),
            notices: self.notices(findings),
            inventory: self.inventory.rows(bundle),
            kinds,
            nouns,
        };
        page::write(&template, out)
    }

    fn notices(&self, findings: &[Finding]) -> Vec<String> {
        let nouns = self.bundle.dialect.nouns();
        let mut notices =
            Vec::from_iter(self.has_stopped.then(|| "The migration stopped early, so it is not complete.".to_owned()));
        notices.extend(self.inventory.left_old(self.bundle).map(|caveat| caveat.message));
        notices.extend(self.inventory.findings(self.bundle).into_iter().map(|finding| finding.message));
        let about_inputs = findings.iter().filter(|finding| finding.is_about_inputs());
        notices.extend(about_inputs.map(|finding| self.names.within(&finding.message)));
        for standing in [Standing::Withheld, Standing::LeftOut] {
            let left = |count: &usize| {
                format!("Left as they were, for another time: {}.", counted(*count, nouns.document, nouns.documents))
            };
            notices.extend(self.counts.get(&standing).filter(|_| !self.has_stopped).map(left));
        }
        notices
    }

    /// What became of the parts in a row of the inventory.
    fn remark(&self, row: &InventoryRow) -> String {
        let target = self.bundle.bundles().iter().find(|bundle| Some(&bundle.about.name) == row.bundle.as_ref());
        let onward =
            target.and_then(|bundle| bundle.about.version.as_ref()).map(|version| format!("new version: {version}"));
        let unconverted = (row.unconverted > 0).then(|| format!("{} with nothing converted", grouped(row.unconverted)));
        match row.fate {
            Fate::Migrated => onward.into_iter().chain(unconverted).collect::<Vec<_>>().join("; "),
            Fate::Unstamped => {
                [row.remark.clone()].into_iter().chain(onward).chain(unconverted).collect::<Vec<_>>().join("; ")
            }
            _ => row.remark.clone(),
        }
    }
}
