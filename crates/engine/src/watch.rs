//! Tells which paths other programs have changed, also after a watched folder was removed and made again.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    time::{Duration, SystemTime},
};

use notify_debouncer_full::{
    DebounceEventResult, Debouncer, RecommendedCache, new_debouncer,
    notify::{RecommendedWatcher, RecursiveMode},
};

use crate::{Error, ShownPath};

const CHANGE_DEBOUNCE: Duration = Duration::from_millis(80);
/// The system reports nothing of a folder that is not there, so its return is looked for this often.
const LOOK_INTERVAL: Duration = Duration::from_millis(200);

/// Watches until it is dropped.
pub struct Watch(Sender<Message>);

enum Message {
    Events(DebounceEventResult),
    End,
}

/// Whether a change to `path` concerns one of `targets`. Hidden and backup files belong to version control and editors.
fn concerns(targets: &BTreeSet<PathBuf>, path: &Path) -> bool {
    let is_scratch = |name: &str| name.starts_with(['.', '#']) || name.ends_with('~');
    let below = path.ancestors().filter(|ancestor| targets.contains(*ancestor)).flat_map(|at| path.strip_prefix(at));
    below.into_iter().any(|rest| !rest.iter().any(|name| is_scratch(&name.to_string_lossy())))
}

/// A folder that the system watches. That watch follows the folder itself, and not its path.
#[derive(PartialEq)]
struct WatchedFolder {
    path: PathBuf,
    mode: RecursiveMode,
    /// Tells it from another folder that has taken its path.
    identity: (u64, Option<SystemTime>),
}

/// The folders to watch for `targets`, as they are now.
fn folders_for(targets: &BTreeSet<PathBuf>) -> Vec<WatchedFolder> {
    let folders: BTreeSet<&Path> = targets.iter().map(PathBuf::as_path).filter(|path| path.is_dir()).collect();
    let is_covered = |path: &Path| path.ancestors().skip(1).any(|above| folders.contains(above));
    // Editors save by replacing a file, which only its folder gets to see.
    let files = targets.iter().filter(|path| !folders.contains(path.as_path()) && !is_covered(path));
    let parents: BTreeSet<_> = files.filter_map(|path| path.parent()).collect();
    let flat = parents.into_iter().map(|path| (path, RecursiveMode::NonRecursive));
    let deep = folders.iter().filter(|path| !is_covered(path)).map(|path| (*path, RecursiveMode::Recursive));
    let existing = flat.chain(deep).filter_map(|(path, mode)| {
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_dir())?;
        #[cfg(unix)]
        let number = std::os::unix::fs::MetadataExt::ino(&metadata);
        #[cfg(not(unix))]
        let number = 0;
        Some(WatchedFolder { path: path.to_owned(), mode, identity: (number, metadata.created().ok()) })
    });
    existing.collect()
}

struct Watcher {
    targets: BTreeSet<PathBuf>,
    sender: Sender<Message>,
    folders: Vec<WatchedFolder>,
    /// `None` after a failed start, which is tried again.
    debouncer: Option<Debouncer<RecommendedWatcher, RecommendedCache>>,
}

impl Watcher {
    fn start(&mut self) -> Result<(), Error> {
        (self.debouncer, self.folders) = (None, folders_for(&self.targets));
        let sender = self.sender.clone();
        let started = new_debouncer(CHANGE_DEBOUNCE, None, move |events| _ = sender.send(Message::Events(events)));
        let mut debouncer = started.map_err(|cause| Error::Refused(format!("Files cannot be watched: {cause}")))?;
        for WatchedFolder { path, mode, .. } in &self.folders {
            let refused = |cause| Error::Refused(format!("{} cannot be watched for changes: {cause}", path.shown()));
            debouncer.watch(path, *mode).map_err(refused)?;
        }
        self.debouncer = Some(debouncer);
        Ok(())
    }

    fn follow(mut self, messages: &Receiver<Message>, changed: impl Fn(BTreeSet<PathBuf>)) {
        loop {
            let (mut events, mut has_gap) = match messages.recv_timeout(LOOK_INTERVAL) {
                Ok(Message::Events(Ok(events))) => (events, false),
                Ok(Message::Events(Err(_))) => (Vec::new(), true),
                Err(RecvTimeoutError::Timeout) => (Vec::new(), self.debouncer.is_none()),
                Ok(Message::End) | Err(RecvTimeoutError::Disconnected) => return,
            };
            events.retain(|event| !event.kind.is_access());
            // A new folder often gets the number of the one that was removed, and not every system keeps birth times.
            let is_watched = |path: &PathBuf| self.folders.iter().any(|folder| folder.path == *path);
            has_gap |= events
                .iter()
                .any(|event| event.need_rescan() || event.kind.is_remove() && event.paths.iter().any(is_watched));
            let paths = events.into_iter().flat_map(|event| event.event.paths);
            let mut paths: BTreeSet<_> = paths.filter(|path| concerns(&self.targets, path)).collect();
            // Anything may have changed before the new watch began.
            if (has_gap || folders_for(&self.targets) != self.folders) && self.start().is_ok() {
                paths.extend(self.targets.iter().cloned());
            }
            if !paths.is_empty() {
                changed(paths);
            }
        }
    }
}

impl Watch {
    /// `targets` are files, and folders with all that is below them.
    pub fn new(
        targets: BTreeSet<PathBuf>,
        changed: impl Fn(BTreeSet<PathBuf>) + Send + 'static,
    ) -> Result<Self, Error> {
        let (sender, messages) = mpsc::channel();
        let mut watcher = Watcher { targets, sender: sender.clone(), folders: Vec::new(), debouncer: None };
        watcher.start()?;
        std::thread::spawn(move || watcher.follow(&messages, changed));
        Ok(Self(sender))
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.0.send(Message::End);
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn only_what_is_watched_counts() {
        let targets = BTreeSet::from(["/.home/bundle".into(), "/exports/a.json".into()]);
        let concerns = |path: &str| concerns(&targets, Path::new(path));
        assert!(concerns("/.home/bundle/migrations/index.mjs"));
        assert!(concerns("/exports/a.json"));
        assert!(!concerns("/exports/b.json"));
        assert!(!concerns("/.home/bundle/.git/index"));
        assert!(!concerns("/.home/bundle/migrations/index.mjs~"));
    }

    #[test]
    fn a_folder_is_followed_however_it_is_replaced() {
        let ways: [fn(&Path); 3] = [
            |checkout| fs::remove_dir_all(checkout.join("bundle")).unwrap(),
            |checkout| fs::remove_dir_all(checkout).unwrap(),
            |checkout| fs::rename(checkout, checkout.with_extension("old")).unwrap(),
        ];
        for take_away in ways {
            let scratch = tempfile::tempdir().unwrap();
            let checkout = scratch.path().canonicalize().unwrap().join("checkout");
            let (bundle, (sender, changes)) = (checkout.join("bundle"), mpsc::channel());
            fs::create_dir_all(&bundle).unwrap();
            let _watch = Watch::new([bundle.clone()].into(), move |paths| _ = sender.send(paths)).unwrap();
            take_away(&checkout);
            fs::create_dir_all(&bundle).unwrap();
            let script = bundle.join("index.mjs");
            let is_reported = (0..200).any(|_| {
                fs::write(&script, "edited").unwrap();
                changes.recv_timeout(LOOK_INTERVAL).is_ok_and(|paths| paths.contains(&script))
            });
            assert!(is_reported);
        }
    }
}
