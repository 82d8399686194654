//! Reads the window's stored files, and writes them a moment after each change, away from the keystroke.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs, io,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, mpsc},
};

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{Error, background::lock, files};
use mstudio_engine::ShownPath;

/// Raised when a stored field changes its meaning. A new field needs only a default.
const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    format: u32,
    #[serde(flatten)]
    content: T,
}

/// For reading only the format of a file.
#[derive(Deserialize)]
struct AnyContent {}

enum SaveState {
    Written(Vec<u8>),
    Pending(Vec<u8>),
    /// The file may hold what another version needs, so it is never written over.
    Protected,
}

struct SaveQueue {
    states: Mutex<BTreeMap<PathBuf, SaveState>>,
    /// The files whose failure has been reported. Locked while writing, so an older text never lands after a newer.
    failing: Mutex<BTreeSet<PathBuf>>,
    on_failure: Box<dyn Fn(Error) + Send + Sync>,
}

impl SaveQueue {
    /// A file that cannot be written stays pending, so that the next flush, at the latest on quitting, tries again.
    fn flush(&self) {
        let mut failing = lock(&self.failing);
        let mut pending = Vec::new();
        for (path, state) in lock(&self.states).iter() {
            if let SaveState::Pending(bytes) = state {
                pending.push((path.clone(), bytes.clone()));
            }
        }
        for (path, bytes) in pending {
            match files::write(&path, &bytes) {
                Ok(()) => {
                    failing.remove(&path);
                    // A newer text that came meanwhile stays pending.
                    let mut states = lock(&self.states);
                    if matches!(states.get(&path), Some(SaveState::Pending(newest)) if *newest == bytes) {
                        states.insert(path, SaveState::Written(bytes));
                    }
                }
                Err(error) if failing.insert(path) => {
                    (self.on_failure)(Error::new(format!("{error} Unsaved text will not come back after a crash.")));
                }
                Err(_) => {}
            }
        }
    }
}

pub struct Autosave {
    queue: Arc<SaveQueue>,
    wake: mpsc::Sender<()>,
}

impl Autosave {
    /// `debounce` blocks for as long as changes are collected before they are written.
    pub fn new(debounce: impl Fn() + Send + 'static, on_failure: impl Fn(Error) + Send + Sync + 'static) -> Self {
        let on_failure = Box::new(on_failure);
        let queue = Arc::new(SaveQueue { states: Mutex::default(), failing: Mutex::default(), on_failure });
        let (wake, woken) = mpsc::channel();
        let autosave = Self { queue: queue.clone(), wake };
        std::thread::spawn(move || {
            while woken.recv().is_ok() {
                debounce();
                woken.try_iter().for_each(drop);
                queue.flush();
            }
        });
        autosave
    }

    pub fn flush(&self) {
        self.queue.flush();
    }

    pub fn schedule(&self, path: PathBuf, content: &impl Serialize) {
        let Ok(bytes) = serde_json::to_vec_pretty(&Versioned { format: FORMAT, content }) else { return };
        let mut states = lock(&self.queue.states);
        match states.get(&path) {
            Some(SaveState::Protected) => {}
            Some(SaveState::Written(known) | SaveState::Pending(known)) if *known == bytes => {}
            _ => {
                states.insert(path, SaveState::Pending(bytes));
                _ = self.wake.send(());
            }
        }
    }

