//! From a specifier to a path, within what the dialect allows.

use std::{cell::RefCell, rc::Rc};

use foldhash::HashMap;

use super::{
    ModuleFormat, Packages, Scripts, Unit,
    builtins::{self, Absence},
    file_system::read_manifest,
    finder::ModuleFinder,
    paths::{self, MANIFEST, folder_of, folders_around, join, root_of},
    syntax,
};
use crate::{Entry, Failure, FailureKind, file_name, files::split_mount, path_in};

/// What resolution has found out. It outlives realms, since some dialects load the scripts anew for each document.
#[derive(Default)]
pub(super) struct ResolutionCache {
    /// By the importing file, the specifier and the format.
    paths: RefCell<HashMap<(String, String, ModuleFormat), String>>,
    /// By a file's real path, the path under which it runs.
    module_names: RefCell<HashMap<String, String>>,
    /// For the bundle and for each dependency, by [`root_of`].
    finders: RefCell<HashMap<String, Rc<ModuleFinder>>>,
    /// Whether a folder's `package.json` says `"type": "module"`. `None` where the folder has none.
    module_packages: RefCell<HashMap<String, Option<bool>>>,
    /// TypeScript files without their types. `None` for one that does not compile.
    compiled: RefCell<HashMap<String, Option<Unit>>>,
}

/// Why a specifier leads to no module.
pub(crate) struct Unresolved {
    pub failure: Failure,
    /// The name of a declared dependency that was not found.
    pub missing_dependency: Option<String>,
}

impl From<Failure> for Unresolved {
    fn from(failure: Failure) -> Self {
        Self { failure, missing_dependency: None }
    }
}

const OUTSIDE: &str = "it is outside the bundle";

fn denied(specifier: &str, why: &str) -> Failure {
    Failure::new(FailureKind::ImportDenied, format!("The script may not import '{specifier}': {why}."))
}

fn is_relative(specifier: &str) -> bool {
    matches!(specifier.split('/').next(), Some("." | ".."))
}

/// Node runs JavaScript and packages as they are, so only the bundle's TypeScript has aliases.
fn has_aliases(path: &str) -> bool {
    paths::is_typescript(path) && !paths::is_package(path)
}

impl Scripts {
    /// `by` is the format of the importing statement: `import` or `require`.
    pub(crate) fn resolve(&self, specifier: &str, from: &str, by: ModuleFormat) -> Result<String, Unresolved> {
        let key = (from.to_owned(), specifier.to_owned(), by);
        if let Some(path) = self.resolutions.paths.borrow().get(&key) {
            return Ok(path.clone());
        }
        let path = self.module_name(&self.find(specifier, from, by, || true)?);
        self.resolutions.paths.borrow_mut().insert(key, path.clone());
        Ok(path)
    }

    /// The bundle's files that a specifier names, for `require` and for `import`.
    pub fn files_named(&self, specifier: &str, from: &str) -> Vec<String> {
        let is_loaded = || self.survives_compiling(specifier, from);
        let found = [ModuleFormat::CommonJs, ModuleFormat::Module].map(|by| self.find(specifier, from, by, is_loaded));
        found.into_iter().flatten().filter(|path| self.files.is_file(path)).collect()
    }

    /// The first of [`Self::files_named`], unless the specifier names a package, which is then left unread.
    pub fn module_named(&self, specifier: &str, from: &str) -> Option<String> {
        let is_alias = || self.may_be_alias(specifier, from) && self.survives_compiling(specifier, from);
        (is_relative(specifier) || specifier.starts_with('#') || is_alias()).then_some(())?;
        self.files_named(specifier, from).into_iter().find(|path| is_relative(specifier) || !paths::is_package(path))
    }

    /// Node knows a module by its real path, and looks for its imports from there. Workspaces and pnpm depend on that.
    pub(crate) fn real_path(&self, path: &str) -> String {
        let is_file = !path.starts_with("node:") && !path.starts_with("studio:");
        match self.rules.packages {
            Packages::NodeModules if is_file => self.files.real_path(path),
            _ => path.to_owned(),
        }
    }

    /// The first path by which a file was asked for. A script that is a link and its target are thus one module.
    pub(crate) fn module_name(&self, path: &str) -> String {
        let mut names = self.resolutions.module_names.borrow_mut();
        names.entry(self.real_path(path)).or_insert_with(|| path.to_owned()).clone()
    }

