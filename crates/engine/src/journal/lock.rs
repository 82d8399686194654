//! Keeps runs apart. A live run holds the system's lock on a file that lists its targets, so a killed run
//! leaves no lock behind.

use std::{
    collections::HashSet,
    fs::{File, TryLockError},
    io::Write,
    path::PathBuf,
    time::{Duration, Instant, SystemTime},
};

use serde::{Deserialize, Serialize};

use super::{disk, format::Stage, run::RunFolder};
use crate::{Error, ShownPath};

/// A killed run's lock can outlive it for a moment, in a worker that was just being started.
const LOCK_TIMEOUT: Duration = Duration::from_secs(2);
const LOCKS: &str = "locks";

/// What a run holds for itself. Runs may share only what both merely read.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Claim {
    pub writes: Vec<String>,
    pub reads: Vec<String>,
}

/// The lock on the whole journal, held briefly while a process lists the runs and locks its own.
pub(crate) struct Gate {
    _locked_file: File,
    pub folder: PathBuf,
    /// Oldest first. Those that were killed have been recovered.
    pub runs: Vec<RunFolder>,
    live: Vec<String>,
}

pub(crate) struct Lock {
    _locked_file: File,
    path: PathBuf,
}

impl Drop for Lock {
    fn drop(&mut self) {
        _ = std::fs::remove_file(&self.path);
    }
}

/// When a run last began or ended.
pub(super) fn last_change() -> Option<SystemTime> {
    super::folder().ok()?.join(LOCKS).metadata().ok()?.modified().ok()
}

/// Only a run that writes to a stream claims nothing. One that was killed counts until the gate is next entered.
pub(super) fn is_another_run_streaming(run: &str) -> bool {
    let Some(locks) = super::folder().ok().and_then(|folder| folder.join(LOCKS).read_dir().ok()) else { return false };
    // Only the file's length is compared, since another run's claim may list every file of a large store.
    let nothing = serde_json::to_vec(&Claim::default()).map_or(0, |claim| claim.len() as u64);
    locks.flatten().any(|lock| lock.file_name() != run && lock.metadata().is_ok_and(|file| file.len() == nothing))
}

impl Gate {
    pub fn enter() -> Result<Self, Error> {
        let folder = super::folder()?;
        let locks = folder.join(LOCKS);
        let enter = || {
            disk::private_folder(&locks)?;
            let file = disk::private().open(folder.join("gate"))?;
            file.lock()?;
            let mut live = Vec::new();
            for entry in locks.read_dir()?.flatten() {
                match File::open(entry.path()).map(|file| file.try_lock()) {
                    Ok(Err(TryLockError::WouldBlock)) => live.push(entry.file_name().to_string_lossy().into_owned()),
                    _ => _ = std::fs::remove_file(entry.path()),
                }
            }
            Ok((file, live))
        };
        let (file, live) = enter().map_err(|error: std::io::Error| {
            Error::Refused(format!(
                "The journal cannot be kept in {}: {}. Set MSTUDIO_HOME to a folder that you can write to.",
                folder.shown(),
                crate::error::cause_of(&error)
            ))
        })?;
        let mut runs = RunFolder::all(&folder)?;
        for run in runs.iter_mut().filter(|run| run.header.stage == Stage::Running && !live.contains(&run.id)) {
            // On a full disk it stays as it is, and its open records count as written.
            _ = run.recover();
        }
        Ok(Self { _locked_file: file, folder, runs, live })
    }

    /// Enters once no live run stands in the way of `claim`.
    pub fn enter_for(claim: &Claim) -> Result<Self, Error> {
        let start = Instant::now();
        let [writes, reads] = [&claim.writes, &claim.reads].map(|names| names.iter().collect::<HashSet<_>>());
        loop {
            let gate = Self::enter()?;
            let taken = gate.live.iter().find_map(|run| {
                let list = std::fs::read(gate.folder.join(LOCKS).join(run)).ok()?;
                let theirs: Claim = serde_json::from_slice(&list).ok()?;
                let written = theirs.writes.into_iter().find(|name| writes.contains(name) || reads.contains(name));
                let target = written.or_else(|| theirs.reads.into_iter().find(|name| writes.contains(name)))?;
                Some((run.clone(), target))
            });
            match taken {
                None => return Ok(gate),
                Some((run, target)) if start.elapsed() > LOCK_TIMEOUT => {
                    return Err(Error::Refused(format!(
                        "Another run ({run}) is working on {target}. Wait for it to end, and then try again."
                    )));
                }
                Some(_) => drop(gate),
            }
            std::thread::sleep(LOCK_TIMEOUT / 20);
        }
    }

    pub fn is_live(&self, run: &str) -> bool {
        self.live.iter().any(|live| live == run)
    }

    pub fn lock(&self, run: &str, claim: &Claim) -> Result<Lock, Error> {
        if self.is_live(run) {
            return Err(Error::Refused(format!("Run {run} is still going. Wait for it to end, and then try again.")));
        }
        let path = self.folder.join(LOCKS).join(run);
        let lock = || {
            let mut file = disk::private().truncate(true).open(&path)?;
            file.write_all(&serde_json::to_vec(claim)?)?;
            // Windows lets nobody read a file under any other kind of lock.
            file.lock_shared().map(|()| file)
        };
        Ok(Lock { _locked_file: lock().map_err(Error::at(&path))?, path })
    }
}
