//! `studio.toml`: what a bundle remembers, so that its author need not repeat it.

use std::{collections::BTreeMap, path::PathBuf, sync::Arc};

use mstudio_dialects::codes;
use mstudio_document::Position;
use mstudio_sandbox::Location;
use serde::Deserialize;

use super::tree::Tree;
use crate::{
    Error, Remedy, Runtime, git,
    store::{is_url, without_password},
};

/// A bundle's settings. After reading, their paths are relative to the working folder.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Config {
    /// Absent means 1.
    pub format: Option<u32>,
    pub dialect: Option<String>,
    pub from: Option<PathBuf>,
    #[serde(alias = "from_version")]
    pub from_version: Option<String>,
    /// Old versions beside `from` that a release must bring through.
    pub releases: Vec<PathBuf>,
    pub with: Vec<PathBuf>,
    pub samples: Vec<PathBuf>,
    /// In milliseconds.
    #[serde(alias = "time_limit")]
    pub time_limit: Option<u64>,
    pub runtime: Option<Runtime>,
    pub options: BTreeMap<String, String>,
    /// The codes of warnings and notes that are never shown.
    pub silence: Vec<String>,
    /// What a release drops on purpose, each with its reason.
    pub removed: BTreeMap<String, String>,
    /// What else the release gate would report and the author means, each with its reason.
    pub intended: BTreeMap<String, String>,
    /// The file gives a `from`, which an archive cannot use.
    #[serde(skip)]
    pub(super) has_dropped_from: bool,
}

/// Read first, since a newer format may hold keys that this release does not know.
#[derive(Deserialize)]
struct Version {
    format: Option<u32>,
}

impl Config {
    pub const FILE: &str = mstudio_dialects::markers::CONFIG;
    pub const FORMAT: u32 = 1;
    /// In milliseconds.
    pub const TIME_LIMITS: std::ops::RangeInclusive<u64> = 1..=86_400_000;

    pub(super) fn of(tree: &Arc<Tree>) -> Result<Self, Error> {
        let files = tree.root().files;
        if !files.is_file(Self::FILE) {
            return Ok(Self::default());
        }
        let text = files.text(Self::FILE).map_err(|error| Error::bundle(&tree.path, error.into()))?;
        let unreadable = |message: &str, offset| {
            let location = Location::new(Self::FILE, Position::of(&text, offset));
            Error::bundle(&tree.path, codes::UNREADABLE_BUNDLE.finding(message).at(location))
        };
        let malformed = |error: toml::de::Error| {
            // The message may quote a value.
            let parts: Vec<_> = error.message().split('"').map(without_password).collect();
            unreadable(&parts.join("\""), error.span().map_or(0, |span| span.start))
        };
        let Version { format } = toml::from_str(&text).map_err(malformed)?;
        if let Some(format) = format.filter(|format| *format > Self::FORMAT) {
            let message =
                format!("format {format} is from a newer Migration Studio. Update the studio to open this bundle");
            return Err(unreadable(&message, text.find("format").unwrap_or_default()));
        }
        let mut config: Self = toml::from_str(&text).map_err(malformed)?;
        if let Some(limit) = config.time_limit.filter(|limit| !Self::TIME_LIMITS.contains(limit)) {
            let message = format!("time-limit is {limit}. Give milliseconds, from 1 to {}", Self::TIME_LIMITS.end());
            return Err(unreadable(&message, text.find("time").unwrap_or_default()));
        }
        // Opening a bundle must not send the user's password to a server that the bundle's author chose.
        if let Some(url) = config.samples.iter().filter_map(|path| path.to_str()).find(|path| is_url(path)) {
            let message = "samples are files or folders. Name a database as an input, or add it in the window";
            return Err(unreadable(message, text.find(url).unwrap_or_default()));
        }
        if let Some((key, _)) = config.removed.iter().chain(&config.intended).find(|(_, why)| why.trim().is_empty()) {
            let message = format!("\"{key}\" has no reason. Say why it is meant");
            return Err(unreadable(&message, text.find(key.as_str()).unwrap_or_default()));
        }
        match tree.folder() {
            Some(folder) => {
                let old = config.from.iter_mut().chain(&mut config.releases);
                let old = old.filter(|path| git::reference_in(path).is_none() || folder.join(path).exists());
                let paths = old.chain(&mut config.with).chain(&mut config.samples);
                paths.for_each(|path| *path = folder.join(&path));
            }
            // An archive's paths name places on the author's machine, so they are dropped.
            None => {
                config.has_dropped_from = config.from.is_some();
                (config.from, config.releases, config.with, config.samples) = Default::default();
            }
        }
        Ok(config)
    }
}

/// For paths that the file gives under `key`: the user did not type them, so the error says who did.
pub(crate) fn must_exist<'p>(
    key: &str,
    paths: impl IntoIterator<Item = &'p PathBuf>,
    remedies: &[Remedy],
) -> Result<(), Error> {
    let is_missing = |path: &&PathBuf| !path.exists() && git::reference_in(path).is_none();
    let Some(path) = paths.into_iter().find(is_missing) else { return Ok(()) };
    let (file, path) = (Config::FILE, without_password(&path.to_string_lossy()));
    let message =
        format!("`{key}` in the bundle's {file} names {path}, which does not exist. Correct it, or put that there.");
    Err(Error::remediable(message, remedies))
}

/// Whether a path that is not there may have been on the author's machine. An address never was.
pub(super) fn may_be_left_behind(path: &std::path::Path) -> bool {
    !path.to_string_lossy().contains("://")
}
