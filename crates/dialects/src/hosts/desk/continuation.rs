//! A draft for an `index.mjs` that the author has begun for this very upgrade. It only adds text.
//!
//! A state machine with no function gets the drafted one. Whether a function that exists covers this upgrade cannot be
//! known, so its drafted one stands uncalled, under a question.

use mstudio_sandbox::parse_script;
use oxc::{allocator::Allocator, ast::ast::Statement, span::GetSpan};

use super::{INDEX, draft, release::Release};
use crate::{
    Finding, codes,
    shared::drafting::{comment, question, single_quoted},
};

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '$')
}

/// `wanted`, or that with a number, whichever `text` does not have as a word.
fn unused_name(text: &str, wanted: &str) -> String {
    let mut names = (1..).map(|count| if count == 1 { wanted.to_owned() } else { format!("{wanted}{count}") });
    names.find(|name| text.split(|letter| !is_in_word(letter)).all(|word| word != name)).unwrap_or_default()
}

/// The offsets at which the value after `export default` begins and ends.
pub(super) fn default_export(text: &str) -> Option<(usize, usize)> {
    let allocator = Allocator::default();
    parse_script(&allocator, INDEX, text).ok()?.program.body.iter().find_map(|statement| match statement {
        Statement::ExportDefaultDeclaration(export) => {
            export.declaration.as_expression().map(|value| (value.span().start as usize, value.span().end as usize))
        }
        _ => None,
    })
}

/// The offset just after the `{` of `export default {`.
fn start_of_entries(text: &str) -> Option<usize> {
    default_export(text).filter(|(start, _)| text[*start..].starts_with('{')).map(|(start, _)| start + 1)
}

/// The support functions that `drafted` calls, after it, under names that the script does not use. One that an earlier
/// draft left in the script is called as it is.
pub(super) fn with_support(mut drafted: String, script: &str, more: &[(&str, &str)]) -> String {
    let script = script.replace("\r\n", "\n");
    for (call, function) in more.iter().chain(&draft::FUNCTIONS) {
        if drafted.contains(call) && !script.contains(function) {
            drafted = format!("{drafted}\n{function}");
            drafted = drafted.replace(call, &(unused_name(&script, call.trim_end_matches('(')) + "("));
        }
    }
    drafted
}

pub(super) fn heading(from: &str, to: &str) -> String {
    comment(&format!("Drafted for the upgrade from {from} to {to}."))
}

pub(super) fn function_name(script: &str, machine: &str, from: &str) -> String {
    let wanted = format!("{machine}_from_{from}").replace(|letter| !is_in_word(letter), "_");
    unused_name(script, wanted.trim_start_matches(|first: char| first.is_numeric()))
}

/// `links` are the state machines that `script` has functions for.
pub fn script(script: &str, links: &[&str], old: &Release, new: &Release) -> Result<String, Finding> {
    let [from, to] = [old, new].map(|release| release.version.as_deref().unwrap_or_default());
    let heading = heading(from, to);
    let refuse = |message: String| Err(codes::UNREADABLE_BUNDLE.finding(message));
    let bodies = draft::bodies(old, new);
    if script.contains(&heading) {
        return refuse(format!("{INDEX} has the draft from {from} to {to} already."));
    } else if bodies.is_empty() {
        return refuse(format!("No state machine needs a function to get from {from} to {to}."));
    }
    let (entries_at, mut entries, mut drafted) = (start_of_entries(script), String::new(), heading + "\n");
    for (machine, lines) in bodies {
        let name = function_name(&[script, &drafted].concat(), machine, from);
        let entry = draft::key_of(machine);
        drafted.push('\n');
        match (links.contains(&machine), entries_at) {
            (true, _) => {
                let asked = format!("{machine} has a function. Does it cover {from}? If not, call this one from it.");
                drafted.extend([&question(&asked), "\n"]);
            }
            (false, Some(_)) => entries.push_str(&format!("\n  {entry}: {name},")),
            (false, None) => drafted.extend([&question(&format!("Export this function as {entry}.")), "\n"]),
        }
        let lines: String = lines.iter().map(|line| format!("  {line}\n")).collect();
        let guard = format!("if (isBefore({}, element.bundle.version)) return", single_quoted(from));
        drafted.push_str(&format!("async function {name}(element) {{\n  {guard}\n{lines}}}\n"));
    }
    let (head, rest) = script.split_at(entries_at.unwrap_or(0));
    let gap = if script.ends_with('\n') { "\n" } else { "\n\n" };
    Ok([head, &entries, rest, gap, &with_support(drafted, script, &[])].concat())
}
