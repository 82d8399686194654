//! Puts a run's originals back, newest first. What was edited since is refused by name, and the rest is restored.

use std::{
    cell::RefCell,
    collections::HashSet,
    io,
    path::{Path, PathBuf},
};

use mstudio_sandbox::process::Cancel;
use serde::Serialize;
use ts_rs::TS;

use super::{
    Claim, Gate, disk,
    format::{Blake3, FORMAT, LogEntry, Stage, StoredPath, Target, WriteRecord},
    index,
    ledger::Ledger,
    log::{Appender, StandingRecord},
    pause,
    run::RunFolder,
};
use crate::{Error, ShownPath, error::cause_of};

/// How many files are synced together.
const FILES_PER_SYNC: usize = 1024;

#[derive(Clone, Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Undone {
    pub run: String,
    /// Files, and documents of a database, that are as they were before the run.
    pub restored: usize,
    /// Files that the run had made.
    pub removed: usize,
    pub refused: Vec<Refusal>,
    /// Whether the journal has originals of what is refused. A copy in an output folder replaced none.
    pub has_originals: bool,
    /// Why it broke off. Undoing again goes on from there.
    pub stopped: Option<String>,
}

impl Undone {
    /// Whether nothing of the run still stands.
    pub fn is_whole(&self) -> bool {
        self.refused.is_empty() && self.stopped.is_none()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct Refusal {
    pub name: String,
    pub reason: String,
}

/// `run` is an id or its beginning; by default, the newest run that is not undone. `databases` are URLs with
/// the passwords that the journal does not keep. `progress` is told how many of how many are done.
pub fn undo(
    run: Option<&str>,
    databases: &[String],
    cancel: &Cancel,
    progress: impl FnMut(usize, usize),
) -> Result<Undone, Error> {
    let chosen = choose(&Gate::enter()?, run)?;
    let writes = chosen.log().standing.values().map(|standing| standing.record.target.lock_name()).collect();
    let claim = Claim { writes, ..Claim::default() };
    let gate = Gate::enter_for(&claim)?;
    let mut run = choose(&gate, Some(&chosen.id))?;
    let _lock = gate.lock(&run.id, &claim)?;
    let is_later = |other: &&RunFolder| {
        let last_write = other.header.resumed.unwrap_or(other.header.started);
        other.id != run.id && last_write > run.header.started && other.header.format <= FORMAT
    };
    let later = Ledger::of(gate.runs.iter().filter(is_later))?;
    drop(gate);
    if run.header.stage == Stage::Running {
        run.recover()?;
    }
    restore(&mut run, &later, databases, cancel, progress)
}

/// Undoes an all-or-nothing run of this command that was killed halfway, so that the next attempt can also fail with
/// nothing written.
pub(crate) fn take_back_unfinished(command: Blake3, databases: &[String], is_reviewed: bool) -> Result<(), Error> {
    let gate = Gate::enter()?;
    let last = gate.runs.iter().rev().find(|run| run.header.command == command);
    let is_unfinished = |run: &&RunFolder| {
        !matches!(run.header.stage, Stage::Finished | Stage::Undone) && !run.header.is_pruned && !gate.is_live(&run.id)
    };
    let Some(run) = last.filter(is_unfinished) else { return Ok(()) };
    if run.header.stage != Stage::PartlyUndone {
        run.allow_take_up(is_reviewed)?;
    }
    let id = run.id.clone();
    drop(gate);
    undo(Some(&id), databases, &Cancel::default(), |_, _| {})?.stopped.map_or(Ok(()), |cause| {
        Err(Error::Refused(format!(
            "The interrupted run {id} has to be taken back first, and that broke off: {cause}."
        )))
    })
}

pub(super) fn choose(gate: &Gate, id: Option<&str>) -> Result<RunFolder, Error> {
    const SHORTEST_ID: usize = 4;
    let refuse = |message: String| Err(Error::Refused(message));
    let Some(id) = id else {
        return match gate.runs.iter().rev().find(|run| run.header.stage != Stage::Undone && !run.header.is_stream()) {
            Some(run) if !run.header.is_pruned => run.check_format().map(|()| run.clone()),
            _ => refuse("There is no run to undo.".to_owned()),
        };
    };
    let id = &*crate::store::without_password(id);
    // `undo 1` may be meant as "the last run", and must not hit one whose id happens to begin so.
    if id.len() < SHORTEST_ID {
        return refuse(format!(
            "There is no run '{id}'. Give at least {SHORTEST_ID} characters of an id from the history, or none for the newest run."
        ));
    }
    match gate.runs.iter().filter(|run| run.id.starts_with(id)).collect::<Vec<_>>()[..] {
        [] => refuse(format!("There is no run '{id}'. The history lists the runs.")),
        [run] if run.header.is_stream() => {
            refuse(format!("Run {} only printed its results, and replaced nothing.", run.id))
        }
        [run] if run.header.is_pruned => refuse(format!("Run {} was pruned, so its originals are gone.", run.id)),
        [run] if run.header.stage == Stage::Undone => refuse(format!("Run {} is undone already.", run.id)),
        [run] => run.check_format().map(|()| run.clone()),
        _ => refuse(format!("More than one run begins with '{id}'. Give more of its id.")),
    }
}

/// The caller holds the run's lock. What the runs in `later` wrote over its results stays.
pub(crate) fn restore(
    run: &mut RunFolder,
    later: &Ledger,
    databases: &[String],
    cancel: &Cancel,
    mut progress: impl FnMut(usize, usize),
) -> Result<Undone, Error> {
    let log = run.log();
    let databases = super::revisions::open_all(log.standing.values(), databases)?;
    log.folders.iter().for_each(|(folder, _)| disk::remove_temporaries(folder, &run.id));
    run.note(&log.reading);
    run.header.stage = Stage::PartlyUndone;
    run.save()?;
    let undone = Undone { run: run.id.clone(), ..Undone::default() };
    let mut undoing = Undoing { run, later, log: run.append(&log.reading)?, undone, intact_source: RefCell::default() };
    let (mut waiting, mut done) = (log.standing.values().rev().peekable(), 0);
    while waiting.peek().is_some() && undoing.undone.stopped.is_none() {
        // A file that the run wrote twice goes back one step in each group.
        let mut names = HashSet::new();
        let is_new = |standing: &&StandingRecord, names: &mut HashSet<_>| names.insert(standing.record.target.name());
        let group: Vec<_> = std::iter::from_fn(|| waiting.next_if(|standing| is_new(standing, &mut names)))
            .take(FILES_PER_SYNC)
            .collect();
        let result = if cancel.is_cancelled() { Err(Error::Cancelled) } else { undoing.settle_unrestorable(&group) };
        let result = result.and_then(|left| undoing.files(&left).and_then(|()| undoing.documents(&left, &databases)));
        undoing.undone.stopped = result.and_then(|()| undoing.log.sync()).err().map(|error| error.to_string());
        done += group.len();
        progress(done, log.standing.len());
    }
    let mut undone = undoing.undone;
    undone.refused.reverse();
    undone.has_originals |= run.header.damage.is_some();
    undone.refused.extend(run.header.damage.as_ref().map(|damage| Refusal {
        name: "Part of the run".to_owned(),
        reason: format!("in {}, {damage}. Whatever it no longer names is still migrated", run.folder.shown()),
    }));
    log.folders.iter().for_each(|(folder, _)| disk::remove_temporaries(folder, &run.id));
    log.remove_empty_folders();
    if undone.is_whole() {
        run.header.stage = Stage::Undone;
        undone.stopped = run.save().err().map(|error| error.to_string());
    }
    _ = index::rebuild(run);
    Ok(undone)
}

pub(super) const EDITED: &str = "it was edited after the run";

pub(super) struct Undoing<'a> {
    pub run: &'a RunFolder,
    later: &'a Ledger,
    pub log: Appender,
    pub undone: Undone,
    /// The input that was last found as it had been.
    intact_source: RefCell<Option<(StoredPath, Blake3)>>,
}

enum FileRestore {
    Nothing,
    Remove,
    Rename(PathBuf),
}

impl Undoing<'_> {
    pub fn settle(&mut self, record: &WriteRecord, result: Result<(), String>) {
        match result {
            Ok(()) => {
                self.log.add(&LogEntry::Undone { number: record.number });
                *if record.before.is_some() { &mut self.undone.restored } else { &mut self.undone.removed } += 1;
            }
            Err(reason) => {
                self.undone.has_originals |= record.before.is_some();
                self.undone.refused.push(Refusal { name: record.target.name(), reason });
            }
        }
    }

