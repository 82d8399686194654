//! A first `index.mjs`, from the parameter types of two versions.

use std::collections::BTreeMap;

use mstudio_document::Value;

use super::{
    bundle::UNKNOWN_BUNDLE,
    machine::{Machine, Type},
    release::Release,
};
use crate::shared::{
    drafting::{IS_BEFORE, is_identifier, member, question, single_quoted},
    near_names::likely_renames,
};

/// Support functions, each with the text of a call to it. A draft includes those that it calls.
pub(super) const FUNCTIONS: [(&str, &str); 4] = [
    ("isBefore(", IS_BEFORE),
    ("rename(", include_str!("draft/rename.mjs")),
    ("isValue(", include_str!("draft/is-value.mjs")),
    ("repoint(", include_str!("draft/repoint.mjs")),
];

/// Each state machine that needs a function, with the statements that follow the test of the version.
pub(super) fn bodies<'r>(old: &'r Release, new: &Release) -> Vec<(&'r str, Vec<String>)> {
    let gone: Vec<_> = old.machines.values().filter(|machine| !new.has_machine(&machine.name)).collect();
    let added: Vec<_> = new.machines.values().filter(|machine| !old.has_machine(&machine.name)).collect();
    let renames = likely_renames(&kinds(&gone), &kinds(&added));
    let bodies = old.machines.values().filter(|machine| !new.unread.contains(&machine.name)).map(|machine| {
        let renamed = renames.iter().find(|rename| gone[rename.removed].name == machine.name);
        let mut body = Body::default();
        match new.machines.get(&machine.name).or(renamed.map(|rename| added[rename.added])) {
            Some(successor) => body.machine(machine, successor),
            None => body.ask(&format!("{} is gone. Which state machine should its elements become?", machine.name)),
        }
        (machine.name.as_str(), body.lines)
    });
    bodies.filter(|(_, lines)| !lines.is_empty()).collect()
}

pub(super) fn key_of(machine: &str) -> String {
    if is_identifier(machine) { machine.to_owned() } else { single_quoted(machine) }
}

pub fn script(old: &Release, new: &Release) -> String {
    let version = |release: &Release| release.version.clone().unwrap_or_default();
    let entry = |(machine, lines): (&str, Vec<String>)| {
        let lines: String = lines.iter().map(|line| format!("    {line}\n")).collect();
        let guard = "if (isBefore(OLD_VERSION, element.bundle.version)) return";
        format!("  async {}(element) {{\n    {guard}\n{lines}  }},\n", key_of(machine))
    };
    let entries = bodies(old, new).into_iter().map(entry).collect::<Vec<_>>().join("\n");
    let functions: String =
        FUNCTIONS.iter().filter(|(call, _)| entries.contains(call)).map(|(_, text)| format!("\n{text}")).collect();
    format!(
        "// Migrates the Apps and Groups of {} from {} to {}.\n\n\
         // Elements of earlier versions are converted too. Tasks from before system version 5.7.0 say '{unknown}'.\n\
         const OLD_VERSION = {}\n\nexport default {{\n{entries}}}\n{functions}",
        new.name.escape_debug(),
        version(old).escape_debug(),
        version(new).escape_debug(),
        single_quoted(&version(old)),
        unknown = UNKNOWN_BUNDLE.1,
    )
}

fn kinds<'a>(machines: &[&'a Machine]) -> Vec<(&'a str, bool)> {
    machines.iter().map(|machine| (machine.name.as_str(), machine.is_group)).collect()
}

/// The fields of `declared` that `other` lacks.
fn only_in<'a>(declared: &'a Type, other: &Type) -> Vec<(&'a str, &'a Type)> {
    let missing = declared.fields().iter().filter(|(name, _)| other.field(name).is_none());
    missing.map(|(name, field)| (name.as_str(), field)).collect()
}

/// The statements of one function.
#[derive(Default)]
struct Body {
    lines: Vec<String>,
    /// How many structs and arrays enclose the present one.
    depth: usize,
    is_group: bool,
    /// The units of the old and of the new state machine.
    units: [BTreeMap<String, String>; 2],
    /// The names of the structs around the present field, in each of them.
    outer: [Vec<String>; 2],
}

impl Body {
    fn say(&mut self, line: &str) {
        self.lines.push(format!("{}{line}", "  ".repeat(self.depth)));
    }

    fn ask(&mut self, text: &str) {
        self.say(&question(text));
    }

    fn block(&mut self, head: &str, inner: impl FnOnce(&mut Self)) {
        let start = self.lines.len();
        self.say(&format!("{head} {{"));
        self.depth += 1;
        inner(self);
        self.depth -= 1;
        if self.lines.len() == start + 1 { self.lines.truncate(start) } else { self.say("}") }
    }

