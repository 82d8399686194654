//! The scripts as the server holds them while it runs: loaded once, in one realm, and sorted by what they export.

use std::rc::Rc;

use mstudio_document::Position;
use mstudio_sandbox::{Call, Handle, Location, Realm, Scripts, Wait, file_name};

use super::{
    document::{CONTENT, LIVINGDOC, METADATA, SOURCE, SYSTEM, TRANSLATIONS},
    layout::ENTRIES,
};
use crate::{Finding, codes, shared::near_names};

const SERVER: &str = "studio:server";

#[derive(Clone, Copy, PartialEq)]
pub enum FunctionKind {
    Async,
    Callback,
    OnReadContent,
    OnReadMetadata,
}

impl FunctionKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Async => "migrateAsync",
            Self::Callback => "migrate",
            Self::OnReadContent => "migrateContent",
            Self::OnReadMetadata => "migrateMetadata",
        }
    }

    pub fn is_on_read(self) -> bool {
        matches!(self, Self::OnReadContent | Self::OnReadMetadata)
    }

    /// What the function is given. The function may return all of these but `systemdata`.
    pub fn parts(self) -> &'static [&'static str] {
        match self {
            Self::Async | Self::Callback => &[LIVINGDOC, METADATA, SYSTEM, SOURCE, TRANSLATIONS],
            Self::OnReadContent => &[CONTENT],
            Self::OnReadMetadata => &[METADATA, SOURCE, TRANSLATIONS],
        }
    }
}

pub struct MigrateFunction {
    pub kind: FunctionKind,
    pub target: Handle,
    pub this: Handle,
    pub location: Option<Location>,
}

pub struct LoadedMigration {
    pub path: String,
    /// A data migration's file name, or an on-read migration's handle.
    pub name: String,
    pub functions: Vec<MigrateFunction>,
}

impl LoadedMigration {
    pub fn is_on_read(&self) -> bool {
        self.functions[0].kind.is_on_read()
    }
}

#[derive(Default)]
pub struct LoadedScripts {
    realm: Option<Realm>,
    pub data: Vec<LoadedMigration>,
    pub on_read: Vec<LoadedMigration>,
    /// The scripts that did not load.
    pub failures: Vec<Finding>,
    /// What loading printed, for the first step to show.
    pub output: std::cell::RefCell<Vec<Call>>,
}

impl LoadedScripts {
    pub fn new(scripts: &Rc<Scripts>, paths: &[String]) -> Self {
        let mut loaded = Self::default();
        if let Err(finding) = loaded.load_all(scripts, paths) {
            loaded.failures.push(finding);
        }
        loaded
    }

    pub fn on_read_named(&self, handle: &str) -> Option<&LoadedMigration> {
        self.on_read.iter().find(|migration| migration.name == handle)
    }

    /// Whether a document ran into a limit. Scripts that fail to load would only fail again.
    pub fn is_spent(&self) -> bool {
        self.failures.is_empty() && self.realm.as_ref().is_some_and(Realm::is_spent)
    }

    pub fn holds_state(&self) -> bool {
        self.failures.is_empty() && self.realm.as_ref().is_some_and(|realm| !realm.is_as_loaded())
    }

    fn load_all(&mut self, scripts: &Rc<Scripts>, paths: &[String]) -> Result<(), Finding> {
        if paths.is_empty() {
            return Ok(());
        }
        scripts.supply(SERVER, include_str!("server.js"));
        let realm = self.realm.insert(Realm::watched(scripts, paths)?).clone();
        let server = realm.load(SERVER).result?;
        realm.global().set("liServer", &server.get("liServer")?)?;
        for path in paths {
            match self.load(&server, path) {
                Err(finding) if realm.is_spent() => return Err(finding),
                Err(finding) => self.failures.push(finding.at(Location::new(path, Position::START))),
                Ok(()) => {}
            }
        }
        Ok(())
    }

