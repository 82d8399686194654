//! Turns each input's outcomes into a replacement, keeps the original in the journal, and stages the two for a commit.

use std::{
    collections::HashMap,
    fs::File,
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use mstudio_dialects::{Remedy, Status, codes};

use super::{
    Ending, WayOut,
    commit::{Group, Staged, StagedWork},
    pending_reports::{PendingReports, WriteVerdict},
    replacement::{Finished, Replacement, is_out_of_space},
    targets::Route,
    walk::{Passage, Visitor, Walk},
};
use crate::{
    Error, ShownPath,
    error::cause_of,
    journal::{
        disk,
        format::{Blake3, ByteRange, StoredPath, Target, WriteRecord, millis},
        recorder::Recorder,
        run::RunFolder,
    },
    store::{FileForm, Gap, RealPaths},
};

pub(super) fn write<'a>(walk: &'a Walk<'a>, recorder: Recorder, reports: PendingReports<'_>) -> Ending {
    let mut writer = Writer {
        walk,
        group: Group::new(recorder, reports, walk.plan.all_or_nothing),
        same_work: HashMap::new(),
        file: None,
        listed: None,
        real_paths: RealPaths::default(),
    };
    let result = walk.visit(&mut writer);
    drop(writer.file);
    writer.group.end(result)
}

pub(super) fn conflict(message: String, is_for_all: bool) -> WriteVerdict {
    WriteVerdict::Refused { finding: codes::CONFLICT.finding(message), is_for_all }
}

pub(super) fn changed_meanwhile(path: &Path, is_for_all: bool) -> WriteVerdict {
    let message = "changed while the run was going, so it is left alone. Run the migration again to take it up.";
    conflict(format!("{} {message}", path.shown()), is_for_all)
}

pub(super) fn unwritable(path: &Path, error: &io::Error, is_for_all: bool) -> WriteVerdict {
    let message = format!("{} could not be written: {}. Nothing there was changed.", path.shown(), cause_of(error));
    WriteVerdict::Refused { finding: codes::UNWRITABLE.finding(message), is_for_all }
}

struct Writer<'a, 't> {
    walk: &'a Walk<'a>,
    group: Group<'t>,
    /// By a run's id, whether it had the same scripts and options as this one.
    same_work: HashMap<String, bool>,
    file: Option<OpenFile<'a>>,
    /// A document that goes back to its database, and then its outcome.
    listed: Option<(Arc<Route<'a>>, Option<Passage>)>,
    real_paths: RealPaths,
}

struct OpenFile<'a> {
    route: Arc<Route<'a>>,
    target: PathBuf,
    form: FileForm,
    number: u64,
    replacement: Replacement,
    marks: ByteRange,
    documents: u64,
    changed: u64,
    has_failure: bool,
    has_selected: bool,
    /// The user has settled a doubt about one of its documents.
    has_decision: bool,
    has_past: bool,
    recalled: Option<Blake3>,
}

impl<'a> Visitor<'a> for Writer<'a, '_> {
    fn begin(&mut self, route: &Arc<Route<'a>>, form: FileForm) -> Result<(), Error> {
        let Some(target) = route.output.as_deref() else {
            self.listed = Some((route.clone(), None));
            return Ok(());
        };
        self.walk.targets.check_member(route, &mut self.real_paths)?;
        let recorder = &mut self.group.recorder;
        recorder.note_folder(target.parent().unwrap_or(target))?;
        let (number, marks) = (recorder.take_number(), recorder.files()?.marks.add(&[])?);
        let source = route.real.as_deref().or(route.input.member().map(|member| &*member.archive.contents().real));
        let replacement = Replacement::new(disk::temporary_for(target, &recorder.run.id, number), target, source);
        self.file = Some(OpenFile {
            route: route.clone(),
            target: target.to_owned(),
            form,
            number,
            replacement,
            marks,
            documents: 0,
            changed: 0,
            has_failure: false,
            has_selected: self.walk.plan.only.is_empty(),
            has_decision: false,
            has_past: false,
            recalled: None,
        });
        Ok(())
    }

    fn document(&mut self, mut passage: Passage) -> Result<(), Error> {
        let Some(file) = &mut self.file else {
            self.listed = self.listed.take().map(|(route, _)| (route, Some(passage)));
            return Ok(());
        };
        passage.write(&mut file.replacement).map_err(Error::at(&file.target))?;
        let outcome = &passage.outcome;
        if let Some(new) = &passage.settled.mark {
            file.marks.length += self.group.recorder.add_mark(new)?.length;
            file.has_decision |= new.mark.is_decided;
            file.has_past |= !new.before.is_empty();
        }
        file.has_selected |= passage.is_selected;
        file.recalled = passage.recalled;
        file.documents += 1;
        file.changed += u64::from(outcome.output.is_some());
        file.has_failure |= matches!(outcome.report.status, Status::Failed | Status::Conflict);
        self.group.reports.hold(passage)
    }

    fn end(&mut self, mut tail: Gap, read: Blake3) -> Result<(), Error> {
        if let Some((route, Some(passage))) = self.listed.take() {
            let is_reviewed = self.walk.plan.is_as_reviewed(&route.input, read);
            return self.group.add_document(&route, passage, is_reviewed);
        }
        let Some(mut file) = self.file.take() else { return Ok(()) };
        tail.copy_to(&mut file.replacement).map_err(Error::at(&file.target))?;
        let documents = file.documents;
        let work = self.stage(file, read)?;
        self.group.add(documents, work)
    }
}

