//! A draft for a bundle that has an `index.mjs`. It only adds text.
//!
//! A state machine with no function gets the drafted one. Whether a function that exists covers this upgrade cannot be
//! known, so its drafted one stands uncalled, under a question.

use mstudio_sandbox::parse_script;
use oxc::{
    allocator::Allocator,
    ast::ast::{ExportDefaultDeclarationKind, Statement},
};

use super::{INDEX, bundle::UNKNOWN_BUNDLE, draft, release::Release};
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

/// The offset just after the `{` of `export default {`.
fn start_of_entries(text: &str) -> Option<usize> {
    let allocator = Allocator::default();
    parse_script(&allocator, INDEX, text).ok()?.program.body.iter().find_map(|statement| match statement {
        Statement::ExportDefaultDeclaration(export) => match &export.declaration {
            ExportDefaultDeclarationKind::ObjectExpression(object) => Some(object.span.start as usize + 1),
            _ => None,
        },
        _ => None,
    })
}

/// The support functions that `drafted` calls, after it, under names that the script does not use.
fn with_support(mut drafted: String, script: &str) -> String {
    for (call, function) in draft::FUNCTIONS {
        if drafted.contains(call) {
            drafted = format!("{drafted}\n{function}");
            drafted = drafted.replace(call, &(unused_name(script, call.trim_end_matches('(')) + "("));
        }
    }
    drafted
}

/// `links` are the state machines that `script` has functions for.
pub fn script(script: &str, links: &[&str], old: &Release, new: &Release) -> Result<String, Finding> {
    let [from, to] = [old, new].map(|release| release.version.as_deref().unwrap_or_default());
    let heading = comment(&format!("Drafted for the upgrade from {from} to {to}."));
    let refuse = |message: String| Err(codes::UNREADABLE_BUNDLE.finding(message));
    let bodies = draft::bodies(old, new);
    if script.contains(&heading) {
        return refuse(format!("{INDEX} has the draft from {from} to {to} already."));
    } else if bodies.is_empty() {
        return refuse(format!("No state machine needs a function to get from {from} to {to}."));
    }
    let (entries_at, mut entries, mut drafted) = (start_of_entries(script), String::new(), heading + "\n");
    for (machine, lines) in bodies {
        let wanted = format!("{machine}_from_{from}").replace(|letter| !is_in_word(letter), "_");
        let name =
            unused_name(&[script, &drafted].concat(), wanted.trim_start_matches(|first: char| first.is_numeric()));
        let (versions, entry) = (format!("[{}, '{}']", single_quoted(from), UNKNOWN_BUNDLE.1), draft::key_of(machine));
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
        let guard = format!("if (!{versions}.includes(element.bundle.version)) return");
        drafted.push_str(&format!("async function {name}(element) {{\n  {guard}\n{lines}}}\n"));
    }
    let (head, rest) = script.split_at(entries_at.unwrap_or(0));
    let gap = if script.ends_with('\n') { "\n" } else { "\n\n" };
    Ok([head, &entries, rest, gap, &with_support(drafted, script)].concat())
}