    /// Settles the records that replaced nothing, and those that a later run wrote over. Gives the others.
    fn settle_unrestorable<'s>(&mut self, group: &[&'s StandingRecord]) -> Result<Vec<&'s StandingRecord>, Error> {
        let mut left = Vec::new();
        for standing in group {
            let record = &standing.record;
            if record.is_note {
                self.log.add(&LogEntry::Undone { number: record.number });
            } else if let Some(run) = self.later_writer(record)? {
                self.settle(record, Err(format!("run {run} wrote it later. Undo that run first")));
            } else {
                left.push(*standing);
            }
        }
        Ok(left)
    }

    fn later_writer(&self, record: &WriteRecord) -> Result<Option<String>, Error> {
        let writes = match &record.target {
            Target::File { path, .. } => self.later.written_to(&path.0)?,
            Target::Document(replaced) => {
                let mut writes = self.later.stored_as(&replaced.id)?;
                writes.retain(|write| write.record.replaced().is_some_and(|other| other.home.is_same(&replaced.home)));
                writes
            }
            Target::Stream => Vec::new(),
        };
        let turn = record.turn.unwrap_or(self.run.header.started);
        let later = writes.iter().find(|write| write.is_standing() && !write.record.is_note && write.order().0 > turn);
        Ok(later.map(|write| write.run.id.clone()))
    }

    fn files(&mut self, group: &[&StandingRecord]) -> Result<(), Error> {
        let mut steps = Vec::new();
        for StandingRecord { record, .. } in group {
            let Target::File { path, .. } = &record.target else { continue };
            steps.push((record, path.0.as_path(), self.prepare(record, &path.0)));
        }
        let temporaries = steps.iter().filter_map(|(.., step)| match step {
            Ok(FileRestore::Rename(temporary)) => Some(temporary.as_path()),
            _ => None,
        });
        let Some((_, first, _)) = steps.first() else { return Ok(()) };
        let folder = first.parent().unwrap_or(first);
        disk::sync_files(&temporaries.collect::<Vec<_>>()).map_err(Error::at(folder))?;
        let mut touched = Vec::new();
        for (record, path, step) in steps {
            pause::before("restore");
            let result = step.and_then(|step| match step {
                FileRestore::Nothing => Ok(()),
                _ if disk::digest_of(path)? != Some(record.after) => Err(io::Error::other(EDITED)),
                FileRestore::Remove => std::fs::remove_file(path).map(|()| touched.push(path)),
                FileRestore::Rename(temporary) => {
                    crate::replace::rename_over(&temporary, path).map(|()| touched.push(path))
                }
            });
            self.settle(record, result.map_err(|error| cause_of(&error)));
        }
        disk::sync_names(&touched).map_err(Error::at(folder))
    }

    fn prepare(&self, record: &WriteRecord, path: &Path) -> io::Result<FileRestore> {
        match disk::digest_of(path)? {
            now if now == record.before.map(|before| before.digest) => return Ok(FileRestore::Nothing),
            None => return Err(io::Error::other("it was moved or deleted after the run")),
            Some(now) if now != record.after || path.is_symlink() => return Err(io::Error::other(EDITED)),
            Some(_) => {}
        }
        let source = if let Target::File { source, .. } = &record.target { source.as_ref() } else { None };
        for source in source.into_iter().chain(&record.sources) {
            // Thousands of files may come from one archive.
            if self.intact_source.borrow().as_ref() != Some(source) && disk::digest_of(&source.0.0)? != Some(source.1) {
                let source = source.0.0.shown();
                return Err(io::Error::other(format!(
                    "it may be the only copy, since {source} is gone or has changed"
                )));
            }
            self.intact_source.replace(Some(source.clone()));
        }
        if record.before.is_none() {
            return Ok(FileRestore::Remove);
        }
        let temporary = disk::temporary_for(path, &self.run.id, format_args!("undo-{}", record.number));
        self.run.original(record, disk::create_like(&temporary, Some(path), true)?)?;
        Ok(FileRestore::Rename(temporary))
    }
}

impl Target {
    pub fn name(&self) -> String {
        match self {
            Self::File { path, .. } => path.0.shown().into_owned(),
            Self::Document(replaced) => replaced.home.source(&replaced.id),
            Self::Stream => "the output".to_owned(),
        }
    }

    fn lock_name(&self) -> String {
        match self {
            Self::File { .. } | Self::Stream => self.name(),
            Self::Document(replaced) => replaced.home.identity.clone(),
        }
    }
}
