//! The script that tile-generator makes of the function body under `migration:` in a `tile.yml`.

use std::sync::Arc;

use minijinja::{Environment, ErrorKind, UndefinedBehavior, value::ValueKind};
use mstudio_document::{Position, Value};
use mstudio_sandbox::{Entry, Files, Mount, Source, file_name};

use super::{declaration::YamlFile, metadata::Metadata};
use crate::{Finding, codes};

pub fn is_manifest(path: &str) -> bool {
    ["tile.yml", "tile.yaml"].iter().any(|name| file_name(path).eq_ignore_ascii_case(name))
}

/// Whether a built tile's migration came from a `tile.yml`. Each build gives it a new timestamp.
pub fn is_built_migration(name: &str) -> bool {
    name.get(12..) == Some("_noop.js")
}

/// The script that a build would make, with the body on the lines and columns that it has in the manifest.
pub fn script(metadata: &Metadata) -> Option<Result<String, Finding>> {
    let YamlFile { path, text, root } = metadata.declaration.main_file();
    let entry = root.entry("migration").filter(|_| is_manifest(path))?;
    let body = entry.node.value.as_str()?;
    let blank_lines = "\n".repeat(Position::of(text, entry.head.start).line as usize - 1);
    let written = text.get(entry.slot..entry.node.span.end)?;
    let body = match written.find('\n') {
        Some(header_end) if entry.node.is_literal() => &written[header_end..],
        _ => body,
    };
    let body = render(body, &root.value, metadata).map_err(|error| {
        let cause = error.detail().map_or_else(|| error.kind().to_string(), str::to_owned);
        let message = format!(
            "tile-generator renders the migration with Jinja, and the studio cannot: {cause}. Correct the template, or open the built tile."
        );
        codes::UNREADABLE_BUNDLE.finding(message).at(metadata.locate("/migration"))
    });
    Some(
        body.map(|body| {
            format!("{blank_lines}exports.migrate = function (properties) {{ {body}\nreturn properties; }};")
        }),
    )
}

/// The template sees the manifest's keys. It sees more of the generator's own, so printing an unknown name is refused.
fn render(body: &str, manifest: &Value, metadata: &Metadata) -> Result<String, minijinja::Error> {
    const MOST_INSTRUCTIONS: u64 = 1_000_000;
    if !["{{", "{%", "{#"].iter().any(|mark| body.contains(mark)) {
        return Ok(body.to_owned());
    }
    let mut context = manifest.clone();
    for key in ["org", "space", "apply_open_security_group", "allow_paid_service_plans"] {
        let implied = metadata.blueprint(&format!(".properties.{key}")).filter(|_| manifest.get(key).is_none());
        implied.into_iter().for_each(|blueprint| context.set(key, blueprint.default.clone()));
    }
    metadata.version.iter().for_each(|version| context.set("version", version.as_str()));
    let mut jinja = Environment::new();
    jinja.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    jinja.set_fuel(Some(MOST_INSTRUCTIONS));
    // Values are printed as Python prints them.
    jinja.set_formatter(|out, _, value| match value.kind() {
        ValueKind::Bool => Ok(out.write_str(if value.is_true() { "True" } else { "False" })?),
        ValueKind::None => Ok(out.write_str("None")?),
        ValueKind::String | ValueKind::Number => Ok(write!(out, "{value}")?),
        kind => Err(minijinja::Error::new(ErrorKind::InvalidOperation, format!("it prints a value that is {kind}"))),
    });
    jinja.render_str(body, context.to_serde())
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
