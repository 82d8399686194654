//! An object of a document as a script sees it. A member is built when it is first read, so what a
//! script never looks at costs nothing on the way in, and nothing on the way out.

use std::{
    cell::RefCell,
    rc::{Rc, Weak},
    sync::Arc,
};

use mstudio_document::{Object, Text, Value};
use rquickjs::Result;

use super::Bridge;
use crate::{
    raw::{Atom, Context, Exotic, HeldValue, Raw},
    values::may_be_index,
};

/// An object that gains more keys than this is better off as a plain one.
const MOST_ADDED_KEYS: usize = 16;

pub(super) struct Lazy {
    bridge: Weak<Bridge>,
    pub source: Arc<Object>,
    touched: RefCell<Touched>,
}

#[derive(Default)]
struct Touched {
    /// Empty at first. Then one for each of the source's members, and one for each added key.
    slots: Vec<Slot>,
    added: Vec<Text>,
}

enum Slot {
    Unread,
    /// The source's string, which no script can change.
    Text(HeldValue),
    Live(HeldValue),
    Deleted,
}

pub(super) enum LazyMember<'a> {
    /// The member still has the source's value.
    Kept,
    Live(Text, Raw<'a>),
    Deleted,
}

/// JavaScript lists keys that look like indices first, which is left to a plain object.
impl Lazy {
    pub fn new(bridge: &Rc<Bridge>, source: Arc<Object>) -> Self {
        Self { bridge: Rc::downgrade(bridge), source, touched: RefCell::default() }
    }

    /// How many places [`Self::member`] knows, which is 0 while all is as in the source.
    pub fn reach(&self) -> usize {
        self.touched.borrow().slots.len()
    }

    pub fn member<'a>(&self, context: Context<'a>, place: usize) -> LazyMember<'a> {
        let touched = self.touched.borrow();
        match &touched.slots[place] {
            Slot::Unread | Slot::Text(_) => LazyMember::Kept,
            Slot::Deleted => LazyMember::Deleted,
            Slot::Live(held) => {
                let members = self.source.members();
                let key = members.get(place).map_or_else(|| &touched.added[place - members.len()], |(key, _)| key);
                LazyMember::Live(key.clone(), held.get(context))
            }
        }
    }

    fn bridge(&self) -> Rc<Bridge> {
        self.bridge.upgrade().expect("no script runs after its realm has ended")
    }

    fn place(&self, bridge: &Bridge, context: Context<'_>, key: Atom) -> Result<Option<usize>> {
        let place = bridge.with_key(context, key, |key| {
            let touched = self.touched.borrow();
            let added = touched.added.iter().rposition(|name| name == key).map(|at| self.source.len() + at);
            added.or_else(|| self.source.position(key)).filter(|&place| !touched.is_deleted(place))
        });
        Ok(place?.flatten())
    }

    fn put(&self, place: usize, slot: Slot) {
        let slots = &mut self.touched.borrow_mut().slots;
        if slots.is_empty() {
            slots.reserve_exact(self.source.len() + 2);
            slots.resize_with(self.source.len(), || Slot::Unread);
        }
        match slots.get_mut(place) {
            Some(existing) => *existing = slot,
            None => slots.push(slot),
        }
    }
}

impl Touched {
    fn is_deleted(&self, place: usize) -> bool {
        matches!(self.slots.get(place), Some(Slot::Deleted))
    }
}

impl Exotic for Lazy {
    fn has(&self, context: Context<'_>, key: Atom) -> Result<bool> {
        Ok(self.place(&self.bridge(), context, key)?.is_some())
    }

    fn get<'a>(&self, context: Context<'a>, key: Atom) -> Result<Option<Raw<'a>>> {
        let bridge = self.bridge();
        let Some(place) = self.place(&bridge, context, key)? else { return Ok(None) };
        if let Some(Slot::Text(held) | Slot::Live(held)) = self.touched.borrow().slots.get(place) {
            return Ok(Some(held.get(context)));
        }
        let member = &self.source.members()[place].1;
        let value = bridge.build(context, member)?;
        match member {
            Value::String(_) => self.put(place, Slot::Text(value.hold())),
            Value::Array(_) | Value::Object(_) => self.put(place, Slot::Live(value.hold())),
            _ => {}
        }
        Ok(Some(value))
    }

    fn set(&self, context: Context<'_>, key: Atom, value: &Raw<'_>, may_add: bool) -> Result<bool> {
        let bridge = self.bridge();
        let place = match self.place(&bridge, context, key)? {
            Some(place) => place,
            None => {
                let key = bridge.with_key(context, key, Text::clone)?;
                let added = &mut self.touched.borrow_mut().added;
                let fits = |key: &Text| may_add && added.len() < MOST_ADDED_KEYS && !may_be_index(key);
                let Some(key) = key.filter(fits) else { return Ok(false) };
                added.push(key);
                self.source.len() + added.len() - 1
            }
        };
        self.put(place, Slot::Live(value.hold()));
        Ok(true)
    }

    fn delete(&self, context: Context<'_>, key: Atom) -> Result<()> {
        if let Some(place) = self.place(&self.bridge(), context, key)? {
            self.put(place, Slot::Deleted);
        }
        Ok(())
    }

    fn keys(&self, context: Context<'_>) -> Result<Vec<Atom>> {
        let (bridge, touched) = (self.bridge(), self.touched.borrow());
        let keys = self.source.keys().chain(&touched.added).enumerate();
        keys.filter(|(place, _)| !touched.is_deleted(*place)).map(|(_, key)| bridge.atom(context, key)).collect()
    }

    fn each_held(&self, mut visit: impl FnMut(&HeldValue)) {
        for slot in &self.touched.borrow().slots {
            if let Slot::Live(held) = slot {
                visit(held);
            }
        }
    }
}
