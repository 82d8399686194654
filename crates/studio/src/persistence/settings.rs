//! What the window remembers whichever bundle is open.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use ts_rs::TS;

const MOST_RECENT: usize = 12;

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct WindowSettings {
    pub preferences: Preferences,
    /// Newest first.
    pub recent: Vec<Recent>,
    /// The bundle that opens again after a restart.
    pub open: Option<PathBuf>,
}

impl WindowSettings {
    /// Puts the bundle at `path` first among the recent ones.
    pub fn opened(&mut self, path: &Path, bundle: Recent) {
        self.forget(&bundle.path);
        self.recent.insert(0, bundle);
        self.recent.truncate(MOST_RECENT);
        self.open = Some(path.to_owned());
    }

    pub fn forget(&mut self, path: &str) {
        self.recent.retain(|recent| recent.path != path);
    }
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
    /// Whether the console lists only what the selection printed.
    pub console_follows: bool,
    /// The command that opens a file in the user's own editor. Empty for the usual one.
    pub editor_command: String,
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
            console_follows: false,
            editor_command: String::new(),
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
    Release,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Recent {
    pub path: String,
    pub name: String,
    pub version: String,
    pub dialect_title: String,
}
