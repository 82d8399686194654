//! What outlives the window: one file of settings, and one session for each bundle.

mod autosave;
mod settings;

use std::{
    path::{Path, PathBuf},
    thread,
    time::Duration,
};

use autosave::Autosave;
use serde::{Serialize, de::DeserializeOwned};
pub use settings::{BottomTab, Preferences, Recent, WindowSettings};

use crate::Error;

/// The most typing that a crash can lose.
const SAVE_DEBOUNCE: Duration = Duration::from_millis(200);

/// The window's folder below the studio's home. A load gives the default and a notice where a file is unusable.
pub struct Storage {
    folder: PathBuf,
    autosave: Autosave,
}

impl Storage {
    pub fn new(home: &Path, on_failure: impl Fn(Error) + Send + Sync + 'static) -> Self {
        let folder = home.join("window");
        let mut builder = std::fs::DirBuilder::new();
        // Pasted samples and unsaved text may be a customer's.
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        // A folder that cannot be made is reported by the first write to it.
        _ = builder.recursive(true).create(&folder);
        Self { folder, autosave: Autosave::new(|| thread::sleep(SAVE_DEBOUNCE), on_failure) }
    }

    pub fn load_settings(&self) -> (WindowSettings, Option<String>) {
        self.autosave.load(&self.folder.join("settings.json"))
    }

    pub fn save_settings(&self, settings: &WindowSettings) {
        self.autosave.schedule(self.folder.join("settings.json"), settings);
    }

    pub fn load_session<T: DeserializeOwned + Default>(&self, bundle: &Path) -> (T, Option<String>) {
        self.autosave.load(&self.folder_of(bundle).join("session.json"))
    }

    pub fn save_session(&self, bundle: &Path, session: &impl Serialize) {
        self.autosave.schedule(self.folder_of(bundle).join("session.json"), session);
    }

    /// Writes at once what is still waiting.
    pub fn flush(&self) {
        self.autosave.flush();
    }

    /// Pasted samples are kept here, since they may be a customer's and the bundle may be shared.
    pub fn pasted_folder(&self, bundle: &Path) -> PathBuf {
        self.folder_of(bundle).join("pasted")
    }

    fn folder_of(&self, bundle: &Path) -> PathBuf {
        self.folder.join("bundles").join(&blake3::hash(bundle.as_os_str().as_encoded_bytes()).to_hex()[..16])
    }
}
