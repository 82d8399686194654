//! The structural diff.

use crate::{
    ChangeKind, Object, Value,
    align::{ItemOrigin, align_items, align_members, longest_rising},
    order::is_integer_like,
    pointer,
};

/// One difference between two values.
#[derive(Clone, Debug)]
pub struct Edit {
    pub kind: ChangeKind,
    /// The place in the new value; for a removal, the old key or index within the new parent.
    pub pointer: String,
    /// The place in the old value, unless this is an addition.
    pub old_pointer: Option<String>,
    pub before: Option<Value>,
    pub after: Option<Value>,
    /// `from` and `path` for a patch, in which each operation shifts the indices of the next.
    pub(crate) patch_from: String,
    pub(crate) patch_path: String,
}

impl Edit {
    /// All its pointers, with those of its patch operation.
    pub fn pointers_mut(&mut self) -> impl Iterator<Item = &mut String> {
        [&mut self.pointer, &mut self.patch_from, &mut self.patch_path].into_iter().chain(&mut self.old_pointer)
    }

    /// A rename as the removal and the addition that it may also be.
    pub fn as_removal_and_addition(&self) -> [Self; 2] {
        let (pointer, patch_path) = (self.patch_from.clone(), self.patch_from.clone());
        let whole = || Self { patch_from: String::new(), ..self.clone() };
        [
            Self { kind: ChangeKind::Removed, pointer, patch_path, after: None, ..whole() },
            Self { kind: ChangeKind::Added, old_pointer: None, before: None, ..whole() },
        ]
    }
}

/// Matches array items by id or content, and recognises renamed keys and moved items.
/// The list is empty exactly when the values are equal.
pub fn diff(old: &Value, new: &Value) -> Vec<Edit> {
    let mut edits = Vec::new();
    compare(old, new, &DiffPlace::default(), &mut |edit| edits.push(edit));
    edits
}

/// As [`diff`], and a key that left the order of its neighbours has [`ChangeKind::Moved`]. The list is empty exactly
/// when [`Value::eq_in_order`] holds.
pub fn diff_in_order(old: &Value, new: &Value) -> Vec<Edit> {
    let mut edits = Vec::new();
    each_edit_in_order(old, new, |edit| edits.push(edit));
    edits
}

/// As [`diff_in_order`], one edit at a time, for a caller that need not hold them all.
pub fn each_edit_in_order(old: &Value, new: &Value, mut visit: impl FnMut(Edit)) {
    compare(old, new, &DiffPlace { has_order: true, ..DiffPlace::default() }, &mut visit);
}

#[derive(Default)]
struct DiffPlace {
    /// Whether the order of keys counts.
    has_order: bool,
    old: String,
    new: String,
}

impl DiffPlace {
    fn child(&self, old: impl std::fmt::Display, new: impl std::fmt::Display) -> Self {
        Self { old: pointer::join(&self.old, old), new: pointer::join(&self.new, new), ..*self }
    }

    fn is_same(&self, old: &Value, new: &Value) -> bool {
        if self.has_order { old.eq_in_order(new) } else { old == new }
    }

    fn edit(&self, kind: ChangeKind, before: Option<&Value>, after: Option<&Value>) -> Edit {
        Edit {
            kind,
            pointer: self.new.clone(),
            old_pointer: before.map(|_| self.old.clone()),
            before: before.cloned(),
            after: after.cloned(),
            patch_from: String::new(),
            patch_path: self.new.clone(),
        }
    }
}

fn compare(old: &Value, new: &Value, place: &DiffPlace, emit: &mut dyn FnMut(Edit)) {
    match (old, new) {
        _ if place.is_same(old, new) => {}
        (Value::Object(old), Value::Object(new)) => compare_members(old, new, place, emit),
        (Value::Array(old), Value::Array(new)) => compare_items(old, new, place, emit),
        _ => emit(place.edit(ChangeKind::Changed, Some(old), Some(new))),
    }
}

fn compare_members(old: &Object, new: &Object, place: &DiffPlace, emit: &mut dyn FnMut(Edit)) {
    let origins = align_members(old, new);
    let mut successors = vec![None; old.len()];
    for (origin, member) in origins.iter().zip(new.iter()) {
        if let Some(at) = origin {
            successors[*at] = Some(member);
        }
    }
    for ((old_key, before), successor) in old.iter().zip(successors) {
        match successor {
            Some((key, after)) if key == old_key && place.is_same(before, after) => {}
            Some((key, after)) => {
                let child = place.child(old_key, key);
                if key != old_key {
                    let edit = child.edit(ChangeKind::Renamed, Some(before), Some(after));
                    emit(Edit { patch_from: pointer::join(&place.new, old_key), ..edit });
                }
                compare(before, after, &child, emit);
            }
            None => emit(place.child(old_key, old_key).edit(ChangeKind::Removed, Some(before), None)),
        }
    }
    for (_, (key, after)) in origins.iter().zip(new.iter()).filter(|(origin, _)| origin.is_none()) {
        emit(place.child(key, key).edit(ChangeKind::Added, None, Some(after)));
    }
    if place.has_order {
        moved_keys(old, new, place).into_iter().for_each(emit);
    }
}

