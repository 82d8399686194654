//! A first data migration, from the breaking changes between two designs.

use super::design::{Break, Design, NameFate, NameRole, compare};
use crate::{
    shared::drafting::{IS_BEFORE, comment, member, question, quoted},
    versions,
};

const WALK: &str = include_str!("draft/walk.js");
const RENAME_KEY: &str = include_str!("draft/rename-key.js");
const RENAME_COMPONENT: &str = include_str!("draft/rename-component.js");

/// Statements, under the name that selects them.
type Groups = Vec<(String, Vec<String>)>;

fn group(groups: &mut Groups, name: String) -> &mut Vec<String> {
    let at = groups.iter().position(|(known, _)| *known == name).unwrap_or(groups.len());
    if at == groups.len() {
        groups.push((name, Vec::new()));
    }
    &mut groups[at].1
}

/// The question that a guess about `name` leaves to the author.
fn question_about(name: &str, fate: &NameFate) -> Option<String> {
    Some(question(&match fate {
        NameFate::Removed => format!("The design has no '{name}' any more. Should what it holds go elsewhere?"),
        NameFate::Renamed { names_agree: true, .. } => return None,
        NameFate::Renamed { to, .. } => format!("Is '{to}' the new name of '{name}'? Only their types are alike."),
        NameFate::Retyped { from, to } => format!("'{name}' was {from}, and is now {to}. Can its value be converted?"),
    }))
}

/// The statement that renames or deletes a key of `owner`.
fn key_line(owner: &str, name: &str, fate: &NameFate) -> String {
    match fate {
        NameFate::Renamed { to, .. } => format!("renameKey({owner}, {}, {});", quoted(name), quoted(to)),
        NameFate::Removed | NameFate::Retyped { .. } => format!("if ({owner}) delete {};", member(owner, name)),
    }
}

fn blocks(groups: &Groups, subject: &str, indent: &str) -> String {
    let block = |(name, lines): &(String, Vec<String>)| {
        let lines: String = lines.iter().map(|line| format!("{indent}  {line}\n")).collect();
        format!("{indent}if ({subject} === {}) {{\n{lines}{indent}}}\n", quoted(name))
    };
    groups.iter().map(block).collect()
}

pub fn script(old: &Design, new: &Design) -> String {
    let (mut components, mut metadata) = (Groups::new(), Groups::new());
    for Break { name, role, fate } in compare(old, new).into_iter().filter_map(|change| change.breaks) {
        let lines = match &role {
            NameRole::Component => group(&mut components, name.clone()),
            NameRole::Directive { component, .. } => group(&mut components, component.clone()),
            NameRole::Metadata { content_type } => group(&mut metadata, content_type.clone()),
        };
        lines.extend(question_about(&name, &fate));
        let of_key = |owner: &str| key_line(owner, &name, &fate);
        match (role, &fate) {
            (NameRole::Component, NameFate::Renamed { to, .. }) => {
                lines.push(format!("renameComponent(component, {});", quoted(to)));
            }
            (NameRole::Component, _) => lines.push("return null;".to_owned()),
            (NameRole::Directive { kind, .. }, _) => lines.push(of_key(&format!("component.{}", kind.section()))),
            (NameRole::Metadata { .. }, _) => {
                let each = "for (const translation of Object.values(translations || {})) ".to_owned();
                lines.extend([of_key("metadata"), of_key("metadataSource"), each + &of_key("translation.metadata")]);
            }
        }
    }
    let (parts, read_only) = match metadata.is_empty() {
        true => ("serializedLivingdoc", ""),
        false => ("serializedLivingdoc, metadata, metadataSource, translations", ", systemdata"),
    };
    let version = new.version().filter(|version| Some(*version) != old.version()).map(quoted);
    let is_plain = |version: &&str| {
        version.split('-').next().is_some_and(|numbers| numbers.split('.').all(|number| number.parse::<u32>().is_ok()))
    };
    let is_rising = old
        .version()
        .filter(is_plain)
        .zip(new.version().filter(is_plain))
        .is_some_and(|(old, new)| versions::compare(old, new).is_lt());
    let guard = match &version {
        // A document of a later design has had this step, and one of any earlier design has not.
        Some(version) if is_rising => format!("if (!isBefore(serializedLivingdoc.design?.version, {version})) return;"),
        Some(version) => format!("if (serializedLivingdoc.design?.version === {version}) return;"),
        None => comment("Both designs have one version, so this runs on migrated documents too."),
    };
    let mut text = format!("module.exports = {{\n  async migrateAsync({{ {parts}{read_only} }}) {{\n    {guard}\n\n");
    if !components.is_empty() {
        text += "    serializedLivingdoc.content = migrateList(serializedLivingdoc.content);\n";
    }
    text += &blocks(&metadata, "systemdata.contentType", "    ");
    if let Some(version) = version {
        text += &format!("    serializedLivingdoc.design = {{ ...serializedLivingdoc.design, version: {version} }};\n");
    }
    text += &format!("\n    return {{ {parts} }};\n  }},\n}};\n");
    if !components.is_empty() {
        text += "\n/** Gives the component, or null to remove it. */\nfunction migrateComponent(component, name) {\n";
        text += &format!("{}  return component;\n}}\n\n{WALK}", blocks(&components, "name", "  "));
    }
    for (name, function) in
        [("renameComponent(", RENAME_COMPONENT), ("renameKey(", RENAME_KEY), ("isBefore(", IS_BEFORE)]
    {
        if text.contains(name) {
            text += &format!("\n{function}");
        }
    }
    text
}
