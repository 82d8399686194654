//! Reads the window's stored files, and writes them a moment after each change, away from the keystroke.

use std::{
    collections::BTreeMap,
    fs, io,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, mpsc},
    time::Duration,
};

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{Error, app::lock, files};

/// Raised when a stored field changes its meaning. A new field needs only a default.
const FORMAT: u32 = 1;
/// The most typing that a crash can lose.
const DELAY: Duration = Duration::from_millis(200);

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    format: u32,
    #[serde(flatten)]
    content: T,
}

enum Kept {
    Written(Vec<u8>),
    Pending(Vec<u8>),
    /// It may hold what another version needs, so it is never written over.
    Barred,
}

struct Files {
    kept: Mutex<BTreeMap<PathBuf, Kept>>,
    /// Held while writing, so that an older text never lands after a newer one. It holds the last failure.
    writing: Mutex<String>,
    failed: Box<dyn Fn(Error) + Send + Sync>,
}

pub struct Keeper {
    files: Arc<Files>,
    wake: mpsc::Sender<()>,
}

impl Files {
    fn flush(&self) {
        let mut last_failure = lock(&self.writing);
        let mut pending = Vec::new();
        for (path, kept) in lock(&self.kept).iter_mut() {
            if let Kept::Pending(bytes) = kept {
                pending.push((path.clone(), bytes.clone()));
                *kept = Kept::Written(std::mem::take(bytes));
            }
        }
        for error in pending.iter().filter_map(|(path, bytes)| files::write(path, bytes).err()) {
            if std::mem::replace(&mut *last_failure, error.message.clone()) != error.message {
                (self.failed)(Error::new(format!("{error} Unsaved text will not come back after a crash.")));
            }
        }
    }
}

impl Keeper {
    pub fn new(failed: impl Fn(Error) + Send + Sync + 'static) -> Self {
        let files = Arc::new(Files { kept: Mutex::default(), writing: Mutex::default(), failed: Box::new(failed) });
        let (wake, woken) = mpsc::channel();
        let own = files.clone();
        std::thread::spawn(move || {
            while woken.recv().is_ok() {
                std::thread::sleep(DELAY);
                woken.try_iter().for_each(drop);
                own.flush();
            }
        });
        Self { files, wake }
    }

    pub fn flush(&self) {
        self.files.flush();
    }

    pub fn keep(&self, path: PathBuf, content: &impl Serialize) {
        let Ok(bytes) = serde_json::to_vec_pretty(&Versioned { format: FORMAT, content }) else { return };
        let mut kept = lock(&self.files.kept);
        match kept.get(&path) {
            Some(Kept::Barred) => {}
            Some(Kept::Written(known) | Kept::Pending(known)) if *known == bytes => {}
            _ => {
                kept.insert(path, Kept::Pending(bytes));
                _ = self.wake.send(());
            }
        }
    }

    /// What is stored, or else the default and what to tell the user.
    pub fn load<T: DeserializeOwned + Default>(&self, path: &Path) -> (T, Option<String>) {
        self.flush();
        let bar = |cause: String| {
            lock(&self.files.kept).insert(path.to_owned(), Kept::Barred);
            format!("{} {cause}. It is left as it is, and this window will not remember your changes.", path.display())
        };
        let bytes = match fs::read(path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == io::ErrorKind::NotFound => return (T::default(), None),
            Err(error) => return (T::default(), Some(bar(format!("cannot be read: {error}")))),
        };
        if let Ok(Versioned { format, content: Nothing {} }) = serde_json::from_slice(&bytes)
            && format > FORMAT
        {
            return (T::default(), Some(bar(format!("has format {format}, from a newer Migration Studio"))));
        }
        let error = match serde_json::from_slice(&bytes) {
            Ok(Versioned { content, .. }) => return (content, None),
            Err(error) => error,
        };
        // A damaged file may still hold unsaved text.
        let folder = path.parent().unwrap_or(path);
        let aside = folder.join(files::first_free(folder, |number| format!("damaged-{number}.json")));
        let notice = match fs::rename(path, &aside) {
            Ok(()) => format!("{} is damaged: {error}. It is kept as {}.", path.display(), aside.display()),
            Err(_) => bar(format!("is damaged: {error}")),
        };
        (T::default(), Some(notice))
    }
}

#[derive(Deserialize)]
struct Nothing {}

#[cfg(test)]
mod tests {
    use super::*;

    type Content = BTreeMap<String, u32>;

    /// Loads `text`, stores something else, and gives the notice and the folder's files.
    fn after_loading(text: &str) -> (String, Vec<String>) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("session.json");
        fs::write(&path, text).unwrap();
        let keeper = Keeper::new(drop);
        let (_, notice) = keeper.load::<Content>(&path);
        keeper.keep(path, &Content::from([("new".into(), 1)]));
        keeper.flush();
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
}
