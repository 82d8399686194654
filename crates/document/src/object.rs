//! A JSON object that keeps its keys in order.

use std::{hash::BuildHasher, sync::OnceLock};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::{Text, Value};

/// Up to this many keys, a scan beats a hash table.
const SCAN_UP_TO: usize = 24;

/// Keys are unique. Their order is kept, and counts for [`Value::eq_in_order`] but not for `==`.
#[derive(Clone, Default)]
pub struct Object {
    members: Vec<(Text, Value)>,
    /// Boxed, since most objects have no index, and should stay small.
    index: OnceLock<Box<KeyIndex>>,
    /// The length of the text that this was parsed from, or 0.
    pub(crate) source_length: u32,
}

/// The positions of an object's members. It holds no key, so that making or cloning it copies no text.
#[derive(Clone)]
struct KeyIndex {
    positions: HashTable<usize>,
    hasher: RandomState,
}

impl KeyIndex {
    fn of(members: &[(Text, Value)]) -> Self {
        let mut index = Self { positions: HashTable::with_capacity(members.len()), hasher: RandomState::default() };
        (0..members.len()).for_each(|at| index.add(members, at));
        index
    }

    fn add(&mut self, members: &[(Text, Value)], at: usize) {
        let hash = |at: &usize| self.hasher.hash_one(members[*at].0.as_str());
        self.positions.insert_unique(hash(&at), at, hash);
    }

    fn find(&self, members: &[(Text, Value)], key: &str) -> Option<usize> {
        self.positions.find(self.hasher.hash_one(key), |at| members[*at].0.as_str() == key).copied()
    }
}

impl Object {
    /// The caller vouches that no key repeats.
    pub fn from_unique(members: Vec<(Text, Value)>) -> Self {
        Self { members, ..Self::default() }
    }

    pub fn members(&self) -> &[(Text, Value)] {
        &self.members
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Text, &Value)> {
        self.members.iter().map(|(key, value)| (key, value))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&Text, &mut Value)> {
        self.members.iter_mut().map(|(key, value)| (&*key, value))
    }

    pub fn keys(&self) -> impl Iterator<Item = &Text> {
        self.members.iter().map(|(key, _)| key)
    }

    #[inline]
    pub fn position(&self, key: &str) -> Option<usize> {
        if self.members.len() <= SCAN_UP_TO {
            return self.members.iter().position(|(name, _)| name.as_str() == key);
        }
        self.index.get_or_init(|| KeyIndex::of(&self.members).into()).find(&self.members, key)
    }

    /// Like [`Self::position`], and faster when the key is at `guess`.
    #[inline]
    pub fn position_near(&self, key: &str, guess: usize) -> Option<usize> {
        match self.members.get(guess) {
            Some((name, _)) if name.as_str() == key => Some(guess),
            _ => self.position(key),
        }
    }

    /// The position here of each key of `other`. It is fastest where the keys that both have are in the same order.
    pub fn positions_of(&self, other: &Self) -> Vec<Option<usize>> {
        let mut next = 0;
        other.keys().map(|key| self.position_near(key, next).inspect(|found| next = found + 1)).collect()
    }

    #[inline]
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.position(key).map(|at| &self.members[at].1)
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.position(key).map(|at| &mut self.members[at].1)
    }

    pub fn contains(&self, key: &str) -> bool {
        self.position(key).is_some()
    }

    /// Replaces a value in its place, or appends a new key.
    pub fn insert(&mut self, key: impl Into<Text>, value: impl Into<Value>) {
        let key = key.into();
        if let Some(slot) = self.get_mut(&key) {
            *slot = value.into();
            return;
        }
        self.members.push((key, value.into()));
        if let Some(index) = self.index.get_mut() {
            index.add(&self.members, self.members.len() - 1);
        }
    }

    pub fn remove(&mut self, key: &str) -> Option<Value> {
        let at = self.position(key)?;
        self.index.take();
        Some(self.members.remove(at).1)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Text, &Value) -> bool) {
        self.index.take();
        self.members.retain(|(key, value)| keep(key, value));
    }
}

impl PartialEq for Object {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len()
            && self.iter().enumerate().all(|(at, (key, value))| {
                other.position_near(key, at).is_some_and(|found| other.members[found].1 == *value)
            })
    }
}

impl<K: Into<Text>> FromIterator<(K, Value)> for Object {
    fn from_iter<I: IntoIterator<Item = (K, Value)>>(members: I) -> Self {
        let mut object = Self::default();
        for (key, value) in members {
            object.insert(key, value);
        }
        object
    }
}
