//! Several bundles in one run, for a host that has them installed side by side.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use mstudio_dialects::{Confidence, Dialect, Remedy};
use mstudio_sandbox::process::Cancel;

use super::{BundleRequest, Config, OpenBundle, Snapshot, Tree, detect};
use crate::{
    Engine, Error, ShownPath,
    worker::protocol::{Load, OtherLoad},
};

struct Installed {
    name: String,
    tree: Arc<Tree>,
    /// Whether the user named it, and not only a folder that holds it.
    is_named: bool,
}

fn is_same_place(left: &Path, right: &Path) -> bool {
    left.canonicalize().is_ok_and(|left| right.canonicalize().is_ok_and(|right| left == right))
}

/// The bundle at `path`, or else those below it.
fn bundles_at(path: &Path, dialect: &dyn Dialect) -> Result<Vec<Installed>, Error> {
    let installed = |tree: Arc<Tree>, is_named| Installed { name: dialect.name_of(&tree.root()), tree, is_named };
    let tree = Tree::open(path, &BTreeMap::new())?;
    if dialect.detect(&tree.root()) > Confidence::No {
        return Ok(vec![installed(tree, true)]);
    }
    // One that is damaged must not be passed over.
    let is_found = |path: &Path| {
        detect::is_bundle(path) || path.is_file() && path.extension().is_some_and(|ending| ending == "bundle")
    };
    let below = detect::search(path, &[".bundle", ".zip", ".tar", ".tar.gz", ".tgz"], is_found).into_iter();
    let below = below.map(|path| Tree::open(&path, &BTreeMap::new())).collect::<Result<Vec<_>, _>>()?;
    let found: Vec<_> = below.into_iter().filter(|tree| dialect.detect(&tree.root()) == Confidence::Sure).collect();
    if found.is_empty() {
        let rest =
            if path.is_dir() { ", and holds none" } else { ". If it holds several, unpack it and name the folder" };
        return Err(Error::Refused(format!("{} is no bundle for {}{rest}.", path.shown(), dialect.title())));
    }
    Ok(found.into_iter().map(|tree| installed(tree, false)).collect())
}

/// One bundle of each name, the main one first. One that the user named wins over those in a folder.
fn installed(main: Arc<Tree>, also: &[PathBuf], dialect: &dyn Dialect) -> Result<Vec<Installed>, Error> {
    let mut found = also
        .iter()
        .map(|path| bundles_at(path, dialect))
        .collect::<Result<Vec<_>, _>>()?
        .into_iter()
        .flatten()
        .collect::<Vec<_>>();
    found.sort_by_key(|bundle| !bundle.is_named);
    let mut chosen = vec![Installed { name: dialect.name_of(&main.root()), tree: main, is_named: true }];
    for bundle in found {
        let (name, path) = (&bundle.name, bundle.tree.path.shown());
        match chosen.iter().find(|other| other.name == *name) {
            None if name.is_empty() || name.contains(['/', '\\']) => {
                return Err(Error::Refused(format!(
                    "The bundle {path} is called '{name}', which is no name for a bundle."
                )));
            }
            None => chosen.push(bundle),
            Some(other) if other.is_named != bundle.is_named || is_same_place(&other.tree.path, &bundle.tree.path) => {}
            Some(other) => {
                return Err(Error::Refused(format!(
                    "{} and {path} are both the bundle {name}, and {} has only one version installed. Name the one to migrate to.",
                    other.tree.path.shown(),
                    dialect.title()
                )));
            }
        }
    }
    chosen[1..].sort_by(|left, right| left.name.cmp(&right.name));
    Ok(chosen)
}

