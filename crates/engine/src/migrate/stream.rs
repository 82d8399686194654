//! Writes results to a stream, as they come.

use std::{
    io::{self, BufWriter, Seek, Write},
    sync::Arc,
};

use mstudio_dialects::{Status, codes};
use mstudio_document::Value;
use serde::de::IgnoredAny;

use super::{
    Ending, one_line,
    pending_reports::{PendingReports, WriteVerdict},
    targets::Route,
    walk::{Passage, Visitor, Walk, keep_stored, spool_error},
};
use crate::{
    Error,
    journal::{
        format::{Blake3, ByteRange, Target, WriteRecord},
        recorder::{NewMark, Recorder},
    },
    store::{FileForm, Gap, Origin},
};

/// How many documents are written before the stream is flushed and they are reported.
const GROUP: u64 = 256;

pub(super) fn write(
    walk: &Walk<'_>,
    out: Box<dyn Write>,
    recorder: Result<Recorder, Error>,
    mut reports: PendingReports<'_>,
) -> Ending {
    let (mut out, mut printed) = (BufWriter::with_capacity(64 << 10, out), Printed { recorder, marks: None });
    let result = match walk.plan.all_or_nothing {
        true => write_whole(walk, &mut out, &mut reports, &mut printed),
        false => {
            let mut stream = Stream::new(walk, &mut out, &mut reports, &mut printed);
            let result = walk.visit(&mut stream);
            result.and(stream.idle())
        }
    };
    let recorded = printed.recorder.and_then(|recorder| recorder.end(reports.ending.summary, true));
    let unrecorded = recorded.err().filter(|_| reports.ending.summary.changed > 0);
    Ending { stopped: result.err(), unrecorded, ..reports.ending }
}

/// Tells the journal about results, so that they are known wherever they are saved. A stream replaces nothing, so it
/// goes on where the journal cannot be written.
struct Printed {
    recorder: Result<Recorder, Error>,
    /// The marks that no record in the log covers yet.
    marks: Option<ByteRange>,
}

impl Printed {
    fn add(&mut self, new: &NewMark) {
        let Ok(recorder) = &mut self.recorder else { return };
        match recorder.add_mark(new) {
            Ok(added) => self.marks.get_or_insert(ByteRange { length: 0, ..added }).length += added.length,
            Err(error) => self.recorder = Err(error),
        }
    }

    fn record(&mut self) {
        let Some((recorder, marks)) = self.recorder.as_mut().ok().zip(self.marks.take()) else { return };
        let number = recorder.take_number();
        let record =
            WriteRecord { documents: Some(marks), ..recorder.record(number, Target::Stream, Blake3::default()) };
        let logged = recorder.add_done(&record).and_then(|()| recorder.files());
        if let Err(error) = logged.and_then(|files| files.marks.flush().and_then(|()| files.log.flush())) {
            self.recorder = Err(error);
        }
    }
}

fn write_whole(
    walk: &Walk<'_>,
    out: &mut impl Write,
    reports: &mut PendingReports<'_>,
    printed: &mut Printed,
) -> Result<(), Error> {
    let mut kept = BufWriter::with_capacity(64 << 10, tempfile::tempfile().map_err(spool_error)?);
    let mut stream = Stream::new(walk, &mut kept, reports, printed);
    let (mut result, count) = (walk.visit(&mut stream), stream.waiting);
    if result.is_ok() && !reports.has_failure {
        printed.record();
        let mut copy =
            |mut file: std::fs::File| file.rewind().and_then(|()| io::copy(&mut file, out)).and_then(|_| out.flush());
        result =
            kept.into_inner().map_err(|error| spool_error(error.into())).and_then(|file| copy(file).map_err(closed));
    }
    let verdict = if result.is_ok() && !reports.has_failure { WriteVerdict::Stands } else { WriteVerdict::Withheld };
    result.and(reports.release([(count, verdict)]))
}

