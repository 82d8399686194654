//! The line that a script lacks: how a finding proposes it, and how it gets into the script.

use super::{
    draft,
    gap::Gap,
    migration::ModelMigration,
    name::{self, NameKind},
    script::{DROPPED, RenameLine, RenameScript},
    syntax,
    version::DbVersion,
};
use crate::Remedy;

pub struct MissingLine<'a> {
    pub kind: NameKind,
    /// The name that the element has after the script.
    pub from: &'a str,
    /// The change of the newest block that gave it that name.
    pub newest: Option<&'a RenameLine>,
    pub successor: Option<&'a str>,
    pub is_sure: bool,
}

impl MissingLine<'_> {
    /// A sentence without its full stop, and the remedy that carries it out.
    pub fn proposal(&self, gap: &Gap) -> (String, Vec<Remedy>) {
        let Self { kind, from, newest, successor, is_sure } = *self;
        let (script, start) = (gap.migration.script, &gap.migration.start);
        let block = script.open_version(start);
        let add = |line: &str| {
            vec![Remedy::AddLine { path: script.path.clone(), block: block.to_string(), line: line.to_owned() }]
        };
        let Some(to) = successor else {
            let comment = format!("{DROPPED} {from}");
            return (
                format!("Rename it to its new name or, if it is deleted on purpose, add `{comment}`"),
                add(&comment),
            );
        };
        let line = name::line(kind, newest.map_or(from, |by| &by.from.name), to);
        let done = script.blocks.iter().filter(|block| block.version <= *start).flat_map(|block| &block.renames);
        let mut misplaced = done.filter(|other| other.kind == kind && other.from.name == from && other.to.name == to);
        match misplaced.next() {
            _ if !syntax::accepts(&line) => {
                (format!("The grammar cannot spell `{line}`, so keep the old name"), Vec::new())
            }
            _ if newest.is_some() => (format!("The line should probably be `{line}`"), Vec::new()),
            Some(other) => {
                let (version, number) = (&other.version, other.position.line);
                let cause = format!(
                    "`{line}` is on line {number}, in V{version}, which a database at {start} does not apply again"
                );
                (format!("{cause}. Move it to V{block}"), Vec::new())
            }
            None if let Some(caveat) = caveat(gap.migration, kind, from) => {
                (format!("If it was renamed, add `{line}`. {caveat}"), add(&line))
            }
            None if is_sure => (format!("Add `{line}`"), add(&line)),
            None => (format!("If it was renamed, add `{line}`"), add(&line)),
        }
    }
}

/// A warning without its full stop, where a block that this database has had renames another element of the same name.
pub fn caveat(migration: &ModelMigration, kind: NameKind, from: &str) -> Option<String> {
    let done = migration.script.blocks.iter().filter(|block| block.version <= migration.start);
    let mut lines = done.flat_map(|block| block.of(kind)).rev();
    let earlier =
        lines.find(|line| line.from.name == from || line.to.name == from).filter(|line| line.from.name == from)?;
    let (number, version) = (earlier.position.line, &earlier.version);
    Some(format!(
        "Line {number} renames that name too, so remove it once no database is below {version}: one that gets both does not start"
    ))
}

/// The script with this line at the end of the block, which is added if it is not there. `None` for a block that is
/// never closed.
pub fn insert(text: &str, block: &str, line: &str) -> Option<String> {
    let version: DbVersion = block.parse().ok()?;
    let script = RenameScript::parse("", text);
    let Some(block) = script.blocks.iter().find(|block| block.version == version) else {
        return Some(draft::appended(text, &draft::block(&version, &[line.to_owned()])));
    };
    let (before, after) = text.split_at(block.end?.offset_in(text));
    if before[block.position.offset_in(text)..].lines().any(|other| other.trim() == line) {
        return Some(text.to_owned());
    }
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let kept = before.trim_end_matches([' ', '\t']);
    let gap = if kept.ends_with('\n') { "" } else { line_end };
    Some(format!("{kept}{gap}    {line}{line_end}{after}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    const LINE: &str = "CLASS A.B -> A.C";

    #[test]
    fn a_line_ends_its_block_and_all_else_stays() {
        for (before, after) in [
            ("", "V2 {\n    CLASS A.B -> A.C\n}\n"),
            ("V1 {}", "V1 {}\n\nV2 {\n    CLASS A.B -> A.C\n}\n"),
            ("V2.0 {} // }\nV1 {}", "V2.0 {\n    CLASS A.B -> A.C\n} // }\nV1 {}"),
            ("V2 {\r\n  // я }\r\n}\r\n", "V2 {\r\n  // я }\r\n    CLASS A.B -> A.C\r\n}\r\n"),
        ] {
            assert_eq!(insert(before, "2", LINE).as_deref(), Some(after));
            assert_eq!(insert(after, "2", LINE).as_deref(), Some(after), "a second click adds nothing");
        }
        assert_eq!(insert("V2 { CLASS A.X -> A.Y", "2", LINE), None);
    }
}