    /// What is stored, or else the default and what to tell the user.
    pub fn load<T: DeserializeOwned + Default>(&self, path: &Path) -> (T, Option<String>) {
        self.flush();
        let protect = |cause: String| {
            lock(&self.queue.states).insert(path.to_owned(), SaveState::Protected);
            format!("{} {cause}. It is left as it is, and this window will not remember your changes.", path.shown())
        };
        let bytes = match fs::read(path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == io::ErrorKind::NotFound => return (T::default(), None),
            Err(error) => return (T::default(), Some(protect(format!("cannot be read: {error}")))),
        };
        if let Ok(Versioned { format, content: AnyContent {} }) = serde_json::from_slice(&bytes)
            && format > FORMAT
        {
            return (T::default(), Some(protect(format!("has format {format}, from a newer Migration Studio"))));
        }
        let error = match serde_json::from_slice(&bytes) {
            Ok(Versioned { content, .. }) => return (content, None),
            Err(error) => error,
        };
        // A damaged file may still hold unsaved text.
        let folder = path.parent().unwrap_or(path);
        let aside = folder.join(files::first_free(folder, |number| format!("damaged-{number}.json")));
        let notice = match fs::rename(path, &aside) {
            Ok(()) => format!("{} is damaged: {error}. It is kept as {}.", path.shown(), aside.shown()),
            Err(_) => protect(format!("is damaged: {error}")),
        };
        (T::default(), Some(notice))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type StoredCounts = BTreeMap<String, u32>;

    /// Loads `text`, stores something else, and gives the notice and the folder's files.
    fn after_loading(text: &str) -> (String, Vec<String>) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("session.json");
        fs::write(&path, text).unwrap();
        let autosave = Autosave::new(|| (), drop);
        let (_, notice) = autosave.load::<StoredCounts>(&path);
        autosave.schedule(path, &StoredCounts::from([("new".into(), 1)]));
        autosave.flush();
        let files = folder.path().read_dir().unwrap().map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap());
        (notice.unwrap(), files.collect())
    }

    #[test]
    fn a_newer_format_is_never_written_over() {
        let text = r#"{"format":2,"drafts":[]}"#;
        let (notice, files) = after_loading(text);
        assert!(notice.contains("from a newer Migration Studio"), "{notice}");
        assert_eq!(files, [text]);
    }

    #[test]
    fn a_damaged_file_is_set_aside() {
        let text = r#"{"format":1,"dra"#;
        let (notice, files) = after_loading(text);
        assert!(notice.contains("damaged-1.json"), "{notice}");
        assert!(files.len() == 2 && files.contains(&text.to_owned()));
    }

    /// An autosave whose debounce lasts until the test ends it.
    struct SteppedAutosave {
        autosave: Autosave,
        folder: tempfile::TempDir,
        debounce_began: mpsc::Receiver<()>,
        end_debounce: mpsc::Sender<()>,
        failures: mpsc::Receiver<Error>,
    }

    impl SteppedAutosave {
        fn new() -> Self {
            let ((began, debounce_began), (end_debounce, ended)) = (mpsc::channel(), mpsc::channel());
            let (fail, failures) = mpsc::channel();
            let debounce = move || _ = began.send(()).map(|()| ended.recv());
            let autosave = Autosave::new(debounce, move |error| _ = fail.send(error));
            Self { autosave, folder: tempfile::tempdir().unwrap(), debounce_began, end_debounce, failures }
        }

        fn schedule(&self, name: &str, keystrokes: u32) {
            self.autosave.schedule(self.folder.path().join(name), &StoredCounts::from([("keys".into(), keystrokes)]));
        }

        fn on_disk(&self, name: &str) -> Option<u32> {
            let bytes = fs::read(self.folder.path().join(name)).ok()?;
            Some(serde_json::from_slice::<StoredCounts>(&bytes).unwrap()["keys"])
        }

        /// Schedules a write that fails, since a folder is in its way, and waits for the report of that. Files are
        /// written in the order of their names, so the thread has then written all that were pending.
        fn end_debounce_and_wait(&self) {
            fs::create_dir(self.folder.path().join("zz")).unwrap();
            self.schedule("zz", 0);
            self.end_debounce.send(()).unwrap();
            self.failures.recv().unwrap();
        }
    }

    #[test]
    fn changes_inside_the_debounce_are_written_together_at_its_end() {
        let stepped = SteppedAutosave::new();
        stepped.schedule("a.json", 1);
        stepped.debounce_began.recv().unwrap();
        stepped.schedule("a.json", 2);
        stepped.schedule("b.json", 3);
        assert_eq!((stepped.on_disk("a.json"), stepped.on_disk("b.json")), (None, None));
        stepped.end_debounce_and_wait();
        assert_eq!((stepped.on_disk("a.json"), stepped.on_disk("b.json")), (Some(2), Some(3)));
    }

    #[test]
    fn quitting_inside_the_debounce_loses_nothing() {
        let stepped = SteppedAutosave::new();
        stepped.schedule("a.json", 1);
        stepped.debounce_began.recv().unwrap();
        stepped.schedule("a.json", 2);
        stepped.autosave.flush();
        assert_eq!(stepped.on_disk("a.json"), Some(2));
    }

    #[test]
    fn a_load_inside_the_debounce_sees_the_newest_change() {
        let stepped = SteppedAutosave::new();
        stepped.schedule("a.json", 1);
        let (content, notice) = stepped.autosave.load::<StoredCounts>(&stepped.folder.path().join("a.json"));
        assert_eq!((content["keys"], notice), (1, None));
    }

    #[test]
    fn a_write_that_failed_is_reported_once_and_tried_again() {
        let stepped = SteppedAutosave::new();
        let obstacle = stepped.folder.path().join("a.json");
        fs::create_dir(&obstacle).unwrap();
        stepped.schedule("a.json", 1);
        stepped.autosave.flush();
        stepped.autosave.flush();
        assert_eq!(stepped.failures.try_iter().count(), 1);
        fs::remove_dir(&obstacle).unwrap();
        stepped.autosave.flush();
        assert_eq!(stepped.on_disk("a.json"), Some(1));
    }

    #[test]
    fn a_file_that_could_not_be_read_is_never_written() {
        let stepped = SteppedAutosave::new();
        let unreadable = stepped.folder.path().join("a.json");
        fs::create_dir(&unreadable).unwrap();
        let (_, notice) = stepped.autosave.load::<StoredCounts>(&unreadable);
        assert!(notice.unwrap().contains("cannot be read"));
        fs::remove_dir(&unreadable).unwrap();
        stepped.schedule("a.json", 1);
        stepped.autosave.flush();
        assert_eq!(stepped.on_disk("a.json"), None);
    }
}