    /// `is_loaded` says whether the import runs at all. No alias is looked up for one that only brings types.
    fn find(
        &self,
        specifier: &str,
        from: &str,
        by: ModuleFormat,
        is_loaded: impl Fn() -> bool,
    ) -> Result<String, Unresolved> {
        if builtins::source(from).is_some() {
            return Ok(specifier.to_owned());
        }
        let from = &self.real_path(from);
        let path = match (&self.rules.packages, builtins::node_name(specifier)) {
            (Packages::None, _) => return Err(denied(specifier, "this host has no modules").into()),
            // Packages import much that they never use, so what we lack fails only when it is used.
            (Packages::NodeModules, Some(name)) => return Ok(name),
            (_, Some(name)) => match builtins::absence(&name) {
                Some(Absence { why, needs_node }) => {
                    return Err(Failure { needs_node, ..denied(specifier, why) }.into());
                }
                None => return Ok(name),
            },
            _ if specifier.starts_with('/') => paths::from_absolute(specifier).filter(|path| is_beside(path, from)),
            _ if specifier.contains(':') => paths::from_url(specifier).filter(|path| is_beside(path, from)),
            _ if specifier.contains('\\') => None,
            _ if is_relative(specifier) => join(folder_of(from), specifier),
            (Packages::Dependencies(declared), _) => self.in_dependency(specifier, from, *declared)?,
            (Packages::NodeModules, _) => {
                let found = self.by_bare_name(specifier, from, by, is_loaded)?;
                return Ok(self.real_path(&self.within_reach(specifier, found)?));
            }
        };
        let path = self.within_reach(specifier, path)?;
        let is_exact = by == ModuleFormat::Module
            && !matches!(self.rules.packages, Packages::NodeModules)
            && !paths::is_typescript(from);
        let found = match is_exact {
            true => self.files.is_file(&path).then(|| path.clone()),
            false => self.complete(&path, matches!(file_name(specifier), "" | "." | "..")),
        };
        let found = found.ok_or_else(|| {
            let completes = |ending: &&str| self.files.is_file(&format!("{path}{ending}"));
            let ending = [".mjs", ".js", ".json"].into_iter().find(completes);
            let fix = ending.map(|ending| format!(" Write '{specifier}{ending}'.")).unwrap_or_default();
            Failure::script(format!("Cannot find the module '{specifier}' that {from} imports.{fix}"))
        })?;
        let found = self.source_before_data(specifier, from, found);
        // A folder's `package.json` may name a file elsewhere.
        Ok(self.real_path(&self.within_reach(specifier, Some(found))?))
    }

    /// To TypeScript, `./config` is `config.ts` and not `config.json`: once compiled, it is the `.js` that Node tries first.
    fn source_before_data(&self, specifier: &str, from: &str, found: String) -> String {
        let stem = found.strip_suffix(".json").filter(|_| paths::is_typescript(from) && !specifier.ends_with(".json"));
        stem.map(|stem| format!("{stem}.ts")).filter(|source| self.files.is_file(source)).unwrap_or(found)
    }

    /// `None` is a path outside the bundle.
    fn within_reach(&self, specifier: &str, path: Option<String>) -> Result<String, Failure> {
        let path = path.ok_or_else(|| denied(specifier, OUTSIDE))?;
        self.reach(&path).map_err(|why| denied(specifier, &why))?;
        Ok(path)
    }

    /// Node's rules come first, as they do for compiled TypeScript, and then `tsconfig.json`. `None` is a path outside
    /// the bundle.
    fn by_bare_name(
        &self,
        specifier: &str,
        from: &str,
        by: ModuleFormat,
        is_loaded: impl Fn() -> bool,
    ) -> Result<Option<String>, Failure> {
        let missing =
            |cause: String| Failure::script(format!("Cannot find '{specifier}', which {from} imports: {cause}."));
        let finder = self.finder("");
        let cause = match finder.in_package(specifier, from, by) {
            Ok(path) => return self.unless_also_alias(specifier, from, is_loaded).map(|()| Some(path)),
            Err(cause) if self.may_be_alias(specifier, from) && is_loaded() => cause,
            Err(cause) => return Err(missing(cause)),
        };
        let targets = finder
            .alias_targets(specifier, from)
            .map_err(|fault| missing(format!("no package has it, and {fault}")))?;
        let mut tried = Vec::new();
        for target in targets {
            // The host may have a file there, which a later target must not stand in for.
            let Some(target) = target else { return Ok(None) };
            match finder.complete(&target, false) {
                Some(path) => return Ok(Some(self.source_before_data(specifier, from, path))),
                None => tried.push(target),
            }
        }
        Err(missing(match tried.is_empty() {
            true => cause,
            false => format!("tsconfig.json leads to {}, where no module is, and {cause}", tried.join(" or ")),
        }))
    }

    /// Where a name is both a package and an alias, Node after `tsc` loads the package, and `tsx` or a bundler the alias.
    fn unless_also_alias(&self, specifier: &str, from: &str, is_loaded: impl Fn() -> bool) -> Result<(), Failure> {
        let finder = self.finder("");
        if !has_aliases(from) || finder.package_folder(specifier, from).is_none() || !is_loaded() {
            return Ok(());
        }
        let targets = finder.alias_targets(specifier, from).unwrap_or_default().into_iter().flatten();
        let mut modules = targets.filter_map(|target| finder.complete(&target, false));
        modules.find(|path| !paths::is_package(path) && !path.ends_with(".d.ts")).map_or(Ok(()), |path| {
            Err(Failure::script(format!(
                "'{specifier}', which {from} imports, is both an installed package and an alias of {path} in \
                 tsconfig.json. Which the host loads depends on its build. Rename the alias, or import the file by its path."
            )))
        })
    }

