//! Tells which paths other programs have changed.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    time::Duration,
};

use notify_debouncer_full::{
    DebounceEventResult, Debouncer, RecommendedCache, new_debouncer,
    notify::{RecommendedWatcher, RecursiveMode},
};

use crate::Error;

const CHANGE_DEBOUNCE: Duration = Duration::from_millis(80);

/// Watches until it is dropped.
pub struct Watch {
    _debouncer: Debouncer<RecommendedWatcher, RecommendedCache>,
}

/// Whether a change to `path` concerns one of `targets`. Hidden and backup files belong to version control and editors.
fn concerns(targets: &BTreeSet<PathBuf>, path: &Path) -> bool {
    let is_scratch = |name: &str| name.starts_with(['.', '#']) || name.ends_with('~');
    let below = path.ancestors().filter(|ancestor| targets.contains(*ancestor)).flat_map(|at| path.strip_prefix(at));
    below.into_iter().any(|rest| !rest.iter().any(|name| is_scratch(&name.to_string_lossy())))
}

impl Watch {
    /// `targets` are files, and folders with all that is below them.
    pub fn new(
        targets: BTreeSet<PathBuf>,
        changed: impl Fn(BTreeSet<PathBuf>) + Send + 'static,
    ) -> Result<Self, Error> {
        let folders: BTreeSet<PathBuf> = targets.iter().filter(|path| path.is_dir()).cloned().collect();
        let is_covered = |path: &Path| path.ancestors().skip(1).any(|above| folders.contains(above));
        // Editors save by replacing a file, which only its folder gets to see.
        let files = targets.iter().filter(|path| !folders.contains(*path) && !is_covered(path));
        let parents: BTreeSet<PathBuf> = files.filter_map(|path| Some(path.parent()?.to_owned())).collect();

        let report = move |events: DebounceEventResult| {
            let events = events.into_iter().flatten().filter(|event| !event.kind.is_access());
            let paths: BTreeSet<_> =
                events.flat_map(|event| event.event.paths).filter(|path| concerns(&targets, path)).collect();
            if !paths.is_empty() {
                changed(paths);
            }
        };
        let started = new_debouncer(CHANGE_DEBOUNCE, None, report);
        let mut debouncer = started.map_err(|cause| Error::Refused(format!("Files cannot be watched: {cause}")))?;
        let flat = parents.iter().filter(|path| path.is_dir()).map(|path| (path, RecursiveMode::NonRecursive));
        let deep = folders.iter().filter(|path| !is_covered(path)).map(|path| (path, RecursiveMode::Recursive));
        for (path, mode) in flat.chain(deep) {
            let refused = |cause| Error::Refused(format!("{} cannot be watched for changes: {cause}", path.display()));
            debouncer.watch(path, mode).map_err(refused)?;
        }
        Ok(Self { _debouncer: debouncer })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_watched_counts() {
        let targets = BTreeSet::from(["/.home/bundle".into(), "/exports/a.json".into()]);
        let concerns = |path: &str| concerns(&targets, Path::new(path));
        assert!(concerns("/.home/bundle/migrations/index.mjs"));
        assert!(concerns("/exports/a.json"));
        assert!(!concerns("/exports/b.json"));
        assert!(!concerns("/.home/bundle/.git/index"));
        assert!(!concerns("/.home/bundle/migrations/index.mjs~"));
    }
}
