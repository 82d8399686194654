//! What an author starts from: a new bundle, a new script, and the names that the editor offers.

use super::design::{Design, Directive};
use crate::{Completion, TextFile, shared::drafting::quoted};

pub fn files(name: &str) -> Vec<TextFile> {
    let named = |text: &str| {
        let name = quoted(name);
        text.replace("NAME", &name[1..name.len() - 1])
    };
    vec![
        TextFile::new("design.json", named(include_str!("design.json"))),
        TextFile::new("data-migrations/01-rename-lead.js", include_str!("01-rename-lead.js")),
        TextFile::new("data-migrations/livingdocs.d.ts", include_str!("livingdocs.d.ts")),
        TextFile::new("samples/first.json", named(include_str!("first.json"))),
    ]
}

pub const NEW_SCRIPT: &str = include_str!("new.js");

const API: &[(&str, &str)] = &[
    ("migrateAsync", "({serializedLivingdoc, metadata, systemdata}) => the parts to commit"),
    ("migrateContent", "on read: ({content, context}) => {content}"),
    ("migrateMetadata", "on read: ({metadata, metadataSource, translations, context}) => those parts"),
    ("handle", "the name by which a content type lists an on-read migration"),
    ("serializedLivingdoc", "{content, design: {name, version}}"),
    ("metadata", "the document's metadata properties"),
    ("metadataSource", "where each metadata value came from"),
    ("translations", "by locale"),
    ("systemdata", "read-only: {documentId, contentType}"),
    ("documentId", "in systemdata, also as document_id"),
    ("contentType", "in systemdata, also as content_type"),
    ("identifier", "a component's <design>.<name>"),
    ("content", "a list of components, or a component's directives"),
    ("containers", "a component's lists of components"),
];

pub fn completions<'d>(designs: impl Iterator<Item = &'d Design>) -> Vec<Completion> {
    let mut all: Vec<_> = API.iter().map(|(label, detail)| Completion::new(*label, *detail)).collect();
    for design in designs {
        for component in &design.components {
            all.push(Completion::new(&component.name, "component"));
            for Directive { name, kind, .. } in component.directives() {
                all.push(
                    Completion::new(name, format!("{} of {}", kind.attribute(), component.name))
                        .field_of(&component.name),
                );
            }
        }
        for content_type in &design.content_types {
            all.push(Completion::new(&content_type.handle, "content type"));
            for (handle, kind) in content_type.metadata() {
                all.push(Completion::new(handle, format!("metadata: {kind}")).field_of(&content_type.handle));
            }
        }
    }
    Completion::merged(all)
}
