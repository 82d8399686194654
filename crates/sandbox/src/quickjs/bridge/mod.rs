//! Moves values into the interpreter and back, without JSON text in between.

mod export;
mod given;
mod import;
mod lazy;
mod marks;

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use foldhash::HashMap;
use mstudio_document::Text;
use rquickjs::Result;

use crate::{
    MEMORY_BYTES,
    process::watchdog,
    raw::{Atom, Budget, Context, ExoticClass, HeldValue, Raw, ValueKind},
    values::{CopySources, LongNumbers},
};

/// More keys than this are taken to be data, such as ids, and are dropped between documents.
const MOST_KEYS: usize = 4096;

/// What a realm remembers from one import or export of a value to the next.
pub(crate) struct Bridge {
    atoms: RefCell<HashMap<Text, Atom>>,
    keys: RefCell<HashMap<Atom, Text>>,
    to_json: Atom,
    length: Atom,
    /// An empty array and an empty object, which show what all others inherit.
    blanks: [HeldValue; 2],
    /// The class ids of an array, a plain object and a lazy object.
    classes: [u32; 3],
    lazy_class: ExoticClass<lazy::Lazy>,
    budget: Rc<Budget>,
    document: Cell<u64>,
    long_numbers: RefCell<LongNumbers>,
    /// They know an object by its address.
    sources: RefCell<CopySources>,
    /// No other object gets the address of one that is held.
    held_sources: RefCell<Vec<HeldValue>>,
    /// Only in a traced run.
    given: RefCell<Option<given::GivenObjects>>,
}

impl Bridge {
    pub fn new(context: Context<'_>, budget: Rc<Budget>) -> Result<Self> {
        let class = |value: &Raw<'_>| if let ValueKind::Object(class) = value.kind() { class } else { 0 };
        let (array, object, lazy_class) =
            (context.array([].into_iter())?, context.object()?, ExoticClass::new(context)?);
        Ok(Self {
            atoms: RefCell::default(),
            keys: RefCell::default(),
            to_json: context.atom(&context.string("toJSON")?)?,
            length: context.atom(&context.string("length")?)?,
            blanks: [array.hold(), object.hold()],
            classes: [class(&array), class(&object), lazy_class.id()],
            lazy_class,
            budget,
            document: watchdog::document().into(),
            long_numbers: RefCell::default(),
            sources: RefCell::default(),
            held_sources: RefCell::default(),
            given: RefCell::default(),
        })
    }

    pub fn length_key(&self) -> Atom {
        self.length
    }

    /// Keeps memory flat in a realm that serves many documents.
    fn forget_earlier_documents(&self, context: Context<'_>) {
        if self.document.replace(watchdog::document()) == watchdog::document() {
            return;
        }
        self.budget.limit.set(MEMORY_BYTES);
        self.long_numbers.borrow_mut().forget();
        self.sources.take();
        self.held_sources.take();
        if self.atoms.borrow().len() >= MOST_KEYS {
            self.keys.take();
            self.atoms.take().into_values().for_each(|atom| context.free_atom(atom));
        }
    }

    fn atom(&self, context: Context<'_>, key: &Text) -> Result<Atom> {
        if let Some(atom) = self.atoms.borrow().get(key) {
            return Ok(*atom);
        }
        let atom = context.atom(&string(context, key)?)?;
        self.atoms.borrow_mut().insert(key.clone(), atom);
        self.keys.borrow_mut().insert(atom, key.clone());
        Ok(atom)
    }

    /// Lends a key's text. A symbol has none.
    fn with_key<T>(&self, context: Context<'_>, atom: Atom, read: impl FnOnce(&Text) -> T) -> Result<Option<T>> {
        if let Some(key) = self.keys.borrow().get(&atom) {
            return Ok(Some(read(key)));
        }
        let value = context.atom_value(atom)?;
        let ValueKind::String = value.kind() else { return Ok(None) };
        let key = text(&value)?;
        if self.atoms.borrow().len() < MOST_KEYS {
            self.atom(context, &key)?;
        }
        Ok(Some(read(&key)))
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
