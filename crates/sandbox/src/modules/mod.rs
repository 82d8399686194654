//! A bundle's modules: what may be imported, where it is, and its code, prepared once for all realms.

mod builtins;
mod file_system;
mod finder;
mod function_names;
mod inert;
mod loops;
mod nesting;
mod operators;
pub(crate) mod paths;
mod places;
mod resolve;
pub(crate) mod syntax;
mod typescript;
mod unit;
mod unit_cache;

use std::{cell::RefCell, rc::Rc, time::Duration};

use foldhash::HashMap;

pub(crate) use builtins::absence;
pub(crate) use inert::{MOST_WATCHED_PROPERTIES, Proof};
pub use nesting::check_nesting;
pub use resolve::Declared;
use resolve::ResolutionCache;
pub(crate) use resolve::Unresolved;
pub(crate) use syntax::Import;
pub use syntax::parse_script;
pub use typescript::without_types;
pub(crate) use unit::{ModuleFormat, Unit};
pub use unit_cache::PreparedModule;

use crate::{Failure, FailureKind, FileError, Files, Tracer};

/// What a bare specifier, such as `lodash`, can mean.
pub enum Packages {
    /// Nothing: the host has no modules, not even Node's.
    None,
    /// Node's own modules, and `NAME/path` in a bundle that the importing one declares.
    Dependencies(Declared),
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

/// What the studio wants of a run, whatever the dialect.
#[derive(Clone, Default)]
pub struct Mode {
    /// Scripts get the clock and the random numbers of [`crate::chance`].
    pub repeatable: bool,
    /// Scripts are instrumented, and tell it what they write and which branches they take.
    pub tracer: Option<Rc<Tracer>>,
}

pub struct Scripts {
    pub(crate) files: Files,
    pub(crate) rules: Rules,
    pub(crate) mode: Mode,
    resolutions: ResolutionCache,
    units: RefCell<HashMap<String, Result<Rc<Unit>, Failure>>>,
    /// By the modules that a host loads. `None` where they are not inert.
    proofs: RefCell<HashMap<Vec<String>, Option<Rc<Proof>>>>,
    /// The modules, files and folders that scripts have asked for, each once, in that order.
    loaded: RefCell<Vec<String>>,
}

impl Scripts {
    pub fn new(files: Files, rules: Rules) -> Rc<Self> {
        Self::in_mode(files, rules, Mode::default())
    }

    pub fn in_mode(files: Files, rules: Rules, mode: Mode) -> Rc<Self> {
        let (resolutions, units, proofs, loaded) = Default::default();
        Rc::new(Self { files, rules, mode, resolutions, units, proofs, loaded })
    }

    pub fn files(&self) -> &Files {
        &self.files
    }

    /// Reads a module and checks its syntax, without running it.
    pub fn check(&self, path: &str) -> Result<(), Failure> {
        self.unit(path).map(drop)
    }

    /// `None` for a module that cannot be read or parsed.
    pub fn prepared_module(&self, path: &str) -> Option<PreparedModule> {
        self.unit(path).ok().map(PreparedModule)
    }

    /// Adds a CommonJS module of the dialect's own, for [`crate::Realm::load`]. Its name begins with `studio:`,
    /// so no script can import it, and no finding is placed in it.
    pub fn supply(&self, name: &str, source: &str) {
        self.units.borrow_mut().entry(name.to_owned()).or_insert_with(|| Ok(unit_cache::builtin(name, source)));
    }

    pub(crate) fn unit(&self, path: &str) -> Result<Rc<Unit>, Failure> {
        if let Some(unit) = self.units.borrow().get(path) {
            return unit.clone();
        }
        let unit = match builtins::source(path) {
            Some(source) => Ok(unit_cache::builtin(path, source)),
            None => self.prepare(path),
        };
        self.units.borrow_mut().entry(path.to_owned()).or_insert(unit).clone()
    }

    /// The bundle's files and folders that scripts have loaded or read so far, without the first `known`.
    pub fn loaded_paths(&self, known: usize) -> Vec<String> {
        self.loaded.borrow().get(known..).unwrap_or_default().to_vec()
    }

    fn note_loaded(&self, path: &str) {
        let mut loaded = self.loaded.borrow_mut();
        if !loaded.iter().any(|known| known == path) {
            loaded.push(path.to_owned());
        }
    }

    fn prepare(&self, path: &str) -> Result<Rc<Unit>, Failure> {
        self.note_loaded(path);
        let text = self.files.text(path)?;
        if paths::extension(path) == "json" {
            return Unit::json(path, text).map(Rc::new);
        }
        let kind = syntax::kind_of(path, || self.is_in_module_package(&self.real_path(path)));
        let with_probes = |text: String| Unit::script(path, text, kind).ok().map(Rc::new);
        let traced = self.mode.tracer.as_ref().and_then(|tracer| tracer.instrument(path, &text, kind, with_probes));
        traced.map_or_else(|| unit_cache::script(path, text, kind), Ok)
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        let kind = match error {
            FileError::Outside(_) => FailureKind::ImportDenied,
            FileError::PastLimit { .. } => FailureKind::Limit,
            _ => FailureKind::ScriptError,
        };
        Self::new(kind, error.to_string()).or_at(error.location())
    }
}
