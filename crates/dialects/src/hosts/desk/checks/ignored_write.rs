//! A function changed something that Desk discards.

use mstudio_document::{diff, pointer};
use mstudio_sandbox::{Asked, Location};

use super::{DeclaredElement, DeskHook, FinishedCall};
use crate::{
    Step, codes,
    hosts::desk::{
        element::{ElementKind, title},
        machine::Type,
        writes,
    },
    interface::traced::asked_by,
};

pub(super) const HOOKS: &[DeskHook] =
    &[DeskHook::Call(in_element), DeskHook::Call(in_copy), DeskHook::Call(in_parents), DeskHook::Defaults(undeclared)];

/// Further findings about one call would only repeat the point.
const MOST_FINDINGS: usize = 10;

fn report(step: &mut Step<'_, '_>, base: &str, within: &str, owner: &str, why: &str, writer: Option<Location>) {
    let message = format!("Desk discards the change to {}{owner}: {why}.", pointer::readable(within));
    step.report(codes::IGNORED_WRITE.finding(message).on([base, within].concat()).at(writer));
}

/// A write to the element or its children that [`writes::kept`] leaves out.
fn in_element(&FinishedCall { base, view, result, .. }: &FinishedCall, step: &mut Step) {
    let kept = &writes::kept(view, result);
    for edit in diff(kept, result).iter().take(MOST_FINDINGS) {
        let link = ElementKind::of(kept).link_field();
        let why = match pointer::segments(&edit.pointer).next().as_deref() {
            Some("containers") => "a Group may change a child's parameter only where that held an access path to the Group. Give the child a function of its own".to_owned(),
            Some(field) if field == "name" || field == link => "it must be a string".to_owned(),
            _ => format!("only name, {link} and parameter can be changed. Remove the line, or write below parameter"),
        };
        let writer = step.writer(&[base, &edit.pointer].concat(), asked_by(edit));
        report(step, base, &edit.pointer, "", &why, writer);
    }
}

/// A function that left its element alone, and returned a changed copy of it.
fn in_copy(&FinishedCall { base, view, result, returned, .. }: &FinishedCall, step: &mut Step) {
    if !returned.is_object() || result != view {
        return;
    }
    let copy = returned.realm().export(returned, None).ok().and_then(|exported| exported.value);
    let Some(copy) = copy.filter(|copy| copy["id"] == view["id"] && copy.get("bundle").is_some()) else { return };
    if let Some(edit) = diff(view, &copy).first() {
        let why = "it is made in a copy, and Desk does not read what a function returns. Change the element itself";
        report(step, base, &edit.pointer, "", why, None);
    }
}

fn in_parents(&FinishedCall { groups, parents, parent_views, .. }: &FinishedCall, step: &mut Step) {
    for ((parent, view), group) in parents.iter().zip(parent_views).zip(groups.iter().rev()) {
        let Ok(Some(now)) = parent.realm().export(parent, Some(view)).map(|exported| exported.value) else { continue };
        for edit in diff(view, &now).iter().take(MOST_FINDINGS) {
            let why = "parents are already migrated. Make the change in the Group's own function";
            let writer = parent.writer(&edit.pointer, asked_by(edit));
            report(step, &group.pointer, &edit.pointer, &format!(" of the parent {}", title(view)), why, writer);
        }
    }
}

/// A parameter that the script has just written, and that the defaults pass has deleted.
fn undeclared(&DeclaredElement { base, before, written, machine, .. }: &DeclaredElement, step: &mut Step) {
    let Type::Struct(fields) = &machine.parameter else { return };
    for (name, value) in written.members() {
        if machine.parameter.field(name).is_none() && before["parameter"].get(name) != Some(value) {
            let meant = crate::shared::near_names::meant(name, fields.iter().map(|(name, _)| name.as_str()));
            let fix = meant
                .map_or("Declare it in the .lf file".to_owned(), |meant| format!("Write {meant}, if that was meant"));
            let within = pointer::join("/parameter", name);
            let writer = step.writer(&[base, &within].concat(), Asked::Written);
            report(step, base, &within, "", &format!("{} does not declare it. {fix}", machine.name), writer);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{super::example_files::press_trial, *};
    use crate::shared::trial::Trial;

    fn trial(body: &str) -> Trial {
        press_trial(&codes::IGNORED_WRITE, body)
    }

    #[test]
    fn only_some_fields_of_an_element_can_be_changed() {
        trial("element.id = 'b'").finds_on(&["/containers/0/elements/0/id"]);
        trial("element.name = 'Press'").finds_none();
    }

    #[test]
    fn an_undeclared_parameter_is_lost() {
        trial("element.parameter.forse = 40").finds_on(&["/containers/0/elements/0/parameter/forse"]);
    }

    #[test]
    fn a_returned_copy_is_lost() {
        trial("return { ...element, link: 'push' }").finds_on(&["/containers/0/elements/0/link"]);
        trial("element.parameter.force = 40; return { ...element }").finds_none();
    }
}
