//! The report for people: each document's diff by step, its findings, and a closing summary.

use std::io::{self, BufWriter, Write};

use mstudio_engine::{
    DocumentReport, Finding, Level, OpenBundle, Runtime, Severity, Status, StepReport, Summary, Unchecked, codes,
    report::{Agreement, Inventory, Occasion, grouping::with_enclosing_steps, labels, title_of},
};

use super::{
    causes::FindingList,
    changes, inventory,
    style::{BAD, CHANGED, GOOD, QUIET, STRONG, counted, duration, of_tone, paint, plain},
    unchecked,
};

pub struct TextReport<'a> {
    out: BufWriter<Box<dyn Write>>,
    bundle: &'a OpenBundle,
    occasion: Occasion,
    /// Printed at the top, and not repeated for each document that they fail.
    bundle_findings: Vec<Finding>,
    findings: FindingList<'a>,
    /// What the inventory has to say at the end, and how many documents keep parts that were not migrated.
    inventory: (String, usize),
}

impl<'a> TextReport<'a> {
    pub fn begin(
        out: Box<dyn Write>,
        bundle: &'a OpenBundle,
        findings: &[Finding],
        occasion: Occasion,
        unfolds: bool,
    ) -> io::Result<Self> {
        let (out, list) = (BufWriter::new(out), FindingList::new(bundle, unfolds));
        let mut report = Self {
            out,
            bundle,
            occasion,
            bundle_findings: findings.to_vec(),
            findings: list,
            inventory: Default::default(),
        };
        let text = heading(bundle) + &report.findings.text(findings, None);
        report.section(&text).map(|()| report)
    }

    /// A migration names only the documents that need attention.
    pub fn shows(&self, report: &DocumentReport) -> bool {
        let is_counted = |finding: &Finding| {
            finding.severity == Severity::Note && (finding.is(&codes::ALREADY_MIGRATED) || finding.is(&codes::WITHHELD))
        };
        self.occasion != Occasion::Migration
            || !report.findings.iter().all(is_counted)
            || matches!(report.status, Status::Failed | Status::Conflict)
    }

    pub fn document(&mut self, report: &DocumentReport) -> io::Result<()> {
        let name =
            report.title.as_ref().or(report.id.as_ref()).map(|name| paint(STRONG, name) + "  ").unwrap_or_default();
        let time = paint(QUIET, &duration(report.micros));
        let (mark, word) = status(report.status);
        writeln!(self.out, "{mark} {name}{}  {word}  {time}", plain(&report.place()))?;
        self.steps(report)?;
        let is_above = |finding: &&Finding| {
            let is_same = |above: &Finding| above.message == finding.message && above.location == finding.location;
            report.status == Status::Failed && self.bundle_findings.iter().any(is_same)
        };
        let (repeated, fresh): (Vec<_>, Vec<_>) = report.findings.iter().partition(is_above);
        if let Some(finding) = repeated.first() {
            writeln!(self.out, "  {}", paint(QUIET, &format!("See the bundle's {} above.", finding.code)))?;
        }
        let text = self.findings.text(fresh, Some(report));
        self.section(&format!("\n{text}"))
    }

    fn steps(&mut self, report: &DocumentReport) -> io::Result<()> {
        let steps = &report.steps;
        let shown = with_enclosing_steps(steps, |_, step| step.status != Status::Unchanged || !step.logs.is_empty());
        let mut notes: Vec<(Option<&str>, usize)> = Vec::new();
        for (step, is_shown) in steps.iter().zip(shown) {
            let note = step.note.as_deref();
            match notes.iter_mut().find(|(seen, _)| *seen == note) {
                _ if is_shown => write_step(step, report, &mut self.out)?,
                Some((_, count)) => *count += 1,
                None => notes.push((note, 1)),
            }
        }
        let nouns = self.bundle.dialect.nouns();
        for (note, count) in notes {
            let why = note.map(|note| format!(": {note}")).unwrap_or_default();
            let line = format!("… {} unchanged{why}", counted(count, nouns.step, nouns.steps));
            writeln!(self.out, "  {}", paint(QUIET, &line))?;
        }
        Ok(())
    }

    /// Prints the findings that are known only after the last document.
    pub fn closing_findings(&mut self, findings: &[Finding]) -> io::Result<()> {
        let text = self.findings.text(findings, None);
        self.section(&text)
    }

    /// Keeps it for the end of the report.
    pub fn inventory(&mut self, inventory: &Inventory, has_table: bool) {
        let table = if has_table { inventory::table(inventory, self.bundle) } else { String::new() };
        self.inventory = (table + &inventory::caveats(inventory, self.bundle), inventory.incomplete);
    }

