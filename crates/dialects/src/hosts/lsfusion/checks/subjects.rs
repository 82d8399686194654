//! An element that the new model lacks, as the checks of such elements are given it.

use mstudio_sandbox::Location;

use crate::{
    Code, Finding,
    hosts::lsfusion::{
        gap::{Gap, MissingElement},
        missing_line::MissingLine,
        model::{self, Element},
        name::NameKind,
        script::DROPPED,
    },
};

/// The server takes it for deleted, and says so only in its log.
pub struct VanishedElement<'a> {
    pub gap: &'a Gap<'a>,
    pub gone: MissingElement<'a>,
}

impl VanishedElement<'_> {
    pub fn element(&self) -> &Element {
        &self.gap.migration.model.elements[self.gone.at]
    }

    /// Says what is lost and which line would keep it. `None` for an element that was deleted on purpose.
    pub fn finding(&self, code: &Code) -> Option<Finding> {
        self.finding_with(code, &self.gap.fate(self.gone.at))
    }

    /// `fate` is a clause that says what is lost.
    pub fn finding_with(&self, code: &Code, fate: &str) -> Option<Finding> {
        let Self { gap, gone: MissingElement { at, successor, is_sure } } = *self;
        let migration = gap.migration;
        let (script, old, state) = (migration.script, self.element(), &migration.states[at]);
        let (kind, now) = (old.kind, migration.folded_name(at));
        let newest = state.by.filter(|by| Some(&by.version) == script.highest());
        // Among the names that a script ever renamed, many were deleted since, on purpose.
        let is_history = migration.model.is_partial && state.by.is_some() && newest.is_none();
        if is_history || script.is_dropped(now) || script.is_dropped(&old.name) {
            return None;
        }
        let namesake = gap.namesake(&state.element).filter(|_| old.holds_data());
        let what = match (namesake, state.by) {
            (Some(new), _) if new.holds_data() => "is in a module that the top module no longer requires".to_owned(),
            (Some(_), _) if kind == NameKind::Class => "is abstract in the new model".to_owned(),
            (Some(_), _) => "is computed in the new model, and no longer a DATA property".to_owned(),
            (None, Some(_)) => format!("becomes {now}, which the new model lacks"),
            (None, None) => "is not in the new model and has no rename".to_owned(),
        };
        let successor = successor.filter(|_| is_sure || !migration.model.is_partial);
        let (mut fix, remedies) = MissingLine { kind, from: now, newest, successor, is_sure }.proposal(gap);
        if namesake.is_some() && successor.is_none() {
            fix = format!("If that is meant, add `{DROPPED} {now}`");
        }
        let message = format!("The {} {} {what}, so {fate}. {fix}.", kind.noun(), old.name);
        let in_script = newest.map(|by| script.place(by.to.position));
        let place = in_script.or_else(|| self.declaration(successor, namesake)).or_else(|| script.newest_place());
        Some(code.finding(message).on(model::pointer(at)).at(place).with_remedies(&remedies))
    }

    /// Where the new modules declare what it became, or else the module that had it.
    fn declaration(&self, successor: Option<&str>, namesake: Option<&Element>) -> Option<Location> {
        let old = self.element();
        let new = successor.and_then(|name| self.gap.listed(old.kind, name)).or(namesake);
        let of_module = || self.gap.new?.provenance.modules.get(old.details.module.as_deref()?)?.clone();
        new.and_then(|new| new.details.location()).or_else(of_module)
    }
}
