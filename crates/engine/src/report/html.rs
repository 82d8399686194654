//! The report to attach to a ticket: one HTML file, with no script and nothing to fetch.
//!
//! Each section lists only its first documents, so that the file stays small enough to send.

use std::io::{self, Write};

use askama::Template;
use mstudio_dialects::{Finding, Nouns, Reason, Severity, Status};

use super::{
    Advice, Digest, Inventory, InventoryRow, Recurring, Role, Standing, Story,
    causes::{CauseCounts, group_findings},
    labels::{self, Label},
    message_with_flags, page, title_of,
    wording::{self, counted, grouped},
};
use crate::{DocumentReport, OpenBundle, store::RelativeNames};

/// How many documents of a section are told in full, and how many are at least named.
const MOST_WITH_PROBLEMS: (usize, usize) = (100, 1000);
const MOST_OTHERS: (usize, usize) = (30, 300);
const SECTION_BYTES: usize = 400 << 10;
const UNFOLDED_PER_SECTION: usize = 20;
const MOST_KINDS_SHOWN: usize = 100;
/// For one document. Past these, the rest is only counted.
const MOST_SENTENCES: usize = 300;
const MOST_ADVICE: usize = 50;
/// Of one cause, in one document.
const MOST_OF_A_CAUSE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Occasion {
    Preview,
    Migration,
    Check,
}

pub struct HtmlReport<'a> {
    bundle: &'a OpenBundle,
    occasion: Occasion,
    sections: [Listed; Standing::ALL.len()],
    inventory: Inventory,
    changed: usize,
    causes: CauseCounts,
    /// Counted from the documents. A caller whose stories have dropped their sentences puts a full digest here.
    pub digest: Digest,
    /// Shown below the title, as a name and its value: where the documents came from, where they went.
    pub facts: Vec<(&'static str, String)>,
    /// What the reader must know before all else, such as why the run broke off.
    pub notices: Vec<String>,
    /// Whether each finding's message ends in its remedies, worded as the command line's flags. It begins as `true`.
    pub names_flags: bool,
    /// Of the inputs, so that no path of this computer is shown.
    pub names: RelativeNames,
}

/// The documents of one standing.
#[derive(Default)]
struct Listed {
    count: usize,
    /// How many of them `markup` has.
    listed: usize,
    /// Output of [`DocumentTemplate`], which is escaped already.
    markup: String,
}

#[derive(Template)]
#[template(path = "document.html")]
struct DocumentTemplate<'a> {
    report: &'a DocumentReport,
    place: String,
    story: &'a Story,
    remarks: Vec<String>,
    all_advice: &'a [AdviceGroup],
    is_open: bool,
}

#[derive(Template)]
#[template(path = "report.html")]
struct ReportTemplate<'a> {
    occasion: &'static str,
    title: String,
    verdict: String,
    facts: &'a [(&'static str, String)],
    notices: Vec<String>,
    inventory: Vec<InventoryRow>,
    bundle_advice: Vec<AdviceGroup>,
    /// The causes that several documents have.
    common: Vec<CommonCause>,
    sections: Vec<StandingSection>,
    kinds: Vec<&'a Recurring>,
    nouns: Nouns,
}

/// The findings of one cause. Only the first of very many have their advice.
struct AdviceGroup {
    severity: Severity,
    title: String,
    count: usize,
    members: Vec<Advice>,
}

struct CommonCause {
    title: String,
    first: Advice,
    findings: usize,
    documents: usize,
}

struct StandingSection {
    standing: Standing,
    label: Label,
    documents: Listed,
}

fn title_of_cause(finding: &Finding, advice: &Advice) -> String {
    let summary = finding.reason.and_then(Reason::summary).map(|summary| summary.trim_end_matches('.'));
    summary.unwrap_or(&advice.headline).to_owned()
}

impl<'a> HtmlReport<'a> {
    pub fn new(bundle: &'a OpenBundle, occasion: Occasion) -> Self {
        let facts = vec![("System", bundle.dialect.title().to_owned())];
        let (sections, inventory, causes, digest, notices, names) = Default::default();
        Self {
            bundle,
            occasion,
            sections,
            inventory,
            changed: 0,
            causes,
            digest,
            facts,
            notices,
            names_flags: true,
            names,
        }
    }

    pub fn document(&mut self, report: &DocumentReport) -> io::Result<()> {
        self.document_as(Standing::of(report), report, &Story::in_words_of(self.bundle.dialect, report))
    }

