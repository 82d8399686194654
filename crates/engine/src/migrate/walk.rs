//! Takes the inputs through the workers, and hands their bytes on in order, with each document's outcome in
//! its place. Reviews and all writers share it, so that a review shows what would be written.

use std::{
    io::{self, BufWriter, Write},
    sync::{Arc, mpsc},
};

use mstudio_dialects::{Effect, Finding, Severity, Status, codes};
use mstudio_sandbox::process::Cancel;

use super::{
    Plan,
    targets::{Route, Targets},
};
use crate::{
    Document, DocumentReport, Engine, Error, OpenBundle, Outcome, RunOptions,
    journal::{
        disk::Digesting,
        format::{Applied, Digest},
        ledger::{Ledger, Past},
        marks,
        run::Run,
    },
    store::{Form, Gap, Piece},
};

pub(super) struct Walk<'a> {
    pub engine: &'a Engine,
    pub bundle: &'a OpenBundle,
    pub targets: &'a Targets<'a>,
    pub ledger: &'a Ledger,
    pub plan: &'a Plan,
    pub options: &'a RunOptions,
    pub cancel: &'a Cancel,
}

/// A document, with the bytes that stand before it.
pub(super) struct Passage {
    pub lead: Gap,
    pub outcome: Outcome,
    /// An earlier run applied the bundle to it.
    pub is_migrated: bool,
}

impl Passage {
    /// The lead, then the document as it is to be stored.
    pub fn write(&mut self, sink: &mut impl Write) -> io::Result<()> {
        let Outcome { document, output, .. } = &self.outcome;
        self.lead.copy_to(sink)?;
        sink.write_all(
            &document.encoding.encode_part(output.as_deref().or(document.text.as_deref().ok()).unwrap_or_default()),
        )
    }
}

pub(super) trait Visitor<'a> {
    fn begin(&mut self, route: &'a Route<'a>, form: Form) -> Result<(), Error>;
    fn document(&mut self, passage: Passage) -> Result<(), Error>;
    /// `read` is the digest of the input as it was read.
    fn end(&mut self, tail: Gap, read: Digest) -> Result<(), Error>;
    /// No further document has been read yet.
    fn idle(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

/// What the reading side tells the writing side, ahead of the outcomes.
enum Cue<'a> {
    Begin(&'a Route<'a>, Form),
    Document(Gap, Past),
    End(Gap),
    Broken(Error),
}

impl<'a> Walk<'a> {
    pub fn visit(&self, visitor: &mut impl Visitor<'a>) -> Result<(), Error> {
        let (sender, cues) = mpsc::channel();
        let read = BufWriter::with_capacity(64 << 10, Digesting::new(io::sink()));
        let mut follower = Follower { walk: self, cues, next: None, read, applied: None, form: Form::Single };
        let documents = self.targets.list.iter().flat_map(|route| self.read(route, sender.clone()));
        let documents = documents.map_while(|document| document);
        let result = self
            .engine
            .run(self.bundle, documents, self.options, self.cancel, |outcome| follower.document(outcome, visitor));
        // Also after an error, for the file whose last document is done.
        let rest =
            if matches!(result, Ok(()) | Err(Error::Cancelled)) { follower.until_document(visitor) } else { Ok(None) };
        match result.and(rest) {
            Err(_) if self.cancel.is_cancelled() => Err(Error::Cancelled),
            result => result.map(drop),
        }
    }

    /// `None` ends the run.
    fn read(&self, route: &'a Route<'a>, cues: mpsc::Sender<Cue<'a>>) -> impl Iterator<Item = Option<Document>> + Send {
        let broken = |cause| match route.listed() {
            Some(_) => Cue::Broken(Error::Database(cause)),
            None => Cue::Broken(Error::Refused(format!("{}: {cause}", route.input.source))),
        };
        let forgotten = |error| format!("the journal of an earlier run on it cannot be read ({error})");
        let known = route.real.as_deref().filter(|_| self.ledger.has_files());
        let mut recall = known.map_or(Ok(None), |real| self.ledger.recall(real)).map_err(forgotten);
        let opened = route.input.open(self.bundle.dialect.list_keys(), self.cancel);
        _ = cues.send(Cue::Begin(route, opened.form));
        opened.pieces.filter_map(move |piece| {
            let (cue, item) = match piece {
                Piece::End(tail) => (Cue::End(tail), None),
                Piece::Broken(cause) => (broken(cause), Some(None)),
                Piece::Document(lead, mut document) => {
                    let index = document.part.map(|part| part.index);
                    let past = match (&mut recall, &document.text) {
                        (Ok(Some(recall)), Ok(text)) => recall.past_of(index.unwrap_or(0), text).map_err(forgotten),
                        (_, Ok(text)) if let Some(listed) = route.listed() => {
                            self.ledger.revisions.past_of(listed, text).map_err(|error| error.to_string())
                        }
                        (Err(cause), _) => Err(cause.clone()),
                        _ => Ok(Past::None),
                    };
                    let is_left_out = !self.plan.leave_out.is_empty()
                        && self.plan.leave_out.contains_key(&(document.source.clone(), index));
                    document.is_passed_over = is_left_out || matches!(past, Ok(Past::Migrated(_)));
                    past.map_or_else(
                        |cause| (broken(cause), Some(None)),
                        |past| (Cue::Document(lead, past), Some(Some(document))),
                    )
                }
            };
            _ = cues.send(cue);
            item
        })
    }
}

