//! Who wrote what in the present step. The probes fill it in through [`natives`], and [`search`] reads it.
//!
//! It knows objects by their addresses, and holds each one so that no other object gets that address.

mod natives;
mod originals;
mod plain;
mod search;

use std::{cell::Cell, rc::Rc};

use foldhash::HashMap;
pub(crate) use natives::install;
use originals::Originals;

use crate::{
    quickjs::bridge::Bridge,
    raw::{Atom, HeldValue, Identity, OwnedAtom, Raw},
};

/// Later writes are not noted, so that a busy script stays within its memory.
const MOST_WRITES: usize = 1_000_000;
/// The same for the objects that a script makes, most of which it would otherwise drop again.
const MOST_BIRTHS: usize = 200_000;

/// An index into [`Ledger::writes`]. A later write has a larger one.
type WriteId = u32;

/// One of the script's calls that is in progress.
struct OpenCall {
    site: u32,
    /// Made when a write first needs it.
    chain: Option<Rc<CallChain>>,
}

struct CallChain {
    site: u32,
    caller: Option<Rc<CallChain>>,
}

/// A long chain would otherwise be dropped by recursion.
impl Drop for CallChain {
    fn drop(&mut self) {
        let mut next = self.caller.take();
        while let Some(mut only) = next.and_then(Rc::into_inner) {
            next = only.caller.take();
        }
    }
}

/// The place in the script that is behind a write.
#[derive(Clone)]
struct Author {
    /// `None` in a built-in or a package.
    site: Option<u32>,
    /// The innermost of the script's calls that was in progress.
    call: Option<Rc<CallChain>>,
    /// The write is an object or array literal, or one of its properties.
    is_literal: bool,
    /// The value may come from another object, whose writer then counts.
    may_copy: bool,
}

struct Write {
    author: Author,
    holder: HeldValue,
    /// Absent for a birth, and for a write to an array.
    key: Option<OwnedAtom>,
    /// Absent for a deletion too.
    value: Option<HeldValue>,
    /// A later write went to the same key.
    is_overwritten: bool,
}

/// What one write did to an array, whose items change places.
#[derive(Default)]
struct ItemEffect<'a> {
    /// `None` is a hole.
    added: Vec<Option<Raw<'a>>>,
    removed: Vec<Raw<'a>>,
    reorders: bool,
    shortens: bool,
}

/// The last write of each kind to one array.
#[derive(Default)]
struct ArrayWrites {
    reordered: Option<WriteId>,
    shortened: Option<WriteId>,
    removed: Vec<(WriteId, HeldValue)>,
    /// `removed` by fingerprint, made when a removal is first looked up.
    by_removed: Option<HashMap<u64, WriteId>>,
}

pub(crate) struct Ledger {
    bridge: Rc<Bridge>,
    /// See [`super::Tracer::steps`]. `None` until the first call, so that nothing is noted while modules load.
    step: Option<u32>,
    calls: Vec<OpenCall>,
    /// The calls that were in progress at each `await`.
    paused: Vec<Option<Rc<CallChain>>>,
    writes: Vec<Write>,
    /// The last write to each key of an object.
    members: HashMap<(usize, Atom), WriteId>,
    /// The last write that put each value into an array.
    items: HashMap<(usize, Option<Identity>), WriteId>,
    arrays: HashMap<usize, ArrayWrites>,
    /// The last write to each object, apart from those of its literal and of copying.
    assigned: HashMap<usize, WriteId>,
    /// The literal or the call that an object came from.
    births: HashMap<usize, WriteId>,
    originals: Originals,
    /// The write after the one that was looked up last.
    next_wanted: Cell<WriteId>,
}

impl Ledger {
    pub fn new(bridge: Rc<Bridge>) -> Self {
        let (calls, paused, writes, members, items, arrays, assigned, births, originals, next_wanted) =
            Default::default();
        Self {
            bridge,
            step: None,
            calls,
            paused,
            writes,
            members,
            items,
            arrays,
            assigned,
            births,
            originals,
            next_wanted,
        }
    }

    /// `given` is the document that the call gets.
    pub fn begin_call(&mut self, step: u32, given: Option<Raw<'_>>) {
        if self.step != Some(step) {
            *self = Self { step: Some(step), ..Self::new(self.bridge.clone()) };
            self.bridge.reset_given();
        }
        self.calls.clear();
        given.into_iter().for_each(|given| self.bridge.give(given));
    }

    /// Gives the depth to come back to. A call that throws is ended by the next one around it that returns.
    fn enter(&mut self, site: u32) -> usize {
        self.calls.push(OpenCall { site, chain: None });
        self.calls.len()
    }

    fn leave(&mut self, depth: usize, result: &Raw<'_>) {
        self.calls.truncate(depth);
        if result.is_open() && !self.bridge.is_given(result) && !self.births.contains_key(&result.address()) {
            self.note_birth(None, result);
        }
        self.calls.truncate(depth.saturating_sub(1));
    }

    fn pause(&mut self) -> usize {
        let chain = self.chain();
        if self.paused.len() < MOST_WRITES {
            self.paused.push(chain);
        }
        self.paused.len() - 1
    }

