//! Node's rules for `node_modules`, `package.json` and paths that leave out their ending.

use mstudio_document::Value;

use super::{
    Format, Scripts,
    paths::{folders_around, join},
};
use crate::Failure;

/// Node's own, then TypeScript's.
const ENDINGS: [&str; 5] = ["", ".js", ".json", ".node", ".ts"];
/// TypeScript imports a file by the name that it will have once compiled.
const COMPILED_FROM: [(&str, &str); 3] = [(".js", ".ts"), (".mjs", ".mts"), (".cjs", ".cts")];

impl Scripts {
    /// The file that a bare specifier, such as `lodash/get` or `#config`, means.
    pub(super) fn in_package(&self, specifier: &str, from: &str, by: Format) -> Result<String, Failure> {
        let missing =
            |cause: &str| Failure::script(format!("Cannot find '{specifier}', which {from} imports: {cause}."));
        let scope = self.scope_of(from);
        if specifier.starts_with('#') {
            let target =
                scope.and_then(|(folder, manifest)| Some((folder, mapped(&manifest["imports"], specifier, by)?)));
            let (folder, target) = target.ok_or_else(|| missing("`imports` in package.json does not list it"))?;
            return match target.starts_with(['.', '#']) {
                true => join(folder, &target).ok_or_else(|| missing("it is outside the bundle")),
                false => self.in_package(&target, from, by),
            };
        }
        let name_end = specifier.match_indices('/').nth(specifier.starts_with('@').into());
        let (name, rest) = specifier.split_at(name_end.map_or(specifier.len(), |(at, _)| at));
        let exported = |folder: &str, exports: &Value| {
            let target = mapped(exports, &format!(".{rest}"), by).filter(|target| target.starts_with("./"));
            target.and_then(|target| join(folder, &target)).ok_or_else(|| missing("the package does not export it"))
        };
        if let Some((folder, manifest)) = scope
            && manifest["name"].as_str() == Some(name)
            && !manifest["exports"].is_null()
        {
            return exported(folder, &manifest["exports"]);
        }
        for folder in folders_around(from).filter_map(|folder| join(folder, &format!("node_modules/{name}"))) {
            if let Some(manifest) = self.manifest_in(&folder).filter(|manifest| !manifest["exports"].is_null()) {
                return exported(&folder, &manifest["exports"]);
            }
            if let Some(path) = join(&folder, rest).and_then(|path| self.complete(&path)) {
                return Ok(path);
            }
        }
        Err(missing("it is not in the bundle's node_modules. Install it there, with `npm install`"))
    }

    /// Tries the endings and folder entries that `require` tries.
    pub(super) fn complete(&self, path: &str) -> Option<String> {
        let file = |path: &str| {
            let sources = COMPILED_FROM.iter().filter_map(|(to, from)| Some([path.strip_suffix(to)?, from].concat()));
            ENDINGS.iter().map(|ending| [path, ending].concat()).chain(sources).find(|path| self.files.is_file(path))
        };
        let index = |folder: &str| file(&join(folder, "index")?);
        let main = || join(path, self.manifest_in(path)?["main"].as_str()?);
        file(path).or_else(|| main().and_then(|main| file(&main).or_else(|| index(&main)))).or_else(|| index(path))
    }

    /// Whether the nearest `package.json` makes a `.js` file an ES module.
    pub(super) fn is_in_module_package(&self, path: &str) -> bool {
        self.scope_of(path).is_some_and(|(_, manifest)| manifest["type"].as_str() == Some("module"))
    }

    fn scope_of<'p>(&self, path: &'p str) -> Option<(&'p str, Value)> {
        let mut folders = folders_around(path).take_while(|folder| folder.rsplit('/').next() != Some("node_modules"));
        folders.find_map(|folder| Some((folder, self.manifest_in(folder)?)))
    }

    fn manifest_in(&self, folder: &str) -> Option<Value> {
        let read = || self.files.json(&join(folder, "package.json").filter(|path| self.files.is_file(path))?).ok();
        self.manifests.borrow_mut().entry(folder.to_owned()).or_insert_with(read).clone()
    }
}

/// Looks a subpath up in `exports` or `imports`.
fn mapped(map: &Value, subpath: &str, by: Format) -> Option<String> {
    if !map.members().iter().any(|(key, _)| key.starts_with(['.', '#'])) {
        return chosen(map, by).flatten().filter(|_| subpath == ".").map(str::to_owned);
    }
    if let Some(target) = map.get(subpath) {
        return chosen(target, by).flatten().map(str::to_owned);
    }
    let matches = map.members().iter().filter_map(|(key, target)| {
        let (head, tail) = key.split_once('*')?;
        let star = subpath.strip_prefix(head)?.strip_suffix(tail).filter(|star| !star.is_empty())?;
        Some(((head.len(), key.len()), star, target))
    });
    let (_, star, target) = matches.max_by_key(|(closeness, ..)| *closeness)?;
    Some(chosen(target, by)??.replace('*', star))
}

/// Follows conditions. `Some(None)` is a target of `null`, which hides the path.
fn chosen(target: &Value, by: Format) -> Option<Option<&str>> {
    let conditions = ["node", "default", if by == Format::Module { "import" } else { "require" }];
    match target {
        Value::Array(targets) => Some(targets.iter().find_map(|target| chosen(target, by)?)),
        Value::Object(targets) => {
            targets.iter().filter(|(key, _)| conditions.contains(&key.as_str())).find_map(|(_, own)| chosen(own, by))
        }
        _ => Some(target.as_str()),
    }
}
