//! Takes the inputs through the workers, and hands their bytes on in order, with each document's outcome in
//! its place. Reviews and all writers share it, so that a review shows what would be written.

use std::{
    io::{self, BufWriter, Write},
    sync::{Arc, Mutex, PoisonError, mpsc},
};

use mstudio_dialects::{Finding, Status};
use mstudio_sandbox::process::Cancel;

use super::{
    Plan,
    input_notes::InputNotes,
    once::{Decider, Decision, DocumentSelector, ScriptSet, Settled, Settler},
    selection::OnlyFilter,
    targets::{Route, Targets},
};
use crate::{
    Document, DocumentReport, Engine, Error, OpenBundle, Outcome, RunOptions, ShownPath,
    journal::{
        disk::Digesting,
        format::Blake3,
        ledger::Ledger,
        piped::{News, Piped},
        recall::{Past, Recall},
        revisions,
    },
    store::{FileForm, Gap, Piece, Reading},
    worker::protocol::{Task, Worked},
};

pub(super) struct Walk<'a> {
    pub engine: &'a Engine,
    pub bundle: &'a OpenBundle,
    pub scripts: &'a ScriptSet<'a>,
    pub targets: &'a Targets<'a>,
    pub selection: &'a OnlyFilter,
    pub ledger: &'a Ledger,
    pub plan: &'a Plan,
    pub options: &'a RunOptions,
    pub cancel: &'a Cancel,
    /// The id of the run, which a review lacks.
    pub run: &'a str,
    pub is_stream: bool,
    pub notes: &'a InputNotes,
}

/// A document, with the bytes that stand before it.
pub(super) struct Passage {
    pub lead: Gap,
    pub outcome: Outcome,
    pub settled: Settled,
    /// False where `--only` leaves the document out of the run. It is then neither reported nor counted.
    pub is_selected: bool,
    /// The digest that the document's file must have for its recalled past to hold.
    pub recalled: Option<Blake3>,
}