    fn resume(&mut self, paused: usize) {
        let chains = std::iter::successors(self.paused.get(paused).cloned().flatten(), |call| call.caller.clone());
        self.calls = chains.map(|chain| OpenCall { site: chain.site, chain: Some(chain) }).collect();
        self.calls.reverse();
    }

    fn chain(&mut self) -> Option<Rc<CallChain>> {
        let known = self.calls.iter().rposition(|call| call.chain.is_some());
        let mut chain = known.and_then(|at| self.calls[at].chain.clone());
        for call in &mut self.calls[known.map_or(0, |at| at + 1)..] {
            chain = Some(Rc::new(CallChain { site: call.site, caller: chain }));
            call.chain.clone_from(&chain);
        }
        chain
    }

    /// Whether some writes were left out, so that no write may be blamed for standing near a change.
    fn is_full(&self) -> bool {
        self.writes.len() >= MOST_WRITES || self.births.len() >= MOST_BIRTHS
    }

    /// `None` for a write that cannot be put down to any line, or that is past the limit.
    fn author(&mut self, site: Option<u32>) -> Option<Author> {
        let is_wanted =
            self.step.is_some() && (site.is_some() || !self.calls.is_empty()) && self.writes.len() < MOST_WRITES;
        is_wanted.then(|| Author { site, call: self.chain(), is_literal: false, may_copy: false })
    }

    fn push(&mut self, author: Author, holder: &Raw<'_>, key: Option<OwnedAtom>, value: Option<&Raw<'_>>) -> WriteId {
        self.writes.push(Write {
            author,
            holder: holder.hold(),
            key,
            value: value.map(Raw::hold),
            is_overwritten: false,
        });
        self.writes.len() as WriteId - 1
    }

    /// With a `site`, the object is that literal.
    fn note_birth(&mut self, site: Option<u32>, object: &Raw<'_>) -> Option<Author> {
        (self.births.len() < MOST_BIRTHS).then_some(())?;
        let author = Author { is_literal: site.is_some(), ..self.author(site)? };
        let id = self.push(author.clone(), object, None, None);
        self.births.insert(object.address(), id);
        Some(author)
    }

    fn note_member(&mut self, author: Author, holder: &Raw<'_>, key: OwnedAtom, value: Option<&Raw<'_>>) {
        let is_assigned = !(author.is_literal || author.may_copy) || self.bridge.is_given(holder);
        let place = (holder.address(), key.get());
        let id = self.push(author, holder, Some(key), value);
        if let Some(earlier) = self.members.insert(place, id) {
            self.writes[earlier as usize].is_overwritten = true;
        }
        if is_assigned {
            self.assigned.insert(holder.address(), id);
        }
    }

    fn note_items(&mut self, site: Option<u32>, array: &Raw<'_>, effect: ItemEffect<'_>) {
        let Some(author) = self.author(site) else { return };
        let (id, address) = (self.push(author, array, None, None), array.address());
        self.assigned.insert(address, id);
        self.items.extend(effect.added.iter().map(|item| ((address, item.as_ref().map(Raw::identity)), id)));
        let writes = self.arrays.entry(address).or_default();
        writes.reordered = if effect.reorders { Some(id) } else { writes.reordered };
        if effect.shortens || !effect.removed.is_empty() {
            (writes.shortened, writes.by_removed) = (Some(id), None);
            writes.removed.extend(effect.removed.iter().map(|item| (id, item.hold())));
        }
    }

    /// `before` and `after` are `None` where the property is not there.
    fn note<'a>(&mut self, site: Option<u32>, holder: &Raw<'a>, key: OwnedAtom, [before, after]: [Option<Raw<'a>>; 2]) {
        if holder.is_array() {
            let effect = match key.get() == self.bridge.length_key() {
                true => ItemEffect { shortens: true, ..ItemEffect::default() },
                false => ItemEffect { added: vec![after], removed: Vec::from_iter(before), ..ItemEffect::default() },
            };
            self.note_items(site, holder, effect);
        } else if let Some(author) = self.author(site).filter(|_| holder.is_open()) {
            // A package that fills in a new object is most often cloning one.
            let may_copy = site.is_none() && before.is_none() && !self.bridge.is_given(holder);
            self.note_member(Author { may_copy, ..author }, holder, key, after.as_ref());
        }
    }

    /// The last write to a key, if the key still has that value.
    fn last_write(&self, holder: &Raw<'_>, key: Atom, value: Option<&Raw<'_>>) -> Option<WriteId> {
        // A loop's changes are most often looked up in the order of its writes, which spares the slow table.
        let next = self.next_wanted.get();
        let is_next = self.writes.get(next as usize).is_some_and(|write| {
            let has_key = !write.is_overwritten && write.key.as_ref().is_some_and(|own| own.get() == key);
            has_key && write.holder.get(holder.context()).address() == holder.address()
        });
        let id = if is_next { next } else { *self.members.get(&(holder.address(), key))? };
        self.next_wanted.set(id + 1);
        let written = self.write(id).value.as_ref().map(|held| held.get(holder.context()));
        plain::is_same(written.as_ref(), value).then_some(id)
    }

    fn write(&self, id: WriteId) -> &Write {
        &self.writes[id as usize]
    }
}
