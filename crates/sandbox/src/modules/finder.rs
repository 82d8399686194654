//! Finds a file in one bundle by Node's and TypeScript's rules, with `oxc_resolver`.
//!
//! The journal holds a checksum of all the files that opening a bundle reads. Reading one more would make an unchanged
//! bundle look changed, so a `package.json` is read only where the answer depends on it.

use std::cell::OnceCell;

use oxc_resolver::{ResolveError, ResolveOptions, ResolverGeneric};

use super::{
    ModuleFormat,
    file_system::{BundleFileSystem, mounted, read_manifest, unmounted},
    paths::{MANIFEST, folders_around},
};
use crate::{Files, file_name, folder_of, path_in};

type Resolver = ResolverGeneric<BundleFileSystem>;

/// Node's, then TypeScript's.
const ENDINGS: [&str; 4] = [".js", ".json", ".node", ".ts"];
/// TypeScript imports a file by the name that it will have once compiled.
const COMPILED_FROM: [(&str, &str); 3] = [(".js", ".ts"), (".mjs", ".mts"), (".cjs", ".cts")];

pub(super) struct ModuleFinder {
    files: Files,
    /// The library reads the `package.json` around every file that it finds, so this resolver is shown none.
    without_manifests: OnceCell<Resolver>,
    for_require: OnceCell<Resolver>,
    for_import: OnceCell<Resolver>,
}

impl ModuleFinder {
    pub fn new(files: Files) -> Self {
        Self { files, without_manifests: OnceCell::new(), for_require: OnceCell::new(), for_import: OnceCell::new() }
    }

    /// With `None`, the resolver that sees no `package.json`.
    fn resolver(&self, by: Option<ModuleFormat>) -> &Resolver {
        let (cell, condition) = match by {
            None => (&self.without_manifests, "require"),
            Some(ModuleFormat::Module) => (&self.for_import, "import"),
            Some(_) => (&self.for_require, "require"),
        };
        cell.get_or_init(|| {
            let sources = |(compiled, source): (&str, &str)| (compiled.into(), vec![compiled.into(), source.into()]);
            let options = ResolveOptions {
                condition_names: vec!["node".into(), condition.into()],
                extensions: ENDINGS.map(Into::into).into(),
                extension_alias: COMPILED_FROM.map(sources).into(),
                builtin_modules: true,
                symlinks: false,
                node_path: false,
                ..ResolveOptions::default()
            };
            let file_system = BundleFileSystem { files: Some(self.files.clone()), shows_manifests: by.is_some() };
            Resolver::new_with_file_system(file_system, options)
        })
    }

    fn find(&self, by: Option<ModuleFormat>, folder: &str, specifier: &str) -> Result<String, ResolveError> {
        let found = self.resolver(by).resolve(mounted(folder), specifier)?;
        // The library cuts off `?query` and `#fragment`, as a bundler does. `require` takes them for part of the name.
        let path = unmounted(found.path()).filter(|_| found.query().is_none() && found.fragment().is_none());
        path.ok_or_else(|| ResolveError::NotFound(specifier.to_owned()))
    }

    /// The file that a path means to `require`: itself, itself with an ending, or a folder's entry.
    pub fn complete(&self, path: &str, is_folder_only: bool) -> Option<String> {
        let in_folder = || {
            let by = self.files.is_file(&path_in(path, MANIFEST)).then_some(ModuleFormat::CommonJs);
            self.find(by, path, "./").ok()
        };
        if is_folder_only || path.is_empty() {
            return in_folder();
        } else if self.files.is_file(path) {
            return Some(path.to_owned());
        }
        self.with_ending(path).or_else(in_folder)
    }

    fn with_ending(&self, path: &str) -> Option<String> {
        let found = self.find(None, folder_of(path), &format!("./{}", file_name(path))).ok();
        // Not a folder's index, which counts only if its `package.json` names no other file.
        found.filter(|found| folder_of(found) != path)
    }

