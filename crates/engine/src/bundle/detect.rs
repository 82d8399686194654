//! Which dialect a bundle is in, and whether the options given are that dialect's.

use std::{collections::BTreeMap, sync::Arc};

use mstudio_dialects::{Confidence, DIALECTS, Dialect, codes, dialect_named};

use super::tree::Tree;
use crate::Error;

fn names(dialects: &[&dyn Dialect]) -> String {
    dialects.iter().map(|dialect| dialect.name()).collect::<Vec<_>>().join(", ")
}

/// The dialects that are surest of a bundle.
pub(super) fn claimants(tree: &Arc<Tree>) -> Vec<&'static dyn Dialect> {
    let root = tree.root();
    let claims: Vec<_> = DIALECTS.iter().map(|dialect| (dialect.detect(&root), *dialect)).collect();
    let best = claims.iter().map(|(confidence, _)| *confidence).max().filter(|best| *best > Confidence::No);
    claims.into_iter().filter(|(confidence, _)| Some(*confidence) == best).map(|(_, dialect)| dialect).collect()
}

pub(super) fn dialect_of(tree: &Arc<Tree>, chosen: Option<&str>) -> Result<&'static dyn Dialect, Error> {
    if let Some(name) = chosen {
        let unknown = || Error::Refused(format!("There is no dialect '{name}'. Choose one of: {}.", names(DIALECTS)));
        return dialect_named(name).ok_or_else(unknown);
    }
    let message = match claimants(tree)[..] {
        [dialect] => return Ok(dialect),
        [] => format!(
            "This is not a bundle that the studio recognises. Name the bundle's own folder or archive, or say what it is with --dialect ({}).",
            names(DIALECTS)
        ),
        ref several => format!("This bundle fits several dialects. Choose one with --dialect ({}).", names(several)),
    };
    Err(Error::bundle(&tree.path, codes::UNREADABLE_BUNDLE.finding(message)))
}

pub(super) fn check_options(dialect: &dyn Dialect, options: &BTreeMap<String, String>) -> Result<(), Error> {
    for (name, value) in options {
        let Some(spec) = dialect.options().iter().find(|spec| spec.name == name) else {
            return Err(Error::Refused(format!("--{name} does not apply to {} bundles.", dialect.title())));
        };
        if !spec.choices.is_empty() && !spec.choices.iter().any(|choice| choice == value) {
            return Err(Error::Refused(format!(
                "--{name} cannot be '{value}'. Choose one of: {}.",
                spec.choices.join(", ")
            )));
        }
    }
    Ok(())
}
