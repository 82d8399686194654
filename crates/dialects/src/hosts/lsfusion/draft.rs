//! Writes the block that a script lacks between the old model and the new one.

use super::{
    checks::{column_left_behind, name_taken, name_unresolved},
    gap::{Gap, MissingElement},
    missing_line, name,
    script::DROPPED,
    syntax,
    version::DbVersion,
};
use crate::{Severity, markers::QUESTION};

/// The whole script: what the author wrote stays as it is, and the new block follows it.
pub fn script(gap: &Gap) -> String {
    let (migration, lines) = (gap.migration, lines(gap));
    let version = gap.new.and_then(|new| new.version.clone()).filter(|version| *version > migration.version);
    let block = if lines.is_empty() && version.is_none() {
        format!("// Nothing is missing: each name of {} is in the new model, or is renamed above.\n", migration.start)
    } else {
        block(&version.unwrap_or_else(|| migration.version.next()), &lines)
    };
    appended(&migration.script.text, &block)
}

/// After a blank line, and with the text's own line ends.
pub fn appended(text: &str, block: &str) -> String {
    let gap = match text.chars().last() {
        None => "",
        Some('\n') => "\n",
        Some(_) => "\n\n",
    };
    let added = [gap, block].concat();
    [text, &if text.contains("\r\n") { added.replace('\n', "\r\n") } else { added }].concat()
}

pub fn block(version: &DbVersion, lines: &[String]) -> String {
    let body: String = lines.iter().map(|line| format!("    {line}\n")).collect();
    format!("V{version} {{\n{body}}}\n")
}

fn lines(gap @ &Gap { migration, .. }: &Gap) -> Vec<String> {
    let mut gone = gap.missing.clone();
    // An object that only followed its class is where it belongs, but has no line of its own yet.
    for (at, state) in migration.states.iter().enumerate() {
        if state.carried_by.is_some() && migration.folded_name(at) != state.element.name && !gap.absent.contains(&at) {
            gone.push(MissingElement { at, successor: Some(&state.element.name), is_sure: true });
        }
    }
    gone.sort_by_key(|gone| (migration.states[gone.at].element.kind, gone.at));
    let left_behind = column_left_behind::causes(migration);
    let mut lines = Vec::new();
    for MissingElement { at, successor, is_sure } in gone {
        let (element, from) = (&migration.model.elements[at], migration.folded_name(at));
        if migration.script.is_dropped(from) {
            continue;
        }
        let (fate, noun) = (gap.fate(at), element.kind.noun());
        let mut ask = |text: String| lines.push(format!("// {QUESTION} {text}"));
        match successor.map(|to| name::line(element.kind, from, to)) {
            // A second line for the same name would stop the server.
            _ if left_behind.contains_key(&at) => {
                let line = left_behind[&at].position.line;
                ask(format!("Should the PROPERTY change of {from} on line {line} be STORED? As it is, {fate}."));
            }
            Some(line) if !syntax::accepts(&line) => {
                ask(format!("The grammar cannot spell `{line}`. Can the old name stay? If not, {fate}."));
            }
            Some(line) if let Some(caveat) = missing_line::caveat(migration, element.kind, from) => {
                ask(format!("Was this {noun} renamed? {caveat}."));
                lines.push(line);
            }
            Some(line) if is_sure => lines.push(line),
            Some(line) => {
                ask(format!("Was this {noun} renamed? If it was deleted, remove the next line."));
                lines.push(line);
            }
            None => {
                ask(format!("Was this {noun} deleted? Then {fate}. If not, write its rename here."));
                lines.push(format!("{DROPPED} {from}"));
            }
        }
    }
    let open = [name_taken::check(gap), name_unresolved::findings(gap)].concat();
    let open = open.into_iter().filter(|finding| finding.severity != Severity::Note);
    lines.extend(open.map(|finding| format!("// {QUESTION} {}", finding.message.replace(['\r', '\n'], " "))));
    lines
}
