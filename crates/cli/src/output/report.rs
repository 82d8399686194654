//! A run's report in the chosen format, with its counts, its progress and its exit code.

use std::{
    io::{self, BufWriter, Write},
    path::Path,
};

use mstudio_engine::{
    Cancel, Coverage, DocumentReport, Engine, Error, Finding, OpenBundle, Severity, ShownPath, Summary, Tally,
    migrate::Ending,
    report::{Agreement, HtmlReport, Inventory, JsonReport, Occasion, Scrutiny},
    store::Inputs,
};

use super::{
    inventory, notice,
    progress::DelayedProgress,
    style::{counted, plain},
    text::TextReport,
    unchecked, unless_closed, unprintable,
};
use crate::{
    Exit,
    arguments::{Format, ReportArgs},
};

enum ReportWriter<'a> {
    Text(Box<TextReport<'a>>),
    Json(JsonReport<BufWriter<Box<dyn Write>>>),
    Html(Box<HtmlReport<'a>>, BufWriter<Box<dyn Write>>),
}

pub struct Report<'a> {
    writer: ReportWriter<'a>,
    bundle: &'a OpenBundle,
    /// The findings about the bundle, and not about a document.
    findings: Vec<Finding>,
    strict: bool,
    summary: Summary,
    occasion: Occasion,
    scrutiny: Scrutiny,
    /// Findings about whole inputs, which are printed after the documents.
    pub closing: Vec<Finding>,
    inventory: Inventory,
    /// The inventory was printed before the documents.
    has_shown_inventory: bool,
    agreement: Agreement,
    /// Kept only for a host that prints a report, since the tally grows with each failure.
    tally: Option<Tally>,
    progress: DelayedProgress,
    /// Further top-level keys of the JSON report.
    more: Vec<(&'static str, serde_json::Value)>,
}

/// Where colours are stripped, each line would otherwise be a system call of its own.
fn styled_stdout() -> Box<dyn Write> {
    match anstream::AutoStream::choice(&io::stdout()) {
        anstream::ColorChoice::Never => {
            let buffered: Box<dyn Write> = Box::new(BufWriter::with_capacity(1 << 16, io::stdout()));
            Box::new(anstream::StripStream::new(buffered))
        }
        _ => Box::new(anstream::stdout()),
    }
}

impl<'a> Report<'a> {
    /// With `is_aside` the report goes to standard error, since standard output holds documents.
    pub fn begin(
        bundle: &'a OpenBundle,
        findings: &[Finding],
        args: &ReportArgs,
        occasion: Occasion,
        is_aside: bool,
    ) -> Result<Self, Error> {
        let (styled, raw): (Box<dyn Write>, Box<dyn Write>) = match is_aside {
            true => (Box::new(anstream::stderr()), super::verbatim(io::stderr())),
            false => (styled_stdout(), super::verbatim(io::stdout())),
        };
        let writer = match args.format {
            Format::Text => TextReport::begin(styled, bundle, findings, occasion, args.unfold)
                .map(|text| ReportWriter::Text(text.into())),
            Format::Json => JsonReport::begin(BufWriter::new(raw), bundle).map(ReportWriter::Json),
            Format::Html => Ok(ReportWriter::Html(HtmlReport::new(bundle, occasion).into(), BufWriter::new(raw))),
        };
        Ok(Self {
            writer: writer.map_err(unprintable)?,
            bundle,
            findings: findings.to_vec(),
            strict: args.strict,
            summary: Summary::default(),
            occasion,
            scrutiny: Scrutiny::default(),
            closing: Vec::new(),
            inventory: Inventory::default(),
            has_shown_inventory: false,
            agreement: Agreement::default(),
            tally: Some(Tally::default())
                .filter(|tally| occasion != Occasion::Check && bundle.dialect.host_report(tally).is_some()),
            more: Vec::new(),
            progress: DelayedProgress::new(bundle.dialect.nouns().documents),
        })
    }

    /// `out` is where the results go.
    pub fn expect(&mut self, inputs: &Inputs, out: Option<&Path>) {
        self.progress.total = Some(inputs.files() as u64);
        if let ReportWriter::Html(html, _) = &mut self.writer {
            html.names = inputs.names.clone();
            out.into_iter()
                .flat_map(|out| [out.to_owned(), std::path::absolute(out).unwrap_or_default()])
                .for_each(|out| html.names.add_beside(&out));
        }
        let documents = self.bundle.dialect.nouns().documents;
        self.more.push(("skipped", inputs.skipped.into()));
        if let strays @ 1.. = inputs.skipped - inputs.links {
            let names: Vec<_> = inputs.skipped_names.iter().map(|path| path.shown()).collect();
            let more = if strays > names.len() { ", …" } else { "" };
            let (files, names) = (counted(strays, "file", "files"), plain(&names.join(", ")).into_owned());
            let unpack = if inputs.list.iter().any(|input| input.archive().is_some()) { "unpack it and " } else { "" };
            notice(&format!(
                "Skipped {files} without looking inside: {names}{more}. To read one, {unpack}name it as an input."
            ));
        }
        if inputs.links > 0 {
            let links = counted(inputs.links, "symbolic link", "symbolic links");
            notice(&format!("Skipped {links}. To follow one, name it as an input."));
        }
        if inputs.list.is_empty() {
            let endings = self.bundle.dialect.extensions().join(", .");
            notice(&match inputs.skipped - inputs.links {
                0 => format!("No {documents} were found. Name a file or a folder that holds some, after the bundle."),
                _ => format!("No {documents} were found. Name each file, unless it ends in .{endings} or .jsonl."),
            });
            self.bundle.dialect.without_documents().into_iter().for_each(notice);
        }
    }

    /// In text, the inventory comes first where reading the inputs twice takes no time to speak of, and else last.
    pub fn open_with_inventory(&mut self, engine: &Engine, inputs: &Inputs, cancel: &Cancel) {
        const MOST_FILES: usize = 5000;
        const MOST_BYTES: u64 = 8 << 20;
        let ReportWriter::Text(text) = &mut self.writer else { return };
        let is_quick =
            || inputs.files() <= MOST_FILES && inputs.stored_bytes().is_some_and(|bytes| bytes <= MOST_BYTES);
        // What goes wrong here goes wrong again in the run, which reports it.
        if self.bundle.dialect.has_own_record()
            && is_quick()
            && let Ok(inventory) = engine.inventory(self.bundle, inputs, cancel)
        {
            self.has_shown_inventory = text.section(&inventory::table(&inventory, self.bundle)).is_ok();
        }
    }

    pub fn document(&mut self, report: &DocumentReport) -> Result<(), Error> {
        self.inventory.add(self.bundle, report);
        self.summary.count(report.status);
        self.scrutiny.count(report);
        self.agreement.count(report);
        self.tally.iter_mut().for_each(|tally| report.count_in(tally));
        self.progress.total.take_if(|_| report.index.is_some());
        self.reach(self.summary.total as u64);
        match &mut self.writer {
            ReportWriter::Text(text) if !text.shows(report) => Ok(()),
            ReportWriter::Text(text) => self.progress.aside(|| text.document(report)),
            ReportWriter::Json(json) => self.progress.aside(|| json.document(report)),
            ReportWriter::Html(html, _) => html.document(report),
        }
        .map_err(unprintable)
    }

    /// Call after the last document.
    pub fn coverage(&mut self, coverage: &Coverage) -> Result<(), Error> {
        self.more.push(("coverage", super::coverage::json(self.bundle, coverage)));
        let ReportWriter::Text(text) = &mut self.writer else { return Ok(()) };
        self.progress.aside(|| text.section(&super::coverage::text(self.bundle, coverage))).map_err(unprintable)
    }

    /// Moves the progress bar, which in a migration runs ahead of the reports.
    pub fn reach(&mut self, done: u64) {
        self.progress.reach(done);
    }

    pub fn end_migration(mut self, mut ending: Ending) -> Exit {
        let (dialect, stopped) = (self.bundle.dialect, ending.stopped.take());
        let has_stopped = stopped.is_some();
        self.summary = ending.summary;
        self.closing.append(&mut ending.findings);
        self.more.extend(ending.run.as_deref().map(|run| ("run", run.into())));
        self.more.extend(stopped.as_ref().map(|error| ("stopped", error.to_string().into())));
        let exit = self.end(stopped.or(ending.unmatched.take()).map_or(Ok(()), Err));
        super::journal::ending(&ending, has_stopped, dialect);
        exit
    }

    /// The counts are true also where `result` says that the run broke off.
    pub fn end(mut self, result: Result<(), Error>) -> Exit {
        self.progress.finish();
        let host_report =
            self.tally.and_then(|tally| self.bundle.dialect.host_report(&tally)).map(|report| report.to_serde());
        let idle = self.inventory.idle_findings(self.bundle, &self.scrutiny.effect);
        self.closing.extend(idle.into_iter().filter(|_| result.is_ok()));
        self.findings.extend(self.closing.iter().cloned());
        let unchecked = if result.is_ok() { self.scrutiny.unchecked(self.bundle, self.occasion) } else { Vec::new() };
        let printed = match self.writer {
            ReportWriter::Text(mut text) => text.closing_findings(&self.closing).and_then(|()| {
                text.inventory(&self.inventory, !self.has_shown_inventory);
                text.end(&self.summary, self.agreement, host_report.as_ref(), &unchecked, self.progress.micros())
            }),
            ReportWriter::Json(json) => {
                self.more.extend(host_report.map(|report| ("hostReport", report)));
                self.more.push(unchecked::json(&unchecked));
                self.more.extend(inventory::json(&self.inventory, self.bundle));
                json.end(&self.summary, &self.findings, &self.more)
            }
            ReportWriter::Html(mut html, out) => {
                html.notices.extend(self.agreement.words(self.bundle).map(|words| words + "."));
                html.notices.extend(result.as_ref().err().map(|error| format!("The run stopped early. {error}")));
                html.notices.extend(unchecked.iter().map(unchecked::sentence));
                html.end(out, &self.findings)
            }
        };
        let worst = if self.strict { Severity::Warning } else { Severity::Error };
        // A migration that stops halfway must say why, even where nobody reads its report.
        let show = if self.occasion == Occasion::Migration { super::print_error } else { super::error };
        let result = result.and(printed.or_else(unless_closed)).inspect_err(show);
        let has_fault = self.findings.iter().any(|finding| finding.severity <= worst);
        Exit::success_if(result.is_ok() && self.summary.is_success() && !has_fault)
    }
}