    pub fn document_as(&mut self, standing: Standing, report: &DocumentReport, story: &Story) -> io::Result<()> {
        let is_left_out = standing == Standing::LeftOut;
        if !is_left_out {
            self.changed += usize::from(report.status == Status::Changed);
            self.digest.add(story);
            self.inventory.add(self.bundle, report);
            for group in group_findings(report.findings.iter().zip(0..)) {
                self.causes.add(&group, true);
            }
        }
        self.sections[standing as usize].count += 1;
        let Listed { count, listed, markup } = &self.sections[standing as usize];
        let (most_told, most_named) = if standing <= Standing::Warned { MOST_WITH_PROBLEMS } else { MOST_OTHERS };
        if *listed >= most_named || markup.len() > SECTION_BYTES {
            return Ok(());
        }
        let is_told = !is_left_out && *count <= most_told && markup.len() < SECTION_BYTES / 2;
        let (story, all_advice) = if is_told {
            (story, self.advice(&report.findings, Some(report)))
        } else {
            (&Story::default(), Vec::new())
        };
        let (remarks, is_open, place) =
            (story.remarks().collect(), *count <= UNFOLDED_PER_SECTION, report.place_by(&self.names));
        let template = DocumentTemplate { report, place, story, remarks, all_advice: &all_advice, is_open };
        let section = &mut self.sections[standing as usize];
        section.listed += 1;
        section.markup.extend([&template.render().map_err(io::Error::other)?, "\n"]);
        Ok(())
    }

    /// `findings` are those about the bundle, and not about a document.
    pub fn end(self, out: impl Write, findings: &[Finding]) -> io::Result<()> {
        let (verdict, bundle_advice) = (self.verdict(findings), self.advice(findings, None));
        let common = self.causes.all().into_iter().filter(|count| count.documents > 1).map(|count| {
            let first = self.advice_for(&count.first, None);
            CommonCause {
                title: title_of_cause(&count.first, &first),
                first,
                findings: count.findings,
                documents: count.documents,
            }
        });
        let common = common.collect();
        let caveats = self.inventory.caveats(self.bundle).into_iter().map(|caveat| caveat.message);
        let section = |(standing, documents)| StandingSection {
            standing,
            label: labels::standing(standing, self.occasion == Occasion::Migration),
            documents,
        };
        let template = ReportTemplate {
            occasion: match self.occasion {
                Occasion::Preview => "Migration preview",
                Occasion::Migration => "Migration report",
                Occasion::Check => "Bundle check",
            },
            title: title_of(self.bundle),
            verdict,
            facts: &self.facts,
            notices: self.notices.iter().map(|notice| self.names.within(notice)).chain(caveats).collect(),
            inventory: self.inventory.rows(self.bundle),
            bundle_advice,
            common,
            sections: Standing::ALL.into_iter().zip(self.sections).map(section).collect(),
            // The digest of a single document would only say everything twice.
            kinds: if self.changed < 2 { Vec::new() } else { self.digest.kinds() },
            nouns: self.bundle.dialect.nouns(),
        };
        page::write(&template, out)
    }

    fn advice_for(&self, finding: &Finding, report: Option<&DocumentReport>) -> Advice {
        let message = if self.names_flags { message_with_flags(finding) } else { finding.message.clone() };
        Advice::new(self.bundle, &Finding { message: self.names.within(&message), ..finding.clone() }, report)
    }

    fn advice(&self, findings: &[Finding], report: Option<&DocumentReport>) -> Vec<AdviceGroup> {
        let groups = group_findings(findings.iter().zip(0..)).into_iter().map(|group| {
            let shown = group.members.iter().take(MOST_OF_A_CAUSE);
            let members: Vec<_> = shown.map(|(finding, _)| self.advice_for(finding, report)).collect();
            AdviceGroup {
                severity: group.first().severity,
                title: title_of_cause(group.first(), &members[0]),
                count: group.members.len(),
                members,
            }
        });
        groups.collect()
    }

    fn verdict(&self, findings: &[Finding]) -> String {
        let nouns = self.bundle.dialect.nouns();
        let total = counted(self.sections.iter().map(|section| section.count).sum(), nouns.document, nouns.documents);
        let count = |severity| findings.iter().filter(|finding| finding.severity == severity).count();
        let (changed, errors, warnings) = (grouped(self.changed), count(Severity::Error), count(Severity::Warning));
        match self.occasion {
            Occasion::Preview => format!("{changed} of {total} will change. This is a preview: nothing was written."),
            Occasion::Migration if self.changed == 1 => format!("1 of {total} was migrated."),
            Occasion::Migration => format!("{changed} of {total} were migrated."),
            Occasion::Check if errors + warnings == 0 => "The bundle has no errors and no warnings.".to_owned(),
            Occasion::Check => format!(
                "The bundle has {} and {}.",
                counted(errors, "error", "errors"),
                counted(warnings, "warning", "warnings")
            ),
        }
    }
}
