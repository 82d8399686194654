//! Writes all results into one zip. Until it is whole it has no name, so no kill can leave half of one.

use std::{
    collections::HashSet,
    fs::File,
    io::{self, Seek, Write},
    path::Path,
    sync::Arc,
};

use mstudio_dialects::{Remedy, Status};
use mstudio_document::Damage;
use tempfile::SpooledTempFile;

use super::{
    Ending, Plan, WayOut,
    commit::{Group, Staged, StagedWork},
    once::ScriptSet,
    pending_reports::{PendingReports, WriteVerdict},
    targets::{Route, Targets},
    walk::{Passage, Visitor, Walk, spool_error},
    writer::changed_meanwhile,
};
use crate::{
    Error, ShownPath,
    journal::{
        disk::{self, Digesting},
        format::{Blake3, ByteRange, StoredPath, Target, WriteRecord, millis},
        ledger::Ledger,
        pause,
        recorder::Recorder,
    },
    store::{
        FAILED_FOLDER, FileForm, Gap,
        archive::{EntryName, Role, ZipWriter, dos_time_of},
    },
};

/// A larger file of results waits in a temporary file.
const IN_MEMORY_BYTES: usize = 1 << 20;

/// The digest of the file that is in the zip's place. Only an earlier result of the same work is replaced unasked.
pub(super) fn replaceable(
    targets: &Targets<'_>,
    plan: &Plan,
    ledger: &Ledger,
    scripts: &ScriptSet<'_>,
) -> Result<Option<Blake3>, Error> {
    let Some(zip) = targets.out.as_deref().filter(|zip| targets.is_zip && zip.symlink_metadata().is_ok()) else {
        return Ok(None);
    };
    if !zip.is_file() {
        return Err(Error::remediable(
            format!("{} exists and is not an ordinary file.", zip.shown()),
            [Remedy::WriteToZip],
        ));
    }
    let occupant = disk::digest_of(zip).map_err(Error::at(zip))?;
    let inputs: HashSet<_> = targets.list.iter().filter_map(|route| route.real.as_deref()).collect();
    let is_input = |(path, digest): &(StoredPath, Blake3)| {
        inputs.contains(&*path.0) && disk::digest_of(&path.0).is_ok_and(|now| now == Some(*digest))
    };
    let is_ours = ledger.written_to(zip)?.first().is_some_and(|earlier| {
        let WriteRecord { after, sources, .. } = &earlier.record;
        Some(*after) == occupant
            && plan.only.is_empty()
            && (plan.way_out == Some(WayOut::Redo) || scripts.do_the_work_of(&earlier.run))
            && !sources.is_empty()
            && sources.iter().all(is_input)
    });
    match plan.overwrite || is_ours {
        true => Ok(occupant),
        false => {
            Err(Error::remediable(format!("{} exists already.", zip.shown()), [Remedy::WriteToZip, Remedy::Overwrite]))
        }
    }
}

pub(super) fn write<'a>(
    walk: &'a Walk<'a>,
    replaced: Option<Blake3>,
    recorder: Recorder,
    reports: PendingReports<'_>,
) -> Ending {
    let mut group = Group::new(recorder, reports, walk.plan.all_or_nothing);
    let (mut documents, mut failed_folder) = (0, None);
    let work = ZipResults::begin(walk, &mut group).and_then(|mut results| {
        let visited = walk.visit(&mut results).and_then(|()| results.copy_others());
        (documents, failed_folder) = (results.documents, results.has_originals.then(|| results.failed_folder.clone()));
        visited.and_then(|()| results.stage(replaced))
    });
    let (work, result) = match work {
        Ok(work) => (work, Ok(())),
        Err(error) => (StagedWork::Settled(WriteVerdict::Withheld), Err(error)),
    };
    let result = group.add(documents, work).and(result);
    let ending = group.end(result);
    Ending { failed_folder: failed_folder.filter(|_| ending.stopped.is_none() && !walk.plan.all_or_nothing), ..ending }
}

struct ZipResults<'a, 'g, 't> {
    walk: &'a Walk<'a>,
    group: &'g mut Group<'t>,
    path: &'a Path,
    zip: ZipWriter<Digesting<File>>,
    failed_folder: String,
    has_originals: bool,
    file: Option<OpenFile<'a>>,
    marks: ByteRange,
    documents: u64,
    changed: u64,
    sources: Vec<(StoredPath, Blake3)>,
}

