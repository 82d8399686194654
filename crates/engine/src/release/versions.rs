//! Which old versions a release must bring through.

use std::path::PathBuf;

use mstudio_dialects::{Remedy, Unchecked, UncheckedKind, first_few, versions};
use mstudio_sandbox::process::Cancel;

use crate::{Engine, Error, OpenBundle, Release, Runtime, ShownPath, bundle::must_exist, git};

const MOST_NAMED: usize = 5;

pub struct OldVersion {
    pub release: Release,
    /// The upgrade from it to the bundle.
    pub direct: OpenBundle,
}

#[derive(Default)]
pub struct OldVersions {
    /// Oldest first.
    pub all: Vec<OldVersion>,
    /// Whether they come from the repository's tags, and were not named.
    pub are_found: bool,
    pub unchecked: Vec<Unchecked>,
    pub notes: Vec<String>,
}

impl Engine {
    /// `named` comes first, then `studio.toml`, and then the repository.
    pub(super) fn old_versions(
        &self,
        bundle: &OpenBundle,
        named: &[PathBuf],
        runtime: Runtime,
        cancel: &Cancel,
    ) -> Result<OldVersions, Error> {
        let config = &bundle.config;
        let configured: Vec<_> = config.from.iter().chain(&config.releases).cloned().collect();
        if named.is_empty() {
            must_exist("releases", &config.releases, &[])?;
        }
        let paths = if named.is_empty() { &configured } else { named };
        let open = |release: &Release| self.open_upgrade(bundle, Some(&release.tree), bundle.tree(), runtime, cancel);
        let mut old = OldVersions { are_found: paths.is_empty(), ..OldVersions::default() };
        if old.are_found {
            let none = |why: String| {
                Error::remediable(format!("There is no old version to compare with. {why}"), [Remedy::NameOldBundle])
            };
            let (releases, others) = bundle.history().map_err(|error| none(error.message()))?;
            old.notes.extend((!others.is_empty()).then(|| {
                format!(
                    "The bundle is not there at {}. If it lay elsewhere, name it as git:TAG:PATH.",
                    first_few(&others, MOST_NAMED)
                )
            }));
            if releases.is_empty() {
                let no_tag = "No tag of the repository names an earlier release. If some do, run `git fetch --tags`.";
                return Err(none(old.notes.pop().unwrap_or_else(|| no_tag.to_owned())));
            }
            for release in releases {
                match open(&release) {
                    Ok(direct) => old.all.push(OldVersion { release, direct }),
                    Err(Error::Bundle { finding, .. }) => {
                        let message =
                            format!("the upgrade from {}, which cannot be opened. {}", release.name, finding.message);
                        old.unchecked.push(Unchecked::new(UncheckedKind::OldVersion, message));
                    }
                    Err(error) => return Err(error),
                }
            }
            return if old.all.is_empty() {
                Err(none("None of the repository's earlier releases can be opened.".to_owned()))
            } else {
                Ok(old)
            };
        }
        for path in paths {
            let tree = bundle.tree().old_version(path)?;
            let mut release = Release { name: String::new(), path: path.clone(), tree };
            let direct = open(&release)?;
            let (reference, version) = (git::reference_in(path).map(str::to_owned), direct.about.from_version.clone());
            release.name = reference.or(version).unwrap_or_else(|| release.tree.root().name);
            if old.all.iter().any(|known| known.release.name == release.name) {
                release.name = path.shown().into_owned();
            }
            if old.all.iter().all(|known| known.release.path != release.path) {
                old.all.push(OldVersion { release, direct });
            }
        }
        let number = |old: &OldVersion| {
            let in_name =
                || Some(old.release.name[old.release.name.find(|letter: char| letter.is_ascii_digit())?..].to_owned());
            old.direct.about.from_version.clone().or_else(in_name)
        };
        if old.all.iter().all(|old| number(old).is_some()) {
            old.all.sort_by(|left, right| {
                versions::compare(&number(left).unwrap_or_default(), &number(right).unwrap_or_default())
            });
        }
        old.unchecked.extend(named.is_empty().then(|| left_out(bundle, &old.all)).flatten());
        Ok(old)
    }
}

/// An author who names one tag for previews may not know that the gate then takes no other.
fn left_out(bundle: &OpenBundle, taken: &[OldVersion]) -> Option<Unchecked> {
    let ids: Vec<_> = taken.iter().filter_map(|old| old.release.tree.content_id()).collect();
    let releases = (!ids.is_empty()).then(|| bundle.earlier_releases().ok())??;
    let others = releases.into_iter().filter(|release| release.tree.content_id().is_some_and(|id| !ids.contains(&id)));
    let names: Vec<_> = others.map(|release| release.name).collect();
    let message = format!(
        "the upgrade from {}, since studio.toml names other versions. Add those that customers still have to `releases` there.",
        first_few(&names, MOST_NAMED)
    );
    (!names.is_empty()).then(|| Unchecked::new(UncheckedKind::OldVersion, message))
}
