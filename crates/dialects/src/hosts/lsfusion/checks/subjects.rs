//! What a check is given at the hooks that follow a model's last block.

use crate::{
    Code, Finding,
    hosts::lsfusion::{
        gap::{MissingElement, fate},
        migration::ModelMigration,
        model::{self, Model},
        name::{self, NameKind},
        script::DROPPED,
        sql::Policy,
        syntax,
    },
};

/// A model after all the blocks that it was due.
pub struct FinishedMigration<'a> {
    pub migration: &'a ModelMigration<'a>,
    /// The names that the new version expects, where the bundle lists them.
    pub new: Option<&'a Model>,
    pub policy: Policy,
}

/// An element that the new model lacks. The server takes it for deleted, and says so only in its log.
pub struct VanishedElement<'a> {
    pub migration: &'a ModelMigration<'a>,
    pub gone: MissingElement<'a>,
    pub policy: Policy,
}

impl VanishedElement<'_> {
    pub fn holds_data(&self) -> bool {
        let kind = self.migration.model.elements[self.gone.at].kind;
        matches!(kind, NameKind::Stored | NameKind::Class | NameKind::Object)
    }

    /// Says what is lost and which line would keep it. `None` for an element that was deleted on purpose.
    pub fn finding(&self, code: &Code) -> Option<Finding> {
        let Self { migration, gone: MissingElement { at, successor, is_sure }, policy } = *self;
        let script = migration.script;
        let (old, state) = (&migration.model.elements[at], &migration.states[at]);
        let (kind, now) = (old.kind, migration.folded_name(at));
        let newest_line = state.by.filter(|by| Some(&by.version) == script.highest());
        // Among the names that a script ever renamed, many were deleted since, on purpose.
        let is_history = migration.model.is_partial && state.by.is_some() && newest_line.is_none();
        if is_history || script.is_dropped(now) || script.is_dropped(&old.name) {
            return None;
        }
        let what = match state.by {
            Some(_) => format!("becomes {now}, which the new model lacks"),
            None => "is not in the new model and has no rename".to_owned(),
        };
        let successor = successor.filter(|_| is_sure || !migration.model.is_partial);
        let fix = match successor.map(|to| name::line(kind, newest_line.map_or(now, |by| &by.from.name), to)) {
            Some(line) if !syntax::accepts(&line) => format!("The grammar cannot spell `{line}`, so keep the old name"),
            Some(line) if newest_line.is_some() => format!("The line should probably be `{line}`"),
            Some(line) if is_sure => format!("Add `{line}`"),
            Some(line) => format!("If it was renamed, add `{line}`"),
            None => format!("Rename it to its new name or, if it is deleted on purpose, add `{DROPPED} {now}`"),
        };
        let message = format!("The {} {} {what}, so {}. {fix}.", kind.noun(), old.name, fate(old, policy));
        let place = newest_line.map(|by| script.place(by.to.position)).or_else(|| script.newest_place());
        Some(code.finding(message).on(model::pointer(at)).at(place))
    }
}
