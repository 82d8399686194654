//! The report to attach to a ticket: one HTML file, with no script and nothing to fetch.
//!
//! The markup is in the crate's `templates/`, where every value is escaped. Failures stand first in the report but
//! may arrive last, so each section's documents wait in a temporary file until the end.

use std::{
    cell::RefCell,
    fmt,
    io::{self, BufRead, BufReader, BufWriter, Seek, Write},
};

use askama::{Template, filters::HtmlSafe};
use mstudio_dialects::{Finding, Nouns, Reason, Severity, Status};
use tempfile::SpooledTempFile;

use super::{
    Advice, Digest, Recurring, Role, Standing, Story,
    causes::{CauseCounts, group_findings},
    labels::{self, Label},
    message_with_flags, title_of,
    wording::{self, counted, grouped},
};
use crate::{DocumentReport, OpenBundle};

const SECTION_BYTES_IN_MEMORY: usize = 8 << 20;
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
    /// For each standing, the number of its documents and their markup.
    sections: [(usize, SpooledTempFile); Standing::ALL.len()],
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
}

#[derive(Template)]
#[template(path = "document.html")]
struct DocumentTemplate<'a> {
    report: &'a DocumentReport,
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
    notices: &'a [String],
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
    count: usize,
    documents: RenderedDocuments,
}

/// Output of [`DocumentTemplate`], which is escaped already. It is read back line by line, so memory stays bounded.
struct RenderedDocuments(RefCell<SpooledTempFile>);

impl HtmlSafe for RenderedDocuments {}

impl fmt::Display for RenderedDocuments {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut file = self.0.borrow_mut();
        file.rewind().map_err(|_| fmt::Error)?;
        BufReader::new(&mut *file).lines().try_for_each(|line| writeln!(out, "{}", line.map_err(|_| fmt::Error)?))
    }
}

/// Replaces the characters that HTML escaping lets through, but that would reverse the words after them or steer a
/// terminal. The whole page passes through here, so no template can forget it.
struct PrintableWriter<W> {
    out: W,
    /// Kept here because `fmt::Error` carries no cause.
    failure: Option<io::Error>,
}

impl<W: Write> fmt::Write for PrintableWriter<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let is_unprintable = |character| wording::steers(character) && !matches!(character, '\n' | '\t');
        // A checkout on Windows gives the templates CRLF line ends.
        let printable = text.replace("\r\n", "\n").replace(is_unprintable, "\u{fffd}");
        self.out.write_all(printable.as_bytes()).map_err(|error| {
            self.failure = Some(error);
            fmt::Error
        })
    }
}

fn title_of_cause(finding: &Finding, advice: &Advice) -> String {
    let summary = finding.reason.and_then(Reason::summary).map(|summary| summary.trim_end_matches('.'));
    summary.unwrap_or(&advice.headline).to_owned()
}

impl<'a> HtmlReport<'a> {
    pub fn new(bundle: &'a OpenBundle, occasion: Occasion) -> Self {
        let sections = std::array::from_fn(|_| (0, SpooledTempFile::new(SECTION_BYTES_IN_MEMORY)));
        let facts = vec![("System", bundle.dialect.title().to_owned())];
        let (causes, digest, notices) = Default::default();
        Self { bundle, occasion, sections, changed: 0, causes, digest, facts, notices, names_flags: true }
    }

    pub fn document(&mut self, report: &DocumentReport) -> io::Result<()> {
        self.document_as(Standing::of(report), report, &Story::of(report))
    }

    pub fn document_as(&mut self, standing: Standing, report: &DocumentReport, story: &Story) -> io::Result<()> {
        let (story, all_advice) = if standing == Standing::LeftOut {
            (&Story::default(), Vec::new())
        } else {
            self.changed += usize::from(report.status == Status::Changed);
            self.digest.add(story);
            for group in group_findings(report.findings.iter().zip(0..)) {
                self.causes.add(&group, true);
            }
            (story, self.advice(&report.findings, Some(report)))
        };
        let (count, section) = &mut self.sections[standing as usize];
        *count += 1;
        let (remarks, is_open) = (story.remarks().collect(), *count <= UNFOLDED_PER_SECTION);
        let template = DocumentTemplate { report, story, remarks, all_advice: &all_advice, is_open };
        section.write_all((template.render().map_err(io::Error::other)? + "\n").as_bytes())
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
        let section = |(standing, (count, file))| StandingSection {
            standing,
            label: labels::standing(standing, self.occasion == Occasion::Migration),
            count,
            documents: RenderedDocuments(RefCell::new(file)),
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
            notices: &self.notices,
            bundle_advice,
            common,
            sections: Standing::ALL.into_iter().zip(self.sections).map(section).collect(),
            // The digest of a single document would only say everything twice.
            kinds: if self.changed < 2 { Vec::new() } else { self.digest.kinds() },
            nouns: self.bundle.dialect.nouns(),
        };
        let mut writer = PrintableWriter { out: BufWriter::new(out), failure: None };
        match template.render_into(&mut writer) {
            Ok(()) => writer.out.flush(),
            Err(_) => Err(writer.failure.unwrap_or_else(|| io::Error::other("a temporary file cannot be read back"))),
        }
    }

    fn advice_for(&self, finding: &Finding, report: Option<&DocumentReport>) -> Advice {
        match self.names_flags {
            true => {
                Advice::new(self.bundle, &Finding { message: message_with_flags(finding), ..finding.clone() }, report)
            }
            false => Advice::new(self.bundle, finding, report),
        }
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
        let total = counted(self.sections.iter().map(|(count, _)| count).sum(), nouns.document, nouns.documents);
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
