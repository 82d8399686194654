//! The report to attach to a ticket: one HTML file, with no script and nothing to fetch.
//!
//! Failures stand first but may come last, so each section waits in a temporary file until the end.

mod markup;

use std::io::{self, Seek, Write};

use markup::Text;
use mstudio_dialects::{Finding, Severity, Status};
use tempfile::SpooledTempFile;

use super::{
    Advice, Digest, Standing, Story, title_of,
    wording::{counted, grouped},
};
use crate::{DocumentReport, OpenBundle};

const STYLE: &str = include_str!("report.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
const SECTION_IN_MEMORY: usize = 8 << 20;
/// How many documents of a section are unfolded.
const UNFOLDED: usize = 20;
const MOST_KINDS_SHOWN: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Occasion {
    Preview,
    Migration,
    Check,
}

impl Standing {
    /// Its style, its heading, and what it means.
    fn words(self, is_done: bool) -> (&'static str, &'static str, &'static str) {
        match (self, is_done) {
            (Self::Failed, false) => ("danger", "Cannot be migrated", "These stay as they are."),
            (Self::Failed, true) => ("danger", "Not migrated", "These are as they were."),
            (Self::Conflict, _) => ("warning", "In conflict, not migrated", "These were left alone."),
            (Self::Warned, _) => ("warning", "With warnings", "A warning does not stop a migration."),
            (Self::Withheld, _) => ("quiet", "Not written", "These are as they were."),
            (Self::Changed, false) => ("accent", "Will change", ""),
            (Self::Changed, true) => ("success", "Migrated", ""),
            (Self::MigratedBefore, _) => ("quiet", "Migrated before", "The bundle is not applied twice."),
            (Self::Unchanged, _) => ("quiet", "No change needed", ""),
            (Self::LeftOut, _) => ("quiet", "Left out", "These are not touched."),
        }
    }
}

pub struct HtmlReport<'a> {
    bundle: &'a OpenBundle,
    occasion: Occasion,
    sections: [(usize, SpooledTempFile); Standing::ALL.len()],
    changed: usize,
    /// Made from the documents. One that knows more than their stories still tell may take its place.
    pub digest: Digest,
    /// Shown below the title, as a name and its value: where the documents came from, where they went.
    pub facts: Vec<(&'static str, String)>,
    /// What the reader must know before all else, such as why the run broke off.
    pub notices: Vec<String>,
}

impl<'a> HtmlReport<'a> {
    pub fn new(bundle: &'a OpenBundle, occasion: Occasion) -> Self {
        let sections = std::array::from_fn(|_| (0, SpooledTempFile::new(SECTION_IN_MEMORY)));
        let facts = vec![("System", bundle.dialect.title().to_owned())];
        Self { bundle, occasion, sections, changed: 0, digest: Digest::default(), facts, notices: Vec::new() }
    }

    pub fn document(&mut self, report: &DocumentReport) -> io::Result<()> {
        self.document_as(Standing::of(report), report, &Story::of(report))
    }

    pub fn document_as(&mut self, standing: Standing, report: &DocumentReport, story: &Story) -> io::Result<()> {
        let (count, section) = &mut self.sections[standing as usize];
        *count += 1;
        if standing == Standing::LeftOut {
            return section.write_all(markup::document(report, &Story::default(), &[], false).as_bytes());
        }
        self.changed += usize::from(report.status == Status::Changed);
        self.digest.add(story);
        let advice = Advice::all(self.bundle, &report.findings, Some(report));
        section.write_all(markup::document(report, story, &advice, *count <= UNFOLDED).as_bytes())
    }

    /// `findings` are the bundle's own.
    pub fn end(mut self, mut out: impl Write, findings: &[Finding]) -> io::Result<()> {
        self.head(&mut out, findings)?;
        if !findings.is_empty() {
            let advice: String = Advice::all(self.bundle, findings, None).iter().map(markup::advice).collect();
            writeln!(out, "<section><h2>About the bundle</h2><div class='card body'>{advice}</div></section>")?;
        }
        for standing in Standing::ALL {
            if standing == Standing::Changed {
                self.digest(&mut out)?;
            }
            let (tone, heading, meaning) = standing.words(self.occasion == Occasion::Migration);
            let (count, section) = &mut self.sections[standing as usize];
            if *count > 0 {
                let count = grouped(*count);
                write!(out, "<section id={standing:?}><h2>{heading} <span class='pill {tone}'>{count}</span>")?;
                writeln!(out, "<small>{meaning}</small></h2><div class=card>")?;
                section.rewind()?;
                io::copy(section, &mut out)?;
                writeln!(out, "</div></section>")?;
            }
        }
        writeln!(out, "<footer>Made by Migration Studio {}</footer></main></html>", env!("CARGO_PKG_VERSION"))?;
        out.flush()
    }

    fn head(&self, out: &mut impl Write, findings: &[Finding]) -> io::Result<()> {
        let (title, verdict) = (title_of(self.bundle), self.verdict(findings));
        let occasion = match self.occasion {
            Occasion::Preview => "Migration preview",
            Occasion::Migration => "Migration report",
            Occasion::Check => "Bundle check",
        };
        writeln!(out, "<!doctype html><html lang=en><meta charset=utf-8>")?;
        writeln!(out, "<meta http-equiv=Content-Security-Policy content=\"{POLICY}\">")?;
        writeln!(out, "<meta name=viewport content='width=device-width, initial-scale=1'>")?;
        writeln!(out, "<title>{occasion}: {}</title><style>{STYLE}</style><main>", Text(&title))?;
        writeln!(out, "<header><p class=occasion>{occasion}</p><h1>{}</h1>", Text(&title))?;
        writeln!(out, "<p class=verdict>{}</p><dl>", Text(&verdict))?;
        for (name, value) in &self.facts {
            writeln!(out, "<div><dt>{name}</dt><dd>{}</dd></div>", Text(value))?;
        }
        writeln!(out, "</dl></header>")?;
        for notice in &self.notices {
            writeln!(out, "<p class='advice warning notice'>{}</p>", Text(notice))?;
        }
        write!(out, "<nav aria-label=Counts>")?;
        for (standing, (count, _)) in Standing::ALL.iter().zip(&self.sections).filter(|(_, own)| own.0 > 0) {
            let (tone, heading, _) = standing.words(self.occasion == Occasion::Migration);
            write!(out, "<a class='card {tone}' href=#{standing:?}><b>{}</b> {heading}</a>", grouped(*count))?;
        }
        writeln!(out, "</nav>")
    }

    fn verdict(&self, findings: &[Finding]) -> String {
        let nouns = self.bundle.dialect.nouns();
        let total = counted(self.sections.iter().map(|(count, _)| count).sum(), nouns.document, nouns.documents);
        let of = |severity| findings.iter().filter(|finding| finding.severity == severity).count();
        let (changed, errors, warnings) = (grouped(self.changed), of(Severity::Error), of(Severity::Warning));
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

    /// Of one document, it would only say everything twice.
    fn digest(&self, out: &mut impl Write) -> io::Result<()> {
        let kinds = self.digest.kinds();
        if kinds.is_empty() || self.changed < 2 {
            return Ok(());
        }
        writeln!(out, "<section><h2>The changes at a glance</h2><div class='card body'><ul class=sentences>")?;
        for kind in kinds.iter().take(MOST_KINDS_SHOWN) {
            out.write_all(markup::recurring(kind, self.bundle.dialect.nouns()).as_bytes())?;
        }
        let more =
            if kinds.len() > MOST_KINDS_SHOWN { "<p class=more>Rarer changes are not listed here.</p>" } else { "" };
        writeln!(out, "</ul>{more}</div></section>")
    }
}
