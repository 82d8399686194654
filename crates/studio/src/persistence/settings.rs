//! What outlives the window: one file of settings, and one session for each bundle.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{editor::buffer::Draft, rows::Selection};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Settings {
    pub preferences: Preferences,
    /// Newest first.
    pub recent: Vec<Recent>,
    /// The bundle that opens again after a restart.
    pub open: Option<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct Preferences {
    pub theme: Theme,
    pub view: String,
    pub diff_tab: DiffTab,
    pub diff_wide: bool,
    pub bottom_tab: BottomTab,
    pub bottom_open: bool,
    /// For each set of resizable panels, each panel's share in percent.
    pub splits: BTreeMap<String, BTreeMap<String, f64>>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            theme: Theme::System,
            view: "author".to_owned(),
            diff_tab: DiffTab::Changes,
            diff_wide: false,
            bottom_tab: BottomTab::Problems,
            bottom_open: true,
            splits: BTreeMap::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Theme {
    System,
    Light,
    Dark,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum DiffTab {
    Changes,
    Sides,
    Overview,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum BottomTab {
    Problems,
    Console,
    Timing,
    Tests,
    Explore,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Recent {
    pub path: String,
    pub name: String,
    pub version: String,
    pub dialect_title: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Session {
    pub samples: SampleSet,
    pub choices: Choices,
    pub paused: bool,
    pub place: Place,
    /// Unsaved text, by the file's name in the editor.
    pub drafts: BTreeMap<String, Unsaved>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Unsaved {
    pub file: PathBuf,
    #[serde(flatten)]
    pub draft: Draft,
}

/// Which documents the user has on show.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct SampleSet {
    pub added: Vec<PathBuf>,
    /// Whether the added ones stand in place of the bundle's own.
    pub only_added: bool,
    /// Keys of documents that are left out. Their files are never touched.
    pub removed: Vec<String>,
}

/// How the user wants the bundle run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct Choices {
    pub dialect: Option<String>,
    pub from: Option<String>,
    pub from_version: Option<String>,
    pub with: Vec<String>,
    pub options: BTreeMap<String, String>,
    /// In milliseconds.
    pub time_limit: Option<u32>,
    pub only_script: Option<String>,
    /// Keys of the documents to run, or none for all.
    pub only_documents: Vec<String>,
    pub reveal: bool,
}

/// Where the user is in a bundle.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct Place {
    /// Nothing until a first file is opened, which is not the same as all tabs closed.
    pub tabs: Option<Vec<String>>,
    pub file: Option<String>,
    pub selection: Option<Selection>,
    /// Paths hidden as noise.
    pub hidden: Vec<String>,
}

/// The window's folder below the studio's home.
pub struct Shelf(PathBuf);

impl Shelf {
    pub fn new(home: &Path) -> Self {
        let folder = home.join("window");
        let mut builder = std::fs::DirBuilder::new();
        // Pasted samples and unsaved text may be a customer's.
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        // A folder that cannot be made is reported by the first write to it.
        _ = builder.recursive(true).create(&folder);
        Self(folder)
    }

    pub fn settings(&self) -> PathBuf {
        self.0.join("settings.json")
    }

    pub fn session(&self, bundle: &Path) -> PathBuf {
        self.folder_of(bundle).join("session.json")
    }

    pub fn pasted(&self, bundle: &Path) -> PathBuf {
        self.folder_of(bundle).join("pasted")
    }

    fn folder_of(&self, bundle: &Path) -> PathBuf {
        self.0.join("bundles").join(&blake3::hash(bundle.as_os_str().as_encoded_bytes()).to_hex()[..16])
    }
}
