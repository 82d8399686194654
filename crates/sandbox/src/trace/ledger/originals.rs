//! For a copy of an object, finds the write to its original.

use foldhash::HashMap;

use super::{Ledger, WriteId, plain::is_alike};
use crate::raw::{Atom, Identity, Raw};

/// A copy is compared with no more objects than this.
const MOST_CANDIDATES: usize = 30;

/// A key with its value, where all objects count as one value.
type Member = (Atom, Option<Identity>);

fn member(key: Atom, value: Option<&Raw<'_>>) -> Member {
    (key, value.map(|value| if value.is_open() { Identity::Address(0) } else { value.identity() }))
}

/// Indexes that are made when a copy is first looked up, since most scripts make none.
#[derive(Default)]
pub(super) struct Originals {
    /// How many writes are in `by_member`.
    indexed: usize,
    by_member: HashMap<Member, Vec<WriteId>>,
    /// The writes of one member, by each plain member of the object that they went to.
    by_neighbour: HashMap<Member, HashMap<Member, Vec<WriteId>>>,
}

fn plain_members(object: &Raw<'_>) -> Vec<Member> {
    let mut members = Vec::new();
    object.all_members(|key, value| {
        members.extend((!value.is_open()).then(|| member(key, Some(&value))));
        true
    });
    members
}

impl Ledger {
    /// Of many writes, those to objects that share the copy's rarest member, such as its id.
    fn candidates(&mut self, copy: &Raw<'_>, wanted: Member) -> Vec<WriteId> {
        let (context, Originals { indexed, by_member, by_neighbour }) = (copy.context(), &mut self.originals);
        for (id, write) in self.writes.iter().enumerate().skip(std::mem::replace(indexed, self.writes.len())) {
            if let Some(key) = write.key.as_ref().filter(|_| !write.author.may_copy) {
                let written = member(key.get(), write.value.as_ref().map(|held| held.get(context)).as_ref());
                by_member.entry(written).or_default().push(id as WriteId);
                by_neighbour.remove(&written);
            }
        }
        let all = by_member.get(&wanted).map_or(&[][..], Vec::as_slice);
        if all.len() <= MOST_CANDIDATES {
            return all.to_vec();
        }
        let neighbours = by_neighbour.entry(wanted).or_insert_with(|| {
            let mut neighbours = HashMap::<_, Vec<_>>::default();
            for id in all {
                let members = plain_members(&self.writes[*id as usize].holder.get(context));
                members.into_iter().for_each(|member| neighbours.entry(member).or_default().push(*id));
            }
            neighbours
        });
        let lists = plain_members(copy).into_iter().filter_map(|member| neighbours.get(&member));
        let rarest = lists.map(Vec::as_slice).min_by_key(|list| list.len()).unwrap_or(all);
        rarest[rarest.len().saturating_sub(MOST_CANDIDATES)..].to_vec()
    }

    /// The write of this value under this key to the object that is most like `copy`.
    pub(super) fn of_original(&mut self, copy: &Raw<'_>, key: Atom, value: Option<&Raw<'_>>) -> Option<WriteId> {
        let mut fitting = self.candidates(copy, member(key, value));
        let holder = |id: &WriteId| self.write(*id).holder.get(copy.context());
        fitting.retain(|id| {
            let written = self.write(*id).value.as_ref().map(|held| held.get(copy.context()));
            !holder(id).is_same(copy) && is_alike(written.as_ref(), value)
        });
        let place = |id: &WriteId| {
            let author = &self.write(*id).author;
            (author.site, author.call.as_ref().map(|call| call.site))
        };
        let first = *fitting.first()?;
        if fitting.iter().all(|id| place(id) == place(&first)) {
            return Some(first);
        }
        fitting.into_iter().max_by_key(|id| {
            let (original, mut shared) = (holder(id), 0);
            copy.all_members(|key, value| {
                shared += usize::from(is_alike(original.peek(key).as_ref(), Some(&value)));
                true
            });
            shared
        })
    }
}
