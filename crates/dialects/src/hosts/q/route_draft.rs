//! Adds a drafted script to the route's array, in the way that the route names its last one.

use mstudio_sandbox::{Files, file_name, folder_of};
use oxc::span::Span;

use crate::{
    TextFile,
    hosts::q::order::{MigrationRoute, RouteEntry},
    shared::syntax::module_stem,
};

/// `None` where the array is computed, or lists the script already.
pub fn with_script(files: &Files, route: &MigrationRoute, script: &str, is_module: bool) -> Option<TextFile> {
    let (listed, path) = (route.listed.as_ref()?, &route.location.file);
    let (mut text, stem) = (files.text(path).ok()?, module_stem(script)?);
    if listed
        .iter()
        .any(|entry| file_name(&entry.specifier).strip_prefix(stem).is_some_and(|rest| !rest.starts_with('-')))
    {
        return None;
    }
    let (line_end, name) =
        (if text.contains("\r\n") { "\r\n" } else { "\n" }, stem.replace("to-v", "toV").replace(['.', '-'], "_"));
    let part = |span: Span| &text[span.start as usize..span.end as usize];
    let Some(RouteEntry { specifier, path: last, span, import, .. }) = listed.last() else {
        let up = "../".repeat(folder_of(path).split('/').count());
        let shared = if path.starts_with("src/") && script.starts_with("src/") {
            ("../", &script["src/".len()..])
        } else {
            (&*up, script)
        };
        let (specifier, inside) =
            ([shared.0, shared.1].concat(), route.span.start as usize + part(route.span).rfind('[')? + 1);
        text.insert_str(inside, &if is_module { name.clone() } else { format!("require(\"{specifier}\")") });
        let import = is_module.then(|| format!("import * as {name} from \"{specifier}\";{line_end}"));
        return Some(TextFile::new(path, import.unwrap_or_default() + &text));
    };
    let next = specifier.replace(module_stem(last.as_ref()?)?, stem);
    let before = &text[..span.start as usize];
    let indent = before.rsplit('\n').next().filter(|indent| indent.trim().is_empty());
    let gap = indent.map_or(" ".to_owned(), |indent| [line_end, indent].concat());
    let (element, statement) = match import {
        None => (part(*span).replace(specifier, &next), None),
        Some((statement, local)) => {
            let [head, tail] = [Span::new(statement.start, local.start), Span::new(local.end, statement.end)].map(part);
            let statement = (statement.end as usize, [line_end, head, &name, &tail.replace(specifier, &next)].concat());
            (part(*span).replacen(part(*local), &name, 1), Some(statement))
        }
    };
    let mut additions: Vec<_> =
        statement.into_iter().chain([(span.end as usize, format!(",{gap}{element}"))]).collect();
    additions.sort();
    additions.iter().rev().for_each(|(at, added)| text.insert_str(*at, added));
    Some(TextFile::new(path, text))
}
