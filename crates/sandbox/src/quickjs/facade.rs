//! An ES module that offers the exports of a CommonJS or JSON one.
//!
//! Each importer gets a facade of its own, since TypeScript and JavaScript may import different names.

use std::collections::BTreeSet;

use rquickjs::{Ctx, Function, Module, Object, Result, Value};

use super::host::HostObject;
use crate::{
    modules::{self, ModuleFormat, paths},
    state::RealmState,
};

/// Joins the parts of a facade's name. No path has this character.
const SEPARATOR: char = '\u{1}';

pub(super) fn name(path: &str, importer: &str, specifier: &str) -> String {
    format!("{path}{SEPARATOR}{importer}{SEPARATOR}{specifier}")
}

/// The reverse of [`name`]. `None` where `name` is no facade's.
pub(super) fn parts(name: &str) -> Option<[&str; 3]> {
    name.splitn(3, SEPARATOR).collect::<Vec<_>>().try_into().ok()
}

pub(super) fn declare<'js>(ctx: &Ctx<'js>, state: &RealmState, name: &str, parts: [&str; 3]) -> Result<Module<'js>> {
    let [path, importer, specifier] = parts;
    let exports: Value = HostObject::of(ctx)?.get::<_, Function>("load")?.call((path,))?;
    let is_typescript = paths::is_typescript(importer);
    let mut names = BTreeSet::new();
    if is_typescript || paths::extension(path) != "json" {
        names = exports.as_object().map(Object::keys::<String>).into_iter().flatten().collect::<Result<_>>()?;
    }
    // Compiled TypeScript reads any name as a property, and Node's modules have names that ours do not list.
    if is_typescript || path.starts_with("node:") || path.ends_with(".node") {
        let unit = state.unit(ctx, importer)?;
        let wanted = unit.imports.iter().filter(|import| import.specifier == specifier);
        names.extend(wanted.filter_map(|import| import.name.clone()));
    }
    let default = if is_typescript { "all?.__esModule ? all.default : all" } else { "all" };
    let mut code = format!("const all = import.meta.exports; export default {default};");
    for (index, name) in names.into_iter().filter(|name| name != "default").enumerate() {
        let name = serde_json::Value::from(name);
        code.push_str(&format!("const _{index} = all[{name}]; export {{ _{index} as {name} }};"));
    }
    let module = Module::declare(ctx.clone(), name, code)?;
    module.meta()?.set("exports", exports)?;
    Ok(module)
}

/// A message of the interpreter, with a facade's name cut down to its module's.
pub(super) fn plain(message: String) -> String {
    match message.split_once(SEPARATOR) {
        Some((head, _)) if head.contains("in module '") => format!("{head}'"),
        _ => message,
    }
}

impl RealmState {
    pub(super) fn needs_facade(&self, path: &str) -> bool {
        modules::absence(path).is_some()
            || self.scripts.unit(path).is_ok_and(|unit| unit.format != ModuleFormat::Module)
    }
}
