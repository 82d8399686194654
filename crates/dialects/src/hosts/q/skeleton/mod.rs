//! The files of a new tool, and the frame of a new script.

use crate::{TextFile, shared::drafting::quoted};

pub fn files(name: &str) -> Vec<TextFile> {
    let package = format!("{{\n  \"name\": {},\n  \"version\": \"2.0.0\",\n  \"private\": true\n}}\n", quoted(name));
    vec![
        TextFile::new("package.json", package),
        TextFile::new("migration-scripts/to-v2.0.0.js", include_str!("to-v2.0.0.js")),
        TextFile::new("migration-scripts/q.d.ts", include_str!("q.d.ts")),
        TextFile::new("resources/schema.json", include_str!("schema.json")),
        TextFile::new("resources/fixtures/data/first.json", include_str!("first.json")),
    ]
}

/// The body of a script that does nothing yet.
pub const PLACEHOLDER: &str = "// Change the item here. This runs on migrated items too, so test before each change.";

pub fn script(path: &str, is_module: bool, body: &[String]) -> TextFile {
    let (head, end) = match is_module {
        true if path.ends_with("ts") => ("export function migrate(item: any) {", "}"),
        true => ("export function migrate(item) {", "}"),
        false => ("module.exports.migrate = function (item) {", "};"),
    };
    let body: String = body.iter().map(|line| format!("  {line}\n")).collect();
    let text = format!(
        "// Q runs this once it is listed in migrationScripts, in the tool's migration route.\n{head}\n  \
         const before = JSON.stringify(item);\n\n{body}\n  \
         return {{ isChanged: JSON.stringify(item) !== before, item }};\n{end}\n"
    );
    TextFile::new(path, text)
}
