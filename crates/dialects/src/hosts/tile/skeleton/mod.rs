//! The files that a new tile and a new migration start from.

use mstudio_document::Value;

use super::{
    clock,
    layout::{BUILT_FOLDER, TileLayout, timestamp},
};
use crate::TextFile;

pub const NEW_SCRIPT: &str =
    "exports.migrate = function (input) {\n  const properties = input.properties;\n\n  return input;\n};\n";

/// The path of a migration that runs after all the others.
pub fn next_path(layout: &TileLayout, name: &str) -> String {
    let digits = clock::after(layout.scripts.last().and_then(|path| timestamp(path)));
    format!("{}/{digits}_{name}.js", layout.folder).trim_start_matches('/').to_owned()
}

pub fn files(name: &str) -> Vec<TextFile> {
    let named = |text: &str| text.replace("NAME", &Value::from(name).to_json());
    vec![
        TextFile::new("metadata/metadata.yml", named(include_str!("metadata.yml"))),
        TextFile::new(format!("{BUILT_FOLDER}/{}_rename_port.js", clock::after(None)), include_str!("migration.js")),
        TextFile::new("samples/staged-config.yml", named(include_str!("sample.yml"))),
        TextFile::new("operations-manager.d.ts", include_str!("operations-manager.d.ts")),
        TextFile::new(
            "jsconfig.json",
            "{\n  \"compilerOptions\": { \"checkJs\": true, \"lib\": [\"es2020\"], \"types\": [] }\n}\n",
        ),
    ]
}