fn closed(source: io::Error) -> Error {
    Error::File { path: "the output".into(), source }
}

struct Stream<'s, 't, W> {
    out: W,
    reports: &'s mut PendingReports<'t>,
    printed: &'s mut Printed,
    is_lone_input: bool,
    keeps_form: bool,
    is_whole: bool,
    form: FileForm,
    waiting: u64,
}

impl<'s, 't, W: Write> Stream<'s, 't, W> {
    fn new(walk: &Walk<'_>, out: W, reports: &'s mut PendingReports<'t>, printed: &'s mut Printed) -> Self {
        let files = walk.targets.list.iter().map(|route| route.input.file_count());
        let (is_lone_input, is_whole) = (files.sum::<usize>() == 1, walk.plan.all_or_nothing);
        Self { out, reports, printed, is_lone_input, keeps_form: false, is_whole, form: FileForm::Single, waiting: 0 }
    }

    /// In the form that it came in.
    fn as_stored(&mut self, passage: &mut Passage) -> io::Result<()> {
        passage.write(&mut self.out)?;
        // In a file of many, a document with no text is part of its lead.
        match passage.lead.undecoded()? {
            Some(stored) if self.form == FileForm::Single => io::copy(stored, &mut self.out).map(drop),
            _ => Ok(()),
        }
    }

    /// On one line of UTF-8, whatever form it came in.
    fn line(&mut self, passage: &mut Passage) -> io::Result<()> {
        let outcome = &mut passage.outcome;
        let text = outcome.output.as_deref().or(outcome.document.text.as_deref().ok());
        if self.form == FileForm::Single && text.is_none_or(|text| serde_json::from_str::<IgnoredAny>(text).is_err()) {
            if self.is_lone_input {
                return self.as_stored(passage);
            }
            if outcome.report.status != Status::Failed {
                let message =
                    "Several inputs are written as JSON Lines, and this one is not JSON. Write it to a folder.";
                keep_stored(&mut outcome.report, Status::Failed, codes::UNWRITABLE.finding(message));
            }
            // Joining the lines of YAML or CSV would spoil it, so it comes out unmigrated, as a JSON string.
            if let Ok(stored) = &outcome.document.text {
                return writeln!(self.out, "{}", Value::from(&**stored));
            }
        }
        let Some(text) = text else {
            let stored = passage.lead.undecoded()?;
            return stored.map_or(Ok(()), |stored| one_line::copy(stored, outcome.document.encoding, &mut self.out));
        };
        text.lines().try_for_each(|line| self.out.write_all(line.trim_ascii().as_bytes()))?;
        self.out.write_all(b"\n")
    }
}

impl<'a, W: Write> Visitor<'a> for Stream<'_, '_, W> {
    fn begin(&mut self, route: &Arc<Route<'a>>, form: FileForm) -> Result<(), Error> {
        self.keeps_form = self.is_lone_input && (form == FileForm::Lines || route.input.origin == Origin::Stdin);
        self.form = form;
        Ok(())
    }

    fn document(&mut self, mut passage: Passage) -> Result<(), Error> {
        match self.keeps_form {
            true => self.as_stored(&mut passage),
            false => self.line(&mut passage),
        }
        .map_err(closed)?;
        passage.settled.mark.iter().for_each(|mark| self.printed.add(mark));
        self.waiting += 1;
        self.reports.hold(passage)?;
        if self.waiting >= GROUP { self.idle() } else { Ok(()) }
    }

    fn end(&mut self, mut tail: Gap, _: Blake3) -> Result<(), Error> {
        if self.keeps_form { tail.copy_to(&mut self.out).map_err(closed) } else { Ok(()) }
    }

    fn idle(&mut self) -> Result<(), Error> {
        if self.is_whole {
            return Ok(());
        }
        self.printed.record();
        self.out.flush().map_err(closed)?;
        self.reports.release([(std::mem::take(&mut self.waiting), WriteVerdict::Stands)])
    }
}
