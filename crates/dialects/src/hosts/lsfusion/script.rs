//! A `migration.script` as the platform holds it: one block for each version, lowest first.

use std::collections::HashMap;

use mstudio_document::{Encoding, Position, decode};
use mstudio_sandbox::Location;

use super::{
    name::NameKind,
    syntax::{self, SyntaxFault},
    version::DbVersion,
};

/// Begins a comment that names an element which is deleted on purpose.
pub const DROPPED: &str = "// dropped:";

/// One side of a rename.
#[derive(Debug)]
pub struct Side {
    pub name: String,
    /// See [`NameKind::key`].
    pub key: String,
    pub position: Position,
}

#[derive(Debug)]
pub struct RenameLine {
    pub kind: NameKind,
    pub from: Side,
    pub to: Side,
    pub version: DbVersion,
    pub position: Position,
}

impl RenameLine {
    /// A `STORED PROPERTY` change is a `PROPERTY` change too.
    pub fn counts_as(&self, kind: NameKind) -> bool {
        self.kind == kind || (self.kind, kind) == (NameKind::Stored, NameKind::Property)
    }
}

#[derive(Debug)]
pub struct Block {
    pub version: DbVersion,
    pub position: Position,
    /// Of its closing brace.
    pub end: Option<Position>,
    pub renames: Vec<RenameLine>,
}

impl Block {
    pub fn of(&self, kind: NameKind) -> impl DoubleEndedIterator<Item = &RenameLine> {
        self.renames.iter().filter(move |rename| rename.counts_as(kind))
    }
}

pub struct RenameScript {
    pub path: String,
    pub text: String,
    pub blocks: Vec<Block>,
    /// What the platform would refuse. The blocks hold all that could be read past it.
    pub faults: Vec<SyntaxFault>,
    /// The old version's number, where that is known.
    pub released: Option<DbVersion>,
    /// How many comments drop each name.
    dropped: HashMap<String, usize>,
}

impl RenameScript {
    /// The script of a bundle, where it has one that can be opened.
    pub fn of(root: &crate::Root) -> Option<Self> {
        super::script_in(root).and_then(|path| Some(Self::read(&path, &root.files.bytes(&path).ok()?)))
    }

    pub fn read(path: &str, bytes: &[u8]) -> Self {
        let encoding = Encoding::of(bytes);
        // Only a comment can hold more than ASCII, and the platform skips it in any code page.
        let lossy = |_| String::from_utf8_lossy(&bytes[encoding.mark().len()..]);
        let mut script = Self::parse(path, &decode(bytes).map_or_else(lossy, |(text, _)| text));
        let refusal = match encoding {
            Encoding::Utf8WithMark => "The file begins with a byte-order mark. Save it as UTF-8 without one",
            Encoding::Utf16 { .. } => "The file is UTF-16. Save it as UTF-8 without a byte-order mark",
            _ => return script,
        };
        script.faults.insert(0, SyntaxFault { message: refusal.to_owned(), position: Position::START });
        script
    }

    pub fn parse(path: &str, text: &str) -> Self {
        let (mut written, faults) = syntax::parse(text);
        written.sort_by(|left, right| left.version.cmp(&right.version));
        let mut blocks: Vec<Block> = Vec::new();
        for block in written {
            match blocks.last_mut() {
                Some(last) if last.version == block.version => last.renames.extend(block.renames),
                _ => blocks.push(block),
            }
        }
        let mut dropped = HashMap::new();
        for name in text.lines().filter_map(|line| line.split_once(DROPPED)?.1.split_whitespace().next()) {
            *dropped.entry(name.to_owned()).or_default() += 1;
        }
        Self { path: path.into(), text: text.into(), blocks, faults, released: None, dropped }
    }

    /// A comment that the old script had too is about an earlier element, if the old version has one of that name.
    pub fn forget_old_comments(&mut self, old: &Self, is_in_old_version: impl Fn(&str) -> bool) {
        self.dropped
            .retain(|name, count| old.dropped.get(name).is_none_or(|then| *count > *then || !is_in_old_version(name)));
    }

    /// The blocks that a database at this version has yet to get.
    pub fn above(&self, version: &DbVersion) -> &[Block] {
        &self.blocks[self.blocks.partition_point(|block| block.version <= *version)..]
    }

    pub fn highest(&self) -> Option<&DbVersion> {
        self.blocks.last().map(|block| &block.version)
    }

    /// The versions that differ in the blocks above them. Any other gets the same blocks as the next lower of these.
    pub fn starting_versions(&self) -> Vec<DbVersion> {
        let of_blocks = self.above(&DbVersion::first()).iter().map(|block| block.version.clone());
        std::iter::once(DbVersion::first()).chain(of_blocks).collect()
    }

    pub fn is_dropped(&self, name: &str) -> bool {
        self.dropped.contains_key(name)
    }

    pub fn dropped(&self) -> impl Iterator<Item = &str> {
        self.dropped.keys().map(String::as_str)
    }

    /// The block for a line that must reach a database at `start`: the newest, or a new one if that is released.
    pub fn open_version(&self, start: &DbVersion) -> DbVersion {
        let applied = self.released.as_ref().unwrap_or(start).max(start);
        self.highest().filter(|highest| *highest > applied).cloned().unwrap_or_else(|| applied.next())
    }

    pub fn place(&self, position: Position) -> Location {
        Location::new(&self.path, position)
    }

    /// Where a missing line belongs.
    pub fn newest_place(&self) -> Option<Location> {
        self.blocks.last().map(|block| self.place(block.position))
    }
}