struct Follower<'w, 'a> {
    walk: &'w Walk<'a>,
    cues: mpsc::Receiver<Cue<'a>>,
    next: Option<(Gap, Past)>,
    read: BufWriter<Digesting<io::Sink>>,
    applied: Option<Applied>,
    form: Form,
}

impl<'a> Follower<'_, 'a> {
    fn until_document(&mut self, visitor: &mut impl Visitor<'a>) -> Result<Option<(Gap, Past)>, Error> {
        while self.next.is_none() {
            match self.cues.try_recv() {
                Ok(Cue::Begin(route, form)) => {
                    self.form = form;
                    visitor.begin(route, form)?;
                }
                Ok(Cue::Document(lead, past)) => self.next = Some((lead, past)),
                Ok(Cue::End(mut tail)) => {
                    tail.copy_to(&mut self.read).and_then(|()| self.read.flush()).map_err(spool_error)?;
                    visitor.end(tail, std::mem::replace(self.read.get_mut(), Digesting::new(io::sink())).digest())?;
                }
                Ok(Cue::Broken(error)) => return Err(error),
                Err(_) => break,
            }
        }
        Ok(self.next.take())
    }

    fn document(&mut self, mut outcome: Outcome, visitor: &mut impl Visitor<'a>) -> Result<(), Error> {
        let (mut lead, past) = self.until_document(visitor)?.expect("each document is cued before it is sent");
        let text = outcome.document.encoding.encode_part(outcome.document.text.as_deref().unwrap_or_default());
        lead.copy_to(&mut self.read).and_then(|()| self.read.write_all(&text)).map_err(spool_error)?;
        let is_migrated = self.settle(&mut outcome, past);
        if let Some(output) = outcome
            .output
            .as_mut()
            .filter(|own| self.form == Form::Lines && memchr::memchr(b'\n', own.as_bytes()).is_some())
        {
            // In JSON, a line break is only ever space.
            output.retain(|character| !matches!(character, '\n' | '\r'));
        }
        visitor.document(Passage { lead, outcome, is_migrated })?;
        self.next = self.until_document(visitor)?;
        if self.next.is_none() { visitor.idle() } else { Ok(()) }
    }

    /// Keeps a document that the bundle was applied to before as it is, and says whether it is one.
    fn settle(&mut self, outcome: &mut Outcome, past: Past) -> bool {
        let report = &mut outcome.report;
        let key = || marks::key(report.id.as_deref(), report.index.unwrap_or(0));
        let finding = match past {
            Past::Migrated(run) => self.already_migrated(&run),
            Past::Doubtful(_, keys) if keys.binary_search(&key()).is_err() => return false,
            Past::Doubtful(run, _) | Past::Edited(run) if outcome.document.text.is_ok() => {
                match report.status {
                    Status::Unchanged => self.already_migrated(&run),
                    // It cannot be read, which is news whatever its past.
                    Status::Failed if report.findings.iter().any(|finding| finding.in_input) => return true,
                    _ => edited_since(&run),
                }
            }
            _ => return false,
        };
        outcome.output = None;
        report.findings.clear();
        // A run that finds the work done has not been idle.
        report.effect = Effect::Seen;
        keep_stored(report, Status::Unchanged, finding);
        true
    }

    fn already_migrated(&mut self, run: &Arc<Run>) -> Finding {
        let applied = self.applied.get_or_insert_with(|| Applied::of(self.walk.bundle));
        let edited = if applied.is_same_edition(&run.header.bundle) { "" } else { ", before the bundle was edited" };
        codes::ALREADY_MIGRATED
            .finding(format!("Run {} applied this bundle to it{edited}, so it is left as it is.", run.id))
    }
}

fn edited_since(run: &Run) -> Finding {
    let message = format!(
        "Run {} applied this bundle to it, and it has been edited or replaced since. It is left as it is; if it is a \
         fresh copy from before the migration, use --again.",
        run.id
    );
    codes::ALREADY_MIGRATED.finding(message).with_severity(Severity::Warning)
}

/// Makes a report say that the stored document stays as it is.
pub(super) fn keep_stored(report: &mut DocumentReport, status: Status, finding: Finding) {
    if status == Status::Unchanged {
        report.steps.clear();
        report.findings.iter_mut().for_each(|finding| finding.step = None);
    }
    if let Some(values) = &mut report.values {
        values.after.clone_from(&values.before);
    }
    report.status = status;
    report.patch.clear();
    report.varying.clear();
    report.findings.push(finding);
}

pub(super) fn spool_error(source: io::Error) -> Error {
    Error::File { path: std::env::temp_dir(), source }
}