impl Writer<'_, '_> {
    fn stage(&mut self, mut file: OpenFile<'_>, read: Blake3) -> Result<StagedWork, Error> {
        let (route, is_copy) = (file.route.clone(), self.walk.targets.out.is_some());
        let target = &*file.target.clone();
        let settled = |verdict| Ok(StagedWork::Settled(verdict));
        let is_replaced = is_copy || file.changed > 0;
        if (file.form == FileForm::Single && file.has_failure)
            || !file.has_selected
            || !(is_replaced || file.has_decision)
        {
            return settled(WriteVerdict::Stands);
        }
        if !self.walk.plan.is_as_reviewed(&route.input, read) {
            let message = format!("{} has changed since the review. Review it again.", route.input.source);
            return settled(conflict(message, is_copy));
        }
        if file.recalled.is_some_and(|recalled| recalled != read) {
            return settled(changed_meanwhile(route.real.as_deref().unwrap_or(target), is_copy));
        }
        let stored = |length, modified, source| Target::File {
            path: StoredPath(target.to_owned()),
            length,
            modified,
            marks: ByteRange::default(),
            source,
        };
        if !is_replaced {
            let found = target.metadata().map_err(Error::at(target))?;
            let unchanged = stored(found.len(), found.modified().map_or(0, millis), None);
            let record = self.group.recorder.record(file.number, unchanged, read);
            return Ok(StagedWork::Note(WriteRecord { documents: Some(file.marks), is_note: true, ..record }.into()));
        }
        let Finished { digest: after, length, modified } = match file.replacement.finish() {
            Err(error) if !is_out_of_space(&error) => return settled(unwritable(target, &error, is_copy)),
            finished => finished.map_err(Error::at(target))?,
        };
        let source = route.real.clone().filter(|_| is_copy).map(|real| (StoredPath(real), read));
        let expected = match if is_copy { self.occupant(&file, after, source.as_ref()) } else { Ok(Some(read)) } {
            Ok(expected) => expected,
            Err(verdict) => return settled(verdict),
        };
        let mut before = None;
        if let Some(expected) = expected {
            let originals = &mut self.group.recorder.files()?.originals;
            match File::open(target).map_or_else(|error| Ok(Err(error)), |file| originals.keep(file))? {
                Ok(original) if original.digest == expected => before = Some(original),
                _ => return settled(changed_meanwhile(target, is_copy)),
            }
        }
        let record = self.group.recorder.record(file.number, stored(length, modified, source), after);
        let (changed, documents, is_first) = (file.changed, Some(file.marks), file.changed > 0 && !file.has_past);
        let sources = Vec::from_iter(route.archive_source());
        let record = Box::new(WriteRecord { sources, before, changed, documents, is_first, ..record });
        Ok(StagedWork::File(Staged { record, target: target.to_owned(), temporary: file.replacement.keep(), is_copy }))
    }

    /// The digest of the file in the output folder that may be replaced, or why nothing is to be written.
    fn occupant(
        &mut self,
        file: &OpenFile<'_>,
        after: Blake3,
        source: Option<&(StoredPath, Blake3)>,
    ) -> Result<Option<Blake3>, WriteVerdict> {
        let (target, shown) = (&*file.target, file.target.shown());
        let occupant = match target.symlink_metadata() {
            Err(_) => return Ok(None),
            Ok(found) if !found.is_file() => {
                return Err(conflict(format!("{shown} exists and is not an ordinary file. Move it away."), true));
            }
            Ok(_) => disk::digest_of(target).map_err(|error| unwritable(target, &error, true))?,
        };
        let Walk { plan, ledger, scripts, run, .. } = self.walk;
        let written = ledger.written_to(target).map_err(|error| conflict(error.to_string(), true))?;
        let is_from_here = |record: &WriteRecord| match file.route.archive_source() {
            Some(archive) => record.sources == [archive],
            None => matches!(&record.target, Target::File { source: Some(old), .. } if Some(old) == source),
        };
        let own_result = written.first().filter(|earlier| {
            is_from_here(&earlier.record)
                && Some(earlier.record.after) == occupant
                && (!plan.again || earlier.run.id == *run)
        });
        if occupant == Some(after) {
            return Err(WriteVerdict::Stands);
        }
        // The same work on the same file differs only in what it takes from the clock or from chance.
        let mut is_same_work =
            |run: &RunFolder| *self.same_work.entry(run.id.clone()).or_insert_with(|| scripts.do_the_work_of(run));
        let has_choices = file.has_decision || plan.way_out.is_some() || !plan.leave_out.is_empty();
        let in_the_way = |why: &str, remedies: &[Remedy]| WriteVerdict::Refused {
            finding: codes::CONFLICT.finding(format!("{shown} {why}")).with_remedies(remedies),
            is_for_all: true,
        };
        match own_result.filter(|earlier| plan.way_out == Some(WayOut::Redo) || is_same_work(&earlier.run)) {
            _ if plan.overwrite => Ok(occupant),
            Some(_) if !plan.only.is_empty() && file.form != FileForm::Single => Err(in_the_way(
                "exists, and a new copy would have only some documents migrated.",
                &[Remedy::MigrateCopy { path: shown.to_string() }],
            )),
            Some(earlier) if earlier.record.changed == file.changed && !has_choices => {
                let message =
                    format!("Run {} wrote {shown} from the same input, so it is left as it is.", earlier.run.id);
                Err(WriteVerdict::Kept(codes::ALREADY_MIGRATED.finding(message)))
            }
            Some(_) => Ok(occupant),
            None => Err(in_the_way("exists and is different.", &[Remedy::WriteToFolder, Remedy::Overwrite])),
        }
    }
}
