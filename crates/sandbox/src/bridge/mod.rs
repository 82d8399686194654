//! Moves values into the interpreter and back, without JSON text in between.

mod export;
mod import;

use foldhash::HashMap;
use mstudio_document::{Number, Text, Value};
use rquickjs::{Persistent, Result};

pub use export::{Exported, Loss};

use crate::{
    process::watchdog,
    raw::{Atom, Context, Kind, Raw},
};

/// More keys than this are taken to be data, such as ids, and are dropped between documents.
const MOST_KEYS: usize = 4096;

/// What a realm remembers between crossings.
pub(crate) struct Bridge {
    atoms: HashMap<Text, Atom>,
    keys: HashMap<Atom, Text>,
    to_json: Atom,
    length: Atom,
    object_class: u32,
    array_class: u32,
    document: u64,
    rounded: Rounded,
}

/// Integers that JavaScript rounded on the way in, so that they can return with their own digits.
#[derive(Default)]
struct Rounded {
    /// By the bits of the double. `None` where several integers share it.
    numbers: HashMap<u64, Option<Number>>,
    /// The containers that hold them, by address, kept alive so that the address stays theirs.
    holders: HashMap<usize, (Persistent<rquickjs::Value<'static>>, Value)>,
}

impl Bridge {
    pub fn new(context: Context<'_>) -> Result<Self> {
        let class = |value: Raw<'_>| if let Kind::Object(class) = value.kind() { class } else { 0 };
        Ok(Self {
            atoms: HashMap::default(),
            keys: HashMap::default(),
            to_json: context.atom(&context.string("toJSON")?)?,
            length: context.atom(&context.string("length")?)?,
            object_class: class(context.object()?),
            array_class: class(context.array(std::iter::empty())?),
            document: watchdog::document(),
            rounded: Rounded::default(),
        })
    }

    /// Keeps memory flat in a realm that serves many documents.
    fn forget_earlier_documents(&mut self, context: Context<'_>) {
        if std::mem::replace(&mut self.document, watchdog::document()) == self.document {
            return;
        }
        self.rounded.numbers.clear();
        self.rounded.holders.clear();
        if self.atoms.len() > MOST_KEYS {
            self.keys.clear();
            self.atoms.drain().for_each(|(_, atom)| context.free_atom(atom));
        }
    }

    fn atom(&mut self, context: Context<'_>, key: &Text) -> Result<Atom> {
        if let Some(atom) = self.atoms.get(key) {
            return Ok(*atom);
        }
        let atom = context.atom(&string(context, key)?)?;
        self.atoms.insert(key.clone(), atom);
        self.keys.insert(atom, key.clone());
        Ok(atom)
    }

    fn key(&mut self, context: Context<'_>, atom: Atom) -> Result<Text> {
        if let Some(key) = self.keys.get(&atom) {
            return Ok(key.clone());
        }
        let key = text(&context.atom_string(atom)?)?;
        self.atom(context, &key)?;
        Ok(key)
    }
}

fn string<'a>(context: Context<'a>, text: &Text) -> Result<Raw<'a>> {
    if text.is_plain() { context.string(text) } else { context.string_from_utf16(&text.to_utf16()) }
}

pub(crate) fn text(string: &Raw<'_>) -> Result<Text> {
    match string.with_bytes(|bytes| str::from_utf8(bytes).ok().map(Text::from))? {
        Some(text) => Ok(text),
        None => Ok(Text::from_utf16(&string.to_utf16()?)),
    }
}
