//! What the checks cannot look at, for lack of a tile's metadata or of the old version.

use super::{bundle::TileBundle, product::Product};
use crate::{Unchecked, UncheckedKind, first_few};

const MOST_NAMED: usize = 3;

pub fn of(tile: &TileBundle) -> Vec<Unchecked> {
    let new = unread(&tile.new).map(|why| {
        Unchecked::new(
            UncheckedKind::Schema,
            format!("whether each property is declared and fits its blueprint, since {why}"),
        )
    });
    let compared = "which settings the upgrade drops, retypes or newly requires";
    let old = match &tile.old {
        None => Some(Unchecked::without_old_version(UncheckedKind::OldVersion, compared)),
        Some(old) => unread(old).map(|why| {
            Unchecked::new(UncheckedKind::OldVersion, format!("{compared}, since in the old version {why}"))
        }),
    };
    new.into_iter().chain(old).collect()
}

/// Why the blueprints are not all known, and what would help.
fn unread(product: &Product) -> Option<String> {
    let named = |all: &[String]| first_few(all, MOST_NAMED);
    Some(match (&product.layout.metadata, product.metadata.as_deref()) {
        (None, _) => "there is no metadata. Open the tile's whole source, or the built tile.".to_owned(),
        (Some(path), None) => format!("{path} could not be read. Open the built tile."),
        (_, Some(metadata)) if metadata.is_complete => return None,
        (Some(path), Some(metadata)) if metadata.gaps.is_empty() => {
            format!("{path} has no property_blueprints. Open the built tile.")
        }
        (_, Some(metadata)) => {
            let unread = Some(&metadata.declaration.unread).filter(|unread| !unread.is_empty());
            let unread =
                unread.map(|unread| format!(" The studio could not read {}.", named(unread))).unwrap_or_default();
            format!("only the tile's build can fill in {}.{unread} Open the built tile.", named(&metadata.gaps))
        }
    })
}