struct OpenFile<'a> {
    route: Arc<Route<'a>>,
    form: FileForm,
    content: io::BufWriter<SpooledTempFile>,
    has_selected: bool,
    has_failure: bool,
}

/// The first name that no input has at the top of the zip.
fn failed_folder(targets: &Targets<'_>, zip: &Path) -> String {
    let outputs =
        targets.list.iter().filter_map(|route| route.output.as_ref()?.strip_prefix(zip).ok()?.iter().next()?.to_str());
    let archives = targets.list.iter().filter_map(|route| route.input.archive());
    let in_archives = archives.flat_map(|archive| &archive.contents().failed_folders).map(String::as_str);
    let taken: HashSet<_> = outputs.filter(|name| name.starts_with(FAILED_FOLDER)).chain(in_archives).collect();
    let numbered = (2..).map(|number| format!("{FAILED_FOLDER}-{number}"));
    [FAILED_FOLDER.to_owned()].into_iter().chain(numbered).find(|name| !taken.contains(&**name)).unwrap_or_default()
}

impl<'a, 'g, 't> ZipResults<'a, 'g, 't> {
    fn begin(walk: &'a Walk<'a>, group: &'g mut Group<'t>) -> Result<Self, Error> {
        let path = walk.targets.out.as_deref().expect("a zip has a path");
        let folder = path.parent().unwrap_or(path);
        group.recorder.note_folder(folder)?;
        let file = std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
        let file =
            file.map_err(|error| Error::Refused(format!("{} cannot be written: {}.", path.shown(), error.kind())))?;
        let archives =
            walk.targets.list.iter().filter_map(|route| route.input.archive()).map(|archive| archive.contents());
        Ok(Self {
            walk,
            path,
            zip: ZipWriter::new(Digesting::new(file)),
            failed_folder: failed_folder(walk.targets, path),
            has_originals: false,
            file: None,
            marks: group.recorder.files()?.marks.add(&[])?,
            group,
            documents: 0,
            changed: 0,
            sources: Vec::from_iter(archives.map(|archive| (StoredPath(archive.real.clone()), archive.digest))),
        })
    }

    /// A file's name in the zip, and its time.
    fn entry_for(&self, route: &Route<'_>) -> (EntryName, (u16, u16)) {
        let within =
            route.output.as_deref().and_then(|output| output.strip_prefix(self.path).ok()).unwrap_or(Path::new(""));
        let path = within.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
        match route.input.member() {
            Some(member) => {
                let folder = path.strip_suffix(&member.name.path).unwrap_or_default().trim_end_matches('/');
                (member.name.below(folder), member.modified)
            }
            None => {
                let metadata =
                    route.real.as_ref().map_or_else(|| Err(io::ErrorKind::NotFound.into()), |real| real.metadata());
                let legacy = within.to_str().is_none().then(|| within.as_os_str().as_encoded_bytes().to_vec());
                (EntryName { legacy, ..EntryName::of(path) }, dos_time_of(metadata))
            }
        }
    }

    fn add(&mut self, name: &EntryName, modified: (u16, u16), content: impl io::Read) -> Result<(), Error> {
        pause::before("entry");
        self.zip.add(name, modified, content).map_err(Error::at(self.path))
    }

    /// In a file of many, each gets a file of its own, with its number.
    fn add_original(&mut self, route: &Route<'_>, passage: &mut Passage) -> Result<(), Error> {
        let document = &passage.outcome.document;
        if document.text.as_ref().is_err_and(|error| error.damage == Some(Damage::NotUnpacked)) {
            return Ok(());
        }
        let ((name, modified), part) = (self.entry_for(route), document.part);
        let name = part.map_or_else(|| name.clone(), |part| name.ending_in(&format!("/{}.json", part.index + 1)));
        let mut original = SpooledTempFile::new(IN_MEMORY_BYTES);
        passage.write_original(&mut original).and_then(|()| original.rewind()).map_err(spool_error)?;
        self.has_originals = true;
        self.add(&name.below(&self.failed_folder), modified, original)
    }

    /// The archives' folders, and their files of other kinds.
    fn copy_others(&mut self) -> Result<(), Error> {
        let routes = self.walk.targets.list.iter().filter(|_| self.walk.plan.only.is_empty());
        let archives = routes.filter_map(|route| Some((route, route.input.archive()?)));
        for (route, archive) in archives.filter(|(_, archive)| archive.contents().has_others) {
            for other in archive.members(Role::Other) {
                let route = route.of_member(other?);
                let ((name, modified), source) = (self.entry_for(&route), &route.input.source);
                let content = route.input.member().expect("it is of an archive").reader().map_err(|cause| {
                    Error::Refused(format!(
                        "{source} cannot be copied, since {cause}. Ask for the archive again, or write to a folder."
                    ))
                })?;
                if self.walk.cancel.is_cancelled() {
                    return Err(Error::Cancelled);
                }
                self.add(&name, modified, content)?;
            }
        }
        Ok(())
    }