impl Engine {
    pub(super) fn open_together(
        &self,
        main: Arc<Tree>,
        request: &BundleRequest,
        cancel: &Cancel,
    ) -> Result<OpenBundle, Error> {
        let named_dialect = request.dialect.clone().or(Config::of(&main)?.dialect);
        let dialect = detect::dialect_of(&main, named_dialect.as_deref())?;
        if !dialect.has_several_bundles() {
            let (title, documents) = (dialect.title(), dialect.nouns().documents);
            return Err(Error::Refused(format!(
                "{title} migrates its {documents} with one bundle at a time. Migrate them with each in turn."
            )));
        }
        let installed = installed(main, &request.also, dialect)?;
        let is_other = |name: &&String| installed[1..].iter().any(|bundle| bundle.name == **name);
        if let Some(name) = request.also_from_versions.keys().find(|name| !is_other(name)) {
            return Err(Error::Refused(format!(
                "There is a starting version for '{name}', which is no further bundle of this run."
            )));
        }
        let paths = || installed.iter().map(|bundle| bundle.tree.path.clone());
        let alone = |(at, Installed { name, tree, .. }): (usize, &Installed)| {
            // What is installed is also what the others import.
            let with = paths().filter(|path| *path != tree.path).chain(request.with.clone()).collect();
            let mut request = BundleRequest { with, dialect: Some(dialect.name().to_owned()), ..request.clone() };
            if at > 0 {
                let from_version = request.also_from_versions.get(name).cloned();
                request =
                    BundleRequest { from: None, from_version, may_be_incomplete: true, only_script: None, ..request };
            }
            self.open_alone(tree.clone(), &request, cancel).map_err(|error| match error {
                // That would set the first bundle's version.
                Error::Remediable { message, remedies } if at > 0 && remedies == [Remedy::NameStartingVersion] => {
                    Error::Refused(message)
                }
                error => error,
            })
        };
        let parts = installed.iter().enumerate().map(alone).collect::<Result<Arc<[_]>, _>>()?;
        let [main, others @ ..] = &parts[..] else { unreachable!("the main bundle is installed") };
        if others.is_empty() {
            return Ok(main.clone());
        }
        let other = |OpenBundle { about, load, .. }: &OpenBundle| OtherLoad {
            name: about.name.clone(),
            from: load.from.clone(),
            from_version: load.from_version.clone(),
        };
        let mut load = Load { also: others.iter().map(other).collect(), ..main.load.clone() };
        // One author's word does not silence another's warnings.
        load.silence.retain(|code| others.iter().all(|other| other.config.silence.contains(code)));
        let snapshots = others.iter().map(|other| (other.about.name.clone(), other.snapshot.clone()));
        let snapshot = Snapshot::together(&main.snapshot, snapshots.collect());
        let mut together = self.load(snapshot, load, main.config.clone(), main.node.clone(), cancel)?;
        let notes: Vec<_> =
            main.findings.iter().filter(|finding| !together.findings.contains(finding)).cloned().collect();
        together.findings.extend(notes);
        Ok(OpenBundle { parts, ..together })
    }
}

impl OpenBundle {
    /// All the bundles of a run, this one first, each as it is by itself.
    pub fn bundles(&self) -> &[Self] {
        if self.parts.is_empty() { std::slice::from_ref(self) } else { &self.parts }
    }

    /// A further bundle among the inputs would be taken for documents.
    pub(crate) fn refuse_as_input(&self, path: &Path) -> Result<(), Error> {
        let may_be_bundle = path.is_dir() || path.extension().is_some_and(|ending| ending == "bundle");
        let is_ours = || self.bundles().iter().any(|bundle| is_same_place(bundle.path(), path));
        let is_bundle = |tree: Arc<Tree>| self.dialect.detect(&tree.root()) == Confidence::Sure;
        let is_refused = self.dialect.has_several_bundles()
            && may_be_bundle
            && !is_ours()
            && Tree::open(path, &BTreeMap::new()).is_ok_and(is_bundle);
        let message = || format!("{} is a bundle, and not {}.", path.shown(), self.dialect.nouns().documents);
        if is_refused { Err(Error::remediable(message(), [Remedy::AddBundle])) } else { Ok(()) }
    }
}
