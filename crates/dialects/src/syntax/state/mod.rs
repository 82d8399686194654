//! Whether scripts can carry anything from one document to the next.
//!
//! They can when a function changes something that outlives its call: a variable of a module, a global, or a
//! variable of a function that ran while the module loaded. A doubt counts as yes, which only costs speed.

mod facts;
mod reader;

use std::collections::BTreeSet;

use facts::{Facts, Root};
use mstudio_sandbox::Files;

use super::{inspect, with_imports};

/// Looks at `scripts` and at all of the bundle's own modules that they import. Packages are taken on trust.
pub(crate) fn keeps_state(files: &Files, scripts: &[String]) -> bool {
    let paths = with_imports(files, scripts);
    let modules: Vec<_> = paths.iter().filter_map(|path| inspect(files, path, reader::read)).collect();
    // Functions are matched by name, which follows them from one module to another.
    let called_at_load: BTreeSet<_> = modules.iter().flat_map(|module| &module.called_at_load).collect();
    let changing = changed_parameters(&modules);
    modules.iter().any(|module| {
        let is_lasting = |root: &Root, function| {
            module.sources(root).iter().any(|root| match module.owner(root) {
                None => true,
                Some(owner) => owner != function && called_at_load.contains(&module.functions[owner]),
            })
        };
        let mut writes = module.writes.iter();
        let mut handed_over = module.arguments.iter().filter(|own| changing.contains(&(&own.callee, own.index)));
        // `item.options = DEFAULTS` makes a later `item.options.size = 1` a write to `DEFAULTS`.
        let mut planted = module.planted.iter().filter(|own| is_lasting(&own.root, own.function));
        let is_written_below = |path: &[String]| {
            let mut writes = modules.iter().flat_map(|module| &module.writes);
            writes.any(|write| write.path.len() > path.len() && write.path[1..].starts_with(&path[1..]))
        };
        writes.any(|write| match write.path.len() {
            1 => module
                .owner(&write.root)
                .is_none_or(|owner| owner != write.function && called_at_load.contains(&module.functions[owner])),
            _ => is_lasting(&write.root, write.function),
        }) || handed_over.any(|own| is_lasting(&own.root, own.function))
            || planted.any(|own| is_written_below(&own.path))
    })
}

/// The parameters whose objects a function changes, itself or by passing them on.
fn changed_parameters(modules: &[Facts]) -> BTreeSet<(&String, usize)> {
    let mut changing = BTreeSet::new();
    loop {
        let known = changing.len();
        for module in modules {
            let written = module.writes.iter().filter(|write| write.path.len() > 1).map(|write| &write.root);
            let passed = module.arguments.iter().filter(|own| changing.contains(&(&own.callee, own.index)));
            let roots: Vec<_> = written.chain(passed.map(|own| &own.root)).collect();
            changing
                .extend(roots.iter().flat_map(|root| module.sources(root)).filter_map(|root| module.parameter(&root)));
        }
        if changing.len() == known {
            return changing;
        }
    }
}

#[cfg(test)]
mod tests;
