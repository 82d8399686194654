//! Builds a model from a project's `.lsf` modules.
//!
//! [`module`] splits each text into statements, [`metacode`] expands the calls among them, and [`elements`] resolves
//! what they declare. Only what bears on a name is read, and a name that is not certain is listed as unresolved.

mod cache;
mod classes;
mod cursor;
mod declarations;
mod elements;
mod files;
mod forms;
mod metacode;
mod module;
mod properties;
mod scope;
mod tables;
mod tokens;

use std::collections::{HashMap, HashSet};

use classes::Classes;
use elements::{Namer, Placed};
pub use files::{ModuleFile, has_modules, is_module, text_of, within};
use fixedbitset::FixedBitSet;
use metacode::Expander;
use module::{Module, Statement};
use mstudio_document::Position;
use mstudio_sandbox::Location;
use scope::Scopes;

use super::{
    model::{Model, Provenance, Source, Subject, Unresolved},
    settings::ServerSettings,
};
use crate::Root;

const PLATFORM: &str = include_str!("platform.lsf");

/// Every server loads these, and its Java code adds names to them that no module declares.
#[rustfmt::skip]
const ALWAYS_LOADED: [&str; 12] = [
    "System", "Service", "Reflection", "Authentication", "Security", "SystemEvents", "Email", "Icon", "Scheduler", "Time",
    "Utils", "UserEvents",
];

/// The model of a bundle's modules, where it has any.
pub fn of(root: &Root, dependencies: &[ModuleFile]) -> Option<Model> {
    let own = files::of_bundle(root);
    (!own.is_empty()).then(|| cache::model_of(&own, dependencies, &ServerSettings::text_in(&root.files)))
}

/// The model of a project's modules, with those of its dependencies that they require.
pub fn read(own: &[ModuleFile], dependencies: &[ModuleFile], settings: ServerSettings) -> Model {
    let mut modules: Vec<_> = own.iter().map(parse).collect();
    let mut names: HashSet<_> = modules.iter().map(|module| module.name.clone()).collect();
    modules.extend(
        dependencies.iter().map(parse).filter(|module| !module.name.is_empty() && names.insert(module.name.clone())),
    );
    let first_built_in = modules.len();
    modules.extend(built_in().filter(|module| !names.contains(&module.name)));
    let statements: Vec<_> = modules.iter_mut().map(|module| std::mem::take(&mut module.statements)).collect();

    let scopes = Scopes::new(&modules, first_built_in);
    let always_loaded = || ALWAYS_LOADED.iter().filter_map(|name| scopes.index_of(name));
    let mut listed = scopes.seen_from((0..own.len()).chain(always_loaded()));
    listed.remove_range(first_built_in..);
    let tops: Vec<_> = settings.top_modules().filter_map(|name| scopes.index_of(name)).collect();
    let mut left_out = FixedBitSet::with_capacity(modules.len());
    if !tops.is_empty() {
        left_out = scopes.seen_from(tops.into_iter().chain(always_loaded()));
        left_out.toggle_range(..);
    }

    let mut unresolved = faults(own, &modules, &listed);
    let declarations = expand(&modules, &scopes, statements, |module, opaque| {
        unresolved
            .extend(listed.contains(module).then_some(Unresolved { is_left_out: left_out.contains(module), ..opaque }))
    });
    let classes = Classes::new(&modules, &scopes, &declarations);
    let mut namer = Namer::new(&modules, &scopes, &classes, &left_out, &declarations);
    let (elements, unnamed) = namer.name_all(declarations.iter().filter(|placed| listed.contains(placed.module)));
    unresolved.extend(unnamed);

    let named = || listed.ones().map(|at| &modules[at]).filter(|module| !module.name.is_empty());
    let unlisted = listed.zeroes().flat_map(|at| [&*modules[at].name, &*modules[at].namespace]);
    let provenance = Provenance {
        source: Source::Modules,
        modules: named()
            .map(|module| (module.name.clone(), Some(Location::new(module.path, module.position))))
            .collect(),
        missing_modules: scopes.missing(named()),
        foreign: unlisted.chain(ALWAYS_LOADED).map(str::to_owned).collect(),
        unresolved,
        policy: settings.policy(),
        settings,
    };
    Model { elements: elements.into(), provenance: provenance.into(), ..Model::default() }
}

fn parse(file: &ModuleFile) -> Module<'_> {
    Module::read(&file.path, file.text.as_deref().unwrap_or_default())
}

fn built_in<'a>() -> impl Iterator<Item = Module<'a>> {
    let starts: Vec<_> = PLATFORM.match_indices("\nMODULE ").map(|(start, _)| start).chain([PLATFORM.len()]).collect();
    (1..starts.len()).map(move |at| Module::read("", &PLATFORM[starts[at - 1]..starts[at]]))
}

/// Where text could not be read, and where two files are one module.
fn faults(own: &[ModuleFile], modules: &[Module], listed: &FixedBitSet) -> Vec<Unresolved> {
    let mut paths = HashMap::new();
    let fault = |at: usize| {
        let module = &modules[at];
        let twin = paths.insert(&module.name, module.path);
        let (position, cause) = match (own.get(at).and_then(|file| file.text.as_ref().err()), module.fault, twin) {
            (Some(error), ..) => (Position::START, error.to_string()),
            (_, Some((position, cause)), _) => (position, cause.to_owned()),
            (.., Some(twin)) => (module.position, format!("{twin} is the module {} too", module.name)),
            _ => return None,
        };
        let (written, namespace) = (module.name.clone(), module.namespace.clone());
        Some(Unresolved {
            subject: Subject::Text,
            is_left_out: false,
            written,
            namespace,
            cause,
            location: Some(Location::new(module.path, position)),
        })
    };
    listed.ones().filter_map(fault).collect()
}

/// All declarations, in the order of the modules' texts.
fn expand<'a>(
    modules: &[Module<'a>],
    scopes: &Scopes,
    statements: Vec<Vec<(Position, Statement<'a>)>>,
    mut report: impl FnMut(usize, Unresolved),
) -> Vec<Placed> {
    let mut expander = Expander::new(modules, scopes);
    let mut placed = Vec::with_capacity(2 * statements.iter().map(Vec::len).sum::<usize>());
    for (module, statements) in statements.into_iter().enumerate() {
        for (position, statement) in statements {
            let place = |declaration| Placed { module, position, declaration };
            match statement {
                Statement::Declares(declaration) => placed.push(place(declaration)),
                Statement::Calls(call) => {
                    let expansion = expander.expand(module, &call);
                    placed.extend(expansion.declarations.into_iter().map(place));
                    for (written, cause) in expansion.opaque {
                        let (namespace, location) =
                            (modules[module].namespace.clone(), Location::new(modules[module].path, position));
                        report(
                            module,
                            Unresolved {
                                subject: Subject::Call,
                                is_left_out: false,
                                written,
                                namespace,
                                cause,
                                location: Some(location),
                            },
                        );
                    }
                }
            }
        }
    }
    placed
}
