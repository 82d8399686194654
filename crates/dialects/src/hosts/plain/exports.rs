//! Finds the migrations among what a bundle's modules export.

use mstudio_document::Position;
use mstudio_sandbox::{Handle, Location, file_name};

use super::{layout::Layout, version::Version};
use crate::{Finding, codes};

/// The names under which a module may export its functions by version, and those for one function.
const TABLES: [&str; 3] = ["default", "migrations", "migrationStrategies"];
const FUNCTIONS: [&str; 3] = ["default", "migrate", "up"];

pub struct Migration {
    /// The version that it leads to. A module's only function need not have one.
    pub version: Option<Version>,
    /// What its step is called.
    pub name: String,
    pub function: Handle,
    /// The object that it is a member of.
    pub owner: Handle,
    pub location: Option<Location>,
    /// Whether it is the only function, and so is told the document's version.
    pub is_alone: bool,
}

#[derive(Default)]
pub struct Exports {
    /// In the order in which they run.
    pub migrations: Vec<Migration>,
    /// The version that documents get.
    pub target: Option<Version>,
    /// Functions that are exported beside the others and never run, each with the reason as a clause.
    pub left_out: Vec<(String, String, Option<Location>)>,
}

impl Exports {
    pub fn of(layout: &Layout, mut load: impl FnMut(&str) -> Result<Handle, Finding>) -> Result<Self, Finding> {
        let mut exports = match layout {
            Layout::Module(path) => Self::of_module(path, &load(path)?)?,
            Layout::Folder(scripts) => {
                let of_script = |(version, path): &(Version, String)| {
                    let (function, owner) = only_function(&load(path)?)?.ok_or_else(|| {
                        fault(
                            path,
                            format!("{path} exports no function. Write `export default function (document) {{ … }}`."),
                        )
                    })?;
                    Ok(Migration::new(Some(version.clone()), file_name(path), function, owner))
                };
                Self { migrations: scripts.iter().map(of_script).collect::<Result<_, Finding>>()?, ..Self::default() }
            }
            Layout::Empty => {
                let message =
                    "The bundle has no migrations.js, and no folder of migrations with a script for each version.";
                return Err(codes::UNREADABLE_BUNDLE.finding(message));
            }
        };
        exports.migrations.sort_by(|left, right| left.version.cmp(&right.version));
        if let Some([first, second]) = exports.migrations.windows(2).find(|pair| pair[0].version == pair[1].version) {
            let message = format!(
                "{} and {} lead to the same version, so their order is not known. Join them.",
                first.name, second.name
            );
            return Err(codes::SCRIPT_ERROR.finding(message).at(second.location.clone()));
        }
        match &exports.target {
            Some(target) => {
                let later = exports.migrations.extract_if(.., |migration| migration.version.as_ref() > Some(target));
                exports.left_out.extend(
                    later.map(|later| (later.name, format!("the module's version is {target}"), later.location)),
                );
            }
            None => exports.target = exports.migrations.last().and_then(|last| last.version.clone()),
        }
        Ok(exports)
    }

    fn of_module(path: &str, module: &Handle) -> Result<Self, Finding> {
        let holders = [module.clone(), module.get("default")?];
        let mut target = None;
        for holder in &holders {
            target = target.map_or_else(|| stated_version(path, holder), |found| Ok(Some(found)))?;
        }
        let mut tables = Vec::new();
        for holder in &holders {
            tables.extend(TABLES.iter().map(|name| holder.get(name)).collect::<Result<Vec<_>, _>>()?);
        }
        tables.push(module.clone());
        tables.retain(|table| table.is_object() && !table.is_function());
        for table in &tables {
            if table.keys()?.iter().any(|key| Version::parse(key).is_some()) {
                if kind_of(table)?.as_deref() == Some("Array") {
                    let advice = "so it is not known which version each leads to. Export an object with the versions as its keys";
                    return Err(fault(path, format!("{path} has its migrations in a list, {advice}.")));
                }
                return Ok(Self { target, ..Self::of_table(path, table)? });
            }
        }
        if let Some((function, owner)) = only_function(module)? {
            let only = Migration { is_alone: true, ..Migration::new(target.clone(), file_name(path), function, owner) };
            return Ok(Self { migrations: vec![only], target, left_out: Vec::new() });
        }
        // The first version of a product has none yet. Anything else that is exported might be them, by another name.
        let mut is_empty = tables.len() > 1 || module.keys()?.iter().all(|key| key == "version");
        for table in &tables {
            is_empty &= kind_of(table)?.is_none_or(|kind| kind == "Object")
                && table.keys()?.iter().all(|key| key == "version" || TABLES.contains(&key.as_str()));
        }
        if is_empty {
            return Ok(Self { target, ..Self::default() });
        }
        Err(fault(
            path,
            format!(
                "{path} exports no migrations. Write `export default {{ 2: (document) => {{ … }} }}`, or export one function."
            ),
        ))
    }

    fn of_table(path: &str, table: &Handle) -> Result<Self, Finding> {
        let mut exports = Self::default();
        for key in table.keys()? {
            let function = table.get(&key)?;
            match (Version::parse(&key), function.is_function()) {
                (Some(version), true) => exports.migrations.push(Migration::new(
                    Some(version.clone()),
                    &format!("to {version}"),
                    function,
                    table.clone(),
                )),
                (Some(_), false) => return Err(fault(path, format!("The migration to {key} is no function."))),
                (None, true) => exports.left_out.push((
                    format!("'{key}'"),
                    "its name is no version".to_owned(),
                    function.location(),
                )),
                (None, false) => {}
            }
        }
        Ok(exports)
    }
}

impl Migration {
    fn new(version: Option<Version>, name: &str, function: Handle, owner: Handle) -> Self {
        Self { version, name: name.to_owned(), location: function.location(), function, owner, is_alone: false }
    }
}

fn fault(path: &str, message: String) -> Finding {
    codes::SCRIPT_ERROR.finding(message).at(Location::new(path, Position::START))
}

/// The name of an object's class.
fn kind_of(object: &Handle) -> Result<Option<String>, Finding> {
    Ok(object.get("constructor")?.get("name")?.as_string())
}

fn stated_version(path: &str, holder: &Handle) -> Result<Option<Version>, Finding> {
    let stated = holder.get("version")?;
    if stated.is_nothing() {
        return Ok(None);
    }
    let value = stated.realm().export(&stated, None)?.value.unwrap_or_default();
    let no_version =
        || fault(path, format!("The module's version is {}. Export an integer, or semver as text.", value.to_brief()));
    Version::of(&value).ok_or_else(no_version).map(Some)
}

/// The function, and what it is a member of.
fn only_function(module: &Handle) -> Result<Option<(Handle, Handle)>, Finding> {
    if module.is_function() {
        return Ok(Some((module.clone(), module.clone())));
    }
    for holder in [module.clone(), module.get("default")?] {
        for name in FUNCTIONS {
            let function = holder.get(name)?;
            if function.is_function() {
                return Ok(Some((function, holder)));
            }
        }
    }
    Ok(None)
}
