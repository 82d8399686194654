//! Which version an upgrade starts from: the one that the user names, or else the one in `studio.toml`.

use std::sync::Arc;

use mstudio_dialects::{Remedy, Severity, codes, versions};

use super::{BundleRequest, Config, OpenBundle, Tree, config};
use crate::Error;

const REMEDIES: [Remedy; 2] = [Remedy::NameOldBundle, Remedy::NameStartingVersion];

pub(super) struct Start {
    pub from: Option<Arc<Tree>>,
    pub from_version: Option<String>,
    pub lacks_old_version: bool,
}

/// `load` loads the bundle for one start.
pub(super) fn open(
    bundle: &Tree,
    request: &BundleRequest,
    config: &Config,
    load: impl Fn(Start) -> Result<OpenBundle, Error>,
) -> Result<OpenBundle, Error> {
    let missing = config::must_exist("from", &config.from, &REMEDIES).err();
    let lacks_old_version = missing.is_some() || config.has_dropped_from;
    let with = |from: Option<&std::path::PathBuf>, from_version: &Option<String>| {
        let from = from.map(|path| bundle.old_version(path)).transpose()?;
        load(Start { lacks_old_version: lacks_old_version && from.is_none(), from, from_version: from_version.clone() })
    };
    let opened = match (&request.from, &request.from_version, missing) {
        (None, None, None) => match with(config.from.as_ref(), &config.from_version) {
            // A copy of a checkout has no history.
            Err(_) if request.may_be_incomplete && names_missing_history(bundle, config) => {
                without_old_version(config, &load)?
            }
            opened => opened?,
        },
        (None, None, Some(_))
            if request.may_be_incomplete && config.from.as_deref().is_some_and(config::may_be_left_behind) =>
        {
            without_old_version(config, &load)?
        }
        (None, None, Some(missing)) => return Err(missing),
        // The number of a version that is at hand means that version. A tile has no other way to know what has run.
        (None, Some(version), _) => {
            let is_it = |opened: &OpenBundle| {
                opened.about.from_version.as_ref().is_some_and(|own| versions::compare(own, version).is_eq())
            };
            let mut at_hand = config.from.iter().chain(&config.releases);
            with(
                at_hand.find(|path| with(Some(path), &None).is_ok_and(|opened| is_it(&opened))),
                &request.from_version,
            )?
        }
        (from, version, _) => with(from.as_ref(), version)?,
    };
    let Some(version) = &request.from_version else { return Ok(opened) };
    opened.check_starting_version(version)?;
    // A script compares the text, so `1.0.0` would not pass its test for `1.0`.
    let known = &opened.about.starting_versions;
    match known.iter().find(|own| is_same_version(own, version)).filter(|_| !known.contains(version)) {
        Some(spelling) => load(Start {
            from: opened.old_tree().cloned(),
            from_version: Some(spelling.clone()),
            lacks_old_version: lacks_old_version && !opened.has_old_version(),
        }),
        None => Ok(opened),
    }
}

fn names_missing_history(bundle: &Tree, config: &Config) -> bool {
    config.from.as_ref().is_some_and(|from| crate::git::reference_in(from).is_some() && bundle.repository().is_err())
}

fn without_old_version(
    config: &Config,
    load: impl Fn(Start) -> Result<OpenBundle, Error>,
) -> Result<OpenBundle, Error> {
    let mut opened = load(Start { from: None, from_version: config.from_version.clone(), lacks_old_version: true })?;
    let name = config.from.as_ref().and_then(|path| path.file_name()).unwrap_or_default().display();
    let message = format!("The old version that {} names, {name}, did not come with the bundle.", Config::FILE);
    opened
        .findings
        .push(codes::UNREADABLE_BUNDLE.finding(message).with_severity(Severity::Note).with_remedies(&REMEDIES));
    Ok(opened)
}

impl OpenBundle {
    /// Whether the bundle, its old version or a script names this version.
    pub fn knows_version(&self, version: &str) -> bool {
        let old = self.about.from_version.as_ref().filter(|_| self.has_old_version());
        let mut known = self.about.starting_versions.iter().chain(&self.about.version).chain(old);
        known.any(|known| is_same_version(known, version))
    }

    /// Refuses a text that is no version, since a script would take it for one that needs nothing.
    pub fn check_starting_version(&self, version: &str) -> Result<(), Error> {
        if is_version(version) || self.knows_version(version) {
            return Ok(());
        }
        let known = match &self.about.starting_versions[..] {
            [] => "A version begins with a number, as 1.0 does.".to_owned(),
            known => format!("Those that {} knows are {}.", self.about.name, mstudio_dialects::first_few(known, 12)),
        };
        let message = format!("'{}' is not a version. {known}", crate::store::without_password(version));
        Err(Error::remediable(message, [Remedy::NameStartingVersion]))
    }
}

fn is_same_version(known: &str, given: &str) -> bool {
    known == given || (is_version(given) && versions::compare(known, given).is_eq())
}

fn is_version(text: &str) -> bool {
    let text = text.strip_prefix(['v', 'V']).unwrap_or(text);
    text.starts_with(|first: char| first.is_ascii_digit())
        && text.chars().all(|character| character.is_ascii_alphanumeric() || ".-+_~".contains(character))
}
