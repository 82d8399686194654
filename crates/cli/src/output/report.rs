//! A run's report in the chosen format, with its counts, its progress and its exit code.

use std::io::{self, BufWriter, Write};

use mstudio_engine::{
    Coverage, DocumentReport, Effect, Error, Finding, OpenBundle, Severity, Summary, Tally,
    migrate::Ending,
    report::{HtmlReport, JsonReport, Occasion},
    store::Inputs,
};

use super::{notice, progress::Progress, style::counted, text::TextReport, unprintable};
use crate::{
    Exit,
    arguments::{Format, ReportArgs},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Verb {
    Preview,
    Migrate,
    Check,
}

enum Form<'a> {
    Text(TextReport<'a>),
    Json(JsonReport<BufWriter<Box<dyn Write>>>),
    Html(Box<HtmlReport<'a>>, BufWriter<Box<dyn Write>>),
}

pub struct Report<'a> {
    form: Form<'a>,
    bundle: &'a OpenBundle,
    /// The bundle's own.
    findings: Vec<Finding>,
    strict: bool,
    summary: Summary,
    effect: Effect,
    /// Kept only where the host has a report of its own, since it grows with each failure.
    tally: Option<Tally>,
    progress: Progress,
    /// Further top-level keys of the JSON report.
    more: Vec<(&'static str, serde_json::Value)>,
}

impl<'a> Report<'a> {
    pub fn begin(bundle: &'a OpenBundle, findings: &[Finding], args: &ReportArgs, verb: Verb) -> Result<Self, Error> {
        Self::begin_on(false, bundle, findings, args, verb)
    }

    /// With `is_aside` it goes to standard error, since standard output holds documents.
    pub fn begin_on(
        is_aside: bool,
        bundle: &'a OpenBundle,
        findings: &[Finding],
        args: &ReportArgs,
        verb: Verb,
    ) -> Result<Self, Error> {
        let (styled, raw): (Box<dyn Write>, Box<dyn Write>) = match is_aside {
            true => (Box::new(anstream::stderr()), super::verbatim(io::stderr())),
            false => (Box::new(anstream::stdout()), super::verbatim(io::stdout())),
        };
        let form = match args.format {
            Format::Text => TextReport::begin(styled, bundle, findings, verb).map(Form::Text),
            Format::Json => JsonReport::begin(BufWriter::new(raw), bundle).map(Form::Json),
            Format::Html => {
                let occasion = match verb {
                    Verb::Preview => Occasion::Preview,
                    Verb::Migrate => Occasion::Migration,
                    Verb::Check => Occasion::Check,
                };
                Ok(Form::Html(HtmlReport::new(bundle, occasion).into(), BufWriter::new(raw)))
            }
        };
        Ok(Self {
            form: form.map_err(unprintable)?,
            bundle,
            findings: findings.to_vec(),
            strict: args.strict,
            summary: Summary::default(),
            effect: Effect::default(),
            tally: Some(Tally::default())
                .filter(|own| verb != Verb::Check && bundle.dialect.host_report(own).is_some()),
            more: Vec::new(),
            progress: Progress::new(bundle.dialect.nouns().documents),
        })
    }

    pub fn expect(&mut self, inputs: &Inputs) {
        self.progress.total = Some(inputs.list.len() as u64);
        let documents = self.bundle.dialect.nouns().documents;
        self.more.push(("skipped", inputs.skipped.into()));
        if let strays @ 1.. = inputs.skipped - inputs.links {
            notice(&format!("Skipped {} no {documents}.", counted(strays, "file that holds", "files that hold")));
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

    pub fn document(&mut self, report: &DocumentReport) -> Result<(), Error> {
        self.summary.count(report.status);
        self.effect.add(&report.effect);
        self.tally.iter_mut().for_each(|tally| report.count_in(tally));
        self.progress.total.take_if(|_| report.index.is_some());
        self.reach(self.summary.total as u64);
        match &mut self.form {
            Form::Text(text) if !text.shows(report) => Ok(()),
            Form::Text(text) => self.progress.aside(|| text.document(report)),
            Form::Json(json) => self.progress.aside(|| json.document(report)),
            Form::Html(html, _) => html.document(report),
        }
        .map_err(unprintable)
    }

    /// After the last document.
    pub fn coverage(&mut self, coverage: &Coverage) -> Result<(), Error> {
        self.more.push(("coverage", super::coverage::json(self.bundle, coverage)));
        let Form::Text(text) = &mut self.form else { return Ok(()) };
        self.progress.aside(|| text.section(&super::coverage::text(self.bundle, coverage))).map_err(unprintable)
    }

    /// A migration's progress runs ahead of its reports.
    pub fn reach(&mut self, done: u64) {
        self.progress.reach(done);
    }

    pub fn end_migration(mut self, mut ending: Ending) -> Exit {
        let (dialect, stopped) = (self.bundle.dialect, ending.stopped.take());
        let has_stopped = stopped.is_some();
        self.summary = ending.summary;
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
            self.tally.and_then(|tally| self.bundle.dialect.host_report(&tally)).map(|own| own.to_serde());
        let idle = self.effect.finding().filter(|_| result.is_ok());
        self.findings.extend(idle.cloned());
        let printed = match self.form {
            Form::Text(mut text) => (idle.map_or(Ok(()), |finding| text.closing_finding(finding)))
                .and_then(|()| text.end(&self.summary, host_report.as_ref(), self.progress.micros())),
            Form::Json(json) => {
                self.more.extend(host_report.map(|own| ("hostReport", own)));
                json.end(&self.summary, &self.findings, &self.more)
            }
            Form::Html(mut html, out) => {
                html.notices.extend(result.as_ref().err().map(|error| format!("The run stopped early. {error}")));
                html.end(out, &self.findings)
            }
        };
        let worst = if self.strict { Severity::Warning } else { Severity::Error };
        match result.and(printed.map_err(unprintable)) {
            Ok(()) if self.summary.is_success() && self.findings.iter().all(|own| own.severity > worst) => {
                Exit::Success
            }
            Ok(()) => Exit::Failed,
            Err(error) => {
                super::error(&error);
                Exit::Failed
            }
        }
    }
}
