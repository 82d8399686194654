//! From a specifier to a path, within what the dialect allows.

use super::{
    Format, Packages, Scripts, builtins,
    paths::{self, folder_of, join, root_of},
};
use crate::{Entry, Failure, FailureKind, files::split_mount};

fn denied(specifier: &str, why: &str) -> Failure {
    Failure::new(FailureKind::ImportDenied, format!("The script may not import '{specifier}': {why}."))
}

impl Scripts {
    /// `by` is the format of the importing statement: `import` or `require`.
    pub(crate) fn resolve(&self, specifier: &str, from: &str, by: Format) -> Result<String, Failure> {
        if builtins::source(from).is_some() {
            return Ok(specifier.to_owned());
        }
        let is_relative = matches!(specifier.split('/').next(), Some("." | ".."));
        let path = match (&self.rules.packages, builtins::node_name(specifier)) {
            (Packages::None, _) => return Err(denied(specifier, "this host has no modules")),
            // Packages import much that they never use, so what we lack fails only when it is used.
            (Packages::NodeModules, Some(name)) => return Ok(name),
            (_, Some(name)) if builtins::source(&name).is_some() => return Ok(name),
            (_, Some(name)) => return Err(denied(specifier, builtins::why_absent(&name))),
            _ if specifier.starts_with('/') => paths::from_absolute(specifier).filter(|path| is_beside(path, from)),
            _ if specifier.contains(':') => paths::from_url(specifier).filter(|path| is_beside(path, from)),
            _ if specifier.contains('\\') => None,
            _ if is_relative => join(folder_of(from), specifier),
            (Packages::Dependencies(declared), _) => self.in_dependency(specifier, from, *declared)?,
            (Packages::NodeModules, _) => Some(self.in_package(specifier, from, by)?),
        };
        let path = path.ok_or_else(|| denied(specifier, "it is outside the bundle"))?;
        self.reach(&path).map_err(|why| denied(specifier, &why))?;
        let is_exact = by == Format::Module
            && !matches!(self.rules.packages, Packages::NodeModules)
            && !paths::is_typescript(from);
        let found = if is_exact { self.files.is_file(&path).then(|| path.clone()) } else { self.complete(&path) };
        let found = found.ok_or_else(|| {
            let ending = [".mjs", ".js", ".json"].into_iter().find(|own| self.files.is_file(&format!("{path}{own}")));
            let fix = ending.map(|own| format!(" Write '{specifier}{own}'.")).unwrap_or_default();
            Failure::script(format!("Cannot find the module '{specifier}' that {from} imports.{fix}"))
        })?;
        // A folder's `package.json` may name a file elsewhere.
        self.reach(&found).map_err(|why| denied(specifier, &why))?;
        Ok(found)
    }

    /// The bundle's files that a specifier names, for `require` and for `import`.
    pub fn files_named(&self, specifier: &str, from: &str) -> Vec<String> {
        let found = [Format::CommonJs, Format::Module].map(|by| self.resolve(specifier, from, by));
        found.into_iter().flatten().filter(|path| self.files.is_file(path)).collect()
    }

    /// For `node:fs`. `from` is the file of the running code, which may also read its own bundle.
    pub(crate) fn read(&self, absolute: &str, from: &str) -> Result<Entry, Failure> {
        let denied = |why: &str| {
            Failure::new(FailureKind::ImportDenied, format!("The script may not read '{absolute}': {why}."))
        };
        let path = paths::from_absolute(absolute).filter(|path| is_beside(path, from) && !path.contains('\\'));
        let path = path.ok_or_else(|| denied("it is outside the bundle"))?;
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

    fn in_dependency(&self, specifier: &str, from: &str, declared: Declared) -> Result<Option<String>, Failure> {
        let (name, rest) = specifier.split_once('/').unwrap_or((specifier, ""));
        // A dependency's scripts answer to what the dependency declares.
        if !(declared.names)(&self.files.of_bundle_with(from)).iter().any(|own| own == name) {
            return Err(denied(
                specifier,
                &format!("'{name}' is not among the dependencies in {}. Add it there", declared.file),
            ));
        }
        let root = format!("../{name}");
        if self.files.list(&root).is_empty() {
            let message =
                format!("The dependency '{name}' was not found. Put it beside this bundle, or name it with --with.");
            return Err(Failure::script(message));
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
