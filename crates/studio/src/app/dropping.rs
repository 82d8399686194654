//! Tells the bundles among dropped paths from the documents.

use std::path::Path;

use mstudio_engine::{Cancel, Dialect, OpenBundle, bundles_in, is_bundle, store};

use super::Studio;
use crate::{Result, choices::Choices, files};

fn is_archive(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    ["zip", "gz", "tgz", "tar", "bundle", "pivotal"].iter().any(|known| ending == *known)
}

/// Whether a folder holds bundles, and no documents beside them.
fn is_folder_of_bundles(path: &Path, dialect: &dyn Dialect) -> bool {
    let bundles = if dialect.has_several_bundles() && path.is_dir() { bundles_in(path) } else { Vec::new() };
    let is_in_bundle =
        |file: &store::Input| bundles.iter().any(|bundle| file.path().is_some_and(|file| file.starts_with(bundle)));
    !bundles.is_empty()
        && store::discover(&[path.to_owned()], dialect).is_ok_and(|files| files.list.iter().all(is_in_bundle))
}

impl Studio {
    fn try_opening(&self, path: &Path, also: &[String]) -> Result<OpenBundle> {
        let choices = Choices { also: also.to_vec(), ..Choices::default() };
        Ok(self.0.engine.open(&choices.request(path), &Cancel::default())?)
    }

    /// The first bundle opens, with the others beside it and the rest as its inputs. Otherwise `add` gets them for the open one.
    pub(super) fn take_dropped(&self, dropped: &[String], add: impl Fn(&Self, &[String]) -> Result<()>) -> Result<()> {
        let open = self.bundle().ok();
        let is_document = |path: &Path| {
            path.is_file() && open.as_ref().is_some_and(|open| store::is_document_file(path, open.dialect))
        };
        // Only the first is taken on a weak sign, and not even that if it may be a customer's archive.
        let may_be_bundle = |at: usize, path: &Path| match (path.is_dir(), is_archive(path)) {
            _ if is_document(path) => false,
            (_, is_archive) if at == 0 && !(is_archive && open.is_some()) => true,
            (is_folder, is_archive) => (is_folder || is_archive) && is_bundle(path),
        };
        let (mut bundles, mut rest) = (Vec::new(), Vec::new());
        for (at, text) in dropped.iter().enumerate() {
            let path = Path::new(text);
            match may_be_bundle(at, path).then(|| self.try_opening(path, &[]).ok()).flatten() {
                Some(bundle) => bundles.push(bundle),
                None => rest.push(text.clone()),
            }
        }
        if let [folder, ..] = &rest[..]
            && open.is_none()
            && bundles.is_empty()
        {
            let first =
                bundles_in(Path::new(folder)).first().and_then(|first| self.try_opening(first, &rest[..1]).ok());
            bundles.extend(first.filter(|first| is_folder_of_bundles(Path::new(folder), first.dialect)));
        }
        let Some(dialect) = bundles.first().or(open.as_deref()).map(|bundle| bundle.dialect) else {
            // It opens all the same, to show what is wrong with it.
            return dropped.split_first().map_or(Ok(()), |(first, inputs)| self.open_with(first, inputs));
        };
        let (folders, inputs): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|path| is_folder_of_bundles(Path::new(path), dialect));
        let paths = bundles.iter().map(|bundle| files::shown(bundle.path())).chain(folders);
        let paths: Vec<_> =
            files::all_existing(&paths.collect::<Vec<_>>())?.iter().map(|path| files::shown(path)).collect();
        let is_awaited = |bundle: &OpenBundle| {
            self.state().project().is_ok_and(|project| project.migration.lacks_bundle(&bundle.about.name))
        };
        if open.is_some() && bundles.iter().all(is_awaited) {
            self.add_bundles(paths)?;
            return if inputs.is_empty() { Ok(()) } else { add(self, &inputs) };
        }
        let [main, others @ ..] = &paths[..] else { return add(self, dropped) };
        if !others.is_empty() {
            self.try_opening(Path::new(main), others)?;
        }
        self.open(
            main,
            Some(&inputs[..]).filter(|inputs| !inputs.is_empty()),
            Some(others.to_vec()).filter(|others| !others.is_empty()),
        )
    }

    fn add_bundles(&self, mut paths: Vec<String>) -> Result<()> {
        let mut choices = self.state().project()?.preview.choices().clone();
        paths.retain(|path| !choices.also.contains(path));
        if paths.is_empty() {
            return Ok(());
        }
        choices.also.extend(paths);
        self.choose(choices)
    }
}