    /// Gives the result of a call made while loading, and keeps what it printed.
    fn keep_output(&self, call: Call) -> Result<Handle, Finding> {
        let result = call.result.clone()?;
        self.output.borrow_mut().push(Call { time: Default::default(), ..call });
        Ok(result)
    }

    fn load(&mut self, server: &Handle, path: &str) -> Result<(), Finding> {
        let (realm, registered) = (server.realm(), server.get("registered")?);
        let known = registered.keys()?.len();
        let exports = self.keep_output(realm.load(path))?;
        let mut owners = vec![exports.clone(), exports.get("default")?];
        for owner in &owners {
            let found = functions_of(owner, [FunctionKind::Async, FunctionKind::Callback])?;
            let Some(mut function) = found.into_iter().next() else { continue };
            if function.kind == FunctionKind::Callback {
                function.target = server.get("migrateWithCallback")?;
            }
            let name = file_name(path).to_owned();
            self.data.push(LoadedMigration { path: path.to_owned(), name, functions: vec![function] });
            return Ok(());
        }
        if let Some(register) = owners.iter().find(|owner| owner.is_function()) {
            self.keep_output(realm.call(register, None, &[&server.get("liServer")?], Wait::Promise))?;
        }
        owners = [exports.clone()].into_iter().chain(values(&registered)?.into_iter().skip(known)).collect();
        let before = self.on_read.len();
        // The exports themselves, a list or a set of named exports, or such a list as a named export.
        for _ in 0..3 {
            let mut inner = Vec::new();
            for owner in &owners {
                if !self.add_on_read(owner, path)? {
                    inner.extend(values(owner)?);
                }
            }
            owners = inner;
        }
        if self.on_read.len() > before { Ok(()) } else { Err(no_migration(path, &exports.keys()?)) }
    }

    fn add_on_read(&mut self, owner: &Handle, path: &str) -> Result<bool, Finding> {
        let functions = functions_of(owner, [FunctionKind::OnReadContent, FunctionKind::OnReadMetadata])?;
        let Some(location) = functions.first().map(|function| function.location.clone()) else { return Ok(false) };
        let refused = |message: String| Err(codes::SCRIPT_ERROR.finding(message).at(location.clone()));
        let Some(name) = owner.get("handle")?.as_string() else {
            let message = "This on-read migration has no handle, so no content type can name it. Add `handle: '…'`.";
            return refused(message.to_owned());
        };
        match self.on_read_named(&name) {
            Some(same) if same.functions[0].location == location => {}
            Some(other) => {
                return refused(format!("{} has the handle '{name}' too. Give each function its own.", other.path));
            }
            None => self.on_read.push(LoadedMigration { path: path.to_owned(), name, functions }),
        }
        Ok(true)
    }
}

/// The functions of these kinds that `owner` has.
fn functions_of(owner: &Handle, kinds: [FunctionKind; 2]) -> Result<Vec<MigrateFunction>, Finding> {
    let mut functions = Vec::new();
    for kind in kinds {
        let target = owner.get(kind.name())?;
        if target.is_function() {
            functions.push(MigrateFunction { kind, location: target.location(), target, this: owner.clone() });
        }
    }
    Ok(functions)
}

fn values(object: &Handle) -> Result<Vec<Handle>, Finding> {
    object.keys()?.iter().map(|key| Ok(object.get(key)?)).collect()
}

fn no_migration(path: &str, exported: &[String]) -> Finding {
    let misspelt =
        exported.iter().find_map(|key| Some((key, near_names::meant(key, ENTRIES).filter(|entry| entry != key)?)));
    let hint = match misspelt {
        Some((key, entry)) => format!("Rename '{key}' to '{entry}'."),
        None => "Export a function migrateAsync, or a handle with migrateContent or migrateMetadata.".to_owned(),
    };
    codes::SCRIPT_ERROR.finding(format!("{path} exports no migration. {hint}"))
}
