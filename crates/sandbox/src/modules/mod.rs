//! A bundle's modules: what may be imported, where it is, and its code, prepared once for all realms.

mod builtins;
mod hook;
mod loops;
mod places;
mod resolve;
mod unit;

use std::{cell::RefCell, rc::Rc, time::Duration};

use foldhash::HashMap;

pub(crate) use hook::ModuleHook;
pub(crate) use unit::Format;
use unit::Unit;

use crate::{Failure, FailureKind, FileError, Files};

/// What a bare specifier, such as `lodash`, can mean.
pub enum Packages {
    /// Nothing: the host has no modules, not even Node's.
    None,
    /// Node's own modules, and `NAME/path` in one of these bundles.
    Dependencies(Vec<String>),
    /// Node's own modules, and the bundle's `node_modules`.
    NodeModules,
}

/// What a dialect allows its scripts.
pub struct Rules {
    /// For one call, and for loading a module.
    pub time_limit: Duration,
    /// The files and folders of a bundle that scripts may import or read; `""` is all of it.
    pub reach: Vec<String>,
    pub packages: Packages,
}

pub struct Scripts {
    pub(crate) files: Files,
    pub(crate) rules: Rules,
    units: RefCell<HashMap<String, Result<Rc<Unit>, Failure>>>,
}

impl Scripts {
    pub fn new(files: Files, rules: Rules) -> Rc<Self> {
        Rc::new(Self { files, rules, units: RefCell::default() })
    }

    /// Reads a module and checks its syntax, without running it.
    pub fn check(&self, path: &str) -> Result<(), Failure> {
        self.unit(path).map(drop)
    }

    /// Adds a CommonJS module of the dialect's own, for [`crate::Realm::load`]. Its name begins with `studio:`,
    /// so no script can import it, and no finding is placed in it.
    pub fn supply(&self, name: &str, source: &str) {
        self.units.borrow_mut().entry(name.to_owned()).or_insert_with(|| Ok(Rc::new(Unit::builtin(source))));
    }

    pub(crate) fn unit(&self, path: &str) -> Result<Rc<Unit>, Failure> {
        if let Some(unit) = self.units.borrow().get(path) {
            return unit.clone();
        }
        let unit = match builtins::source(path) {
            Some(source) => Ok(Unit::builtin(source)),
            None => self.files.text(path).map_err(Failure::from).and_then(|text| Unit::prepare(path, text)),
        };
        self.units.borrow_mut().entry(path.to_owned()).or_insert(unit.map(Rc::new)).clone()
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        let kind = if let FileError::Outside(_) = error { FailureKind::ImportDenied } else { FailureKind::ScriptError };
        Self::new(kind, error.to_string()).or_at(error.location())
    }
}
