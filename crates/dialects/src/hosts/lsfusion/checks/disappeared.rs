//! An element that the new model lacks. The server takes it for deleted, and says so only in its log.

use crate::{
    Code, Finding, Severity,
    hosts::lsfusion::{
        gap::{self, Gone},
        migration::Migration,
        model::{self, Element, Model},
        name::{self, Kind},
        script::DROPPED,
        sql::Policy,
        syntax,
    },
};

pub const DATA_LOST: Code = Code {
    name: "data-lost",
    severity: Severity::Warning,
    summary: "A stored property, a class or a static object is not in the new model, and nothing renames it to a name that is.",
    advice: "The server sets the column aside or deletes the objects. Add the rename. If the element is deleted on purpose, say so with a comment: `// dropped: NAME`.",
};

pub const NOT_RENAMED: Code = Code {
    name: "not-renamed",
    severity: Severity::Warning,
    summary: "An element that holds no data is not in the new model, and nothing renames it to a name that is.",
    advice: "Its permissions and settings are lost; a table is copied where it could be renamed. Add the rename. If the element is deleted on purpose, say so with a comment: `// dropped: NAME`.",
};

/// What the server does with an element that it no longer finds, as a clause.
pub fn fate(element: &Element, policy: Policy) -> String {
    match element.kind {
        Kind::Stored => return format!("its data is set aside in the column {}", policy.deleted_column(&element.name)),
        Kind::Class => "its objects and all their data are lost",
        Kind::Object => "the object and the data about it are lost",
        Kind::Table => "its rows are copied to other tables, which is slow",
        Kind::Property | Kind::Action => "its permissions and settings are lost",
        Kind::Form => "the users' table settings for it are lost",
        Kind::Navigator => "its permissions are lost",
    }
    .to_owned()
}

pub fn check(migration: &Migration, new: &Model, policy: Policy) -> Vec<Finding> {
    let script = migration.script;
    let finding = |Gone { at, successor, is_sure }| {
        let (old, state) = (&migration.model.elements[at], &migration.states[at]);
        let (kind, now) = (old.kind, migration.folded_name(at));
        let own_line = state.by.filter(|by| Some(&by.version) == script.highest());
        // Among the names that a script ever renamed, many were deleted since, on purpose.
        let is_history = migration.model.is_partial && state.by.is_some() && own_line.is_none();
        if is_history || script.is_dropped(now) || script.is_dropped(&old.name) {
            return None;
        }
        let what = match state.by {
            Some(_) => format!("becomes {now}, which the new model lacks"),
            None => "is not in the new model and has no rename".to_owned(),
        };
        let successor = successor.filter(|_| is_sure || !migration.model.is_partial);
        let fix = match successor.map(|to| name::line(kind, own_line.map_or(now, |by| &by.from.name), to)) {
            Some(line) if !syntax::accepts(&line) => format!("The grammar cannot spell `{line}`, so keep the old name"),
            Some(line) if own_line.is_some() => format!("The line should probably be `{line}`"),
            Some(line) if is_sure => format!("Add `{line}`"),
            Some(line) => format!("If it was renamed, add `{line}`"),
            None => format!("Rename it to its new name or, if it is deleted on purpose, add `{DROPPED} {now}`"),
        };
        let code = if matches!(kind, Kind::Stored | Kind::Class | Kind::Object) { DATA_LOST } else { NOT_RENAMED };
        let message = format!("The {} {} {what}, so {}. {fix}.", kind.noun(), old.name, fate(old, policy));
        let place = own_line.map(|by| script.place(by.to.position)).or_else(|| script.newest_place());
        Some(code.finding(message).on(model::pointer(at)).at(place))
    };
    gap::between(migration, new).into_iter().filter_map(finding).collect()
}
