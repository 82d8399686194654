//! Decides which old item or key each new one continues. The diff and the rewriter share this.

use std::{collections::VecDeque, ops::Range};

use foldhash::{HashMap, HashMapExt, HashSet};

use crate::{Object, Value};

/// Keys that identify an array item, best first.
const ID_KEYS: [&str; 5] = ["id", "_id", "guid", "uuid", "key"];
/// The most pairs that are weighed against each other in one stretch, which bounds the time.
const MOST_PAIRS: usize = 10_000;
/// Up to this many values are compared one by one, which beats hashing them.
const MOST_VALUES_UNHASHED: usize = 8;
/// The share of their entries that two containers have in common when one is an edit of the other.
const LEAST_SHARE_IN_COMMON: f32 = 0.5;

#[derive(Clone, Copy)]
pub(crate) struct ItemOrigin {
    pub index: usize,
    /// The item or key left the order of its neighbours.
    pub moved: bool,
}

/// For each new key, the position of the old key that it continues, under that name or another.
pub(crate) fn align_members(old: &Object, new: &Object) -> Vec<Option<usize>> {
    let mut origins = old.positions_of(new);
    let kept = origins.iter().flatten().count();
    if kept == old.len() || kept == new.len() {
        return origins;
    }
    let value_at = |at: usize| &old.members()[at].1;
    let mut free = unclaimed(old.len(), &origins);
    // One null that goes while another comes is a coincidence, not a rename.
    free.retain(|&at| !value_at(at).is_null());
    let mut by_value =
        (free.len() > MOST_VALUES_UNHASHED).then(|| group(free.iter().map(|&at| (value_at(at).fingerprint(), at))));
    for (origin, (_, value)) in origins.iter_mut().zip(new.iter()).filter(|(origin, _)| origin.is_none()) {
        *origin = match &mut by_value {
            Some(by_value) => by_value.get_mut(&value.fingerprint()).and_then(VecDeque::pop_front),
            None => free.iter().position(|&at| value_at(at) == value).map(|found| free.remove(found)),
        };
    }
    let mut free = unclaimed(old.len(), &origins);
    if free.len() * (new.len() - kept) <= MOST_PAIRS {
        for (origin, (_, value)) in origins.iter_mut().zip(new.iter()).filter(|(origin, _)| origin.is_none()) {
            let alike =
                |&at: &usize| value.as_object().is_some() && likeness(value_at(at), value) > LEAST_SHARE_IN_COMMON;
            *origin = free.iter().position(alike).map(|found| free.remove(found));
        }
    }
    origins
}

/// For each new item, the old item that it continues.
pub(crate) fn align_items(old: &[Value], new: &[Value]) -> Vec<Option<ItemOrigin>> {
    let head = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(old, new)| old == new).count();
    let middle = align_middle(&old[head..old.len() - tail], &new[head..new.len() - tail]);
    let middle =
        middle.into_iter().map(|origin| origin.map(|origin| ItemOrigin { index: origin.index + head, ..origin }));
    in_place(0..head).chain(middle).chain(in_place(old.len() - tail..old.len())).collect()
}

fn in_place(range: Range<usize>) -> impl Iterator<Item = Option<ItemOrigin>> {
    range.map(|index| Some(ItemOrigin { index, moved: false }))
}