impl Passage {
    /// The document as it was stored, without what stands around it in a file of many.
    pub fn write_original(&mut self, sink: &mut impl Write) -> io::Result<()> {
        self.outcome.document.write_stored(&mut self.lead, sink)
    }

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
    fn begin(&mut self, route: &Arc<Route<'a>>, form: FileForm) -> Result<(), Error>;
    fn document(&mut self, passage: Passage) -> Result<(), Error>;
    /// `read` is the digest of the input as it was read.
    fn end(&mut self, tail: Gap, read: Blake3) -> Result<(), Error>;
    /// No further document has been read yet.
    fn idle(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

/// What the reading side tells the writing side, ahead of the outcomes.
enum Cue<'a> {
    Begin(Arc<Route<'a>>, FileForm, Option<Blake3>),
    Document(Gap, Decision),
    End(Gap),
    Broken(Error),
}

impl<'a> Walk<'a> {
    pub fn visit(&self, visitor: &mut impl Visitor<'a>) -> Result<(), Error> {
        let (sender, cues) = mpsc::channel();
        let read = BufWriter::with_capacity(64 << 10, Digesting::new(io::sink()));
        let settler = Settler::new(self.scripts, self.run);
        let mut follower = Follower { walk: self, cues, next: None, read, settler, input: None, has_documents: false };
        let decider = Mutex::new(Decider::new(self.ledger, self.scripts, self.run, self.plan.again));
        let (reading, routes) =
            (self.bundle.reading(), self.targets.list.iter().flat_map(|route| self.files_of(route)));
        let tasks = routes.flat_map(|route| {
            let route = route.map_err(|error| _ = sender.send(Cue::Broken(error)));
            let (end, tasks) = (
                route.is_err().then_some(None),
                route.map(|route| self.read(route, &reading, &decider, sender.clone())),
            );
            tasks.into_iter().flatten().chain(end)
        });
        let options = RunOptions { only_ids: self.plan.only.clone(), ..self.options.clone() };
        let result = self.engine.run_tasks(self.bundle, tasks.map_while(|task| task), &options, self.cancel, |done| {
            follower.document(done.outcome, done.worked, visitor)
        });
        // Also after an error, for the file whose last document is done.
        let rest =
            if matches!(result, Ok(()) | Err(Error::Cancelled)) { follower.until_document(visitor) } else { Ok(None) };
        match result.and(rest) {
            Err(_) if self.cancel.is_cancelled() => Err(Error::Cancelled),
            result => result.map(drop),
        }
    }

    /// The route itself, or those of an archive's files.
    fn files_of(&self, route: &'a Route<'a>) -> impl Iterator<Item = Result<Arc<Route<'a>>, Error>> + Send {
        let archive = route.input.archive();
        if archive.is_some_and(|archive| archive.files() == 0) {
            self.notes.has_no_documents(&route.input);
        }
        let members = archive.into_iter().flat_map(|_| route.input.files()).map(|member| Ok(route.of_member(member?)));
        archive.is_none().then(|| Ok(route.clone())).into_iter().chain(members).map(|route| route.map(Arc::new))
    }

    /// `None` ends the run.
    fn read(
        &self,
        route: Arc<Route<'a>>,
        reading: &Reading<'_>,
        decider: &Mutex<Decider<'a>>,
        cues: mpsc::Sender<Cue<'a>>,
    ) -> impl Iterator<Item = Option<Task>> + Send {
        let dialect = self.bundle.dialect;
        let recall_in = move |ledger: &'a Ledger, route: &Route<'_>| {
            Recall::new(ledger, self.bundle, &route.input, route.real.as_deref()).map_err(|error| error.to_string())
        };
        let (mut recall, news) = (recall_in(self.ledger, &route), News::default());
        let opened = route.input.open_through(reading, self.cancel, &|pipe| match self.plan.again {
            true => pipe,
            false => Box::new(Piped::new(pipe, self.run, &news)),
        });
        let recalled = recall.as_ref().ok().and_then(|recall| recall.digest);
        if opened.left_aside > 0 {
            self.notes.has_left_aside(&route.input, opened.left_aside);
        }
        _ = cues.send(Cue::Begin(route.clone(), opened.form, recalled));
        let mut prepare = move |mut document: Document, route: &Route<'_>| {
            let mut decider = decider.lock().unwrap_or_else(PoisonError::into_inner);
            if news.take() {
                let ledger = self.ledger.read_again(dialect.name(), self.run)?;
                decider.use_ledger(ledger);
                recall = recall_in(ledger, route);
            }
            let index = document.part.map(|part| part.index);
            let past = match (&document.text, route.input.listed(), &mut recall) {
                (_, _, Err(cause)) => return Err(Error::Refused(cause.clone())),
                (Ok(text), Some(listed), _) => revisions::past_of(self.ledger, dialect, listed, text)?,
                (Ok(text), None, Ok(recall)) => recall.past_of(index.unwrap_or(0), text)?,
                (Err(_), ..) => Past::default(),
            };
            let place = (document.source.clone(), index);
            document.is_passed_over = !self.plan.leave_out.is_empty() && self.plan.leave_out.contains_key(&place);
            let way =
                self.plan.ways_out.get(&place).copied().or(self.plan.way_out).filter(|_| !document.is_passed_over);
            let (decision, mut orders) =
                decider.decide(&mut document, &past, way, route.real.as_deref().zip(recalled))?;
            // An author's preview of a sample shows also what a host runs at every upgrade.
            orders.had.take_if(|_| past.applied.is_empty() && !self.options.output);
            orders.needs_listed_id = !self.selection.has_place(route, index);
            Ok((decision, Task { document, orders }))
        };
        opened.pieces.filter_map(move |piece| {
            let (cue, item) = match piece {
                Piece::End(tail) => (Cue::End(tail), None),
                Piece::Broken(cause) if route.input.listed().is_some() => {
                    (Cue::Broken(Error::Database(cause)), Some(None))
                }
                Piece::Broken(cause) => {
                    (Cue::Broken(Error::Refused(format!("{}: {cause}", route.input.source))), Some(None))
                }
                Piece::Document(lead, document) => match prepare(document, &route) {
                    Ok((decision, task)) => (Cue::Document(lead, decision), Some(Some(task))),
                    Err(error) => (Cue::Broken(error), Some(None)),
                },
            };
            _ = cues.send(cue);
            item
        })
    }

    fn address(&self, route: &Route<'_>, index: Option<u64>) -> DocumentSelector {
        if self.is_stream || self.targets.is_zip || (self.plan.all_or_nothing && self.targets.out.is_some()) {
            return DocumentSelector { only: None, copy: None };
        }
        // A second copy would have only this document migrated, so a doubt is settled in the first.
        let copy = route.output.as_ref().filter(|_| self.targets.out.is_some() && index.is_some());
        let copy = copy.map(|path| path.shown().into_owned());
        let only = match route.input.listed() {
            Some(listed) => listed.id().to_owned(),
            None => format!("{}#{}", copy.as_deref().unwrap_or(&route.input.source), index.unwrap_or(0) + 1),
        };
        DocumentSelector { only: Some(only), copy }
    }
}

struct Follower<'w, 'a> {
    walk: &'w Walk<'a>,
    cues: mpsc::Receiver<Cue<'a>>,
    next: Option<(Gap, Decision)>,
    read: BufWriter<Digesting<io::Sink>>,
    settler: Settler<'a>,
    /// What the last [`Cue::Begin`] held.
    input: Option<(Arc<Route<'a>>, FileForm, Option<Blake3>)>,
    has_documents: bool,
}

impl<'a> Follower<'_, 'a> {
    fn until_document(&mut self, visitor: &mut impl Visitor<'a>) -> Result<Option<(Gap, Decision)>, Error> {
        while self.next.is_none() {
            match self.cues.try_recv() {
                Ok(Cue::Begin(route, form, recalled)) => {
                    visitor.begin(&route, form)?;
                    (self.input, self.has_documents) = (Some((route, form, recalled)), false);
                }
                Ok(Cue::Document(lead, decision)) => (self.next, self.has_documents) = (Some((lead, decision)), true),
                Ok(Cue::End(mut tail)) => {
                    if let Some((route, ..)) = self.input.as_ref().filter(|_| !self.has_documents) {
                        self.walk.notes.has_no_documents(&route.input);
                    }
                    tail.copy_to(&mut self.read).and_then(|()| self.read.flush()).map_err(spool_error)?;
                    visitor.end(tail, std::mem::replace(self.read.get_mut(), Digesting::new(io::sink())).digest())?;
                }
                Ok(Cue::Broken(error)) => return Err(error),
                Err(_) => break,
            }
        }
        Ok(self.next.take())
    }