    fn machine(&mut self, old: &Machine, new: &Machine) {
        (self.is_group, self.units) = (new.is_group, [old.units.clone(), new.units.clone()]);
        if old.name != new.name {
            self.ask(&format!("Is {} the new name of {}?", new.name, old.name));
            self.say(&format!("element.{} = {}", new.link_field(), single_quoted(&new.name)));
        }
        match (&old.parameter, &new.parameter) {
            (Type::Struct(_), Type::Struct(_)) => {
                let start = self.lines.len();
                self.fields("parameter", &old.parameter, &new.parameter, &new.defaults);
                if self.lines.len() > start {
                    let opening = ["const { parameter } = element", "if (!isValue(parameter)) return"];
                    self.lines.splice(start..start, opening.map(str::to_owned));
                }
            }
            _ => self.value("element.parameter", &old.parameter, &new.parameter, &new.defaults),
        }
    }

    fn value(&mut self, place: &str, old: &Type, new: &Type, default: &Value) {
        match (old, new) {
            _ if old == new && self.units[0] == self.units[1] => {}
            (Type::Int | Type::Float | Type::Bool | Type::String, _) if old == new => {}
            (Type::Int, Type::Float) | (Type::Any, _) | (_, Type::Any) => {}
            (Type::Struct(_), Type::Struct(_)) => {
                self.block(&format!("if (isValue({place}))"), |body| body.fields(place, old, new, default));
            }
            (Type::Array(old_length, old), Type::Array(length, new)) if length.is_none() || length == old_length => {
                let index = format!("i{}", self.depth);
                let head = format!("for (let {index} = 0; {index} < ({place}?.length ?? 0); {index}++)");
                self.block(&head, |body| body.value(&format!("{place}[{index}]"), old, new, &Value::Null));
            }
            (Type::Float, Type::Int) => {
                self.ask(&format!("{place} was a float and is now an int. Is rounding right?"));
                self.say(&format!("if (isValue({place})) {place} = Math.round({place})"));
            }
            _ => {
                self.ask(&format!("{place} was {old} and is now {new}. How does the old value become the new one?"));
                self.say(&format!("if (isValue({place})) {place} = {}", new.filled(default).to_json()));
            }
        }
    }

    fn fields(&mut self, place: &str, old: &Type, new: &Type, defaults: &Value) {
        let (removed, added) = (only_in(old, new), only_in(new, old));
        let (renames, is_top) = (likely_renames(&removed, &added), self.depth == 0);
        for rename in &renames {
            let (from, to) = (removed[rename.removed].0, added[rename.added].0);
            if !rename.names_agree {
                self.ask(&format!("Is {to} the new name of {from}, in the same unit?"));
            }
            self.say(&format!("rename({place}, {}, {})", single_quoted(from), single_quoted(to)));
            if is_top && self.is_group {
                self.say(&format!("repoint(element, {}, {})", single_quoted(from), single_quoted(to)));
            }
            self.field(place, [from, to], [removed[rename.removed].1, added[rename.added].1], defaults);
        }
        for (index, (name, declared)) in added.iter().enumerate() {
            let value = declared.filled(&defaults[name]);
            let has_default = value == defaults[name];
            // The host adds a top-level default by itself.
            if renames.iter().any(|rename| rename.added == index) || (is_top && has_default) {
                continue;
            }
            if !has_default {
                self.ask(&format!("{name} has no default. Which value should existing Tasks get?"));
            }
            self.say(&format!("{} = {}", member(place, name), value.to_json()));
        }
        let is_renamed = |name| renames.iter().any(|rename| removed[rename.removed].0 == name);
        for (name, _) in removed.iter().filter(|(name, _)| !is_renamed(*name)) {
            self.ask(&format!("{name} is gone. Should its value be kept somewhere?"));
            self.say(&format!("delete {}", member(place, name)));
        }
        for (name, now) in new.fields() {
            old.field(name).into_iter().for_each(|then| self.field(place, [name, name], [then, now], defaults));
        }
    }

    /// A field that both versions have, by its name and its type in each.
    fn field(&mut self, holder: &str, names: [&str; 2], [old, new]: [&Type; 2], defaults: &Value) {
        let place = member(holder, names[1]);
        self.outer.iter_mut().zip(names).for_each(|(outer, name)| outer.push(name.to_owned()));
        if let [Some(then), Some(now)] = [0, 1].map(|side| self.units[side].get(&self.outer[side].join(".")))
            && then != now
        {
            self.ask(&format!(
                "{place} was in [{then}] and is now in [{now}]. How does the old value become the new one?"
            ));
        }
        self.value(&place, old, new, &defaults[names[1]]);
        self.outer.iter_mut().for_each(|outer| _ = outer.pop());
    }
}
