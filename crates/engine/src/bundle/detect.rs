//! Which dialect a bundle is in, and whether the options given are that dialect's.

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    path::{Path, PathBuf},
    sync::Arc,
};

use mstudio_dialects::{Confidence, DIALECTS, Dialect, Finding, Remedy, codes, dialect_named};

use super::tree::Tree;
use crate::{Error, ShownPath};

fn names(dialects: &[&dyn Dialect]) -> String {
    dialects.iter().map(|dialect| dialect.name()).collect::<Vec<_>>().join(", ")
}

/// The dialects that are surest of a bundle.
pub(super) fn claimants(tree: &Arc<Tree>) -> Vec<&'static dyn Dialect> {
    let root = tree.root();
    let claims: Vec<_> = DIALECTS.iter().map(|dialect| (dialect.detect(&root), *dialect)).collect();
    let best = claims.iter().map(|(confidence, _)| *confidence).max().filter(|best| *best > Confidence::No);
    let surest = claims.into_iter().filter(|(confidence, _)| Some(*confidence) == best).map(|(_, dialect)| dialect);
    let (general, own): (Vec<_>, Vec<_>) = surest.partition(|dialect| dialect.is_general());
    if own.is_empty() { general } else { own }
}

pub(super) fn dialect_of(tree: &Arc<Tree>, chosen: Option<&str>) -> Result<&'static dyn Dialect, Error> {
    if let Some(name) = chosen {
        let shown = crate::store::without_password(name);
        let unknown = || Error::Refused(format!("There is no dialect '{shown}'. Choose one of: {}.", names(DIALECTS)));
        return dialect_named(name).ok_or_else(unknown);
    }
    let finding = match claimants(tree)[..] {
        [dialect] => return Ok(dialect),
        [] => unrecognised(&tree.path),
        ref several => {
            codes::UNREADABLE_BUNDLE.finding("This bundle fits several dialects.").with_remedies(&[choice_of(several)])
        }
    };
    Err(Error::bundle(&tree.path, finding))
}

fn choice_of(dialects: &[&dyn Dialect]) -> Remedy {
    Remedy::ChooseDialect { dialects: dialects.iter().map(|dialect| dialect.name().to_owned()).collect() }
}

/// Whether a dialect is sure that it is one of its bundles.
pub fn is_bundle(path: &Path) -> bool {
    let is_sure = |tree: Arc<Tree>| DIALECTS.iter().any(|dialect| dialect.detect(&tree.root()) == Confidence::Sure);
    Tree::open(path, &BTreeMap::new()).is_ok_and(is_sure)
}

/// The folders and archives below `path` that are bundles, nearest first. A repository keeps them at any depth.
pub fn bundles_in(path: &Path) -> Vec<PathBuf> {
    search(path, &[".bundle", ".pivotal"], is_bundle)
}

/// `endings` are those of the archives that are looked into.
pub(super) fn search(path: &Path, endings: &[&str], is_found: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    const MOST_TRIED: usize = 2000;
    let candidates_in = |folder: &Path| {
        let is_candidate = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let is_archive = endings.iter().any(|ending| name.ends_with(ending));
            let is_foreign = name.starts_with('.') || ["node_modules", "vendor", "target"].contains(&&*name);
            !is_foreign && !path.is_symlink() && (is_archive || path.is_dir())
        };
        let entries = folder.read_dir().into_iter().flatten().flatten();
        entries.map(|entry| entry.path()).filter(is_candidate).collect::<BTreeSet<_>>()
    };
    let (mut found, mut waiting) = (Vec::new(), VecDeque::from_iter(candidates_in(path)));
    for _ in 0..MOST_TRIED {
        let Some(next) = waiting.pop_front() else { break };
        if is_found(&next) { found.push(next) } else { waiting.extend(candidates_in(&next)) }
    }
    found
}

/// Says what to name instead. People mostly name a part of a bundle, the folder above it, or a document.
fn unrecognised(path: &Path) -> Finding {
    const MOST_NAMED: usize = 12;
    let inside: Vec<_> = bundles_in(path).iter().take(MOST_NAMED).map(|bundle| bundle.shown().into_owned()).collect();
    let mut around =
        path.ancestors().skip(1).take(2).map(|folder| if folder == Path::new("") { Path::new(".") } else { folder });
    let mut remedies = Vec::new();
    let hint = if path.is_file() && DIALECTS.iter().any(|dialect| crate::store::is_document_file(path, *dialect)) {
        "Name the bundle's own folder or archive first, and its documents after it.".to_owned()
    } else if let Some(bundle) = around.find(|folder| folder.is_dir() && is_bundle(folder)) {
        format!("Name the folder of the bundle that it lies in: {}", bundle.shown())
    } else if !inside.is_empty() {
        format!("Name one of the bundles in it: {}", inside.join(", "))
    } else {
        let general: Vec<_> = DIALECTS.iter().copied().filter(|dialect| dialect.is_general()).collect();
        remedies.extend([choice_of(&general), choice_of(DIALECTS)]);
        "Name the bundle's own folder or archive, or say which dialect it is in. \
         A product with migration functions of its own needs the plain one."
            .to_owned()
    };
    codes::UNREADABLE_BUNDLE
        .finding(format!("This is not a bundle that the studio recognises. {hint}"))
        .with_remedies(&remedies)
}

pub(super) fn check_options(dialect: &dyn Dialect, options: &BTreeMap<String, String>) -> Result<(), Error> {
    for (name, value) in options {
        let Some(spec) = dialect.options().iter().find(|spec| spec.name == name) else {
            let message = format!("The option {name} does not apply to {} bundles.", dialect.title());
            return Err(Error::remediable(message, [Remedy::RemoveOption { name: name.clone() }]));
        };
        if !spec.choices.is_empty() && !spec.choices.iter().any(|choice| choice == value) {
            let message = format!("The option {name} cannot be '{value}'. It can be: {}.", spec.choices.join(", "));
            let values = spec.choices.iter().map(|choice| (*choice).to_owned()).collect();
            return Err(Error::remediable(message, [Remedy::ChooseOption { name: name.clone(), values }]));
        }
    }
    Ok(())
}