    fn document(&mut self, mut outcome: Outcome, worked: Worked, visitor: &mut impl Visitor<'a>) -> Result<(), Error> {
        let cued = self.until_document(visitor)?.zip(self.input.clone());
        let ((mut lead, decision), (route, form, recalled)) = cued.expect("each document is cued before it is sent");
        let (walk, index) = (self.walk, outcome.report.index);
        let is_selected = walk.selection.has(&route, &outcome.report);
        outcome.document.is_passed_over |= !is_selected;
        let settled = self.settler.settle(&mut outcome, worked, decision, || walk.address(&route, index));
        let text = outcome.document.encoding.encode_part(outcome.document.text.as_deref().unwrap_or_default());
        lead.copy_to(&mut self.read).and_then(|()| self.read.write_all(&text)).map_err(spool_error)?;
        outcome.output.take_if(|_| !walk.options.output);
        let has_breaks =
            |output: &&mut String| form == FileForm::Lines && memchr::memchr(b'\n', output.as_bytes()).is_some();
        if let Some(output) = outcome.output.as_mut().filter(has_breaks) {
            // In JSON, a line break is only ever space.
            output.retain(|character| !matches!(character, '\n' | '\r'));
        }
        visitor.document(Passage { lead, outcome, settled, is_selected, recalled })?;
        self.next = self.until_document(visitor)?;
        if self.next.is_none() { visitor.idle() } else { Ok(()) }
    }
}

/// Makes a report say that the stored document stays as it is.
pub(super) fn keep_stored(report: &mut DocumentReport, status: Status, finding: Finding) {
    if status == Status::Unchanged {
        report.steps.clear();
        report.findings.iter_mut().for_each(|finding| finding.step = None);
    }
    report.drop_result(status);
    report.findings.push(finding);
}

pub(super) fn spool_error(source: io::Error) -> Error {
    Error::File { path: std::env::temp_dir(), source }
}
