//! tile-generator's `tile.yml`: its properties, and the function body under `migration:`.

use std::sync::Arc;

use mstudio_document::Position;
use mstudio_sandbox::{Entry, Files, Mount, Source, file_name};

use super::{
    blueprint::text_of,
    metadata::Metadata,
    yaml::{self, Duplicates},
};

pub fn is_manifest(path: &str) -> bool {
    ["tile.yml", "tile.yaml"].iter().any(|name| file_name(path).eq_ignore_ascii_case(name))
}

/// Whether a built tile's migration came from a `tile.yml`. Each build gives it a new timestamp.
pub fn is_built_migration(name: &str) -> bool {
    name.get(12..) == Some("_noop.js")
}

/// Adds the manifest's properties to the metadata, and the version from the build history.
pub fn declare(metadata: &mut Metadata, files: &Files) {
    metadata.declare(None, ".properties", "/properties", false);
    for index in 0..metadata.root.value["forms"].items().len() {
        metadata.declare(None, ".properties", &format!("/forms/{index}/properties"), true);
    }
    // The generator adds properties of its own for each package.
    metadata.is_complete = false;
    let history = files.text("tile-history.yml").ok().and_then(|text| yaml::read(&text, Duplicates::LastWins).ok());
    metadata.version = metadata.version.take().or_else(|| text_of(&history?.value["version"]));
}

/// The script that a build would make, with the body on the lines and columns that it has in the manifest.
pub fn script(metadata: &Metadata) -> Option<String> {
    let entry = metadata.root.entry("migration").filter(|_| is_manifest(&metadata.path))?;
    let body = entry.node.value.as_str()?;
    let blank_lines = "\n".repeat(Position::of(&metadata.text, entry.head.start).line as usize - 1);
    let written = metadata.text.get(entry.slot..entry.node.span.end)?;
    let body = match written.find('\n') {
        Some(header_end) if entry.node.is_literal() => &written[header_end..],
        _ => body,
    };
    Some(format!("{blank_lines}exports.migrate = function (properties) {{ {body}\nreturn properties; }};"))
}

/// The bundle's files, where the manifest reads as its [`script`].
pub fn with_script(files: Files, path: &str, script: &str) -> Files {
    let source = GeneratedScriptSource { files, path: path.to_owned(), script: script.as_bytes().into() };
    Files::new(Arc::new(source), Mount::Own)
}

struct GeneratedScriptSource {
    files: Files,
    path: String,
    script: Arc<[u8]>,
}

impl Source for GeneratedScriptSource {
    fn entry(&self, mount: &Mount, path: &str) -> Entry {
        match mount {
            Mount::Own if path == self.path => Entry::File(self.script.clone()),
            Mount::Own => self.files.entry(path),
            _ => Entry::Missing,
        }
    }
}