fn align_middle(old: &[Value], new: &[Value]) -> Vec<Option<ItemOrigin>> {
    let same_length = old.len() == new.len();
    let same_ids = || old.iter().zip(new).all(|(old, new)| id_of(old) == id_of(new));
    let have_ids = || old.iter().all(|item| id_of(item).is_some());
    let stay_by_id = || have_ids() && (has_no_twins(old) || none_moved(old, new));
    if same_length && same_ids() && (old.len() == 1 || stay_by_id() || all_differ(old, new)) {
        return in_place(0..old.len()).collect();
    }

    let mut origins = vec![None; new.len()];
    claim_by(|item| Some(item.fingerprint()), false, old, new, &mut origins);
    claim_by(|item| id_of(item).map(Value::fingerprint), true, old, new, &mut origins);
    pair_stretches(old, new, &mut origins);
    claim_by(|item| Some(item.fingerprint()), true, old, new, &mut origins);

    let stays = longest_rising(&origins);
    let aligned: Vec<_> = (origins.iter().zip(stays))
        .map(|(origin, stays)| origin.map(|index| ItemOrigin { index, moved: !stays }))
        .collect();
    // [1, 2, 3] becoming [2, 4, 6] is three edits in place, although a 2 is in both.
    // On a tie, the array counts as shifted if most of its items are found again at another index.
    let edits_in_place = || old.iter().zip(new).filter(|(old, new)| old != new).count();
    let found_again =
        aligned.iter().zip(new).filter(|(origin, item)| origin.is_some_and(|source| old[source.index] == **item));
    let is_shift = 2 * found_again.count() >= new.len();
    if same_length && same_ids() && edits_in_place() + usize::from(is_shift) <= edits(old, new, &aligned) {
        return in_place(0..old.len()).collect();
    }
    aligned
}

fn id_of(item: &Value) -> Option<&Value> {
    let object = item.as_object()?;
    ID_KEYS.iter().find_map(|key| object.get(key)).filter(|id| !id.is_null())
}

fn has_no_twins(items: &[Value]) -> bool {
    let mut ids: Vec<_> = items.iter().filter_map(id_of).map(Value::fingerprint).collect();
    ids.sort_unstable();
    ids.windows(2).all(|pair| pair[0] != pair[1])
}

/// A quick test that no item which left its index is found unchanged at another.
fn none_moved(old: &[Value], new: &[Value]) -> bool {
    let changed = || old.iter().zip(new).filter(|(old, new)| old != new);
    let gone: HashSet<_> = changed().map(|(old, _)| old.outline(2)).collect();
    changed().all(|(_, new)| !gone.contains(&new.outline(2)))
}

/// A quick test that no item is found unchanged anywhere. No alignment then has fewer edits than that in place.
fn all_differ(old: &[Value], new: &[Value]) -> bool {
    let gone: HashSet<_> = old.iter().map(|item| item.outline(2)).collect();
    new.iter().all(|item| !gone.contains(&item.outline(2)))
}

fn edits(old: &[Value], new: &[Value], aligned: &[Option<ItemOrigin>]) -> usize {
    let cost = |(origin, item): (&Option<ItemOrigin>, &Value)| match origin {
        Some(origin) => usize::from(origin.moved) + usize::from(old[origin.index] != *item),
        None => 1,
    };
    aligned.iter().zip(new).map(cost).sum::<usize>() + old.len() - aligned.iter().flatten().count()
}

fn group(keyed: impl Iterator<Item = (u64, usize)>) -> HashMap<u64, VecDeque<usize>> {
    let mut groups = HashMap::<_, VecDeque<_>>::new();
    keyed.for_each(|(key, at)| groups.entry(key).or_default().push_back(at));
    groups
}

fn unclaimed(length: usize, origins: &[Option<usize>]) -> Vec<usize> {
    let mut claimed = vec![false; length];
    origins.iter().flatten().for_each(|&at| claimed[at] = true);
    (0..length).filter(|&at| !claimed[at]).collect()
}

/// Pairs free items that have the same key: in order where `repeats` allows, else only where it is unique.
fn claim_by(
    key: impl Fn(&Value) -> Option<u64>,
    repeats: bool,
    old: &[Value],
    new: &[Value],
    origins: &mut [Option<usize>],
) {
    let free = group(unclaimed(old.len(), origins).into_iter().filter_map(|at| Some((key(&old[at])?, at))));
    if free.is_empty() {
        return;
    }
    let wanting = group((0..new.len()).filter(|&at| origins[at].is_none()).filter_map(|at| Some((key(&new[at])?, at))));
    for (key, wanting) in wanting {
        if let Some(free) = free.get(&key).filter(|free| repeats || (free.len() == 1 && wanting.len() == 1)) {
            wanting.into_iter().zip(free).for_each(|(at, &origin)| origins[at] = Some(origin));
        }
    }
}