/// A patch cannot order keys, so there each is moved to where it is.
fn moved_keys(old: &Object, new: &Object, place: &DiffPlace) -> Vec<Edit> {
    let mut origins = old.positions_of(new);
    origins.iter_mut().zip(new.keys()).filter(|(_, key)| is_integer_like(key)).for_each(|(origin, _)| *origin = None);
    if origins.iter().flatten().is_sorted() {
        return Vec::new();
    }
    let members = new.iter().zip(&origins).zip(longest_rising(&origins));
    let moved = members.filter(|(_, stays)| !stays).filter_map(|(((key, after), origin), _)| {
        let edit = place.child(key, key).edit(ChangeKind::Moved, Some(&old.members()[(*origin)?].1), Some(after));
        Some(Edit { patch_from: edit.patch_path.clone(), ..edit })
    });
    moved.collect()
}

/// Removals come first, then moves, then the rest in order, so that those have their final indices.
fn compare_items(old: &[Value], new: &[Value], place: &DiffPlace, emit: &mut dyn FnMut(Edit)) {
    let origins = align_items(old, new);
    let mut kept = vec![false; old.len()];
    origins.iter().flatten().for_each(|origin| kept[origin.index] = true);
    for (gone, at) in (0..old.len()).filter(|&at| !kept[at]).enumerate() {
        let edit = place.child(at, at).edit(ChangeKind::Removed, Some(&old[at]), None);
        emit(Edit { patch_path: pointer::join(&place.new, at - gone), ..edit });
    }
    for ItemMove { origin, at, from, to } in moves(&origins) {
        let edit = place.child(origin, at).edit(ChangeKind::Moved, Some(&old[origin]), Some(&new[at]));
        let (patch_from, patch_path) = (pointer::join(&place.new, from), pointer::join(&place.new, to));
        emit(Edit { patch_from, patch_path, ..edit });
    }
    for (at, (origin, after)) in origins.iter().zip(new).enumerate() {
        match origin {
            Some(ItemOrigin { index, .. }) if place.is_same(&old[*index], after) => {}
            Some(ItemOrigin { index, .. }) => compare(&old[*index], after, &place.child(index, at), emit),
            None => emit(place.child(at, at).edit(ChangeKind::Added, None, Some(after))),
        }
    }
}

/// An item's old and new index, and its indices in the half-patched array at the time of its move.
struct ItemMove {
    origin: usize,
    at: usize,
    from: usize,
    to: usize,
}

/// Each moved item leaves its slot for one behind the last item that stays before it. An index is
/// then the count of filled slots before it.
fn moves(origins: &[Option<ItemOrigin>]) -> Vec<ItemMove> {
    let (mut slots, mut moved, mut anchor) = (Vec::new(), Vec::new(), 0);
    for (at, origin) in origins.iter().enumerate().filter_map(|(at, origin)| Some((at, (*origin)?))) {
        slots.push((origin.index + 1, 0));
        if origin.moved {
            slots.push((anchor, at + 1));
            moved.push((origin.index, at, anchor));
        } else {
            anchor = origin.index + 1;
        }
    }
    if moved.is_empty() {
        return Vec::new();
    }
    slots.sort_unstable();
    let mut filled = FenwickTree(vec![0; slots.len() + 1]);
    (0..slots.len()).filter(|&slot| slots[slot].1 == 0).for_each(|slot| filled.add(slot, 1));
    let slot_of = |key| slots.partition_point(|slot| *slot < key);
    let apply = |(origin, at, anchor): (usize, usize, usize)| {
        let (left, entered) = (slot_of((origin + 1, 0)), slot_of((anchor, at + 1)));
        let from = filled.before(left);
        filled.add(left, -1);
        filled.add(entered, 1);
        ItemMove { origin, at, from, to: filled.before(entered) }
    };
    moved.into_iter().map(apply).collect()
}

/// A Fenwick tree, which keeps a shuffle of a long array from taking quadratic time.
struct FenwickTree(Vec<isize>);

impl FenwickTree {
    fn add(&mut self, slot: usize, amount: isize) {
        let mut node = slot + 1;
        while node < self.0.len() {
            self.0[node] += amount;
            node += node & node.wrapping_neg();
        }
    }

    fn before(&self, slot: usize) -> usize {
        let nodes = std::iter::successors(Some(slot), |&node| (node > 0).then(|| node & (node - 1)));
        nodes.map(|node| self.0[node]).sum::<isize>() as usize
    }
}
