//! A function changed something that Desk discards.

use mstudio_document::{Value, diff, pointer};
use mstudio_sandbox::{Asked, Handle, Location};

use crate::{
    Step, codes,
    hosts::desk::{
        element::{Kind, title},
        machine::{Machine, Type},
        walk::Ancestor,
    },
    interface::traced::asked_by,
};

/// More would only repeat the point.
const MOST: usize = 10;

fn report(step: &mut Step<'_, '_>, base: &str, within: &str, owner: &str, why: &str, writer: Option<Location>) {
    let message = format!("Desk discards the change to {}{owner}: {why}.", pointer::readable(within));
    step.report(codes::IGNORED_WRITE.finding(message).on([base, within].concat()).at(writer));
}

/// `kept` is the script's view with the writes that the host keeps, and `result` has them all.
pub fn in_element(kept: &Value, result: &Value, base: &str, step: &mut Step<'_, '_>) {
    for edit in diff(kept, result).iter().take(MOST) {
        let link = Kind::of(kept).link_field();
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
pub fn in_copy(returned: &Handle, view: &Value, base: &str, step: &mut Step<'_, '_>) {
    if !returned.is_object() {
        return;
    }
    let copy = returned.realm().export(returned, None).ok().and_then(|own| own.value);
    let Some(copy) = copy.filter(|own| own["id"] == view["id"] && own.get("bundle").is_some()) else { return };
    if let Some(edit) = diff(view, &copy).first() {
        let why = "it is made in a copy, and Desk does not read what a function returns. Change the element itself";
        report(step, base, &edit.pointer, "", why, None);
    }
}

/// `parents` is the function's second argument as it went in, and `views` what it was made from.
pub fn in_parents<'a>(
    parents: &[Handle],
    views: &[Value],
    groups: impl Iterator<Item = &'a Ancestor>,
    step: &mut Step<'_, '_>,
) {
    for ((parent, view), group) in parents.iter().zip(views).zip(groups) {
        let Some(now) = parent.realm().export(parent, Some(view)).ok().and_then(|own| own.value) else { continue };
        for edit in diff(view, &now).iter().take(MOST) {
            let why = "parents are already migrated. Make the change in the Group's own function";
            let writer = parent.writer(&edit.pointer, asked_by(edit));
            report(step, &group.pointer, &edit.pointer, &format!(" of the parent {}", title(view)), why, writer);
        }
    }
}

/// A parameter that the script has just written, and that the defaults pass is about to delete.
pub fn undeclared(before: &Value, after: &Value, machine: &Machine, base: &str, step: &mut Step<'_, '_>) {
    let Type::Struct(fields) = &machine.parameter else { return };
    for (name, value) in after["parameter"].members() {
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