/// Between two items that stayed, pairs the free old items with the free new ones, keeping their order.
fn pair_stretches(old: &[Value], new: &[Value], origins: &mut [Option<usize>]) {
    let stays = longest_rising(origins);
    let mut free = unclaimed(old.len(), origins).into_iter().peekable();
    let mut wanting = Vec::new();
    for at in 0..=new.len() {
        let bound = match origins.get(at) {
            None => old.len(),
            Some(&Some(origin)) if stays.get(at) == Some(&true) => origin,
            Some(Some(_)) => continue,
            Some(None) => {
                wanting.push(at);
                continue;
            }
        };
        let offered: Vec<_> = std::iter::from_fn(|| free.next_if(|&origin| origin < bound)).collect();
        let weight = |from: usize, to: usize| pair_weight(&old[offered[from]], &new[wanting[to]]);
        for (from, to) in best_pairs(offered.len(), wanting.len(), weight) {
            origins[wanting[to]] = Some(offered[from]);
        }
        wanting.clear();
    }
}

/// How likely `new` is to be an edit of `old`. Zero forbids the pair.
fn pair_weight(old: &Value, new: &Value) -> f32 {
    let likeness = likeness(old, new);
    match (id_of(old), id_of(new)) {
        (Some(_), Some(_)) if likeness < LEAST_SHARE_IN_COMMON => 0.0,
        _ => 0.01 + likeness,
    }
}

/// The order-keeping pairs of greatest total weight.
fn best_pairs(olds: usize, news: usize, weight: impl Fn(usize, usize) -> f32) -> Vec<(usize, usize)> {
    if olds * news > MOST_PAIRS {
        return (0..olds.min(news)).map(|at| (at, at)).filter(|&(from, to)| weight(from, to) > 0.0).collect();
    }
    let mut best = vec![vec![0.0f32; news + 1]; if news == 0 { 0 } else { olds + 1 }];
    for from in (0..olds).rev() {
        for to in (0..news).rev() {
            best[from][to] =
                (weight(from, to) + best[from + 1][to + 1]).max(best[from + 1][to]).max(best[from][to + 1]);
        }
    }
    let (mut from, mut to, mut pairs) = (0, 0, Vec::new());
    while from < olds && to < news {
        let weight = weight(from, to);
        if weight > 0.0 && weight + best[from + 1][to + 1] >= best[from][to] {
            pairs.push((from, to));
            (from, to) = (from + 1, to + 1);
        } else if best[from + 1][to] >= best[from][to + 1] {
            from += 1;
        } else {
            to += 1;
        }
    }
    pairs
}

/// The share of entries that are equal, from 0 to 1.
fn likeness(old: &Value, new: &Value) -> f32 {
    let (shared, most) = match (old, new) {
        _ if old == new => return 1.0,
        (Value::Object(old), Value::Object(new)) => {
            (old.iter().filter(|(key, value)| new.get(key) == Some(value)).count(), old.len().max(new.len()))
        }
        (Value::Array(old), Value::Array(new)) => {
            (old.iter().zip(new.iter()).filter(|(old, new)| old == new).count(), old.len().max(new.len()))
        }
        _ => return 0.0,
    };
    shared as f32 / most as f32
}

/// Marks a longest subsequence of rising origins: the items that did not move.
pub(crate) fn longest_rising(origins: &[Option<usize>]) -> Vec<bool> {
    let mut ends: Vec<usize> = Vec::new();
    let mut previous = vec![None; origins.len()];
    for (at, origin) in origins.iter().enumerate().filter(|(_, origin)| origin.is_some()) {
        let length = ends.partition_point(|&end| origins[end] < *origin);
        previous[at] = length.checked_sub(1).map(|before| ends[before]);
        match ends.get_mut(length) {
            Some(end) => *end = at,
            None => ends.push(at),
        }
    }
    let mut stays = vec![false; origins.len()];
    std::iter::successors(ends.last().copied(), |&at| previous[at]).for_each(|at| stays[at] = true);
    stays
}
