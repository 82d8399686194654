//! Finds the write that is behind a change to the result.

use foldhash::HashSet;
use mstudio_document::pointer;

use super::{Ledger, WriteId, plain};
use crate::{
    Asked,
    raw::{Atom, Raw},
};

const MOST_CALLS: usize = 50;

impl Ledger {
    /// The sites of the write and of the calls that led to it, innermost first. `path` counts from `root`.
    pub fn writer_of(&mut self, root: Raw<'_>, path: &str, asked: Asked<'_>) -> impl Iterator<Item = usize> {
        let author = self.find(root, path, asked).map(|id| &self.write(id).author);
        let calls =
            std::iter::successors(author.and_then(|author| author.call.as_deref()), |call| call.caller.as_deref());
        let sites = author.and_then(|author| author.site).into_iter().chain(calls.map(|call| call.site));
        sites.take(MOST_CALLS).map(|site| site as usize)
    }

    /// Asks the place itself, and then each place around it.
    fn find(&mut self, root: Raw<'_>, path: &str, asked: Asked<'_>) -> Option<WriteId> {
        let context = root.context();
        let keys: Vec<_> = pointer::segments(path).map(|key| context.atom_of(&key)).collect::<Option<_>>()?;
        if !root.is_open() || keys.is_empty() {
            return root.is_open().then(|| self.birth(&root))?;
        }
        let mut holders = vec![root];
        while holders.len() < keys.len()
            && let Some(inner) = holders[holders.len() - 1].peek(keys[holders.len() - 1].get()).filter(Raw::is_open)
        {
            holders.push(inner);
        }
        for (depth, holder) in holders.iter().enumerate().rev() {
            let (key, is_the_place) = (keys[depth].get(), depth + 1 == keys.len());
            let value = holder.peek(key);
            let write = match holder.is_array() {
                true => self.of_item(holder, value.as_ref(), if is_the_place { asked } else { Asked::Written }),
                false => self.of_member(holder, key, value.as_ref()),
            };
            if self.is_full() {
                return write.filter(|_| is_the_place);
            }
            // The diff shows an item that changed beyond recognition as one removed and one added.
            let within = || self.within(value.filter(|_| is_the_place && self.bridge.is_given(holder))?);
            let literal = || self.birth(holder).filter(|id| self.write(*id).author.is_literal);
            if let Some(write) = write.or_else(within).or_else(literal) {
                return Some(write);
            }
        }
        let made = holders.iter().rev().find_map(|holder| self.birth(holder));
        // A host may store a value in another shape than its scripts see. Near the root, that would be a mere guess.
        made.or_else(|| self.within(holders.drain(2.min(holders.len())..).next_back()?))
    }

    fn birth(&self, object: &Raw<'_>) -> Option<WriteId> {
        self.births.get(&object.address()).copied()
    }

    fn of_member(&mut self, holder: &Raw<'_>, key: Atom, value: Option<&Raw<'_>>) -> Option<WriteId> {
        let direct = self.last_write(holder, key, value);
        if self.bridge.is_given(holder) || direct.is_some_and(|id| !self.write(id).author.may_copy) {
            return direct;
        }
        self.of_original(holder, key, value).or(direct)
    }

    fn of_item(&mut self, array: &Raw<'_>, value: Option<&Raw<'_>>, asked: Asked<'_>) -> Option<WriteId> {
        let (address, context) = (array.address(), array.context());
        let writes = self.arrays.get_mut(&address)?;
        let added = self.items.get(&(address, value.map(Raw::identity))).copied();
        match asked {
            Asked::Written => added,
            // Of two items that changed places, the diff may name either.
            Asked::Moved => added.max(writes.reordered).or_else(|| self.assigned.get(&address).copied()),
            Asked::Removed(removed) => {
                let by_removed = writes.by_removed.get_or_insert_with(|| {
                    writes.removed.iter().map(|(id, item)| (plain::fingerprint(&item.get(context)), *id)).collect()
                });
                by_removed.get(&removed.fingerprint()).copied().or(writes.shortened)
            }
        }
    }

    /// The last assignment anywhere in a value.
    fn within(&self, value: Raw<'_>) -> Option<WriteId> {
        let (mut waiting, mut seen, mut last) = (vec![value], HashSet::default(), None);
        while let Some(object) = waiting.pop() {
            if object.is_open() && seen.insert(object.address()) {
                last = last.max(self.assigned.get(&object.address()).copied());
                object.all_members(|_, member| {
                    waiting.push(member);
                    true
                });
            }
        }
        last
    }
}
