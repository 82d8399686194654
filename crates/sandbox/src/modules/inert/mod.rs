//! Proves that modules are inert: no call of their functions leaves anything behind for the next.
//!
//! Each rule lists what is safe, and all else is unproved, which only costs speed. A module is inert when
//!
//! - it has only the [`syntax`] that the other rules know,
//! - [`loading`] it runs none of its functions, so only its top-level variables outlive a call,
//! - its functions only read those variables ([`uses`]), and plain built-ins ([`globals`]),
//! - and all that it imports is inert, be it a package or JSON.
//!
//! No text can show that `object[key]` is not a built-in, or what becomes of a function that is passed on. So the
//! proof lists all that outlives a call, and [`crate::Realm::watched`] tells when any of it has changed.

mod globals;
mod loading;
mod shape;
mod syntax;
mod tree;
mod uses;

use std::{collections::BTreeSet, rc::Rc};

use foldhash::HashMap;
use oxc::{allocator::Allocator, semantic::SemanticBuilder, span::SourceType};
use shape::ValueShape;

use super::{ModuleFormat, Scripts, paths};

/// The global to which a proved module hands its top-level variables. Each runtime defines it.
const WATCH: &str = "__mstudioWatch";

/// Comparing more than this after each batch would cost more than a second worker gains.
pub(crate) const MOST_WATCHED_PROPERTIES: usize = 50_000;

pub(crate) struct Proof {
    /// The built-ins that the modules name.
    pub globals: BTreeSet<&'static str>,
}

impl Scripts {
    /// Whether a module is proved to keep no state. See [`Self::are_inert`].
    pub fn is_inert(&self, path: &str) -> bool {
        self.are_inert(&[path.to_owned()])
    }

    /// Whether modules, with all that they import, are proved to behave the same in a realm that has served other
    /// documents as in a new one, for as long as [`crate::Realm::is_as_loaded`] holds. A trace counts what runs as a
    /// module loads, so there they never are.
    pub fn are_inert(&self, paths: &[String]) -> bool {
        self.proof(paths).is_some()
    }

    pub(crate) fn proof(&self, paths: &[String]) -> Option<Rc<Proof>> {
        if self.mode.tracer.is_some() {
            return None;
        }
        self.proofs.borrow_mut().entry(paths.to_vec()).or_insert_with(|| self.prove(paths).map(Rc::new)).clone()
    }

    fn prove(&self, paths: &[String]) -> Option<Proof> {
        let mut prover =
            Prover { scripts: self, exports: HashMap::default(), globals: BTreeSet::new(), lasting: vec![] };
        for path in paths {
            // A host may call an exported function as it starts, and the variables of that call would last.
            let exports = prover.module(&self.module_name(path))?;
            if matches!(exports.field("default").unwrap_or(&exports), ValueShape::Function) {
                return None;
            }
        }
        for (path, names) in prover.lasting {
            let unit = self.unit(&path).ok()?.ending_with(&format!("globalThis.{WATCH}?.([{}])", names.join(", ")));
            self.units.borrow_mut().insert(path, Ok(Rc::new(unit)));
        }
        Some(Proof { globals: prover.globals })
    }
}

struct Prover<'s> {
    scripts: &'s Scripts,
    /// `None` while a module is being read, so that a cycle of imports is unproved.
    exports: HashMap<String, Option<ValueShape>>,
    globals: BTreeSet<&'static str>,
    /// For each module, the expressions that give all that it holds.
    lasting: Vec<(String, Vec<String>)>,
}

impl Prover<'_> {
    /// What an inert module exports.
    fn module(&mut self, path: &str) -> Option<ValueShape> {
        if let Some(known) = self.exports.get(path) {
            return known.clone();
        }
        self.exports.insert(path.to_owned(), None);
        let unit = self.scripts.unit(path).ok()?;
        let exports = match unit.format {
            ModuleFormat::Json => ValueShape::of_json(&mstudio_document::parse(&unit.code).ok()?),
            format => self.script(path, unit.body()?, format)?,
        };
        self.exports.insert(path.to_owned(), Some(exports.clone()));
        Some(exports)
    }

    fn script(&mut self, path: &str, code: &str, format: ModuleFormat) -> Option<ValueShape> {
        let allocator = Allocator::default();
        let kind = if format == ModuleFormat::Module { SourceType::mjs() } else { SourceType::cjs() };
        let parsed = super::syntax::parse_as(&allocator, path, code, kind).ok()?;
        parsed.diagnostics.is_empty().then_some(())?;
        let loaded_by = |specifier: &str| self.import(specifier, path, format);
        let semantic = SemanticBuilder::new().with_build_nodes(true).build(&parsed.program).semantic;
        let loaded = loading::load(&semantic, format, loaded_by)?;
        (syntax::is_known(semantic.nodes()) && uses::are_reads(&semantic, &loaded)).then_some(())?;
        self.globals.extend(globals::named(&semantic, &loaded)?);

        let scoping = semantic.scoping();
        let names = scoping.iter_bindings_in(scoping.root_scope_id()).map(|symbol| scoping.symbol_name(symbol));
        let names = names.chain((format == ModuleFormat::CommonJs).then_some("module.exports"));
        self.lasting.push((path.to_owned(), names.map(str::to_owned).collect()));
        Some(loaded.exports)
    }

    /// What `require` gives, or the namespace that `import` picks from.
    fn import(&mut self, specifier: &str, from: &str, by: ModuleFormat) -> Option<ValueShape> {
        let path = self.scripts.resolve(specifier, from, by).ok().filter(|path| !path.starts_with("node:"))?;
        let exports = self.module(&path)?;
        if by == ModuleFormat::CommonJs || self.scripts.unit(&path).ok()?.format == ModuleFormat::Module {
            return Some(exports);
        }
        // As `facade` builds it.
        let mut fields = exports.fields().cloned().unwrap_or_default();
        match paths::is_typescript(from) && fields.contains_key("__esModule") {
            true => fields.get("default").map(drop)?,
            false => drop(fields.insert("default".to_owned(), exports)),
        }
        Some(ValueShape::Record(fields.into()))
    }
}