    pub fn section(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())?;
        self.out.flush()
    }

    pub fn end(
        mut self,
        summary: &Summary,
        agreement: Agreement,
        host_report: Option<&serde_json::Value>,
        unchecked: &[Unchecked],
        micros: u64,
    ) -> io::Result<()> {
        self.out.write_all(self.findings.folded().as_bytes())?;
        self.out.write_all(self.inventory.0.as_bytes())?;
        if let Some(report) = host_report {
            let fields = report.as_object().into_iter().flatten().map(|(key, value)| format!("{key} {value}"));
            let line = format!("{} report: {}", self.bundle.dialect.title(), fields.collect::<Vec<_>>().join(" · "));
            writeln!(self.out, "{}", paint(QUIET, &line))?;
        }
        self.out.write_all(of_node(self.bundle, agreement, self.occasion == Occasion::Preview).as_bytes())?;
        self.out.write_all(unchecked::text(unchecked).as_bytes())?;
        let nouns = self.bundle.dialect.nouns();
        let mut parts = Vec::new();
        let mut part = |count: usize, style, singular: &str, plural: &str| {
            parts.extend((count > 0).then(|| paint(style, &counted(count, singular, plural))));
        };
        for (count, status) in [
            (summary.changed, Status::Changed),
            (summary.unchanged, Status::Unchanged),
            (summary.failed, Status::Failed),
        ] {
            let word = labels::status(status).text;
            part(count, status_style(status), word, word);
        }
        part(summary.conflict, status_style(Status::Conflict), labels::status(Status::Conflict).text, "conflicts");
        let left = format!("with {} that were not migrated", nouns.steps);
        part(self.inventory.1, CHANGED, &left, &left);
        part(if summary.failed == 0 { self.findings.count(Severity::Error) } else { 0 }, BAD, "error", "errors");
        part(self.findings.count(Severity::Warning), CHANGED, "warning", "warnings");
        let total = paint(STRONG, &counted(summary.total, nouns.document, nouns.documents));
        let is_clean = parts.is_empty();
        parts.extend(unchecked::count(unchecked));
        let line = match self.occasion {
            Occasion::Check if parts.is_empty() => paint(GOOD, "No errors and no warnings."),
            Occasion::Check if is_clean => format!("No errors and no warnings, with {}.", parts[0]),
            Occasion::Check => parts.join(" · "),
            Occasion::Preview | Occasion::Migration => {
                parts.insert(0, total);
                parts.push(paint(QUIET, &duration(micros)));
                parts.extend((self.occasion == Occasion::Preview).then(|| paint(QUIET, "nothing was written")));
                parts.join(" · ")
            }
        };
        writeln!(self.out, "{line}")?;
        self.out.flush()
    }
}

pub(super) fn heading(bundle: &OpenBundle) -> String {
    let host = paint(QUIET, &format!("· {}", bundle.dialect.title()));
    format!("{} {host}\n\n", paint(STRONG, &title_of(bundle)))
}

/// A line on Node's part in the run, if it had one.
pub(super) fn of_node(bundle: &OpenBundle, agreement: Agreement, expects_lines: bool) -> String {
    let (style, more) = match bundle.runtime() {
        Runtime::Node if expects_lines => {
            (QUIET, " Only QuickJS gives the line behind each change, and an error's variables.")
        }
        Runtime::Both => (if agreement.different > 0 { BAD } else { GOOD }, ""),
        _ => (QUIET, ""),
    };
    agreement.words(bundle).map(|words| paint(style, &format!("{words}.{more}")) + "\n").unwrap_or_default()
}

fn status_style(status: Status) -> anstyle::Style {
    // The terminal's accent colour stands for a move, so a changed document is green.
    if status == Status::Changed { GOOD } else { of_tone(labels::status(status).tone) }
}

/// The sign and the word, painted.
fn status(status: Status) -> (String, String) {
    let (style, label) = (status_style(status), labels::status(status));
    (paint(style, label.sign), paint(style, label.text))
}

fn write_step(step: &StepReport, report: &DocumentReport, out: &mut impl Write) -> io::Result<()> {
    let margin = "  ".repeat(step.depth as usize + 1);
    let time = (step.micros > 0).then(|| duration(step.micros));
    let stamp = step.changes.iter().any(|change| change.is_stamp()).then_some("stamped");
    let facts = [Some(step.kind.as_str()), time.as_deref(), step.note.as_deref(), stamp];
    let facts: Vec<_> = facts.into_iter().flatten().filter(|fact| !fact.is_empty()).collect();
    let name = paint(STRONG, &step.name);
    writeln!(out, "{margin}{} {name}  {}", status(step.status).0, paint(QUIET, &facts.join(" · ")))?;
    for line in changes::lines(&step.changes, &step.pointer, |change| report.varies(change)) {
        writeln!(out, "{margin}    {line}")?;
    }
    for log in &step.logs {
        let style = match log.level {
            Level::Log => QUIET,
            Level::Warn => CHANGED,
            Level::Error => BAD,
        };
        let place = log.location.as_ref().map(|at| format!("  {}:{}", at.file, at.line)).unwrap_or_default();
        for (index, line) in log.text.split('\n').enumerate() {
            let place = if index == 0 { paint(QUIET, &place) } else { String::new() };
            writeln!(out, "{margin}    {} {}{place}", paint(style, "│"), plain(line))?;
        }
    }
    Ok(())
}