    fn stage(self, replaced: Option<Blake3>) -> Result<StagedWork, Error> {
        let (path, recorder) = (self.path, &mut self.group.recorder);
        let written = self.zip.finish().map_err(Error::at(path))?;
        let (after, length) = (written.digest(), written.length());
        if replaced == Some(after) || self.walk.selection.unmatched().is_some() && self.changed == 0 {
            return Ok(StagedWork::Settled(WriteVerdict::Stands));
        }
        let mut before = None;
        if let Some(expected) = replaced {
            let originals = &mut recorder.files()?.originals;
            match File::open(path).map_or_else(|error| Ok(Err(error)), |file| originals.keep(file))? {
                Ok(original) if original.digest == expected => before = Some(original),
                _ => return Ok(StagedWork::Settled(changed_meanwhile(path, true))),
            }
        }
        let number = recorder.take_number();
        let temporary = disk::temporary_for(path, &recorder.run.id, number);
        // A zip of a private file is private too.
        let model = replaced.map(|_| path).or(self.sources.first().map(|(source, _)| &*source.0));
        pause::before("temporary");
        disk::name_file(written.inner, &temporary, model).map_err(Error::at(path))?;
        let modified = temporary.metadata().and_then(|file| file.modified()).map_or(0, millis);
        let target = Target::File {
            path: StoredPath(path.to_owned()),
            length,
            modified,
            marks: ByteRange::default(),
            source: None,
        };
        let (changed, documents, sources) = (self.changed, Some(self.marks), self.sources);
        let record =
            Box::new(WriteRecord { before, changed, documents, sources, ..recorder.record(number, target, after) });
        Ok(StagedWork::File(Staged { record, target: path.to_owned(), temporary, is_copy: true }))
    }
}

impl<'a> Visitor<'a> for ZipResults<'a, '_, '_> {
    fn begin(&mut self, route: &Arc<Route<'a>>, form: FileForm) -> Result<(), Error> {
        let (content, has_selected) =
            (io::BufWriter::new(SpooledTempFile::new(IN_MEMORY_BYTES)), self.walk.plan.only.is_empty());
        self.file = Some(OpenFile { route: route.clone(), form, content, has_selected, has_failure: false });
        Ok(())
    }

    fn document(&mut self, mut passage: Passage) -> Result<(), Error> {
        let Some(file) = &mut self.file else { return Ok(()) };
        let has_failed = matches!(passage.outcome.report.status, Status::Failed | Status::Conflict);
        passage.write(&mut file.content).map_err(spool_error)?;
        file.has_selected |= passage.is_selected;
        file.has_failure |= has_failed;
        if has_failed && passage.is_selected {
            let route = file.route.clone();
            self.add_original(&route, &mut passage)?;
        }
        if let Some(new) = &passage.settled.mark {
            self.marks.length += self.group.recorder.add_mark(new)?.length;
        }
        self.changed += u64::from(passage.outcome.output.is_some());
        self.documents += 1;
        self.group.reports.hold(passage)
    }

    fn end(&mut self, mut tail: Gap, read: Blake3) -> Result<(), Error> {
        let Some(OpenFile { route, form, mut content, has_selected, has_failure }) = self.file.take() else {
            return Ok(());
        };
        if !self.walk.plan.is_as_reviewed(&route.input, read) {
            return Err(Error::Refused(format!(
                "{} has changed since the review. Review it again.",
                route.input.source
            )));
        }
        let has_only_original = has_failure && form == FileForm::Single;
        // `read` lacks the bytes of a file that has no text.
        let digest = |real: &Path| if has_only_original { disk::digest_of(real).ok()? } else { Some(read) };
        self.sources.extend(route.real.as_ref().and_then(|real| Some((StoredPath(real.clone()), digest(real)?))));
        if !has_selected || has_only_original {
            return Ok(());
        }
        tail.copy_to(&mut content)
            .and_then(|()| content.flush())
            .and_then(|()| content.rewind())
            .map_err(spool_error)?;
        let (name, modified) = self.entry_for(&route);
        self.add(&name, modified, content.get_mut())
    }
}
