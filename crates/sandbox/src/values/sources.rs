//! Finds the stored object that a script's object is, or is a copy of, to undo JavaScript's moving of integer-like keys.

use std::{cell::OnceCell, sync::Arc};

use foldhash::{HashMap, HashSet};
use mstudio_document::{Object, Text, Value};

/// The most layouts that a copy is compared with, which bounds the time.
const MOST_CANDIDATES: usize = 64;

type MemberList = Vec<(Text, Value)>;

/// The objects with integer-like keys that scripts were given of the present document.
#[derive(Default)]
pub(crate) struct CopySources {
    /// By the number with which the runtime tells one of its objects from all others.
    given: HashMap<usize, Arc<Object>>,
    /// Whether JavaScript lists the keys of any of these objects in another order than the stored one.
    has_moved_keys: bool,
    /// Objects that are in no layout yet. Sorting them in is put off until a copy is looked up.
    waiting: Vec<Arc<Object>>,
    layouts: Vec<KeyLayout>,
    by_keys: HashMap<Vec<Text>, usize>,
    /// By all their integer-like keys, in JavaScript's order.
    by_indices: HashMap<Vec<u32>, Vec<usize>>,
    by_index: HashMap<u32, Vec<usize>>,
}

/// Objects that have the same keys in the same order.
struct KeyLayout {
    objects: Vec<Arc<Object>>,
    /// The position and the fingerprint of each of their members.
    values: OnceCell<HashSet<(usize, u64)>>,
}

pub(crate) fn may_be_index(key: &Text) -> bool {
    key.as_bytes().first().is_some_and(u8::is_ascii_digit) && key.len() <= 10 && key.parse::<u32>().is_ok()
}

fn index_of(key: &Text) -> Option<u32> {
    may_be_index(key).then(|| key.parse().ok()).flatten()
}

fn indices_of(object: &Object) -> Vec<u32> {
    let mut indices: Vec<_> = object.keys().filter_map(index_of).collect();
    indices.sort_unstable();
    indices
}

impl CopySources {
    pub fn add(&mut self, given: usize, source: &Arc<Object>) {
        self.has_moved_keys =
            self.has_moved_keys || !source.keys().is_sorted_by_key(|key| index_of(key).unwrap_or(u32::MAX));
        self.given.insert(given, source.clone());
        self.waiting.push(source.clone());
    }

    /// `members` are those of `object`, in JavaScript's order. They stay so where no source can be told.
    pub fn in_stored_order(&mut self, object: Option<usize>, members: MemberList) -> MemberList {
        if !self.has_moved_keys || !members.first().is_some_and(|(key, _)| may_be_index(key)) {
            return members;
        }
        let new = Object::from_unique(members);
        let order = match object.and_then(|object| self.given.get(&object)) {
            Some(source) => Some(new.in_written_order(source)),
            None => self.order_of_copy(&new),
        };
        let order = order.unwrap_or_else(|| new.iter().collect());
        order.into_iter().map(|(key, value)| (key.clone(), value.clone())).collect()
    }

    /// A source has at least half of its keys in the copy. Where sources disagree, the one with the most equal values
    /// counts, and then the one with the most keys in common.
    fn order_of_copy<'n>(&mut self, copy: &'n Object) -> Option<Vec<(&'n Text, &'n Value)>> {
        std::mem::take(&mut self.waiting).into_iter().for_each(|source| self.add_to_layout(source));
        let mut candidates: Vec<_> = self.candidates(copy)?.into_iter().map(|at| &self.layouts[at]).collect();
        candidates.retain(|layout| 2 * layout.shared_keys(copy) >= layout.objects[0].len());
        agreed_order(&candidates, copy).or_else(|| {
            let values: Vec<_> = copy.iter().map(|(key, value)| (key, value.fingerprint())).collect();
            let likeness = |layout: &KeyLayout| (layout.equal_values(&values), layout.shared_keys(copy));
            let best = candidates.iter().map(|layout| likeness(layout)).max()?;
            candidates.retain(|layout| likeness(layout) == best);
            agreed_order(&candidates, copy)
        })
    }

    /// The layouts that share an integer-like key with `copy`. Among too many, those that have just the same ones.
    fn candidates(&self, copy: &Object) -> Option<Vec<usize>> {
        let (indices, mut sharing) = (indices_of(copy), Vec::new());
        for layout in indices.iter().filter_map(|index| self.by_index.get(index)).flatten() {
            if !sharing.contains(layout) {
                sharing.push(*layout);
            }
            if sharing.len() > MOST_CANDIDATES {
                return self.by_indices.get(&indices).filter(|same| same.len() <= MOST_CANDIDATES).cloned();
            }
        }
        Some(sharing)
    }

    fn add_to_layout(&mut self, source: Arc<Object>) {
        let at = *self.by_keys.entry(source.keys().cloned().collect()).or_insert(self.layouts.len());
        if at == self.layouts.len() {
            let indices = indices_of(&source);
            indices.iter().for_each(|index| self.by_index.entry(*index).or_default().push(at));
            self.by_indices.entry(indices).or_default().push(at);
            self.layouts.push(KeyLayout { objects: Vec::new(), values: OnceCell::new() });
        }
        self.layouts[at].objects.push(source);
        self.layouts[at].values.take();
    }
}

fn agreed_order<'n>(layouts: &[&KeyLayout], copy: &'n Object) -> Option<Vec<(&'n Text, &'n Value)>> {
    let mut orders = layouts.iter().map(|layout| copy.in_written_order(&layout.objects[0]));
    let first = orders.next()?;
    orders.all(|order| order.iter().zip(&first).all(|(member, expected)| member.0 == expected.0)).then_some(first)
}

impl KeyLayout {
    fn shared_keys(&self, copy: &Object) -> usize {
        copy.keys().filter(|key| self.objects[0].contains(key)).count()
    }

    fn equal_values(&self, fingerprints: &[(&Text, u64)]) -> usize {
        let values = self.values.get_or_init(|| {
            let members = self.objects.iter().flat_map(|object| object.iter().enumerate());
            members.map(|(at, (_, value))| (at, value.fingerprint())).collect()
        });
        let is_known = |key: &Text, fingerprint| {
            self.objects[0].position(key).is_some_and(|at| values.contains(&(at, fingerprint)))
        };
        fingerprints.iter().filter(|(key, fingerprint)| is_known(key, *fingerprint)).count()
    }
}
