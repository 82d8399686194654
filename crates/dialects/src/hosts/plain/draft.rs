//! Puts a new migration where the bundle has its others: in a script of its own, or in the module's object.

use mstudio_sandbox::{Files, folder_of, path_in};
use regex::Regex;

use super::{
    layout::{FIRST_SCRIPT, Layout},
    outline::Outline,
    version::Version,
};
use crate::{Finding, TextFile, codes, shared::syntax};

/// What a draft calls the document.
pub const PARAMETER: &str = "doc";
pub const PLACEHOLDER: &str = "// Change the document in place, or return a new one.";

pub fn script(layout: &Layout, files: &Files, version: &Version, body: &[String]) -> Result<TextFile, Finding> {
    let indented = |margin: &str| body.iter().map(|line| format!("{margin}{line}\n")).collect::<String>();
    let key = if version.integer().is_some() { version.to_string() } else { format!("'{version}'") };
    let member = |path: &str| format!("  {key}({}) {{\n{}  }},\n", parameter(path), indented("    "));
    match layout {
        Layout::Empty => Ok(TextFile::new(
            FIRST_SCRIPT,
            format!("{} {{\n{}}};\n", export(files, FIRST_SCRIPT, None), member(FIRST_SCRIPT)),
        )),
        Layout::Folder(scripts) => {
            let flat = scripts.iter().map(|(_, path)| path).rfind(|path| syntax::module_stem(path) != Some("index"));
            let last = flat.unwrap_or(&scripts[0].1);
            let path = path_in(folder_of(last), &format!("{version}.{}", last.rsplit('.').next().unwrap_or("js")));
            let head = export(files, &path, Some(last));
            let end = if head.ends_with('=') { ";" } else { "" };
            Ok(TextFile::new(&path, format!("{head} function ({}) {{\n{}}}{end}\n", parameter(&path), indented("  "))))
        }
        Layout::Module(path) => {
            let text = with_member(&files.text(path)?, &Outline::of(layout, files), &key, &member(path));
            let message = format!(
                "A draft adds a function to the object that holds them by version, and {path} has no such object."
            );
            Ok(TextFile::new(path, text.ok_or_else(|| codes::UNREADABLE_BUNDLE.finding(message))?))
        }
    }
}

fn parameter(path: &str) -> String {
    [PARAMETER, if path.ends_with("ts") { ": any" } else { "" }].concat()
}

/// In the manner of the script `like`, or else of the package.
fn export(files: &Files, path: &str, like: Option<&str>) -> &'static str {
    let is_common_js = match like.and_then(|like| files.text(like).ok()) {
        Some(text) => text.contains("exports"),
        None => {
            path.ends_with(".js")
                && files.json("package.json").is_ok_and(|package| package["type"].as_str() != Some("module"))
        }
    };
    if is_common_js { "module.exports =" } else { "export default" }
}

/// Also raises the version that the module states.
fn with_member(text: &str, outline: &Outline, key: &str, member: &str) -> Option<String> {
    let (table, last_end) = outline.table?;
    let close = table.end as usize - "}".len();
    let kept = text[..close].trim_end_matches([' ', '\t']);
    let added = [if kept.ends_with('\n') { "" } else { "\n" }, member].concat();
    let mut edits = vec![(kept.len()..close, if text.contains("\r\n") { added.replace('\n', "\r\n") } else { added })];
    let comments = Regex::new(r"(?s)/\*.*?\*/|//[^\n]*").expect("it is a pattern");
    let lacks_comma = |end: &usize| !comments.replace_all(&text[*end..close], "").contains(',');
    edits.extend(last_end.map(|end| end as usize).filter(lacks_comma).map(|end| (end..end, ",".to_owned())));
    edits.extend(outline.stated.as_ref().map(|(_, span)| (span.start as usize..span.end as usize, key.to_owned())));
    edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
    let mut text = text.to_owned();
    edits.into_iter().for_each(|(range, new)| text.replace_range(range, &new));
    Some(text)
}