    fn may_be_alias(&self, specifier: &str, from: &str) -> bool {
        has_aliases(from) && self.finder("").package_folder(specifier, from).is_none()
    }

    /// Whether a TypeScript file still names a specifier once its types, and the imports of them, are removed.
    fn survives_compiling(&self, specifier: &str, from: &str) -> bool {
        // `Self::unit` would count the file as loaded, and trace it.
        let compile = || Unit::script(from, self.files.text(from).ok()?, syntax::kind_of(from, || false)).ok();
        let mut compiled = self.resolutions.compiled.borrow_mut();
        let unit = compiled.entry(from.to_owned()).or_insert_with(compile);
        unit.as_ref().is_none_or(|unit| unit.code.contains(&format!("\"{specifier}\"")))
    }

    fn complete(&self, path: &str, is_folder_only: bool) -> Option<String> {
        let (root, inside) = (root_of(path), split_mount(path).map_or(path, |(_, rest)| rest));
        Some(path_in(root, &self.finder(root).complete(inside, is_folder_only)?))
    }

    fn finder(&self, root: &str) -> Rc<ModuleFinder> {
        let new = || Rc::new(ModuleFinder::new(self.files.of_bundle_with(root)));
        self.resolutions.finders.borrow_mut().entry(root.to_owned()).or_insert_with(new).clone()
    }

    /// Whether the nearest `package.json` makes a `.js` file an ES module.
    pub(super) fn is_in_module_package(&self, path: &str) -> bool {
        let read = |folder| {
            let fields = read_manifest(&self.files, &path_in(folder, MANIFEST))?;
            Some(fields.get("type").is_some_and(|kind| kind == "module"))
        };
        let mut known = self.resolutions.module_packages.borrow_mut();
        let mut folders = folders_around(path).take_while(|folder| file_name(folder) != "node_modules");
        folders.find_map(|folder| *known.entry(folder.to_owned()).or_insert_with(|| read(folder))) == Some(true)
    }

    /// For `node:fs`. `from` is the file of the running code, which may also read its own bundle.
    pub(crate) fn read(&self, absolute: &str, from: &str) -> Result<Entry, Failure> {
        let denied = |why: &str| {
            Failure::new(FailureKind::ImportDenied, format!("The script may not read '{absolute}': {why}."))
        };
        let path = paths::from_absolute(absolute).filter(|path| is_beside(path, from) && !path.contains('\\'));
        let path = path.ok_or_else(|| denied(OUTSIDE))?;
        self.reach(&path).map_err(|why| denied(&why))?;
        self.note_loaded(&path);
        match self.files.entry(&path) {
            Entry::Outside => Err(denied("it is a link that leads out of the bundle")),
            entry => Ok(entry),
        }
    }

    /// Whether scripts may use a path, in the bundle or in a dependency, and if not, why.
    fn reach(&self, path: &str) -> Result<(), String> {
        let path = split_mount(path).map_or(path, |(_, rest)| rest);
        let is_within = |allowed: &String| {
            allowed.is_empty()
                || path.strip_prefix(allowed).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        match self.rules.reach.iter().any(is_within) {
            true => Ok(()),
            false => Err(format!("scripts can use only {}", self.rules.reach.join(" and "))),
        }
    }

    fn in_dependency(&self, specifier: &str, from: &str, declared: Declared) -> Result<Option<String>, Unresolved> {
        let (name, rest) = specifier.split_once('/').unwrap_or((specifier, ""));
        // A dependency's scripts answer to what the dependency declares.
        if !(declared.names)(&self.files.of_bundle_with(from)).iter().any(|dependency| dependency == name) {
            let why = format!("'{name}' is not among the dependencies in {}. Add it there", declared.file);
            return Err(denied(specifier, &why).into());
        }
        let root = format!("../{name}");
        if self.files.list(&root).is_empty() {
            let message = format!("The dependency '{name}' was not found. It is looked for beside this bundle.");
            return Err(Unresolved { failure: Failure::script(message), missing_dependency: Some(name.to_owned()) });
        }
        Ok(join(&root, rest))
    }
}

/// How a bundle declares its dependencies.
#[derive(Clone, Copy)]
pub struct Declared {
    /// Where, for a message.
    pub file: &'static str,
    pub names: fn(&crate::Files) -> Vec<String>,
}

/// Whether a path is in the bundle that runs, or in the same dependency as `from`.
fn is_beside(path: &str, from: &str) -> bool {
    root_of(path).is_empty() || root_of(path) == root_of(from)
}
