//! Format 1 recorded digests of a whole bundle. This works out which of today's scripts they stand for.

use std::path::Path;

use super::ScriptSet;
use crate::{
    OpenBundle,
    journal::format::{Blake3, BundleDigests},
};

pub(super) struct Covered {
    /// Indexes into [`ScriptSet::list`].
    pub scripts: Vec<usize>,
    /// Whether those scripts are known to be unchanged since the run.
    pub is_exact: bool,
}

impl BundleDigests {
    pub(in crate::migrate) fn of(bundle: &OpenBundle) -> Self {
        let about = &bundle.about;
        let paths = bundle.only_script().map_or_else(|| about.scripts.clone(), |only| vec![only.to_owned()]);
        Self::as_if(bundle, &about.name, about.version.as_deref(), &paths)
    }

    /// The digests that format 1 would record for this bundle under that name and version, with only these scripts.
    fn as_if(bundle: &OpenBundle, name: &str, version: Option<&str>, paths: &[String]) -> Self {
        let (about, dialect) = (&bundle.about, bundle.dialect.name());
        let text = |path: &String| bundle.text(path).unwrap_or_default();
        let manifest = |path: &String| match about.version.as_deref().zip(version) {
            Some((now, then)) => text(path).replacen(&format!("\"{now}\""), &format!("\"{then}\""), 1),
            None => text(path),
        };
        let texts = paths.iter().map(text).chain(about.files.iter().map(manifest));
        let options = bundle.options().iter().map(|(name, value)| format!("{name}={value}"));
        let names = [dialect, name, version.unwrap_or_default()];
        Self {
            dialect: dialect.to_owned(),
            name: name.to_owned(),
            version: version.map(str::to_owned),
            lineage: Blake3::of_parts(names.into_iter().chain(paths.iter().map(String::as_str))),
            content: Blake3::of_parts(
                paths.iter().cloned().chain(texts).chain(options).chain(about.from_version.clone()),
            ),
            edition: Some(Blake3::of_parts(&bundle.files_loaded)),
        }
    }
}

impl ScriptSet<'_> {
    /// A bundle that is named by one script goes by that file's name, and else often by its folder's.
    fn may_be_called(&self, name: &str) -> bool {
        let place = self.bundle.path().canonicalize().unwrap_or_default();
        let folders = place.ancestors().take(if place.is_file() { 4 } else { 1 });
        let mut paths = folders.chain(self.list.iter().map(|script| Path::new(&script.path)));
        name == self.bundle.about.name
            || paths.any(|path| [path.file_name(), path.file_stem()].contains(&Some(name.as_ref())))
    }

    /// `None` for another bundle. The run may have had the first of today's scripts, the last, or one alone.
    pub(super) fn in_format_1(&self, old: &BundleDigests) -> Option<Covered> {
        let all = self.bundle.about.scripts.as_slice();
        let parts =
            (1..all.len()).rev().flat_map(|count| [&all[..count], &all[all.len() - count..]]).chain(all.chunks(1));
        let mut tries = [all]
            .into_iter()
            .chain(parts.filter(|_| !self.is_whole_bundle))
            .map(|paths| (paths, BundleDigests::as_if(self.bundle, &old.name, old.version.as_deref(), paths)));
        let Some((paths, then)) = tries.find(|(_, then)| then.content == old.content || then.lineage == old.lineage)
        else {
            let is_related = !self.is_whole_bundle && self.may_be_called(&old.name);
            return is_related.then(|| Covered { scripts: (0..self.list.len()).collect(), is_exact: false });
        };
        let is_covered =
            |index: &usize| (self.is_whole_bundle && *index == 0) || paths.contains(&self.list[*index].path);
        // Only `edition` covers what the scripts import.
        let has_same_imports = !self.has_imports() || then.edition == old.edition;
        let is_exact = then.content == old.content && has_same_imports;
        Some(Covered { scripts: (0..self.list.len()).filter(is_covered).collect(), is_exact })
    }
}
