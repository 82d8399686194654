//! Which objects the host gave to a script in the present step. Any other is new, and may be a copy.
//!
//! A lazy object is given by its class. So only what a script has read is ever walked.

use foldhash::HashMap;

use super::{Bridge, lazy::LazyMember};
use crate::raw::{HeldValue, Raw};

/// The given objects that are not lazy, by address.
pub(super) type GivenObjects = HashMap<usize, HeldValue>;

impl Bridge {
    /// Forgets the objects so far. Until its first call, none are recorded.
    pub fn reset_given(&self) {
        self.given.replace(Some(GivenObjects::default()));
    }

    pub(super) fn note_given(&self, object: &Raw<'_>) {
        if let Some(given) = self.given.borrow_mut().as_mut() {
            given.entry(object.address()).or_insert_with(|| object.hold());
        }
    }

    pub fn is_given(&self, object: &Raw<'_>) -> bool {
        self.lazy_class.data(object).is_some()
            || self.given.borrow().as_ref().is_some_and(|given| given.contains_key(&object.address()))
    }

    /// Marks all that can be reached from `root`, which an earlier script may have filled with objects of its own.
    pub fn give(&self, root: Raw<'_>) {
        let (mut waiting, mut seen) = (vec![root], foldhash::HashSet::default());
        while let Some(value) = waiting.pop() {
            match self.lazy_class.data(&value) {
                Some((lazy, true)) if lazy.reach() > 0 && seen.insert(value.address()) => {
                    for place in 0..lazy.reach() {
                        if let LazyMember::Live(_, member) = lazy.member(value.context(), place) {
                            waiting.push(member);
                        }
                    }
                }
                Some((_, true)) => {}
                _ if value.is_open() && seen.insert(value.address()) => {
                    self.note_given(&value);
                    value.all_members(|_, member| {
                        waiting.extend(Some(member).filter(Raw::is_open));
                        true
                    });
                }
                _ => {}
            }
        }
    }

    /// The keys that a script has added to a lazy object. `None` for any other value.
    pub fn added_keys(&self, object: &Raw<'_>) -> Option<Vec<String>> {
        let (lazy, true) = self.lazy_class.data(object)? else { return None };
        let added = (lazy.source.len()..lazy.reach()).filter_map(|place| match lazy.member(object.context(), place) {
            LazyMember::Live(key, _) => Some(key.to_string()),
            LazyMember::Kept | LazyMember::Deleted => None,
        });
        Some(added.collect())
    }
}
