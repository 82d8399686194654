//! A first data migration, from the breaking changes between two designs.

use super::design::{Break, Design, NameFate, compare};
use crate::shared::drafting::{comment, member, question, quoted};

const WALK: &str = include_str!("draft/walk.js");
const RENAME_KEY: &str = include_str!("draft/rename-key.js");
const RENAME_COMPONENT: &str = include_str!("draft/rename-component.js");

/// Statements, under the name that selects them.
type Groups = Vec<(String, Vec<String>)>;

fn group(groups: &mut Groups, name: String) -> &mut Vec<String> {
    let at = groups.iter().position(|(known, _)| *known == name).unwrap_or(groups.len());
    groups.extend((at == groups.len()).then(|| (name, Vec::new())));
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

/// For a key of each of `owners`.
fn key_lines(owners: &[&str], name: &str, fate: &NameFate) -> Vec<String> {
    let lines = owners.iter().map(|owner| match fate {
        NameFate::Renamed { to, .. } => format!("renameKey({owner}, {}, {});", quoted(name), quoted(to)),
        NameFate::Removed | NameFate::Retyped { .. } => format!("if ({owner}) delete {};", member(owner, name)),
    });
    question_about(name, fate).into_iter().chain(lines).collect()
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
    for breaks in compare(old, new).into_iter().filter_map(|change| change.breaks) {
        match breaks {
            Break::Component { name, fate } => {
                let line = if let NameFate::Renamed { to, .. } = &fate {
                    format!("renameComponent(component, {});", quoted(to))
                } else {
                    "return null;".to_owned()
                };
                group(&mut components, name.clone()).extend(question_about(&name, &fate).into_iter().chain([line]));
            }
            Break::Directive { component, name, kind, fate } => {
                group(&mut components, component).extend(key_lines(
                    &[&format!("component.{}", kind.section())],
                    &name,
                    &fate,
                ));
            }
            Break::Metadata { content_type, name, fate } => {
                let lines = key_lines(&["metadata", "metadataSource"], &name, &fate);
                let translated = key_lines(&["translation.metadata"], &name, &fate).pop().unwrap_or_default();
                group(&mut metadata, content_type).extend(
                    lines.into_iter().chain([format!(
                        "for (const translation of Object.values(translations || {{}})) {translated}"
                    )]),
                );
            }
        }
    }
    let (component_blocks, metadata_blocks) =
        (blocks(&components, "name", "  "), blocks(&metadata, "systemdata.contentType", "    "));
    let mut text = String::new();
    let (parts, given) = match metadata.is_empty() {
        true => ("serializedLivingdoc", "serializedLivingdoc"),
        false => (
            "serializedLivingdoc, metadata, metadataSource, translations",
            "serializedLivingdoc, metadata, metadataSource, translations, systemdata",
        ),
    };
    text.push_str(&format!("module.exports = {{\n  async migrateAsync({{ {given} }}) {{\n"));
    let version = new.version().filter(|version| Some(*version) != old.version()).map(quoted);
    match &version {
        Some(version) => {
            text.push_str(&format!("    if (serializedLivingdoc.design?.version === {version}) return;\n\n"))
        }
        None => text.push_str(&format!(
            "    {}\n\n",
            comment("Both designs have one version, so this runs on migrated documents too.")
        )),
    }
    if !components.is_empty() {
        text.push_str("    serializedLivingdoc.content = migrateList(serializedLivingdoc.content);\n");
    }
    text.push_str(&metadata_blocks);
    if let Some(version) = version {
        text.push_str(&format!(
            "    serializedLivingdoc.design = {{ ...serializedLivingdoc.design, version: {version} }};\n"
        ));
    }
    text.push_str(&format!("\n    return {{ {parts} }};\n  }},\n}};\n"));
    if !components.is_empty() {
        text.push_str(&format!("\n/** Gives the component, or null to remove it. */\nfunction migrateComponent(component, name) {{\n{component_blocks}  return component;\n}}\n\n{WALK}"));
    }
    for (name, function) in [("renameComponent(", RENAME_COMPONENT), ("renameKey(", RENAME_KEY)] {
        if text.contains(name) {
            text.push_str(&format!("\n{function}"));
        }
    }
    text
}
