//! The model that a script implies: the names that it renames from a starting version.

use super::{Element, Model};
use crate::hosts::lsfusion::{fold::RenameFold, name::NameKind, script::RenameScript, version::DbVersion};

impl Model {
    pub fn implied(script: &RenameScript, start: &DbVersion) -> Self {
        let mut fold = RenameFold::default();
        // A conflict is reported when its block runs. The names up to it are still worth showing.
        script.above(start).iter().all(|block| fold.add(block).is_ok());
        let mut elements = Vec::new();
        for kind in NameKind::ALL {
            for chain in fold.chains(kind) {
                let name = &chain.first.from.name;
                let is_listed =
                    kind == NameKind::Property && fold.new_name(NameKind::Stored, name) == Some(&chain.last.to.name);
                // A name with a blank inside is one that no database has.
                if !is_listed && kind.allows(name) {
                    elements.push((chain.first, Element::named(kind, name)));
                }
            }
        }
        elements.sort_by_key(|(rename, _)| (&rename.version, rename.position));
        let elements = elements.into_iter().map(|(_, element)| element).collect();
        Self { version: Some(start.clone()), is_partial: true, elements, ..Self::default() }
    }
}