    /// The module that a bare specifier, such as `lodash/get` or `#config`, means. The error says why there is none.
    pub fn in_package(&self, specifier: &str, from: &str, by: ModuleFormat) -> Result<String, String> {
        let cause = match self.find(Some(by), folder_of(from), specifier) {
            Ok(path) if by == ModuleFormat::Module => return Ok(path),
            Ok(path) => return Ok(self.file_beside_package(specifier, from, &path).unwrap_or(path)),
            Err(ResolveError::Builtin { resolved, .. }) => return Ok(resolved),
            Err(ResolveError::NotFound(_) | ResolveError::PackageImportNotDefined(..))
                if specifier.starts_with('#') =>
            {
                "`imports` in package.json does not lead from it to a file"
            }
            Err(ResolveError::NotFound(_)) if self.package_folder(specifier, from).is_some() => {
                "the package has no such file"
            }
            Err(ResolveError::NotFound(_) | ResolveError::Specifier(_)) => {
                "it is not in the bundle's node_modules. Install it there, with `npm install`"
            }
            Err(ResolveError::PackagePathNotExported { .. }) => "the package does not export it",
            Err(error) => &cause_of(&error),
        };
        Err(cause.to_owned())
    }

    /// `require("a")` takes `node_modules/a.js` before a folder `a` that has no `exports`. The library takes the folder.
    fn file_beside_package(&self, specifier: &str, from: &str, found: &str) -> Option<String> {
        let is_chosen = |folder: &String| folder.ends_with(specifier) && found.starts_with(&format!("{folder}/"));
        let folder = self.package_folder(specifier, from).filter(is_chosen)?;
        let file = self.with_ending(&folder)?;
        let manifest = read_manifest(&self.files, &path_in(&folder, MANIFEST));
        manifest.is_none_or(|fields| !fields.contains_key("exports")).then_some(file)
    }

    /// Where a `node_modules` around `from` has the package that a bare specifier names. No file is read.
    pub fn package_folder(&self, specifier: &str, from: &str) -> Option<String> {
        let package = format!("node_modules/{}", package_name(specifier));
        folders_around(from).map(|folder| path_in(folder, &package)).find(|folder| self.files.is_folder(folder))
    }

    /// Where `paths` or `baseUrl` in the `tsconfig.json` nearest to `from` send a specifier, in the order to try.
    /// `None` is a place outside the bundle. The error says why the file cannot be used.
    pub fn alias_targets(&self, specifier: &str, from: &str) -> Result<Vec<Option<String>>, String> {
        let mut candidates = folders_around(from).map(|folder| path_in(folder, "tsconfig.json"));
        let Some(path) = candidates.find(|path| self.files.is_file(path)) else { return Ok(Vec::new()) };
        let unusable =
            |error: &ResolveError| format!("{path}, which may give it a path, is broken: {}", cause_of(error));
        let resolver = self.resolver(Some(ModuleFormat::CommonJs));
        let config = resolver.resolve_tsconfig(mounted(&path)).map_err(|error| unusable(&error))?;
        // The library goes on without a file that is extended, whose `baseUrl` could change every target.
        if let Some(diagnostic) = config.diagnostics().first() {
            return Err(unusable(&diagnostic.error));
        }
        Ok(config.resolve_path_alias_or_base_url(specifier).iter().map(|target| unmounted(target)).collect())
    }
}

/// `@org/name` of `@org/name/lib/a.js`.
fn package_name(specifier: &str) -> &str {
    let name_end = specifier.match_indices('/').nth(specifier.starts_with('@').into());
    name_end.map_or(specifier, |(end, _)| &specifier[..end])
}

/// The library's error, with paths as the bundle's author knows them.
fn cause_of(error: &ResolveError) -> String {
    let shown = |path: &std::path::Path| unmounted(path).unwrap_or_else(|| path.display().to_string());
    match error {
        ResolveError::TsconfigLoadFailed { source, .. } => cause_of(source),
        ResolveError::Json(error) => format!("{} in {}", error.message, shown(&error.path)),
        ResolveError::TsconfigNotFound(path) => format!("it extends '{}', which is not in the bundle", shown(path)),
        ResolveError::TsconfigCircularExtend(_) => "it extends itself".to_owned(),
        ResolveError::InvalidPackageTarget(target, _, path) => format!("{} may not lead to '{target}'", shown(path)),
        ResolveError::InvalidPackageConfig(path) | ResolveError::InvalidPackageConfigDirectory(path) => {
            format!("`exports` or `imports` in {} is not valid", shown(path))
        }
        error => error.to_string(),
    }
}
