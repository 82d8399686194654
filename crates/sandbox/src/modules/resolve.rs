//! From a specifier to a path, within what the dialect allows.

use super::{Format, Packages, Scripts, builtins};
use crate::{Failure, FailureKind, files::split_mount};

fn denied(specifier: &str, why: &str) -> Failure {
    Failure::new(FailureKind::ImportDenied, format!("The script may not import '{specifier}': {why}."))
}

/// Applies `relative` to a folder. `None` when that leaves the folder's bundle.
fn join(folder: &str, relative: &str) -> Option<String> {
    let mut segments: Vec<_> = folder.split('/').filter(|segment| !segment.is_empty()).collect();
    let root = if split_mount(folder).is_some() { 2 } else { 0 };
    for segment in relative.split('/') {
        match segment {
            "" | "." => {}
            ".." if segments.len() <= root => return None,
            ".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    Some(segments.join("/"))
}

fn folder_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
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
            (_, Some(name)) if builtins::source(&name).is_some() => return Ok(name),
            (_, Some(_)) => return Err(denied(specifier, "scripts have no network, no processes and no input")),
            _ if specifier.starts_with('/') || specifier.contains([':', '\\']) => None,
            _ if is_relative => join(folder_of(from), specifier),
            (Packages::Dependencies(declared), _) => self.in_dependency(specifier, from, declared)?,
            (Packages::NodeModules, _) => Some(self.in_node_modules(specifier, from)?),
        };
        let path = path.ok_or_else(|| denied(specifier, "it is outside the bundle"))?;
        if !self.reaches(&path) {
            return Err(denied(specifier, &format!("scripts can use only {}", self.rules.reach.join(" and "))));
        }
        let is_exact = by == Format::Module && !matches!(self.rules.packages, Packages::NodeModules);
        let found = if is_exact { self.files.is_file(&path).then_some(path) } else { self.complete(&path) };
        found.ok_or_else(|| Failure::script(format!("Cannot find the module '{specifier}' that {from} imports.")))
    }

    /// Whether scripts may use a path, in the bundle or in a dependency.
    pub(crate) fn reaches(&self, path: &str) -> bool {
        let path = split_mount(path).map_or(path, |(_, rest)| rest);
        let is_within = |allowed: &String| {
            allowed.is_empty()
                || path.strip_prefix(allowed).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        self.rules.reach.iter().any(is_within)
    }

    fn in_dependency(&self, specifier: &str, from: &str, declared: &[String]) -> Result<Option<String>, Failure> {
        let (name, rest) = specifier.split_once('/').unwrap_or((specifier, ""));
        // A dependency's scripts answer to the dependency's own manifest.
        let is_declared = match split_mount(from) {
            None => declared.iter().any(|own| own == name),
            Some((_, inner)) => {
                let manifest = self.files.json(&format!("{}manifest.json", &from[..from.len() - inner.len()]));
                manifest
                    .is_ok_and(|manifest| manifest["dependencies"].items().iter().any(|own| own.as_str() == Some(name)))
            }
        };
        if !is_declared {
            return Err(denied(specifier, &format!("'{name}' is not among the manifest's dependencies. Add it there")));
        }
        let root = format!("../{name}");
        if self.files.list(&root).is_empty() {
            let message =
                format!("The dependency '{name}' was not found. Put it beside this bundle, or name it with --with.");
            return Err(Failure::script(message));
        }
        Ok(join(&root, rest))
    }

    fn in_node_modules(&self, specifier: &str, from: &str) -> Result<String, Failure> {
        let folders =
            std::iter::successors(Some(folder_of(from)), |folder| (!folder.is_empty()).then(|| folder_of(folder)));
        let mut found =
            folders.filter_map(|folder| self.complete(&join(folder, &format!("node_modules/{specifier}"))?));
        found.next().ok_or_else(|| {
            Failure::script(format!(
                "Cannot find the package '{specifier}' that {from} imports. Install it in the bundle."
            ))
        })
    }

    /// Tries the endings and folder entries that `require` tries.
    fn complete(&self, path: &str) -> Option<String> {
        let file = |path: &str| {
            ["", ".js", ".json"].iter().map(|ending| [path, ending].concat()).find(|path| self.files.is_file(path))
        };
        let main = || join(path, self.files.json(&join(path, "package.json")?).ok()?["main"].as_str()?);
        file(path).or_else(|| file(&main()?)).or_else(|| file(&join(path, "index")?))
    }
}
